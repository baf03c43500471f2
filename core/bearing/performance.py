"""What an engineer reads off a solved film or contact."""

import math
from collections.abc import Iterator

import numpy as np

from shaftline.core.arrays import Array, scalar
from shaftline.core.bearing.asperities import REACH, asperity_compliance
from shaftline.core.bearing.equilibrium import Journal
from shaftline.core.bearing.film import Film, interpolation
from shaftline.core.bearing.lining import Lining
from shaftline.core.bearing.materials import FULL_FILM_RATIO
from shaftline.core.bearing.results import (
    BearingMap,
    ContactResult,
    FilmResult,
    PointContact,
    Regime,
    Shell,
)
from shaftline.core.bearing.viscosity import viscosity_at
from shaftline.core.units import DEG, KN, KNM, KW, L_MIN, MM, MPA, UM

_BOUNDARY_SHARE = 0.9
_SMOOTH = 1.1
_SCALDING_C = 100
_UNLOADED = 1e-3
"""In newtons."""
_NO_LIFT = 1e-10
"""In metres: what is left of zero after the last iteration."""
_TRACE = 1e-3
"""Of the load: less than this on one shell does not count as bearing there."""
_SHELLS: tuple[Shell, ...] = ("none", "top", "bottom", "both")


def contact_result(film: Film) -> ContactResult:
    forces = film.forces
    total, turning = forces.sum(axis=1), forces @ film.mesh.places
    least = _TRACE * np.hypot(*forces).sum() + _UNLOADED
    bottom, top = (int(np.maximum(way * forces[0], 0).sum() > least) for way in (1, -1))
    support = total @ turning / (total @ total) if np.hypot(*total) > _UNLOADED else 0.0
    return ContactResult(
        contact=_SHELLS[2 * bottom + top],
        peak_pressure_MPa=float(total_pressure(film).max() / MPA),
        support_point_fraction=float(0.5 + support / film.bore.length),
        moment_kNm=float(np.hypot(*turning) / KNM),
        lift_mm=_drop(film.eccentricity, film.bore.clearance - REACH * film.bore.roughness) / MM,
        up_moment_kNm=float(turning[0] / KNM),
        side_moment_kNm=float(turning[1] / KNM),
    )


def point_result(lift: Array, push: float, clearance: float) -> PointContact:
    """`lift` is up and to starboard of its seat, and `clearance` is radial or infinite."""
    up, side = map(float, lift)
    if up <= _NO_LIFT:
        up = 0.0
    gap = up if math.isinf(clearance) else _drop(np.array([up - clearance, side]), clearance)
    shell: Shell = "bottom" if push > 0 else "top" if push < 0 else "none"
    return PointContact(shell, up / MM, 0.0 if push > 0 or not up else gap / MM)


def total_pressure(film: Film) -> Array:
    """Of film and asperities, with the peak that an elastic backing gives to a narrow contact."""
    bore, contact = film.bore, film.gap.contact
    peaks = contact.max(axis=0)
    if not (bore.foundation.backing and peaks.any()):
        return film.pressure + contact
    true = bore.foundation.concentrated(
        film.mesh.places, peaks, asperity_compliance(bore, peaks), bore.radius**2 / bore.clearance
    )
    return np.asarray(film.pressure + contact * (true / np.maximum(peaks, 1.0)))


def _drop(eccentricity: Array, clearance: float) -> float:
    """The least way straight down to the edge of the clearance, from places (2, ...) in it."""
    up, side = eccentricity
    return max(float((up + np.sqrt(np.maximum(clearance**2 - side * side, 0))).min()), 0.0)


def film_result(lining: Lining, journal: Journal, film: Film) -> FilmResult:
    bore, speed = film.bore, abs(film.spin)
    angle, place = _thinnest_node(film)
    least, share = least_film(film), contact_share(film)
    total = film.forces.sum(axis=1)
    load = float(np.hypot(*total))
    centre = film.position @ interpolation(film.position.shape[1], np.zeros(1)).T
    up, side = (centre - bore.axis(np.zeros(1)))[:, 0]
    attitude = math.atan2(film.hand * (up * total[1] - side * total[0]), -total @ (up, side))
    torque = film.torque if speed else _breakaway_torque(lining, film)
    regime: Regime = "hydrodynamic" if least >= FULL_FILM_RATIO * bore.roughness else "mixed"
    loading = load / bore.projected_area * (bore.clearance / bore.radius) ** 2
    given_C = None if lining.bearing.temperature_C is None else scalar(lining.temperature_C)
    return FilmResult(
        **vars(contact_result(film)),
        regime="boundary" if share >= _BOUNDARY_SHARE or not speed else regime,
        min_film_um=least / UM,
        min_film_angle_deg=float(_to_starboard(film, film.mesh.angles[angle])),
        min_film_fraction=float(0.5 + film.mesh.places[place] / bore.length),
        roughness_um=bore.roughness / UM,
        contact_share=share,
        sommerfeld=loading / (film.viscosity * speed) if speed else None,
        eccentricity=math.hypot(up, side) / bore.clearance,
        attitude_deg=attitude / DEG if load > _UNLOADED else 0.0,
        viscosity_Pa_s=film.viscosity if speed else None,
        temperature_C=journal.cooling.temperature(film) if journal.cooling else given_C,
        peak_temperature_C=journal.cooling.peak_temperature(film) if journal.cooling else None,
        side_flow_l_min=film.side_flow / L_MIN if speed else 0.0,
        friction_torque_Nm=torque,
        friction_power_kW=torque * speed / KW,
    )


def _breakaway_torque(lining: Lining, film: Film) -> float:
    pressed = float((film.gap.contact * film.mesh.areas).sum())
    return scalar(lining.static_friction) * pressed * film.bore.radius


def contact_warnings(name: str, film: Film) -> Iterator[str]:
    """The answer is in balance, but a part of it is not to be taken as it stands."""
    if film.gap.contact.any() and not film.bore.compliance:
        yield (
            f"the journal touches the rigid liner of '{name}', so peak pressure, friction and "
            "contact share depend on the mesh; choose a real liner"
        )
    rubbing = film.forces_of(np.zeros_like(film.pressure), film.gap.contact)
    if np.hypot(*rubbing).sum() > 3 * np.hypot(*film.forces.sum(axis=1)) + 1:
        yield f"the journal is wedged across the bore of '{name}'; lessen its tilt or add clearance"


def heat_warnings(lining: Lining, journal: Journal, film: Film) -> Iterator[str]:
    if film.spin and lining.viscosity()[1] and not journal.finds_viscosity:
        yield lining.extrapolation_warning
    if (cooling := journal.cooling) is None:
        return
    temperature = cooling.temperature(film)
    if journal.finds_viscosity and viscosity_at(cooling.lubricant, temperature)[1]:
        yield lining.extrapolation_warning
    if temperature > _SCALDING_C:
        yield (
            f"friction would heat '{lining.name}' past {_SCALDING_C} C; it would fail before it "
            "reached the steady state that is shown"
        )


def least_film(film: Film) -> float:
    """Round the bore, at the foot of the parabola through the three nearest nodes if the film is
    that smooth there. A soft liner's film ends in a corner instead."""
    mesh, (angle, place) = film.mesh, _thinnest_node(film)
    least, near = float(film.gap.film[angle, place]), slice(angle - 1, angle + 2)
    x, y = mesh.angles[near], film.gap.film[near, place]
    if not mesh.interior[angle, 0] or y.max() > _SMOOTH * least:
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
        pressure_MPa=total_pressure(film)[order] / MPA,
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
