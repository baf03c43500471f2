"""The least change to a line that gives it a wanted margin."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from shaftline.core.errors import SolveError
from shaftline.core.sections.fields import Model
from shaftline.core.sections.search import Range
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Planes
from shaftline.optim.local.effort import effort_for
from shaftline.optim.local.plan import Plan, keeping
from shaftline.optim.local.programme import Programme
from shaftline.optim.local.samples import is_coupled, required_criteria
from shaftline.optim.local.subproblems import LeastMove, moved
from shaftline.optim.local.successive import solve_successively
from shaftline.optim.local.tangents import linearise
from shaftline.optim.offsets.best import PROOF, Offsets, failure, judged, starts_for
from shaftline.optim.space import with_design


def least_move(
    study: Study,
    ranges: Mapping[str, Range],
    *,
    keep: float = 0.0,
    fixed: Mapping[str, Any] | None = None,
    model: Model | None = None,
    only_passing: Collection[str] = (),
) -> Offsets:
    """The values in `ranges` nearest the study's own that keep a margin of `keep`, or else those
    with the best margin. The checks titled in `only_passing` need keep none. Tolerances play no
    part.

    Distance is the sum of the changes' sizes, each in its field's unit, which tends to leave most
    fields alone. Where `keep` is met, `proved` means that no smaller move meets it.
    """
    line = with_design(study, fixed or {}).model_copy(update={"model": model or study.model})
    box, required = Box.of(line, ranges), required_criteria(line)
    plan = Plan(box, frozenset(required), effort_for(thorough=True, coupled=is_coupled(required)))
    try:
        constraints = linearise(line, box, required)
        starts = starts_for(line, plan, constraints, {})
        if only_passing:
            checks = constraints.at(box.given).checks
            constraints = constraints.shifted({c: keep for c in checks if c.title in only_passing})
        optimum = plan.highest(constraints, starts)
        margins = constraints.margins(optimum.point)
        if margins.min(initial=np.inf) < keep:
            return judged(line, box, plan.solve(constraints, [optimum.point]))
        stay = LeastMove(keeping(keep, margins), box.given, box.weights)
        point = box.nearest(box.given)
        if not (unmoved := constraints.margins(point).min(initial=np.inf) >= keep):
            point = solve_successively(stay, constraints, box, optimum.point, plan.effort)
    except SolveError as error:
        return failure(line, {}, box, error)
    result = judged(line, box, replace(optimum, point=point))
    if result.status == "failed":
        return result
    distance = moved(point, box.given, box.weights)
    if unmoved or distance <= _least_distance(constraints.affine, plan, stay) + PROOF:
        return replace(result, status="proved")
    return replace(result, status="bounded" if optimum.linear else "searched")


def _least_distance(affine: Planes, plan: Plan, stay: LeastMove) -> float:
    """That the affine criteria alone call for."""
    programme = Programme(affine, plan.box, plan.box.given, plan.effort.nodes)
    found = programme.nearest(plan.box.given, stay.floors[: len(affine.checks)], stay.weights)
    return 0.0 if found is None else found[1]
