"""Successive linear programmes with move limits, in the unit cube."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.optimize import linprog

from shaftline.core.arrays import Array
from shaftline.optim.objectives import TIE

Pieces: TypeAlias = Callable[[Array], list[Array]]
"""From (points, variables) to a (points, pieces) table for each loss; NaN where unsolvable."""

_DIFFERENCE = 1e-6
_FIRST_MOVE = 0.25
_OVERSTEP = 1e-3
_LEAST_MOVE = 1e-8
_LEAST_GAIN = 1e-7
_MOST_STEPS = 40
_PATIENCE = 12
_COST_OF_EXCESS = 1e4
_COST_OF_MOVING = 1e-6


@dataclass(frozen=True)
class Goal:
    """Lower one loss while each stays under its cap, which may be infinite."""

    lowered: int
    caps: Array
    targets: Array
    """Just under the caps: steps aim here, since a curved limit is missed a little."""
    scales: Array

    def standing(self, losses: Array) -> tuple[float, float]:
        """Less is better: first how far the caps are passed, then the loss itself."""
        if np.isnan(losses).any():
            return np.inf, np.inf
        excess = np.maximum((losses - self.caps) / self.scales, 0.0).max()
        return float(excess), float(losses[self.lowered] / self.scales[self.lowered])


@dataclass(frozen=True)
class Tangent:
    """Each loss's pieces at a point, with their (pieces, variables) gradients."""

    point: Array
    pieces: list[Array]
    gradients: list[Array]
    """NaN for a variable whose least change makes the design unsolvable."""

    @property
    def losses(self) -> Array:
        return np.array([pieces.max() for pieces in self.pieces])

    @property
    def solved(self) -> bool:
        return not np.isnan(self.losses).any()


def tangent(pieces: Pieces, point: Array) -> Tangent:
    """By finite differences, all in one batch of designs."""
    steps = np.where(point + _DIFFERENCE > 1, -_DIFFERENCE, _DIFFERENCE)
    tables = pieces(np.vstack([point, point + np.diag(steps)]))
    return Tangent(point, [t[0] for t in tables], [(t[1:] - t[0]).T / steps for t in tables])


def descend(pieces: Pieces, start: Tangent, goal: Goal, free: Array) -> Tangent:
    """The best point met, which is never worse than `start`. `free` is 1 or 0 for each variable.

    A variable that turns back has passed its optimum, so its move limit is cut.
    """
    here = best = start
    limits, last = _FIRST_MOVE * free, np.zeros(len(free))
    idle, overstepped = 0, start
    for _ in range(_MOST_STEPS):
        move, gain = _best_move(here, goal, limits)
        settled = gain < _LEAST_GAIN and goal.standing(here.losses)[0] == 0
        if settled or np.abs(move).max() < _LEAST_MOVE:
            if (
                best is overstepped
                or (beyond := _beyond(pieces, start, best, goal, limits)) is None
            ):
                break
            here, overstepped = beyond, best
            continue
        if idle == _PATIENCE:
            break
        there = tangent(pieces, np.clip(here.point + move, 0, 1))
        idle += 1
        if not there.solved:
            limits = np.minimum(limits, np.abs(move).max()) / 3
            continue
        onward = (move * last > 0) & (np.abs(move) > 0.99 * limits)
        limits = np.where(move * last < 0, 0.4, np.where(onward, 1.3, 1.0)) * limits
        here, last = there, move
        if goal.standing(here.losses) < goal.standing(best.losses):
            best, idle = here, 0
    return best


def _beyond(
    pieces: Pieces, start: Tangent, best: Tangent, goal: Goal, limits: Array
) -> Tangent | None:
    """A point a little further along the way from `start`, if it promises more than `best`.

    A piece can rise to touch the governing one and fall again, as the stress at a shoulder does
    when a bearing passes it. Its tangent then bars a way that is open.
    """
    way = best.point - start.point
    there = tangent(pieces, np.clip(best.point + _OVERSTEP * way / np.abs(way).max(), 0, 1))
    excess, loss = goal.standing(best.losses)
    if excess or not there.solved:
        return None
    promised = goal.standing(there.losses)[1] - _best_move(there, goal, limits)[1]
    return there if promised < loss - TIE else None


def _best_move(here: Tangent, goal: Goal, limits: Array) -> tuple[Array, float]:
    """The move within `limits` that the tangent says is best, and the gain that it promises.

    The unknowns are the moves up and down, the lowered loss, and the excess over the targets.
    """
    count = len(limits)
    limits = np.where(np.isnan(here.gradients[0][0]), 0.0, limits)
    rows, room = [], []
    for index, (pieces, gradients) in enumerate(zip(here.pieces, here.gradients, strict=True)):
        scale = goal.scales[index]
        values, slopes = pieces / scale, np.nan_to_num(gradients) / scale
        reach = np.abs(slopes) @ limits
        # Only the pieces that can come to govern within the move limits.
        near = values + reach >= (values - reach).max()
        ceilings = [(goal.targets[index] / scale, [0.0, -1.0])]
        if index == goal.lowered:
            ceilings.append((values.max(), [-1.0, 0.0]))
        for ceiling, unknown in ceilings:
            kept = near & (values + reach >= ceiling if unknown[1] else True)
            tail = np.tile(unknown, (int(np.sum(kept)), 1))
            rows.append(np.hstack([slopes[kept], -slopes[kept], tail]))
            room.append(ceiling - values[kept])
    reaches = np.minimum(np.tile(limits, 2), np.concatenate([1 - here.point, here.point]))
    result = linprog(
        [*np.full(2 * count, _COST_OF_MOVING), 1.0, _COST_OF_EXCESS],
        A_ub=np.vstack(rows),
        b_ub=np.concatenate(room),
        bounds=[*((0.0, reach) for reach in reaches), (None, None), (0.0, None)],
        options={"presolve": False, "primal_feasibility_tolerance": 1e-9},
    )
    if result.x is None:
        return np.zeros(count), 0.0
    return result.x[:count] - result.x[count : 2 * count], -float(result.x[-2])
