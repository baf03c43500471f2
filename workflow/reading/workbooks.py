"""The sheets of a workbook (.xlsx, .xlsm, .xls or .ods) as ranges of cells."""

import datetime
import io
import unicodedata
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from shaftline.core.sections.fields import unknown
from shaftline.workflow.reading import markup
from shaftline.workflow.reading.cells import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    NO_DATE_HERE,
    Cell,
    CellRange,
    Line,
    Unreadable,
    ruled,
    too_large,
)
from shaftline.workflow.reading.faults import FileError, Place, refusal
from shaftline.workflow.reading.markup import Markup

MAX_UNPACKED_BYTES = 50_000_000

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "save it as an Excel workbook (.xlsx) without a password, or as CSV"
_MERGED_NUMBER = Unreadable("it is merged with the cell above; give each row its own number")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def sheets(data: bytes, place: Place, name: str | None) -> list[CellRange]:
    """The sheet of this name, or else all that are not hidden."""
    try:
        return list((_zipped if data.startswith(_ZIP) else _old_excel)(data, place, name))
    except (FileError, KeyboardInterrupt):
        raise
    except (
        BaseException
    ):  # whatever the zip and XML readers raise; calamine's panics are no Exception
        raise refusal(place, f"it cannot be read as a workbook; {_SAVE_AGAIN}") from None


def _wanted(visible: dict[str, bool], place: Place, name: str | None) -> list[str]:
    if name is not None and name not in visible:
        raise refusal(place, unknown("sheet", name, visible))
    return [name] if name is not None else [each for each, shown in visible.items() if shown]


def _zipped(data: bytes, place: Place, name: str | None) -> Iterator[CellRange]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # The zip reader stops at each part's declared size, so that size can be trusted.
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = f"unpacked it is larger than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB"
            raise refusal(place, f"{limit}; copy the table into a workbook of its own")
        is_open_document = "content.xml" in archive.namelist()
        marks = (markup.of_open_document if is_open_document else markup.of_excel)(archive)
    # Calamine fills the whole rectangle that a sheet's cells span, or ends the process trying.
    too_wide = [title for title, each in marks.items() if each.rows * each.columns > MAX_CELLS]
    if too_wide and is_open_document:
        raise too_large(Place(place.file, too_wide[0]), MAX_CELLS, "cells")
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    visible = {
        sheet.name: sheet.visible == SheetVisibleEnum.Visible
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }
    wanted = _wanted(visible, place, name)
    for title in [title for title in wanted if title not in too_wide] or wanted:
        if title in too_wide:
            raise too_large(Place(place.file, title), MAX_CELLS, "cells")
        values = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        yield _cell_range(values, marks[title], Place(place.file, title))


def _old_excel(data: bytes, place: Place, name: str | None) -> Iterator[CellRange]:
    """By xlrd, since calamine gives an error as an empty cell, and this format has no markup in
    which to look for it."""
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    for title in _wanted({s.name: not s.visibility for s in book.sheets()}, place, name):
        sheet = book.sheet_by_name(title)
        marks = Markup(merged=[(r, c, rr - 1, cc - 1) for r, rr, c, cc in sheet.merged_cells])
        values = [sheet.row_values(row) for row in range(sheet.nrows)]
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    values[row][column] = xlrd.error_text_from_code[cell.value]
                elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                    values[row][column] = bool(cell.value)
                elif cell.ctype == xlrd.XL_CELL_DATE:
                    values[row][column] = xlrd.xldate_as_datetime(cell.value, book.datemode)
                elif cell.ctype == xlrd.XL_CELL_NUMBER:
                    shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                    if shown and markup.is_percentage(shown.format_str):
                        marks.percentages.add((row, column))
        yield _cell_range(values, marks, Place(place.file, title))


def _cell_range(values: Sequence[Sequence[Any]], marks: Markup, place: Place) -> CellRange:
    rows: dict[int, dict[int, Cell]] = defaultdict(dict)
    for row, cells in enumerate(values):
        for column, value in enumerate(cells):
            if value != "":
                rows[row][column] = _cell(value, percentage=(row, column) in marks.percentages)
    for (row, column), cell in marks.failures.items():
        rows[row][column] = cell
    if (last := max(rows, default=0)) >= MAX_ROWS:
        raise too_large(place, MAX_ROWS, "rows")
    span_ends: dict[int, set[int]] = defaultdict(set)
    merged = 0
    for top, left, bottom, right in marks.merged:
        span_ends[top].add(right + 1)
        below = range(top + 1, min(bottom, last) + 1)
        if (cell := rows[top].get(left, "")) == "" or left >= MAX_COLUMNS:
            continue
        if (merged := merged + len(below)) > MAX_ROWS:
            raise too_large(place, MAX_ROWS, "merged cells")
        for row in below:
            rows[row][left] = _MERGED_NUMBER if isinstance(cell, float) else cell
    lines = [
        Line(
            row + 1,
            [cells.get(column, "") for column in range(max(cells) + 1)],
            span_ends=frozenset(span_ends.get(row, ())),
        )
        for row, cells in sorted(rows.items())
        if any(cell != "" for cell in cells.values())
    ]
    return CellRange(place, [line for line in lines if not ruled(line)])


def _cell(value: Any, *, percentage: bool) -> Cell:
    if isinstance(value, datetime.date):
        return value.date() if isinstance(value, datetime.datetime) else value
    if isinstance(value, datetime.time | datetime.timedelta):
        return Unreadable(NO_DATE_HERE)
    if isinstance(value, bool | str):
        return unicodedata.normalize("NFC", str(value)).strip()
    return f"{value * 100:.15g} %" if percentage else float(value)
