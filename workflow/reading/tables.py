"""A CSV, TSV or XLSX table, read as one section of the model for each row."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any, Generic, TypeVar

from shaftline.core.sections.fields import Section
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
from shaftline.workflow.reading.faults import Fault, FileError, Place, refusal
from shaftline.workflow.reading.headers import Column, Header, find_header, header_faults, title_of
from shaftline.workflow.reading.quantities import quantity
from shaftline.workflow.reading.shapes import fields_of, required_keys
from shaftline.workflow.reading.text import decoded, read_bytes
from shaftline.workflow.reading.totals import data_rows
from shaftline.workflow.reading.validation import BLANK, validated

_Kind = TypeVar("_Kind", bound=Section)


@dataclass(frozen=True)
class Row(Generic[_Kind]):
    value: _Kind
    place: Place
    faults: dict[str, Fault]
    """By key. If there are any, `value` has placeholders there."""

    @property
    def line(self) -> int:
        return self.place.line

    @property
    def where(self) -> str:
        return str(self.place)


def read_table(path: str | Path, section: type[_Kind]) -> list[Row[_Kind]]:
    """At least one row, each valid. `book.xlsx#Jack` names one sheet of a workbook."""
    rows = read_rows(Path(path), section)
    if faults := [fault for row in rows for fault in row.faults.values()]:
        raise FileError(faults)
    return rows


def read_rows(path: Path, kind: type[_Kind], most: int = MAX_ROWS) -> list[Row[_Kind]]:
    """The rows with their faults. Raises for what is wrong with the table as a whole."""
    file, sheet = file_and_sheet(path)
    data, place = read_bytes(file), Place(str(file))
    text = None if workbooks.is_workbook(data) else decoded(data, place)
    ranges = workbooks.sheets(data, place, sheet) if text is None else list(delimited(text, place))
    header = _best_header(ranges, kind, place)
    if any(cell != "" for line in header.source.lines for cell in line.cells[MAX_COLUMNS:]):
        raise too_large(header.source.place, MAX_COLUMNS, "columns")
    lines = list(islice(data_rows(header), most + 1))
    if len(lines) > most:
        raise too_large(header.source.place, most, "rows")
    if faults := list(_split_faults(header, lines)):
        raise FileError(faults)
    faults, readers = list(header_faults(header, lines)), _readers(header, lines)
    rows = [_row(kind, readers, line, header.source.place.at(line.number)) for line in lines]
    if faults:
        given = {column.key for column in header.columns}
        raise FileError([*faults, *(f for r in rows for k, f in r.faults.items() if k in given)])
    if not rows:
        raise FileError([header.fault("there are no rows under this header; add them")])
    if text is not None:
        text.warn_of_code_page((r.place, v) for r in rows for _, v in r.value if type(v) is str)
    return rows


def file_and_sheet(path: Path) -> tuple[Path, str | None]:
    for suffix in (".xlsx#", ".xlsm#"):
        if (start := path.name.lower().find(suffix)) >= 0:
            end = start + len(suffix)
            return path.with_name(path.name[: end - 1]), path.name[end:]
    return path, None


def _best_header(ranges: list[CellRange], kind: type[Section], place: Place) -> Header:
    headers = [header for source in ranges if (header := find_header(source, kind))]
    if not headers:
        keys = required_keys(kind) or fields_of(kind)
        titles = ", ".join(f"'{title_of(kind, key)}'" for key in keys)
        mend = f"head the columns in English ({titles}), with commas, semicolons or tabs between"
        raise refusal(place, f"no header is found; {mend}")
    sheets = [h.source.place.sheet for h in headers if h.body and not h.missing]
    if len(set(sheets)) > 1:
        mend = f"name one, as in {Path(place.file).name}#{sheets[0]}"
        raise refusal(place, f"several sheets hold such a table ({', '.join(sheets)}); {mend}")
    return max(headers, key=lambda h: (not h.missing, bool(h.body), len(h.columns)))


def _split_faults(header: Header, lines: list[Line]) -> Iterator[Fault]:
    """Lines of text that have not come apart into the cells that were meant."""
    width = len(header.line.cells)
    usual = max([width, *(n for n, _ in Counter(len(e.cells) for e in lines).most_common(1))])
    for line in header.body:
        if line.swallows_rows:
            yield header.fault("a quotation mark joins several rows; close or remove it", line)
    for line in lines if header.source.delimiter == "," else ():
        if len(line.cells) > usual or any(line.cells[width:]):
            count = f"it has {len(line.cells)} cells under a header of {width}"
            mend = "put a number or note that holds a comma in quotes, or use semicolons"
            yield header.fault(f"{count}; {mend}", line)


def _readers(header: Header, lines: list[Line]) -> dict[Column, ColumnReader]:
    fields = fields_of(header.kind)
    cells = {column: [line[column.index] for line in lines] for column in header.columns}
    numeric = (cell for c, own in cells.items() if fields[c.key].numeric for cell in own)
    mark = numerals.decimal_mark({cell for cell in numeric if isinstance(cell, str)})
    delimiter = header.source.delimiter
    return {
        c: ColumnReader(
            fields[c.key], quantity(c.key), c.factor or Decimal(1), own, mark, delimiter
        )
        for c, own in cells.items()
    }


def _row(
    kind: type[_Kind], readers: dict[Column, ColumnReader], line: Line, place: Place
) -> Row[_Kind]:
    values: dict[str, Any] = {}
    messages = {}
    for column, reader in readers.items():
        value = reader.value(line[column.index])
        if value is None and kind.model_fields[column.key].is_required():
            value = Unreadable("the cell is empty; fill it in, or remove the row")
        if isinstance(value, Unreadable):
            values[column.key], messages[column.key] = BLANK, value.why
        elif value is not None:
            values[column.key] = value
    section, wrong = validated(kind, values)
    messages = {".".join(map(str, keys)): message for keys, message in wrong.items()} | messages
    titles = {column.key: " ".join(column.title.split()) for column in readers}
    faults = {key: Fault(place, f"{titles.get(key, key)}: {m}") for key, m in messages.items()}
    return Row(section, place, faults)
