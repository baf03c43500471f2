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


def assess(batch: Batch[Study], model: Model = "linear") -> Iterator[Assessed]:
    """Every finding in turn, so that a caller who keeps only margins needs little memory."""
    for label, criterion in criteria_of(batch.study).items():
        judged_by = criterion.model_under(model)
        for finding in criterion.findings(batch, judged_by):
            yield Assessed(label, criterion, judged_by, finding)


def needs_higher_model(study: Study, model: Model = "linear") -> bool:
    """Whether designs must be solved one at a time."""
    criteria = criteria_of(study).values()
    return any(criterion.model_under(model) != "linear" for criterion in criteria)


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
