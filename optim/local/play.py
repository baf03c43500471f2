"""The most play and then the least move, among the points that keep some floors.

An offset's play is how far it may lie either side of its value, with the others as they are,
while every required check passes. Each play joins the programme as one more coordinate.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import SolveError
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints, Planes
from shaftline.optim.local.effort import Effort
from shaftline.optim.local.plan import LEVELS_ON_STEPS
from shaftline.optim.local.programme import NO_FLOOR
from shaftline.optim.local.samples import Check
from shaftline.optim.local.subproblems import ALIKE, LeastMove, MaxMin
from shaftline.optim.local.successive import solve_successively

PLAY_TIE = 0.02
"""Plays that differ by less than this share of the play wanted count as equal."""

_PLAY = "(play)"

_Side: TypeAlias = tuple[int, int]
"""One end of a play: its number, and -1 or 1."""


@dataclass(frozen=True)
class Settled:
    point: Array
    plays: Array
    """Of each offset that can move, as a share of the play wanted."""


@dataclass(frozen=True)
class Settling:
    constraints: Constraints
    floors: Mapping[Check, float]
    passing: Constraints
    """The required checks as drawn, which must pass throughout the play."""
    box: Box
    window: float
    """The play wanted; 0 for none."""
    effort: Effort
    exact: frozenset[_Side] | None = None
    """The ends of the plays that are solved at every step; None for all. At the others the checks
    are only extrapolated, until a solve shows that this matters."""

    def settle(self, start: Array) -> Settled:
        """As if there were no steps, and then among the steps beside that answer. Only where none
        of those keeps the floors, as `start` does, are all the steps searched."""
        count, box, effort = len(start), self._box, self.effort
        first = np.append(start, np.zeros(self._playing.sum()))
        own = replace(self, exact=frozenset()) if effort.local else self
        own, point = own._borne_out(box.without_steps(), first, effort, len(first))
        if box.stepped.any():
            nearby, rounded = box.about(point), box.nearest(point)
            with suppress(SolveError):
                own, point = own._borne_out(nearby, rounded, effort.on_steps(), LEVELS_ON_STEPS)
            if not (box.holds(point) and own._keeps(point)):
                own, point = own._borne_out(box, box.nearest(first), effort, 1)
        return Settled(point[:count], point[count:])

    def _borne_out(
        self, box: Box, point: Array, effort: Effort, levels: int
    ) -> tuple["Settling", Array]:
        point = self._settled(box, point, effort, levels)
        if self.exact is not None:
            sides = (side for side in self._sides if side not in self.exact)
            if wrong := {side for side in sides if self._misjudged(side, point)}:
                return replace(self, exact=self.exact | wrong)._borne_out(
                    box, point, effort, levels
                )
        return self, point

    def _misjudged(self, side: _Side, point: Array) -> bool:
        """Whether the design fails there, or was held back by a check that in truth has room."""
        displaced = self._displacement(side) @ point
        assumed = self.passing.near(point[: len(displaced)]).margins_at(displaced).min()
        true, near = self.passing.margins(displaced).min(), 4 * self.effort.resolution + ALIKE
        return bool(true < -ALIKE or (assumed < near and true > assumed + near))

    def _settled(self, box: Box, point: Array, effort: Effort, levels: int) -> Array:
        planes, is_play = self._all.at(point), np.arange(len(point)) >= len(self.box.paths)
        floors = self._floors(planes)
        if is_play.any():
            raised = planes.where(lambda check: check.label == _PLAY)
            widest = MaxMin(floors, raised, levels, enough=1.0, resolution=PLAY_TIE)
            point = solve_successively(widest, self._all, box, point, effort)
            short = is_play & (point < 1 - ALIKE)
            point = np.where(short, np.maximum(point - PLAY_TIE / 2, 0), point)
        stay = LeastMove(
            floors, box.given, box.weights * ~is_play, resolution=10 * effort.resolution
        )
        return solve_successively(stay, self._all, box.holding(is_play, point), point, effort)

    def _keeps(self, point: Array) -> bool:
        planes = self._all.at(point)
        return bool((planes.margins_at(point) >= self._floors(planes) - ALIKE).all())

    def _floors(self, planes: Planes) -> Array:
        return np.array([0 if c.displaced else self.floors.get(c, NO_FLOOR) for c in planes.checks])

    @cached_property
    def _playing(self) -> Mask:
        return self.box.offsets & (self.box.width > 0) & (self.window > 0)

    @cached_property
    def _box(self) -> Box:
        """A play may change as far in a step as its offset may."""
        playing = self.box.only(self._playing)
        scale = playing.scale / (self.window or 1)
        return self.box.with_shares([f"{path} {_PLAY}" for path in playing.paths], scale)

    @cached_property
    def _all(self) -> Constraints:
        count, plays = len(self.box.paths), int(self._playing.sum())
        found = self.constraints.with_idle_paths(plays) | Constraints(_plays(count, plays))
        displaced = self.passing.renamed(lambda check: check._replace(displaced=True))
        for side in self._sides:
            matrix = self._displacement(side)
            exact = self.exact is None or side in self.exact
            about = matrix if exact else np.eye(count, count + plays)
            found |= displaced.of_other_coordinates(matrix, about)
        return found

    @property
    def _sides(self) -> list[_Side]:
        return list(product(range(self._playing.sum()), (-1, 1)))

    def _displacement(self, side: _Side) -> Array:
        """The matrix that gives the design at this end of a play."""
        (play, way), count = side, len(self.box.paths)
        matrix = np.eye(count, count + self._playing.sum())
        matrix[np.flatnonzero(self._playing)[play], count + play] = way * self.window
        return matrix


def _plays(count: int, plays: int) -> Planes:
    """A check for each, whose margin is that coordinate."""
    table = np.zeros((1 + count + plays, plays, 3))
    table[1 + count :, :, 0] = np.eye(plays)
    checks = tuple(Check(_PLAY, index, "", None, "min", "") for index in range(plays))
    return Planes(checks, np.arange(plays), table)
