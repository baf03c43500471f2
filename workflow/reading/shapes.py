"""What the study's model expects at a key."""

import datetime
from dataclasses import dataclass
from functools import cache, cached_property
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from shaftline.core.sections.fields import Section


@dataclass(frozen=True)
class FieldType:
    """The alternatives of one annotation."""

    kinds: tuple[Any, ...]

    def allows(self, kind: type) -> bool:
        return kind in self.kinds or any(type(value) is kind for value in self.literals)

    @cached_property
    def optional(self) -> bool:
        return NoneType in self.kinds

    @cached_property
    def numeric(self) -> bool:
        return self.allows(float) or self.allows(int)

    @cached_property
    def is_date(self) -> bool:
        return datetime.date in self.kinds

    @cached_property
    def literals(self) -> list[Any]:
        return [v for kind in self.kinds if get_origin(kind) is Literal for v in get_args(kind)]

    @cached_property
    def sections(self) -> list[type[Section]]:
        return [k for k in self.kinds if get_origin(k) is None and issubclass(k, Section)]

    @cached_property
    def entries(self) -> "FieldType | None":
        """Of a mapping from names."""
        return next((field_type(get_args(k)[1]) for k in self.kinds if get_origin(k) is dict), None)

    def item(self, index: int = 0) -> "FieldType | None":
        """Of a list or a tuple."""
        for kind in self.kinds:
            if get_origin(kind) in (list, tuple):
                members = [member for member in get_args(kind) if member is not Ellipsis]
                return field_type(members[min(index, len(members) - 1)])
        return None

    @cached_property
    def nested(self) -> bool:
        return bool(self.sections or self.entries or self.item())

    @cached_property
    def fits_cell(self) -> bool:
        """A single value, or a list of names."""
        item = self.item()
        return not self.nested or (item is not None and item.kinds == (str,))

    @cached_property
    def is_matrix(self) -> bool:
        rows = self.item()
        entry = rows.item() if rows and get_origin(rows.kinds[0]) is list else None
        return entry is not None and entry.numeric

    @cached_property
    def has_named_rows(self) -> bool:
        """Whether a table with a column of names can stand for this mapping."""
        entry = self.entries
        if entry is None or len(entry.kinds) != 1:
            return False
        return entry.numeric or any(
            f.numeric for k in entry.sections for f in fields_of(k).values()
        )

    @cached_property
    def takes_table(self) -> bool:
        return self.row is not None or self.has_named_rows or self.is_matrix

    @cached_property
    def row(self) -> type[Section] | None:
        """If a table can stand for this list, the section that each of its rows gives: one of
        single values, with a size that it cannot do without."""
        item = self.item()
        if item is None or len(item.kinds) != 1 or not item.sections:
            return None
        section = item.sections[0]
        fields = fields_of(section)
        sized = any(fields[key].numeric for key in required_keys(section))
        return section if sized and not any(field.nested for field in fields.values()) else None


ANYTHING = FieldType((str, float, bool, NoneType))


def field_type(annotation: Any) -> FieldType:
    origin = get_origin(annotation)
    if origin is Annotated:
        return field_type(get_args(annotation)[0])
    if origin in (Union, UnionType):
        return FieldType(
            tuple(kind for member in get_args(annotation) for kind in field_type(member).kinds)
        )
    return FieldType((annotation,))


@cache
def fields_of(section: type[Section]) -> dict[str, FieldType]:
    return {key: field_type(field.annotation) for key, field in section.model_fields.items()}


def required_keys(section: type[Section]) -> list[str]:
    return [key for key, field in section.model_fields.items() if field.is_required()]


def most_entries(section: type[Section], key: str) -> int | None:
    limits = (getattr(rule, "max_length", None) for rule in section.model_fields[key].metadata)
    return next(filter(None, limits), None)


def tagged(kinds: list[type[Section]]) -> tuple[str | None, dict[str, type[Section]]]:
    """The key whose value tells several kinds of section apart, and the kind for each value."""
    if len(kinds) == 1:
        return None, {}
    tag = next(key for key, field in fields_of(kinds[0]).items() if len(field.literals) == 1)
    return tag, {value: kind for kind in kinds for value in fields_of(kind)[tag].literals}
