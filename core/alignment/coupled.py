"""The contact and film models: the bent shaft and its bearings, solved together in both planes.

The shaft's side of the problem is worked out for a whole batch at once, and Newton's method then
takes the designs one by one.
"""

import math

import numpy as np

from shaftline.core.alignment.held_shaft import (
    bent_shaft,
    linear_reactions,
    linear_shapes,
    lined_and_points,
    shaft_structures,
)
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.mounting import mounting_of
from shaftline.core.alignment.neighbours import Design, SolvedDesign, solve_all
from shaftline.core.alignment.run_in import bore_in_service, linings, turns_in_service
from shaftline.core.alignment.state import ShaftState
from shaftline.core.arrays import Array, Mask, Real, per_design
from shaftline.core.batch import Batch, stacked
from shaftline.core.bearing import performance
from shaftline.core.bearing.equilibrium import Journal
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.lift_off import FASTEST_SLIDING, film_to_spare, lift_off_speed
from shaftline.core.bearing.results import ContactResult, FilmResult, PointContact
from shaftline.core.propulsion import hand
from shaftline.core.sections.fields import Model
from shaftline.core.shaft.supports import fore_end, unbalanced

_NO_LOAD = 1e-3
"""In newtons: what is left of zero after the last iteration."""
_FASTER = 1e-5
"""The share by which a speed is raised for a derivative."""


def solve_coupled(batch: Batch, model: Model, condition: str) -> ShaftState:
    designs = solved_designs(batch, model, condition)
    lined, points = batch.once(lined_and_points)
    states = [design.state for design in designs]
    contacts = {
        name: stacked([_result(batch, row, model, name, own) for row, own in enumerate(designs)])
        for name in lined
    }
    pushes = np.array([state.reactions for state in states])
    pushes[np.abs(pushes) < _NO_LOAD] = 0
    seated = {
        name: stacked([_point(*own, index) for own in zip(designs, pushes, strict=True)])
        for index, name in enumerate(points)
    }
    films = {name: [state.films[index] for state in states] for index, name in enumerate(lined)}
    borne = [np.array([film.forces.sum(axis=1) for film in own]) for own in films.values()]
    order = [(*lined, *points).index(name) for name in batch.study.bearings]
    reactions = np.dstack([*borne, pushes])[:, :, order]
    up, side = bent_shaft(mounting_of(batch, condition), lined, points, states)
    if not batch.linearised:
        beyond = fore_end(line_of(batch).centres)
        load = np.abs([up.loads[-1].values, side.loads[-1].values]).sum(axis=(0, 2))
        batch.refuse(
            unbalanced(up, beyond, load) | unbalanced(side, beyond, load),
            f"in '{condition}' the reactions of the {model} model do not balance the loads",
        )
    return ShaftState(
        model,
        up,
        side,
        reactions[:, 0],
        reactions[:, 1],
        turns=turns_in_service(batch, condition),
        points=seated,
        contacts=contacts,
        films={name: own for name, own in contacts.items() if isinstance(own, FilmResult)},
        maps={name: performance.map_of(own[0]) for name, own in films.items() if batch.size == 1},
        bore_ends={n: np.array([f.bore_axis[:, [0, -1]] for f in own]) for n, own in films.items()},
    )


def solved_designs(batch: Batch, model: Model, condition: str) -> list[SolvedDesign]:
    """Every design with its films. One that cannot be solved is refused."""
    running = model == "film" and bool(np.any(loading_of(batch, condition).spin))
    return batch.once(solve_all, _design, condition, running)


def lift_off_of(
    batch: Batch, condition: str, bearing: str, at_least: Real = 0
) -> tuple[Array, Mask]:
    """For each design in rad/s, and whether the journal does lift off. If not, this is where the
    search ended, which is no lower than `at_least`."""
    found = batch.each(
        lambda row: (
            batch.once(_lift_off, row, condition, bearing, _of_design(at_least, row))
            if not batch.linearised
            else _linearised_lift_off(batch, row, condition, bearing, _of_design(at_least, row))
        )
    )
    return np.array([speed for speed, _ in found]), np.array([lifts for _, lifts in found])


def _design(batch: Batch, row: int, condition: str, running: bool) -> Design:
    spin = _of_design(loading_of(batch, condition).spin, row) if running else 0.0
    return _at_speed(batch, row, condition, spin)


def _at_speed(batch: Batch, row: int, condition: str, spin: float) -> Design:
    lined, points = batch.once(lined_and_points)
    journals = {
        name: Journal.of(
            batch.once(linings, name, condition)[row],
            bore_in_service(batch, row, name, condition),
            spin,
        )
        for name in lined
    }
    structure = batch.once(shaft_structures, condition, lined, points)[row]
    reactions = batch.once(linear_reactions, condition, lined + points)[row]
    shapes = batch.once(linear_shapes, condition, lined)[row]
    return Design(condition, structure, journals, points, reactions, shapes)


def _turning(batch: Batch, row: int, condition: str, speed: float) -> Design:
    """In the condition's direction, or ahead if it is at rest."""
    spin = _of_design(loading_of(batch, condition).spin, row)
    way = spin or _of_design(hand(batch.study), row)
    return _at_speed(batch, row, condition, math.copysign(speed, way))


def _lift_off(
    batch: Batch, row: int, condition: str, bearing: str, at_least: float
) -> tuple[float, bool]:
    index = batch.once(lined_and_points)[0].index(bearing)

    def film_at(speed: float) -> Film:
        return _turning(batch, row, condition, speed).solved().state.films[index]

    radius = bore_in_service(batch, row, bearing, condition).radius
    fastest = max(FASTEST_SLIDING / radius, at_least)
    found = lift_off_speed(film_at, radius, fastest)
    return (fastest, False) if found is None else (found, True)


def _linearised_lift_off(
    batch: Batch, row: int, condition: str, bearing: str, at_least: float
) -> tuple[float, bool]:
    """The speed changes by as much as keeps the least film what it is in the neighbour."""
    assert batch.near is not None
    speed, lifts = batch.near.once(_lift_off, 0, condition, bearing, at_least)
    if not (lifts and speed):
        return speed, lifts
    index = batch.once(lined_and_points)[0].index(bearing)
    near = batch.near.once(_solved_turning, condition, speed)
    moved = (_turning(batch, row, condition, speed * more) for more in (1, 1 + _FASTER))
    solved = near, *(design.linearised(near) for design in moved)
    before, now, faster = (film_to_spare(each.state.films[index]) for each in solved)
    return speed * (1 - _FASTER * (now - before) / (faster - now)), True


def _solved_turning(batch: Batch, condition: str, speed: float) -> SolvedDesign:
    return _turning(batch, 0, condition, speed).solved()


def _result(batch: Batch, row: int, model: Model, name: str, solved: SolvedDesign) -> ContactResult:
    journals, condition = solved.design.journals, solved.design.condition
    film, journal = solved.state.films[list(journals).index(name)], journals[name]
    lining = batch.once(linings, name, condition)[row]
    warnings = list(performance.contact_warnings(name, film))
    if model == "film":
        warnings += performance.heat_warnings(lining, journal, film)
    for warning in warnings:
        batch.flag(batch.row(row), warning)
    if model == "film":
        return performance.film_result(lining, journal, film)
    return performance.contact_result(film)


def _point(solved: SolvedDesign, pushes: Array, index: int) -> PointContact:
    lift, clearance = solved.state.lifts[:, index], solved.design.structure.clearances[index]
    return performance.point_result(lift, pushes[0, index], clearance)


def _of_design(value: float | Array, row: int) -> float:
    values = per_design(value)
    return float(values[row % len(values)])
