"""Arguments that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, TypeVar

import typer
from pydantic import ValidationError

from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Model, Section
from shaftline.core.study import Study

_Options = TypeVar("_Options", bound=Section)


class ModelName(StrEnum):
    linear = "linear"
    contact = "contact"
    film = "film"


StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file (YAML).")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object in place of tables.")]
Check = Annotated[bool, typer.Option("--check", help="Exit with 1 if a required criterion fails.")]
EveryRow = Annotated[bool, typer.Option("--all", help="List every check, not only the worst.")]
ModelOption = Annotated[
    ModelName | None,
    typer.Option("--model", help="The model of the bearings; the study's, or linear, if omitted."),
]


def model_of(study: Study, asked: ModelName | None) -> Model:
    """The model that judges: the one asked for, or else the study's own."""
    return study.deciding_model(None if asked is None else asked.value)


def exit_if_failed(feasible: bool, check: bool) -> None:
    if check and not feasible:
        raise typer.Exit(1)


def checked(kind: type[_Options], **options: object) -> _Options:
    """Options as a validated section, with errors under the names of their flags."""
    try:
        return kind.model_validate({k: v for k, v in options.items() if v is not None})
    except ValidationError as error:
        faults = (
            f"--{str(e['loc'][0]).replace('_', '-')}: {e['msg'].removeprefix('Value error, ')}"
            for e in error.errors()
        )
        raise InputError("\n".join(faults)) from None
