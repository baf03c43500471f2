"""The yard's sheets as records. The commands, the API, the report and the export all show these."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from shaftline.core.batch import Batch
from shaftline.core.errors import ShaftlineError
from shaftline.core.records import FORMAT, HIDDEN, INLINE, to_json
from shaftline.core.results.as_built import AsBuilt
from shaftline.core.results.yard_tolerances import (
    FlangeTolerance,
    ToleranceCheck,
    flange_tolerances,
    jack_tolerances,
)
from shaftline.core.sections.fields import Model
from shaftline.core.sections.yard import Gauge, Jack
from shaftline.core.study import Study
from shaftline.core.yard import plan
from shaftline.core.yard.boring import Boring, boring_of, lined_bearings
from shaftline.core.yard.gap_sag import DialCheck, StageSetting, stage_setting
from shaftline.core.yard.gauges import (
    ExpectedStrain,
    MeasuredStrain,
    expected_strain,
    gauge_warnings,
)
from shaftline.core.yard.jack_loop import MeasuredJackUp
from shaftline.core.yard.jack_up import JackUpTest, planned_jack_up
from shaftline.optim.correction import Correction
from shaftline.workflow.presentation.formatting import margin_text, uncapitalised
from shaftline.workflow.presentation.names import Names


@dataclass(frozen=True)
class YardResult:
    name: str
    """The study's."""
    model: Model
    """At rest, `film` gives the figures of `contact`, and judges the criteria in its own way."""

    def to_dict(self) -> dict[str, Any]:
        """What the command of the same name prints with `--json`."""
        return {"format": FORMAT, **to_json(self)}


@dataclass(frozen=True)
class GapSagSheet(YardResult):
    """What to set at each open flange, stage by stage."""

    stages: Mapping[str, StageSetting]
    readings: list[DialCheck]
    tolerance_check: ToleranceCheck[FlangeTolerance] | None
    """Against the criteria; None if none is required."""
    warnings: list[str]
    refused: Mapping[str, ShaftlineError] = field(repr=False, metadata=HIDDEN)
    """What a report could not work out, and why. Empty from the API, which raises."""


@dataclass(frozen=True)
class JackSheet(YardResult):
    """What each jack should read, and what one has read."""

    jacks: Mapping[str, JackUpTest]
    """By bearing."""
    measured: MeasuredJackUp | None
    tolerance_check: ToleranceCheck[float] | None
    """Against the criteria; None if none is required."""
    warnings: list[str]
    refused: Mapping[str, ShaftlineError] = field(repr=False, metadata=HIDDEN)
    """What a report could not work out, and why. Empty from the API, which raises."""


@dataclass(frozen=True)
class GaugeSheet(YardResult):
    """What each strain gauge should read, and the moments that readings show."""

    condition: str
    gauges: Mapping[str, ExpectedStrain]
    measured: Mapping[str, MeasuredStrain]
    warnings: list[str]


@dataclass(frozen=True)
class BoringSheet(YardResult):
    """How to bore each lined bearing."""

    bearings: Mapping[str, Boring]


@dataclass(frozen=True)
class ReverseCalculation(YardResult):
    """The line as built, and what would mend it."""

    built: AsBuilt = field(metadata=INLINE)
    correction: Correction | None
    """None if nothing may be moved."""


def gap_sag_sheet(batch: Batch[Study], model: Model) -> GapSagSheet:
    study = batch.study
    stages, faults = plan.attempt(
        plan.stages_of(study), lambda name: batch.once(stage_setting, name, model)
    )
    flanges = [name for name in study.flanges if any(name in s.flanges for s in stages.values())]
    check = flange_tolerances(batch, model, flanges)
    warnings = [warning for stage in stages.values() for warning in stage.warnings]
    warnings += tolerance_warnings(study, check)
    return GapSagSheet(study.name, model, stages, [], check, warnings, faults)


def jack_sheet(
    batch: Batch[Study], model: Model, jacks: Mapping[str, Jack], condition: str | None = None
) -> JackSheet:
    tests, faults = plan.attempt(
        jacks, lambda name: planned_jack_up(batch, name, jacks[name], condition, model)
    )
    check, tolerances = None, {name: test.tolerance_pct for name, test in tests.items()}
    if tests:
        check = jack_tolerances(batch, model, plan.condition_of(batch.study, condition), tolerances)
    warnings = list(dict.fromkeys(warning for test in tests.values() for warning in test.warnings))
    warnings += tolerance_warnings(batch.study, check)
    return JackSheet(batch.study.name, model, tests, None, check, warnings, faults)


def planned_jacks(batch: Batch[Study], model: Model) -> JackSheet:
    return jack_sheet(batch, model, plan.yard_of(batch.study).jacks)


def gauge_sheet(
    batch: Batch[Study], model: Model, stations: Mapping[str, Gauge], condition: str | None = None
) -> GaugeSheet:
    condition = plan.condition_of(batch.study, condition, at_rest=False)
    expected = {name: expected_strain(batch, g, condition, model) for name, g in stations.items()}
    warn = partial(gauge_warnings, batch, condition=condition, model=model)
    warnings = [warning for name, gauge in stations.items() for warning in warn(name, gauge)]
    return GaugeSheet(batch.study.name, model, condition, expected, {}, warnings)


def boring_sheet(batch: Batch[Study], model: Model) -> BoringSheet:
    bores = {name: boring_of(batch, name, model) for name in lined_bearings(batch.study)}
    return BoringSheet(batch.study.name, model, bores)


def safe_columns(sheet: GapSagSheet | JackSheet, name: str) -> dict[str, float]:
    """The safe tolerances of one flange or jack, for its row of a table."""
    check = sheet.tolerance_check
    if check is None or check.safe is None:
        return {}
    if isinstance(safe := check.safe[name], FlangeTolerance):
        return {f"safe_{key}": value for key, value in vars(safe).items()}
    return {"safe_tolerance_pct": safe}


def tolerance_warnings(
    study: Study, check: ToleranceCheck[FlangeTolerance] | ToleranceCheck[float] | None
) -> list[str]:
    if check is None or not check.can_fail:
        return []
    title = uncapitalised(Names(study).check(check.governing))
    fails = (
        "find no rest"
        if check.margin is None
        else f"fail ({title}; margin {margin_text(check.margin)})"
    )
    if check.safe is None:
        return [f"the design itself fails ({title}), so no tolerance in the yard is safe"]
    kind, figures = "jack", []
    for name, safe in check.safe.items():
        if isinstance(safe, FlangeTolerance):
            kind = "gap and sag"
            own = f"gap ±{safe.gap_tolerance_mm:.3f} and sag ±{safe.sag_tolerance_mm:.3f} mm"
            figures.append(f"{own} at '{name}'")
        else:
            figures.append(f"±{safe:.1f} % at '{name}'")
    return [f"a line set within the {kind} tolerances can {fails}; safe: {', '.join(figures)}"]
