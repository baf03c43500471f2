"""A batch's responses by name, in the units that the names carry."""

from typing import Any

import numpy as np

from shaftline.core import propulsion
from shaftline.core.alignment import journal, stress
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear_film import aligned_result
from shaftline.core.alignment.lining import film_lacks
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array, columns, per_design
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import entries, has_entries
from shaftline.core.results.foundation import foundation_result
from shaftline.core.sections.fields import Model, unknown
from shaftline.core.sections.paths import locate
from shaftline.core.study import Study
from shaftline.core.units import KN, MM, MPA, MRAD

_NO_THRUST = "equivalent stress leaves out the thrust; give the propeller's thrust_kN"


def bearing_readings(
    batch: Batch[Study], model: Model, condition: str, bearing: str
) -> dict[str, Any]:
    """Each is shaped (designs,), or is one plain value."""
    study, seat = batch.study, line_of(batch).seats[bearing]
    state = state_of(batch, model, condition)
    slope, side_slope = journal.relative_slope(batch, model, condition, bearing)
    readings: dict[str, Any] = {
        "x_mm": seat.x / MM,
        "offset_mm": loading_of(batch, condition).heights[:, seat.index] / MM,
        "reaction_kN": state.reactions[:, seat.index] / KN,
        "side_reaction_kN": state.side_reactions[:, seat.index] / KN,
        "relative_slope_mrad": slope / MRAD,
        "side_relative_slope_mrad": side_slope / MRAD,
    }
    if study.bearings[bearing].has_length:
        deflection = np.hypot(*journal.journal_deflection(batch, model, condition, bearing))
        readings["length_mm"] = seat.length / MM
        readings["pressure_MPa"] = state.load(seat.index) / (seat.diameter * seat.length) / MPA
        readings["journal_deflection_mm"] = deflection.max(axis=1) / MM
    solved = bearing in state.films
    if not solved and study.operation(condition).running and not film_lacks(study, bearing):
        readings |= vars(aligned_result(batch, model, condition, bearing))
    own = {**state.points, **state.contacts, **state.films}.get(bearing)
    return readings | (vars(own) if own else {})


def shaft_readings(batch: Batch[Study], model: Model, condition: str) -> dict[str, Array]:
    state, stations = state_of(batch, model, condition), batch.once(stress.peak_stations, model)
    bending = (np.hypot(*stress.bending_stress(state, at)).max(axis=1) for at in stations)
    readings = {"bending_stress_MPa": columns(bending).max(axis=1) / MPA}
    if batch.study.drive is not None:
        if propulsion.rated_thrust(batch.study) is None:
            batch.flag(batch.study.operation(condition).thrust_fraction != 0, _NO_THRUST)
        peaks = (stress.equivalent_stress(batch, state, condition, s).max(axis=1) for s in stations)
        readings["equivalent_stress_MPa"] = columns(peaks).max(axis=1) / MPA
    return readings


def reading(batch: Batch[Study], model: Model, name: str) -> Array:
    """One number a design: a path into the result of `solve`, a total, or a field of the study."""
    study = batch.study
    if name in _TOTALS:
        return _TOTALS[name](batch, model)
    head, _, rest = name.partition(".")
    choices: dict[str, Any] = {}
    if head == "foundation" and study.foundation is not None:
        choices = _flattened(batch.once(foundation_result), "foundation.")
    if head == "conditions" and study.shaft is not None:
        for condition in (c for c in study.conditions if rest.startswith(f"{c}.")):
            prefix = f"conditions.{condition}."
            asked = [b for b in study.bearings if name.startswith(f"{prefix}bearings.{b}.")]
            for bearing in asked:
                found = batch.once(bearing_readings, model, condition, bearing)
                choices |= _flattened(found, f"{prefix}bearings.{bearing}.")
            if not asked:
                choices |= _flattened(batch.once(shaft_readings, model, condition), prefix)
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


def _flattened(tree: object, prefix: str) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in entries(tree).items():
        branch = has_entries(value)
        flat |= _flattened(value, f"{prefix}{key}.") if branch else {prefix + key: value}
    return flat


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
        sum(batch.once(bearing_readings, model, c, b)["friction_power_kW"] for b in filmed)
        for c in running
    )
    return np.asarray(columns(losses).max(axis=1))


_TOTALS = {
    "offset_size_mm": _offset_size_mm,
    "bearing_length_mm": _bearing_length_mm,
    "friction_loss_kW": _friction_loss_kW,
}
