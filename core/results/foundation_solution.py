"""A foundation on its own, solved and judged, as plain data."""

from typing import Any

from shaftline.core.batch import Batch
from shaftline.core.criteria.foundation.criterion import FoundationCriterion
from shaftline.core.errors import InputError
from shaftline.core.results.assessment import Assessed, criteria_of
from shaftline.core.results.foundation import foundation_result
from shaftline.core.results.solution import FORMAT, plain, verdict
from shaftline.core.study import Study


def foundation_solution(batch: Batch[Study]) -> dict[str, Any]:
    """What `shaftline chocks --json` prints. Checks on the shaft line are left to `solve`."""
    study = batch.study
    if study.foundation is None:
        raise InputError(
            "the study has no `foundation`; add one (`shaftline init DIR --example g95` shows how)"
        )
    readings = plain(batch.once(foundation_result))
    assessed = [
        Assessed(label, criterion, "linear", finding)
        for label, criterion in criteria_of(study).items()
        if isinstance(criterion, FoundationCriterion)
        for finding in criterion.findings(batch, "linear")
    ]
    return {"format": FORMAT, "name": study.name, **readings, **verdict(batch, assessed)}
