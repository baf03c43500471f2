"""What is known of a design's offsets."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from operator import call
from typing import Any

import numpy as np

from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import criteria_of
from shaftline.core.sections.paths import locate, replaced
from shaftline.core.sections.search import EXACT, Buildability
from shaftline.core.study import Study, is_robust
from shaftline.optim.explanation.comparison import comparison, optimising
from shaftline.optim.explanation.conflict import conflicts_of, shortfalls
from shaftline.optim.explanation.variables import held_back, idle_variables, narrow_windows
from shaftline.optim.explanation.windows import local_window_at_most, window_alone, window_at_most
from shaftline.optim.local.box import Box, offset_paths
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.effort import effort_for
from shaftline.optim.local.plan import Plan
from shaftline.optim.local.samples import is_coupled, required_criteria
from shaftline.optim.local.tangents import linearise
from shaftline.optim.mapping import Mapper, in_turn
from shaftline.optim.offsets.best import PROOF, Offsets, best_offsets
from shaftline.optim.records import Explanation, Interval, Optimality, Window
from shaftline.optim.space import filled, space_of, with_design

_SAME_SHARE = 1e-3
_AT_END = 1e-4
"""In mm or mrad."""


def explain(
    study: Study,
    design: Mapping[str, Any],
    mapper: Mapper = in_turn,
    buildability: Buildability = EXACT,
) -> Explanation:
    """Whether the design's offsets are the best for its geometry, their windows or the reason
    that none pass, and how it stands up to the tolerances, all in the model that judges the study.
    `design` sets the study's variables."""
    values, tie = filled(design), buildability.overridden(study.search).margin_tie
    paths = [p for p in offset_paths(study) if p in values or not study.variables[p].when]
    geometry = {path: value for path, value in values.items() if path not in paths}
    line, required = with_design(study, values), required_criteria(study)
    models = {c.model_under(study.deciding_model()) for c in criteria_of(study).values()}
    if not required:
        return Explanation(models=sorted(models))
    thorough = not is_coupled(required)
    # The quick models take less time than handing their work out would.
    mapper = in_turn if thorough else mapper
    kinds = ("nominal", "robust") if study.tolerances else ("nominal",)
    solve = partial(best_offsets, fixed=geometry, thorough=thorough, paths=paths, known=values)
    tasks = [partial(solve, optimising(study, kind)) for kind in kinds if paths]
    chosen = space_of(study).design(values)
    about = [partial(held_back, study, chosen, tie), partial(idle_variables, study, chosen)]
    at_ends, idle, *optima = mapper(call, [*about, *tasks])
    best = dict(zip(kinds, optima, strict=False))
    result = Explanation(models=sorted(models), warnings=[*at_ends, *idle])
    try:
        if paths:
            result = _with_offsets(result, study, line, best, tie, mapper)
    except SolveError as error:
        warning = f"the offsets could not be explained: {error}"
        result = replace(result, warnings=[*result.warnings, warning])
    try:
        if study.tolerances:
            result = replace(result, robustness=comparison(line, best, mapper))
    except SolveError as error:
        warning = f"the tolerances could not be applied: {error}"
        result = replace(result, warnings=[*result.warnings, warning])
    return result


def _with_offsets(
    result: Explanation,
    study: Study,
    line: Study,
    optima: Mapping[str, Offsets],
    tie: float,
    mapper: Mapper,
) -> Explanation:
    best = optima["robust" if is_robust(study) else "nominal"]
    chosen = {path: locate(line, path).value for path in best.values}
    coupled = is_coupled(required := required_criteria(line))
    own = best if chosen == best.values else best_offsets(line, {}, thorough=not coupled, paths=())
    if (error := own.error or best.error) is not None:
        raise SolveError(error)
    box = Box.of(line, {path: study.variables[path] for path in best.values})
    # A design that was not found by the search, such as the given one, may lie out of range.
    roomy = replace(box, low=np.minimum(box.low, box.given), high=np.maximum(box.high, box.given))
    constraints = linearise(line, roomy, required)
    plan = Plan(box.without_steps(), frozenset(required), effort_for(True, coupled=coupled))
    optimum = _optimum(own, best, constraints, box, list(required), plan.effort.resolution, tie)
    optimum = replace(optimum, model=line.deciding_model() if coupled else "linear")
    nearest = np.array(list(optima["nominal"].values.values()))
    if box.stepped.any() and not optimum.worst_case:
        point = plan.highest(constraints, [nearest]).point
        optimum = replace(optimum, margin_without_steps=float(constraints.margins(point).min()))
    result = replace(result, optimum=optimum)
    if own.scores["feasible"][0]:
        windows = _windows(line, constraints, roomy, plan, mapper)
        warnings = [*narrow_windows(study, windows), *result.warnings]
        return replace(result, windows=windows, warnings=warnings)
    conflicts = conflicts_of(line, constraints, box, nearest)
    if not conflicts and box.stepped.any():
        # Offsets pass between the steps, and on none of them.
        between = plan.highest(constraints, [nearest]).point
        if constraints.margins(between).min() >= 0:
            free = replace(roomy, given=between)
            windows = _windows(replaced(line, box.values(between)), constraints, free, plan, mapper)
            result = replace(result, warnings=[*narrow_windows(study, windows), *result.warnings])
    return replace(result, conflicts=conflicts, shortfalls=shortfalls(line))


def _optimum(
    own: Offsets,
    best: Offsets,
    constraints: Constraints,
    box: Box,
    labels: list[str],
    resolution: float,
    tie: float,
) -> Optimality:
    worst_case = best.worst_margin is not None and bool(best.scores["feasible"][0])
    reached, possible = (o.robustness if worst_case else o.margin for o in (own, best))
    assert reached is not None
    assert possible is not None
    narrowed = best.status == "narrowed"
    behind = possible - reached - (_SAME_SHARE if narrowed else PROOF + 4 * resolution)
    status = best.status if behind <= 0 or (narrowed and behind <= tie) else "tied"
    affine = {check.label for check in constraints.affine.checks}
    curved = [label for label in labels if label not in affine]
    # Both components in play, beyond what rounding leaves in a plane without load.
    two_planes = (np.abs(constraints.affine.table[..., 1:]).max(axis=0) > PROOF).all(axis=1).any()
    at_end = (box.width > 0) & (np.minimum(box.given - box.low, box.high - box.given) <= _AT_END)
    return Optimality(
        status="traded" if behind > tie else status,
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
    if plan.effort.local:
        free = mapper(partial(local_window_at_most, line, box), range(len(windows)))
        # The search may stop short of what the offset reaches alone.
        reached = np.clip([[w.min for w in windows], [w.max for w in windows]], box.low, box.high)
        ends = zip(free, *reached.tolist(), strict=True)
        free = [Interval(min(own.min, low), max(own.max, high)) for own, low, high in ends]
    else:
        free = [window_at_most(constraints, box, n, plan.effort) for n in range(len(windows))]
    windows = [replace(w, others_free=each) for w, each in zip(windows, free, strict=True)]
    return dict(zip(box.paths, windows, strict=True))
