"""A table in a text file or a workbook, read as one section of the model for each row."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any, Generic, TypeVar

from shaftline.core.sections.fields import Section
from shaftline.core.sections.shaft import Segment
from shaftline.workflow.reading import numerals, workbooks
from shaftline.workflow.reading.cells import (
    MAX_COLUMNS,
    MAX_ROWS,
    CellRange,
    Line,
    Unreadable,
    delimited,
    too_large,
)
from shaftline.workflow.reading.columns import ColumnReader
from shaftline.workflow.reading.dates import DateOrder
from shaftline.workflow.reading.faults import Fault, FileError, Place, quoted, refusal
from shaftline.workflow.reading.forms import LENGTH, NAME, Form
from shaftline.workflow.reading.headers import Column, Header, find_header
from shaftline.workflow.reading.layouts import other_layouts
from shaftline.workflow.reading.positions import Entry, with_lengths
from shaftline.workflow.reading.text import Text, decoded, read_bytes
from shaftline.workflow.reading.totals import data_rows, parts
from shaftline.workflow.reading.unread import header_faults
from shaftline.workflow.reading.validation import BLANK, validated

_Kind = TypeVar("_Kind", bound=Section)

_EMPTY = Unreadable("the cell is empty; fill it in, or remove the row")
_SECOND_TABLE = "another table starts here, and is not read as part of the one above"
_SIDE_TABLE = "column {} starts another table, which is not read as part of the one beside it"


@dataclass(frozen=True)
class Row(Generic[_Kind]):
    value: _Kind
    place: Place
    faults: dict[str, Fault]
    """By key. If there are any, `value` has placeholders there."""
    name: str = ""

    @property
    def line(self) -> int:
        return self.place.line

    @property
    def where(self) -> str:
        return str(self.place)


def read_table(
    path: str | Path,
    section: type[_Kind],
    columns: Mapping[str, str] | None = None,
    dates: DateOrder | None = None,
) -> list[Row[_Kind]]:
    """At least one row, each valid. `book.xlsx#Jack` names one sheet of a workbook."""
    rows = read_rows(Path(path), Form(section, columns or {}, dates=dates))
    if faults := [fault for row in rows for fault in row.faults.values()]:
        raise FileError(faults)
    return rows


def read_rows(
    path: Path, form: Form[_Kind], most: int = MAX_ROWS, reach_mm: Callable[[], float] = lambda: 0
) -> list[Row[_Kind]]:
    """The rows with their faults. Raises for what is wrong with the table as a whole.

    Segments under a new title and the same header may be the next shaft of the line, or a spare.
    They are read only if the shaft so far ends short of `reach_mm`, where the study puts something.
    """
    ranges, text = cell_ranges(path)
    header = _best_header(_headers(ranges, text, form), form, Place(str(file_and_sheet(path)[0])))
    if any(cell != "" for line in header.source.lines for cell in line.cells[MAX_COLUMNS:]):
        raise too_large(header.source.place, MAX_COLUMNS, "columns")
    bodies = list(parts(header))
    if form.kind is not Segment:
        bodies = [[line for body in bodies for line in body]]
    rows: list[Row[_Kind]] = []
    unread = header.next_table
    for body in filter(None, bodies):
        length = sum(getattr(row.value, LENGTH) for row in rows)
        if rows and length >= reach_mm():
            unread = body[0]
            break
        rows += _rows(header, form, body, most - len(rows), length)
    if not rows:
        empty = header.fault("there are no rows under this header; add them")
        raise FileError(list(header_faults(header, [])) or [empty])
    if unread:
        header.fault(_SECOND_TABLE, unread).warn()
    if header.beside:
        header.fault(_SIDE_TABLE.format(quoted(header.title(header.beside[0])))).warn()
    if text is not None:
        used = ((r.place, v) for r in rows for v in (r.name, *dict(r.value).values()))
        text.warn_of_code_page((place, value) for place, value in used if type(value) is str)
    return rows


def cell_ranges(path: Path) -> tuple[list[CellRange], Text | None]:
    """Each sheet of a workbook; or each way to split a text file, and its text."""
    file, sheet = file_and_sheet(path)
    data, place = read_bytes(file), Place(str(file))
    if workbooks.is_workbook(data):
        return workbooks.sheets(data, place, sheet), None
    text = decoded(data, place)
    return list(delimited(text, place)), text


def file_and_sheet(path: Path) -> tuple[Path, str | None]:
    if found := re.fullmatch(r"(.*?\.(?:xls[xm]?|ods))#(.*)", path.name, re.IGNORECASE):
        return path.with_name(found[1]), found[2]
    return path, None


def _headers(ranges: list[CellRange], text: Text | None, form: Form[Section]) -> list[Header]:
    headers = [header for source in ranges if (header := find_header(source, form))]
    if all(header.missing for header in headers):
        others = filter(None, (find_header(each, form) for each in other_layouts(ranges, text)))
        return [header for header in others if header.has_rows and not header.missing] or headers
    return headers


def _best_header(headers: list[Header], form: Form[Section], place: Place) -> Header:
    if not headers:
        titles = ", ".join(f"'{form.fields[key].title}'" for key in form.required or form.fields)
        mend = f"head the columns {titles}, or name their keys under `columns` in the study"
        raise refusal(place, f"no header is found; {mend}")
    whole = [header for header in headers if header.body and not header.missing]
    plain = [header for header in whole if header.is_plain]
    sheets = list(dict.fromkeys(header.source.place.sheet for header in plain or whole))
    if len(sheets) > 1:
        mend = f"name one, as in {Path(place.file).name}#{sheets[0]}"
        raise refusal(place, f"several sheets hold such a table ({', '.join(sheets)}); {mend}")
    return max(
        plain or whole or headers, key=lambda h: (not h.missing, bool(h.body), len(h.columns))
    )


def _rows(
    header: Header, form: Form[_Kind], body: list[Line], most: int, aft_end: float
) -> list[Row[_Kind]]:
    lines = list(islice(data_rows(header, body), most + 1))
    if len(lines) > most:
        raise too_large(header.source.place, most, "rows")
    if faults := list(_split_faults(header, lines)):
        raise FileError(faults)
    faults, readers = list(header_faults(header, lines)), _readers(header, lines)
    entries = [Entry(line, _values(readers, line)) for line in lines]
    if faults:
        cells = (f for e in entries for f in _faults(header, e, _unreadable(e.values)).values())
        raise FileError([*faults, *cells])
    if form.kind is Segment:
        entries = with_lengths(header, entries, aft_end)
    return [_row(header, form, entry) for entry in entries]


def _split_faults(header: Header, lines: list[Line]) -> Iterator[Fault]:
    """Lines of text that have not come apart into the cells that were meant."""
    width = len(header.stacks)
    usual = max([width, *(n for n, _ in Counter(len(e.cells) for e in lines).most_common(1))])
    for line in header.body:
        if line.swallows_rows:
            yield header.fault("a quotation mark joins several rows; close or remove it", line)
    for line in lines if header.source.delimiter == " " else ():
        if len(line.cells) != width:
            count = f"it has {len(line.cells)} cells under a header of {width}"
            yield header.fault(f"{count}; part them by semicolons", line)
    for line in lines if header.source.delimiter == "," else ():
        if len(line.cells) > usual or any(line.cells[width:]):
            count = f"it has {len(line.cells)} cells under a header of {width}"
            mend = "put a number or note that holds a comma in quotes, or use semicolons"
            yield header.fault(f"{count}; {mend}", line)


def _readers(header: Header, lines: list[Line]) -> dict[Column, ColumnReader]:
    fields = header.form.fields
    cells = {column: [line[column.index] for line in lines] for column in header.columns}
    numeric = (cell for c, own in cells.items() if fields[c.key].type_.numeric for cell in own)
    mark = numerals.decimal_mark({cell for cell in numeric if isinstance(cell, str)})
    limits = getattr(header.form.kind, "has_detection_limits", False)
    shared = (mark, header.source.delimiter, header.form.dates, limits)
    return {
        c: ColumnReader(fields[c.key], c.factor or Decimal(1), own, *shared)
        for c, own in cells.items()
    }


def _values(readers: dict[Column, ColumnReader], line: Line) -> dict[str, Any]:
    """By key. Columns for the two ends of what a segment has only one of must agree."""
    values: dict[str, Any] = {}
    for column, reader in readers.items():
        if (value := reader.value(line[column.index])) is None:
            continue
        other = values.setdefault(column.key, value)
        if isinstance(value, Unreadable):
            values[column.key] = value
        elif column.end and not isinstance(other, Unreadable) and other != value:
            ends = f"it is {other} at one end and {value} at the other"
            mend = "give their mean at both, or divide the segment into steps"
            values[column.key] = Unreadable(f"{ends}, but a segment has one; {mend}")
    return values


def _unreadable(values: Mapping[str, Any]) -> dict[str, str]:
    return {key: value.why for key, value in values.items() if isinstance(value, Unreadable)}


def _faults(header: Header, entry: Entry, messages: Mapping[str, str]) -> dict[str, Fault]:
    titles = {column.key: column.title for column in header.columns} if messages else {}
    return {k: header.fault(f"{titles.get(k, k)}: {m}", entry.line) for k, m in messages.items()}


def _row(header: Header, form: Form[_Kind], entry: Entry) -> Row[_Kind]:
    values = dict.fromkeys(form.required, _EMPTY) | entry.values
    unreadable = _unreadable(values)
    name = values.pop(NAME) if form.named else ""
    section, wrong = validated(
        form.kind, {k: BLANK if k in unreadable else v for k, v in values.items()}
    )
    messages = {".".join(map(str, keys)): message for keys, message in wrong.items()} | unreadable
    place = header.source.place.at(entry.line.number)
    name = name if isinstance(name, str) else str(place)
    return Row(section, place, _faults(header, entry, messages), name)
