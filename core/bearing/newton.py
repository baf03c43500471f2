"""Newton's method on the films, their heat, the point bearings and the structure, all at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.equations import FORCE_AS_LENGTH, Equations, eliminate
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.heat import Cooling
from shaftline.core.bearing.structure import Structure
from shaftline.core.bearing.tangent import Change, Tangent

_REGULARISATION, _LEAST_DAMPING, _MOST_DAMPING = 1e-7, 0.01, 1e4
"""Springs in the Jacobian alone, in load over clearance. The first holds a journal in free fall."""
_USUAL_CLEARANCE = 1e-3
_PRESSURE_TOLERANCE, _LARGE_STEP, _UNDAMPED_STEPS = 0.1, 0.15, 4
_BALANCE = 1e-4
"""Of the tolerance: how far the films' forces may end from those that the last step foretold."""


@dataclass(frozen=True)
class State:
    films: tuple[Film, ...]
    lifts: Array
    """Of the shaft from its seat in each point bearing: (2, points)."""
    reactions: Array
    rigid_displacements: Array

    def forces(self) -> Array:
        return np.hstack([*(film.station_forces for film in self.films), self.reactions])

    def unknowns(self) -> Array:
        """As `Equations` orders them. A film's viscosity is counted from its present one."""
        parts = [part for film in self.films for part in (film.position, 0.0)]
        parts += [self.lifts, self.reactions * FORCE_AS_LENGTH, self.rigid_displacements]
        return np.concatenate(parts, axis=None)


class _Step(NamedTuple):
    films: list[Change]
    lifts: Array
    reactions: Array
    rigid_displacements: Array


class System:
    """A structure on films with so many stations. A film with a cooling finds its own viscosity."""

    def __init__(
        self, structure: Structure, stations: int, coolings: Sequence[Cooling | None]
    ) -> None:
        self.coolings = coolings
        self.equations = Equations(structure, (stations,) * len(coolings))
        self._applied = float(np.abs(structure.loads[:, :1]).sum()) + 1

    def load(self, state: State) -> float:
        """What forces are measured against."""
        borne = sum(np.abs(film.forces).sum() for film in state.films)
        return float(borne + np.abs(state.reactions).sum() + self._applied)

    def linear(
        self, state: State, tangents: Sequence[Tangent], heated: bool, damping: float, load: float
    ) -> tuple[Array, Array]:
        """The matrix and the right-hand side of Newton's step."""
        size = self.equations.layout.lifts.start
        forces, rates = np.zeros(size), np.zeros((size, size))
        diagonal = rates.ravel()[:: size + 1]
        for index, own in enumerate(self.equations.layout.films):
            film, cooling, tangent = state.films[index], self.coolings[index], tangents[index]
            moves, heat = slice(own.start, own.stop - 1), own.stop - 1
            forces[moves] = film.station_forces.ravel() + tangent.correction[:-2]
            rates[moves, own] = tangent.rates[:-2]
            if heated and cooling is not None:
                misfit, gradient = cooling.misfit(film)
                forces[heat] = misfit + gradient @ tangent.correction[-2:]
                rates[heat, own] = gradient @ tangent.rates[-2:]
            diagonal[moves] -= (_REGULARISATION + damping) * load / _USUAL_CLEARANCE
            diagonal[heat] -= 1 + damping
        return self.equations.at(state.unknowns(), forces, rates)

    def step(self, state: State, tangents: Sequence[Tangent], matrix: Array, right: Array) -> _Step:
        """It uses up the matrix and the right-hand side."""
        eliminate(matrix, right)
        layout = self.equations.layout
        parts = zip(state.films, tangents, layout.films, strict=True)
        return _Step(
            [tangent.change(film, right[own]) for film, tangent, own in parts],
            right[layout.lifts].reshape(state.lifts.shape),
            right[layout.reactions].reshape(state.lifts.shape) / FORCE_AS_LENGTH,
            right[layout.rigid].reshape(layout.modes.shape),
        )


def newton(
    system: System,
    state: State,
    tolerance: float,
    step_limit: float,
    steps: int,
    *,
    heated: bool,
    close: bool = False,
) -> State | None:
    """The equilibrium near `state` by a damped, semismooth Newton method, or None if it stalls.

    Each film's pressures are condensed into a stiffness at its stations. A step closes no gap by
    more than the share `step_limit`, and Levenberg damping is added when the steps oscillate.
    Viscosities change only if `heated`. `close` says that the pressures already fit the positions.
    """
    size, damping, last = (_LARGE_STEP if close else math.inf), 0.0, None
    load = system.load(state) if close else 0.0
    for count in range(steps):
        # Far from the answer, only a pressure that fits the position gives a true stiffness.
        if size > _LARGE_STEP or damping:
            wanted = _PRESSURE_TOLERANCE / (1 + 30 * damping)
            films = [film.with_pressure_solved(wanted, steps) for film in state.films]
            if None in films:
                return None
            state = replace(state, films=tuple(filter(None, films)))
            load = system.load(state)
        tangents = [Tangent(film) for film in state.films]
        if count > _UNDAMPED_STEPS and tangents:
            damping = _stabilised(system, state, tangents, heated, damping, load)
        step = system.step(state, tangents, *system.linear(state, tangents, heated, damping, load))
        before, size = size, _size(step, load) * (1 + damping)
        if not math.isfinite(size):
            return None
        closing = (max(own.closing, abs(own.coordinates[-1])) for own in step.films)
        share = step_limit / max([step_limit, *closing])
        # Asperities stiffen so steeply that the linear step can press them far too hard.
        while _contact_load(taken := _taken(state, step, share)) > 2 * _contact_load(state) + load:
            share /= 2
        if share == 1 and size < tolerance:
            if (
                tolerance > 0.005
                or _unforeseen(state, tangents, step, taken) < _BALANCE * tolerance * load
            ):
                return taken
        state, oscillating = taken, False
        if count >= _UNDAMPED_STEPS:
            moves = np.concatenate([*(c.coordinates[:-1] for c in step.films), step.lifts], None)
            oscillating = last is not None and size > before / 2 and float(moves @ last) < 0
            last = moves
        damping = max(4 * damping, 0.3) if oscillating else damping / 2
    return None


def _unforeseen(state: State, tangents: Sequence[Tangent], step: _Step, taken: State) -> float:
    total = 0.0
    for film, tangent, change, moved in zip(
        state.films, tangents, step.films, taken.films, strict=True
    ):
        foreseen = (tangent.rates @ change.coordinates + tangent.correction)[:-2]
        total += np.abs((moved.station_forces - film.station_forces).ravel() - foreseen).sum()
    return total


class Linearisation:
    """A solved system with its Jacobian, which gives the solutions of those very near it."""

    def __init__(self, system: System, state: State) -> None:
        self._state, self.tangents = state, [Tangent(f).correcting(None) for f in state.films]
        load = system.load(state)
        self._matrix, self._left_over = system.linear(state, self.tangents, True, 0, load)

    def solution(self, system: System, state: State) -> State:
        """To first order, from the solved state as it is carried over to the other system. What
        the solve left of the residuals is taken off, or it would swamp a small change."""
        tangents = [
            tangent.correcting(film.flow.outflow - known.flow.outflow) if film.spin else tangent
            for tangent, film, known in zip(
                self.tangents, state.films, self._state.films, strict=True
            )
        ]
        right = system.linear(state, tangents, True, 0, 0)[1] - self._left_over
        return _taken(state, system.step(state, tangents, self._matrix.copy(), right), 1)


def _stabilised(
    system: System, state: State, tangents: list[Tangent], heated: bool, least: float, load: float
) -> float:
    """Enough damping for the step to follow the forces. Where friction lets go of a journal that
    has climbed its bore, the stiffness is negative, and Newton's own step would lead uphill."""

    def sign(damping: float) -> float:
        return eliminate(*system.linear(state, tangents, heated, damping, load))

    damping, stable = least, sign(_MOST_DAMPING)
    while damping < _MOST_DAMPING and sign(damping) != stable:
        damping = max(3 * damping, _LEAST_DAMPING)
    return damping


def _contact_load(state: State) -> float:
    return sum(film.contact_load for film in state.films)


def _size(step: _Step, load: float) -> float:
    """Of gaps and viscosities against themselves, and of forces against the load. It is NaN if
    any of these is."""
    sizes = [np.abs(step.reactions).sum() / load, np.abs(step.lifts).sum() / _USUAL_CLEARANCE]
    for change in step.films:
        sizes += [change.of_gaps, change.of_load / load, abs(change.coordinates[-1])]
    return float(max(sizes) + 0 * sum(sizes))


def _taken(state: State, step: _Step, share: float) -> State:
    films = tuple(
        film.moved(change.coordinates, change.pressure, share)
        for film, change in zip(state.films, step.films, strict=True)
    )
    return State(
        films,
        state.lifts + share * step.lifts,
        state.reactions + share * step.reactions,
        state.rigid_displacements + share * step.rigid_displacements,
    )
