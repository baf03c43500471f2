"""Where a table's rows begin and end."""

import datetime
import re
from collections.abc import Callable, Sequence

from shaftline.workflow.reading.cells import Cell, Line, is_words, numbers_in
from shaftline.workflow.reading.forms import unit_in
from shaftline.workflow.reading.quantities import is_unit
from shaftline.workflow.reading.vocabulary import known_words, names_and_units, parts_of, vocabulary

_VALUE = re.compile(r"[Øø⌀∅Φφϕ<≤ +.,-]*\d|[^\W\d]+\.? \d+\w*,? \d\d")
"""How a size starts, or a date such as March 5, 2024."""
_CELLS_OF_A_NOTE = 2


def holds_value(cell: Cell) -> bool:
    if isinstance(cell, str):
        return _VALUE.match(cell) is not None and not is_unit(cell)
    return isinstance(cell, float | datetime.date)


def is_title(line: Line) -> bool:
    """A comment, words by themselves in the first column, or a note on the unit."""
    return str(line[0]).startswith("# ") or not any(line.cells[1:]) or bool(unit_stated(line))


def unit_stated(line: Line) -> str:
    """The unit in a note such as `All dimensions in mm`."""
    if len(line.filled) > _CELLS_OF_A_NOTE:
        return ""
    notes = [*map(str, line.filled), " ".join(map(str, line.filled))]
    for letters, unit in (way for note in notes for way in names_and_units(note)):
        if unit and (found := parts_of(letters)) and found[0] - vocabulary().idle == {"dimensions"}:
            return unit
    return ""


def counts_rows(numbers: Sequence[float]) -> bool:
    """As the numbers of rows or nodes do."""
    return list(numbers) in [list(range(first, first + len(numbers))) for first in (0, 1, 2)]


def numbers_columns(line: Line) -> bool:
    """1, 2, 3, 4 beneath the titles, as in printed forms."""
    numbers = [numbers_in(cell) for cell in line.filled]
    return len(numbers) > 3 and numbers == [[n + 1] for n in range(len(numbers))]


def end_of_table(body: list[Line], columns: Sequence[int], repeats: Callable[[Line], bool]) -> int:
    """How many lines come before another table and its titles. `columns` hold the numbers."""
    has_values = [any(map(holds_value, line.cells)) for line in body]
    last = max((index for index, has in enumerate(has_values) if has), default=0)
    for index in range(1, last):
        line = body[index]
        if any(holds_value(line[column]) for column in (0, *columns)) or repeats(line):
            continue
        set_apart = line.number > body[index - 1].number + 1 or not has_values[index - 1]
        if any(has_values[:index]) and _is_header(line, body[index + 1], set_apart):
            while not has_values[index - 1]:
                index -= 1
            return index
    return len(body)


def _is_header(line: Line, after: Line, set_apart: bool) -> bool:
    """Several titles with units, or else one over each cell of the row beneath. A subheading that
    its commas have split, or a row of slips, is neither."""
    titles = [str(cell) for cell in line.cells if is_words(cell)]
    if len(titles) < 2 or is_title(line):
        return False
    with_units = [title for title in titles if is_unit(title) or unit_in(title)]
    if with_units[1:] or any(re.search(r"[\[(_]", title) or is_unit(title) for title in with_units):
        return True
    if line.has_spaced_commas and not after.has_spaced_commas:
        return False
    covers = all(line[index] != "" for index, cell in enumerate(after.cells[1:], 1) if cell != "")
    quantities = sum(bool(known_words(title) - vocabulary().idle) for title in set(titles))
    plain = set_apart or quantities > 1 or len(set(titles)) > 2
    return covers and plain and any(map(holds_value, after.cells))
