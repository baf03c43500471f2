"""`shaftline jack`: what a jack should read, and the reaction that its readings show."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Option

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.core.sections.fields import Number, Positive, Section
from shaftline.core.units import MM
from shaftline.core.yard import plan
from shaftline.core.yard.jacking import JackTest, jack_of, planned_test
from shaftline.workflow.analyses.yard import tables
from shaftline.workflow.arguments.guards import blamed_on, each_row, require_readings, spare_inputs
from shaftline.workflow.arguments.options import AsJson, StudyFile, checked
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.reading.tables import read_table

if TYPE_CHECKING:
    from shaftline.core.yard.jack_loop import Loop

_BRANCH_COLUMNS = {
    "points": "Points",
    "from_mm": "From\nmm",
    "to_mm": "To\nmm",
    "stiffness_kN_mm": "Slope\nkN/mm",
    "zero_lift_load_kN": "At zero lift\nkN",
}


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
    """Predict a jack test, and find the reaction from its readings."""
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
    tests = [planned_test(batch, name, jack_of(batch, name, **own), condition) for name in names]
    loop = None if readings is None else _measured(tests[0], readings, straight_mm)
    results = {test.bearing: test.summary() for test in tests}
    if plot is not None:
        _draw(tests, loop, plot)
    measured = None if loop is None else loop.summary()
    warnings = list(dict.fromkeys(w for each in (*tests, loop) if each for w in each.warnings))
    if as_json:
        found = {**results[bearing], "measured": measured} if bearing else {"jacks": results}
        terminal.print_json(
            {"format": FORMAT, "name": batch.study.name, **found, "warnings": warnings}
        )
    else:
        _print(results, measured, warnings)
    if check and measured is not None and not measured["within_tolerance"]:
        raise typer.Exit(1)


def _measured(test: JackTest, path: Path, straight_mm: tuple[float, float] | None) -> Loop:
    from shaftline.core.yard.jack_loop import JackReading, evaluate, load_of

    rows = read_table(path, JackReading)
    each_row(rows, lambda reading: load_of(reading, test.jack))
    between = None if straight_mm is None else (straight_mm[0] * MM, straight_mm[1] * MM)
    with blamed_on(path):
        return evaluate(test, [row.value for row in rows], between)


def _draw(tests: list[JackTest], loop: Loop | None, path: Path) -> None:
    from shaftline.workflow.analyses.yard import figures
    from shaftline.workflow.presentation import style

    style.save(figures.lift_curves(tests) if loop is None else figures.measured_loop(loop), path)


def _print(results: tables.Entries, measured: dict[str, Any] | None, warnings: list[str]) -> None:
    terminal.show(tables.jacks(results))
    terminal.show(tables.straight_parts(results))
    for result in results.values():
        terminal.show(tables.lift_curve(result))
    if measured is not None:
        branches = measured["branches"].items()
        title = "Measured straight parts"
        terminal.show(Table.by_name(title, "Branch", _BRANCH_COLUMNS, branches))
    terminal.warn(*warnings)
    if measured is not None:
        _print_reaction(measured, next(iter(results.values()))["tolerance_pct"])


def _print_reaction(measured: dict[str, Any], tolerance_pct: float) -> None:
    load = f"{measured['jack_load_kN']:.2f} ± {measured['jack_load_uncertainty_kN']:.2f} kN"
    hysteresis, deviation = measured["hysteresis_kN"], measured["deviation_pct"]
    terminal.say(
        f"\nJack load {load}"
        + ("." if hysteresis is None else f", hysteresis {hysteresis:.2f} kN.")
    )
    reaction = (
        f"Reaction {measured['reaction_kN']:.2f} ± {measured['uncertainty_kN']:.2f} kN (95 %)"
    )
    against = (
        "where the design has none" if deviation is None else f"{deviation:+.1f} % on the design"
    )
    within = measured["within_tolerance"]
    verdict = f"{'within' if within else 'OUTSIDE'} the tolerance of {tolerance_pct:g} %"
    doubt = "" if measured["conclusive"] else ", by less than the uncertainty"
    terminal.say(
        f"{reaction}, {against}: {verdict}{doubt}.", "bold green" if within else "bold red"
    )
