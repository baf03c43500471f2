"""What is known of a design's offsets, as plain data."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np

from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import criteria_of
from shaftline.core.sections.paths import locate
from shaftline.core.study import Study, is_robust
from shaftline.optim.mapping import Mapper, in_turn
from shaftline.optim.offsets.best import PROOF, Offsets, best_offsets
from shaftline.optim.offsets.conflict import conflicts_of, shortfalls
from shaftline.optim.offsets.plan import Plan
from shaftline.optim.offsets.samples import is_slow, required_criteria
from shaftline.optim.offsets.successive import effort_for
from shaftline.optim.offsets.surface import Surface, sampler_of, survey
from shaftline.optim.offsets.variables import Box, offset_paths
from shaftline.optim.offsets.windows import window_alone, window_at_most
from shaftline.optim.robustness.comparison import comparison, optimising
from shaftline.optim.space import filled, with_design

FORMAT = 1
_SAME_SHARE = 1e-3
_AT_END = 1e-4
"""In mm or mrad."""


def explain(study: Study, design: Mapping[str, Any], mapper: Mapper = in_turn) -> dict[str, Any]:
    """Whether the design's offsets are the best for its geometry, their windows or the reason
    that none pass, and how it stands up to the tolerances. What does not apply is None.

    `design` gives values for the study's variables. A part that cannot be worked out is left
    None, with the reason under `warnings`.
    """
    values = filled(design)
    paths = [p for p in offset_paths(study) if p in values or not study.variables[p].when]
    geometry = {path: value for path, value in values.items() if path not in paths}
    line, required = with_design(study, values), required_criteria(study)
    models = sorted({criterion.model_under("linear") for criterion in criteria_of(study).values()})
    result: dict[str, Any] = {"format": FORMAT, "models": models, "optimum": None, "windows": None}
    result |= {"conflicts": [], "shortfalls": [], "robustness": None, "warnings": []}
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
            result |= _of_offsets(study, line, best, mapper)
    except SolveError as error:
        result["warnings"].append(f"the offsets could not be explained: {error}")
    try:
        if study.tolerances:
            result["robustness"] = comparison(line, best)
    except SolveError as error:
        result["warnings"].append(f"the tolerances could not be applied: {error}")
    return result


def _of_offsets(
    study: Study, line: Study, optima: Mapping[str, Offsets], mapper: Mapper
) -> dict[str, Any]:
    best = optima["robust" if is_robust(study) else "nominal"]
    chosen = {path: locate(line, path).value for path in best.values}
    own = best if chosen == best.values else best_offsets(line, {}, thorough=True, paths=())
    if (error := own.error or best.error) is not None:
        raise SolveError(error)
    required = required_criteria(line)
    box = Box.of(line, {path: study.variables[path] for path in best.values})
    # A design that was not found by the search, such as the given one, may lie out of range.
    roomy = replace(box, low=np.minimum(box.low, box.given), high=np.maximum(box.high, box.given))
    surface = survey(sampler_of(line, roomy), roomy, required)
    plan = Plan(box.without_steps(), frozenset(required), effort_for(True, slow=is_slow(required)))
    found = {"optimum": _optimum(own, best, surface, box, list(required), plan.effort.grain)}
    nearest = np.array(list(optima["nominal"].values.values()))
    if box.stepped.any() and not found["optimum"]["worst_case"]:
        point = plan.highest(surface, [nearest]).point
        found["optimum"]["margin_without_steps"] = float(surface.margins(point).min())
    if own.scores["feasible"][0]:
        return found | {"windows": _windows(line, surface, roomy, plan, mapper)}
    conflicts = [asdict(conflict) for conflict in conflicts_of(line, surface, box, nearest)]
    return {**found, "conflicts": conflicts, "shortfalls": shortfalls(line)}


def _optimum(
    own: Offsets, best: Offsets, surface: Surface, box: Box, labels: list[str], grain: float
) -> dict[str, Any]:
    worst_case = best.worst_margin is not None and bool(best.scores["feasible"][0])
    reached, possible = (o.robustness if worst_case else o.margin for o in (own, best))
    assert reached is not None
    assert possible is not None
    narrowed = best.status == "narrowed"
    traded = reached < possible - (_SAME_SHARE if narrowed else PROOF + 2 * grain)
    affine = {check.label for check in surface.affine.checks}
    curved = [label for label in labels if label not in affine]
    # Both components in play, beyond what rounding leaves in a plane without load.
    two_planes = (np.abs(surface.affine.table[..., 1:]).max(axis=0) > PROOF).all(axis=1).any()
    method = "cuts" if two_planes else "linear programme"
    at_end = (box.width > 0) & (np.minimum(box.given - box.low, box.high - box.given) <= _AT_END)
    return {
        "status": "traded" if traded else best.status,
        "worst_case": worst_case,
        "method": "successive programmes" if curved else method,
        "curved": curved,
        "margin": own.margin,
        "worst_margin": own.worst_margin,
        "best_margin": best.worst_margin if worst_case else best.margin,
        "best_share": best.tolerance_share if narrowed else None,
        "bound": best.bound,
        "margin_without_steps": None,
        "at_range_end": [path for path, end in zip(box.paths, at_end, strict=True) if end],
    }


def _windows(line: Study, surface: Surface, box: Box, plan: Plan, mapper: Mapper) -> dict[str, Any]:
    slow = is_slow(required_criteria(line))
    alone = mapper(partial(window_alone, line, box), range(len(box.paths)))
    windows = {}
    for index, path in enumerate(box.paths):
        widest = None if slow else window_at_most(surface, box, index, plan.effort)
        windows[path] = {
            "value": float(box.given[index]),
            **asdict(alone[index]),
            "others_free": None if widest is None else {"min": widest.min, "max": widest.max},
        }
    return windows
