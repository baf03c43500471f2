"""A study's criteria, applied to a batch."""

from collections.abc import Iterator
from dataclasses import dataclass

from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.criteria.finding import Finding
from shaftline.core.criteria.kinds import default_criteria
from shaftline.core.errors import Problem
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study


@dataclass(frozen=True)
class Assessed:
    """A finding, with the criterion that made it."""

    label: str
    criterion: Criterion
    model: Model
    finding: Finding

    @property
    def title(self) -> str:
        return self.finding.title(self.label)


def criteria_of(study: Study) -> dict[str, Criterion]:
    """By label: a criterion's `name`, or its check, numbered from the second of a kind."""
    criteria = default_criteria(study) if study.criteria is None else study.criteria
    named = {criterion.name for criterion in criteria}
    labelled: dict[str, Criterion] = {}
    for criterion in criteria:
        label, number = criterion.name or criterion.check, 1
        while criterion.name is None and (label in labelled or label in named):
            number += 1
            label = f"{criterion.check}_{number}"
        labelled[label] = criterion
    return labelled


def assess(
    batch: Batch[Study], model: Model = "linear", *, screening: bool = False
) -> Iterator[Assessed]:
    """Every finding in turn, so that a caller who keeps only margins needs little memory.

    With `screening`, no higher model is solved unless a criterion names one itself.
    """
    for label, criterion, judged_by in _judges(batch.study, model, screening):
        for finding in criterion.findings(batch, judged_by):
            yield Assessed(label, criterion, judged_by, finding)


def needs_higher_model(study: Study, model: Model = "linear", *, screening: bool = False) -> bool:
    """Whether any criterion is judged by the contact or the film model."""
    return any(judged_by != "linear" for *_, judged_by in _judges(study, model, screening))


def _judges(study: Study, model: Model, screening: bool) -> Iterator[tuple[str, Criterion, Model]]:
    for label, criterion in criteria_of(study).items():
        if judged_by := criterion.screening_model() if screening else criterion.model_under(model):
            yield label, criterion, judged_by


def criteria_problems(study: Study) -> Iterator[Problem]:
    names: set[str] = set()
    for index, criterion in enumerate(study.criteria or ()):
        yield from (problem.under("criteria", index) for problem in criterion.problems(study))
        if criterion.name in names:
            yield Problem(
                ("criteria", index, "name"), "another criterion has this name; rename one"
            )
        if criterion.name is not None:
            names.add(criterion.name)
