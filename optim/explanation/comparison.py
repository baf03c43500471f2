"""The robust design beside the nominal one."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from operator import call
from typing import Any

import numpy as np

from shaftline.core.errors import SolveError
from shaftline.core.sections.paths import locate, replaced
from shaftline.core.sections.tolerances import Robustness
from shaftline.core.study import Study, is_robust
from shaftline.optim.local.samples import is_coupled, required_criteria
from shaftline.optim.mapping import Mapper
from shaftline.optim.offsets.best import Offsets, best_offsets
from shaftline.optim.records import (
    Appraisal,
    Comparison,
    CriterionAppraisal,
    ToleranceRange,
)
from shaftline.optim.robustness.chance import chances
from shaftline.optim.robustness.draws import as_built
from shaftline.optim.robustness.worst_case import worst_cases


def optimising(study: Study, kind: str, **settings: Any) -> Study:
    """The study as it would be to ask for the `robust` design, or for the `nominal` one."""
    settings["optimise"] = "worst_case" if kind == "robust" else "nominal"
    robustness = (study.robustness or Robustness()).model_copy(update=settings)
    return study.model_copy(update={"robustness": robustness})


def comparison(line: Study, optima: Mapping[str, Offsets], mapper: Mapper) -> Comparison:
    """`line` is the winner. It takes the place of its own kind among the `optima`, which have
    its geometry."""
    winner = "robust" if is_robust(line) else "nominal"
    paths = [path for optimum in optima.values() for path in optimum.values]
    designs = {winner: {path: locate(line, path).value for path in paths}}
    designs |= {k: o.values for k, o in optima.items() if k != winner and o.error is None}
    settings = line.robustness or Robustness()
    ends = as_built(line, np.array([[0.0], [1.0]]).repeat(len(line.tolerances), axis=1), {})
    singly = [line.model_copy(update={"tolerances": {p: t}}) for p, t in line.tolerances.items()]
    tasks = [
        partial(_appraisal, line, values, optima.get("robust"), kind == winner)
        for kind, values in designs.items()
    ]
    *appraisals, margins = mapper(call, [*tasks, partial(_worst_margins, singly)])
    alone = dict(zip(line.tolerances, margins, strict=True))
    ranges = [
        ToleranceRange(
            path=path,
            shared_with=None if path == first else first,
            min=float(ends[path].min()),
            max=float(ends[path].max()),
            distribution=tolerance.shape,
            margin_alone=alone[first],
        )
        for first, tolerance in line.tolerances.items()
        for path in (first, *tolerance.shared_with)
    ]
    by_kind = dict(zip(designs, appraisals, strict=True))
    return Comparison(winner, settings.seed, settings.confidence, ranges, by_kind)


def _worst_margins(studies: list[Study]) -> list[float]:
    return [worst_cases(study).margin for study in studies]


def _appraisal(
    line: Study, values: dict[str, float], robust: Offsets | None, is_winner: bool
) -> Appraisal:
    design = replaced(line, values)
    worst, drawn = worst_cases(design, thorough=True), chances(design)
    quick = not is_coupled(required_criteria(line))
    if worst.margin >= 0:
        standing = best_offsets(optimising(design, "nominal"), {}, paths=())
        standing = replace(standing, tolerance_share=1.0)
    elif quick and robust and robust.values == values and robust.tolerance_share is not None:
        standing = robust
    else:
        narrowing = optimising(design, "robust", narrow=True)
        standing = best_offsets(narrowing, {}, thorough=quick or is_winner, paths=())
    if standing.error is not None:
        raise SolveError(standing.error)
    lowest = int(worst.margins.argmin())
    labels = np.array([check.label for check in worst.checks])
    criteria = {}
    for label, chance in drawn.criteria.items():
        own = labels == label
        criteria[label] = CriterionAppraisal(
            required=bool(own.any()),
            margin=float(standing.scores[f"margin_{label}"][0]),
            worst_margin=float(worst.margins[own].min()) if own.any() else None,
            exact=bool(worst.exact[own].all()) if own.any() else None,
            chance=chance,
        )
    built = as_built(design, worst.draws[[lowest]], {})
    return Appraisal(
        values=values,
        margin=standing.margin,
        worst_margin=worst.margin,
        exact=bool(worst.exact.all()),
        governing=worst.checks[lowest].title,
        worst_case={path: float(column[0]) for path, column in built.items()},
        tolerance_share=standing.tolerance_share,
        chance=drawn.overall,
        samples=drawn.samples,
        unsolved=drawn.unsolved,
        unsolved_reason=drawn.reason,
        criteria=criteria,
    )
