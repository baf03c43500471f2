"""The bores of a study's lined bearings: as machined, or worn to the journal's shape."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from scipy.linalg import block_diag

from shaftline.core.alignment.held_shaft import (
    STATIONS,
    linear_reactions,
    linear_shapes,
    lined_and_points,
    shaft_structures,
)
from shaftline.core.alignment.line import Seat, line_of
from shaftline.core.alignment.lining import lining_of
from shaftline.core.alignment.neighbours import Design, solve_all
from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.equilibrium import Journal
from shaftline.core.bearing.film import interpolation
from shaftline.core.bearing.lining import Lining
from shaftline.core.bearing.structure import Structure

Names: TypeAlias = tuple[str, ...]


def bore_in_service(batch: Batch, row: int, name: str, condition: str) -> Bore:
    """Of one design."""
    bore, worn_in = batch.once(_machined, row, name, condition), batch.study.bearings[name].run_in
    if worn_in is None:
        return bore
    shape = batch.once(_worn_shape, row, name, worn_in)
    return replace(bore, axis=_through(shape, bore.length), knuckle=None)


def linings(batch: Batch, name: str, condition: str) -> list[Lining]:
    """One for each design."""
    return batch.split(lining_of(batch.study, name, condition))


def _seats(batch: Batch, name: str) -> list[Seat]:
    return batch.split(line_of(batch).seats[name])


def _machined(batch: Batch, row: int, name: str, condition: str) -> Bore:
    seat = batch.once(_seats, name)[row]
    length, knuckle = scalar(seat.length), scalar(seat.knuckle)

    def axis(along: Array) -> Array:
        return np.vstack(seat.bore_axis(along[None, :]))

    bent = scalar(seat.aft_slope) != scalar(seat.slope) and abs(knuckle) < length / 2
    return batch.once(linings, name, condition)[row].bore(
        scalar(seat.diameter), length, axis, knuckle if bent else None
    )


def _worn_shape(batch: Batch, row: int, name: str, condition: str) -> Array:
    """Of the journal at its stations, once wear has spread its load evenly along it."""
    new, worn, points, spread = batch.once(_wearing, condition)
    whole = batch.once(shaft_structures, condition, new + worn, points)[row]
    state = batch.once(solve_all, _running_in, condition)[row].state
    first = STATIONS * (new + worn).index(name)
    axis = whole.positions(state.forces() @ spread.T, state.rigid_displacements)
    return axis[:, first : first + STATIONS]


def _wearing(batch: Batch, condition: str) -> tuple[Names, Names, Names, Array]:
    """The journals that do not wear in this condition, those that do, and the points; and how the
    force of each that wears is spread over its stations."""
    lined, points = lined_and_points(batch)
    worn = tuple(name for name in lined if batch.study.bearings[name].run_in == condition)
    new = tuple(name for name in lined if name not in worn)
    places, weights = np.polynomial.legendre.leggauss(STATIONS)
    mean = (weights / 2 @ interpolation(STATIONS, places))[:, None]
    spread = block_diag(np.eye(STATIONS * len(new)), *[mean] * len(worn), np.eye(len(points)))
    return new, worn, points, spread


def _running_in(batch: Batch, row: int, condition: str) -> Design:
    """Each bearing that wears acts as one point, which feels the mean of its journal's places."""
    new, worn, points, spread = batch.once(_wearing, condition)
    whole = batch.once(shaft_structures, condition, new + worn, points)[row]
    first = STATIONS * len(new)
    clearances = [batch.once(_machined, row, name, condition).clearance for name in worn]
    free = whole.free @ spread
    # A point is measured from its seat, and a journal from the centre of its bore.
    free[0, first : first + len(worn)] += clearances
    structure = Structure(
        free,
        spread.T @ whole.flexibility @ spread,
        spread.T @ whole.rigid_modes,
        whole.loads,
        np.append(clearances, whole.clearances),
        whole.mode_stiffness,
    )
    journals = {name: Journal.at_rest(batch.once(_machined, row, name, condition)) for name in new}
    reactions = batch.once(linear_reactions, condition, new + worn + points)[row]
    shapes = batch.once(linear_shapes, condition, new)[row]
    return Design(condition, structure, journals, worn + points, reactions, shapes)


def _through(shape: Array, length: float) -> Callable[[Array], Array]:
    """A bore's axis of this shape. Its centre stays where it was machined."""
    centre = shape @ interpolation(STATIONS, np.zeros(1)).T
    return lambda along: shape @ interpolation(STATIONS, along / (length / 2)).T - centre
