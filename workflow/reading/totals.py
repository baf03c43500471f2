"""Telling a table's rows from its totals, subheadings and footnotes."""

import math
import re
from collections.abc import Iterator

from shaftline.core.spelling import words
from shaftline.workflow.reading import dates
from shaftline.workflow.reading.boundaries import holds_value
from shaftline.workflow.reading.cells import Line, Unreadable, is_words, numbers_in
from shaftline.workflow.reading.faults import quoted
from shaftline.workflow.reading.forms import NAME, POSITIONS
from shaftline.workflow.reading.headers import Header
from shaftline.workflow.reading.vocabulary import known_words, parts_of, plain_words, vocabulary

_TOTAL = re.compile(
    r"(grand |sub ?)?(totals?|totale|totaal|totalt|sum|summe|summa|suma|somme|soma|gesamt|ukupno"
    r"|zbroj|razem|toplam|yhteensä|итого|всего|σύνολο|σ|∑|合计|合計|总计|합계)"  # noqa: RUF001
)
_WRONG_TOTAL = "this total is not the sum of the rows above; is one missing?"
_ROUNDING = 2e-3
# Two or three numbers may add up to the next by chance: 10, 20, 30.
_BEYOND_CHANCE = 4
_SAMPLE = 20


class _Sums:
    """Of each column so far; both the least and the greatest, since 1,250 may be either."""

    def __init__(self, header: Header) -> None:
        self.sums = {
            column.index: (0.0, 0.0) for column in header.columns if column.key not in POSITIONS
        }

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


def parts(header: Header) -> Iterator[list[Line]]:
    """The body without repeats of the header, cut where one follows a title of its own: what comes
    then may be more of the table, or another table. A new page's title is no such title.
    It is also cut at a title such as `Discs`, under which the header was not typed again."""
    top = header.source.lines[: header.source.lines.index(header.lines[0])]
    part: list[Line] = []
    for line in header.body:
        if part and _heads_other_table(line, part[-1]):
            yield part
            part = [line]
            continue
        if not header.repeats(line):
            part.append(line)
            continue
        titles = []
        while part and not any(map(numbers_in, part[-1].cells)) and _is_remark(header, part[-1]):
            titles.append(part.pop())
        pages = (
            any(t.cells == o.cells for o in top) or "page" in known_words(str(t.filled[0]))
            for t in titles
        )
        if part and not all(pages):
            yield part
            part = []
    yield part


def _heads_other_table(line: Line, before: Line) -> bool:
    if len(line.filled) > 1 or line.number == before.number + 1:
        return False
    found, known = parts_of("".join(plain_words(str(line.filled[0])))), vocabulary()
    return found is not None and frozenset() < found[0] - known.idle <= known.other_tables


def data_rows(header: Header, body: list[Line]) -> Iterator[Line]:
    """Whatever is left out on less than plain evidence draws a warning."""
    lines = [line for line in body if any(line[c.index] != "" for c in header.columns)]
    lines = _without_footer(header, lines)
    while lines and (_is_remark(header, lines[-1]) or _is_footnote(header, lines)):
        lines.pop()
    rows: list[Line] = []
    whole, since_total = _Sums(header), _Sums(header)
    for line in lines:
        if _is_remark(header, line):
            if not str(line[0]).startswith("#"):
                header.fault(f"{quoted(line.filled[0])} is taken for a subheading", line).warn()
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


def _without_footer(header: Header, lines: list[Line]) -> list[Line]:
    """Set apart beneath a table may stand labels with a value each: `Drawn, 12.03.2024`."""
    start = len(lines)
    for index in range(len(lines) - 1, 1, -1):
        line = lines[index]
        label, *values = line.filled
        column = line.cells.index(label)
        if len(values) > 2 or holds_value(label) or _is_labelled_total(header, line):
            break
        above = [each for each in lines[:_SAMPLE][:index] if holds_value(each[column])]
        if len(above) < 2 or any(len(each.filled) <= len(line.filled) for each in above):
            break
        if line.number > lines[index - 1].number + 1:
            start = index
    if any(line.filled[1:] for line in lines[start:]) and not header.form.named:
        header.fault("this is taken for a note beneath the table", lines[start]).warn()
        return lines[:start]
    return lines


def _is_remark(header: Header, line: Line) -> bool:
    """A comment, or words by themselves at the start of a table of several columns."""
    first, *rest = line.filled
    if not isinstance(first, str) or re.match(r"[-+.,]*\d", first):
        return False
    if first.startswith("# ") and first == line[0]:
        return True
    alone = not rest or (header.source.delimiter == "," and not any(map(numbers_in, rest)))
    leading = [c for c in header.columns if c.key not in POSITIONS][:1] + header.columns[:1]
    fields = header.form.fields
    types = [fields[c.key].type_ for c in leading if first == line[c.index]]
    leads = any(t.numeric or (t.is_date and not dates.interpretations(first)) for t in types)
    return alone and leads and len(header.columns) > 1 and not _has_choice(header, line)


def _is_footnote(header: Header, lines: list[Line]) -> bool:
    """Words in the column of names could be a row left empty, unless they are set apart."""
    set_apart = len(lines) > 1 and lines[-1].number > lines[-2].number + 1
    no_digits = not any(str(cell)[:1].isdigit() or numbers_in(cell) for cell in lines[-1].cells)
    return set_apart and no_digits and header.form.named


def _has_choice(header: Header, line: Line) -> bool:
    fields = header.form.fields
    return any(line[c.index] in fields[c.key].type_.literals for c in header.columns)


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
    fields, required = header.form.fields, header.form.required
    needed = [c for c in header.columns if c.key in required and fields[c.key].type_.numeric]
    incomplete = not all(numbers_in(line[column.index]) for column in needed)
    only_label = any(_TOTAL.fullmatch(" ".join(label)) for label in labels)
    return (incomplete or only_label) and not _has_choice(header, line)


def _is_bare_total(header: Header, last: Line, rows: list[Line], matches: list[bool]) -> bool:
    is_named = any(
        last[column.index] != "" for column in header.columns if column.key in (NAME, "date")
    )
    if len(rows) < 2 or not any(matches) or is_named:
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
        is_words(cell) and not any(is_words(row[index]) for row in rows)
        for index, cell in enumerate(last.cells)
    )
    if (all(matches) and several) or (matches[0] and (many_rows or labelled)):
        message = "this row is read as data, though it is the sum of those above"
        header.fault(f"{message}; if it is a total, call it Total", last).warn()
    return False
