"""The tables that stand for a study's lists and mappings."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from pydantic import create_model

from shaftline.core.sections.fields import Section
from shaftline.workflow.reading.documents import Node
from shaftline.workflow.reading.faults import Fault, FileError, quoted
from shaftline.workflow.reading.forms import Form
from shaftline.workflow.reading.shapes import fields_of
from shaftline.workflow.reading.tables import Row


def table_form(
    owner: type[Section], key: str, entries: Mapping[str, Node], columns: Mapping[str, str]
) -> Form[Section]:
    """Of the table at `key` of a section that has these entries."""
    type_ = fields_of(owner)[key]
    if type_.entries is not None:
        kinds = type_.entries.sections
        return Form(kinds[0] if kinds else _one_number(key), columns, named=True)
    assert type_.row is not None
    # A segment's material is the shaft's, unless the table gives it.
    shared = fields_of(owner).keys() & fields_of(type_.row).keys()
    given = {k: entries[k].value if k in entries else owner.model_fields[k].default for k in shared}
    inherited = {k: str(value) for k, value in given.items() if value is not None}
    return Form(type_.row, columns, inherited=inherited)


@cache
def _one_number(key: str) -> type[Section]:
    """A row of a mapping such as `rise_mm`. Its class's name gives the titles of its names."""
    fields: dict[str, Any] = {key: (float, ...)}
    return create_model("BearingGroup", __base__=Section, **fields)


def by_name(rows: Sequence[Row[Section]]) -> dict[str | int, Row[Section]]:
    first: dict[str | int, Row[Section]] = {}
    faults = [
        Fault(row.place, f"{quoted(row.name)} is given twice, also at {other.line}; rename one")
        for row in rows
        if (other := first.setdefault(row.name, row)) is not row
    ]
    if faults:
        raise FileError(faults)
    return first
