"""Newton's method on the films, their heat, the point bearings and the structure, all at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgesv

from shaftline.core.arrays import Array
from shaftline.core.bearing.equations import FORCE_AS_LENGTH, Equations
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.heat import Cooling
from shaftline.core.bearing.structure import Structure
from shaftline.core.bearing.tangent import Change, Correction, Tangent

_REGULARISATION, _LEAST_DAMPING, _MOST_DAMPING = 1e-7, 0.01, 1e4
"""Springs in the Jacobian alone, in load over clearance. The first holds a journal in free fall."""
_USUAL_CLEARANCE = 1e-3
_PRESSURE_TOLERANCE, _LARGE_STEP, _UNDAMPED_STEPS = 0.1, 0.15, 4
_SMALL_STEP = 0.02
"""After one, the films' tangents serve again."""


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
        self,
        state: State,
        tangents: Sequence[Tangent],
        corrections: Sequence[Correction],
        heated: bool,
        damping: float,
        load: float,
    ) -> tuple[Array, Array]:
        """The matrix and the right-hand side of Newton's step."""
        forces, rates = np.zeros(self.equations.layout.lifts.start), []
        spring = (_REGULARISATION + damping) * load / _USUAL_CLEARANCE
        for index, own in enumerate(self.equations.layout.films):
            film, change = state.films[index], corrections[index].totals
            cooling, totals = self.coolings[index], tangents[index].rates
            force, rate = forces[own], totals[:-1].copy()
            force[:-1], rate[-1] = film.station_forces.ravel() + change[:-2], 0
            if heated and cooling is not None:
                misfit, gradient = cooling.misfit(film)
                force[-1], rate[-1] = misfit + gradient @ change[-2:], gradient @ totals[-2:]
            diagonal = rate.ravel()[:: len(rate) + 1]
            diagonal[:-1] -= spring
            diagonal[-1] -= 1 + damping
            rates.append(rate)
        return self.equations.at(state.unknowns(), forces, rates)

    def step(
        self,
        state: State,
        tangents: Sequence[Tangent],
        corrections: Sequence[Correction],
        solution: Array,
    ) -> _Step:
        layout = self.equations.layout
        parts = zip(state.films, tangents, corrections, layout.films, strict=True)
        return _Step(
            [tangent.change(film, solution[own], first) for film, tangent, first, own in parts],
            solution[layout.lifts].reshape(state.lifts.shape),
            solution[layout.reactions].reshape(state.lifts.shape) / FORCE_AS_LENGTH,
            solution[layout.rigid].reshape(layout.modes.shape),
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
    size, before, damping, last = (_LARGE_STEP if close else math.inf), math.inf, 0.0, None
    tangents: list[Tangent] = []
    for count in range(steps):
        # Far from the answer, only a pressure that fits the position gives a true stiffness.
        if size > _LARGE_STEP or damping:
            wanted = _PRESSURE_TOLERANCE / (1 + 30 * damping)
            films = [film.with_pressure_solved(wanted, steps) for film in state.films]
            if None in films:
                return None
            state = replace(state, films=tuple(filter(None, films)))
        settling = size < min(_SMALL_STEP, before / 10) and not damping
        if not (settling and all(map(Tangent.fits, tangents, state.films))):
            tangents = [Tangent(film) for film in state.films]
        corrections = [
            tangent.correction(film.flow.outflow if film.spin else None, film.widening)
            for tangent, film in zip(tangents, state.films, strict=True)
        ]
        about, load = (state, tangents, corrections), system.load(state)
        if count > _UNDAMPED_STEPS and tangents:
            damping = _stabilised(system, about, heated, damping, load)
        solution = _solved(*system.linear(*about, heated, damping, load))
        step = system.step(*about, solution)
        before, size = size, _size(step, load) * (1 + damping)
        if not math.isfinite(size):
            return None
        closing = (max(own.closing, abs(own.coordinates[-1])) for own in step.films)
        share = step_limit / max([step_limit, *closing])
        # Asperities stiffen so steeply that the linear step can press them far too hard.
        while _contact_load(taken := _taken(state, step, share)) > 2 * _contact_load(state) + load:
            share /= 2
        state = taken
        if share == 1 and size < tolerance:
            return state
        oscillating = False
        if count >= _UNDAMPED_STEPS:
            moves = np.concatenate([*(c.coordinates[:-1] for c in step.films), step.lifts], None)
            oscillating = last is not None and size > before / 2 and float(moves @ last) < 0
            last = moves
        damping = max(4 * damping, 0.3) if oscillating else damping / 2
    return None


class Linearisation:
    """A solved system with its Jacobian, which gives the solutions of those very near it."""

    def __init__(self, system: System, state: State) -> None:
        self._state, self.tangents = state, [Tangent(film) for film in state.films]
        nothing = [tangent.correction(None) for tangent in self.tangents]
        about = state, self.tangents, nothing
        self._matrix, self._left_over = system.linear(*about, True, 0, system.load(state))

    def solution(self, system: System, state: State) -> State:
        """To first order, from the solved state as it is carried over to the other system. What
        the solve left of the residuals is taken off, or it would swamp a small change."""
        corrections = [
            tangent.correction(film.flow.outflow - known.flow.outflow if film.spin else None)
            for tangent, film, known in zip(
                self.tangents, state.films, self._state.films, strict=True
            )
        ]
        about = state, self.tangents, corrections
        right = system.linear(*about, True, 0, 0)[1] - self._left_over
        return _taken(state, system.step(*about, _solved(self._matrix, right)), 1)


def _solved(matrix: Array, right: Array) -> Array:
    scale = np.abs(matrix).max(axis=1)
    *_, solution, singular = dgesv(matrix / scale[:, None], right / scale)
    if singular:
        raise np.linalg.LinAlgError("the bearings do not hold the shaft")
    return np.asarray(solution)


def _stabilised(
    system: System,
    about: tuple[State, list[Tangent], list[Correction]],
    heated: bool,
    least: float,
    load: float,
) -> float:
    """Enough damping for the step to follow the forces. Where friction lets go of a journal that
    has climbed its bore, the stiffness is negative, and Newton's own step would lead uphill."""

    def sign(damping: float) -> float:
        matrix = system.linear(*about, heated, damping, load)[0]
        return float(np.linalg.slogdet(matrix / np.abs(matrix).max(axis=1)[:, None]).sign)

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
