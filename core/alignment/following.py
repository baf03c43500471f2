"""Bearings lined to the shaft in the yard's condition, so that their slopes are results."""

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import Turns, loading_of
from shaftline.core.arrays import Array, Real, columns
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.shaft.bending import Bending
from shaftline.core.units import MRAD


def bearings_that_follow(study: BaseStudy) -> list[str]:
    return [name for name, bearing in study.bearings.items() if bearing.follows_shaft]


def journal_slopes(batch: Batch, shaft: Bending) -> Array:
    """In each of them: the chord between its ends, or without a length the section's rotation."""
    line = line_of(batch)

    def slope(name: str) -> Array:
        seat = line.seats[name]
        if not batch.study.bearings[name].has_length:
            return shaft.slope(line.at(seat.x))[:, 0]
        ends = shaft.deflection(line.at(seat.x - seat.length / 2, seat.x + seat.length / 2))
        return (ends[:, 1] - ends[:, 0]) / seat.length

    return columns(map(slope, bearings_that_follow(batch.study)))


def misalignments(batch: Batch, plane: int, shaft: Bending) -> Array:
    """Of the shaft in the yard's condition against each one's seating, up (0) or sideways (1).
    The bearing's own slope is left out, so that a tolerance on it is an error in the lining."""
    study, seats = batch.study, line_of(batch).seats
    hull = loading_of(batch, study.yard_condition()).turns

    def seating(name: str) -> Real:
        seat, given = seats[name], study.bearings[name]
        bed = seat.slope - given.slope_mrad * MRAD, seat.side_slope - given.side_slope_mrad * MRAD
        return bed[plane] + hull.get(name, (0.0, 0.0))[plane]

    return journal_slopes(batch, shaft) - columns(map(seating, bearings_that_follow(study)))


def by_name(batch: Batch, up: Array, side: Array) -> Turns:
    names = bearings_that_follow(batch.study)
    return {name: (up[:, index], side[:, index]) for index, name in enumerate(names)}
