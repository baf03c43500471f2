"""One design, solved and judged, as plain data."""

from operator import itemgetter
from typing import Any

import numpy as np

from shaftline.core.alignment.linear import supports_of
from shaftline.core.batch import Batch
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import SolveError
from shaftline.core.records import entries, has_entries
from shaftline.core.results.assessment import Assessed, assess
from shaftline.core.results.foundation import foundation_result
from shaftline.core.results.responses import bearing_readings, shaft_readings
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.core.units import KN, MM

FORMAT = 1


def solution(batch: Batch[Study], model: Model = "linear") -> dict[str, Any]:
    """What `shaftline solve --json` prints, for a batch of one."""
    study = batch.study
    result: dict[str, Any] = {"format": FORMAT, "name": study.name, "model": model}
    if study.shaft is not None:
        result["conditions"] = {name: _condition(batch, model, name) for name in study.conditions}
        result["influence_kN_mm"] = supports_of(batch).influence * (MM / KN)
    if study.foundation is not None:
        result["foundation"] = batch.once(foundation_result)
    return dict(plain(result) | verdict(batch, list(assess(batch, model))))


def verdict(batch: Batch[Study], assessed: list[Assessed]) -> dict[str, Any]:
    rows = [
        criterion_row(each.label, each.finding)
        | {"check": each.criterion.check, "required": each.criterion.required, "model": each.model}
        for each in assessed
    ]
    return verdict_of(rows) | {"warnings": list(batch.flags)}


def verdict_of(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Without a required check there is no margin, and nothing to fail."""
    worst = min((row for row in rows if row["required"]), key=itemgetter("margin"), default={})
    return {
        "criteria": rows,
        "margin": worst.get("margin"),
        "feasible": worst.get("met", True),
        "governing": worst.get("title"),
    }


def criterion_row(label: str, finding: Finding) -> dict[str, Any]:
    margin = plain(finding.margin)
    return {
        "check": label,
        "label": label,
        "title": finding.title(label),
        "subject": finding.subject,
        "condition": finding.condition,
        "value": plain(finding.value),
        "bound": finding.bound,
        "limit": float(plain(finding.limit)),
        "unit": finding.unit,
        "margin": margin,
        "required": True,
        "met": margin >= 0,
        "source": finding.source,
    }


def plain(value: Any) -> Any:
    """Nested readings of a batch of one, without their design axis, as Python's own types."""
    if has_entries(value):
        return {key: plain(entry) for key, entry in entries(value).items()}
    if not isinstance(value, np.ndarray | np.generic | float):
        return value
    array = np.asarray(value)
    if array.dtype.kind == "f":
        if not np.isfinite(array).all():
            raise SolveError("a result is not a finite number: check the sizes and their units")
        array = array + 0.0  # no negative zero
    return (array[0] if np.ndim(array) else array).tolist()


def _condition(batch: Batch[Study], model: Model, name: str) -> dict[str, Any]:
    bearings = {b: batch.once(bearing_readings, model, name, b) for b in batch.study.bearings}
    return {"bearings": bearings, **batch.once(shaft_readings, model, name)}
