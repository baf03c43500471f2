"""What is wrong with a table's header, and what becomes of the columns that are not read."""

import re
from collections.abc import Iterator, Mapping, Sequence

from shaftline.core.spelling import nearest, normalised
from shaftline.workflow.reading.cells import MAX_COLUMNS, Cell, Line, numbers_in
from shaftline.workflow.reading.faults import Fault, quoted
from shaftline.workflow.reading.forms import NOTE, POSITIONS, Field, unit_in
from shaftline.workflow.reading.headers import Column, Header
from shaftline.workflow.reading.vocabulary import parts_of, plain_words

_NOTE = re.compile(r"(drawing|frame|node|item|part|pos|ref|date|time)s?")
_NUMBER_OF = ("no", "nr")  # of the row, or of its bolts
_MAP_IT = "name its key under `columns`, or call it 'Note' if it is only a note"


def header_faults(header: Header, rows: Sequence[Line]) -> Iterator[Fault]:
    """Also warns of each column of numbers that is left unread."""
    yield from _column_faults(header)
    fields, taken = header.form.fields, {column.key for column in header.columns}
    free = {key: field for key, field in fields.items() if key not in (*taken, *POSITIONS)}
    for index, cells in _other_columns(header, rows):
        title = header.title(index)
        if _is_note(title) or (normalised(title) in _NUMBER_OF and "count" not in free):
            continue
        numbers = [found[0] for cell in cells if (found := numbers_in(cell))]
        name = quoted(title) if title else str(index + 1)
        titles = [title, *(header.stacks[index] if title else ())]
        if meant := _meant(titles, [str(cell) for cell in cells], free):
            yield header.fault(f"column {name} is not understood; {_mend(free.pop(meant.key))}")
        elif len(numbers) > len(cells) / 2 and not _counts_rows(numbers):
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


def _other_columns(header: Header, rows: Sequence[Line]) -> Iterator[tuple[int, list[Cell]]]:
    used = {column.index for column in header.columns} | header.notes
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


def _mend(field: Field) -> str:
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


def _counts_rows(numbers: list[float]) -> bool:
    return numbers[0] <= 1 and numbers == [numbers[0] + step for step in range(len(numbers))]
