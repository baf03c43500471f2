"""`shaftline boring`: where to bore each lined bearing."""

from pathlib import Path
from typing import Annotated

from typer import Option

from shaftline.workflow.analyses.yard import api, tables
from shaftline.workflow.arguments.guards import spare_inputs
from shaftline.workflow.arguments.options import AsJson, ModelOption, StudyFile, model_of
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study


def command(
    study: StudyFile,
    model: ModelOption = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw a dimensioned sketch (SVG, PDF or PNG).")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Give the heights of each lined bore's centre over the reference line."""
    design = load_study(study)
    spare_inputs([plot], study=study)
    sheet = api.boring(design, model=model_of(design, model))
    if plot is not None:
        from shaftline.workflow.analyses.yard.bore_sketch import sketches
        from shaftline.workflow.presentation.figure_files import save_with_data

        save_with_data(sketches(sheet.bearings), plot, tables.boring(sheet))
    if as_json:
        terminal.print_json(sheet.to_dict())
    else:
        terminal.say(tables.heading(sheet), "bold")
        terminal.show(tables.bores(sheet), tables.boring(sheet))
