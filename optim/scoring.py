"""Margins and responses of many designs, as columns."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, SolveError
from shaftline.core.results.assessment import assess, criteria_of, needs_higher_model
from shaftline.core.results.responses import response_of
from shaftline.core.sections.fields import Model, unknown
from shaftline.core.study import Study
from shaftline.optim.batches import Designs, Rejected, Rows, batches, design_count

Scores: TypeAlias = dict[str, NDArray[Any]]

TEXT_COLUMNS = ("governing", "error", "warning")
"""Object arrays, None where there is nothing to say. `feasible` is boolean, the rest are floats."""


def score_columns(study: Study, responses: Sequence[str] = ()) -> list[str]:
    margins = [f"margin_{label}" for label in criteria_of(study)]
    columns = ["feasible", "margin", "governing", *margins, *responses, "error", "warning"]
    return list(dict.fromkeys(columns))


def score(
    study: Study,
    designs: Designs,
    *,
    model: Model | None = None,
    responses: Sequence[str] = (),
    near: Batch | None = None,
    screening: bool = False,
) -> Scores:
    """The columns of `score_columns`, a row a design.

    A response is `margin`, `margin_LABEL`, `value_LABEL` (a criterion's value where its margin is
    least), or any name that `core.readings.reading` knows. A design that cannot be solved has
    its reason under `error`, NaN for every number, and is not feasible.

    In a higher model each design starts from the nearest one before it, or in `near`. With
    `screening`, a criterion that only a higher model can judge is left out, and its margin is NaN.
    """
    count, model = design_count(designs), study.deciding_model(model)
    scores: Scores = {
        name: np.full(count, None if name in TEXT_COLUMNS else np.nan)
        for name in score_columns(study, responses)
    }
    labels = criteria_of(study)
    of_criteria = [
        "margin",
        *(f"{kind}_{label}" for kind in ("margin", "value") for label in labels),
    ]
    readings = [name for name in responses if name not in of_criteria]
    for name in readings:
        if name.startswith(("margin_", "value_")):
            raise InputError(unknown("response", name, of_criteria))
    coupled = model != "linear" or needs_higher_model(study, model, screening=screening)
    for rows, batch in batches(study, designs, coupled=coupled, near=near):
        if isinstance(batch, Rejected):
            scores["error"][rows] = batch.reason
            continue
        try:
            # Overflow in an absurd design ends as NaN, which is caught below.
            with np.errstate(all="ignore"):
                found = _margins(batch, model, scores, screening)
                found |= {name: response_of(batch, model, name) for name in readings}
        except (SolveError, np.linalg.LinAlgError) as error:
            scores["error"][rows] = str(error)
            continue
        _record(scores, rows, batch, found)
    solved = scores["error"] == None  # noqa: E711
    scores["feasible"] = solved & ~(scores["margin"] < 0)
    return scores


def _margins(batch: Batch[Study], model: Model, wanted: Scores, screening: bool) -> Scores:
    found: Scores = {}
    least = np.full(batch.size, np.inf)
    worst = np.zeros(batch.size, dtype=np.int32)
    titles: list[str | None] = [None]
    for each in assess(batch, model, screening=screening):
        margin = each.finding.margin
        margin_key, value_key = f"margin_{each.label}", f"value_{each.label}"
        if (so_far := found.get(margin_key)) is None:
            so_far = found[margin_key] = np.full(batch.size, np.inf)
        if value_key in wanted:
            earlier = found.get(value_key, np.nan)
            found[value_key] = np.where(margin < so_far, each.finding.value, earlier)
        np.minimum(so_far, margin, out=so_far)
        if each.criterion.required and (governs := margin < least).any():
            # Titles only grow in number, and a maximum is quicker than a masked write.
            np.maximum(worst, governs * np.int32(len(titles)), out=worst)
            np.minimum(least, margin, out=least)
            titles.append(each.title)
    if len(titles) > 1:
        found |= {"margin": least, "governing": np.array(titles, dtype=object)[worst]}
    return found


def _record(scores: Scores, rows: Rows, batch: Batch[Study], found: Scores) -> None:
    for name, values in found.items():
        if name in scores:
            scores[name][rows] = values
        if name not in TEXT_COLUMNS:
            batch.refuse(~np.isfinite(values), "a result is not a finite number")
    for warning, where in reversed(batch.flags.items()):
        earlier = scores["warning"][rows[where]]
        joined = {text: warning if text is None else f"{warning}; {text}" for text in set(earlier)}
        scores["warning"][rows[where]] = [joined[text] for text in earlier]
    for reason, where in reversed(batch.refusals.items()):
        for name, values in scores.items():
            values[rows[where]] = None if name in TEXT_COLUMNS else np.nan
        scores["error"][rows[where]] = reason
