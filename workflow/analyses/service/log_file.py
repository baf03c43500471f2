"""A service log, read from a table."""

import datetime
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import create_model

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.results.wear import lined_bearings
from shaftline.core.sections.service import Measures
from shaftline.core.service.log import GAUGE, OF_THE_BEARING, LogEntry, LoggedValue, bearing_of
from shaftline.core.study import Study
from shaftline.workflow.arguments.guards import each_row
from shaftline.workflow.reading.dates import DateOrder
from shaftline.workflow.reading.faults import Fault
from shaftline.workflow.reading.quantities import quantity
from shaftline.workflow.reading.tables import read_table


def read_log(batch: Batch[Study], path: str | Path, dates: DateOrder | None) -> list[LoggedValue]:
    """A row names its bearing, or a column does: `Intermediate temperature [C]`."""
    study = batch.study
    if not study.bearings:
        raise InputError("the study has no bearings to keep a log of")
    own_columns = {
        f"bearing_{index}_{measure}": (name, measure)
        for index, name in enumerate(study.bearings)
        for measure in OF_THE_BEARING
    }
    rows = read_table(path, _entry_with(own_columns), study.columns, dates)
    names = each_row(rows, lambda entry: bearing_of(study, entry.bearing, lined_bearings(batch)))
    for row in rows:
        if row.value.date > datetime.date.today() + datetime.timedelta(days=1):
            Fault(row.place, f"{row.value.date} lies in the future; is it mistyped?").warn()
    logged = partial(_logged, own_columns)
    return [
        value for row, name in zip(rows, names, strict=True) for value in logged(row.value, name)
    ]


def _entry_with(own_columns: dict[str, tuple[str, str]]) -> type[LogEntry]:
    fields: dict[str, Any] = dict.fromkeys(own_columns, (float | None, None))
    kind = create_model("LogEntry", __base__=LogEntry, **fields)
    titles = {key: (f"{name} {quantity(of).name}",) for key, (name, of) in own_columns.items()}
    kind.synonyms = {**LogEntry.synonyms, **titles}
    return kind


def _logged(
    own_columns: dict[str, tuple[str, str]], entry: LogEntry, bearing: str
) -> Iterator[LoggedValue]:
    columns = {key: (bearing, key) for key in (*Measures.model_fields, GAUGE)} | own_columns
    for key, (name, measure) in columns.items():
        if (value := getattr(entry, key)) is not None:
            yield LoggedValue(entry.date, name, measure, value)
