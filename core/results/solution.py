"""One design, solved and judged."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import cast

from shaftline.core.alignment.linear import supports_of
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.records import FORMAT, INLINE, of_one_design
from shaftline.core.results.foundation import FoundationResult, foundation_result
from shaftline.core.results.responses import (
    BearingResult,
    CouplingResult,
    StressResult,
    bearing_result,
    coupling_results,
    stress_result,
)
from shaftline.core.results.verdict import Verdict, judge
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.core.units import KN, MM


@dataclass(frozen=True)
class ConditionResult:
    """The line in one condition."""

    bearings: Mapping[str, BearingResult[float]]
    """Each bearing's result, by its name."""
    stress: StressResult[float] = field(metadata=INLINE)
    """The greatest stresses along the shaft."""
    couplings: Mapping[str, CouplingResult[float]] | None = None
    """The flexible couplings, if there are any."""


@dataclass(frozen=True)
class LineResult:
    """The shaft on its bearings."""

    conditions: Mapping[str, ConditionResult]
    """Each condition's result, by its name."""
    influence_kN_mm: Array
    """The influence numbers: the change of the reaction in each row as the bearing of each column
    is raised."""

    @property
    def bearings(self) -> list[str]:
        return list(next(iter(self.conditions.values())).bearings)


@dataclass(frozen=True, kw_only=True)
class Solution:
    """What `shaftline solve` prints."""

    format: int = FORMAT
    """The version of the result's format."""
    name: str
    """The study's name."""
    model: Model
    """The model that solved it."""
    line: LineResult | None = field(metadata=INLINE)
    """The shaft line's result, if the study has a shaft."""
    foundation: FoundationResult | None = None
    """The foundation's result, if the study has one."""
    verdict: Verdict = field(metadata=INLINE)
    """The checks, and the verdict that follows from them."""

    @property
    def conditions(self) -> Mapping[str, ConditionResult]:
        return {} if self.line is None else self.line.conditions


def solution(batch: Batch[Study], model: Model = "linear") -> Solution:
    """Of a batch of one."""
    study, line, foundation = batch.study, None, None
    if study.shaft is not None:
        conditions = {name: _condition(batch, model, name) for name in study.conditions}
        line = LineResult(conditions, of_one_design(supports_of(batch).influence * (MM / KN)))
    if study.foundation is not None:
        foundation = of_one_design(batch.once(foundation_result))
    verdict = judge(batch, model)
    return Solution(name=study.name, model=model, line=line, foundation=foundation, verdict=verdict)


def _condition(batch: Batch[Study], model: Model, name: str) -> ConditionResult:
    bearings = {b: batch.once(bearing_result, model, name, b) for b in batch.study.bearings}
    stress = batch.once(stress_result, model, name)
    couplings = batch.once(coupling_results, model, name)
    return ConditionResult(
        cast(Mapping[str, BearingResult[float]], of_one_design(bearings)),
        cast(StressResult[float], of_one_design(stress)),
        cast(Mapping[str, CouplingResult[float]], of_one_design(couplings)) or None,
    )
