"""Finding a table in a range of cells: its header, of one row or several, and its body."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations, groupby

from shaftline.core.sections.fields import Section
from shaftline.core.spelling import normalised
from shaftline.workflow.reading.boundaries import (
    counts_rows,
    end_of_table,
    holds_value,
    is_title,
    numbers_columns,
    unit_stated,
)
from shaftline.workflow.reading.cells import MAX_COLUMNS, Cell, CellRange, Line, numbers_in
from shaftline.workflow.reading.faults import Fault
from shaftline.workflow.reading.forms import NOTE, Form, Match, Rank, unit_in
from shaftline.workflow.reading.quantities import is_unit, number_and_unit
from shaftline.workflow.reading.vocabulary import Parts, known_words, vocabulary

MAX_TITLE_LINES = 100
MAX_HEADER_ROWS = 4


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    key: str
    factor: Decimal | None
    end: Parts
    rank: Rank


@dataclass(frozen=True)
class Header:
    source: CellRange
    form: Form[Section]
    lines: list[Line]
    stacks: list[list[str]]
    """What stands above each column, from the top down."""
    columns: list[Column]
    notes: frozenset[int]
    """The columns that the user has called notes."""
    beside: list[int]
    """The columns of other tables, to the left or right."""
    body: list[Line]
    next_table: Line | None = None

    @property
    def missing(self) -> list[str]:
        return self.form.missing([column.key for column in self.columns])

    @property
    def keys(self) -> int:
        return len({column.key for column in self.columns})

    @property
    def is_plain(self) -> bool:
        """Whether each key that is needed has a column of its own, plainly named. A list of
        bearings with their positions and diameters is then no rival to it."""
        plain = {column.key for column in self.columns if column.rank <= Rank.PLAIN}
        return plain >= set(self.form.required)

    @property
    def has_rows(self) -> bool:
        needed = [c.index for c in self.columns if self.form.fields[c.key].type_.numeric]
        return any(all(holds_value(line[i]) for i in needed[:2]) for line in self.body)

    def title(self, index: int) -> str:
        return _title(self.stacks[index]) if index < len(self.stacks) else ""

    def fault(self, message: str, line: Line | None = None) -> Fault:
        return Fault(self.source.place.at((line or self.lines[0]).number), message)

    def repeats(self, line: Line) -> bool:
        """As on each page of a listing."""
        return any(line.cells == own.cells for own in self.lines)


def find_header(source: CellRange, form: Form[Section]) -> Header | None:
    """Of the first whole table; or of a later one that has both more keys and more rows, as under
    a summary. If none is whole, the header that comes nearest."""
    found = list(_headers(source, form))
    if not (whole := [header for header in found if not header.missing]):
        return max(map(_with_body, found), key=_merit, default=None)
    with_lengths = [h for h in whole if {c.key for c in h.columns} >= set(form.required)]
    whole = with_lengths or whole
    best = first = _with_body(whole[0])
    for header in whole[1:]:
        if header.keys > best.keys and len((later := _with_body(header)).body) > len(best.body):
            best = later
    if best is not first and len(first.body) > 1:
        first.fault(f"this table is not read, but the one at {best.lines[0].number}").warn()
    return best


def _headers(source: CellRange, form: Form[Section]) -> Iterator[Header]:
    """The best reading of each run of lines that hold words."""
    run: list[Line] = []
    found: list[Header] = []
    for line in source.lines[:MAX_TITLE_LINES]:
        numeric = any(map(numbers_in, line.cells[:MAX_COLUMNS]))
        run = [line] if numeric else [*run, line]
        above = [each for each in run[:-1] if not is_title(each)][1 - MAX_HEADER_ROWS :]
        readings = [_header(source, form, [*above[n:], line]) for n in range(len(above) + 1)]
        header = next((each for each in readings if not each.missing), readings[0])
        if found and _gives_units(line, found[-1]):
            found[-1] = _header(source, form, [*found[-1].lines, line])
        elif header.columns and (not found or _merit(header) > _merit(found[-1])):
            found.append(header)
        if numeric and not (found and found[-1].lines[-1] is line):
            yield from found[-1:]
            run, found = [], []
    yield from found[-1:]


def _merit(header: Header) -> tuple[bool, int, int]:
    with_units = {column.key for column in header.columns if column.factor}
    return not header.missing, header.keys, len(with_units)


def _gives_units(line: Line, header: Header) -> bool:
    cells = [str(line[column.index]) for column in header.columns]
    is_next = header.source.lines[header.source.lines.index(header.lines[-1]) + 1] is line
    return is_next and any(map(is_unit, cells)) and not any(map(numbers_in, cells))


def _header(source: CellRange, form: Form[Section], lines: list[Line]) -> Header:
    stacks = _stacks(lines)
    matches = {i: m for i, stack in enumerate(stacks) if (m := _match(form, stack))}
    beside = _beside(form, stacks, matches)
    matches = {index: match for index, match in matches.items() if index not in beside}
    first = {
        m.key: min(o.rank for o in matches.values() if o.key == m.key) for m in matches.values()
    }
    columns = [
        Column(index, _title(stacks[index]), match.key, match.factor, match.end, match.rank)
        for index, match in matches.items()
        if match.key != NOTE and match.rank == first[match.key]
    ]
    notes = frozenset(index for index, match in matches.items() if match.key == NOTE)
    return Header(source, form, lines, stacks, columns, notes, beside, [])


def _beside(form: Form[Section], stacks: list[list[str]], matches: dict[int, Match]) -> list[int]:
    """An untitled column may only be a space. What lies beyond it is another table if it names
    another part of the ship, or repeats a key without being a whole table of this kind."""
    runs = groupby(range(len(stacks)), lambda index: bool(stacks[index]))
    blocks = [list(indices) for titled, indices in runs if titled]
    if len(blocks) < 2:
        return []
    foreign = vocabulary().other_parts - form.subject

    def keys(block: list[int]) -> set[str]:
        return {matches[index].key for index in block if index in matches} - {NOTE}

    def is_foreign(block: list[int]) -> bool:
        return any(known_words(_title(stacks[i])) & foreign for i in block if i not in matches)

    def is_whole(block: list[int]) -> bool:
        return not form.missing(list(keys(block)))

    main = max(blocks, key=lambda block: (is_whole(block), not is_foreign(block), len(keys(block))))
    return [
        index
        for block in blocks
        if is_whole(main) and block is not main and keys(block)
        if is_foreign(block) or (keys(block) & keys(main) and not is_whole(block))
        for index in block
    ]


def _stacks(lines: Sequence[Line]) -> list[list[str]]:
    """A caption spans the empty cells to its right, as far as words stand beneath them."""
    stacks, left = [], [""] * len(lines)
    for index in range(min(MAX_COLUMNS, max(len(line.cells) for line in lines))):
        own = [cell if isinstance(cell := line[index], str) else "" for line in lines]
        cells = own.copy()
        for row, line in enumerate(lines):
            spanned = any(own[row:]) and not any(own[:row]) and index not in line.span_ends
            shares_unit = is_unit(left[row]) and cells[:row] != own[:row]
            if not own[row] and any(own) and (spanned or shares_unit):
                cells[row] = left[row]
        stacks.append(list(dict.fromkeys(c for c in cells if c.strip("-[]() "))))
        left = cells
    return stacks


def _title(stack: Sequence[str]) -> str:
    cells = (
        f"[{cell.strip('[]()')}]" if n and is_unit(cell) else cell for n, cell in enumerate(stack)
    )
    return " ".join(" ".join(cells).split())


def _match(form: Form[Section], stack: list[str]) -> Match | None:
    """By all the cells above a column, or else without a caption or a row of symbols."""
    if len(stack) < 2:
        return form.match(stack[0]) if stack else None
    units = [cell for cell in stack if is_unit(cell)]
    names = [cell for cell in stack if cell not in units]
    foreign = vocabulary().other_parts - form.subject
    for size in range(len(names), 0, -1):
        for kept in reversed(list(combinations(names, size))):
            dropped = [cell for cell in names if cell not in kept]
            if any(len(cell.split()) == 1 and known_words(cell) & foreign for cell in dropped):
                continue
            stated = [*units, *filter(None, map(unit_in, dropped))]
            if match := _with_unit(form, " ".join(kept), stated):
                mapped = match.rank == Rank.MAPPED
                return replace(match, rank=Rank.PARTIAL) if dropped and not mapped else match
    return None


def _with_unit(form: Form[Section], name: str, units: Sequence[str]) -> Match | None:
    """The name may have its unit already, but not another one."""
    alone = form.match(name)
    if not units:
        return alone
    if alone is None or alone.factor is None or (alone.rank == Rank.MAPPED and not unit_in(name)):
        return form.match(f"{name} [{units[0]}]")
    if alone.key == NOTE:
        return alone
    factors = {form.fields[alone.key].quantity.factor(unit) for unit in units}
    return alone if factors <= {None, alone.factor} else None


def _with_body(header: Header) -> Header:
    lines = header.source.lines
    body = lines[lines.index(header.lines[-1]) + 1 :]
    if body[1:] and numbers_columns(body[0]):
        body = body[1:]
    fields = header.form.fields
    of_values = [
        c.index
        for c in header.columns
        if fields[c.key].type_.numeric or fields[c.key].type_.is_date
    ]
    end = end_of_table(body, of_values, header.repeats)
    columns = _with_units_from_elsewhere(header, body[:end])
    # Under `Bohrung`, yes and no are notes, not a bore that lacks its unit.
    columns = [
        column
        for column in columns
        if column.factor
        or column.rank <= Rank.PLAIN
        or any(holds_value(line[column.index]) for line in body[:end])
    ]
    return replace(
        header, columns=columns, body=body[:end], next_table=next(iter(body[end:]), None)
    )


def _with_units_from_elsewhere(header: Header, body: list[Line]) -> list[Column]:
    """A title without a unit may have it in each of its cells, or in a note on the whole table."""
    lines = header.source.lines
    around = [*lines[: lines.index(header.lines[0])], *body]
    stated = set(filter(None, map(unit_stated, around)))
    found = {column.index: column for column in header.columns}
    for index, stack in enumerate(header.stacks):
        if not stack or index in header.beside or (index in found and found[index].factor):
            continue
        cells = [line[index] for line in body]
        units = _units_in(cells) or (stated if len(stated) == 1 else ())
        match = _match(header.form, [*stack, min(units)]) if units else None
        if not match or not match.factor or match.key == NOTE:
            continue
        # An `ID` or a `Pos.` may only number the rows.
        numbers = [each[0] for cell in cells if (each := numbers_in(cell))]
        is_first = not any(header.stacks[:index])
        is_label = (numbers[1:] and counts_rows(numbers)) or (
            is_first and normalised(stack[-1]) in ("id", "pos")
        )
        is_free = all(match.key != other.key for other in header.columns)
        if index in found or (is_free and not is_label):
            found[index] = Column(
                index, _title(stack), match.key, match.factor, match.end, match.rank
            )
    return sorted(found.values(), key=lambda column: column.index)


def _units_in(cells: list[Cell]) -> set[str]:
    """None, if any number but zero lacks one."""
    if any(any(numbers_in(cell)) for cell in cells):
        return set()
    return {unit for cell in cells if is_unit(unit := number_and_unit(str(cell))[1])}
