"""The order of the goals: the best margin, then any other aim, then the ties."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import SolveError
from shaftline.optim.offsets.aims import Aim
from shaftline.optim.offsets.goals import ALIKE, Raise, Stay, moved
from shaftline.optim.offsets.programme import NO_FLOOR, SLACK, Programme
from shaftline.optim.offsets.samples import Check
from shaftline.optim.offsets.successive import Effort, pursue
from shaftline.optim.offsets.surface import Planes, Surface
from shaftline.optim.offsets.variables import Box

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
    """The margin before some of it was spent on an aim, if there was one."""
    linear: bool
    """Whether every required criterion is affine, so that the bound can be met."""


@dataclass(frozen=True)
class Plan:
    box: Box
    required: frozenset[str]
    """The labels of the criteria that make the margin."""
    effort: Effort
    aim: tuple[Aim, str] | None = None
    """With the label of its criterion."""
    nominal_floors: Mapping[Check, float] | None = None
    """If given, the margin is that of the worst cases, and the nominal checks keep this much."""

    def carry_out(self, surface: Surface, starts: Sequence[Array | None]) -> Optimum:
        optimum = self.highest(surface, starts)
        planes = surface.at(point := optimum.point)
        judged, margins = self.judged(planes), planes.margins_at(point)
        level = float(margins[judged].min(initial=np.inf))
        floors = np.where(judged, level, self.floors(planes))
        if self.aim is not None:
            aim, label = self.aim
            optimum = replace(optimum, unspent=level)
            if judged.any():
                floors[judged] = keeping(aim.floor(level), margins[judged])
            own = planes.where(lambda check: check.label == label)
            aimed = own & judged if label in self.required else own
            point = pursue(Raise(floors, aimed), surface, self.box, point, self.effort)
            floors[aimed] = surface.margins(point)[aimed].min(initial=np.inf)
        # Where a curved criterion fails, ties are slow to break and of no use to a search.
        if self.effort.thorough or level >= 0 or _meets(level, optimum.bound):
            point = self._break_ties(surface, point, floors, judged)
        return replace(optimum, point=point)

    def without_steps(self) -> "Plan":
        return replace(self, box=self.box.without_steps())

    def _break_ties(self, surface: Surface, start: Array, floors: Array, judged: Mask) -> Array:
        """As if there were no steps, and then among the steps beside that answer. Only where none
        of those keeps the floors, as `start` does, are the whole ranges searched."""
        box, effort = self.box, self.effort

        def settled(within: Box, point: Array, levels: int, target: Array) -> Array:
            point = pursue(Raise(floors, judged, levels), surface, within, point, effort)
            if not effort.thorough:
                return point
            margins = surface.margins(point)
            kept = np.where(judged, np.maximum(floors, margins - _TIED - 3 * effort.grain), floors)
            stay = Stay(np.minimum(kept, margins) - SLACK, target)
            nearer = pursue(stay, surface, within, point, effort)
            return nearer if moved(nearer, target) < moved(point, target) - _FELT else point

        ideal = settled(box.without_steps(), start, effort.levels, box.given)
        if not box.stepped.any():
            return ideal
        levels = _LEVELS_ON_STEPS if effort.thorough else 1
        rounded = settled(box.about(ideal), box.nearest(ideal), levels, ideal)
        if (surface.margins(rounded) >= floors - ALIKE).all():
            return rounded
        return settled(box, start, 1, ideal) if effort.thorough else start

    def highest(self, surface: Surface, starts: Sequence[Array | None]) -> Optimum:
        """The best margin. Curved criteria are followed from each start in turn, until one leads
        to the bound. None stands for the optimum of the affine criteria."""
        point, bound = self._relaxed(surface.affine)
        found: list[tuple[float, Array]] = []
        for given in starts if surface.tangents else [None]:
            start = point if given is None else given
            planes = surface.at(start)
            judged = self.judged(planes)
            goal = Raise(self.floors(planes), judged, enough=bound)
            end = pursue(goal, surface, self.box, start, self.effort) if surface.tangents else start
            found.append((surface.margins(end)[judged].min(initial=np.inf), end))
            if _meets(found[-1][0], bound):
                break
        linear = not surface.tangents or not judged[len(surface.affine.checks) :].any()
        return Optimum(max(found, key=lambda each: each[0])[1], bound, None, linear)

    def judged(self, planes: Planes) -> Mask:
        doubted = self.nominal_floors is not None
        return planes.where(lambda check: check.label in self.required and check.doubted == doubted)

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
