"""The yard's functions in `import shaftline`. Each command is a thin layer over its namesake."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.results.as_built import reverse_calculation
from shaftline.core.sections.fields import Model, Number, Positive, Section
from shaftline.core.sections.yard import Gauge
from shaftline.core.study import Study
from shaftline.core.yard import plan
from shaftline.core.yard.gap_sag import DialReading, check_dial
from shaftline.core.yard.gauges import GaugeReading, measured_strain, strain_of
from shaftline.core.yard.jack_loop import JackReading, load_kN, measured_jack_up
from shaftline.core.yard.measurements import Measurement, observation_of
from shaftline.core.yard.unknowns import Assumptions, freedoms_of
from shaftline.optim.correction import Allowance, correction_warnings, smallest_correction
from shaftline.workflow.analyses.yard import results
from shaftline.workflow.analyses.yard.default_model import contact_where_points_are_off
from shaftline.workflow.analyses.yard.results import (
    BoringSheet,
    GapSagSheet,
    GaugeSheet,
    JackSheet,
    ReverseCalculation,
)
from shaftline.workflow.arguments.calls import Readings, checked_model, rows_of, validated
from shaftline.workflow.arguments.guards import blamed_on, each_row


class JackOptions(Section):
    at_mm: Number | None = None
    piston_area_mm2: Positive | None = None
    tolerance_pct: Positive | None = None


@contact_where_points_are_off
def gapsag(
    study: Study, readings: Readings | None = None, *, model: Model | None = None
) -> GapSagSheet:
    """Gap and sag at the open flanges of each stage, and their tolerances against the criteria.

    `readings` are dial readings to compare with them. Here and in the other yard functions they are
    a CSV or XLSX file, a DataFrame or a list of mappings, and `model` is the study's if omitted.
    If that names none, point supports are used, unless the contact model shows them to be wrong.
    """
    model, batch = checked_model(study, model), Batch(study)
    if not study.flanges:
        raise InputError("the study has no flanges; add `flanges: {NAME: {x_mm: ...}}`")
    rows = rows_of(study, readings, DialReading)
    sheet = results.gap_sag_sheet(batch, model)
    plan.require_all(sheet.refused)
    dials = each_row(rows, partial(check_dial, batch, model=model))
    warnings = [
        f"{row.where}: top plus bottom differs from port plus starboard by "
        f"{abs(dial.closure_mm):.3f} mm; check that the bracket is firm, and read again"
        for row, dial in zip(rows, dials, strict=True)
        if not dial.consistent
    ]
    return replace(sheet, readings=dials, warnings=sheet.warnings + warnings)


@contact_where_points_are_off
def jack(
    study: Study,
    bearing: str | None = None,
    readings: Readings | None = None,
    *,
    at_mm: float | None = None,
    condition: str | None = None,
    piston_area_mm2: float | None = None,
    tolerance_pct: float | None = None,
    straight_mm: tuple[float, float] | None = None,
    model: Model | None = None,
) -> JackSheet:
    """The jack-up test of one bearing, or of each that has a jack in the study.

    `at_mm`, `piston_area_mm2` and `tolerance_pct` replace the study's. `readings` are one bearing's
    loop of load against lift, and `straight_mm` the lifts between which it is fitted, in place of
    those that are found. `condition` is the yard's if omitted.
    """
    model, batch = checked_model(study, model), Batch(study)
    given = validated(
        JackOptions, at_mm=at_mm, piston_area_mm2=piston_area_mm2, tolerance_pct=tolerance_pct
    )
    names = [bearing] if bearing else list(plan.yard_of(study).jacks)
    if not names:
        raise InputError("give --bearing and --at-mm, or add `yard.jacks` to the study")
    if bearing is None and (readings is not None or at_mm is not None):
        raise InputError("name the bearing with --bearing")
    if straight_mm is not None and (readings is None or not straight_mm[0] < straight_mm[1]):
        raise InputError("--straight-mm needs --readings, and the smaller lift first")
    own = given.model_dump(exclude={"at_mm"}) | {"x_mm": given.at_mm}
    jacks = {name: plan.jack_of(batch, name, **own) for name in names}
    sheet = results.jack_sheet(batch, model, jacks, plan.condition_of(study, condition))
    plan.require_all(sheet.refused)
    if bearing is None or readings is None:
        return sheet
    rows = rows_of(study, readings, JackReading)
    each_row(rows, lambda reading: load_kN(reading, jacks[bearing]))
    with blamed_on(rows[0].place.file):
        loop = [row.value for row in rows]
        measured = measured_jack_up(sheet.jacks[bearing], jacks[bearing], loop, straight_mm)
    return replace(sheet, measured=measured, warnings=sheet.warnings + measured.warnings)


@contact_where_points_are_off
def gauges(
    study: Study,
    readings: Readings | None = None,
    *,
    at_mm: Sequence[float] = (),
    condition: str | None = None,
    model: Model | None = None,
) -> GaugeSheet:
    """Moment and strain at the study's gauges and at any further stations `at_mm`, and the moments
    that `readings` show. `condition` is the yard's if omitted."""
    model, batch = checked_model(study, model), Batch(study)
    more = {f"{x_mm:g}": Gauge.model_construct(x_mm=x_mm) for x_mm in at_mm}
    if not (stations := plan.yard_of(study).gauges | more):
        raise InputError("give --at-mm, or add `yard.gauges` to the study")
    sheet, rows = (
        results.gauge_sheet(batch, model, stations, condition),
        rows_of(study, readings, GaugeReading),
    )
    if not rows:
        return sheet
    each_row(rows, lambda row: strain_of(plan.named("gauge", row.gauge, stations), row))
    with blamed_on(rows[0].place.file):
        measured = {
            name: measured_strain(batch, gauge, sheet.gauges[name], own)
            for name, gauge in stations.items()
            if (own := [row.value for row in rows if row.value.gauge == name])
        }
    warnings = [
        f"the readings of '{name}' lie up to {found.misfit_microstrain:.1f} µm/m off the fit; "
        "check their angles, and look for drift or for torque left by the turning gear"
        for name, found in measured.items()
        if not found.consistent
    ]
    return replace(sheet, measured=measured, warnings=sheet.warnings + warnings)


def boring(study: Study, *, model: Model | None = None) -> BoringSheet:
    """The heights of each lined bore's centre over the reference line, at its ends and knuckle."""
    model = checked_model(study, model)
    if not (sheet := results.boring_sheet(Batch(study), model)).bearings:
        raise InputError("the study has no lined bearing; give one a `liner` and a length")
    return sheet


@contact_where_points_are_off
def reverse(
    study: Study,
    readings: Readings,
    *,
    datum: tuple[str, str] | None = None,
    fixed: Sequence[str] = (),
    each_bearing: bool = False,
    fit_slopes: bool = False,
    move: Sequence[str] = (),
    max_move_mm: float | None = None,
    step_mm: float | None = None,
    keep_margin: float | None = None,
    model: Model | None = None,
) -> ReverseCalculation:
    """The offsets behind jack loads, moments, gaps and sags, the verdict on them, and a correction.

    Offsets are measured against the two `datum` bearings, and the `fixed` bearings or groups are
    taken as designed. `each_bearing` does not take a bed as rigid, and `fit_slopes` does not take
    the lined bores' slope as designed. The correction may `move` these bearings or groups, or else
    those of `yard.movable`, by up to `max_move_mm` (5) in shims of `step_mm`, to reach the margin
    `keep_margin` (0).
    """
    model, batch = checked_model(study, model), Batch(study)
    allowance = validated(
        Allowance, max_move_mm=max_move_mm, step_mm=step_mm, keep_margin=keep_margin
    )
    movable = _names(move) or plan.yard_of(study).movable
    if not movable and allowance.model_fields_set:
        raise InputError("a correction needs --move, or `yard.movable` in the study")
    for name in movable:
        freedoms_of(batch, name)
    rows = rows_of(study, readings, Measurement)
    each_row(rows, partial(observation_of, batch, model))
    assumptions = Assumptions(datum, _names(fixed), each_bearing, fit_slopes)
    built = reverse_calculation(batch, [row.value for row in rows], assumptions, model)
    fitted = [replace(each, line=row.line) for each, row in zip(built.readings, rows, strict=True)]
    built, correction = replace(built, readings=fitted), None
    if movable:
        sideways = built.side_offsets is not None
        correction = smallest_correction(built.study, movable, allowance, model, sideways=sideways)
        built = replace(built, warnings=[*built.warnings, *correction_warnings(built, correction)])
    return ReverseCalculation(study.name, model, built, correction)


def _names(given: Sequence[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)
