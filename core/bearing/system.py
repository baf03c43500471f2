"""A structure on its films and point bearings: its state, and one Newton step from there."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.equations import FORCE_AS_LENGTH, Equations, eliminate
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.heat import Cooling
from shaftline.core.bearing.structure import Structure
from shaftline.core.bearing.tangent import Change, Tangent
from shaftline.core.errors import SolveError

USUAL_CLEARANCE = 1e-3
_REGULARISATION = 1e-7
"""A spring in the Jacobian alone, in load over clearance. It holds a journal in free fall."""
_FIRST_ORDER = 1.0
"""A greater change in the logarithm of a viscosity is no small one."""


class Step(NamedTuple):
    films: list[Change]
    lifts: Array
    reactions: Array
    rigid_displacements: Array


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

    def with_films(self, films: Sequence[Film]) -> Self:
        return type(self)(tuple(films), self.lifts, self.reactions, self.rigid_displacements)

    def after(self, step: Step, share: float = 1.0) -> Self:
        pairs = zip(self.films, step.films, strict=True)
        return type(self)(
            tuple(film.moved(change.coordinates, change.pressure, share) for film, change in pairs),
            self.lifts + share * step.lifts,
            self.reactions + share * step.reactions,
            self.rigid_displacements + share * step.rigid_displacements,
        )


class System:
    """Each film has so many stations. One with a cooling finds its viscosity from its heat."""

    def __init__(
        self, structure: Structure, stations: int, coolings: Sequence[Cooling | None]
    ) -> None:
        self.coolings = coolings
        self._equations = Equations(structure, (stations,) * len(coolings))
        self._applied = float(np.abs(structure.loads[:, :1]).sum()) + 1

    def unheated(self) -> Self:
        """With every viscosity held."""
        other = copy(self)
        other.coolings = [None] * len(self.coolings)
        return other

    def load(self, state: State) -> float:
        """What forces are measured against."""
        borne = sum(np.abs(film.forces).sum() for film in state.films)
        return float(borne + np.abs(state.reactions).sum() + self._applied)

    def linear(
        self, state: State, tangents: Sequence[Tangent], load: float, damping: float = 0.0
    ) -> tuple[Array, Array]:
        """The matrix and the right-hand side of Newton's step. `damping` adds springs to the
        matrix, in load over clearance."""
        layout = self._equations.layout
        size = layout.lifts.start
        forces, rates = np.zeros(size), np.zeros((size, size))
        diagonal = rates.ravel()[:: size + 1]
        parts = zip(layout.films, state.films, tangents, self.coolings, strict=True)
        for own, film, tangent, cooling in parts:
            moves, heat, correction = (
                slice(own.start, own.stop - 1),
                own.stop - 1,
                tangent.correction,
            )
            forces[moves] = film.station_forces.ravel() + correction[:-2]
            rates[moves, own] = tangent.rates[:-2]
            if cooling is not None:
                misfit, gradient = cooling.misfit(film)
                forces[heat] = misfit + gradient @ correction[-2:]
                rates[heat, own] = gradient @ tangent.rates[-2:]
            diagonal[moves] -= (_REGULARISATION + damping) * load / USUAL_CLEARANCE
            diagonal[heat] -= 1 + damping
        return self._equations.at(state.unknowns(), forces, rates)

    def step(self, state: State, tangents: Sequence[Tangent], matrix: Array, right: Array) -> Step:
        """It uses up the matrix and the right-hand side."""
        eliminate(matrix, right)
        layout = self._equations.layout
        parts = zip(state.films, tangents, layout.films, strict=True)
        return Step(
            [tangent.change(film, right[own]) for film, tangent, own in parts],
            right[layout.lifts].reshape(state.lifts.shape),
            right[layout.reactions].reshape(state.lifts.shape) / FORCE_AS_LENGTH,
            right[layout.rigid].reshape(layout.modes.shape),
        )


class Linearisation:
    """A solved system with its Jacobian, which gives the solutions of those very near it."""

    def __init__(self, system: System, state: State) -> None:
        self._state = state
        self._tangents = [Tangent(film).without_correction() for film in state.films]
        self._matrix, self._left_over = system.linear(state, self._tangents, system.load(state))

    def solution(self, system: System, state: State) -> State:
        """To first order, from the solved state as it is carried over to the other system. What
        the solve left of the residuals is taken off, or it would swamp a small change."""
        parts = zip(self._tangents, state.films, self._state.films, strict=True)
        tangents = [
            tangent.correcting(film.flow.outflow - known.flow.outflow) if film.spin else tangent
            for tangent, film, known in parts
        ]
        right = system.linear(state, tangents, 0.0)[1] - self._left_over
        step = system.step(state, tangents, self._matrix.copy(), right)
        if not all(abs(change.coordinates[-1]) < _FIRST_ORDER for change in step.films):
            raise SolveError("the film has no derivative here: its heat balance is about to fail")
        return state.after(step)
