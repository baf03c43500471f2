"""Telling a table's rows from its totals, subheadings and footnotes."""

import math
import re

from shaftline.workflow.reading.faults import Fault, quoted
from shaftline.workflow.reading.grids import Cell, Line, Unreadable, numbers_in
from shaftline.workflow.reading.headers import Header
from shaftline.workflow.reading.shapes import fields_of, required_keys
from shaftline.workflow.reading.spelling import words

_TOTAL = re.compile(
    r"(grand |sub ?)?(totals?|totale|totaal|totalt|sum|summe|summa|suma|somme|soma|gesamt|ukupno"
    r"|zbroj|razem|toplam|yhteensä|итого|всего|σύνολο|σ|∑|合计|合計|总计|합계)"  # noqa: RUF001
)
_ROUNDING = 2e-3
# Two or three numbers may add up to the next by chance: 10, 20, 30.
_BEYOND_CHANCE = 4


def data_rows(header: Header) -> list[Line]:
    """Whatever is left out on less than plain evidence draws a warning."""
    lines = [line for line in header.body if any(line[c.index] != "" for c in header.columns)]
    while lines and _is_remark(header, lines[-1]):
        lines.pop()
    rows: list[Line] = []
    since_total = 0
    for line in lines:
        place = header.grid.place.at(line.number)
        if _is_remark(header, line):
            if not str(line[0]).startswith("#"):
                Fault(place, f"{quoted(_filled(line)[0])} is taken for a subheading").warn()
        elif _is_labelled(header, line):
            sums = _sums(header, line, rows) + _sums(header, line, rows[since_total:])
            if sums and not any(sums):
                Fault(place, "this total is not the sum of the rows above; is one missing?").warn()
            since_total = len(rows)
        elif line is not lines[-1] or not _is_unlabelled_total(header, line, rows):
            rows.append(line)
    return rows


def _filled(line: Line) -> list[Cell]:
    return [cell for cell in line.cells if cell != ""]


def _is_remark(header: Header, line: Line) -> bool:
    """A comment, or words by themselves at the start of a table of several columns."""
    first, *rest = _filled(line)
    if not isinstance(first, str) or re.match(r"[-+.,]*\d", first):
        return False
    if first.startswith("# ") and first == line[0]:
        return True
    alone = not rest or (header.grid.delimiter == "," and not any(map(numbers_in, rest)))
    numeric = fields_of(header.kind)[header.columns[0].key].numeric
    leads = first == line[header.columns[0].index] and len(header.columns) > 1
    return alone and leads and numeric and not _has_choice(header, line)


def _has_choice(header: Header, line: Line) -> bool:
    fields = fields_of(header.kind)
    return any(line[column.index] in fields[column.key].literals for column in header.columns)


def _is_labelled(header: Header, line: Line) -> bool:
    """A real row's note may speak of a total too, so the label alone does not decide."""
    if any(isinstance(cell, Unreadable) and cell.sums_column for cell in _read(header, line)):
        return True
    labels = [words(cell) for cell in line.cells if isinstance(cell, str) and not cell.isdigit()]
    if not any(_TOTAL.fullmatch(word) for label in labels for word in label):
        return False
    fields, required = fields_of(header.kind), required_keys(header.kind)
    needed = [c for c in header.columns if c.key in required and fields[c.key].numeric]
    incomplete = not all(numbers_in(line[column.index]) for column in needed)
    above = header.body[: header.body.index(line)]
    if any(_TOTAL.fullmatch(" ".join(label)) for label in labels):
        return incomplete or not _has_choice(header, line) or any(_sums(header, line, above))
    return (incomplete or len(above) > 1) and any(_sums(header, line, above))


def _is_unlabelled_total(header: Header, last: Line, rows: list[Line]) -> bool:
    sums = _sums(header, last, rows)
    if len(rows) < 2 or not any(sums):
        return False
    lacks_a_cell = any(
        all(row[column.index] != "" for row in rows) and last[column.index] == ""
        for column in header.columns
    )
    if all(sums) and (lacks_a_cell or (len(sums) > 1 and len(rows) >= _BEYOND_CHANCE)):
        return True
    if (all(sums) and len(sums) > 1) or (sums[0] and len(rows) >= _BEYOND_CHANCE):
        doubt = "this row is read as data, though it is the sum of those above"
        Fault(header.grid.place.at(last.number), f"{doubt}; if it is a total, label it so").warn()
    return False


def _read(header: Header, line: Line) -> list[Cell]:
    return [line[column.index] for column in header.columns]


def _sums(header: Header, line: Line, rows: list[Line]) -> list[bool]:
    """For each number of the line but zeros, whether the rows add up to it."""
    matches = []
    for column in header.columns:
        if any(totals := numbers_in(line[column.index])):
            above = [found for row in rows if (found := numbers_in(row[column.index]))]
            sums = [sum(pick(found) for found in above) for pick in (min, max)]
            matches.append(any(math.isclose(t, s, rel_tol=_ROUNDING) for t in totals for s in sums))
    return matches
