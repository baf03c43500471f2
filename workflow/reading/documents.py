"""YAML as a tree that knows its lines.

Every value stays text here. YAML's own guesses, by which `no` is false, `010` is 8, `1:30` is 90
and `1e5` is a word, are left out: the study's model says what each key holds.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from shaftline.workflow.reading.faults import Fault, FileError, Place, add_fault, quoted, refusal

MAX_DEPTH = 30
MAX_VALUES = 500_000

_TOO_DEEP = f"it is nested deeper than the limit of {MAX_DEPTH} levels; check the brackets"
_NULLS = ("", "~", "null", "Null", "NULL")
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_STANDARD_TAG = re.compile(r"!|tag:yaml.org,2002:(str|int|float|bool|null|map|seq)")
_ODD_SPACE = re.compile(r"(^ *|:)[\xa0\u3000]")
_FULL_WIDTH = re.compile(r"[\uff1a\uff0c\uff5b\uff5d\uff3b\uff3d]")
_TYPE_PLAINLY = "it has a full-width colon, comma, bracket or space; type a plain one"
_WHOLE = re.compile(r"[-+]?[\d.]*\d")
_DECIMALS = re.compile(r"\d[\d.]*([eE][-+]?\d+)?")


@dataclass(slots=True)
class Node:
    """The value of a key carries the key's line."""

    value: "str | list[Node] | dict[str, Node]"
    place: Place
    bare: bool = False
    """Text without quotes, which may be a number or null."""
    size: int = 1
    """How many values it holds, with aliases written out."""
    depth: int = 0
    span: tuple[int, int] = (0, 0)
    table: "Node | None" = None
    """The name of a table in an extended study, over whose rows this mapping is laid."""

    @property
    def is_null(self) -> bool:
        return self.bare and self.value in _NULLS

    @property
    def path(self) -> Path:
        """The file that it names, from the folder of the file in which it stands."""
        return Path(self.place.file).parent / str(self.value).strip().replace("\\", "/")


def parse(text: str, place: Place) -> tuple[Node, list[Fault]]:
    """The tree, and the faults that did not keep it from being read."""
    composer = _Composer(yaml.parse(text, Loader=_LOADER), place)
    try:
        return composer.document(), composer.faults
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, place) from None


def texts(entries: dict[str, Node]) -> Iterator[tuple[Place, str]]:
    """Every key and value, with its place."""
    waiting = [Node(entries, Place(""))]
    for node in waiting:
        if isinstance(node.value, str):
            yield node.place, node.value
        elif isinstance(node.value, list):
            waiting += node.value
        else:
            yield from ((entry.place, key) for key, entry in node.value.items())
            waiting += node.value.values()


class _Composer:
    def __init__(self, events: Iterator[Any], place: Place) -> None:
        self.events = events
        self.place = place
        self.anchors: dict[str, Node] = {}
        self.faults: list[Fault] = []
        self.count = 0

    def document(self) -> Node:
        roots = [self.node(e, 0) for e in self.events if isinstance(e, yaml.NodeEvent)]
        first, *others = [root for root in roots if root.value != ""] or [Node("", self.place)]
        if others:
            message = "a second document starts here; a file holds one study, so remove the `---`"
            raise refusal(others[0].place, message)
        return first

    def node(self, event: Any, depth: int, *, counted: bool = True) -> Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                message = f"the alias *{event.anchor} has no finished anchor above it; add one"
                raise refusal(self.place.at(line), message)
            node = self.anchors[event.anchor]
            self.check_limits(node.size, depth + node.depth, line)
            return node
        self.check_limits(int(counted), depth, line)
        if event.tag and not _STANDARD_TAG.fullmatch(event.tag):
            message = f"the tag {quoted(event.tag)} means nothing here; remove it, or add quotes"
            raise refusal(self.place.at(line), message)
        if isinstance(event, yaml.ScalarEvent):
            bare = not event.style and not str(event.tag).endswith("str")
            span = (event.start_mark.index, event.end_mark.index)  # type: ignore[union-attr]
            node = Node(event.value, self.place.at(line), bare, span=span)
        else:
            node = self.collection(event, depth, line)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def collection(self, start: Any, depth: int, line: int) -> Node:
        mapping, before = isinstance(start, yaml.MappingStartEvent), self.count
        children: list[Node] = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            is_key = mapping and len(children) % 2 == 0
            children.append(self.node(event, depth + 1, counted=not is_key))
        value = self.entries(children) if mapping else self.items(children)
        below = max((child.depth + 1 for child in children), default=0)
        return Node(value, self.place.at(line), size=self.count - before + 1, depth=below)

    def check_limits(self, added: int, depth: int, line: int) -> None:
        self.count += added
        if depth > MAX_DEPTH:
            raise refusal(self.place.at(line), _TOO_DEEP)
        if self.count > MAX_VALUES:
            limit = f"with its aliases written out it passes the limit of {MAX_VALUES:,} values"
            raise refusal(self.place.at(line), f"{limit}; remove some")

    def entries(self, children: list[Node]) -> dict[str, Node]:
        """In the file's order. A mapping's own keys count before those that `<<` merges in."""
        entries: dict[str, Node] = {}
        own: dict[str, Node] = {}
        last = None
        for key, value in zip(children[::2], children[1::2], strict=True):
            name = key.value
            if not isinstance(name, str):
                self.fault(key, "a key must be a single name; check the brackets and colons")
            elif last and value.value == "" and _split_at_comma(last, key):
                last.value, last.span = f"{last.value},{name}", key.span
            elif key.bare and _is_mistyped(name, value):
                raise refusal(key.place, _TYPE_PLAINLY)
            elif name == "<<" and key.bare:
                entries |= {k: v for k, v in self.merged(value).items() if k not in entries}
            elif name in own:
                first = f"{quoted(name)} is given twice, first on line {own[name].place.line}"
                self.fault(key, f"{first}; remove or rename one")
            else:
                last = Node(value.value, key.place, value.bare, span=value.span)
                entries[name] = own[name] = last
        return entries

    def merged(self, sources: Node) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        for source in sources.value if isinstance(sources.value, list) else [sources]:
            if isinstance(source.value, dict):
                entries |= {k: v for k, v in source.value.items() if k not in entries}
            else:
                self.fault(source, "`<<` merges keys with values; give it an alias of such")
        return entries

    def items(self, children: list[Node]) -> list[Node]:
        """`[150,0]` is two numbers, but in `[20, 0,5]` the spaces tell of a decimal comma."""
        pairs = list(pairwise(children))
        if all(one.span[1] + 1 == other.span[0] for one, other in pairs):
            return children
        items = children[:1]
        for one, other in pairs:
            if _split_at_comma(one, other) and "." not in f"{one.value}{other.value}":
                mend = "write a decimal point, or put a space after the comma"
                self.fault(one, f"'{one.value},{other.value}' may be one number or two; {mend}")
                items[-1] = Node(f"{one.value}.{other.value}", one.place, bare=True)
            else:
                items.append(other)
        return items

    def fault(self, node: Node, message: str) -> None:
        add_fault(self.faults, Fault(node.place, message))


def _is_mistyped(key: str, value: Node) -> bool:
    """A Japanese or Chinese keyboard's signs mean nothing to YAML, and end up in a key. A name may
    still hold such a colon."""
    in_brackets = value.value == "" and re.search(r"^[ -~]+\uff1a", key)
    swallowed_value = bool(in_brackets or re.search(r"\uff1a\s*\{", key))
    return key.startswith("\u3000") or swallowed_value


def _split_at_comma(one: Node, other: Node) -> bool:
    """Whether two values inside brackets are the halves of a number such as 1,5."""
    touching = one.bare and other.bare and one.span[1] + 1 == other.span[0]
    whole = touching and _WHOLE.fullmatch(str(one.value).replace(",", ""))
    return bool(whole and _DECIMALS.fullmatch(str(other.value)))


def _syntax_error(error: yaml.YAMLError, text: str, place: Place) -> FileError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        control = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, control.start()) + 1 if control else 0
        return refusal(place.at(line), "there is a control character here; remove it")
    lines = text.split("\n")
    index = min(error.problem_mark.line, len(lines) - 1)
    opened = error.context_mark.line + 1 if error.context_mark else index + 1
    mend = "indent it like its neighbours, put a space after each colon, and quote text with ': '"
    if "nesting" in str(error.problem):  # the parser, reading ahead, met its own limit first
        return refusal(place.at(index + 1), _TOO_DEEP)
    if re.match(r" *\t", lines[index]):
        mend = "it is indented with a tab; use spaces"
    elif odd := [n for n in (index, max(index - 1, 0)) if _ODD_SPACE.search(lines[n])]:
        index, mend = odd[0], "it has non-breaking spaces, as from a web page; use plain ones"
    elif _FULL_WIDTH.search(lines[index].partition("#")[0]):
        mend = _TYPE_PLAINLY
    elif "any token" in str(error.problem):
        mend = "remove the sign (`, @ or %) that a value starts with, or put the value in quotes"
    elif "flow" in str(error.context):
        mend = f"check the commas, and close the bracket opened on line {opened}"
    elif "quoted" in str(error.context):
        mend = f"close the quotes opened on line {opened}, and write / for \\ inside them"
    elif "simple key" in str(error.context):
        index, mend = opened - 1, "put a colon and a space after the key"
    return refusal(place.at(index + 1), f"this is not valid YAML ({error.problem}): {mend}")
