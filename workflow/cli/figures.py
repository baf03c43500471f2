"""`shaftline figures`: the report's figures as files, each with its data."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.arguments.options import AsJson, ModelOption, model_of
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.formatting import counted
from shaftline.workflow.reading.study_file import load_study


class FigureFormat(StrEnum):
    svg = "svg"
    pdf = "pdf"
    png = "png"


def command(
    source: Annotated[
        Path, typer.Argument(metavar="SOURCE", help="A study file, or the output folder of a run.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
    kind: Annotated[
        FigureFormat, typer.Option("--format", help="Of the figures.")
    ] = FigureFormat.svg,
    model: ModelOption = None,
    as_json: AsJson = False,
) -> None:
    """Save every figure of the report, with its data as CSV."""
    from shaftline.workflow.report import page  # with Matplotlib

    if source.is_dir():
        context = page.run_context(source)
        if model not in (None, context.model):
            raise InputError(
                f"{source} was judged in the {context.model} model; for another, name its best.yaml"
            )
    else:
        study = load_study(source)
        context = Context(Batch(study), model_of(study, model))
    files = page.write_figures(context, out, kind.value)
    if as_json:
        terminal.print_json({"format": FORMAT, "files": list(map(str, files))})
    else:
        figures = counted(len(files) // 2, "figure")
        terminal.say(f"Wrote {figures} with their data to {out}; {files[-1].name} lists them.")
