"""The sheets of an Excel workbook as ranges of cells."""

import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from shaftline.core.sections.fields import unknown
from shaftline.workflow.reading.cells import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    Cell,
    CellRange,
    Line,
    Unreadable,
    too_large,
)
from shaftline.workflow.reading.faults import FileError, Place, refusal

MAX_UNPACKED_BYTES = 50_000_000

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "save it as an Excel workbook (.xlsx) without a password, or as CSV"
_COLUMN_SUM = re.compile(r"=(SUM\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+:\$?\2\$?\d+\)", re.IGNORECASE)
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d+):[A-Z]+(\d+)""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def sheets(data: bytes, place: Place, name: str | None) -> list[CellRange]:
    """The sheet of this name, or else all that are not hidden."""
    from openpyxl import load_workbook

    try:
        _check_size(data, place)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that openpyxl leaves out
            results, formulas = (
                load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
                for only in (True, False)
            )
            if name is not None and name not in results.sheetnames:
                raise refusal(place, unknown("sheet", name, results.sheetnames))
            return [
                _cell_range(sheet, formulas[sheet.title], Place(place.file, sheet.title))
                for sheet in results.worksheets
                if sheet.title == name or (name is None and sheet.sheet_state == "visible")
            ]
    except FileError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise refusal(place, f"it cannot be read as a workbook; {_SAVE_AGAIN}") from None


def _check_size(data: bytes, place: Place) -> None:
    """The zip reader stops at each part's declared size, so that size can be trusted."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = f"unpacked it is larger than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB"
            raise refusal(place, f"{limit}; copy the table into a workbook of its own")


def _cell_range(results: Any, formulas: Any, place: Place) -> CellRange:
    rows = dict(_rows(results, formulas, place))
    merged = 0
    for column, first, last in _merged_ranges(results):
        top = Line(first, rows.get(first, []))[column]
        below = range(first + 1, min(last, len(rows)) + 1)
        if top == "" or column >= MAX_COLUMNS:
            continue
        if (merged := merged + len(below)) > MAX_ROWS:
            raise too_large(place, MAX_ROWS, "merged cells")
        if isinstance(top, float):
            top = Unreadable("it is merged with the cell above; give each row its own number")
        for number in below:
            rows[number] += [""] * (column + 1 - len(rows[number]))
            rows[number][column] = top
    lines = (Line(number, cells) for number, cells in rows.items())
    return CellRange(place, [line for line in lines if any(cell != "" for cell in line.cells)])


def _rows(results: Any, formulas: Any, place: Place) -> Iterator[tuple[int, list[Cell]]]:
    for sheet in (results, formulas):
        sheet.reset_dimensions()  # some programs state them wrongly
    count = 0
    pairs = zip(results.iter_rows(), formulas.iter_rows(), strict=True)
    for number, (row, written) in enumerate(pairs, start=1):
        count += len(row) + 1
        if count > MAX_CELLS:
            raise too_large(place, MAX_CELLS, "cells")
        cells = list(map(_cell, row, written))
        if number <= MAX_ROWS:
            yield number, cells
        elif any(cell != "" for cell in cells):
            raise too_large(place, MAX_ROWS, "rows")


def _cell(cell: Any, written: Any) -> Cell:
    value = cell.value
    if value is None:
        if written.data_type != "f" or cell.data_type == "str":
            return ""
        why = "its formula has no stored result; open the workbook in Excel and save it"
        return Unreadable(why, sums_column=bool(_COLUMN_SUM.fullmatch(str(written.value))))
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable("it holds a date or time; format it as a number and type it again")
    if isinstance(value, bool | str):
        return unicodedata.normalize("NFC", str(value)).strip()
    return f"{value * 100:.15g} %" if cell.number_format.endswith("0%") else float(value)


def _merged_ranges(sheet: Any) -> Iterator[tuple[int, int, int]]:
    """Column, first row and last row. openpyxl tells them only of a workbook loaded whole, for
    which it makes an object of every cell in every range, however large."""
    from openpyxl.utils import column_index_from_string

    with sheet._get_source() as source:
        for letters, first, last in _MERGED.findall(source.read()):
            yield column_index_from_string(letters.decode()) - 1, int(first), int(last)
