"""Checks on the lubricant film, and on what a lined bearing endures."""

from collections.abc import Iterator
from typing import ClassVar, Literal, Self

from shaftline.core.alignment.journal import journal_deflection
from shaftline.core.alignment.linear_film import film_thickness
from shaftline.core.alignment.lining import film_lacks, is_lined, lining_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import per_design
from shaftline.core.batch import Batch
from shaftline.core.bearing.materials import FULL_FILM_RATIO
from shaftline.core.criteria.criterion import BearingCriterion, Limit, given, within
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import FROM_STUDY
from shaftline.core.sections.fields import Model, Positive
from shaftline.core.units import MM, RPM, UM

_LINED = "a length and a liner"
_CLEAR = f"assumed: {FULL_FILM_RATIO:g} times the roughness"


class _Running(BearingCriterion):
    """A check that takes the conditions with a speed, unless it names its own."""

    def chosen_conditions(self, study: BaseStudy) -> list[str]:
        return self.conditions or study.conditions_when(running=True)

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        if not self.chosen_conditions(study):
            yield Problem(("check",), "a film needs a turning shaft; give a condition a speed_rpm")


class _Lined(BearingCriterion):
    """A check that the linear model is blind to. Without `model`, the film model judges it."""

    models: ClassVar[tuple[Model, ...]] = ("film",)
    """Those that `model` may name."""

    def lacks(self, study: BaseStudy, bearing: str) -> str | None:
        return None if is_lined(study, bearing) else _LINED

    def model_under(self, run: Model) -> Model:
        return self.model or "film"

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        if self.model is not None and self.model not in self.models:
            mend = f"choose {' or '.join(self.models)}"
            yield Problem(("model",), f"the {self.model} model cannot judge '{self.check}'; {mend}")


class Film(_Running):
    """The journal stays clear of its bore: in the film model by its least film, and in the others
    while its deflection at the bearing's ends is within the film of an aligned journal."""

    title = "Journal clear of the bore"
    check: Literal["film"]

    @classmethod
    def default(cls, study: BaseStudy) -> Self | None:
        """Reported only: the published check rejects bearings that serve well once run in."""
        return cls(check="film", required=False).applied(study)

    def lacks(self, study: BaseStudy, bearing: str) -> str | None:
        return film_lacks(study, bearing)

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        source = "Sitic (2024), with the film from the Reynolds equation"
        for bearing, condition in self.cases(batch.study):
            if model == "film" and is_lined(batch.study, bearing):
                yield _least_film(batch, model, condition, bearing, None)
                continue
            up, side = journal_deflection(batch, model, condition, bearing)
            limit = film_thickness(batch, model, condition, bearing) / MM
            yield Finding(bearing, condition, (up / MM, side / MM), "max", limit, "mm", source)


class MinFilm(_Running, _Lined):
    """The least film. With `model: linear` it is that of an aligned journal in a rigid bush."""

    models = ("linear", "film")

    title = "Least film thickness"
    check: Literal["min_film"]
    min_um: Positive | None = None
    """Three times the roughness if omitted."""

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        for bearing, condition in self.cases(batch.study):
            yield _least_film(batch, model, condition, bearing, given(self.min_um))


class PeakPressure(_Lined):
    """The greatest pressure on the liner, of film and asperities together."""

    models = ("contact", "film")

    title = "Peak bearing pressure"
    check: Literal["peak_pressure"]
    max_MPa: Positive | None = None
    """The liner's own limit if omitted."""

    def lacks(self, study: BaseStudy, bearing: str) -> str | None:
        limit = None if self._limit(study, bearing) else "max_MPa, or a liner that has a limit"
        return super().lacks(study, bearing) or limit

    def model_under(self, run: Model) -> Model:
        return self.model or (run if run in self.models else "film")

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        for bearing, condition in self.cases(batch.study):
            peak = per_design(state_of(batch, model, condition).contacts[bearing].peak_pressure_MPa)
            limit = self._limit(batch.study, bearing)
            yield from within(bearing, condition, peak, "MPa", most=limit)

    def _limit(self, study: BaseStudy, bearing: str) -> Limit | None:
        return given(self.max_MPa) or lining_of(study, bearing).liner.limit("max_peak_pressure_MPa")


class Temperature(_Running, _Lined):
    """The film's temperature, from its heat balance."""

    title = "Film temperature"
    check: Literal["temperature"]
    of: Literal["mean", "peak"] = "mean"
    """`peak` judges the estimate of the hottest spot."""
    max_C: Positive | None = None
    """The liner's own limit if omitted."""

    @property
    def plain_title(self) -> str:
        return "Hottest spot in the film" if self.of == "peak" else self.title

    def lacks(self, study: BaseStudy, bearing: str) -> str | None:
        if not is_lined(study, bearing):
            return _LINED
        if lining_of(study, bearing).lubricant.values.kind is None:
            return "a lubricant"
        if self.of == "peak" and study.bearings[bearing].temperature_C is not None:
            return "supply_temperature_C in place of temperature_C"
        return None if self._limit(study, bearing) else "max_C, or a liner that has a limit"

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        for bearing, condition in self.cases(batch.study):
            film = state_of(batch, model, condition).films[bearing]
            warmth = film.peak_temperature_C if self.of == "peak" else film.temperature_C
            limit = self._limit(batch.study, bearing)
            assert warmth is not None
            yield from within(bearing, condition, per_design(warmth), "C", most=limit)

    def _limit(self, study: BaseStudy, bearing: str) -> Limit | None:
        return given(self.max_C) or lining_of(study, bearing).liner.limit("max_temperature_C")


class LiftOffSpeed(_Lined):
    """The speed from which the film is whole, under a condition's loads and in its direction.

    Without `conditions` it takes those at rest, turning ahead, or all if none is at rest.
    """

    title = "Lift-off speed"
    check: Literal["lift_off_speed"]
    max_rpm: Positive
    """The least speed at which the shaft runs for long."""

    def chosen_conditions(self, study: BaseStudy) -> list[str]:
        return self.conditions or study.conditions_when(running=False) or list(study.conditions)

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        # Imported here, since it brings in SciPy and the linear model must start quickly.
        from shaftline.core.alignment.coupled import lift_off_of

        limit = per_design(self.max_rpm)
        for bearing, condition in self.cases(batch.study):
            speed, lifts = lift_off_of(batch, condition, bearing, 2 * limit * RPM)
            batch.flag(
                ~lifts,
                f"the journal in '{bearing}' does not lift off in '{condition}'; the speed at "
                "which the search ended stands for its lift-off speed",
            )
            value = per_design(speed / RPM)
            yield Finding(bearing, condition, (value,), "max", limit, "rpm", FROM_STUDY)


def _least_film(
    batch: Batch, model: Model, condition: str, bearing: str, limit: Limit | None
) -> Finding:
    if model == "film":
        film = per_design(state_of(batch, model, condition).films[bearing].min_film_um)
    else:
        film = film_thickness(batch, model, condition, bearing) / UM
    full = FULL_FILM_RATIO * lining_of(batch.study, bearing).roughness / UM
    least, source = limit or (full, _CLEAR)
    return Finding(bearing, condition, (film,), "min", least, "um", source)
