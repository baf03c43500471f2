"""The cells of a table, before anything is made of them."""

import csv
import datetime
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from shaftline.workflow.reading import numerals
from shaftline.workflow.reading.faults import FileError, Place, refusal
from shaftline.workflow.reading.text import Text

MAX_ROWS = 100_000
MAX_COLUMNS = 256
MAX_CELLS = 2_000_000

NO_DATE_HERE = "it holds a date or time; format it as a number and type it again"

_DELIMITERS = ";\t,|"
_RULE = re.compile(r"[-=_:+*| ─═]{2,}")


@dataclass(frozen=True)
class Unreadable:
    """A cell of a workbook that holds no number, date or text."""

    why: str
    sums_column: bool = False


Cell: TypeAlias = str | float | datetime.date | Unreadable
"""An empty cell is the empty string."""


@dataclass(frozen=True)
class Line:
    number: int
    cells: list[Cell]
    swallows_rows: bool = False
    """A stray quotation mark, such as a ditto mark, has made one cell of the rows that follow."""
    has_spaced_commas: bool = False
    """As in a sentence, rather than between cells."""
    span_ends: frozenset[int] = frozenset()
    """The columns just past each run of merged cells."""

    def __getitem__(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


@dataclass(frozen=True)
class CellRange:
    """One sheet of a workbook, or a text file as one delimiter splits it. No line is empty."""

    place: Place
    lines: list[Line]
    delimiter: str = ""


def too_large(place: Place, limit: int, what: str) -> FileError:
    return refusal(place, f"it has more than the limit of {limit:,} {what}; keep only the table")


def numbers_in(cell: Cell) -> list[float]:
    """Each number that a cell may be."""
    if isinstance(cell, str):
        return list(dict.fromkeys(numerals.interpretations(cell).values()))
    return [cell] if isinstance(cell, float) else []


def is_words(cell: Cell) -> bool:
    return cell != "" and not numbers_in(cell)


def ruled(line: Line) -> bool:
    """Whether it is only a rule drawn across the table."""
    return all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in line.filled)


def delimited(text: Text, place: Place) -> Iterator[CellRange]:
    """The text as split by each delimiter that it may have: only the header can tell which."""
    if text.content.count("\n") > MAX_ROWS:
        raise too_large(place, MAX_ROWS, "rows")
    if sum(map(text.content.count, _DELIMITERS)) > MAX_CELLS:
        raise too_large(place, MAX_CELLS, "cells")
    for delimiter in [sign for sign in _DELIMITERS if sign in text.content] or ";":
        lines = _lines(text.content, delimiter, place)
        yield CellRange(place, [line for line in lines if not ruled(line)], delimiter)


def _lines(content: str, delimiter: str, place: Place) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(content), delimiter=delimiter, skipinitialspace=True)
    number, typed = 1, content.split("\n")
    try:
        for row in reader:
            cells: list[Cell] = [_unwrapped(cell) for cell in row]
            if any(cells):
                runs_on = reader.line_num > number and any(_holds_rows(c, delimiter) for c in row)
                yield Line(number, cells, runs_on, delimiter == "," and ", " in typed[number - 1])
            number = reader.line_num + 1
    except csv.Error:
        mend = "close its quotation mark, or save the table as CSV again"
        raise refusal(place.at(number), f"a cell here has no end; {mend}") from None


def _unwrapped(cell: str) -> str:
    """Without padding, or the ="..." by which some programs keep Excel from reformatting it."""
    cell = cell.strip().strip("\u200b\ufeff")
    return found[1] if cell[:1] == "=" and (found := re.fullmatch(r'="(.*)"', cell)) else cell


def _holds_rows(cell: str, delimiter: str) -> bool:
    later_lines = (line.split(delimiter) for line in cell.split("\n")[1:])
    return any(sum(bool(numbers_in(part)) for part in parts) > 1 for parts in later_lines)
