"""A square table of numbers between bearings, such as the hull's flexibility."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from shaftline.core.sections.fields import unknown
from shaftline.workflow.reading import numerals
from shaftline.workflow.reading.cells import Cell, CellRange, Line, Unreadable, is_words, numbers_in
from shaftline.workflow.reading.columns import ColumnReader
from shaftline.workflow.reading.faults import Fault, FileError, Place, refusal
from shaftline.workflow.reading.forms import Field
from shaftline.workflow.reading.quantities import quantity
from shaftline.workflow.reading.shapes import FieldType
from shaftline.workflow.reading.tables import cell_ranges

_RATIO = re.compile(r"([^\W\d_]+)(?: ?/ ?|[ _]per[ _])([^\W\d_]+)")
_NUMBER = Field("entry", FieldType((float,)), quantity("entry"), ("entry",))


@dataclass(frozen=True)
class _Square:
    source: CellRange
    rows: list[Line]

    @property
    def above(self) -> list[Line]:
        return self.source.lines[: self.source.lines.index(self.rows[0])]

    @property
    def side_labels(self) -> list[str]:
        return [_label(row.filled[0]) for row in self.rows if len(row.filled) > len(self.rows)]

    @property
    def top_labels(self) -> list[str]:
        size, last = len(self.rows), self.above[-1].filled if self.above else []
        is_title = len(last) < max(size, 2) or str(last[0]).startswith("# ")
        return [] if is_title else [_label(cell) for cell in last[-size:]]


def read_matrix(path: Path, key: str, names: Sequence[str]) -> tuple[list[str], list[list[float]]]:
    """The bearings, and the matrix in their order: that of `names`, or else of its own labels.
    The numbers are in the unit that `key` spells, unless the text above them states another."""
    place = Place(str(path))
    squares = [square for source in cell_ranges(path)[0] if (square := _square(source))]
    if len({square.source.place.sheet for square in squares}) > 1:
        raise refusal(place, f"several sheets hold a matrix; name one, as in {path.name}#Sheet")
    if not squares:
        raise refusal(place, "no square of numbers is found; give a full row for each bearing")
    square = max(squares, key=lambda each: len(each.rows))
    names = list(names or square.side_labels or square.top_labels)
    if len(names) != len(square.rows):
        mend = "list one bearing for each under `bearings`"
        raise refusal(place, f"it has {len(square.rows)} rows; {mend}")
    values = _numbers(square, key)
    at = square.source.place.at(square.rows[0].number)
    down, across = _order(square.side_labels, names, at), _order(square.top_labels, names, at)
    plain = list(range(len(names)))
    return names, [[values[r][c] for c in across or down or plain] for r in down or across or plain]


def _label(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else re.sub(r"\s+[(\[].*", "", str(cell))


def _square(source: CellRange) -> _Square | None:
    rows = [line for line in source.lines if any(map(numbers_in, line.cells))]
    if not rows:
        return None
    # The labels along the top may be numbers too: whole ones, as no flexibility is.
    top = [number for cell in rows[0].filled for number in numbers_in(cell)]
    if len(rows) > 2 and all(number.is_integer() for number in top) and len(top) == len(rows) - 1:
        rows = rows[1:]
    widths = {len(row.filled) for row in rows}
    return _Square(source, rows) if widths in ({len(rows)}, {len(rows) + 1}) else None


def _numbers(square: _Square, key: str) -> list[list[float]]:
    cells = [row.filled[-len(square.rows) :] for row in square.rows]
    every = [cell for row in cells for cell in row]
    mark = numerals.decimal_mark(cell for cell in every if isinstance(cell, str))
    factor, *others = set(_stated_factors(square, key)) or {Decimal(1)}
    if others:
        raise refusal(square.source.place, "it states several units; keep one")
    reader = ColumnReader(_NUMBER, factor, every, mark, square.source.delimiter)
    values = [[reader.value(cell) for cell in row] for row in cells]
    faults = [
        Fault(square.source.place.at(line.number), getattr(value, "why", "give a number, or 0"))
        for line, row in zip(square.rows, values, strict=True)
        for value in row
        if value is None or isinstance(value, Unreadable)
    ]
    if faults:
        raise FileError(faults)
    return [[value for value in row if isinstance(value, float)] for row in values]


def _stated_factors(square: _Square, key: str) -> Iterator[Decimal]:
    over, under = (quantity(f"x_{unit}") for unit in key.split("_per_"))
    for line in square.above:
        for ratio in (
            r for cell in filter(is_words, line.cells) for r in _RATIO.finditer(str(cell))
        ):
            if under.factor(ratio[1]) and over.factor(ratio[2]):
                inverse = f"{ratio[0]} is the inverse of {over.unit}/{under.unit}"
                raise refusal(square.source.place.at(line.number), f"{inverse}; invert the matrix")
            if (top := over.factor(ratio[1])) and (bottom := under.factor(ratio[2])):
                yield top / bottom


def _order(labels: Sequence[str], names: Sequence[str], place: Place) -> list[int]:
    """Where each name stands among the labels. Empty if there are none, or they only count."""
    if sorted(labels) == sorted(names):
        return [labels.index(name) for name in names]
    if any(list(labels) == [str(first + n) for n in range(len(labels))] for first in (0, 1)):
        return []
    wrong = next((label for label in labels if label not in names), None)
    why = unknown("bearing", wrong, names) if wrong else "a name stands twice"
    raise refusal(place, f"the matrix's labels are not those of `bearings`: {why}")
