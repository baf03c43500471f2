"""Telling a table's rows from its totals, subheadings and footnotes."""

import math
import re
from collections.abc import Iterator

from shaftline.core.spelling import words
from shaftline.workflow.reading.cells import Cell, Line, Unreadable, numbers_in
from shaftline.workflow.reading.faults import quoted
from shaftline.workflow.reading.headers import Header
from shaftline.workflow.reading.shapes import fields_of, required_keys

_TOTAL = re.compile(
    r"(grand |sub ?)?(totals?|totale|totaal|totalt|sum|summe|summa|suma|somme|soma|gesamt|ukupno"
    r"|zbroj|razem|toplam|yhteensä|итого|всего|σύνολο|σ|∑|合计|合計|总计|합계)"  # noqa: RUF001
)
_WRONG_TOTAL = "this total is not the sum of the rows above; is one missing?"
_ROUNDING = 2e-3
# Two or three numbers may add up to the next by chance: 10, 20, 30.
_BEYOND_CHANCE = 4


class _Sums:
    """Of each column so far; both the least and the greatest, since 1,250 may be either."""

    def __init__(self, header: Header) -> None:
        self.sums = {column.index: (0.0, 0.0) for column in header.columns}

    def add(self, line: Line) -> None:
        for index, (least, most) in self.sums.items():
            found = numbers_in(line[index]) or [0.0]
            self.sums[index] = (least + min(found), most + max(found))

    def matches(self, line: Line) -> list[bool]:
        """For each number of the line but zeros, whether it is its column's sum."""
        return [
            any(math.isclose(total, each, rel_tol=_ROUNDING) for total in totals for each in sums)
            for index, sums in self.sums.items()
            if any(totals := numbers_in(line[index]))
        ]


def data_rows(header: Header) -> Iterator[Line]:
    """Whatever is left out on less than plain evidence draws a warning."""
    lines = [line for line in header.body if any(line[c.index] != "" for c in header.columns)]
    while lines and _is_remark(header, lines[-1]):
        lines.pop()
    rows: list[Line] = []
    whole, since_total = _Sums(header), _Sums(header)
    for line in lines:
        if _is_remark(header, line):
            if not str(line[0]).startswith("#"):
                header.fault(f"{quoted(_filled(line)[0])} is taken for a subheading", line).warn()
        elif _is_labelled_total(header, line):
            matches = whole.matches(line) + since_total.matches(line)
            if matches and not any(matches):
                header.fault(_WRONG_TOTAL, line).warn()
            since_total = _Sums(header)
        elif line is not lines[-1] or not _is_bare_total(header, line, rows, whole.matches(line)):
            rows.append(line)
            whole.add(line)
            since_total.add(line)
            yield line


def _filled(line: Line) -> list[Cell]:
    return [cell for cell in line.cells if cell != ""]


def _is_words(cell: Cell) -> bool:
    return cell != "" and not numbers_in(cell)


def _is_remark(header: Header, line: Line) -> bool:
    """A comment, or words by themselves at the start of a table of several columns."""
    first, *rest = _filled(line)
    if not isinstance(first, str) or re.match(r"[-+.,]*\d", first):
        return False
    if first.startswith("# ") and first == line[0]:
        return True
    alone = not rest or (header.source.delimiter == "," and not any(map(numbers_in, rest)))
    numeric = fields_of(header.kind)[header.columns[0].key].numeric
    leads = first == line[header.columns[0].index] and len(header.columns) > 1
    return alone and leads and numeric and not _has_choice(header, line)


def _has_choice(header: Header, line: Line) -> bool:
    fields = fields_of(header.kind)
    return any(line[column.index] in fields[column.key].literals for column in header.columns)


def _is_labelled_total(header: Header, line: Line) -> bool:
    """A real row's note may speak of a total too, so one word among others does not decide."""
    cells = [line[column.index] for column in header.columns]
    if any(isinstance(cell, Unreadable) and cell.sums_column for cell in cells):
        return True
    labels = [
        words(cell) for cell in line.cells if isinstance(cell, str) and not cell[:1].isdigit()
    ]
    if not any(_TOTAL.fullmatch(word) for label in labels for word in label):
        return False
    fields, required = fields_of(header.kind), required_keys(header.kind)
    needed = [c for c in header.columns if c.key in required and fields[c.key].numeric]
    incomplete = not all(numbers_in(line[column.index]) for column in needed)
    only_label = any(_TOTAL.fullmatch(" ".join(label)) for label in labels)
    return (incomplete or only_label) and not _has_choice(header, line)


def _is_bare_total(header: Header, last: Line, rows: list[Line], matches: list[bool]) -> bool:
    if len(rows) < 2 or not any(matches):
        return False
    lacks_a_cell = any(
        last[column.index] == "" and all(row[column.index] != "" for row in rows)
        for column in header.columns
    )
    several, many_rows = len(matches) > 1, len(rows) >= _BEYOND_CHANCE
    if all(matches) and (lacks_a_cell or (several and many_rows)):
        return True
    # Its label may be in any language, or have lost its letters to another code page.
    labelled = any(
        _is_words(cell) and not any(_is_words(row[index]) for row in rows)
        for index, cell in enumerate(last.cells)
    )
    if (all(matches) and several) or (matches[0] and (many_rows or labelled)):
        doubt = "this row is read as data, though it is the sum of those above"
        header.fault(f"{doubt}; if it is a total, call it Total", last).warn()
    return False
