"""Lexicographic optimisation: the best margin, then a secondary objective, then the ties."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import SolveError
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints, Planes
from shaftline.optim.local.programme import NO_FLOOR, SLACK, Programme
from shaftline.optim.local.samples import Check
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.local.subproblems import ALIKE, LeastMove, MaxMin, moved
from shaftline.optim.local.successive import Effort, solve_successively

_CLEAR = 1e-6
_TIED = 1e-6
"""What a next-worst margin may give up for a smaller move."""
_FELT = 1e-3
"""In mm or mrad. A move that is shorter by less only spends `_TIED`, and leaves ragged digits."""
_LEVELS_ON_STEPS = 4
"""Each costs a branch and bound, and few steps are left to choose from after the first ones."""


@dataclass(frozen=True)
class Optimum:
    point: Array
    bound: float | None
    """On the margin anywhere in the box; None if no required criterion is affine."""
    unspent: float | None
    """The margin before some of it was spent on a secondary objective, if any."""
    linear: bool
    """Whether every required criterion is affine, so that the bound can be met."""


@dataclass(frozen=True)
class Plan:
    box: Box
    required: frozenset[str]
    """The labels of the criteria that make the margin."""
    effort: Effort
    secondary: tuple[Secondary, str] | None = None
    """With the label of its criterion."""
    nominal_floors: Mapping[Check, float] | None = None
    """If given, the margin is that of the worst cases, and the nominal checks keep this much."""

    def solve(self, constraints: Constraints, starts: Sequence[Array | None]) -> Optimum:
        optimum = self.highest(constraints, starts)
        planes = constraints.at(point := optimum.point)
        judged, margins = self.judged(planes), planes.margins_at(point)
        level = float(margins[judged].min(initial=np.inf))
        floors = np.where(judged, level, self.floors(planes))
        if self.secondary is not None:
            secondary, label = self.secondary
            optimum = replace(optimum, unspent=level)
            if judged.any():
                floors[judged] = keeping(secondary.floor(level), margins[judged])
            own = planes.where(lambda check: check.label == label)
            raised = own & judged if label in self.required else own
            point = solve_successively(
                MaxMin(floors, raised), constraints, self.box, point, self.effort
            )
            floors[raised] = constraints.margins(point)[raised].min(initial=np.inf)
        # Where a curved criterion fails, ties are slow to break and of no use to a search.
        if self.effort.thorough or level >= 0 or _meets(level, optimum.bound):
            point = self._break_ties(constraints, point, floors, judged)
        return replace(optimum, point=point)

    def without_steps(self) -> "Plan":
        return replace(self, box=self.box.without_steps())

    def _break_ties(
        self, constraints: Constraints, start: Array, floors: Array, judged: Mask
    ) -> Array:
        """As if there were no steps, and then among the steps beside that answer. Only where none
        of those keeps the floors, as `start` does, are the whole ranges searched."""
        box, effort = self.box, self.effort

        def settled(within: Box, point: Array, levels: int, target: Array) -> Array:
            point = solve_successively(
                MaxMin(floors, judged, levels), constraints, within, point, effort
            )
            if not effort.thorough:
                return point
            margins = constraints.margins(point)
            kept = np.where(
                judged, np.maximum(floors, margins - _TIED - 3 * effort.resolution), floors
            )
            stay = LeastMove(np.minimum(kept, margins) - SLACK, target)
            nearer = solve_successively(stay, constraints, within, point, effort)
            return nearer if moved(nearer, target) < moved(point, target) - _FELT else point

        ideal = settled(box.without_steps(), start, effort.levels, box.given)
        if not box.stepped.any():
            return ideal
        levels = _LEVELS_ON_STEPS if effort.thorough else 1
        rounded = settled(box.about(ideal), box.nearest(ideal), levels, ideal)
        if (constraints.margins(rounded) >= floors - ALIKE).all():
            return rounded
        return settled(box, start, 1, ideal) if effort.thorough else start

    def highest(self, constraints: Constraints, starts: Sequence[Array | None]) -> Optimum:
        """The best margin. Curved criteria are followed from each start in turn, until one leads
        to the bound. None stands for the optimum of the affine criteria."""
        point, bound = self._relaxed(constraints.affine)
        found: list[tuple[float, Array]] = []
        for given in starts if constraints.tangents else [None]:
            start = point if given is None else given
            planes = constraints.at(start)
            judged = self.judged(planes)
            subproblem = MaxMin(self.floors(planes), judged, enough=bound)
            end = (
                solve_successively(subproblem, constraints, self.box, start, self.effort)
                if constraints.tangents
                else start
            )
            found.append((constraints.margins(end)[judged].min(initial=np.inf), end))
            if _meets(found[-1][0], bound):
                break
        linear = not constraints.tangents or not judged[len(constraints.affine.checks) :].any()
        return Optimum(max(found, key=lambda each: each[0])[1], bound, None, linear)

    def judged(self, planes: Planes) -> Mask:
        worst_case = self.nominal_floors is not None
        return planes.where(
            lambda check: check.label in self.required and check.worst_case == worst_case
        )

    def _relaxed(self, affine: Planes) -> tuple[Array, float | None]:
        given, judged = self.box.nearest(self.box.given), self.judged(affine)
        if not judged.any():
            return given, None
        programme = Programme(affine, self.box, given, self.effort.nodes)
        ceiling = float(programme.ceilings[judged].min())
        # Above a plateau, branch and bound would spend seconds on margins that do not govern.
        enough = ceiling + _CLEAR if self.box.stepped.any() else np.inf
        peak = programme.highest(judged, self.floors(affine), enough)
        if peak is None:
            raise SolveError("the offsets' programme could not be solved; narrow their ranges")
        return peak.point, min(peak.bound, ceiling)

    def floors(self, planes: Planes) -> Array:
        given = self.nominal_floors or {}
        return np.array([given.get(check, NO_FLOOR) for check in planes.checks])


def keeping(margin: float, reached: Array) -> Array:
    """Floors that keep a margin in spite of rounding, and ask of no check more than it has been
    seen to reach: one that no offset moves may lie right on its limit."""
    return np.minimum(margin + _CLEAR, reached)


def _meets(margin: float, bound: float | None) -> bool:
    return bound is not None and margin >= bound - ALIKE
