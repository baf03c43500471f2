"""Newton's method on films, point bearings and whatever the journals belong to, all at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.film import Film, Tangent

_FORCE_AS_LENGTH = 1e-9
"""In m/N: it scales forces like positions, and has no part in the answer."""
_TETHER = 1e-7
"""Of load over clearance: a spring in the Newton matrix alone, for a journal touching nothing."""
_LIGHT_DRAG, _STIFF_DRAG = 0.01, 1e4
"""Drag is such a spring too, to calm steps that swing to and fro."""
_USUAL_CLEARANCE = 1e-3
_SETTLED = 0.1
_NEAR = 0.15
_PATIENCE = 4


@dataclass(frozen=True)
class Frame:
    """A linear structure, alike in both planes, held at the films' stations and then at points.

    Under forces f and a rigid move m, those lie at `free + f @ flexibility.T + m @ rigid.T`, and
    it is in balance when `f @ rigid == loads`. The first axis is the plane: up, starboard.
    """

    free: Array
    flexibility: Array
    rigid: Array
    loads: Array
    clearances: Sequence[float | None] = ()
    """Radial, of each point. Without one it has no top shell, and no play sideways."""

    def positions(self, forces: Array, rigid_move: Array) -> Array:
        return np.asarray(self.free + forces @ self.flexibility.T + rigid_move @ self.rigid.T)


@dataclass(frozen=True)
class State:
    films: tuple[Film, ...]
    lifts: Array
    """Of the shaft from its seat in each point: (2, points)."""
    reactions: Array
    rigid_move: Array

    def forces(self) -> Array:
        return np.hstack([*(film.forces @ film.shapes for film in self.films), self.reactions])


class _Step(NamedTuple):
    moves: Array
    reactions: Array
    rigid_move: Array
    pressures: list[Array]
    separations: list[Array]


def converged(
    frame: Frame, state: State, tolerance: float, boldness: float, steps: int
) -> State | None:
    """No step closes any gap by more than the share `boldness`, so none is ever jumped through."""
    size, drag, last = np.inf, 0.0, np.zeros(1)
    for count in range(steps):
        # Far from the answer, only a pressure that fits the position gives a true stiffness.
        if size > _NEAR or drag:
            films = [film.settled(_SETTLED / (1 + 30 * drag), steps) for film in state.films]
            if None in films:
                return None
            state = replace(state, films=tuple(filter(None, films)))
        tangents = [film.tangent() for film in state.films]
        if count > _PATIENCE and tangents:
            drag = _steadying(frame, state, tangents, drag)
        step = _step(frame, state, tangents, drag)
        before, size, load = size, _size(frame, state, step) * (1 + drag), _load(frame, state)
        if not np.isfinite(size):
            return None
        share = _share(state, step, boldness)
        while _rammed(state, taken := _taken(state, step, share), load):
            share /= 2
        state = taken
        if share == 1 and size < tolerance:
            return state
        dithering = count > _PATIENCE and size > before / 2 and (step.moves * last).sum() < 0
        drag, last = (max(4 * drag, 0.3) if dithering else drag / 2), step.moves
    return None


def _steadying(frame: Frame, state: State, tangents: list[Tangent], drag: float) -> float:
    """Enough drag for the step to follow the forces. Where friction lets go of a journal that has
    climbed its bore, the stiffness is negative, and Newton's own step would lead back uphill."""

    def sign(drag: float) -> float:
        return float(np.linalg.slogdet(_equations(frame, state, tangents, drag)[0]).sign)

    stable = sign(_STIFF_DRAG)
    while drag < _STIFF_DRAG and sign(drag) != stable:
        drag = max(3 * drag, _LIGHT_DRAG)
    return drag


def _step(frame: Frame, state: State, tangents: list[Tangent], drag: float) -> _Step:
    solution = np.linalg.solve(*_equations(frame, state, tangents, drag))
    count, points = len(frame.rigid), len(frame.clearances)
    moves, reactions, rigid_move = (
        part.reshape(2, -1) for part in np.split(solution, [2 * count, 2 * (count + points)])
    )
    weights = [np.concatenate([[1], moves[:, own].ravel()]) for own in _stations(state)]
    pairs = list(zip(weights, tangents, strict=True))
    return _Step(
        moves,
        reactions / _FORCE_AS_LENGTH,
        rigid_move,
        [np.einsum("k,kij", weight, tangent.pressures) for weight, tangent in pairs],
        [np.einsum("k,kij", weight, tangent.separations) for weight, tangent in pairs],
    )


def _equations(
    frame: Frame, state: State, tangents: list[Tangent], drag: float
) -> tuple[Array, Array]:
    """The unknowns are the moves, the changes of the points' reactions and the rigid move."""
    (count, modes), points = frame.rigid.shape, len(frame.clearances)
    moving = 2 * (count + points)
    forces, rates = _linear_forces(frame, state, tangents, moving, drag)
    positions = np.hstack([*(film.position for film in state.films), state.lifts])

    matrix, right = np.zeros((moving + 2 * modes,) * 2), np.zeros(moving + 2 * modes)
    matrix[: 2 * count, :moving] = np.eye(2 * count, moving)
    matrix[: 2 * count, :moving] -= (frame.flexibility @ rates).reshape(-1, moving)
    for plane in range(2):
        first = moving + plane * modes
        matrix[plane * count : (plane + 1) * count, first : first + modes] = -frame.rigid
    right[: 2 * count] = (frame.free + forces @ frame.flexibility.T - positions).ravel()
    matrix[moving:, :moving] = (frame.rigid.T @ rates).reshape(-1, moving) * _FORCE_AS_LENGTH
    right[moving:] = (frame.loads - forces @ frame.rigid).ravel() * _FORCE_AS_LENGTH
    for point, clearance in enumerate(frame.clearances):
        lift, rows = state.lifts[:, point], 2 * count + point + np.array([0, points])
        seated, rate = _seated(lift - _FORCE_AS_LENGTH * state.reactions[:, point], clearance)
        own = count - points + point + np.array([0, count])
        matrix[rows[:, None], own] = (1 + _TETHER**2) * np.eye(2) - rate
        matrix[rows[:, None], rows] = rate
        right[rows] = seated - lift

    scale = np.abs(matrix).max(axis=1)
    return matrix / scale[:, None], right / scale


def _linear_forces(
    frame: Frame, state: State, tangents: list[Tangent], unknowns: int, drag: float
) -> tuple[Array, Array]:
    """The forces if nothing moves, (2, stations), and their change with each unknown."""
    count, points = len(frame.rigid), len(frame.clearances)
    forces, rates = np.zeros(2 * count), np.zeros((2 * count, unknowns))
    index = np.arange(2 * count).reshape(2, count)
    tether = (_TETHER + drag) * _load(frame, state) / _USUAL_CLEARANCE
    for stations, tangent in zip(_stations(state), tangents, strict=True):
        own = index[:, stations].ravel()
        forces[own] = tangent.forces
        rates[own[:, None], own] = tangent.stiffness
        rates[own, own] -= tether
    own = index[:, count - points :].ravel()
    forces[own] = state.reactions.ravel()
    rates[own, np.arange(2 * count, unknowns)] = 1 / _FORCE_AS_LENGTH
    return forces.reshape(2, -1), rates.reshape(2, count, -1)


def _seated(trial: Array, clearance: float | None) -> tuple[Array, Array]:
    """The nearest place that a point bearing allows, and its derivative.

    A bearing only pushes when the shaft lies there after moving against the reaction.
    """
    if clearance is None:
        lifted = float(trial[0] > 0)
        return np.array([lifted * trial[0], 0]), np.diag([lifted, 0])
    centre = np.array([clearance, 0])
    distance = float(np.hypot(*(trial - centre)))
    if distance < clearance:
        return trial, np.eye(2)
    outward = (trial - centre) / distance
    sliding = np.eye(2) - np.outer(outward, outward)
    return centre + clearance * outward, clearance / distance * sliding


def _share(state: State, step: _Step, boldness: float) -> float:
    sizes = [boldness]
    for film, own, change in zip(state.films, _stations(state), step.separations, strict=True):
        move = step.moves[:, own] @ film.shapes.T
        sizes += [(np.maximum(-change, change / 3) / film.leeway).max()]
        sizes += [np.abs(move).max() / (film.bore.clearance + film.roughness)]
        if film.turning:
            sizes += [(film.directions[0].T @ move / film.leeway).max()]
    return boldness / float(max(sizes))


def _rammed(before: State, after: State, load: float) -> bool:
    """Asperities stiffen so steeply that the linear step can press them far too hard."""
    old, new = (
        sum((film.gap.contact * film.mesh.areas).sum() for film in state.films)
        for state in (before, after)
    )
    return bool(new > 2 * old + load)


def _size(frame: Frame, state: State, step: _Step) -> float:
    """Of the step: of gaps against themselves, and of forces against the load."""
    load = _load(frame, state)
    points = step.moves[:, step.moves.shape[1] - len(frame.clearances) :]
    sizes = [np.abs(step.reactions).sum() / load, np.abs(points).sum() / _USUAL_CLEARANCE]
    for film, pressure, change in zip(state.films, step.pressures, step.separations, strict=True):
        sizes.append((np.abs(change) / (np.abs(film.gap.separation) + film.roughness)).max())
        sizes.append((np.abs(pressure) * film.mesh.areas).sum() / load)
    return float(np.max(sizes))


def _taken(state: State, step: _Step, share: float) -> State:
    parts = zip(state.films, _stations(state), step.pressures, strict=True)
    return replace(
        state,
        films=tuple(film.moved(step.moves[:, own], change, share) for film, own, change in parts),
        lifts=state.lifts + share * step.moves[:, step.moves.shape[1] - state.lifts.shape[1] :],
        reactions=state.reactions + share * step.reactions,
        rigid_move=step.rigid_move,
    )


def _load(frame: Frame, state: State) -> float:
    borne = sum(np.abs(film.forces).sum() for film in state.films) + np.abs(state.reactions).sum()
    return float(borne + np.abs(frame.loads[:, 0]).sum() + 1)


def _stations(state: State) -> Iterator[slice]:
    ends = accumulate((film.position.shape[1] for film in state.films), initial=0)
    return (slice(*pair) for pair in pairwise(ends))
