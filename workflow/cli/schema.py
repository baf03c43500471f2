"""`shaftline schema`: the study file's keys, for an editor to check and complete."""

from pathlib import Path
from typing import Annotated

import typer

from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.workflow.arguments.options import AsJson
from shaftline.workflow.files import write_text
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.schema import schema_text, study_schema


def command(
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write it to a file in place of printing.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Print the JSON Schema of the study file, for editors."""
    if out is None:
        terminal.print_json(study_schema())
        return
    if out.suffix.lower() != ".json":
        raise InputError(f"{out}: the schema is JSON; end the name with .json")
    write_text(out, schema_text())
    if as_json:
        terminal.print_json({"format": FORMAT, "files": [str(out)]})
    else:
        terminal.say(f"Wrote {out}")
