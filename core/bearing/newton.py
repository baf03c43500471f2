"""Newton's method on the films, the point bearings and the structure, all at once."""

from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.film import Film, Tangent
from shaftline.core.bearing.structure import Structure

_FORCE_AS_LENGTH = 1e-9
"""In m/N: it scales forces like positions, and has no part in the answer."""
_REGULARISATION, _LEAST_DAMPING, _MOST_DAMPING = 1e-7, 0.01, 1e4
"""Springs in the Jacobian alone, in load over clearance. The first holds a journal in free fall."""
_USUAL_CLEARANCE = 1e-3
_PRESSURE_TOLERANCE, _LARGE_STEP, _UNDAMPED_STEPS = 0.1, 0.15, 4


@dataclass(frozen=True)
class State:
    films: tuple[Film, ...]
    lifts: Array
    """Of the shaft from its seat in each point bearing: (2, points)."""
    reactions: Array
    rigid_displacements: Array

    def forces(self) -> Array:
        return np.hstack([*(film.forces @ film.shapes for film in self.films), self.reactions])


class _Step(NamedTuple):
    moves: list[Array]
    lifts: Array
    reactions: Array
    rigid_displacements: Array
    pressures: list[Array]
    separations: list[Array]


def newton(
    structure: Structure, state: State, tolerance: float, step_limit: float, steps: int
) -> State | None:
    """The equilibrium near `state` by a damped, semismooth Newton method, or None if it stalls.

    Each film's pressures are condensed into a stiffness at its stations. A step closes no gap by
    more than the share `step_limit`, and Levenberg damping is added when the steps oscillate.
    """
    size, damping, last = np.inf, 0.0, np.zeros(1)
    for count in range(steps):
        # Far from the answer, only a pressure that fits the position gives a true stiffness.
        if size > _LARGE_STEP or damping:
            wanted = _PRESSURE_TOLERANCE / (1 + 30 * damping)
            films = [film.with_pressure_solved(wanted, steps) for film in state.films]
            if None in films:
                return None
            state = replace(state, films=tuple(filter(None, films)))
        tangents, load = [film.tangent() for film in state.films], _load(structure, state)
        if count > _UNDAMPED_STEPS and tangents:
            damping = _stabilised(structure, state, tangents, damping)
        step = _step(structure, state, tangents, damping)
        before, size = size, _size(state, step, load) * (1 + damping)
        if not np.isfinite(size):
            return None
        share = _step_length(state, step, step_limit)
        # Asperities stiffen so steeply that the linear step can press them far too hard.
        while _contact_load(taken := _taken(state, step, share)) > 2 * _contact_load(state) + load:
            share /= 2
        state, moves = taken, np.hstack([*step.moves, step.lifts])
        if share == 1 and size < tolerance:
            return state
        oscillating = count > _UNDAMPED_STEPS and size > before / 2 and (moves * last).sum() < 0
        damping, last = (max(4 * damping, 0.3) if oscillating else damping / 2), moves
    return None


def linear_step(structure: Structure, state: State, known: Structure, solved: State) -> State:
    """From `state`, less what is left of the error in `solved`, which lies very near it."""
    step, rest = (
        _step(held, at, [film.tangent() for film in at.films], 0)
        for held, at in ((structure, state), (known, solved))
    )
    parts = zip(state.films, step.moves, rest.moves, step.pressures, rest.pressures, strict=True)
    return State(
        tuple(film.moved(a - b, c - d, 1) for film, a, b, c, d in parts),
        state.lifts + step.lifts - rest.lifts,
        state.reactions + step.reactions - rest.reactions,
        solved.rigid_displacements + step.rigid_displacements - rest.rigid_displacements,
    )


def _stabilised(structure: Structure, state: State, tangents: list[Tangent], least: float) -> float:
    """Enough damping for the step to follow the forces. Where friction lets go of a journal that
    has climbed its bore, the stiffness is negative, and Newton's own step would lead uphill."""

    def sign(damping: float) -> float:
        return float(np.linalg.slogdet(_equations(structure, state, tangents, damping)[0]).sign)

    damping, stable = least, sign(_MOST_DAMPING)
    while damping < _MOST_DAMPING and sign(damping) != stable:
        damping = max(3 * damping, _LEAST_DAMPING)
    return damping


def _step(structure: Structure, state: State, tangents: list[Tangent], damping: float) -> _Step:
    solution = np.linalg.solve(*_equations(structure, state, tangents, damping))
    count, points = structure.free.shape[1], len(structure.clearances)
    parts = np.split(solution, [2 * count, 2 * (count + points)])
    moves, reactions, rigid = (part.reshape(2, part.size // 2) for part in parts)
    own = [moves[:, stations] for stations in _stations(state)]
    pairs = [(np.append(1, move), tangent) for move, tangent in zip(own, tangents, strict=True)]
    pressures = [np.einsum("k,kij", weight, tangent.pressures) for weight, tangent in pairs]
    separations = [np.einsum("k,kij", weight, tangent.separations) for weight, tangent in pairs]
    lifts = moves[:, count - points :]
    return _Step(own, lifts, reactions / _FORCE_AS_LENGTH, rigid, pressures, separations)


def _equations(
    structure: Structure, state: State, tangents: list[Tangent], damping: float
) -> tuple[Array, Array]:
    """The unknowns are the moves, the changes of the points' reactions and the rigid
    displacements. The equations are compatibility, the points' contact and equilibrium."""
    (_, count, modes), points = structure.rigid_modes.shape, len(structure.clearances)
    moving, index = 2 * (count + points), np.arange(2 * count).reshape(2, count)
    forces, rates = np.zeros(2 * count), np.zeros((2 * count, moving))
    spring = (_REGULARISATION + damping) * _load(structure, state) / _USUAL_CLEARANCE
    for stations, tangent in zip(_stations(state), tangents, strict=True):
        own = index[:, stations].ravel()
        forces[own] = tangent.forces
        rates[own[:, None], own] = tangent.stiffness - spring * np.eye(len(own))
    own = index[:, count - points :].ravel()
    forces[own] = state.reactions.ravel()
    rates[own, np.arange(2 * count, moving)] = 1 / _FORCE_AS_LENGTH
    positions = np.hstack([*(film.position for film in state.films), state.lifts])

    matrix, right = np.zeros((moving + 2 * modes,) * 2), np.zeros(moving + 2 * modes)
    for plane, own in enumerate(index):
        flexibility, rigid = structure.flexibility[plane], structure.rigid_modes[plane]
        balance = moving + plane * modes + np.arange(modes)
        matrix[own, :moving] = np.eye(count, moving, plane * count) - flexibility @ rates[own]
        matrix[own[:, None], balance] = -rigid
        right[own] = structure.free[plane] + flexibility @ forces[own] - positions[plane]
        matrix[balance, :moving] = rigid.T @ rates[own] * _FORCE_AS_LENGTH
        matrix[balance, balance] = -structure.mode_stiffness * _FORCE_AS_LENGTH
        right[balance] = (structure.loads[plane] - forces[own] @ rigid) * _FORCE_AS_LENGTH
    for point, clearance in enumerate(structure.clearances):
        lift, rows = state.lifts[:, point], 2 * count + point + np.array([0, points])
        nearest, rate = _projected(lift - _FORCE_AS_LENGTH * state.reactions[:, point], clearance)
        own = index[:, point - points]
        matrix[rows[:, None], own] = (1 + _REGULARISATION**2) * np.eye(2) - rate
        matrix[rows[:, None], rows] = rate
        right[rows] = nearest - lift
    scale = np.abs(matrix).max(axis=1)
    return matrix / scale[:, None], right / scale


def _projected(trial: Array, clearance: float) -> tuple[Array, Array]:
    """The nearest place that a point bearing allows, and its derivative. Contact holds when the
    shaft is the projection of itself moved against the reaction."""
    if clearance == np.inf:
        lifted = float(trial[0] > 0)
        return np.array([lifted * trial[0], 0]), np.diag([lifted, 0])
    centre = np.array([clearance, 0])
    distance = float(np.hypot(*(trial - centre)))
    if distance < clearance:
        return trial, np.eye(2)
    outward = (trial - centre) / distance
    sliding = np.eye(2) - np.outer(outward, outward)
    return centre + clearance * outward, clearance / distance * sliding


def _step_length(state: State, step: _Step, limit: float) -> float:
    sizes = [limit]
    for film, own, change in zip(state.films, step.moves, step.separations, strict=True):
        move = own @ film.shapes.T
        sizes += [(np.maximum(-change, change / 3) / film.gap_scale).max()]
        sizes += [np.abs(move).max() / (film.bore.clearance + film.roughness)]
        if film.follows_journal:
            sizes += [(film.directions[0].T @ move / film.gap_scale).max()]
    return limit / float(max(sizes))


def _contact_load(state: State) -> float:
    return sum((film.gap.contact * film.mesh.areas).sum() for film in state.films)


def _size(state: State, step: _Step, load: float) -> float:
    """Of the step: of gaps against themselves, and of forces against the load."""
    sizes = [np.abs(step.reactions).sum() / load, np.abs(step.lifts).sum() / _USUAL_CLEARANCE]
    for film, pressure, change in zip(state.films, step.pressures, step.separations, strict=True):
        sizes.append((np.abs(change) / (np.abs(film.gap.separation) + film.roughness)).max())
        sizes.append((np.abs(pressure) * film.mesh.areas).sum() / load)
    return float(np.max(sizes))


def _taken(state: State, step: _Step, share: float) -> State:
    parts = zip(state.films, step.moves, step.pressures, strict=True)
    films = tuple(film.moved(move, change, share) for film, move, change in parts)
    lifts, reactions = state.lifts + share * step.lifts, state.reactions + share * step.reactions
    return State(films, lifts, reactions, step.rigid_displacements)


def _load(structure: Structure, state: State) -> float:
    borne = sum(np.abs(film.forces).sum() for film in state.films) + np.abs(state.reactions).sum()
    return float(borne + np.abs(structure.loads[:, :1]).sum() + 1)


def _stations(state: State) -> list[slice]:
    ends = accumulate((film.position.shape[1] for film in state.films), initial=0)
    return [slice(*pair) for pair in pairwise(ends)]
