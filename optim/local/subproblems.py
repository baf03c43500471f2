"""What a programme may be asked for. Each subproblem solves itself, and rates a point."""

from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import SolveError
from shaftline.optim.local.programme import SLACK, Programme

ALIKE = 2e-7
"""Margins that differ by less are the same. A floor may be missed by as much."""


@dataclass(frozen=True)
class Subproblem(ABC):
    floors: Array
    """The least margin that each check may have."""
    resolution: float = field(default=0.0, kw_only=True)
    """A smaller gain in merit is not worth a round."""

    @abstractmethod
    def solve(self, programme: Programme) -> Array | None:
        """None if the floors cannot be kept."""

    @abstractmethod
    def merit(self, point: Array, margins: Array) -> Array:
        """Higher is better, and the first entry that differs decides."""

    def content(self, merit: Array) -> bool:
        """Whether it is known that nothing is better."""
        return False

    def kept_at(self, margins: Array) -> Array | None:
        """Floors that hold the merit of a point with these margins, if there are any."""
        return None


@dataclass(frozen=True)
class MaxMin(Subproblem):
    """Lexicographic max-min: raise the least margin, hold those that block, raise the next."""

    raised: Mask
    levels: int = 1
    enough: float | None = None
    """A bound on the least margin, at which to stop."""

    def solve(self, programme: Programme) -> Array | None:
        raised, floors = self.raised.copy(), self.floors.copy()
        point, levels = None, self.levels
        while levels and raised.any():
            peak = programme.highest(raised, floors) if point is None else None
            with suppress(SolveError):
                if point is not None and (peak := programme.highest(raised, floors)) is None:
                    # Rounding has closed the floors on each other. They give only then, or the
                    # margin would sink a little at every level.
                    floors = np.minimum(floors, programme.planes.margins_at(point) - SLACK)
                    peak = programme.highest(raised, floors)
            if peak is None:
                return point
            point, level = peak.point, peak.level
            # A check that is as high as its unmoved rows allow is settled, and costs no level.
            settled = raised & (programme.ceilings <= level)
            if not settled.any() or self.levels == 1:
                settled, levels = settled | peak.blocking, levels - 1
            floors[settled] = np.minimum(programme.ceilings[settled], level)
            raised &= ~settled
        return point

    def merit(self, point: Array, margins: Array) -> Array:
        in_turn = np.sort(margins[self.raised])
        return in_turn[:1] if self.levels == 1 else in_turn

    def content(self, merit: Array) -> bool:
        return self.enough is not None and merit[0] >= self.enough - ALIKE

    def kept_at(self, margins: Array) -> Array:
        level = margins if self.levels > 1 else margins[self.raised].min()
        return np.minimum(np.where(self.raised, level, self.floors), margins) - SLACK


@dataclass(frozen=True)
class LeastMove(Subproblem):
    """As near to a point as the floors allow."""

    target: Array
    weights: Array

    def solve(self, programme: Programme) -> Array | None:
        found = programme.nearest(self.target, self.floors, self.weights)
        return None if found is None else found[0]

    def merit(self, point: Array, margins: Array) -> Array:
        return np.array([-moved(point, self.target, self.weights)])

    def content(self, merit: Array) -> bool:
        return not merit[0]


@dataclass(frozen=True)
class Extreme(Subproblem):
    """As far in one direction as the floors allow."""

    direction: Array

    def solve(self, programme: Programme) -> Array | None:
        return programme.furthest(self.direction, self.floors)

    def merit(self, point: Array, margins: Array) -> Array:
        return np.array([self.direction @ point])


def moved(point: Array, target: Array, weights: Array) -> float:
    return float(np.abs(point - target) @ weights)
