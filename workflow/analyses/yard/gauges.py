"""`shaftline gauges`: what strain gauges should read, and the moments that their readings show."""

from pathlib import Path
from typing import Annotated

from typer import Option

from shaftline.workflow.analyses.yard import api, tables
from shaftline.workflow.arguments.options import AsJson, ModelOption, StudyFile
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study


def command(
    study: StudyFile,
    at_mm: Annotated[
        list[float] | None, Option(help="A station besides the study's; may be repeated.")
    ] = None,
    condition: Annotated[str | None, Option(help="The yard's if omitted.")] = None,
    readings: Annotated[
        Path | None, Option(metavar="FILE", help="Strain or bridge output (CSV or XLSX).")
    ] = None,
    model: ModelOption = None,
    as_json: AsJson = False,
) -> None:
    """Predict bending moment and strain at gauges, and turn their readings into moments."""
    design = load_study(study)
    sheet = api.gauges(
        design,
        readings,
        at_mm=at_mm or (),
        condition=condition,
        model=model.value if model else None,
    )
    if as_json:
        terminal.print_json(sheet.to_dict())
    else:
        terminal.say(tables.heading(sheet), "bold")
        terminal.show(*tables.gauges(sheet))
        terminal.warn(*sheet.warnings)
