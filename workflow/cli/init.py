"""`shaftline init`: a commented study to edit."""

from pathlib import Path
from typing import Annotated

import typer

from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.workflow.arguments.options import AsJson
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.reading.examples import DEFAULT_EXAMPLE, description, example, examples
from shaftline.workflow.writing.starter import write_starter


def command(
    folder: Annotated[
        Path | None, typer.Argument(metavar="DIR", help="The folder to write study.yaml into.")
    ] = None,
    name: Annotated[
        str, typer.Option("--example", metavar="NAME", help="The example to start from.")
    ] = DEFAULT_EXAMPLE,
    excel: Annotated[
        bool, typer.Option("--excel", help="Write the shaft's segments as an Excel template.")
    ] = False,
    listed: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write a commented study to edit, with its tables. Never overwrites a file."""
    if listed:
        _list_examples(as_json)
        return
    if folder is None:
        raise InputError("name the folder to write into, as in `shaftline init my-ship`")
    files = write_starter(folder, example(name), excel=excel)
    if as_json:
        terminal.print_json({"format": FORMAT, "files": list(map(str, files))})
        return
    for file in files:
        terminal.say(f"Wrote {file}")
    study = f'"{files[0]}"' if " " in str(folder) else files[0]
    terminal.say(f"\nEdit the study, then:\n  shaftline solve {study}\n  shaftline run {study}")


def _list_examples(as_json: bool) -> None:
    described = {name: description(path) for name, path in examples().items()}
    if as_json:
        terminal.print_json({"format": FORMAT, "examples": described})
    else:
        terminal.show(Table("Examples", ("name", "study"), list(described.items())))
