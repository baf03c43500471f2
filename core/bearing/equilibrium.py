"""Films in equilibrium, however thin, by Newton's method with continuation in the roughness.

The surfaces are first made so rough that no gap can be thin, and the problem is mild. They are
then smoothed in stages, each starting from the last on a mesh fitted to it.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shaftline.core.arrays import Array, scalar
from shaftline.core.bearing.aligned import aligned_film
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.film import stations as film_stations
from shaftline.core.bearing.heat import Cooling
from shaftline.core.bearing.lining import Lining
from shaftline.core.bearing.mesh import mesh_of
from shaftline.core.bearing.newton import Tolerance, newton
from shaftline.core.bearing.structure import Structure
from shaftline.core.bearing.system import State, System
from shaftline.core.errors import SolveError

_COARSE = (36, 10)
_FINE = (72, 20)
_FIRST_ROUGHNESS = 0.06
"""Of the clearance."""
_CLEAR = 5
"""Roughnesses: a film so thick hardly feels them."""
_ROUGHLY, _CLOSELY, _EXACTLY = Tolerance(0.1), Tolerance(0.01), Tolerance(1e-3, 5e-8)
_SETTLED, _MOST_FITS = 0.005, 3
_STILL_FITS = 0.15
"""A neighbour's mesh is kept while the film's outline has changed by less than this."""
_HOT = 0.5
"""Of the supply's viscosity."""
_TIPPED = 1.0
"""In metres: a shaft lifted so far from a point is held only by the Jacobian's regularisation."""


@dataclass(frozen=True)
class Journal:
    """One lined bearing at work. `viscosity` is a first guess if `cooling` sets it."""

    bore: Bore
    spin: float
    viscosity: float
    cooling: Cooling | None

    @classmethod
    def of(cls, lining: Lining, bore: Bore, spin: float) -> "Journal":
        viscosity = scalar(lining.viscosity()[0]) if spin else 1.0
        return cls(bore, spin, viscosity, Cooling.of(lining, bore))

    @classmethod
    def at_rest(cls, bore: Bore) -> "Journal":
        return cls(bore, 0.0, 1.0, None)

    @property
    def finds_viscosity(self) -> bool:
        """From its heat balance."""
        return bool(self.spin and self.cooling and self.cooling.sets_viscosity)


class _Schedule(NamedTuple):
    smoothing: float
    """How many times smoother each stage is."""
    step_limit: float
    steps: int
    refinement: float


_SCHEDULES = (_Schedule(4, 0.7, 60, 1), _Schedule(2, 0.4, 120, 1.5), _Schedule(1.4, 0.2, 250, 2))
_WARM = _Schedule(1, 0.7, 15, 1)


def equilibrium(
    structure: Structure,
    journals: Sequence[Journal],
    stations: int,
    reactions: Array,
    refinement: float = 1,
    start: State | None = None,
) -> State:
    """`reactions` is a guess for the journals and then the points. `refinement` multiplies the
    nodes each way. `start` is a neighbour's solution, which is tried first. If the continuation
    stalls, it starts again in smaller stages."""
    system = system_of(structure, journals, stations)
    for schedule in _SCHEDULES if start is None else (_WARM, *_SCHEDULES):
        with suppress(SolveError, np.linalg.LinAlgError), np.errstate(all="ignore"):
            solver = _Continuation(system, schedule, refinement)
            if start is not None and schedule is _WARM:
                state = solver.resumed(carried(start, journals))
                if any(map(_has_run_away, state.films, journals)):
                    continue
            else:
                state = solver.run(_first_state(structure, journals, stations, reactions))
            if np.abs(state.lifts).max(initial=0) < _TIPPED:
                return state
    raise SolveError("the shaft finds no position of rest in its bearings")


def _has_run_away(film: Film, journal: Journal) -> bool:
    """Rubbing heats the oil, and thin oil rubs, so a hot equilibrium may stand beside a cool one.
    A start from cold finds the cool one, and a start from a neighbour must not differ from it."""
    return film.viscosity < _HOT * journal.viscosity and film.contact_load > 0


def system_of(structure: Structure, journals: Sequence[Journal], stations: int) -> System:
    return System(structure, stations, [j.cooling if j.finds_viscosity else None for j in journals])


def carried(state: State, journals: Sequence[Journal]) -> State:
    """A neighbour's solution, with these journals in place of its own."""
    films = (
        film.in_bore(own.bore, own.spin, film.viscosity if own.finds_viscosity else own.viscosity)
        for film, own in zip(state.films, journals, strict=True)
    )
    return state.with_films(list(films))


@dataclass(frozen=True)
class _Continuation:
    system: System
    schedule: _Schedule
    refinement: float

    def run(self, state: State) -> State:
        """The heat of surfaces that are too rough would mislead, so it waits for the true ones."""
        unheated = replace(self, system=self.system.unheated())
        state = unheated._solved(state, _ROUGHLY)
        while any(film.roughness > film.bore.roughness for film in state.films):
            state = state.with_films([self._smoothed(film) for film in state.films])
            state = unheated._solved(state, _ROUGHLY)
        if any(self.system.coolings):
            state = self._solved(state, _CLOSELY, close=True)
        return self.resumed(self._fitted(state))

    def resumed(self, state: State) -> State:
        """From near the answer, on fine meshes. These are fitted to it until that changes little,
        so that it hardly matters where the solve began."""
        state = self._solved(state, _ROUGHLY, close=True)
        if self.schedule is _WARM and all(film.suits_mesh(_STILL_FITS) for film in state.films):
            return self._solved(state, _EXACTLY, close=True)
        for _ in range(_MOST_FITS):
            before, state = state, self._solved(self._fitted(state), _EXACTLY, close=True)
            if all(map(_agree, before.films, state.films)):
                break
        return state

    def _fitted(self, state: State) -> State:
        return state.with_films([f.remeshed(_size(f, _FINE, self.refinement)) for f in state.films])

    def _smoothed(self, film: Film) -> Film:
        """A film that the roughness hardly touches takes its true one at once."""
        clear = film.gap.separation.min() > _CLEAR * film.roughness
        roughness = 0 if clear else film.roughness / self.schedule.smoothing
        size = _size(film, _COARSE, self.schedule.refinement)
        return film.remeshed(size).with_roughness(max(roughness, film.bore.roughness))

    def _solved(self, state: State, tolerance: Tolerance, close: bool = False) -> State:
        limit, steps = self.schedule.step_limit, self.schedule.steps
        if found := newton(self.system, state, tolerance, limit, steps, close=close):
            return found
        raise SolveError("Newton's method stalls")


def _agree(one: Film, other: Film) -> bool:
    return all(
        math.isclose(a, b, rel_tol=_SETTLED)
        for a, b in zip(one.extremes, other.extremes, strict=True)
    )


def _first_state(
    structure: Structure, journals: Sequence[Journal], stations: int, reactions: Array
) -> State:
    films = tuple(_first_guess(j, stations, reactions[:, i]) for i, j in enumerate(journals))
    points = reactions[:, len(films) :]
    return State(films, np.zeros(points.shape), points, np.zeros(structure.loads.shape))


def _size(film: Film, base: tuple[int, int], factor: float) -> tuple[int, int]:
    soft = film.spin and film.bore.is_soft
    grooves = 2 * len(film.bore.lands or ())
    # Dry contact gathers on a few cells, and more of them cost little without a flow to solve.
    along = base[1] * (2.5 if base is _FINE and not film.spin else 1)
    return round(factor * (base[0] * (1.6 if soft else 1) + grooves)), round(factor * along)


def _first_guess(journal: Journal, stations: int, reaction: Array) -> Film:
    """Where an aligned journal would lie, on rough surfaces with room for any tilt."""
    bore, spin = journal.bore, journal.spin
    eccentricity, angle = 1 - 2 * _FIRST_ROUGHNESS, math.atan2(reaction[1], reaction[0])
    if spin:
        pressure = np.hypot(*reaction[:, None]) / bore.projected_area
        sommerfeld = pressure * (bore.clearance / bore.radius) ** 2 / abs(journal.viscosity * spin)
        gap = aligned_film(sommerfeld, np.array([bore.length / (2 * bore.radius)]))[0].item()
        eccentricity = min(1 - gap, eccentricity)
        attitude = math.atan2(math.pi * math.sqrt(gap * (2 - gap)), 4 * (1 - gap))
        angle += math.copysign(attitude, spin)
    position = bore.clearance * eccentricity * -np.array([[math.cos(angle)], [math.sin(angle)]])
    position = position + bore.axis(bore.length / 2 * film_stations(stations))
    film = Film.on(mesh_of(bore, _COARSE), bore, spin, journal.viscosity, position)
    nearest = bore.clearance - np.hypot(*film.eccentricity).max()
    roughness = max(_FIRST_ROUGHNESS * bore.clearance, bore.roughness)
    if spin and nearest > _CLEAR * roughness:
        return film
    overlap = max(2 * roughness - nearest, 0)
    film = replace(film, roughness=roughness + overlap / 2, widening=2 * overlap)
    return film.remeshed(_COARSE)
