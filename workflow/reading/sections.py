"""From a YAML tree to the study's sections, noting each fault and carrying on past it."""

from collections.abc import Iterator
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
from shaftline.workflow.reading.faults import Fault, FileError, Place, add_fault, quoted
from shaftline.workflow.reading.quantities import quantity
from shaftline.workflow.reading.shapes import (
    ANYTHING,
    FieldType,
    fields_of,
    most_entries,
    required_keys,
    tagged,
)
from shaftline.workflow.reading.tables import read_rows
from shaftline.workflow.reading.validation import BLANK, placeholder, too_many, validated

_Kind = TypeVar("_Kind", bound=Section)

_NULLS = ("", "~", "null", "Null", "NULL")
_TRUTHS = {"true": True, "false": False}


class SectionReader:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.file = Place(str(path))
        self.places: dict[Keys, Place] = {(): self.file}
        self.faults: list[Fault] = []
        self.placeholders: dict[Keys, Any] = {}
        """What took the place of each value that could not be read."""

    def located(self, problem: Problem) -> Fault:
        """At the innermost of its keys that the files have."""
        keys = problem.keys
        while keys not in self.places:
            keys = keys[:-1]
        return Fault(self.places[keys], str(problem))

    def fault(self, keys: Keys, message: str, line: int = 0) -> None:
        """`line` is that of a key which has not been read."""
        if line:
            self.places[keys] = self.file.at(line)
        add_fault(self.faults, self.located(Problem(keys, message)))

    def section(self, kind: type[_Kind], entries: dict[str, Node], keys: Keys) -> _Kind:
        fields = fields_of(kind)
        values: dict[str, Any] = {}
        told = set()
        for name, node in entries.items():
            key = name if name in fields else self.unknown_key(kind, name, entries, keys)
            if key is None or key in values:
                continue
            if key != name and fields[key].allows(float):
                values[key] = BLANK  # it may be in another unit
                told.add(key)
            elif _names_table(fields[key], node):
                values[key] = self.table(kind, key, node, (*keys, key))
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
            self.fault((*keys, key), too_many(most), node.line)
            raise FileError(self.faults)

    def unknown_key(
        self, kind: type[Section], name: str, entries: dict[str, Node], keys: Keys
    ) -> str | None:
        """Report it; return the key that it was meant to be, unless that is given too."""
        fields = fields_of(kind)
        spellings = {quantity(key).name: key for key in fields} | {key: key for key in fields}
        free = [spelling for spelling, key in spellings.items() if key not in entries]
        stem, colon, _ = name.partition(":")
        meant = spellings.get(nearest(stem, free) or nearest(stem, spellings) or "")
        mend = f"did you mean '{meant}'?" if meant else f"choose from {', '.join(fields)}"
        if colon and stem in fields:
            mend = "put a space after the colon"
        self.fault((*keys, name), f"there is no key {quoted(name)}; {mend}", entries[name].line)
        return None if meant in entries else meant

    def value(self, type_: FieldType, node: Node, keys: Keys) -> Any:
        """What does not fit `type_` is passed on as plain data, for validation to refuse."""
        self.places[keys] = self.file.at(node.line)
        content = node.value
        if _is_null(node):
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
            self.fault((*keys, given), wrong, content[given].line)
        elif isinstance(content, dict):
            self.fault(keys, f"it has no `{tag}`; add one of {tags}")
        else:
            with suppress(ValidationError):  # a section may have a short form
                return kinds[0].model_validate(content)
            example = tag or next(iter(required_keys(kinds[0]) or fields_of(kinds[0])), "key")
            self.fault(keys, f"it needs keys with values; write it like {{{example}: ...}}")
        blank = self.placeholders[keys] = validated(kinds[0], {})[0]
        return blank

    def table(self, kind: type[Section], key: str, node: Node, keys: Keys) -> Any:
        type_, place = fields_of(kind)[key], self.file.at(node.line)
        assert type_.row is not None
        self.places[keys] = place
        most = most_entries(kind, key) or MAX_ROWS
        try:
            rows = read_rows(table_path(self.path, node), type_.row, most)
        except FileError as error:
            # What is wrong with the file as a whole may be its name, which the study gives.
            for fault in error.faults:
                whole = Fault(place, str(Problem(keys, str(fault))))
                self.faults.append(fault if fault.place.line else whole)
            self.placeholders[keys] = placeholder(type_)
            return self.placeholders[keys]
        for index, row in enumerate(rows):
            self.places[(*keys, index)] = row.place
            self.faults += row.faults.values()
            for name in row.faults:
                self.placeholders[(*keys, index, name)] = getattr(row.value, name, None)
        return [row.value for row in rows]


def named_tables(kind: type[Section], entries: dict[str, Node]) -> Iterator[Node]:
    """Each file name that stands for a list."""
    for key, type_ in fields_of(kind).items():
        if (node := entries.get(key)) and _names_table(type_, node):
            yield node
        elif node:
            yield from _tables_under(type_, node)


def table_path(study: Path, name: Node) -> Path:
    return study.parent / str(name.value).strip().replace("\\", "/")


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
    return isinstance(node.value, str) and not _is_null(node) and type_.row is not None


def _is_null(node: Node) -> bool:
    return node.bare and node.value in _NULLS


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
