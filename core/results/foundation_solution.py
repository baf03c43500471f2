"""A foundation on its own, solved and judged."""

from dataclasses import dataclass, field

from shaftline.core.batch import Batch
from shaftline.core.criteria.foundation.criterion import FoundationCriterion
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT, INLINE, of_one_design
from shaftline.core.results.assessment import Assessed, criteria_of
from shaftline.core.results.foundation import FoundationResult, foundation_result
from shaftline.core.results.verdict import Verdict, verdict_on
from shaftline.core.study import Study


@dataclass(frozen=True)
class FoundationSolution:
    format: int
    name: str
    foundation: FoundationResult = field(metadata=INLINE)
    verdict: Verdict = field(metadata=INLINE)


def foundation_solution(batch: Batch[Study]) -> FoundationSolution:
    """What `shaftline chocks --json` prints. Checks on the shaft line are left to `solve`."""
    study = batch.study
    if study.foundation is None:
        raise InputError(
            "the study has no `foundation`; add one (`shaftline init DIR --example g95` shows how)"
        )
    result = of_one_design(batch.once(foundation_result))
    assessed = [
        Assessed(label, criterion, "linear", finding)
        for label, criterion in criteria_of(study).items()
        if isinstance(criterion, FoundationCriterion)
        for finding in criterion.findings(batch, "linear")
    ]
    return FoundationSolution(FORMAT, study.name, result, verdict_on(batch, assessed))
