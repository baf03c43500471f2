"""`shaftline jack`: what a jack should read, and the reaction that its readings show."""

from pathlib import Path
from typing import Annotated

from typer import Option

from shaftline.core.yard.jack_loop import MeasuredJackUp
from shaftline.workflow.analyses.yard import api, tables
from shaftline.workflow.arguments.guards import require_readings, spare_inputs
from shaftline.workflow.arguments.options import (
    AsJson,
    ModelOption,
    StudyFile,
    checked,
    exit_if_failed,
)
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study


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
    model: ModelOption = None,
    as_json: AsJson = False,
    check: Annotated[
        bool, Option("--check", help="Exit with 1 if the measured reaction is out of tolerance.")
    ] = False,
) -> None:
    """Predict a jack-up test, and find the reaction from its readings."""
    given = checked(
        api.JackOptions, at_mm=at_mm, piston_area_mm2=piston_area_mm2, tolerance_pct=tolerance_pct
    )
    require_readings(readings, check=check)
    design = load_study(study)
    spare_inputs([plot], study=study, readings=readings)
    sheet = api.jack(
        design,
        bearing,
        readings,
        condition=condition,
        straight_mm=straight_mm,
        model=model.value if model else None,
        **given.model_dump(),
    )
    tests, measured = list(sheet.jacks.values()), sheet.measured
    if plot is not None:
        from shaftline.workflow.analyses.yard.figures import lift_curves, measured_loop
        from shaftline.workflow.presentation.figure_files import save_with_data

        save_with_data(measured_loop(tests[0], measured) if measured else lift_curves(tests), plot)
    if as_json:
        printed = sheet.to_dict()
        terminal.print_json(printed.pop("jacks")[bearing] if bearing else {}, printed)
    else:
        terminal.say(tables.heading(sheet), "bold")
        terminal.show(tables.jack_loads(sheet), tables.straight_parts(sheet))
        terminal.show(*map(tables.lift_curve, tests))
        if words := tables.safe_words(sheet.tolerance_check):
            terminal.say(f"\n{words}")
        terminal.warn(*sheet.warnings)
        if measured is not None:
            _print_reaction(measured, tests[0].tolerance_pct)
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
