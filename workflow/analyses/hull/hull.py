"""`shaftline hull`: the further hogging or sagging at which each bearing unloads."""

from typing import Annotated

from typer import Option

from shaftline.core.batch import Batch
from shaftline.core.results.hull import hull_margins
from shaftline.workflow.analyses.hull import margins
from shaftline.workflow.arguments.options import AsJson, ModelOption, StudyFile, model_of
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study


def command(
    study: StudyFile,
    condition: Annotated[
        list[str] | None, Option(help="Start from this one; may be repeated. All if omitted.")
    ] = None,
    model: ModelOption = None,
    as_json: AsJson = False,
) -> None:
    """Find the further hogging or sagging of the hull at which each bearing unloads."""
    batch = Batch(load_study(study))
    result = hull_margins(batch, model_of(batch.study, model), condition or ())
    if as_json:
        terminal.print_json(result)
    else:
        terminal.say(f"{batch.study.name} ({result.model} model)", "bold")
        terminal.show(*margins.by_condition(result))
        terminal.say(margins.definition(result))
