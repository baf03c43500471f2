"""The bores of a study's lined bearings: as machined, lined to the shaft, or worn to its shape."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from scipy.linalg import block_diag

from shaftline.core.alignment import following
from shaftline.core.alignment.held_shaft import (
    STATIONS,
    linear_reactions,
    linear_shapes,
    lined_and_points,
    places_of,
    shaft_structures,
    structures_of,
)
from shaftline.core.alignment.line import Seat, line_of
from shaftline.core.alignment.linear import bore_turns, lining_turns
from shaftline.core.alignment.lining import lining_of
from shaftline.core.alignment.loading import Turns, added
from shaftline.core.alignment.mounting import mounting_of
from shaftline.core.alignment.neighbours import Design, solve_all
from shaftline.core.arrays import Array, columns, scalar
from shaftline.core.batch import Batch
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.equilibrium import Journal
from shaftline.core.bearing.film import interpolation, stations
from shaftline.core.bearing.lining import Lining
from shaftline.core.bearing.structure import Structure
from shaftline.core.shaft.bending import PointLoads
from shaftline.core.shaft.stations import Stations

Names: TypeAlias = tuple[str, ...]


def bore_in_service(batch: Batch, row: int, name: str, condition: str) -> Bore:
    """Of one design."""
    bore, worn_in = batch.once(_as_set, row, name, condition), batch.study.bearings[name].run_in
    if worn_in is None:
        return bore
    shape = batch.once(_worn_shape, row, name, worn_in)
    return replace(bore, axis=_through(shape, bore.length), knuckle=None)


def turns_in_service(batch: Batch, condition: str) -> Turns:
    """What the hull and the lining add to the seats' slopes, in the contact and film models."""
    bearings, more = batch.study.bearings, batch.once(_further_turns)
    # A bore that has run in has lost the slope that it was lined to.
    unworn = {name: turn for name, turn in more.items() if bearings[name].run_in is None}
    return added(bore_turns(batch, condition), unworn)


def linings(batch: Batch, name: str, condition: str | None) -> list[Lining]:
    """One for each design."""
    if condition is not None and _if_worn(batch, name, condition) is None:
        return batch.once(linings, name, None)
    return batch.split(lining_of(batch.study, name, condition))


def _if_worn(batch: Batch, name: str, condition: str) -> str | None:
    """None for all the conditions without wear, so that they share one lining and one bore."""
    return condition if name in batch.study.operation(condition).wear else None


def _seats(batch: Batch, name: str) -> list[Seat]:
    return batch.split(line_of(batch).seats[name])


def _machined(batch: Batch, row: int, name: str, condition: str | None) -> Bore:
    seat = batch.once(_seats, name)[row]
    length, knuckle = scalar(seat.length), scalar(seat.knuckle)

    def axis(along: Array) -> Array:
        return np.concatenate(seat.bore_axis(along[None, :]))

    bent = scalar(seat.aft_slope) != scalar(seat.slope) and abs(knuckle) < length / 2
    return batch.once(linings, name, condition)[row].bore(
        scalar(seat.diameter), length, axis, knuckle if bent else None
    )


def _as_set(batch: Batch, row: int, name: str, condition: str) -> Bore:
    bore = batch.once(_machined, row, name, batch.once(_if_worn, name, condition))
    if not batch.study.bearings[name].follows_shaft:
        return bore
    turn = columns(batch.once(_further_turns)[name])[row]
    return replace(bore, axis=lambda along: bore.axis(along) + np.outer(turn, along))


def _further_turns(batch: Batch) -> Turns:
    """Of each bearing that follows the shaft: from where the linear model lines it, which is how a
    `Mounting` has it, to where the contact model does."""
    if not following.bearings_that_follow(batch.study):
        return {}
    (lined, points), condition = lined_and_points(batch), batch.study.yard_condition()
    mounting = mounting_of(batch, condition, worn=False)
    at = Stations(mounting.beam, places_of(mounting, lined, points)[0])
    states = [solved.state for solved in batch.once(solve_all, _while_lining)]
    forces = np.array([state.forces() for state in states]) @ batch.once(_self_aligning)
    rigid = np.array([state.rigid_displacements for state in states])
    linear, turns = batch.once(lining_turns).values(), []
    for plane, applied in enumerate((mounting.up, mounting.side)):
        shaft = applied.supported(PointLoads(at, forces[:, plane]), rigid[:, plane])
        found = following.misalignments(batch, plane, shaft)
        turns.append(found - columns(turn[plane] for turn in linear))
    return following.by_name(batch, *turns)


def _self_aligning(batch: Batch) -> Array:
    """The projection that takes the chord's slope out of each journal whose bore follows it."""
    (lined, points), bearings = lined_and_points(batch), batch.study.bearings
    aft, fore = interpolation(STATIONS, np.array([-1.0, 1.0]))
    chord = np.outer(stations(STATIONS), (fore - aft) / 2)
    parts = (np.eye(STATIONS) - chord * bearings[name].follows_shaft for name in lined)
    return np.asarray(block_diag(*parts, np.eye(len(points))))


def _new_structures(batch: Batch) -> list[Structure]:
    mounting = mounting_of(batch, batch.study.yard_condition(), worn=False)
    return structures_of(mounting, batch.size, *lined_and_points(batch))


def _while_lining(batch: Batch, row: int) -> Design:
    """The new ship in the yard, with each bore that follows the shaft free to turn."""
    (lined, points), condition = lined_and_points(batch), batch.study.yard_condition()
    whole, level = batch.once(_new_structures)[row], batch.once(_self_aligning)
    structure = replace(
        whole,
        free=whole.free @ level.T,
        flexibility=level @ whole.flexibility @ level.T,
        rigid_modes=level @ whole.rigid_modes,
    )
    journals = {}
    for name in lined:
        bore = batch.once(_machined, row, name, None)
        if batch.study.bearings[name].follows_shaft:
            bore = replace(bore, axis=lambda along: np.zeros((2, len(along))))
        journals[name] = Journal.at_rest(bore)
    reactions = batch.once(linear_reactions, condition, lined + points)[row]
    shapes = batch.once(linear_shapes, condition, lined)[row]
    return Design(condition, structure, journals, points, reactions, shapes)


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
    journals = {name: Journal.at_rest(batch.once(_as_set, row, name, condition)) for name in new}
    reactions = batch.once(linear_reactions, condition, new + worn + points)[row]
    shapes = batch.once(linear_shapes, condition, new)[row]
    return Design(condition, structure, journals, worn + points, reactions, shapes)


def _through(shape: Array, length: float) -> Callable[[Array], Array]:
    """A bore's axis of this shape. Its centre stays where it was machined."""
    centre = shape @ interpolation(STATIONS, np.zeros(1)).T
    return lambda along: shape @ interpolation(STATIONS, along / (length / 2)).T - centre
