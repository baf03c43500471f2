"""Arguments that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class ModelName(StrEnum):
    linear = "linear"
    contact = "contact"
    film = "film"


StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file (YAML).")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object in place of tables.")]
Check = Annotated[bool, typer.Option("--check", help="Exit with 1 if a required criterion fails.")]
ModelOption = Annotated[ModelName, typer.Option("--model", help="The model of the bearings.")]
