"""Successive programmes: solve on the tangents, look at the real margins there, and repeat."""

from dataclasses import dataclass, replace

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.errors import SolveError
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.programme import Programme
from shaftline.optim.local.subproblems import ALIKE, Subproblem

_SLOW_RESOLUTION = 1e-4


@dataclass(frozen=True)
class Effort:
    thorough: bool
    rounds: int
    """Of successive programmes, for each subproblem."""
    levels: int
    """How many next-worst margins are raised in turn."""
    nodes: int
    """Of branch and bound over the steps."""
    draw_rounds: int
    """Of adding worst cases to a robust programme."""
    resolution: float = 0.0
    """A smaller gain is not worth a round, and steps aim this far inside their floors."""


QUICK = Effort(thorough=False, rounds=4, levels=3, nodes=300, draw_rounds=6)
THOROUGH = Effort(thorough=True, rounds=40, levels=200, nodes=20_000, draw_rounds=20)


def effort_for(thorough: bool, *, slow: bool) -> Effort:
    """A round with a higher model costs a solve for each offset, so there are fewer."""
    effort = THOROUGH if thorough else QUICK
    few = 8 if thorough else 3
    return (
        replace(effort, rounds=few, draw_rounds=few, resolution=_SLOW_RESOLUTION)
        if slow
        else effort
    )


def solve_successively(
    subproblem: Subproblem, constraints: Constraints, box: Box, start: Array, effort: Effort
) -> Array:
    """The best point found by the real margins, which is `start` if none is better.

    A step that disappoints is first corrected from where it landed, which mends the slip off a
    curved limit. If that fails too, steps are kept shorter.
    """
    if not box.paths:
        return start
    best = here = start
    margins = constraints.margins(start)
    merit, region, misses = _merit(subproblem, start, margins), box, 0
    for _ in range(effort.rounds):
        if merit[0] == 0 and subproblem.content(merit[1:]):
            break
        point, promised = _step(subproblem, constraints, region, here, margins, effort) or (
            None,
            merit,
        )
        if point is not None and _better(promised, merit, effort.resolution):
            if not constraints.tangents:
                return point
            try:
                here, there = point, constraints.margins(point)
            except SolveError:
                here, misses = point, 1
            else:
                if _better(found := _merit(subproblem, point, there), merit, effort.resolution):
                    region = _around(box, point, 2 * _reach(box, point, best), region is box)
                    best, margins, merit, misses = point, there, found, 0
                    continue
        elif here is best:
            break
        misses += 1
        if misses > 1:
            region = _around(box, best, _reach(box, here, best) / 4, False)
            here, misses = best, 0
    return best


def _step(
    subproblem: Subproblem,
    constraints: Constraints,
    region: Box,
    here: Array,
    reached: Array,
    effort: Effort,
) -> tuple[Array, Array] | None:
    """What the tangents at `here` say is best, and the merit that they promise."""
    try:
        planes = constraints.near(here)
    except SolveError:
        return None
    inside = np.clip(reached, subproblem.floors, subproblem.floors + effort.resolution)
    point = replace(subproblem, floors=inside).solve(Programme(planes, region, here, effort.nodes))
    return None if point is None else (point, _merit(subproblem, point, planes.margins_at(point)))


def _merit(subproblem: Subproblem, point: Array, margins: Array) -> Array:
    shortfall = (subproblem.floors - margins).max(initial=0)
    return np.append(-shortfall if shortfall > ALIKE else 0, subproblem.merit(point, margins))


def _better(merit: Array, other: Array, resolution: float) -> bool:
    gains = merit - other
    deciding = np.abs(gains) > max(ALIKE, resolution)
    deciding[0] = abs(gains[0]) > ALIKE
    return bool(deciding.any() and gains[deciding][0] > 0)


def _reach(box: Box, point: Array, other: Array) -> float:
    """The longest move between two points, as a share of its range."""
    return float((np.abs(point - other) / np.where(box.width > 0, box.width, 1)).max())


def _around(box: Box, centre: Array, share: float, whole: bool) -> Box:
    return box if whole else box.between(centre - share * box.width, centre + share * box.width)
