"""Lexicographic optimisation: the best margin, then the secondary objectives, then the ties."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import SolveError
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints, Planes
from shaftline.optim.local.effort import Effort
from shaftline.optim.local.programme import NO_FLOOR, SLACK, Programme
from shaftline.optim.local.samples import Check
from shaftline.optim.local.secondary import Secondary, normalised
from shaftline.optim.local.subproblems import ALIKE, LeastMove, MaxMin, moved
from shaftline.optim.local.successive import solve_successively

_CLEAR = 1e-6
_TIED = 1e-6
"""What a next-worst margin may give up for a smaller move."""
_FELT = 1e-3
"""In mm or mrad. A move that is shorter by less only spends `_TIED`, and leaves ragged digits."""
LEVELS_ON_STEPS = 4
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
    secondary: Secondary | None = None
    nominal_floors: Mapping[Check, float] | None = None
    """If given, the margin is that of the worst cases, and the nominal checks keep this much."""

    def solve(self, constraints: Constraints, starts: Sequence[Array | None]) -> Optimum:
        """Where the margins are far from affine, the steps come last: those beside the optimum
        are chosen on its tangents, and each is solved before it is believed."""
        if not (self.effort.local and self.box.stepped.any()):
            return self._in_turn(constraints, starts)
        ideal = self.without_steps()._in_turn(constraints, starts).point
        nearby = replace(self, box=self.box.about(ideal), effort=self.effort.on_steps())
        rounded = nearby._in_turn(constraints, [solvable_step(constraints, nearby.box, ideal)])
        return replace(rounded, bound=self._relaxed(constraints.affine)[1])

    def _in_turn(self, constraints: Constraints, starts: Sequence[Array | None]) -> Optimum:
        secondary = self.secondary
        enough = secondary.keep + _CLEAR if secondary and secondary.at_once else None
        optimum = self.highest(constraints, starts, enough)
        constraints = normalised(constraints, point := optimum.point)
        planes = constraints.at(point)
        judged, margins = self.judged(planes), planes.margins_at(point)
        level = float(margins[judged].min(initial=np.inf))
        floors = np.where(judged, level - self.effort.resolution, self.floors(planes))
        if secondary is not None and (level >= 0 or not self.effort.local):
            optimum = replace(optimum, unspent=level)
            if judged.any():
                floors[judged] = keeping(secondary.floor(level), margins[judged])
            for label in secondary.labels if secondary.anchored else ():
                self.hold(floors, self.of_objective(planes, label), margins)
            for label in dict.fromkeys([*secondary.labels, *[None] * self.effort.local]):
                point = self.improved(constraints, point, floors, label)
        # Where a curved criterion fails, ties are slow to break and of no use to a search.
        worthwhile = self.effort.thorough or level >= 0 or _meets(level, optimum.bound)
        if self.effort.levels and worthwhile and judged.any():
            with suppress(SolveError):
                point = self._break_ties(constraints, point, floors, judged)
        return replace(optimum, point=point)

    def improved(
        self, constraints: Constraints, start: Array, floors: Array, label: str | None
    ) -> Array:
        """The best point for one objective. `floors` is raised so as to hold what it gained."""
        raised = self.of_objective(constraints.at(start), label)
        if not raised.any():
            return start
        best = MaxMin(floors, raised)
        point = solve_successively(best, constraints, self.box, start, self.effort)
        self.hold(floors, raised, constraints.margins(point))
        return point

    def hold(self, floors: Array, checks: Mask, margins: Array, give: float = 0.0) -> None:
        level = margins[checks].min(initial=np.inf) - give - self.effort.resolution
        floors[checks] = np.maximum(floors[checks], level)

    def of_objective(self, planes: Planes, label: str | None) -> Mask:
        """The checks whose least margin is that objective; for None, the margin."""
        own = planes.where(lambda check: label in (None, check.label))
        return own & self.judged(planes) if label is None or label in self.required else own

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
            given = margins - _TIED - 3 * effort.resolution
            kept = np.where(judged, np.maximum(floors, given), floors)
            stay = LeastMove(np.minimum(kept, margins) - SLACK, target, box.weights)
            nearer = solve_successively(stay, constraints, within, point, effort)
            shorter = moved(point, target, box.weights) - moved(nearer, target, box.weights)
            return nearer if shorter > _FELT else point

        ideal = settled(box.without_steps(), start, effort.levels, box.given)
        if not box.stepped.any():
            return ideal
        levels = LEVELS_ON_STEPS if effort.thorough else 1
        rounded = settled(box.about(ideal), box.nearest(ideal), levels, ideal)
        if (constraints.margins(rounded) >= floors - ALIKE).all():
            return rounded
        return settled(box, start, 1, ideal) if effort.thorough else start

    def highest(
        self, constraints: Constraints, starts: Sequence[Array | None], enough: float | None = None
    ) -> Optimum:
        """The best margin, or one that is `enough`. Curved criteria are followed from each start
        in turn, until one leads to the bound. None stands for the optimum of the affine ones."""
        point, bound = self._relaxed(constraints.affine)
        enough = min((each for each in (enough, bound) if each is not None), default=None)
        found: list[tuple[float, Array]] = []
        for given in starts if constraints.tangents else [None]:
            end = point if given is None else given
            planes = constraints.at(end)
            judged = self.judged(planes)
            if constraints.tangents and judged.any():
                subproblem = MaxMin(self.floors(planes), judged, enough=enough)
                end = solve_successively(subproblem, constraints, self.box, end, self.effort)
            found.append((constraints.margins(end)[judged].min(initial=np.inf), end))
            if _meets(found[-1][0], enough):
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


def solvable_step(constraints: Constraints, box: Box, point: Array) -> Array:
    """The nearest point on the steps, or those below or above if it cannot be solved."""
    for way in (0, -0.5, 0.5):
        with suppress(SolveError):
            constraints.at(rounded := box.nearest(point + way * box.step))
            return rounded
    return box.nearest(point)


def keeping(margin: float, reached: Array) -> Array:
    """Floors that keep a margin in spite of rounding, and ask of no check more than it has been
    seen to reach: one that no offset moves may lie right on its limit."""
    return np.minimum(margin + _CLEAR, reached)


def _meets(margin: float, bound: float | None) -> bool:
    return bound is not None and margin >= bound - ALIKE
