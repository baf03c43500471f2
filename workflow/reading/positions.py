"""Positions along the shaft in a table of segments: in place of the lengths, or as their check."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Any

from shaftline.workflow.reading.cells import Line, Unreadable
from shaftline.workflow.reading.faults import Fault, FileError, quoted
from shaftline.workflow.reading.forms import CENTRE, END, LENGTH, POSITION, POSITIONS, START
from shaftline.workflow.reading.headers import Column, Header

_SHARES = {START: 0.0, END: 1.0, CENTRE: 0.5}
"""How far along its segment each kind of position lies."""
_ROUNDING_MM = 1.0 + 1e-6
_COARSE_ROUNDING_MM = 10.0
"""Of positions in metres with two decimals."""
_DIAMETERS = ("aft_diameter_mm", "fore_diameter_mm")


@dataclass(frozen=True)
class Entry:
    """The values of one line, by key. An empty cell gives none."""

    line: Line
    values: dict[str, Any]

    @property
    def only_positions(self) -> bool:
        return bool(self.values) and all(key in POSITIONS for key in self.values)

    @property
    def length(self) -> Any:
        return self.values.get(LENGTH, 0.0 if self.only_positions else None)


def with_lengths(header: Header, entries: list[Entry], aft_end: float) -> list[Entry]:
    """The segments, each with its length and without positions. Raises where the two disagree.
    They follow `aft_end` mm of shaft from tables above."""
    columns = {column.key: column for column in header.columns if column.key in POSITIONS}
    has_lengths = any(column.key == LENGTH for column in header.columns)
    entries = _without_spare_rows(entries) if has_lengths else entries
    if not has_lengths and not aft_end and _is_outline(columns, entries):
        entries = _from_outline(header, columns[POSITION], entries)
        columns = {}
    elif entries and not has_lengths:
        if aft_end and not (START in columns and END in columns):
            mend = "join it to the one above, or give its lengths"
            raise FileError([header.fault(f"this table may start anew; {mend}", entries[0].line)])
        entries = _from_positions(header, columns, entries)
    elif entries and columns and entries[-1].length is None and _closes(entries):
        entries = [*entries[:-1], _with_length(entries[-1], 0.0)]
    if all(isinstance(entry.length, float) for entry in entries):
        faults = [
            fault for c in columns.values() for fault in _disagreements(header, c, entries, aft_end)
        ]
        if faults:
            raise FileError(faults)
    outer = (0, len(entries) - 1) if len(entries) > 1 else ()
    return [
        replace(entry, values={k: v for k, v in entry.values.items() if k not in POSITIONS})
        for index, entry in enumerate(entries)
        if not (entry.length == 0 and (index in outer or entry.only_positions))
    ]


def _with_length(entry: Entry, length: float) -> Entry:
    return replace(entry, values={**entry.values, LENGTH: length})


def _without_spare_rows(entries: list[Entry]) -> list[Entry]:
    """The unused rows at the foot of a form have zeros or defaults, but no length or diameter."""
    count = len(entries)
    while count > 1 and not any(entries[count - 1].values.get(k) for k in (LENGTH, *_DIAMETERS)):
        count -= 1
    places = [
        replace(entry, values={k: v for k, v in entry.values.items() if k in POSITIONS and v})
        for entry in entries[count:]
    ]
    return [*entries[:count], *(entry for entry in places if entry.values)]


def _is_outline(columns: dict[str, Column], entries: Sequence[Entry]) -> bool:
    """Whether the rows are points on the shaft's outline, which has two at each step."""
    aft, fore = _DIAMETERS
    places = [entry.values.get(POSITION) for entry in entries]
    return (
        list(columns) == [POSITION]
        and all(aft in entry.values and fore not in entry.values for entry in entries)
        and any(one == other for one, other in pairwise(places))
    )


def _from_outline(header: Header, column: Column, entries: Sequence[Entry]) -> list[Entry]:
    aft, fore = _DIAMETERS
    segments = []
    points = zip(entries, _places(header, column, entries), strict=True)
    for (one, start), (other, end) in pairwise(points):
        keys = {*one.values, *other.values} - {aft, POSITION}
        differing = sorted(key for key in keys if one.values.get(key) != other.values.get(key))
        if end > start and differing:
            wrong = f"{differing[0]} changes along this segment; give two rows where it changes"
            raise FileError([header.fault(wrong, one.line)])
        if end != start:
            values = one.values | {fore: other.values[aft], LENGTH: _between(start, end)}
            segments.append(replace(one, values=values))
    return segments


def _between(start: float, end: float) -> float:
    """In decimal, so that 0.3 - 0.1 is the very number that 0.2 is."""
    return float(Decimal(repr(end)) - Decimal(repr(start)))


def _closes(entries: Sequence[Entry]) -> bool:
    """Whether the last row only marks the fore end: it has no diameter that is new."""
    if len(entries) < 2:
        return False
    before, last = ({e.values.get(key, 0) for key in _DIAMETERS} for e in entries[-2:])
    return last <= before | {0}


def _from_positions(
    header: Header, columns: dict[str, Column], entries: list[Entry]
) -> list[Entry]:
    if START in columns and END in columns:
        entries = [entry for entry in entries if not entry.only_positions or END in entry.values]
        spans = list(
            zip(*(_places(header, columns[k], entries) for k in (START, END)), strict=True)
        )
    else:
        column = columns.get(END) or columns.get(START) or columns[POSITION]
        places = _places(header, column, entries)
        if _are_starts(header, column, entries):
            spans = list(pairwise([*places, places[-1]]))
        else:
            spans = list(pairwise([places[0] if entries[0].only_positions else 0.0, *places]))
    lengths = [_between(start, end) for start, end in spans]
    faults = [
        header.fault(f"this segment runs from {a:g} to {b:g} mm; list them aft to fore", e.line)
        for index, (e, (a, b)) in enumerate(zip(entries, spans, strict=True))
        if b < a or (b == a and 0 < index < len(entries) - 1)
    ]
    if faults:
        raise FileError(faults)
    return [_with_length(entry, length) for entry, length in zip(entries, lengths, strict=True)]


def _places(header: Header, column: Column, entries: Sequence[Entry]) -> list[float]:
    empty = Unreadable("the cell is empty; fill it in, or add a column of lengths")
    places = [entry.values.get(column.key, empty) for entry in entries]
    faults = [
        header.fault(f"{column.title}: {place.why}", entry.line)
        for entry, place in zip(entries, places, strict=True)
        if isinstance(place, Unreadable)
    ]
    if faults:
        raise FileError(faults)
    return places


def _are_starts(header: Header, column: Column, entries: Sequence[Entry]) -> bool:
    """Whether the positions are those of the segments' aft ends, with a row that closes them."""
    first, last = entries[0], entries[-1]
    if column.key == END or (column.key == POSITION and first.only_positions):
        return False
    if column.key == POSITION and first.values[POSITION] != 0 and not last.only_positions:
        if not _closes(entries):
            return False
        mend = "head it 'Start position' or 'End position', with its unit"
        message = f"column {quoted(column.title)} may give where segments start or where they end"
        raise FileError([header.fault(f"{message}; {mend}")])
    if not _closes(entries):
        mend = "add a row with only the position of the shaft's fore end"
        raise FileError([header.fault(f"this last segment has no end; {mend}", last.line)])
    if not last.only_positions:
        taken = "this last row is taken for the shaft's fore end, not for a segment"
        header.fault(f"{taken}; leave only its position in it", last.line).warn()
    return True


@dataclass(frozen=True)
class _Comparison:
    """A column's positions beside those that the lengths give, taken in one way."""

    share: float
    direction: int
    rows: list[int]
    stated: list[float]
    summed: list[float]

    @property
    def datum(self) -> float:
        return self.stated[0] - self.direction * self.summed[0]

    def partings(self, tolerance: float) -> list[int]:
        """Where the step from the position before differs from the lengths between them."""
        apart = [x - self.direction * s for x, s in zip(self.stated, self.summed, strict=True)]
        return [n for n, (a, b) in enumerate(pairwise(apart), 1) if abs(b - a) > tolerance]


def _comparison(column: Column, entries: Sequence[Entry]) -> _Comparison | None:
    """A plain `Position` is taken in the way that fits best."""
    rows = [n for n, e in enumerate(entries) if isinstance(e.values.get(column.key), float)]
    if not rows:
        return None
    stated = [entries[n].values[column.key] for n in rows]
    starts = [0.0, *accumulate(entry.length for entry in entries)]
    ways = [
        _Comparison(
            share, sign, rows, stated, [starts[n] + share * entries[n].length for n in rows]
        )
        for key, share in _SHARES.items()
        if column.key in (key, POSITION)
        for sign in (1, -1)
    ]
    from_aft_end = [way for way in ways if abs(way.datum) <= _ROUNDING_MM and way.direction > 0]
    return min(from_aft_end or ways, key=lambda way: len(way.partings(_ROUNDING_MM)))


def _disagreements(
    header: Header, column: Column, entries: Sequence[Entry], aft_end: float
) -> Iterator[Fault]:
    if (way := _comparison(column, entries)) is None:
        return
    name, partings = quoted(column.title), way.partings(_ROUNDING_MM)
    has_gaps = len(way.rows) < sum(entry.length > 0 for entry in entries)
    if column.key == POSITION and has_gaps and len(partings) > (len(way.rows) - 1) / 2:
        header.fault(f"column {name} is not read: it has gaps, and does not fit the lengths").warn()
        return
    coarse = (column.factor or 1) >= 1000 and all(round(x, 6) % 10 == 0 for x in way.stated)
    refused = way.partings(_COARSE_ROUNDING_MM) if coarse else partings
    for n in partings:
        by_lengths = way.stated[n - 1] + way.direction * (way.summed[n] - way.summed[n - 1])
        is_next = way.share == 0
        line = entries[way.rows[n - is_next]].line
        says = f"{'the next' if is_next else 'its'} position says {way.stated[n]:.10g} mm"
        fault = header.fault(f"{says}, the lengths {by_lengths:.10g} mm; mend one of them", line)
        if n in refused:
            yield fault
        else:
            fault.warn()
    if not partings and way.direction < 0 and len(way.rows) > 1:
        header.fault(f"column {name} falls, but the rows are read from aft to fore").warn()
    elif not partings and aft_end == 0 and abs(way.datum) > _COARSE_ROUNDING_MM:
        datum = f"column {name} puts the shaft's aft end at {way.datum:g} mm"
        header.fault(f"{datum}, but every x_mm of the study is measured from that end").warn()
