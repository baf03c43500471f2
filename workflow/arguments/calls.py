"""What the functions of the API are given."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, Union, get_args

from pydantic import ValidationError

from shaftline.core.errors import InputError, Problem
from shaftline.core.sections.fields import Model, Section, unknown
from shaftline.core.study import Study
from shaftline.workflow.reading.faults import Place
from shaftline.workflow.reading.tables import Row, read_table

if TYPE_CHECKING:
    import pandas as pd

_Kind = TypeVar("_Kind", bound=Section)

Readings: TypeAlias = Union[str, Path, "pd.DataFrame", Iterable[Mapping[str, Any]]]


def loaded(study: object) -> Study:
    if not isinstance(study, Study):
        raise TypeError(f"give a Study from load_study or make_study, not a {type(study).__name__}")
    return study


def checked_model(study: Study, model: Model | None) -> Model:
    """The one asked for, or else the study's own."""
    if model is not None and model not in get_args(Model):
        raise InputError(unknown("model", str(model), get_args(Model)))
    return loaded(study).deciding_model(model)


def validated(kind: type[_Kind], /, **values: object) -> _Kind:
    """None leaves a key at its default."""
    try:
        return kind.model_validate({k: v for k, v in values.items() if v is not None})
    except ValidationError as error:
        found = (Problem(entry["loc"], entry["msg"]) for entry in error.errors())
        raise InputError("\n".join(map(str, found))) from None


def rows_of(study: Study, readings: Readings | None, kind: type[_Kind]) -> list[Row[_Kind]]:
    """A file is read as the commands read it. Other rows are numbered from 1."""
    if readings is None:
        return []
    if isinstance(readings, str | Path):
        return read_table(readings, kind, study.columns)
    given: Any = readings
    if hasattr(given, "notna"):
        given = given.astype(object).where(given.notna(), None).to_dict("records")
    rows = []
    for line, values in enumerate(given, 1):
        place = Place("readings", line=line)
        if not isinstance(values, Mapping):
            raise TypeError(f"give each reading as a mapping, not a {type(values).__name__}")
        try:
            rows.append(Row(validated(kind, **{str(k): v for k, v in values.items()}), place, {}))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    if not rows:
        raise InputError("there are no readings; give at least one")
    return rows
