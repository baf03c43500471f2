"""What all criteria have in common."""

from abc import abstractmethod
from collections.abc import Iterator
from itertools import product
from typing import ClassVar, Self, TypeAlias, get_args

from pydantic import Field

from shaftline.core.arrays import Array, Real
from shaftline.core.batch import Batch
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import FROM_STUDY
from shaftline.core.sections.fields import Model, Section, unknown_names

Limit: TypeAlias = tuple[Real, str]
"""A value and its source."""


class Criterion(Section):
    """One entry of a study's `criteria`: its keys, and the check itself."""

    title: ClassVar[str] = ""
    """What it checks, in a few plain words."""

    check: str
    """The kind of check: one of those below."""
    name: str | None = None
    """Its label in the results, where its column is `margin_LABEL`. If omitted it is the check's
    name, with `_2`, `_3` and so on from the second of a kind."""
    required: bool = True
    """If false it is scored and reported, but does not decide feasibility."""
    conditions: list[str] | None = Field(default=None, min_length=1)
    """The conditions in which it is checked. All are, unless the check says otherwise."""

    @classmethod
    def check_name(cls) -> str:
        """The `check` that a study names it by; empty for a base class."""
        return "".join(get_args(cls.model_fields["check"].annotation))

    @property
    def plain_title(self) -> str:
        """For people. Files and programs know a criterion by its label."""
        return self.title or in_words(self.check)

    @classmethod
    def default(cls, study: BaseStudy) -> Self | None:
        """How it is applied to a study that lists no `criteria`, if at all."""
        return None

    @abstractmethod
    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        """Yield the same findings, in the same order, whatever the batch's numbers."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        """Why it cannot be applied to this study, with keys from the criterion down."""
        yield from unknown_names(("conditions",), "condition", self.conditions, study.conditions)

    def model_under(self, run: Model) -> Model:
        """The shaft model that it is judged by, in a run with the model `run`."""
        return "linear"

    def screening_model(self) -> Model | None:
        """The model that judges it in a sweep that only screens; None if it is left out there."""
        return "linear"

    def chosen_conditions(self, study: BaseStudy) -> list[str]:
        return list(study.conditions) if self.conditions is None else self.conditions


class LineCriterion(Criterion):
    """A check on the shaft line."""

    models: ClassVar[tuple[Model, ...]] = get_args(Model)
    """Those that can judge it."""

    model: Model | None = None
    """The model that always judges this check, whichever judges the study. The foundation's checks
    have no such key."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        if study.shaft is None:
            yield Problem(("check",), f"'{self.check}' needs a shaft; add one or drop the check")

    def model_under(self, run: Model) -> Model:
        return self.model or run

    def screening_model(self) -> Model | None:
        return self.model or ("linear" if "linear" in self.models else None)


class BearingCriterion(LineCriterion):
    """A check on each of some bearings."""

    bearings: list[str] | None = Field(default=None, min_length=1)
    """For a check on bearings: the bearings or groups, or all to which it applies if omitted.
    Naming one to which it cannot apply is an error."""

    def lacks(self, study: BaseStudy, bearing: str) -> str | None:
        """What this bearing would need for the check to apply, such as "a length"."""
        return None

    def chosen_bearings(self, study: BaseStudy) -> list[str]:
        if self.bearings is None:
            return [name for name in study.bearings if self.lacks(study, name) is None]
        return study.members(*self.bearings)

    def applied(self, study: BaseStudy, conditions: list[str] | None = None) -> Self | None:
        """In these conditions, unless that leaves it nothing to check."""
        criterion = self.model_copy(update={"conditions": conditions}) if conditions else self
        return criterion if conditions != [] and any(criterion.cases(study)) else None

    def cases(self, study: BaseStudy) -> Iterator[tuple[str, str]]:
        """Each chosen bearing in each chosen condition."""
        return product(self.chosen_bearings(study), self.chosen_conditions(study))

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        known = study.bearings_and_groups()
        yield from unknown_names(("bearings",), "bearing or group", self.bearings, known)
        for index, name in enumerate(self.bearings or ()):
            for member in study.members(name):
                if need := self.lacks(study, member):
                    yield Problem(("bearings", index), f"'{self.check}' on '{member}' needs {need}")
        if self.bearings is None and study.bearings and not self.chosen_bearings(study):
            need = self.lacks(study, next(iter(study.bearings)))
            yield Problem(("check",), f"'{self.check}' applies to no bearing: it needs {need}")


def in_words(key: str) -> str:
    """`bolt_safety` is `Bolt safety`."""
    return key[:1].upper() + key[1:].replace("_", " ")


def within(
    subject: str,
    condition: str | None,
    value: Array,
    unit: str,
    *,
    least: Limit | None = None,
    most: Limit | None = None,
) -> Iterator[Finding]:
    """A finding for each limit that there is on a signed value."""
    if least is not None:
        yield Finding(subject, condition, (value,), "min", least[0], unit, least[1])
    if most is not None:
        yield Finding(subject, condition, (value,), "max", most[0], unit, most[1])


def given(limit: Real | None) -> Limit | None:
    return None if limit is None else (limit, FROM_STUDY)


def given_or(limit: Real | None, default: Real, source: str) -> Limit:
    """A limit and its source: the study's if it gives one, or else the default."""
    return given(limit) or (default, source)
