"""The contact and film models: the bent shaft and its bearings, solved together in both planes."""

import math

import numpy as np

from shaftline.core.alignment.held_shaft import STATIONS, linear_reactions, shaft_structures
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import bore_turns
from shaftline.core.alignment.lining import is_lined, lining_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.run_in import bore_in_service
from shaftline.core.alignment.state import ShaftState
from shaftline.core.arrays import scalar
from shaftline.core.batch import Batch
from shaftline.core.bearing import performance
from shaftline.core.bearing.equilibrium import Journal, equilibrium
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.lift_off import FASTEST_SLIDING, lift_off_speed
from shaftline.core.bearing.newton import State
from shaftline.core.bearing.results import PointContact, Shell
from shaftline.core.errors import SolveError
from shaftline.core.propulsion import hand
from shaftline.core.sections.fields import Model
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import fore_end, unbalanced
from shaftline.core.units import MM

_NO_LOAD, _NO_LIFT = 1e-3, 1e-10
"""In newtons and metres: what is left of zero after the last iteration."""


def _running_at(batch: Batch, condition: str, spin: float) -> tuple[dict[str, Journal], State]:
    """The lined bearings and their films, under a condition's loads at any speed."""
    lined, points = _kinds(batch)
    journals = {
        name: Journal.of(
            lining_of(batch.study, name, condition),
            batch.once(bore_in_service, name, condition),
            spin,
        )
        for name in lined
    }
    (structure,) = batch.once(shaft_structures, condition, tuple(lined), tuple(points))
    (guess,) = linear_reactions(batch, condition, [*lined, *points])
    try:
        return journals, equilibrium(structure, list(journals.values()), STATIONS, guess)
    except SolveError as error:
        raise SolveError(
            f"in '{condition}' {error}: look for a shaft that tips out of bearings without a top "
            "shell (give them a clearance_mm), or a journal wedged across its bore"
        ) from None


def lift_off_of(
    batch: Batch, condition: str, bearing: str, at_least: float = 0
) -> tuple[float, bool]:
    """In rad/s, and whether the journal does lift off. If not, this is where the search ended,
    which is no lower than `at_least`."""
    spin = scalar(loading_of(batch, condition).spin)
    direction = math.copysign(1, spin or scalar(hand(batch.study)))
    index, radius = (
        _kinds(batch)[0].index(bearing),
        scalar(line_of(batch).seats[bearing].diameter) / 2,
    )
    fastest = max(FASTEST_SLIDING / radius, at_least)

    def film_at(speed: float) -> Film:
        return _running_at(batch, condition, direction * speed)[1].films[index]

    speed = lift_off_speed(film_at, radius, fastest)
    return (fastest, False) if speed is None else (speed, True)


def _kinds(batch: Batch) -> tuple[list[str], list[str]]:
    """The lined bearings, and the points."""
    study = batch.study
    lined = [name for name in study.bearings if is_lined(study, name)]
    return lined, [name for name in study.bearings if name not in lined]


def solve_coupled(batch: Batch, model: Model, condition: str) -> ShaftState:
    spin = scalar(loading_of(batch, condition).spin) if model == "film" else 0.0
    journals, state = batch.once(_running_at, condition, spin)
    films = dict(zip(journals, state.films, strict=True))
    contacts, results = {}, {}
    for name, film in films.items():
        contacts[name] = performance.contact_result(film)
        warnings = list(performance.contact_warnings(name, film))
        if model == "film":
            lining = lining_of(batch.study, name, condition)
            results[name] = performance.film_result(lining, journals[name], film)
            warnings += performance.heat_warnings(lining, journals[name], film)
        for warning in warnings:
            batch.flag(True, warning)
    pushes = np.where(np.abs(state.reactions) < _NO_LOAD, 0, state.reactions)
    points = dict(zip(_kinds(batch)[1], map(_point, state.lifts[0], pushes[0]), strict=True))

    totals = np.column_stack([*(film.forces.sum(axis=1) for film in state.films), pushes])
    reactions = totals[:, [[*films, *points].index(name) for name in batch.study.bearings]]
    up, side = _bent(batch, condition, state)
    beyond, load = fore_end(line_of(batch).centres), np.abs(state.forces()).sum()
    batch.refuse(
        unbalanced(up, beyond, load) | unbalanced(side, beyond, load),
        f"in '{condition}' the reactions of the {model} model do not balance the loads",
    )
    maps = {name: performance.map_of(film) for name, film in films.items()}
    turns = bore_turns(batch, condition)
    return ShaftState(
        model, up, side, reactions[:1], reactions[1:], points, contacts, results, maps, turns=turns
    )


def _point(lift: float, push: float) -> PointContact:
    shell: Shell = "bottom" if push > 0 else "top" if push < 0 else "none"
    return PointContact(shell, float(lift / MM) if lift > _NO_LIFT else 0.0)


def _bent(batch: Batch, condition: str, state: State) -> tuple[Bending, Bending]:
    """Under the force of each cell of each film, so that shear and moment run true along it."""
    line, loading = line_of(batch), loading_of(batch, condition)
    lined, points = _kinds(batch)
    cells = (
        scalar(line.seats[n].x) + f.mesh.places for n, f in zip(lined, state.films, strict=True)
    )
    at = Stations(
        line.beam, np.concatenate([*cells, [scalar(line.seats[n].support_x) for n in points]])
    )
    forces = np.hstack([*(film.forces for film in state.films), state.reactions])
    up, side = (
        applied.supported(PointLoads(at, force[None, :]), origin[None, :])
        for applied, force, origin in zip(
            (loading.up, loading.side), forces, state.rigid_displacements, strict=True
        )
    )
    return up, side
