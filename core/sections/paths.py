"""Dotted paths into a study, such as `bearings.stern.offset_mm` or `shaft.segments.3.bore_mm`."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

import numpy as np
from pydantic import TypeAdapter, ValidationError

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import InputError, Keys
from shaftline.core.sections.fields import Section, unknown

_Root = TypeVar("_Root", bound=Section)


@dataclass(frozen=True)
class Slot:
    """The field at the end of a path, and the value it has now."""

    path: str
    keys: Keys
    annotation: Any
    value: Any
    _owners: tuple[Any, ...]

    @property
    def continuous(self) -> bool:
        """Whether it is a real number."""
        return float in _alternatives(self.annotation)

    @property
    def takes_array(self) -> bool:
        """A point of a curve, such as an envelope's corner, is one for all designs of a batch."""
        return self.continuous and not isinstance(self._owners[-1], tuple)

    def parse(self, value: object) -> Any:
        """`value` as the field's type, if the field allows it."""
        plain = value.item() if isinstance(value, np.generic) else value
        try:
            return _adapter(self.annotation).validate_python(plain)
        except ValidationError as error:
            reason = error.errors()[0]["msg"]
            raise InputError(f"{self.path} cannot be {plain!r}: {reason}") from None

    def rejects(self, values: Array) -> Mask:
        """Which of these numbers lie outside the field's range."""
        rejected = np.zeros(len(values), dtype=bool)
        adapter = _adapter(list[self.annotation])  # type: ignore[name-defined]
        try:
            adapter.validate_python([float(values.min()), float(values.max())])
        except ValidationError:
            try:
                adapter.validate_python(values.tolist())
            except ValidationError as error:
                rejected[[int(entry["loc"][0]) for entry in error.errors()]] = True
        return rejected


def locate(root: Section, path: str) -> Slot:
    """Follow `path`, or raise an InputError that says where it leads nowhere."""
    words = path.split(".")
    keys: list[str | int] = []
    owners: list[Any] = []
    node: Any = root
    annotation: Any = type(root)
    while words:
        if node is None:
            node = _blank(annotation, path, keys)
        may_add = bool(owners) and keys[-1] in getattr(owners[-1], "open_mappings", ())
        owners.append(node)
        try:
            key, node, annotation = _step(node, annotation, words, may_add)
        except LookupError as error:
            raise InputError(f"the path '{path}' leads nowhere: {error.args[0]}") from None
        keys.append(key)
    if _is_container(annotation):
        raise InputError(f"the path '{path}' names a section; name one value inside it")
    return Slot(path, tuple(keys), annotation, node, tuple(owners))


def replaced(root: _Root, values: Mapping[str, Any]) -> _Root:
    """A copy with these values, unchecked. A real field may take an array, one value a design."""
    for path, value in values.items():
        slot = locate(root, path)
        root = _with_value(slot, value)
        if len(slot.keys) > 2 and slot.keys[-3] in getattr(slot._owners[-3], "symmetric", ()):
            *matrix, row, place = map(str, slot.keys)
            root = _with_value(locate(root, ".".join([*matrix, place, row])), value)
    return root


def _with_value(slot: Slot, value: Any) -> Any:
    """The root of a slot, with this value in it."""
    for owner, key in zip(reversed(slot._owners), reversed(slot.keys), strict=True):
        value = _with_entry(owner, key, value)
    return value


def _step(node: Any, annotation: Any, words: list[str], may_add: bool) -> tuple[Any, Any, Any]:
    """Take the next key off `words`; return it, its value and its type."""
    if isinstance(node, Section):
        fields = type(node).model_fields
        name = words.pop(0)
        if name not in fields:
            raise LookupError(unknown("key", name, fields))
        return name, getattr(node, name), fields[name].rebuild_annotation()
    if isinstance(node, dict):
        # A name may itself hold dots.
        spans = range(len(words), 0, -1)
        span = next((n for n in spans if ".".join(words[:n]) in node), 1)
        name = ".".join(words[:span])
        del words[:span]
        if name not in node and not may_add:
            raise LookupError(unknown("entry", name, node))
        return name, node.get(name), _entry_type(annotation, 0)
    if isinstance(node, list | tuple):
        word = words.pop(0)
        if not (word.isdecimal() and int(word) < len(node)):
            raise LookupError(f"'{word}' must be a position from 0 to {len(node) - 1}")
        return int(word), node[int(word)], _entry_type(annotation, int(word))
    raise LookupError(f"there is nothing inside a single value; leave out '{'.'.join(words)}'")


def _blank(annotation: Any, path: str, keys: list[str | int]) -> Section:
    """An omitted section, if all of it is optional."""
    for kind in _alternatives(annotation):
        if _is_section(kind) and not any(f.is_required() for f in kind.model_fields.values()):
            section: Section = kind()
            return section
    missing = ".".join(map(str, keys))
    raise InputError(f"the path '{path}' leads nowhere: the study has no section '{missing}'")


def _with_entry(owner: Any, key: str | int, value: Any) -> Any:
    if isinstance(owner, Section):
        return owner.model_copy(update={str(key): value})
    if isinstance(owner, dict):
        return {**owner, key: value}
    return type(owner)(value if index == key else old for index, old in enumerate(owner))


def _alternatives(annotation: Any) -> list[Any]:
    """The plain types that an annotation allows, apart from None."""
    origin = get_origin(annotation)
    if origin is Annotated:
        return _alternatives(get_args(annotation)[0])
    if origin in (Union, UnionType):
        return [kind for member in get_args(annotation) for kind in _alternatives(member)]
    return [] if annotation is NoneType else [annotation]


def _entry_type(annotation: Any, position: int) -> Any:
    container = next(k for k in _alternatives(annotation) if get_origin(k) in (dict, list, tuple))
    members = get_args(container)
    if get_origin(container) is tuple:
        return members[0 if members[-1] is Ellipsis else position]
    return members[-1]


def _is_section(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Section)


def _is_container(annotation: Any) -> bool:
    kinds = _alternatives(annotation)
    return all(_is_section(k) or get_origin(k) in (dict, list, tuple) for k in kinds)


@cache
def _adapter(annotation: Any) -> TypeAdapter[Any]:
    return TypeAdapter(annotation, config={"allow_inf_nan": False, "coerce_numbers_to_str": True})
