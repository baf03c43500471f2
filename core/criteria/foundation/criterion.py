"""What the checks on a foundation have in common."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import ClassVar, Self, TypeAlias

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import Criterion, Limit, given, within
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import Problem
from shaftline.core.foundation.layout import kind_of
from shaftline.core.foundation.materials import RESINS, foundation_of, is_poured, resin_of
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import Model

Range: TypeAlias = tuple[Limit | None, Limit | None]
"""The least and the most that is allowed."""


class FoundationCriterion(Criterion):
    @classmethod
    def usual(cls) -> Self | None:
        return cls(check=cls.check_name())

    @classmethod
    def default(cls, study: BaseStudy) -> Self | None:
        """Every usual check for which the study has the data."""
        rule = None if study.foundation is None else cls.usual()
        return None if rule is None or rule.waived(study) or rule.lacks(study) else rule

    def why_not(self, study: BaseStudy) -> str:
        if self.waived(study):
            return "a rule for resin; these chocks are machined"
        return f"needs {need}" if (need := self.lacks(study)) else "not among the study's criteria"

    def lacks(self, study: BaseStudy) -> str | None:
        """What the study would need for this to be checked."""
        return None

    def waived(self, study: BaseStudy) -> bool:
        """Whether it is a rule for resin, and the chocks are machined."""
        return False

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        need: str | None = "a `foundation`"
        if study.foundation is not None:
            known = study.foundation.chocks.resin in RESINS.names(study.resins)
            need = self.lacks(study) if known and not self.waived(study) else None
        if need is not None:
            yield Problem(("check",), f"'{self.check}' needs {need}; add that or drop the check")


class ChockRule(FoundationCriterion):
    """One quantity of the chocks, within limits that their material brings."""

    unit: ClassVar[str]
    resin_keys: ClassVar[tuple[str | None, str | None]] = None, None
    """The resin's limits that hold where `min_<unit>` and `max_<unit>` are left out."""

    def limits(self, study: BaseStudy) -> Range:
        least, most = (
            given(getattr(self, f"{bound}_{self.unit}")) or resin_of(study).limit(key)
            if key
            else None
            for bound, key in zip(("min", "max"), self.resin_keys, strict=True)
        )
        return least, most

    @abstractmethod
    def values(self, batch: Batch) -> Iterator[tuple[str | None, Array]]:
        """In `unit`, each with its condition if it has one."""

    def lacks(self, study: BaseStudy) -> str | None:
        return None if any(self.limits(study)) else "a limit, of its own or under `resins`"

    def waived(self, study: BaseStudy) -> bool:
        return not (is_poured(study) or any(self.limits(study)))

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        if not self.waived(batch.study):
            least, most = self.limits(batch.study)
            for condition, value in self.values(batch):
                yield from within("chocks", condition, value, self.unit, least=least, most=most)


def lacks_single_chocks(study: BaseStudy) -> str | None:
    strips = kind_of(foundation_of(study).chocks) == "strips"
    return "single chocks, by bolts_per_chock or a plan" if strips else None
