"""The best offsets for a line whose geometry is fixed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.errors import InputError, SolveError
from shaftline.core.study import Study, is_robust
from shaftline.optim.local.box import Box, offset_paths
from shaftline.optim.local.constraints import Constraints, linearise, sampler_of
from shaftline.optim.local.plan import Optimum, Plan
from shaftline.optim.local.samples import is_slow, required_criteria
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.local.successive import effort_for
from shaftline.optim.local.surrogate import surrogate_optimum
from shaftline.optim.robustness.optimum import Survival, robust_optimum
from shaftline.optim.scoring import Scores, score
from shaftline.optim.space import filled, with_design

Status: TypeAlias = Literal["proved", "bounded", "searched", "narrowed", "failed"]

PROOF = 1e-6
"""A margin this near its bound is the best there is."""


@dataclass(frozen=True)
class Offsets:
    values: dict[str, float]
    scores: Scores
    """What `score` gives for this one design."""
    status: Status
    """Of the best margin found, before a secondary objective spent it. `proved`: it meets `bound`.
    `bounded`: the criteria are affine, but the search over steps stopped short of `bound`.
    `searched`: a curved criterion governs, or the worst case was itself only searched for.
    `narrowed`: no offsets were found that pass over the whole tolerances, and these pass over
    the greatest share of them that was found."""
    bound: float | None = None
    """No offsets in range have a higher margin. If the study is robust and these pass as drawn:
    none that pass as drawn have a higher worst margin."""
    worst_margin: float | None = None
    """Over the tolerances, if the study is robust."""
    tolerance_share: float | None = None
    """Of every tolerance's range, about its middle, within which the design passes."""
    error: str | None = None

    @property
    def margin(self) -> float | None:
        """Without tolerances. None if nothing is required, or the design cannot be solved."""
        margin = float(self.scores["margin"][0])
        return None if np.isnan(margin) else margin

    @property
    def robustness(self) -> float | None:
        """What robust designs are ranked by: the worst margin if that passes; below 0, the share
        of the tolerances that is not survived; below -1, how far the design fails as drawn."""
        if self.tolerance_share in (None, 1) or self.margin is None:
            return self.worst_margin
        return min(self.margin, 0) + (self.tolerance_share or 0) - 1


def best_offsets(
    study: Study,
    fixed: Mapping[str, Any],
    *,
    thorough: bool = False,
    secondary: Secondary | None = None,
    paths: Sequence[str] | None = None,
    responses: Sequence[str] = (),
    known: Mapping[str, Any] | None = None,
) -> Offsets:
    """The values of `paths`, or of all offset variables, that give the highest margin.

    `fixed` sets other fields, or holds an offset; None or NaN leaves a field as it is. A quick
    solve raises a few next-worst margins, and a thorough one breaks every tie. A design that
    cannot be solved has the status `failed`. `responses` add to its `scores`. Where a higher model
    makes a fresh start dear, it goes on from the offsets of the design `known`, if it has them.
    """
    held = filled(fixed)
    free = [p for p in (offset_paths(study) if paths is None else paths) if p not in held]
    box = Box.of(study, {path: study.variables[path] for path in free})
    try:
        line = with_design(study, held)
    except InputError as error:
        return failure(study, held, box, error, responses)
    try:
        optimum, survival = _optimum(line, box, thorough, secondary, filled(known or {}))
    except SolveError as error:
        return failure(study, held, box, error, responses)
    return judged(line, box, optimum, survival, responses)


def _optimum(
    line: Study, box: Box, thorough: bool, secondary: Secondary | None, known: Mapping[str, Any]
) -> tuple[Optimum, Survival | None]:
    criteria = required = required_criteria(line)
    robust = is_robust(line) and bool(required)
    if not (box.paths or robust):
        return Optimum(box.given, None, None, linear=True), None
    slow = is_slow(required)
    # A higher model would solve every worst case again for each tie that is broken.
    effort = effort_for(thorough and not (slow and robust), slow=slow)
    plan = Plan(box, frozenset(required), effort)
    if secondary is not None and box.paths:
        label, criterion = secondary.criterion(line)
        criteria, plan = {**required, label: criterion}, replace(plan, secondary=(secondary, label))
    constraints = linearise(sampler_of(line, box), box, criteria)
    starts = starts_for(line, plan, constraints, known)
    if robust:
        return robust_optimum(line, plan, constraints, starts)
    return plan.solve(constraints, starts), None


def starts_for(
    line: Study, plan: Plan, constraints: Constraints, known: Mapping[str, Any]
) -> list[Array | None]:
    """For successive programmes. None stands for the optimum of the affine criteria."""
    box = plan.box
    if not (box.paths and is_slow(required_criteria(line))):
        others = (box.given, (box.low + box.high) / 2) if plan.effort.thorough else ()
        return [None, *map(box.nearest, others)]
    if set(box.paths) <= set(known):
        return [box.nearest(np.array([known[path] for path in box.paths]))]
    return [surrogate_optimum(line, box, constraints)]


def judged(
    line: Study,
    box: Box,
    optimum: Optimum,
    survival: Survival | None = None,
    responses: Sequence[str] = (),
) -> Offsets:
    """Scored afresh, so that no margin handed on comes from a programme."""
    values = box.values(optimum.point)
    scores = score(line, box.columns(optimum.point[None]), responses=responses)
    if (error := scores["error"][0]) is not None:
        return Offsets(values, scores, "failed", error=error)
    margin = float(scores["margin"][0])
    # With nothing to set, or nothing required, there is no better design to be had.
    status = "proved" if not box.paths or np.isnan(margin) else _status(optimum, margin)
    if survival is None:
        return Offsets(values, scores, status, optimum.bound)
    worst, share = survival.worst, survival.share
    if scores["feasible"][0]:
        status = _status(optimum, worst.margin) if worst.exact.all() else "searched"
        status = "narrowed" if share is not None and share < 1 else status
    return Offsets(values, scores, status, optimum.bound, worst.margin, share)


def _status(optimum: Optimum, margin: float) -> Status:
    best = margin if optimum.unspent is None else optimum.unspent
    if optimum.bound is not None and abs(best - optimum.bound) <= PROOF:
        return "proved"
    return "bounded" if optimum.linear else "searched"


def failure(
    study: Study, held: Mapping[str, Any], box: Box, error: Exception, responses: Sequence[str] = ()
) -> Offsets:
    values = box.values(box.nearest(box.given))
    scores = score(study, {p: [v] for p, v in {**held, **values}.items()}, responses=responses)
    return Offsets(values, scores, "failed", error=str(error))
