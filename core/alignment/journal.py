"""The journal in its bore, as the published checks see it."""

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array, column, columns
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model
from shaftline.core.shaft.stations import Stations


def journal_deflection(
    batch: Batch, model: Model, condition: str, bearing: str
) -> tuple[Array, Array]:
    """Up and to starboard at the aft and fore ends, from the bore's axis laid through the
    journal's centre. Each is shaped (designs, 2)."""
    seat = line_of(batch).seats[bearing]
    up, side = batch.once(_ends_from_centre, model, condition, bearing)
    ends = columns([-seat.length / 2, seat.length / 2])
    if turns := state_of(batch, model, condition).turns.get(bearing):
        up, side = up - column(turns[0]) * ends, side - column(turns[1]) * ends
    if is_worn(batch, model, bearing):
        bore_up, bore_side = _worn_ends(batch, model, condition, bearing)
    else:
        bore_up, bore_side = seat.bore_axis(ends)
    return up - bore_up, side - bore_side


def relative_slope(batch: Batch, model: Model, condition: str, bearing: str) -> tuple[Array, Array]:
    """Of the journal against the main bore, up and to starboard: the chord between the bearing's
    ends, or the section's rotation in a point bearing."""
    line = line_of(batch)
    seat = line.seats[bearing]
    if batch.study.bearings[bearing].has_length:
        ends = batch.once(_ends_from_centre, model, condition, bearing)
        up, side = ((plane[:, 1] - plane[:, 0]) / seat.length for plane in ends)
    else:
        up, side = (p[:, seat.index] for p in batch.once(_slopes_at_centres, model, condition))
    turn, side_turn = state_of(batch, model, condition).turns.get(bearing, (0.0, 0.0))
    up, side = up - turn, side - side_turn
    if is_worn(batch, model, bearing):
        worn_up, worn_side = np.diff(_worn_ends(batch, model, condition, bearing))[..., 0]
        return up - worn_up / seat.length, side - worn_side / seat.length
    return up - seat.slope, side - seat.side_slope


def is_worn(batch: Batch, model: Model, bearing: str) -> bool:
    return model != "linear" and batch.study.bearings[bearing].run_in is not None


def _worn_ends(batch: Batch, model: Model, condition: str, bearing: str) -> Array:
    """Of the bore's axis, from its centre: (planes, designs, ends)."""
    return state_of(batch, model, condition).bore_ends[bearing].swapaxes(0, 1)


def _ends_and_centre(batch: Batch, bearing: str) -> Stations:
    line = line_of(batch)
    seat = line.seats[bearing]
    return line.at(seat.x - seat.length / 2, seat.x + seat.length / 2, seat.x)


def _ends_from_centre(batch: Batch, model: Model, condition: str, bearing: str) -> list[Array]:
    state, at = state_of(batch, model, condition), batch.once(_ends_and_centre, bearing)
    shapes = state.up.deflection(at), state.side.deflection(at)
    return [shape[:, :2] - shape[:, 2:] for shape in shapes]


def _slopes_at_centres(batch: Batch, model: Model, condition: str) -> list[Array]:
    state, centres = state_of(batch, model, condition), line_of(batch).centres
    return [state.up.slope(centres), state.side.slope(centres)]
