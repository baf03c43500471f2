"""The masses and inertias that vibrate, lumped at stations along the shaft."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shaftline.core.arrays import Array, scalar
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.shaft import Load, Propeller
from shaftline.core.shaft.profile import Profile
from shaftline.core.units import KN, MM

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


@dataclass(frozen=True)
class Inertia:
    """Rigid discs on a massless shaft. Each field is shaped (discs,)."""

    x: Array
    mass: Array
    diametral: Array
    polar: Array


def inertia_of(
    study: BaseStudy, profile: Profile, condition: str, immersion: float, cells: int
) -> Inertia:
    """Of one design in one condition: its shaft in so many cells, its propeller and its loads."""
    gravity, operation = scalar(study.gravity_m_s2), study.operation(condition)
    loads = (load for load in study.loads.values() if operation.among(load.conditions))
    discs = [_load(load, gravity) for load in loads]
    if study.propeller is not None:
        discs.append(_propeller(study.propeller, gravity, immersion))
    table = np.vstack([_shaft(profile, gravity, cells), *discs])
    return Inertia(*table[table[:, 1:].any(axis=1)].T)


def usual_orders(study: BaseStudy) -> tuple[int, ...]:
    """Of excitation: the shaft's, the blades', and twice the blades'."""
    blades = None if study.propeller is None else study.propeller.blades
    return (1,) if blades is None else (1, blades, 2 * blades)


def missing_inertias(study: BaseStudy) -> Iterator[str]:
    """What whirling needs of the propeller, and the study does not give."""
    if study.propeller is None:
        return
    missing = [k for k in ("blades", "polar_inertia_kg_m2") if getattr(study.propeller, k) is None]
    if missing:
        yield (
            f"whirling needs the propeller's {' and '.join(missing)}. The propeller's maker gives "
            "its blades, mass and polar inertia in air on its drawing; the torsional vibration "
            "calculation lists them too"
        )


def inertia_warnings(study: BaseStudy) -> Iterator[str]:
    """Where something stands in for a mass or an inertia that the study leaves out."""
    if study.propeller is not None and study.propeller.mass_kg is None:
        yield (
            "the propeller vibrates with its weight_kN over g, which is too little if that weight "
            "is in water; give its mass_kg in air, from the propeller's maker"
        )


def _disc(part: Load | Propeller, mass: float) -> Array:
    """A thin disc has half its polar inertia about a diameter."""
    polar = scalar(part.polar_inertia_kg_m2 or 0.0)
    diametral = scalar(part.diametral_inertia_kg_m2 or polar / 2)
    return np.array([scalar(part.x_mm) * MM, mass, diametral, polar])


def _load(load: Load, gravity: float) -> Array:
    weighed = max(scalar(load.weight_kN), 0) * KN / gravity
    return _disc(load, weighed if load.mass_kg is None else scalar(load.mass_kg))


def _propeller(propeller: Propeller, gravity: float, immersion: float) -> Array:
    mass = scalar(propeller.mass_kg or scalar(propeller.weight_kN) * KN / gravity)
    water = propeller.entrained_water
    shares = np.array([0, scalar(water.mass), scalar(water.diametral), scalar(water.polar)])
    return np.asarray(_disc(propeller, mass) * (1 + immersion * shares))


def _shaft(profile: Profile, gravity: float, cells: int) -> Array:
    """Two discs for each of some equal cells, placed by Gauss's rule for the cell's own mass.

    They have its mass and its first three moments, however many cones, flanges and slivers it
    holds. So the shaft's table has no part in the size or the conditioning of the problem.
    """
    edges = np.linspace(0, profile.length.item(), cells + 1)
    cuts = np.union1d(edges, profile.start[0])
    middle, half = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts) / 2
    pieces = profile.select(profile.segment_at(middle[None, :]))
    x, length = middle + half * _NODES[:, None], half * _WEIGHTS[:, None]
    mass, diametral = (each * length / gravity for each in _weights(pieces, x))
    cell = np.clip(np.searchsorted(edges, middle) - 1, 0, cells - 1)

    def summed(values: Array) -> Array:
        return np.asarray(np.bincount(cell, values.sum(axis=0), cells), dtype=np.float64)

    def mean(values: Array) -> Array:
        return summed(mass * values) / np.where(total > 0, total, 1)

    total = summed(mass)
    centre = mean(x)
    variance = np.maximum(mean((x - centre[cell]) ** 2), 1e-30)
    skew = mean((x - centre[cell]) ** 3) / (2 * variance)
    side, reach = np.array([[-1], [1]]), np.sqrt(skew**2 + variance)
    share = (1 - side * skew / reach) / 2
    rotary = share * summed(diametral)
    discs = np.array([centre + skew + side * reach, share * total, rotary, 2 * rotary])
    return discs.reshape(4, -1).T


def _weights(pieces: Profile, x: Array) -> tuple[Array, Array]:
    """Per metre, times g: mass, and inertia about a diameter. A downward line load is a mass."""
    section = pieces.sections(x)
    outer, inner = section.journal_diameter**2, section.diameter**2
    sleeve = pieces.sleeve_specific_weight * np.pi / 4 * (outer - inner)
    return (
        pieces.specific_weight * section.area + sleeve + np.maximum(pieces.line_load, 0),
        pieces.specific_weight * section.second_moment + sleeve * (outer + inner) / 16,
    )
