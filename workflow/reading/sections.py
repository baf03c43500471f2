"""From a YAML tree to the study's sections, noting each fault and carrying on past it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from shaftline.core.errors import Keys, Problem
from shaftline.core.sections.fields import Section
from shaftline.core.spelling import nearest
from shaftline.workflow.reading import numerals
from shaftline.workflow.reading.cells import MAX_ROWS
from shaftline.workflow.reading.documents import Node
from shaftline.workflow.reading.extending import EXTENDS, blamed_on
from shaftline.workflow.reading.faults import Fault, FileError, Place, add_fault, quoted
from shaftline.workflow.reading.forms import NOTE, Form
from shaftline.workflow.reading.matrices import read_matrix
from shaftline.workflow.reading.quantities import quantity
from shaftline.workflow.reading.shapes import (
    ANYTHING,
    FieldType,
    fields_of,
    most_entries,
    required_keys,
    tagged,
)
from shaftline.workflow.reading.study_tables import by_name, table_form
from shaftline.workflow.reading.tables import read_rows
from shaftline.workflow.reading.validation import BLANK, placeholder, too_many, validated
from shaftline.workflow.reading.vocabulary import are_opposite

_Kind = TypeVar("_Kind", bound=Section)

_TRUTHS = {"true": True, "false": False}


class SectionReader:
    def __init__(
        self, path: Path, columns: Mapping[str, str], reach_mm: Callable[[], float] = lambda: 0
    ) -> None:
        self.columns = columns
        self.reach_mm = reach_mm
        self.places: dict[Keys, Place] = {(): Place(str(path))}
        self.siblings: dict[Keys, list[str]] = {}
        """The names in each mapping that has been entered."""
        self.faults: list[Fault] = []
        self.placeholders: dict[Keys, Any] = {}
        """What took the place of each value that could not be read."""

    def located(self, problem: Problem) -> Fault:
        """At the innermost of its keys that the files have."""
        keys = problem.keys
        while keys not in self.places:
            keys = keys[:-1]
        return Fault(self.places[keys], str(problem))

    def fault(self, keys: Keys, message: str, place: Place | None = None) -> None:
        """`place` is that of a key which has not been read."""
        if place:
            self.places[keys] = place
        add_fault(self.faults, self.located(Problem(keys, message)))

    def section(
        self, kind: type[_Kind], entries: dict[str, Node], keys: Keys, row: _Kind | None = None
    ) -> _Kind:
        """`row` is what a table gave for it, before these entries are laid over that."""
        fields = fields_of(kind)
        values = (
            {key: getattr(row, key) for key in row.model_fields_set - set(entries)} if row else {}
        )
        told = set(values)
        for name, node in entries.items():
            key = name if name in fields else self.unknown_key(kind, name, entries, keys)
            if key is None or key in values or (row and node.is_null and node.value):
                continue
            if key != name and fields[key].allows(float):
                values[key] = BLANK  # it may be in another unit
                told.add(key)
            elif _names_table(fields[key], node) and fields[key].is_matrix:
                values = self.matrix(key, node, entries, (*keys, key)) | values
            elif _names_table(fields[key], node):
                values[key] = self.table(kind, key, entries | {key: node}, (*keys, key))
            else:
                self.check_count(kind, key, node, keys)
                values[key] = self.value(fields[key], node, (*keys, key))
        section, wrong = validated(kind, values)
        for inner, message in wrong.items():
            if told.isdisjoint(inner[:1]):
                self.fault((*keys, *inner), message)
        for key in {str(inner[0]) for inner in wrong if inner}:
            self.placeholders[(*keys, key)] = getattr(section, key)
        return section

    def check_count(self, kind: type[Section], key: str, node: Node, keys: Keys) -> None:
        """Past a limit, stop at once."""
        most = None if isinstance(node.value, str) else most_entries(kind, key)
        if most is not None and len(node.value) > most:
            self.fault((*keys, key), too_many(most), node.place)
            raise FileError(self.faults)

    def unknown_key(
        self, kind: type[Section], name: str, entries: dict[str, Node], keys: Keys
    ) -> str | None:
        """Report it; return the key that it was meant to be, unless that is given too."""
        fields = fields_of(kind)
        spellings = {quantity(key).name: key for key in fields} | {key: key for key in fields}
        spellings = {s: key for s, key in spellings.items() if not are_opposite(name, s)}
        free = [spelling for spelling, key in spellings.items() if key not in entries]
        stem, colon, _ = name.partition(":")
        spellings |= {EXTENDS: EXTENDS} if not keys else {}
        known = Form(kind).match(name)
        near = spellings.get(nearest(stem, free) or nearest(stem, spellings) or "")
        meant = known.key if known and known.key in fields else near
        mend = f"did you mean '{meant}'?" if meant else f"choose from {', '.join(fields)}"
        if colon and stem in fields:
            mend = "put a space after the colon"
        self.fault((*keys, name), f"there is no key {quoted(name)}; {mend}", entries[name].place)
        return meant if meant in fields and meant not in entries else None

    def value(self, type_: FieldType, node: Node, keys: Keys) -> Any:
        """What does not fit `type_` is passed on as plain data, for validation to refuse."""
        self.places[keys] = node.place
        content = node.value
        if node.is_null:
            if content and type_.optional:
                return None
            if type_.nested:
                if type_.item() and type_.optional:
                    return BLANK  # an empty list and none at all mean different things
                content = [] if type_.item() else {}
        if type_.sections and not type_.entries:
            return self.one_of(type_.sections, content, keys)
        if isinstance(content, str):
            return _scalar(type_, content) if node.bare or not type_.allows(str) else content
        if isinstance(content, list):
            return [
                self.value(type_.item(index) or ANYTHING, item, (*keys, index))
                for index, item in enumerate(content)
            ]
        inner = type_.entries or ANYTHING
        self.siblings[keys] = list(content)
        return {name: self.value(inner, entry, (*keys, name)) for name, entry in content.items()}

    def one_of(self, kinds: list[type[Section]], content: object, keys: Keys) -> Section:
        """Several kinds of section are told apart by a key, as criteria are by `check`."""
        tag, by_tag = tagged(kinds)
        tags = ", ".join(sorted(by_tag))
        if isinstance(content, dict) and tag is None:
            return self.section(kinds[0], content, keys)
        if isinstance(content, dict) and (given := nearest(str(tag), content)):
            name = str(content[given].value).strip()
            if meant := name if name in by_tag else nearest(name, by_tag):
                return self.section(by_tag[meant], content, keys)
            wrong = f"it cannot be {quoted(name)}; choose from {tags}"
            self.fault((*keys, given), wrong, content[given].place)
        elif isinstance(content, dict):
            self.fault(keys, f"it has no `{tag}`; add one of {tags}")
        else:
            with suppress(ValidationError):  # a section may have a short form
                return kinds[0].model_validate(content)
            example = tag or next(iter(required_keys(kinds[0]) or fields_of(kinds[0])), "key")
            self.fault(keys, f"it needs keys with values; write it like {{{example}: ...}}")
        blank = self.placeholders[keys] = validated(kinds[0], {})[0]
        return blank

    def table(self, kind: type[Section], key: str, entries: dict[str, Node], keys: Keys) -> Any:
        """The list or mapping that the file named at `key` stands for."""
        type_, node = fields_of(kind)[key], entries[key]
        name = node.table or node
        self.places[keys] = node.place
        try:
            form = table_form(kind, key, entries, self.columns_for(type_, keys))
            rows = read_rows(name.path, form, most_entries(kind, key) or MAX_ROWS, self.reach_mm)
            found = by_name(rows) if form.named else dict(enumerate(rows))
        except FileError as error:
            self.faults += blamed_on(name.place, ".".join(map(str, keys)), error)
            self.placeholders[keys] = placeholder(type_)
            return self.placeholders[keys]
        for index, row in found.items():
            self.places[(*keys, index)] = row.place
            self.faults += row.faults.values()
            for inner in row.faults:
                self.placeholders[(*keys, index, inner)] = getattr(row.value, inner, None)
        if type_.entries is None:
            return [row.value for row in rows]
        values: dict[str, Any] = {row.name: row.value for row in rows}
        if not type_.entries.sections:
            values = {row.name: 0.0 if row.faults else getattr(row.value, key) for row in rows}
        return self.laid_over(type_.entries, values, node, keys)

    def matrix(self, key: str, name: Node, entries: dict[str, Node], keys: Keys) -> dict[str, Any]:
        """With the section's `bearings`, if it leaves them to the table's labels."""
        self.places[keys] = name.place
        given = _names(entries.get("bearings"))
        try:
            names, rows = read_matrix(name.path, key, given)
        except FileError as error:
            self.faults += blamed_on(name.place, ".".join(map(str, keys)), error)
            raise FileError(self.faults) from None
        return {key: rows} if "bearings" in entries else {key: rows, "bearings": names}

    def columns_for(self, type_: FieldType, keys: Keys) -> Mapping[str, str]:
        """One table of rises may have a column for each condition, headed by its name."""
        if not (type_.entries and type_.entries.numeric):
            return self.columns
        what = quantity(str(keys[-1])).name
        own = {
            title: what if name == keys[-2] else NOTE
            for name in self.siblings.get(keys[:-2], ())
            for title in (name, f"{what} {name}", f"{name} {what}")
        }
        return own | dict(self.columns)

    def laid_over(self, type_: FieldType, rows: dict[str, Any], node: Node, keys: Keys) -> Any:
        """A table's rows, with what an extending study says of them."""
        for name, entry in node.value.items() if isinstance(node.value, dict) else ():
            if name in rows and entry.is_null:
                rows = {key: row for key, row in rows.items() if key != name or not entry.value}
            elif name in rows and type_.sections and isinstance(entry.value, dict):
                rows[name] = self.section(type_.sections[0], entry.value, (*keys, name), rows[name])
            else:
                rows[name] = self.value(type_, entry, (*keys, name))
        return rows


def named_tables(kind: type[Section], entries: dict[str, Node]) -> Iterator[Node]:
    """Each file name that stands for a table."""
    for key, type_ in fields_of(kind).items():
        if (node := entries.get(key)) and _names_table(type_, node):
            yield node.table or node
        elif node:
            yield from _tables_under(type_, node)


def _tables_under(type_: FieldType, node: Node) -> Iterator[Node]:
    if isinstance(node.value, list) and (item := type_.item()):
        for each in node.value:
            yield from _tables_under(item, each)
    elif isinstance(node.value, dict) and (entries := type_.entries):
        for each in node.value.values():
            yield from _tables_under(entries, each)
    elif isinstance(node.value, dict):
        for kind in type_.sections:
            yield from named_tables(kind, node.value)


def _names_table(type_: FieldType, node: Node) -> bool:
    if node.table:
        return type_.has_named_rows
    if not isinstance(node.value, str) or node.is_null or not type_.takes_table:
        return False
    # `rise_mm: 0.25` is a mapping without its name, and no file.
    return type_.row is not None or not numerals.interpretations(node.value)


def _names(node: Node | None) -> list[str]:
    return [str(item.value) for item in node.value] if node and isinstance(node.value, list) else []


def _scalar(type_: FieldType, text: str) -> object:
    """A value is a number only where the model takes one, so a bearing may be called 1 or no."""
    if not text:
        return BLANK
    if type_.allows(bool) and text.lower() in _TRUTHS:
        return _TRUTHS[text.lower()]
    number = numerals.interpretations(text).get(".")
    if not type_.numeric or "," in text or number is None:
        return text
    if not type_.allows(int) or not number.is_integer():
        return number
    if text.isdecimal():
        return int(text)  # a float would round a long seed
    return number if type_.allows(float) else int(number)
