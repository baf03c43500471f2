"""What an engineer reads off a solved film or contact."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from shaftline.core.alignment.lining import (
    CLEAR_FILM,
    extrapolated,
    nominal_temperature,
    viscosity_at,
)
from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.bearing.equilibrium import Journal
from shaftline.core.bearing.film import Film, interpolation
from shaftline.core.bearing.friction import contact_torque, viscous_torque
from shaftline.core.units import DEG, KN, KNM, KW, L_MIN, MM, MPA, UM

_BOUNDARY_SHARE = 0.9
_SMOOTH = 1.1
_SCALDING_C = 100
_UNLOADED = 1e-3
"""In newtons."""
_TRACE = 1e-3
"""Of the load: less than this on one shell does not count as bearing there."""


@dataclass(frozen=True)
class BearingMap:
    """A bore unrolled, for drawing. Fields are shaped (angles, places)."""

    angle_deg: Array
    """From the bottom, positive to starboard, rising from -180 to 180."""
    along_mm: Array
    """From the aft end."""
    film_um: Array
    pressure_MPa: Array
    """Of film and asperities together."""
    grooves_deg: list[tuple[float, float]]
    """The middle and the width of each."""
    line_load_kN_m: Array
    journal_mm: Array
    """Its axis from the bore's centre, up and to starboard: (2, places)."""
    bore_mm: Array
    clearance_mm: float
    """Radial."""


def contact_readings(batch: Batch, name: str, film: Film) -> dict[str, Any]:
    """Where and how hard the journal bears."""
    bore, forces, places = film.bore, film.forces, film.mesh.places
    total, turning = forces.sum(axis=1), forces @ places
    borne = np.hypot(*forces).sum()
    pressing = [
        np.maximum(way * forces[0], 0).sum() > _TRACE * borne + _UNLOADED for way in (1, -1)
    ]
    loaded = np.hypot(*total) > _UNLOADED
    support = total @ turning / (total @ total) if loaded else 0.0
    _flag_limits(batch, name, film)
    return {
        "contact": ("none", "top", "bottom", "both")[2 * int(pressing[0]) + int(pressing[1])],
        "peak_pressure_MPa": float((film.pressure + film.gap.contact).max() / MPA),
        "support_point_fraction": float(0.5 + support / bore.length),
        "moment_kNm": float(np.hypot(*turning) / KNM),
    }


def film_readings(batch: Batch, name: str, journal: Journal, film: Film) -> dict[str, Any]:
    bore, speed = film.bore, abs(film.spin)
    angle, place = _thinnest_node(film)
    least, share = least_film(film), contact_share(film)
    total = film.forces.sum(axis=1)
    load = float(np.hypot(*total))
    centre = film.position @ interpolation(film.position.shape[1], np.zeros(1)).T
    up, side = (centre - bore.axis(np.zeros(1)))[:, 0]
    attitude = math.atan2(film.hand * (up * total[1] - side * total[0]), -total @ (up, side))
    torque = viscous_torque(film) + contact_torque(film)
    clear = "hydrodynamic" if speed and least >= CLEAR_FILM * bore.roughness else "mixed"
    pressure = load / bore.projected_area
    return {
        "regime": "boundary" if share >= _BOUNDARY_SHARE or not speed else clear,
        "min_film_um": least / UM,
        "min_film_angle_deg": float(_to_starboard(film, film.mesh.angles[angle])),
        "min_film_fraction": float(0.5 + film.mesh.places[place] / bore.length),
        "roughness_um": bore.roughness / UM,
        "contact_share": share,
        "sommerfeld": (
            pressure * (bore.clearance / bore.radius) ** 2 / (film.viscosity * speed)
            if speed
            else None
        ),
        "eccentricity": math.hypot(up, side) / bore.clearance,
        "attitude_deg": attitude / DEG if load > _UNLOADED else 0.0,
        "viscosity_Pa_s": film.viscosity if speed else None,
        "temperature_C": _temperature(batch, name, journal, film),
        "side_flow_l_min": film.flow.side_flow / L_MIN if speed else 0.0,
        "friction_torque_Nm": torque,
        "friction_power_kW": torque * speed / KW,
    }


def least_film(film: Film) -> float:
    """Round the bore, at the foot of the parabola through the three nearest nodes if the film is
    that smooth there. A soft liner's film ends in a corner instead."""
    mesh, (angle, place) = film.mesh, _thinnest_node(film)
    least, near = float(film.gap.film[angle, place]), slice(angle - 1, angle + 2)
    x, y = mesh.angles[near], film.gap.film[near, place]
    if not mesh.inland[angle, 0] or y.max() > _SMOOTH * least:
        return least
    behind, ahead = np.diff(y) / np.diff(x)
    bend = (ahead - behind) / (x[2] - x[0])
    slope = behind + bend * (x[1] - x[0])
    return float(least - slope**2 / (4 * bend)) if bend > 0 else least


def contact_share(film: Film) -> float:
    """Of the load, summed cell by cell along the bearing."""
    none = np.zeros_like(film.pressure)
    lifted = np.hypot(*film.forces_of(film.pressure, none)).sum()
    touching = np.hypot(*film.forces_of(none, film.gap.contact)).sum()
    return float(touching / (touching + lifted)) if touching > _UNLOADED else 0.0


def map_of(film: Film) -> BearingMap:
    mesh = film.mesh
    angles = _to_starboard(film, mesh.angles)
    order = np.argsort(angles, kind="stable")
    lands = film.bore.lands or ()
    ends = [end for _, end in lands]
    starts = [start for start, _ in lands[1:]] + [start + math.tau for start, _ in lands[:1]]
    return BearingMap(
        angle_deg=angles[order],
        along_mm=(mesh.places + film.bore.length / 2) / MM,
        film_um=film.gap.film[order] / UM,
        pressure_MPa=(film.pressure + film.gap.contact)[order] / MPA,
        grooves_deg=[
            (((end + start) / 2 / DEG + 180) % 360 - 180, (start - end) / DEG)
            for end, start in zip(ends, starts, strict=True)
        ],
        line_load_kN_m=np.hypot(*film.forces) / mesh.widths / KN,
        journal_mm=(film.eccentricity + film.bore_axis) / MM,
        bore_mm=film.bore_axis / MM,
        clearance_mm=film.bore.clearance / MM,
    )


def _thinnest_node(film: Film) -> tuple[int, int]:
    return divmod(int(film.gap.film.argmin()), len(film.mesh.places))


def _to_starboard(film: Film, angles: Array) -> Array:
    """Turning clockwise seen from astern, the journal's underside moves to port."""
    return (180 - film.hand * (angles + film.turn) / DEG) % 360 - 180


def _temperature(batch: Batch, name: str, journal: Journal, film: Film) -> float | None:
    if (cooling := journal.cooling) is None:
        given = nominal_temperature(batch.study, name)
        return None if batch.study.bearings[name].temperature_C is None else scalar(given)
    temperature = cooling.temperature(film)
    if cooling.sets_viscosity:
        batch.flag(viscosity_at(cooling.lubricant, temperature)[1], extrapolated(name))
    batch.flag(
        temperature > _SCALDING_C,
        f"friction would heat '{name}' past {_SCALDING_C} C; it would fail before it reached the "
        "steady state that is shown",
    )
    return temperature


def _flag_limits(batch: Batch, name: str, film: Film) -> None:
    """Of the model: the answer is in balance, but a part of it is not to be taken as it stands."""
    bore, touching = film.bore, film.gap.contact.any()
    if touching and not bore.compliance:
        batch.flag(
            True,
            f"the journal touches the rigid liner of '{name}', so peak pressure, friction and "
            "contact share depend on the mesh; choose a real liner",
        )
    rubbing = film.forces_of(np.zeros_like(film.pressure), film.gap.contact)
    batch.flag(
        np.hypot(*rubbing).sum() > 3 * np.hypot(*film.forces.sum(axis=1)) + 1,
        f"the journal is wedged across the bore of '{name}'; lessen its tilt or add clearance",
    )
