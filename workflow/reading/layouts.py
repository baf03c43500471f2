"""Tables that are not plain rows of delimited cells: printed listings, and those that run across.

They are tried only where no table is found otherwise.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from shaftline.workflow.reading.cells import MAX_COLUMNS, Cell, CellRange, Line, numbers_in, ruled
from shaftline.workflow.reading.faults import Place
from shaftline.workflow.reading.text import Text

_PHRASE = re.compile(r"\S+(?: \S+)*")
_WORD_AND_UNIT = re.compile(r"\S+(?: +[(\[][^()\[\]]*[)\]])?")
_WIDEST = 10_000
"""In letters or cells."""


def other_layouts(ranges: Sequence[CellRange], text: Text | None) -> Iterator[CellRange]:
    lines = [] if text is None else text.content.expandtabs().split("\n")
    if lines and max(map(len, lines)) < _WIDEST:
        yield _listing(_in_columns(lines), ranges[0].place, "")
        yield _listing([_WORD_AND_UNIT.findall(line) for line in lines], ranges[0].place, " ")
    for each in ranges:
        if 0 < len(each.lines) <= MAX_COLUMNS and all(len(e.cells) < _WIDEST for e in each.lines):
            yield _transposed(each)


def _listing(rows: Sequence[Sequence[Cell]], place: Place, delimiter: str) -> CellRange:
    lines = (Line(number, list(cells)) for number, cells in enumerate(rows, start=1))
    return CellRange(place, [line for line in lines if line.filled and not ruled(line)], delimiter)


def _in_columns(lines: Sequence[str]) -> list[list[str]]:
    """Two spaces end a cell. The rows of numbers show where the columns lie, and each cell goes to
    the one that it overlaps most. Two in one column make a cell that is no number."""
    phrases = [list(_PHRASE.finditer(line)) for line in lines]
    numeric = (row for row in phrases if sum(bool(numbers_in(cell[0])) for cell in row) > 1)
    columns: list[tuple[int, int]] = []
    for start, end in sorted({cell.span() for row in numeric for cell in row}):
        if columns and start <= columns[-1][1]:
            columns[-1] = (columns[-1][0], max(end, columns[-1][1]))
        else:
            columns.append((start, end))
    rows = []
    for row in phrases if 0 < len(columns) <= MAX_COLUMNS else ():
        cells: list[list[str]] = [[] for _ in columns]
        for cell in row:
            overlaps = [min(end, cell.end()) - max(start, cell.start()) for start, end in columns]
            cells[overlaps.index(max(overlaps))].append(cell[0])
        rows.append([" | ".join(each) for each in cells])
    return rows


def _transposed(source: CellRange) -> CellRange:
    width = max(len(line.cells) for line in source.lines)
    rows = [[line[index] for line in source.lines] for index in range(width)]
    return _listing(rows, replace(source.place, across=True), "")
