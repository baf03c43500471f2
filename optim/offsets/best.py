"""The best offsets for a line, and with them any other variables that are smooth."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.errors import InputError, SolveError
from shaftline.core.results.assessment import needs_higher_model
from shaftline.core.study import Study, is_robust
from shaftline.optim.local.box import Box, offset_paths
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.effort import QUICK, SCREENING, effort_for
from shaftline.optim.local.plan import Optimum, Plan
from shaftline.optim.local.samples import is_coupled, required_criteria
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.local.surrogate import surrogate_optimum
from shaftline.optim.local.tangents import linearise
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
    screening: bool = False,
    secondary: Secondary | None = None,
    paths: Sequence[str] | None = None,
    responses: Sequence[str] = (),
    known: Mapping[str, Any] | None = None,
) -> Offsets:
    """The values of `paths`, or of all offset variables, that give the highest margin.

    `fixed` sets other fields, or holds an offset; None or NaN leaves a field as it is. A quick
    solve raises a few next-worst margins, and a thorough one breaks every tie. A design that
    cannot be solved has the status `failed`. `responses` add to its `scores`.

    Where the optimum is only local, as in a higher model, the search starts from the design
    `known`, and the linear model sets the offsets that this lacks. `screening` ends there.
    """
    held = filled(fixed)
    free = [p for p in (offset_paths(study) if paths is None else paths) if p not in held]
    box = Box.of(study, {path: study.variables[path] for path in free})
    try:
        line = with_design(study, held)
    except InputError as error:
        return failure(study, held, box, error, responses)
    criteria = required = required_criteria(line)
    if secondary is not None and free:
        criteria = required | secondary.criteria(line)
    effort = effort_for(thorough, coupled=is_coupled(criteria), geometry=box.geometry)
    if effort.local and not (box.geometry or is_robust(line) or line.deciding_model() != "linear"):
        effort = replace(effort, levels=QUICK.levels)
    plan = Plan(box, frozenset(required), SCREENING if screening else effort, secondary)
    try:
        optimum, survival = _optimum(line, plan, criteria, filled(known or {}))
    except SolveError as error:
        return failure(study, held, box, error, responses)
    return judged(line, box, optimum, survival, responses)


def _optimum(
    line: Study, plan: Plan, criteria: Mapping[str, Criterion], known: Mapping[str, Any]
) -> tuple[Optimum, Survival | None]:
    robust = is_robust(line) and bool(plan.required)
    if not (plan.box.paths and criteria):
        if not robust:
            return Optimum(plan.box.nearest(plan.box.given), None, None, linear=True), None
        plan = replace(plan, secondary=None)
    constraints = linearise(line, plan.box, criteria)
    starts = starts_for(line, plan, constraints, known)
    if robust:
        return robust_optimum(line, plan, constraints, starts)
    return plan.solve(constraints, starts), None


def starts_for(
    line: Study, plan: Plan, constraints: Constraints, known: Mapping[str, Any]
) -> list[Array | None]:
    """For successive programmes. None stands for the optimum of the affine criteria."""
    box = plan.box
    if not plan.effort.local:
        others = (box.given, (box.low + box.high) / 2) if plan.effort.thorough else ()
        return [None, *map(box.nearest, others)]
    given = np.array([known.get(path, own) for path, own in box.values(box.given).items()])
    unset = box.offsets & np.array([path not in known for path in box.paths], dtype=bool)
    corrections = 2 if plan.effort.rounds else 1
    return [surrogate_optimum(line, box, constraints, box.nearest(given), unset, corrections)]


def judged(
    line: Study,
    box: Box,
    optimum: Optimum,
    survival: Survival | None = None,
    responses: Sequence[str] = (),
) -> Offsets:
    """Scored afresh, so that no margin handed on comes from a programme."""
    values = box.values(optimum.point)
    model = line.deciding_model()
    scores = score(line, box.columns(optimum.point[None]), model=model, responses=responses)
    if (error := scores["error"][0]) is not None:
        return Offsets(values, scores, "failed", error=error)
    margin = float(scores["margin"][0])
    if needs_higher_model(line, model) and model != "linear":
        # What the linear programme proves is never said of another model's design.
        optimum = replace(optimum, bound=None, linear=False)
    # With nothing to set, or nothing required, there is no better design to be had.
    status = "proved" if not box.paths or np.isnan(margin) else _status(optimum, margin)
    if survival is None:
        return Offsets(values, scores, status, optimum.bound)
    worst, share = survival.worst, survival.share
    if worst is None:
        return Offsets(values, scores, status, optimum.bound, None, share)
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
    design = {path: [value] for path, value in {**held, **values}.items()}
    scores = score(study, design, model=study.deciding_model(), responses=responses)
    return Offsets(values, scores, "failed", error=str(error))
