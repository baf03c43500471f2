"""Linear programmes on the linearised margins, by Kelley's cutting-plane method.

A resultant's length is at least its projection on any direction, so each projection is a linear
row that forbids nothing allowed. The programme starts with a few rows and adds those that its
solution breaks. Every optimum on the way is a bound on the true one.
"""

from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array, Mask
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Planes
from shaftline.optim.local.highs import LinearProgramme, Vertex
from shaftline.optim.local.samples import row_margins

SLACK = 1e-8
"""Of margin: how far a solution may break a row."""
NO_FLOOR = -np.inf

_FLAT = 1e-9
_AMPLE = 1e9
"""A margin that nothing reaches, to keep a programme bounded."""
_CUTS_A_ROUND = 24
_MOST_ROUNDS = 200
_PRICED = 1e-7


@dataclass(frozen=True)
class Peak:
    """Where the least of some margins is highest, leaving aside rows that no offset moves."""

    point: Array
    level: float
    bound: float
    """No point in the box has a higher level."""
    blocking: Mask
    """Checks that cannot rise above the level unless another falls below it."""


class Programme:
    """`floors` give each check the least margin it may have, or NO_FLOOR. Cuts and branching stop
    within `gap` of the optimum."""

    def __init__(
        self, planes: Planes, box: Box, start: Array, most_nodes: int = 2000, gap: float = 0.0
    ) -> None:
        self.planes, self.box = planes, box
        self._start, self._most_nodes, self._gap = start, most_nodes, max(gap, SLACK)
        moves = np.tensordot(box.width, np.abs(planes.table[1:]), 1).sum(axis=1) > _FLAT
        at_start = planes.at(start)
        self.ceilings = planes.least(np.where(moves, np.inf, row_margins(at_start)))
        """For each check, the margin of its worst row that no offset moves."""
        self._moving = Planes(planes.checks, planes.owner[moves], planes.table[:, moves])
        self._cuts = np.empty((0, len(start) + 1))
        self._owner: NDArray[np.intp] = np.empty(0, dtype=np.intp)
        self._cut(at_start[moves], row_margins(at_start[moves]), np.inf)

    def highest(self, raised: Mask, floors: Array, enough: float = np.inf) -> Peak | None:
        """None if the floors cannot be kept. A level of `enough` ends the search."""
        gain = np.append(np.zeros(len(self.box.paths)), 1.0)
        vertex = self._solve(self._open(gain, -np.inf, min(enough, _AMPLE)), raised, floors)
        if vertex is None:
            return None
        point = self._point(vertex)
        margins = np.where(raised, self._moving.margins_at(point), np.inf)
        blocking = np.zeros(len(raised), dtype=bool)
        if vertex.prices is not None:
            owners = self._owner[(raised | (floors > NO_FLOOR))[self._owner]]
            blocking[owners[: len(vertex.prices)][vertex.prices > _PRICED]] = True
        if not (blocking := blocking & raised).any():
            blocking = raised & (margins <= margins.min(initial=np.inf) + SLACK)
        return Peak(point, float(margins.min(initial=np.inf)), vertex.bound, blocking)

    def furthest(self, direction: Array, floors: Array) -> Array | None:
        programme = self._open(np.append(direction * self.box.unit, 0.0), 0.0, 0.0)
        vertex = self._solve(programme, np.zeros(len(floors), dtype=bool), floors)
        return None if vertex is None else self._point(vertex)

    def restoring(self, floors: Array) -> Array | None:
        """Where the floors cannot be kept, the point that falls least short of any."""
        held = floors > NO_FLOOR
        above = self.planes.shifted(
            dict(compress(zip(self.planes.checks, -floors, strict=True), held))
        )
        programme = Programme(above, self.box, self._start, self._most_nodes, self._gap)
        peak = programme.highest(held, np.full(len(floors), NO_FLOOR), enough=0.0)
        return None if peak is None else peak.point

    def nearest(self, target: Array, floors: Array, weights: Array) -> tuple[Array, float] | None:
        """By the weighted sum of the moves' sizes; with a bound on that sum."""
        count, box = len(target), self.box
        programme = self._open(np.append(np.zeros(count), -weights), 0.0, np.inf)
        for sign in (1, -1):
            sizes = np.hstack([-sign * np.diag(box.unit), np.eye(count)])
            programme.require(sizes, sign * (box.low - target))
        vertex = self._solve(programme, np.zeros(len(floors), dtype=bool), floors)
        return None if vertex is None else (self._point(vertex), -vertex.bound)

    def _open(self, gain: Array, low: float, high: float) -> LinearProgramme:
        """The first columns count units from the box's low corner; the rest have these limits."""
        box, others = self.box, len(gain) - len(self.box.paths)
        reach = np.where(box.stepped, np.round(box.width / box.unit), box.width)
        return LinearProgramme(
            gain,
            np.append(np.zeros(len(reach)), np.full(others, low)),
            np.append(reach, np.full(others, high)),
        )

    def _solve(self, programme: LinearProgramme, raised: Mask, floors: Array) -> Vertex | None:
        """Raised checks stay above the last column, and the others above their floors."""
        if (floors > self.ceilings + SLACK).any():
            return None
        whole = self.box.stepped & (self.box.width > 0)
        pending, sent, last = bool(whole.any()), 0, None
        for _ in range(_MOST_ROUNDS):
            programme.require(*self._rows(sent, raised, floors, programme.width))
            sent = len(self._cuts)
            if (vertex := programme.solve()) is None:
                return None
            point = self.box.low + self.box.unit * vertex.columns[: len(whole)]
            numbers = self._moving.at(point)
            needed = np.where(raised, vertex.columns[-1], floors)[self._moving.owner]
            stuck = last is not None and np.array_equal(point, last)
            last = point
            if stuck or not self._cut(numbers, row_margins(numbers) - needed, -self._gap):
                if not pending:
                    return vertex
                # Whole steps come last, when the cheaper rounds have found most of the cuts.
                programme.keep_whole(whole, self._most_nodes, self._gap)
                pending, last = False, None
        return vertex if raised.any() else None

    def _rows(self, first: int, raised: Mask, floors: Array, width: int) -> tuple[Array, Array]:
        owner = self._owner[first:]
        applies = raised[owner] | (floors[owner] > NO_FLOOR)
        cuts, owner = self._cuts[first:][applies], owner[applies]
        matrix = np.zeros((len(cuts), width))
        matrix[:, : len(self.box.paths)] = cuts[:, 1:] * self.box.unit
        matrix[raised[owner], -1] = -1
        at_low = cuts[:, 0] + cuts[:, 1:] @ self.box.low
        return matrix, np.where(raised[owner], 0, floors[owner]) - at_low

    def _cut(self, numbers: Array, spare: Array, below: float) -> bool:
        """Add the worst row of each of the checks with least to spare, if less than `below`."""
        short = np.flatnonzero(spare < below)
        if not len(short):
            return False
        short = short[np.argsort(spare[short], kind="stable")]
        firsts = np.unique(self._moving.owner[short], return_index=True)[1]
        rows = short[np.sort(firsts)[:_CUTS_A_ROUND]]
        parts = numbers[rows, 1:]
        length = np.hypot(*parts.T)[:, None]
        weights = np.hstack([np.ones_like(length), -parts / np.where(length > 0, length, 1)])
        cuts = np.einsum("crk,rk->rc", self._moving.table[:, rows], weights)
        self._cuts = np.vstack([self._cuts, cuts])
        self._owner = np.append(self._owner, self._moving.owner[rows])
        return True

    def _point(self, vertex: Vertex) -> Array:
        box = self.box
        return box.nearest(box.low + box.unit * vertex.columns[: len(box.paths)])
