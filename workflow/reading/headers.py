"""Which column of a table gives which key, and in what unit."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from shaftline.core.sections.fields import Section
from shaftline.core.spelling import nearest, normalised, words
from shaftline.workflow.reading.cells import MAX_COLUMNS, CellRange, Line, numbers_in
from shaftline.workflow.reading.faults import Fault, quoted
from shaftline.workflow.reading.quantities import Quantity, quantity
from shaftline.workflow.reading.shapes import FieldType, fields_of, required_keys

MAX_TITLE_LINES = 100

_SYNONYMS = {
    "length_mm": ("l", "segment length", "element length"),
    "aft_diameter_mm": ("diameter", "outer diameter", "aft outer diameter", "od", "aft od", "d"),
    "fore_diameter_mm": ("fore outer diameter", "outer diameter fore", "fore od"),
    "bore_mm": ("bore diameter", "inner diameter", "id", "di"),
    "medium": ("environment", "surroundings"),
    "line_load_kN_m": ("distributed load",),
    "youngs_modulus_MPa": ("e", "e modulus", "elastic modulus", "modulus of elasticity"),
    "shear_modulus_MPa": ("g", "g modulus"),
    "tensile_strength_MPa": ("uts", "rm"),
    "x_mm": ("position", "x position"),
    "count": ("bolts", "number of bolts", "no of bolts", "quantity", "qty", "pcs"),
}
_SAME_WORDS = {
    **dict.fromkeys(("dia", "diam"), "diameter"),
    **dict.fromkeys(("fwd", "forward", "front"), "fore"),
    **dict.fromkeys(("inside", "internal"), "inner"),
    **dict.fromkeys(("outside", "external"), "outer"),
    "after": "aft",
    "rear": "aft",
    "len": "length",
}
_NOTE = re.compile(r"(note|remark|comment|description|drawing|item|part|pos|ref|date|time)s?")
_NUMBER_OF = ("no", "nr")  # of the row, or of its bolts
_BRACKETS = re.compile(r"[(\[].*")


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    key: str
    factor: Decimal | None
    """To the key's own unit; None if the header lacks the unit that the key needs."""


@dataclass(frozen=True)
class _Field:
    key: str
    type_: FieldType
    quantity: Quantity
    names: tuple[str, ...]
    """Without spaces, its own first."""

    @property
    def title(self) -> str:
        unit = f" [{self.quantity.unit}]" if self.quantity.unit else ""
        return f"{self.quantity.name.capitalize()}{unit}"

    def column(self, index: int, title: str, letters: str) -> Column | None:
        for name in self.names:
            if not letters.startswith(name):
                continue
            unit = letters.removeprefix(name)
            if not unit and self.quantity.unit is None:
                return Column(index, title, self.key, Decimal(1))
            # A bare `ID` or `D` is as likely a label as a size.
            if not unit and (len(name) > 2 or name == self.names[0]):
                return Column(index, title, self.key, None)
            factor = self.quantity.factor(unit) or self.quantity.factor(unit.removeprefix("in"))
            if factor:
                return Column(index, title, self.key, factor)
        return None

    def resembles(self, title: str) -> bool:
        parts = _words(_BRACKETS.sub("", title))
        starts = ["".join(parts[:count]) for count in range(1, len(parts) + 1)]
        names = [name for name in self.names if len(name) > 2 or name == self.names[0]]
        return any(nearest(start, names, cutoff=0.75) for start in starts)


@dataclass(frozen=True)
class Header:
    source: CellRange
    kind: type[Section]
    line: Line
    columns: list[Column]
    body: list[Line]

    @property
    def missing(self) -> list[str]:
        given = {column.key for column in self.columns}
        return [key for key in required_keys(self.kind) if key not in given]

    def fault(self, message: str, line: Line | None = None) -> Fault:
        return Fault(self.source.place.at((line or self.line).number), message)


def title_of(kind: type[Section], key: str) -> str:
    """A header that is read as this key: `Aft diameter [mm]`."""
    return _fields(kind)[key].title


def find_header(source: CellRange, kind: type[Section]) -> Header | None:
    """The line that names the most keys, together with a line of units if one follows it."""
    top = source.lines[:MAX_TITLE_LINES]
    counts = [len({column.key for column in _columns(line, kind)}) for line in top]
    if not any(counts):
        return None
    first, *body = source.lines[counts.index(max(counts)) :]
    line = first
    if body and _gives_units(body[0], _columns(first, kind)):
        line = _with_units(first, body.pop(0), _columns(first, kind))
    unrepeated = [each for each in body if each.cells != first.cells]
    return Header(source, kind, line, _columns(line, kind), unrepeated)


def header_faults(header: Header, rows: Sequence[Line]) -> Iterator[Fault]:
    """Also warns of columns of numbers that are left unread."""
    fields = _fields(header.kind)
    taken: dict[str, Column] = {}
    for column in header.columns:
        if (other := taken.setdefault(column.key, column)) is not column:
            both = f"columns {quoted(other.title)} and {quoted(column.title)} both give"
            yield header.fault(f"{both} {column.key}; keep one")
        elif column.factor is None:
            mend = f"name it, as in '{fields[column.key].title}'"
            yield header.fault(f"column {quoted(column.title)} has no unit; {mend}")
    free = {key: field for key, field in fields.items() if key not in taken}
    used, unread = {column.index for column in header.columns}, []
    for index in range(min(MAX_COLUMNS, max(len(line.cells) for line in [header.line, *rows]))):
        cells = [] if index in used else [row[index] for row in rows if row[index] != ""]
        title = str(header.line[index])
        numbers_rows = normalised(title) in _NUMBER_OF and "count" not in free
        if not cells or numbers_rows or _NOTE.fullmatch(normalised(title)):
            continue
        numbers = [found[0] for cell in cells if (found := numbers_in(cell))]
        name = quoted(title) if title else str(index + 1)
        if meant := _meant(title, [str(cell) for cell in cells], free):
            yield header.fault(f"column {name} is not understood; {_mend(free.pop(meant.key))}")
        elif len(numbers) > len(cells) / 2 and not _counts_rows(numbers):
            unread.append(name)
    if unread:
        known = ", ".join(field.quantity.name for field in fields.values())
        mend = f"call a mere note 'Note'; the columns known are {known}"
        header.fault(f"the numbers in column {' and '.join(unread)} are not read; {mend}").warn()
    for key in header.missing:
        if key in free:
            yield header.fault(f"a column is missing; add '{fields[key].title}'")


@cache
def _fields(kind: type[Section]) -> dict[str, _Field]:
    synonyms: Mapping[str, Sequence[str]] = _SYNONYMS | getattr(kind, "synonyms", {})
    fields = {}
    for key, type_ in fields_of(kind).items():
        measure = quantity(key)
        names = [_words(name) for name in (measure.name, *synonyms.get(key, ()))]
        turned = [[*rest, first] for first, *rest in names]
        fields[key] = _Field(
            key, type_, measure, tuple(dict.fromkeys(map("".join, names + turned)))
        )
    return fields


def _words(title: str) -> list[str]:
    return [_SAME_WORDS.get(word, word) for word in words(title)]


def _columns(line: Line, kind: type[Section]) -> list[Column]:
    """A key's own name counts before another key's synonym."""
    columns, fields = [], _fields(kind)
    for index, cell in enumerate(line.cells[:MAX_COLUMNS]):
        if isinstance(cell, str) and any(map(str.isalpha, cell)):
            letters = "".join(_words(cell))
            found = [c for field in fields.values() if (c := field.column(index, cell, letters))]
            own = [c for c in found if letters.startswith(fields[c.key].names[0])]
            columns += (own or found)[:1]
    return columns


def _gives_units(line: Line, columns: list[Column]) -> bool:
    cells = [(str(line[column.index]), quantity(column.key)) for column in columns]
    has_unit = any(measure.factor(cell) for cell, measure in cells)
    return has_unit and not any(numbers_in(cell) for cell, _ in cells)


def _with_units(names: Line, units: Line, columns: list[Column]) -> Line:
    """A name that needs no unit, or already has this one, stays as it is."""
    stated = {column: quantity(column.key).factor(str(units[column.index])) for column in columns}
    complete = {c.index for c, factor in stated.items() if c.factor and factor in (None, c.factor)}
    titles = [
        name if index in complete or units[index] in ("", name) else f"{name} [{units[index]}]"
        for index, name in enumerate(names.cells)
    ]
    return Line(names.number, titles)


def _meant(title: str, cells: list[str], free: Mapping[str, _Field]) -> _Field | None:
    """The key without a column that this one seems to be for, by its title or by its values."""
    has_digits = any(cell.lstrip("+-.,")[:1].isdigit() for cell in cells)
    alike = {}
    for field in free.values():
        choices = {normalised(value) for value in field.type_.literals if isinstance(value, str)}
        if choices and all(normalised(cell) in choices for cell in cells):
            return field
        if field.resembles(title) and (has_digits or not field.type_.numeric):
            alike[field.title] = field
    return alike.get(nearest(title, alike, cutoff=0) or "")


def _mend(field: _Field) -> str:
    others = [unit for unit in field.quantity.factors if unit != field.quantity.unit][:5]
    units = f" (or in {', '.join(others)})" if others else ""
    return f"did you mean '{field.title}'{units}? If it is only a note, call it 'Note'"


def _counts_rows(numbers: list[float]) -> bool:
    return numbers[0] <= 1 and numbers == [numbers[0] + step for step in range(len(numbers))]
