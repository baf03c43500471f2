"""Newton's method on the films, their heat, the point bearings and the structure, all at once."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shaftline.core.bearing.equations import eliminate
from shaftline.core.bearing.system import USUAL_CLEARANCE, State, Step, System
from shaftline.core.bearing.tangent import Tangent

_LEAST_DAMPING, _MOST_DAMPING = 0.01, 1e4
_PRESSURE_TOLERANCE, _LARGE_STEP, _UNDAMPED_STEPS = 0.1, 0.15, 4
_SLIGHT = 2e-4
"""Of a film's own load: so little unbalance is mended with the tangent at hand."""


class Tolerance(NamedTuple):
    step: float
    """The size of the last one. The error that it leaves is much smaller."""
    balance: float = math.inf
    """The films' unbalanced force, over the load."""


def newton(
    system: System,
    state: State,
    tolerance: Tolerance,
    step_limit: float,
    steps: int,
    *,
    close: bool = False,
) -> State | None:
    """The equilibrium near `state` by a damped, semismooth Newton method, or None if it stalls.

    Each film's pressures are condensed into a stiffness at its stations. A step closes no gap by
    more than the share `step_limit`, and Levenberg damping is added when the steps oscillate.
    `close` says that the pressures already fit the positions.
    """
    size, damping, last = (_LARGE_STEP if close else math.inf), 0.0, None
    load, kept = system.load(state), None
    for count in range(steps):
        # Far from the answer, only a pressure that fits the position gives a true stiffness.
        if size > _LARGE_STEP or damping:
            wanted = _PRESSURE_TOLERANCE / (1 + 30 * damping)
            films = [film.with_pressure_solved(wanted, steps) for film in state.films]
            if None in films:
                return None
            state = state.with_films(list(filter(None, films)))
            load = system.load(state)
        tangents, kept = kept or [Tangent(film) for film in state.films], None
        if count > _UNDAMPED_STEPS and tangents:
            damping = _stabilised(system, state, tangents, load, damping)
        step = system.step(state, tangents, *system.linear(state, tangents, load, damping))
        before, size = size, _size(step, load) * (1 + damping)
        if not math.isfinite(size):
            return None
        start, (share, state) = state, _limited(state, step, step_limit, load)
        if share == 1 and size < tolerance.step:
            if tolerance.balance == math.inf:
                return state
            unbalance, slight = _unbalance(start, tangents, step, state)
            if unbalance + damping * size * load < tolerance.balance * load:
                return state
            if slight and not damping:
                kept = [tangent.without_correction() for tangent in tangents]
        oscillating = False
        if count >= _UNDAMPED_STEPS:
            moves = np.concatenate([*(c.coordinates[:-1] for c in step.films), step.lifts], None)
            oscillating = last is not None and size > before / 2 and float(moves @ last) < 0
            last = moves
        damping = max(4 * damping, 0.3) if oscillating else damping / 2
    return None


def _stabilised(
    system: System, state: State, tangents: Sequence[Tangent], load: float, least: float
) -> float:
    """Enough damping for the step to follow the forces. Where friction lets go of a journal that
    has climbed its bore, the stiffness is negative, and Newton's own step would lead uphill."""

    def sign(damping: float) -> float:
        return eliminate(*system.linear(state, tangents, load, damping))

    damping, stable = least, sign(_MOST_DAMPING)
    while damping < _MOST_DAMPING and sign(damping) != stable:
        damping = max(3 * damping, _LEAST_DAMPING)
    return damping


def _limited(state: State, step: Step, limit: float, load: float) -> tuple[float, State]:
    """The share of the step that may be taken, and where it leads."""
    sizes = (max(change.closing, abs(change.coordinates[-1])) for change in step.films)
    share = limit / max([limit, *sizes])
    # Asperities stiffen so steeply that the linear step can press them far too hard.
    while _contact_load(after := state.after(step, share)) > 2 * _contact_load(state) + load:
        share /= 2
    return share, after


def _contact_load(state: State) -> float:
    return sum(film.contact_load for film in state.films)


def _size(step: Step, load: float) -> float:
    """Of gaps and viscosities against themselves, and of forces against the load."""
    sizes = [np.abs(step.reactions).sum() / load, np.abs(step.lifts).sum() / USUAL_CLEARANCE]
    for change in step.films:
        sizes += [change.of_gaps, change.of_load / load, abs(change.coordinates[-1])]
    finite = math.isfinite(sum(sizes) + step.rigid_displacements.sum())
    return float(max(sizes)) if finite else math.nan


def _unbalance(
    start: State, tangents: Sequence[Tangent], step: Step, end: State
) -> tuple[float, bool]:
    """The step balances the forces that the tangents foretell. This is how far the films' true
    ones lie from those, and whether that is slight in each."""
    total, slight = 0.0, True
    for film, tangent, change, moved in zip(
        start.films, tangents, step.films, end.films, strict=True
    ):
        foretold = (tangent.rates @ change.coordinates + tangent.correction)[:-2]
        own = np.abs((moved.station_forces - film.station_forces).ravel() - foretold).sum()
        total, slight = total + own, slight and own <= _SLIGHT * np.abs(moved.forces).sum()
    return total, slight
