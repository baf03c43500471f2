"""The checks on one design, and the verdict that follows from them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Literal, Self

import numpy as np

from shaftline.core.arrays import Real
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import Criterion, in_words
from shaftline.core.criteria.finding import Finding
from shaftline.core.records import HIDDEN, to_json
from shaftline.core.results.assessment import Assessed, assess
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study

BY_MARGIN = attrgetter("margin")


@dataclass(frozen=True)
class Check:
    """One value against one limit."""

    check: str
    """The kind of its criterion."""
    label: str
    """Its criterion's name, which no other in the study has."""
    title: str
    """The label with the subject and the condition, as in `slope: stern, cold`."""
    subject: str
    """What is checked, such as a bearing."""
    condition: str | None
    """The condition, if the value depends on one."""
    value: float
    """The value that was found, in `unit`."""
    bound: Literal["min", "max"]
    """Whether the limit is a least or a greatest value."""
    limit: float
    """The limit, in `unit`."""
    unit: str
    """The unit of value and limit. It is empty for a ratio."""
    margin: float
    """What it has to spare, as a share of the limit. It is negative where the check fails."""
    required: bool
    """Whether it decides feasibility."""
    met: bool
    """Whether its margin is not negative."""
    source: str
    """Where the limit comes from: a publication, "assumed" or "the study"."""
    model: Model | None = None
    """The model that judged it."""
    quantity: str = field(default="", compare=False, metadata=HIDDEN)
    """Its criterion's plain title."""
    note: str | None = None
    """The value in words, such as "lifted by 1.4 mm", where its number would mislead."""

    @classmethod
    def of(
        cls,
        label: str,
        finding: Finding,
        criterion: Criterion | None = None,
        model: Model | None = None,
    ) -> Self:
        margin = _number(finding.margin)
        return cls(
            check=label if criterion is None else criterion.check,
            label=label,
            title=finding.title(label),
            subject=finding.subject,
            condition=finding.condition,
            value=_number(finding.value),
            bound=finding.bound,
            limit=_number(finding.limit),
            unit=finding.unit,
            margin=margin,
            required=criterion is None or criterion.required,
            met=margin >= 0,
            source=finding.source,
            model=model,
            quantity=in_words(label) if criterion is None else criterion.plain_title,
            note=finding.note,
        )

    @property
    def plain_title(self) -> str:
        """For people: `Bearing load: main_1, ahead`."""
        return (self.quantity or self.label) + self.title.removeprefix(self.label)


@dataclass(frozen=True)
class Verdict:
    """Without a required check there is no margin, and nothing to fail."""

    checks: tuple[Check, ...] = field(metadata={"key": "criteria"})
    """Every check, for each subject and condition."""
    margin: float | None
    """The least margin of the required checks."""
    feasible: bool
    """Whether every required check is met."""
    governing: str | None
    """The title of the required check with the least margin."""
    warnings: tuple[str, ...]
    """What is doubtful about the input or the result."""

    @classmethod
    def of(cls, checks: Iterable[Check], warnings: Iterable[str] = ()) -> Self:
        checks = tuple(checks)
        worst = min((check for check in checks if check.required), key=BY_MARGIN, default=None)
        if worst is None:
            return cls(checks, None, True, None, tuple(warnings))
        return cls(checks, worst.margin, worst.met, worst.title, tuple(warnings))

    @property
    def ranked(self) -> list[Check]:
        """The required checks first, and of each sort the worst first."""
        return sorted(self.checks, key=lambda check: (not check.required, check.margin))

    @property
    def worst(self) -> dict[str, Check]:
        """Each criterion where its margin is least, by label and as `ranked`."""
        found: dict[str, Check] = {}
        for check in self.ranked:
            found.setdefault(check.label, check)
        return found


def judge(batch: Batch[Study], model: Model = "linear") -> Verdict:
    """A batch of one, by all its criteria."""
    return verdict_on(batch, assess(batch, model))


def verdict_on(batch: Batch[Study], assessed: Iterable[Assessed]) -> Verdict:
    checks = [Check.of(a.label, a.finding, a.criterion, a.model) for a in assessed]
    return Verdict.of(checks, batch.flags)


def _number(value: Real) -> float:
    return float(to_json(np.asarray(value).item()))
