"""The slope that the `slope` check judges: of the journal against the part that carries it."""

import numpy as np

from shaftline.core.alignment.journal import is_worn, relative_slope
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import supports_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array, columns, per_design
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import KNM

_SHORTEST_PART = 0.1
"""Assumed, of the length. A shorter part is an edge, and counts with the bore next to it."""


def carrying_slope(batch: Batch, model: Model, condition: str, bearing: str) -> tuple[Array, Array]:
    """Up and to starboard.

    An edge that carries the shaft bends it towards the bore, and so hides the misalignment. The
    higher models therefore take the slope that the journal would have with the bearing's moment
    released, which is what the limits on a point support mean.
    """
    up, side = relative_slope(batch, model, condition, bearing)
    state, seat = state_of(batch, model, condition), line_of(batch).seats[bearing]
    shifted = np.zeros(1)
    if (contact := state.contacts.get(bearing)) is not None:
        flexibility = batch.once(_rotational_flexibility, bearing)
        up = up - flexibility * per_design(contact.up_moment_kNm) * KNM
        side = side - flexibility * per_design(contact.side_moment_kNm) * KNM
        shifted = flexibility * state.reactions[:, seat.index] * seat.length / 2
    if batch.study.bearings[bearing].aft_slope_mrad is None or is_worn(batch, model, bearing):
        return up, side
    aft_end, knuckle, fore_end = state.up.deflection(batch.once(_parts, bearing)).T
    share = batch.once(_aft_share, bearing)
    bend = ((knuckle - aft_end) / share - (fore_end - knuckle) / (1 - share)) / seat.length
    return _against_two_slopes(batch, bearing, up, bend, shifted), side


def _against_two_slopes(
    batch: Batch, bearing: str, slope: Array, bend: Array, shifted: Array
) -> Array:
    """`slope` is against the main part, and `bend` is how much steeper the journal is aft of the
    knuckle. Its slope changes by `shifted` as the load moves from one part's middle to the other's.

    Both count only as far as the bore bends, so that two equal slopes are judged as one.
    """
    seat, share = line_of(batch).seats[bearing], batch.once(_aft_share, bearing)
    machined = 0.5 + seat.knuckle / seat.length
    knuckle = seat.aft_slope - seat.slope
    aft = knuckle * np.minimum(machined / share, 1)
    fore = knuckle * np.maximum(machined - share, 0) / (1 - share)
    crown = np.maximum(aft - fore, 0)
    bend = np.clip(bend, 0, crown)
    apart = bend - np.clip(shifted, 0, crown - bend)
    on_aft, on_fore = slope + apart * (1 - share) - aft, slope - apart * share - fore
    # A crowned bore carries on the part that fits better. A hollow one carries on both its edges.
    return np.where((np.abs(on_aft) < np.abs(on_fore)) == (knuckle > 0), on_aft, on_fore)


def _aft_share(batch: Batch, bearing: str) -> Array:
    seat = line_of(batch).seats[bearing]
    return np.clip(0.5 + seat.knuckle / seat.length, _SHORTEST_PART, 1 - _SHORTEST_PART)


def _parts(batch: Batch, bearing: str) -> Stations:
    """The aft end, the knuckle and the fore end."""
    line, share = line_of(batch), batch.once(_aft_share, bearing)
    seat = line.seats[bearing]
    return line.at(*(seat.x + seat.length * (along - 0.5) for along in (0, share, 1)))


def _rotational_flexibility(batch: Batch, bearing: str) -> Array:
    """How far a unit couple on its ends turns the journal, on the linear model's supports."""
    line = line_of(batch)
    seat = line.seats[bearing]
    ends = line.at(seat.x - seat.length / 2, seat.x + seat.length / 2)
    couple = columns([-1 / seat.length, 1 / seat.length])
    level = np.zeros((1, len(line.seats)))
    shaft, _ = supports_of(batch).solve(Bending(loads=(PointLoads(ends, couple),)), level)
    return np.asarray((shaft.deflection(ends) * couple).sum(axis=1))
