"""Checks on the lubricant film."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from shaftline.core.batch import Batch, Model
from shaftline.core.bearing.lining import film_lacks
from shaftline.core.criteria.criterion import BearingCriterion, Criterion
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import Problem
from shaftline.core.shaft.journal import film_thickness, journal_deflection
from shaftline.core.units import MM

if TYPE_CHECKING:
    from shaftline.core.study.study import Study


class Film(BearingCriterion):
    """The journal's deflection at the bearing's ends stays within the film's thickness."""

    check: Literal["film"]

    def lacks(self, study: Study, bearing: str) -> str | None:
        return film_lacks(study, bearing)

    def chosen_conditions(self, study: Study) -> list[str]:
        return self.conditions or [c for c in study.conditions if study.operation(c).running]

    def problems(self, study: Study) -> Iterator[Problem]:
        yield from super().problems(study)
        if not self.chosen_conditions(study):
            yield Problem(("check",), "a film needs a turning shaft; give a condition a speed_rpm")

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        source = "Sitic (2024), with the film from the Reynolds equation"
        for bearing, condition in self.cases(batch.study):
            up, side = journal_deflection(batch, model, condition, bearing)
            limit = film_thickness(batch, model, condition, bearing) / MM
            yield Finding(bearing, condition, (up / MM, side / MM), "max", limit, "mm", source)


KINDS = (Film,)


def defaults(study: Study) -> list[Criterion]:
    """Reported only: the published check rejects bearings that serve well once run in."""
    film = Film(check="film", required=False)
    return [film] if any(film.cases(study)) else []
