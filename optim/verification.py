"""The finalists solved again with the higher models, and where those overturn the linear one."""

from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

import numpy as np

from shaftline.core.batch import Batch
from shaftline.core.errors import ShaftlineError
from shaftline.core.results.assessment import assess
from shaftline.core.results.solution import verdict
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.optim.mapping import Mapper, in_turn

Verdict: TypeAlias = dict[str, Any]
"""`feasible`, `margin`, `governing`, `failing`, `warnings`, and `error` if there is no answer."""


def verify(
    finalists: Sequence[Study], mapper: Mapper = in_turn
) -> tuple[list[dict[Model, Verdict]], list[dict[str, Any]]]:
    """Each finalist's verdict by model, and the checks on which the models disagree."""
    # The slowest first, so that no worker is left with one of them at the end.
    models: tuple[Model, ...] = ("film", "contact", "linear") if finalists[0].shaft else ("linear",)
    cases = [(index, model) for model in models for index in range(len(finalists))]
    judged = dict(zip(cases, mapper(_judged, [(finalists[i], m) for i, m in cases]), strict=True))
    verdicts, disagreements = [], []
    for index in range(len(finalists)):
        verdicts.append({model: judged[index, model][0] for model in reversed(models)})
        for model in reversed(models):
            overturned = _overturned(judged[index, "linear"][1], judged[index, model][1])
            disagreements += [{"finalist": index + 1, "model": model} | row for row in overturned]
    return verdicts, disagreements


def _judged(case: tuple[Study, Model]) -> tuple[Verdict, dict[str, dict[str, Any]]]:
    """The verdict, and each check by its title at the nearer of its limits."""
    study, model = case
    try:
        batch = Batch(study)
        found = verdict(batch, list(assess(batch, model)))
    except (ShaftlineError, ArithmeticError, np.linalg.LinAlgError) as error:
        unknown = dict.fromkeys(("feasible", "margin", "governing"))
        return unknown | {"failing": [], "warnings": [], "error": str(error)}, {}
    checks: dict[str, dict[str, Any]] = {}
    for row in sorted(found["criteria"], key=itemgetter("margin")):
        checks.setdefault(row["title"], {key: row[key] for key in ("title", "margin", "required")})
    summary = {key: found[key] for key in ("feasible", "margin", "governing")}
    failing = [check for check in checks.values() if check["margin"] < 0]
    return summary | {"failing": failing, "warnings": found["warnings"], "error": None}, checks


def _overturned(
    linear: Mapping[str, Mapping[str, Any]], higher: Mapping[str, Mapping[str, Any]]
) -> list[dict[str, Any]]:
    """A check that only the higher model makes counts as met in the linear one."""
    rows = (
        {**check, "linear_margin": linear.get(title, {}).get("margin")}
        for title, check in higher.items()
    )
    return [row for row in rows if (row["margin"] < 0) != ((row["linear_margin"] or 0.0) < 0)]
