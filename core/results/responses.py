"""A batch's results, in the units that their names carry, and any of them by its path."""

from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np

from shaftline.core import propulsion
from shaftline.core.alignment import journal, stress
from shaftline.core.alignment.lifting import lift_in_words
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear_film import aligned_result
from shaftline.core.alignment.lining import film_lacks
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array, columns, per_design
from shaftline.core.batch import Batch
from shaftline.core.bearing.results import AlignedFilm, ContactResult, PointContact
from shaftline.core.errors import InputError
from shaftline.core.records import INLINE, entries, flattened
from shaftline.core.results.foundation import foundation_result
from shaftline.core.sections.fields import Model, unknown
from shaftline.core.sections.paths import locate
from shaftline.core.shaft.bending import Bending
from shaftline.core.study import Study
from shaftline.core.units import KN, KNM, MM, MPA, MRAD

_Value = TypeVar("_Value", Array, float)
"""An array shaped (designs,), or the number of one design."""

_NO_THRUST = "equivalent stress leaves out the thrust; give the propeller's thrust_kN"


@dataclass(frozen=True)
class BearingResult(Generic[_Value]):
    """One bearing in one condition. One without a length has no pressure."""

    x_mm: _Value
    """The position of its centre."""
    offset_mm: _Value
    """Its height in this condition, with its group's position, rises and wear."""
    reaction_kN: _Value
    """The vertical force on the shaft, positive up."""
    side_reaction_kN: _Value
    """The side force on the shaft, positive to starboard."""
    relative_slope_mrad: _Value
    """The journal's slope against the main bore: that of the chord between the bearing's ends, or
    the section's rotation in a point bearing."""
    side_relative_slope_mrad: _Value
    """The same in plan."""
    bore_slope_mrad: _Value | None = None
    """The slope of a bore that follows the shaft, as it lies in this condition."""
    side_bore_slope_mrad: _Value | None = None
    """The same in plan."""
    length_mm: _Value | None = None
    """The bearing's length."""
    pressure_MPa: _Value | None = None
    """The resultant load over diameter times length."""
    journal_deflection_mm: _Value | None = None
    """How far the journal's ends stray from the bore's axis, laid through the journal's centre. It
    is the greater of the two, both planes combined."""
    aligned_film: AlignedFilm | None = field(default=None, metadata=INLINE)
    """The film of a running bearing, where the model does not solve it."""
    contact: PointContact | ContactResult | None = field(default=None, metadata=INLINE)
    """How it bears, in the contact and film models."""
    note: str | None = None
    """Words such as "lifted by 1.4 mm" or "on the top shell", for a single design."""


@dataclass(frozen=True)
class CouplingResult(Generic[_Value]):
    """A flexible coupling in one condition: how the forward half lies against the aft one, and
    what passes between them. A positive angle is open at the bottom, as a positive gap is."""

    angle_mrad: _Value
    """The vertical angle between the halves."""
    offset_mm: _Value
    """The height of the forward half over the aft one."""
    moment_kNm: _Value
    """The bending moment that it passes, positive sagging."""
    shear_kN: _Value
    """The vertical shear force that it passes."""
    side_angle_mrad: _Value
    """The angle in plan."""
    side_offset_mm: _Value
    """The offset to starboard."""
    side_moment_kNm: _Value
    """The bending moment in plan."""
    side_shear_kN: _Value
    """The shear force in plan."""


@dataclass(frozen=True)
class StressResult(Generic[_Value]):
    """The greatest stresses along the shaft in one condition."""

    bending_stress_MPa: _Value
    """The nominal bending stress, both planes combined."""
    equivalent_stress_MPa: _Value | None = None
    """The von Mises stress from bending, thrust and torque, if the study has a drive."""


def bearing_result(
    batch: Batch[Study], model: Model, condition: str, bearing: str
) -> BearingResult[Array]:
    study, seat = batch.study, line_of(batch).seats[bearing]
    state, case = state_of(batch, model, condition), (batch, model, condition, bearing)
    slope, side_slope = journal.relative_slope(*case)
    length = pressure = deflection = aligned = None
    if study.bearings[bearing].has_length:
        length = seat.length / MM
        pressure = state.load(seat.index) / (seat.diameter * seat.length) / MPA
        deflection = np.hypot(*journal.journal_deflection(*case)).max(axis=1) / MM
    bore = side_bore = None
    if study.bearings[bearing].follows_shaft:
        turn = state.turns[bearing]
        bore, side_bore = (seat.slope + turn[0]) / MRAD, (seat.side_slope + turn[1]) / MRAD
    has_film = study.operation(condition).running and not film_lacks(study, bearing)
    if has_film and bearing not in state.films:
        aligned = aligned_result(*case)
    return BearingResult(
        x_mm=seat.x / MM,
        offset_mm=loading_of(batch, condition).heights[:, seat.index] / MM,
        reaction_kN=state.reactions[:, seat.index] / KN,
        side_reaction_kN=state.side_reactions[:, seat.index] / KN,
        relative_slope_mrad=slope / MRAD,
        side_relative_slope_mrad=side_slope / MRAD,
        bore_slope_mrad=bore,
        side_bore_slope_mrad=side_bore,
        length_mm=length,
        pressure_MPa=pressure,
        journal_deflection_mm=deflection,
        aligned_film=aligned,
        contact=state.films.get(bearing)
        or state.contacts.get(bearing)
        or state.points.get(bearing),
        note=lift_in_words(*case),
    )


def coupling_results(
    batch: Batch[Study], model: Model, condition: str
) -> dict[str, CouplingResult[Array]]:
    line, state = line_of(batch), state_of(batch, model, condition)

    def in_plane(shaft: Bending, name: str) -> tuple[Array, ...]:
        at, (angle, offset) = line.at(line.modes.couplings[name].x), shaft.jumps(name)
        return angle / MRAD, offset / MM, shaft.moment(at)[:, 0] / KNM, shaft.shear(at)[:, 0] / KN

    return {
        name: CouplingResult(*in_plane(state.up, name), *in_plane(state.side, name))
        for name in line.modes.couplings
    }


def stress_result(batch: Batch[Study], model: Model, condition: str) -> StressResult[Array]:
    state, stations = state_of(batch, model, condition), batch.once(stress.peak_stations, model)
    bending = (np.hypot(*stress.bending_stress(state, at)).max(axis=1) for at in stations)
    equivalent = None
    if batch.study.drive is not None:
        if propulsion.rated_thrust(batch.study) is None:
            batch.flag(batch.study.operation(condition).thrust_fraction != 0, _NO_THRUST)
        peaks = (stress.equivalent_stress(batch, state, condition, s).max(axis=1) for s in stations)
        equivalent = columns(peaks).max(axis=1) / MPA
    return StressResult(columns(bending).max(axis=1) / MPA, equivalent)


def response_of(batch: Batch[Study], model: Model, name: str) -> Array:
    """One number a design: a path into the result of `solve`, a total, or a field of the study."""
    study = batch.study
    if name in _TOTALS:
        return _TOTALS[name](batch, model)
    head, _, rest = name.partition(".")
    choices: dict[str, Any] = {}
    if head == "foundation" and study.foundation is not None:
        choices = flattened(batch.once(foundation_result), "foundation")
    if head == "conditions" and study.shaft is not None:
        for condition in (c for c in study.conditions if rest.startswith(f"{c}.")):
            path = f"conditions.{condition}"
            asked = [b for b in study.bearings if name.startswith(f"{path}.bearings.{b}.")]
            for bearing in asked:
                found = batch.once(bearing_result, model, condition, bearing)
                choices |= flattened(found, f"{path}.bearings.{bearing}")
            if not asked:
                choices |= flattened(batch.once(stress_result, model, condition), path)
                couplings = batch.once(coupling_results, model, condition)
                choices |= flattened(couplings, f"{path}.couplings")
    value = choices[name] if name in choices else _field(batch, name, choices)
    if np.asarray(value).dtype.kind not in "fiub" or np.ndim(value) > 1:
        raise InputError(f"the response '{name}' is not a number; choose one that is")
    return per_design(value)


def _field(batch: Batch[Study], name: str, choices: dict[str, Any]) -> Any:
    try:
        return locate(batch.study, name).value
    except InputError as error:
        near = [*choices, *_TOTALS]
        raise InputError(f"{unknown('response', name, near)} ({error})") from None


def _offset_size_mm(batch: Batch[Study], model: Model) -> Array:
    seats = line_of(batch).seats.values()
    return np.asarray(columns(np.hypot(s.offset, s.side_offset) for s in seats).max(axis=1) / MM)


def _bearing_length_mm(batch: Batch[Study], model: Model) -> Array:
    return np.asarray(columns(s.length for s in line_of(batch).seats.values()).sum(axis=1) / MM)


def _friction_loss_kW(batch: Batch[Study], model: Model) -> Array:
    """In all bearings that have a film, in the running condition where it is greatest."""
    study = batch.study
    filmed = [bearing for bearing in study.bearings if not film_lacks(study, bearing)]
    running = [condition for condition in study.conditions if study.operation(condition).running]
    if not (filmed and running):
        raise InputError("friction_loss_kW needs a lubricated bearing and a condition with a speed")
    losses = (
        sum(entries(batch.once(bearing_result, model, c, b))["friction_power_kW"] for b in filmed)
        for c in running
    )
    return np.asarray(columns(losses).max(axis=1))


_TOTALS = {
    "offset_size_mm": _offset_size_mm,
    "bearing_length_mm": _bearing_length_mm,
    "friction_loss_kW": _friction_loss_kW,
}
