"""Tables as CSV and XLSX files, in which text stays text."""

from __future__ import annotations

import csv
import hashlib
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zipfile import BadZipFile, ZipFile

import numpy as np

from shaftline.core.errors import InputError
from shaftline.core.records import flattened
from shaftline.workflow.files import drafted
from shaftline.workflow.presentation.table import Band, Cell, Table, value_of

if TYPE_CHECKING:
    from openpyxl import Workbook

EXCEL_ROWS = 1_048_576
_AUTHOR = "Shaftline"
_SHEET_NAME_LENGTH = 31
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_NAMES = re.compile(r"""[\\/*?:\[\]<>|"'\x00-\x1f]""")


def key_values(name: str, tree: Mapping[str, Any]) -> Table:
    """Nested JSON, a row for each dotted path."""
    return Table(name, ("key", "value"), list(flattened(tree).items()))


def single_values(tree: Mapping[str, Any]) -> dict[str, Cell]:
    """The part of nested JSON that fits in a row."""
    return {key: value for key, value in tree.items() if not isinstance(value, dict | list)}


def table_files(path: Path, sheets: Sequence[Table]) -> list[Path]:
    """One workbook, or a CSV file for each of several tables: `out-reactions.csv`, ..."""
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{path}: tables are written as .xlsx or .csv; end the name with one")
    if path.suffix.lower() == ".xlsx" or len(sheets) == 1:
        return [path]
    names: list[str] = []
    for sheet in sheets:
        names.append(_free_name(sheet.name or sheet.title, names))
    return [path.with_stem(f"{path.stem}-{name}") for name in names]


def write_tables(path: Path, sheets: Sequence[Table]) -> list[Path]:
    """Returns their `table_files`."""
    files = table_files(path, sheets)
    if path.suffix.lower() == ".xlsx":
        write_xlsx(path, sheets)
        return files
    for file, sheet in zip(files, sheets, strict=True):
        if file != path:
            refuse_foreign(file, sheet)
    for file, sheet in zip(files, sheets, strict=True):
        write_csv(file, sheet)
    return files


def refuse_foreign(path: Path, table: Table) -> None:
    """For a CSV file that the user has not named, who may have one of their own by that name."""
    start = f"{_keys(table)[0]},".encode("utf-8-sig")  # the only column that every study shares
    if path.is_file():
        with path.open("rb") as file:
            if file.read(len(start)) != start:
                raise _not_exported(path)


def write_csv(path: Path, table: Table) -> None:
    """With a byte-order mark, without which Excel takes UTF-8 for the local code page."""
    with drafted(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(
            map(_csv_cell, row) for row in chain([_keys(table)], _rows(table))
        )


def write_xlsx(path: Path, sheets: Iterable[Table]) -> None:
    """A table with more rows than Excel allows goes on in sheets `name (2)`, `name (3)`, ..."""
    from openpyxl import Workbook

    if path.is_file() and not _is_exported(path):
        raise _not_exported(path)
    book = Workbook(write_only=True)
    book.properties.creator = book.properties.lastModifiedBy = _AUTHOR
    for sheet in sheets:
        rows = list(sheet.rows)
        for start in range(0, len(rows) or 1, EXCEL_ROWS - 1):
            add_sheet(book, replace(sheet, rows=rows[start : start + EXCEL_ROWS - 1]))
    with drafted(path) as draft:
        book.save(draft)
        with ZipFile(draft, "a") as archive:
            archive.comment = _seal(archive)


def add_sheet(book: Workbook, sheet: Table) -> Any:
    """Add a table under a bold, frozen header to a write-only workbook; return its worksheet."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    page = book.create_sheet(_free_name(sheet.name or sheet.title, book.sheetnames))

    def text_cell(words: str, *, bold: bool = False) -> object:
        cell = WriteOnlyCell(page, _NOT_IN_XML.sub("\ufffd", words))
        cell.data_type = "s"  # not a formula, whatever it starts with
        if bold:
            cell.font = Font(bold=True)
        return cell

    rows = [[_plain(value) for value in row] for row in _rows(sheet)]
    for index, header in enumerate(_keys(sheet)):
        texts = [
            header,
            *(v for row in rows[:100] for v in row[index : index + 1] if type(v) is str),
        ]
        width = min(max(10, *map(len, texts)) + 2, 100)
        page.column_dimensions[get_column_letter(index + 1)].width = width
    page.freeze_panes = "A2"
    page.append([text_cell(header, bold=True) for header in _keys(sheet)])
    for row in rows:
        page.append([text_cell(value) if isinstance(value, str) else value for value in row])
    return page


def _not_exported(path: Path) -> InputError:
    mend = "export to another name, or delete it"
    return InputError(f"{path}: Shaftline did not write it, or it was saved since; {mend}")


def _seal(archive: ZipFile) -> bytes:
    """A hash of all that a workbook holds. A program that saves it again drops or breaks this."""
    parts = [(part.filename, part.file_size, part.CRC) for part in archive.infolist()]
    return f"{_AUTHOR} {hashlib.sha256(repr(parts).encode()).hexdigest()}".encode()


def _is_exported(path: Path) -> bool:
    """And not saved since. Any other workbook may have sheets or cells that exist nowhere else."""
    try:
        with ZipFile(path) as archive:
            if archive.comment:
                return archive.comment == _seal(archive)
            # Version 0.1.0 set no seal. It stated no sheet's size, which is stated on saving.
            sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
            ours = f"lastModifiedBy>{_AUTHOR}<".encode() in archive.read("docProps/core.xml")
            return ours and not any(b"<dimension " in archive.read(name) for name in sheets)
    except (BadZipFile, KeyError):
        return path.stat().st_size == 0


def _keys(table: Table) -> Sequence[str]:
    return table.keys or [header.replace("\n", " ") for header in table.headers]


def _rows(table: Table) -> Iterator[Sequence[Cell]]:
    for row in table.rows:
        yield [row.title, row.text] if isinstance(row, Band) else list(map(value_of, row))


def _free_name(name: str, taken: Sequence[str]) -> str:
    """A name that both a sheet and a file may have."""
    stem = _NOT_IN_NAMES.sub("_", name) or "table"
    free, number = stem[:_SHEET_NAME_LENGTH], 1
    while free.casefold() in map(str.casefold, taken):
        number += 1
        suffix = f" ({number})"
        free = stem[: _SHEET_NAME_LENGTH - len(suffix)] + suffix
    return free


def _plain(value: object) -> str | float | None:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value if value is None or isinstance(value, int | float) else str(value)


def _csv_cell(value: object) -> str | float | None:
    """CSV has no types, so an apostrophe marks text that a spreadsheet would run as a formula."""
    cell = _plain(value)
    runs = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if runs else cell
