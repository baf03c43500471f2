"""`shaftline whirl`: natural frequencies and critical speeds."""

from pathlib import Path
from typing import Annotated

from typer import Option

from shaftline.core.batch import Batch
from shaftline.core.whirling.analysis import whirling_of
from shaftline.workflow.analyses.whirling import tables
from shaftline.workflow.arguments.guards import spare_inputs
from shaftline.workflow.arguments.options import AsJson, ModelOption, StudyFile, model_of
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study


def command(
    study: StudyFile,
    condition: Annotated[
        str | None, Option(help="Whose loaded bearings hold the shaft; the fastest if omitted.")
    ] = None,
    model: ModelOption = None,
    plot: Annotated[
        Path | None,
        Option(metavar="FILE", help="Draw the Campbell diagram and mode shapes (SVG, PDF, PNG)."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find natural frequencies, mode shapes and critical speeds of whirling."""
    loaded = load_study(study)
    spare_inputs([plot], study=study)
    result = whirling_of(Batch(loaded), model_of(loaded, model), condition)
    if plot is not None:
        from shaftline.workflow.analyses.whirling.figures import whirling
        from shaftline.workflow.presentation.figure_files import save_with_data

        save_with_data(whirling(result), plot)
    if as_json:
        terminal.print_json(result)
        return
    terminal.say(f"{result.name} ({result.model} model)", "bold")
    terminal.say(tables.frequencies(result))
    terminal.show(
        tables.critical_speeds(result), tables.support_stiffness(result), tables.supports(result)
    )
    terminal.say(f"\n{tables.UNDAMPED}")
    terminal.warn(*result.warnings)
