"""What is wrong with a table's header, and what becomes of the columns that are not read."""

import re
from collections.abc import Iterator, Mapping, Sequence

from shaftline.core.spelling import nearest, normalised
from shaftline.workflow.reading.boundaries import counts_rows, holds_value
from shaftline.workflow.reading.cells import MAX_COLUMNS, Cell, Line, numbers_in
from shaftline.workflow.reading.faults import Fault, quoted
from shaftline.workflow.reading.forms import NOTE, POSITIONS, Field, Rank, unit_in
from shaftline.workflow.reading.headers import Column, Header
from shaftline.workflow.reading.vocabulary import (
    ENDS,
    known_words,
    parts_of,
    plain_words,
    vocabulary,
)

_NOTE = re.compile(r"(drawing|frame|node|item|part|pos|ref|date|time)s?")
_NUMBER_OF = ("no", "nr")  # of the row, or of its bolts
_DENSITY, _BORE, _FORE = "density_kg_m3", "bore_mm", "fore_diameter_mm"
_MAP_IT = "name its key under `columns`, or call it 'Note' if it is only a note"


def header_faults(header: Header, rows: Sequence[Line]) -> Iterator[Fault]:
    """Also warns of each column of numbers that is left unread."""
    yield from _column_faults(header)
    yield from _may_be_the_bore(header, rows)
    fields, taken = header.form.fields, {column.key for column in header.columns}
    free = {key: field for key, field in fields.items() if key not in (*taken, *POSITIONS)}
    for index, cells in _other_columns(header, rows):
        title = header.title(index)
        if _is_note(title) or (normalised(title) in _NUMBER_OF and "count" not in free):
            continue
        numbers = [found[0] for cell in cells if (found := numbers_in(cell))]
        name = quoted(title) if title else str(index + 1)
        titles = [title, *(header.stacks[index] if title else ())]
        if key := _implied(title, cells, free):
            mend = f"add a column '{fields[key].title}', or call this one 'Note'"
            yield header.fault(f"column {name} is not read, but bears on the shaft; {mend}")
        elif _names_materials(title, cells, free):
            density = _default(header, fields[_DENSITY])
            same = (
                f"the materials in column {name} are not read, so all have a density of {density}"
            )
            header.fault(
                f"{same}; add a column '{fields[_DENSITY].title}', or call it 'Note'"
            ).warn()
        elif meant := _meant(titles, [str(cell) for cell in cells], free):
            mend = _mend(free.pop(meant.key), title)
            yield header.fault(f"column {name} is not understood; {mend}")
        elif len(numbers) > len(cells) / 2 and not counts_rows(numbers):
            instead = _defaults(header, title, free)
            header.fault(f"the numbers in column {name} are not read{instead}; {_MAP_IT}").warn()
    for key in header.missing:
        if key in free:
            yield header.fault(f"a column is missing; add '{fields[key].title}'")


def _column_faults(header: Header) -> Iterator[Fault]:
    taken: dict[str, Column] = {}
    for column in header.columns:
        other = taken.setdefault(column.key, column)
        if other is not column and not (column.end and other.end and column.end != other.end):
            both = f"columns {quoted(other.title)} and {quoted(column.title)} both give"
            yield header.fault(f"{both} {column.key}; keep one, or name their keys under `columns`")
        elif column.factor is None:
            lack = "an unfit unit" if unit_in(column.title) else "no unit"
            mend = f"name it, as in '{header.form.fields[column.key].title}'"
            yield header.fault(f"column {quoted(column.title)} has {lack}; {mend}")


def _may_be_the_bore(header: Header, rows: Sequence[Line]) -> Iterator[Fault]:
    """`D1` and `D2` are the two ends in some tables, and the outside and the bore in others."""
    columns = {column.key: column for column in header.columns}
    fore, aft = columns.get(_FORE), columns.get("aft_diameter_mm")
    if not fore or not aft or _BORE in columns or fore.rank == Rank.MAPPED:
        return
    sizes = ((numbers_in(row[fore.index]), numbers_in(row[aft.index])) for row in rows)
    if "d2" in plain_words(fore.title) and all(second < first for second, first in sizes):
        mend = "name its key under `columns`"
        yield header.fault(f"column {quoted(fore.title)} may be the fore end or the bore; {mend}")


def _other_columns(header: Header, rows: Sequence[Line]) -> Iterator[tuple[int, list[Cell]]]:
    used = {column.index for column in header.columns}.union(header.notes, header.beside)
    for index in range(min(MAX_COLUMNS, max((len(line.cells) for line in rows), default=0))):
        if index not in used and (cells := [row[index] for row in rows if row[index] != ""]):
            yield index, cells


def _is_note(title: str) -> bool:
    letters = "".join(plain_words(title))
    found = parts_of(letters)
    return bool(_NOTE.fullmatch(letters) or (found and set(found[0]) == {NOTE}))


def _meant(titles: list[str], cells: list[str], free: Mapping[str, Field]) -> Field | None:
    """The key without a column that this one seems to be for, by its title or by its values."""
    has_digits = any(cell.lstrip("+-.,")[:1].isdigit() for cell in cells)
    alike = {}
    for field in free.values():
        if field.type_.literals and all(field.choice(cell) for cell in cells):
            return field
        if any(map(field.resembles, titles)) and (has_digits or not field.type_.numeric):
            alike[field.title] = field
    return alike.get(nearest(titles[0], alike, cutoff=0) or "")


def _implied(title: str, cells: list[Cell], free: Mapping[str, Field]) -> str | None:
    """The key without a column that this one gives in another way, as a wall gives the bore."""
    words = known_words(title)
    if words & vocabulary().other_parts or all(cell in ("-", "0", 0) for cell in cells):
        return None
    ways = ((key, way) for key, ways in vocabulary().implied.items() for way in ways if key in free)
    sized = any(holds_value(cell) or not isinstance(cell, str) for cell in cells)
    return next((key for key, way in ways if sized and words >= set(way.split())), None)


def _names_materials(title: str, cells: list[Cell], free: Mapping[str, Field]) -> bool:
    return _DENSITY in free and known_words(title) == {"material"} and len(set(cells)) > 1


def _mend(field: Field, title: str) -> str:
    """No end is suggested for a title that names none."""
    ends = [word for word, meaning in vocabulary().meanings.items() if meaning <= ENDS and word[2:]]
    has_end = any(nearest(word, ends, cutoff=0.8) for word in plain_words(title))
    if field.key in ("aft_diameter_mm", _FORE) and not has_end:
        which = "'Aft diameter [mm]', 'Fore diameter [mm]' or 'Bore [mm]'"
        return f"is it {which}? If not, {_MAP_IT}"
    others = [unit for unit in field.quantity.factors if unit != field.quantity.unit][:5]
    units = f" (or in {', '.join(others)})" if others else ""
    return f"did you mean '{field.title}'{units}? If not, {_MAP_IT}"


def _defaults(header: Header, title: str, free: Mapping[str, Field]) -> str:
    """What is used for each key that the column could be, going by its unit."""
    if (match := header.form.match(title)) and any(c.key == match.key for c in header.columns):
        return f", since another column gives {match.key}"
    unit = unit_in(title)
    used = [
        f"{field.quantity.name} = {_default(header, field)}"
        for key, field in free.items()
        if field.type_.numeric
        and key not in header.form.required
        and (not unit or field.quantity.factor(unit))
    ]
    used = [each for each in used if not each.endswith("= none")]
    if not used:
        return ", and no default takes their place"
    return f", so the default{'s are' if used[1:] else ' is'} used: {', '.join(used)}"


def _default(header: Header, field: Field) -> str:
    declared = header.form.kind.model_fields[field.key]
    value = header.form.inherited.get(field.key, declared.default)
    if value is not None:
        return f"{value} {field.quantity.unit or ''}".strip()
    sentence = re.search(r"([^.;]+) if omitted", declared.description or "")
    words = sentence[1].strip() if sentence else "none"
    return words[0].lower() + words[1:]
