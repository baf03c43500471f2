"""`shaftline gapsag`: what to set at each open flange, stage by stage."""

from pathlib import Path
from typing import Annotated

from typer import Option

from shaftline.workflow.analyses.yard import api, tables
from shaftline.workflow.arguments.guards import require_readings
from shaftline.workflow.arguments.options import (
    AsJson,
    ModelOption,
    StudyFile,
    exit_if_failed,
)
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study


def command(
    study: StudyFile,
    readings: Annotated[
        Path | None, Option(metavar="FILE", help="Dial readings at four quarters (CSV or XLSX).")
    ] = None,
    model: ModelOption = None,
    as_json: AsJson = False,
    check: Annotated[
        bool, Option("--check", help="Exit with 1 if a reading is off, or does not close.")
    ] = False,
) -> None:
    """Find gap and sag at the open flanges, and the loads on the supports."""
    require_readings(readings, check=check)
    design = load_study(study)
    sheet = api.gapsag(design, readings, model=model.value if model else None)
    if as_json:
        terminal.print_json(sheet.to_dict())
    else:
        terminal.say(tables.heading(sheet), "bold")
        terminal.show(tables.flanges(sheet), *tables.supports(sheet), *tables.dials(sheet.readings))
        terminal.say(f"\n{tables.SIGNS} {tables.safe_words(sheet.tolerance_check)}")
        terminal.warn(*sheet.warnings)
    exit_if_failed(all(d.within_tolerance and d.consistent for d in sheet.readings), check)
