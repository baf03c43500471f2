"""What is known of a design's offsets."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import criteria_of
from shaftline.core.sections.paths import locate
from shaftline.core.study import Study, is_robust
from shaftline.optim.explanation.comparison import comparison, optimising
from shaftline.optim.explanation.conflict import conflicts_of, shortfalls
from shaftline.optim.explanation.windows import window_alone, window_at_most
from shaftline.optim.local.box import Box, offset_paths
from shaftline.optim.local.constraints import Constraints, linearise, sampler_of
from shaftline.optim.local.plan import Plan
from shaftline.optim.local.samples import is_slow, required_criteria
from shaftline.optim.local.successive import effort_for
from shaftline.optim.mapping import Mapper, in_turn
from shaftline.optim.offsets.best import PROOF, Offsets, best_offsets
from shaftline.optim.records import Explanation, Optimality, Window
from shaftline.optim.space import filled, with_design

_SAME_SHARE = 1e-3
_AT_END = 1e-4
"""In mm or mrad."""


def explain(study: Study, design: Mapping[str, Any], mapper: Mapper = in_turn) -> Explanation:
    """Whether the design's offsets are the best for its geometry, their windows or the reason
    that none pass, and how it stands up to the tolerances. `design` sets the study's variables."""
    values = filled(design)
    paths = [p for p in offset_paths(study) if p in values or not study.variables[p].when]
    geometry = {path: value for path, value in values.items() if path not in paths}
    line, required = with_design(study, values), required_criteria(study)
    models = sorted({criterion.model_under("linear") for criterion in criteria_of(study).values()})
    result = Explanation(models=list(models))
    if not required or not (paths or study.tolerances):
        return result
    thorough = not is_slow(required)
    # The quick models take less time than handing their work out would.
    mapper = in_turn if thorough else mapper
    kinds = ("nominal", "robust") if study.tolerances else ("nominal",)
    solve = partial(best_offsets, fixed=geometry, thorough=thorough, paths=paths, known=values)
    asked = [optimising(study, kind) for kind in kinds if paths]
    best = dict(zip(kinds, mapper(solve, asked), strict=False))
    try:
        if paths:
            result = _with_offsets(result, study, line, best, mapper)
    except SolveError as error:
        result = replace(result, warnings=[f"the offsets could not be explained: {error}"])
    try:
        if study.tolerances:
            result = replace(result, robustness=comparison(line, best))
    except SolveError as error:
        warning = f"the tolerances could not be applied: {error}"
        result = replace(result, warnings=[*result.warnings, warning])
    return result


def _with_offsets(
    result: Explanation, study: Study, line: Study, optima: Mapping[str, Offsets], mapper: Mapper
) -> Explanation:
    best = optima["robust" if is_robust(study) else "nominal"]
    chosen = {path: locate(line, path).value for path in best.values}
    own = best if chosen == best.values else best_offsets(line, {}, thorough=True, paths=())
    if (error := own.error or best.error) is not None:
        raise SolveError(error)
    required = required_criteria(line)
    box = Box.of(line, {path: study.variables[path] for path in best.values})
    # A design that was not found by the search, such as the given one, may lie out of range.
    roomy = replace(box, low=np.minimum(box.low, box.given), high=np.maximum(box.high, box.given))
    constraints = linearise(sampler_of(line, roomy), roomy, required)
    plan = Plan(box.without_steps(), frozenset(required), effort_for(True, slow=is_slow(required)))
    optimum = _optimum(own, best, constraints, box, list(required), plan.effort.resolution)
    nearest = np.array(list(optima["nominal"].values.values()))
    if box.stepped.any() and not optimum.worst_case:
        point = plan.highest(constraints, [nearest]).point
        optimum = replace(optimum, margin_without_steps=float(constraints.margins(point).min()))
    result = replace(result, optimum=optimum)
    if own.scores["feasible"][0]:
        return replace(result, windows=_windows(line, constraints, roomy, plan, mapper))
    conflicts = conflicts_of(line, constraints, box, nearest)
    return replace(result, conflicts=conflicts, shortfalls=shortfalls(line))


def _optimum(
    own: Offsets,
    best: Offsets,
    constraints: Constraints,
    box: Box,
    labels: list[str],
    resolution: float,
) -> Optimality:
    worst_case = best.worst_margin is not None and bool(best.scores["feasible"][0])
    reached, possible = (o.robustness if worst_case else o.margin for o in (own, best))
    assert reached is not None
    assert possible is not None
    narrowed = best.status == "narrowed"
    traded = reached < possible - (_SAME_SHARE if narrowed else PROOF + 2 * resolution)
    affine = {check.label for check in constraints.affine.checks}
    curved = [label for label in labels if label not in affine]
    # Both components in play, beyond what rounding leaves in a plane without load.
    two_planes = (np.abs(constraints.affine.table[..., 1:]).max(axis=0) > PROOF).all(axis=1).any()
    at_end = (box.width > 0) & (np.minimum(box.given - box.low, box.high - box.given) <= _AT_END)
    return Optimality(
        status="traded" if traded else best.status,
        worst_case=worst_case,
        method="successive programmes" if curved else "cuts" if two_planes else "linear programme",
        curved=curved,
        margin=own.margin,
        worst_margin=own.worst_margin,
        best_margin=best.worst_margin if worst_case else best.margin,
        best_share=best.tolerance_share if narrowed else None,
        bound=best.bound,
        margin_without_steps=None,
        at_range_end=[path for path, end in zip(box.paths, at_end, strict=True) if end],
    )


def _windows(
    line: Study, constraints: Constraints, box: Box, plan: Plan, mapper: Mapper
) -> dict[str, Window]:
    windows = mapper(partial(window_alone, line, box), range(len(box.paths)))
    if not is_slow(required_criteria(line)):
        free = (window_at_most(constraints, box, n, plan.effort) for n in range(len(windows)))
        windows = [replace(w, others_free=each) for w, each in zip(windows, free, strict=True)]
    return dict(zip(box.paths, windows, strict=True))
