"""`shaftline jack`: what a jack should read, and the reaction that its readings show."""

from pathlib import Path
from typing import Annotated

from typer import Option

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.core.sections.fields import Number, Positive, Section
from shaftline.core.yard import plan
from shaftline.core.yard.jack_loop import JackReading, MeasuredJackUp, load_kN, measured_jack_up
from shaftline.core.yard.jack_up import planned_jack_up
from shaftline.workflow.analyses.yard import tables
from shaftline.workflow.arguments.guards import blamed_on, each_row, require_readings, spare_inputs
from shaftline.workflow.arguments.options import AsJson, StudyFile, checked, exit_if_failed
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.reading.tables import read_table


class _Options(Section):
    at_mm: Number | None = None
    piston_area_mm2: Positive | None = None
    tolerance_pct: Positive | None = None


def command(
    study: StudyFile,
    bearing: Annotated[
        str | None, Option(help="All that have a jack in the study if omitted.")
    ] = None,
    at_mm: Annotated[float | None, Option(help="Where the jack stands.")] = None,
    condition: Annotated[str | None, Option(help="The yard's if omitted.")] = None,
    readings: Annotated[
        Path | None, Option(metavar="FILE", help="Force or pressure against lift (CSV or XLSX).")
    ] = None,
    piston_area_mm2: Annotated[float | None, Option(help="To turn pressure into force.")] = None,
    tolerance_pct: Annotated[float | None, Option(help="The study's, or 20.")] = None,
    straight_mm: Annotated[
        tuple[float, float] | None,
        Option(metavar="FROM TO", help="Fit the readings between these lifts only."),
    ] = None,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Draw it (SVG, PDF or PNG).")] = None,
    as_json: AsJson = False,
    check: Annotated[
        bool, Option("--check", help="Exit with 1 if the measured reaction is out of tolerance.")
    ] = False,
) -> None:
    """Predict a jack-up test, and find the reaction from its readings."""
    given = checked(
        _Options, at_mm=at_mm, piston_area_mm2=piston_area_mm2, tolerance_pct=tolerance_pct
    )
    require_readings(readings, check=check)
    batch = Batch(load_study(study))
    spare_inputs([plot], study=study, readings=readings)
    names = [bearing] if bearing else list(plan.yard_of(batch.study).jacks)
    if not names:
        raise InputError("give --bearing and --at-mm, or add `yard.jacks` to the study")
    if bearing is None and (readings is not None or at_mm is not None):
        raise InputError("name the bearing with --bearing")
    if straight_mm is not None and (readings is None or not straight_mm[0] < straight_mm[1]):
        raise InputError("--straight-mm needs --readings, and the smaller lift first")
    own = given.model_dump(exclude={"at_mm"}) | {"x_mm": at_mm}
    jacks = {name: plan.jack_of(batch, name, **own) for name in names}
    tests = {name: planned_jack_up(batch, name, jack, condition) for name, jack in jacks.items()}
    first, jack, measured = tests[names[0]], jacks[names[0]], None
    warnings = list(dict.fromkeys(warning for test in tests.values() for warning in test.warnings))
    if readings is not None:
        rows = read_table(readings, JackReading, batch.study.columns)
        each_row(rows, lambda reading: load_kN(reading, jack))
        with blamed_on(readings):
            measured = measured_jack_up(first, jack, [row.value for row in rows], straight_mm)
        warnings += measured.warnings
    if plot is not None:
        from shaftline.workflow.analyses.yard.figures import lift_curves, measured_loop
        from shaftline.workflow.presentation.style import save

        save(measured_loop(first, measured) if measured else lift_curves([*tests.values()]), plot)
    if as_json:
        found = (first, {"measured": measured}) if bearing else ({"jacks": tests},)
        heading = {"format": FORMAT, "name": batch.study.name}
        terminal.print_json(heading, *found, {"warnings": warnings})
    else:
        terminal.show(*tables.jacks(tests), *map(tables.lift_curve, tests.values()))
        terminal.warn(*warnings)
        if measured is not None:
            _print_reaction(measured, first.tolerance_pct)
    exit_if_failed(measured is None or measured.within_tolerance, check)


def _print_reaction(measured: MeasuredJackUp, tolerance_pct: float) -> None:
    terminal.show(tables.branches(measured))
    load = f"{measured.jack_load_kN:.2f} ± {measured.jack_load_uncertainty_kN:.2f} kN"
    hysteresis, deviation = measured.hysteresis_kN, measured.deviation_pct
    terminal.say(
        f"\nJack load {load}"
        + ("." if hysteresis is None else f", hysteresis {hysteresis:.2f} kN.")
    )
    reaction = f"Reaction {measured.reaction_kN:.2f} ± {measured.uncertainty_kN:.2f} kN (95 %)"
    against = (
        "where the design has none" if deviation is None else f"{deviation:+.1f} % on the design"
    )
    within = measured.within_tolerance
    verdict = f"{'within' if within else 'OUTSIDE'} the tolerance of {tolerance_pct:g} %"
    narrowly = "" if measured.conclusive else ", by less than the uncertainty"
    terminal.say(
        f"{reaction}, {against}: {verdict}{narrowly}.", "bold green" if within else "bold red"
    )
