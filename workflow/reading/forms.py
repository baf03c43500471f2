"""The columns that a table of some kind may have, and which of them a title names."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from functools import cached_property
from itertools import combinations
from typing import Generic, TypeVar

from shaftline.core.sections.fields import Section
from shaftline.core.sections.shaft import Segment
from shaftline.core.spelling import nearest, normalised
from shaftline.workflow.reading.dates import DateOrder
from shaftline.workflow.reading.quantities import Quantity, is_unit, quantity
from shaftline.workflow.reading.shapes import FieldType, fields_of, required_keys
from shaftline.workflow.reading.vocabulary import (
    ENDS,
    Parts,
    are_opposite,
    name_parts,
    names_and_units,
    parts_of,
    plain_words,
    vocabulary,
)

_Kind = TypeVar("_Kind", bound=Section, covariant=True)

NAME, NOTE, LENGTH = "name", "note", "length_mm"
POSITION, START, END, CENTRE = POSITIONS = (
    "position_mm",
    "start_position_mm",
    "end_position_mm",
    "centre_position_mm",
)
"""Columns of a table of segments that stand in for the lengths, or check them."""

_LONGEST_CHOICE = 40
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]?")


class Rank(IntEnum):
    """Of several columns for one key, only those of the first rank are read."""

    MAPPED = 0
    PLAIN = 1
    LOOSE = 2
    """In another language, or with idle words left out."""
    PARTIAL = 3
    """With a row of its header left out."""


@dataclass(frozen=True)
class Match:
    key: str
    factor: Decimal | None
    """To the key's own unit; None if the title lacks the unit that the key needs."""
    rank: Rank
    end: Parts = frozenset()
    """Where the title names an end of a segment, and the key holds for both."""


@dataclass(frozen=True)
class Field:
    key: str
    type_: FieldType
    quantity: Quantity
    names: tuple[str, ...]
    """Its own first."""

    @property
    def title(self) -> str:
        """A header that is read as this key: `Aft diameter [mm]`."""
        unit = f" [{self.quantity.unit}]" if self.quantity.unit else ""
        return f"{self.quantity.name.capitalize()}{unit}"

    def choice(self, text: str) -> str | None:
        """The one of its words that a cell holds, in any language."""
        choices = [value for value in self.type_.literals if isinstance(value, str)]
        letters = "".join(plain_words(text)) if choices else ""
        if same := [choice for choice in choices if normalised(choice) == letters]:
            return same[0]
        found = parts_of(letters) if len(letters) < _LONGEST_CHOICE else None
        return next(
            (choice for choice in choices if found and name_parts(choice) == found[0]), None
        )

    def resembles(self, title: str) -> bool:
        if any(are_opposite(title, name) for name in self.names):
            return False
        typed = plain_words(_BRACKETS.split(title)[0])
        meanings = vocabulary().meanings
        # Only single words are translated: a bare `D` or `ID` resembles nothing.
        meant = [min(m) if len(m := meanings.get(w, {w})) == 1 and w[2:] else w for w in typed]
        starts = [" ".join(meant[:count]) for count in range(1, len(meant) + 1)]
        turned = [" ".join([*rest, first]) for first, *rest in map(str.split, self.names)]
        return any(nearest(start, [*self.names, *turned], cutoff=0.75) for start in starts)


@dataclass(frozen=True)
class Form(Generic[_Kind]):
    """A table with a section of this kind in each row."""

    kind: type[_Kind]
    columns: Mapping[str, str] = field(default_factory=dict)
    """The user's own titles, each with the key or the known title that it stands for."""
    named: bool = False
    """Whether each row also has a name, as a bearing has."""
    inherited: Mapping[str, str] = field(default_factory=dict)
    """What holds for a key without a column, where that is not the key's own default."""
    dates: DateOrder | None = None
    _matches: dict[str, Match | None] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def subject(self) -> Parts:
        """What each row is, in words that a title may add: `Bearing length`."""
        words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.kind.__name__)
        return name_parts(getattr(self.kind, "subject", words))

    @cached_property
    def fields(self) -> dict[str, Field]:
        types = {key: type_ for key, type_ in fields_of(self.kind).items() if type_.fits_cell}
        others = {**vocabulary().keys, **getattr(self.kind, "synonyms", {})}
        if self.kind is Segment:
            types |= dict.fromkeys(POSITIONS, FieldType((float,)))
        if self.named:
            types = {NAME: FieldType((str,)), **types}
            others[NAME] = [f"{word} number" for word in self.subject]
        return {
            key: Field(key, type_, quantity(key), (quantity(key).name, *others.get(key, ())))
            for key, type_ in types.items()
        }

    @cached_property
    def required(self) -> list[str]:
        return [NAME] * self.named + required_keys(self.kind)

    def match(self, title: str) -> Match | None:
        if title not in self._matches:
            mapped = self._mapped(title)
            self._matches[title] = mapped or next(self._recognised(title), None)
        return self._matches[title]

    def _mapped(self, title: str) -> Match | None:
        """A unit in the table's title counts before the one in the key."""
        for typed, unit in [(title, ""), *names_and_units(title)]:
            same = (v for k, v in self.columns.items() if "".join(plain_words(k)) == typed)
            meant = self.columns.get(typed) or next(same, None)
            if meant and normalised(meant) == NOTE:
                return Match(NOTE, Decimal(1), Rank.MAPPED)
            if meant and (found := next(self._recognised(meant, bare=True), None)):
                measure = self.fields[found.key].quantity
                stated = unit or unit_in(title)
                factor = measure.factor(stated) if stated and measure.unit else found.factor
                return Match(found.key, factor, Rank.MAPPED, found.end)
        return None

    def _recognised(self, title: str, *, bare: bool = False) -> Iterator[Match]:
        for letters, unit in names_and_units(title):
            parts, english = parts_of(letters, self._words) or (frozenset(), False)
            if self.named and not unit and parts and parts <= self.subject:
                yield Match(NAME, Decimal(1), Rank.LOOSE)  # `Load` without a unit is no weight
            for key, plain, end in self._keys(parts):
                measure = self.fields[key].quantity
                factor = measure.factor(unit) if unit or measure.unit else Decimal(1)
                # A bare `ID` or `D` is as likely a label as a size, and a `Position` an item.
                label = len(letters) <= 2 and letters != measure.name
                unitless = not unit and (
                    bare or not (label or key in POSITIONS or letters == "pos")
                )
                if factor or unitless:
                    yield Match(key, factor, Rank.PLAIN if english and plain else Rank.LOOSE, end)

    def _keys(self, parts: Parts) -> Iterator[tuple[str, bool, Parts]]:
        """The key of these parts, whether all of them were needed, and the end that was not."""
        telling = parts - vocabulary().idle
        spare = sorted(telling & self.subject)
        dropped = (set(c) for n in range(len(spare) + 1) for c in combinations(spare, n))
        for each in (parts, *(telling - words for words in dropped)):
            if key := self._by_parts.get(each):
                yield key, each == parts and (key != NAME or NAME in parts), frozenset()
                return
        key = self._by_parts.get(each - ENDS)
        if self.kind is Segment and key and key != LENGTH and len(each & ENDS) == 1:
            yield key, False, each & ENDS

    @cached_property
    def _by_parts(self) -> dict[Parts, str]:
        """A key's own name counts before another key's other names."""
        fields = self.fields.values()
        others = {name_parts(name): each.key for each in fields for name in each.names[1:]}
        return others | {name_parts(each.names[0]): each.key for each in fields}

    @cached_property
    def _words(self) -> Parts:
        return self.subject.union(*self._by_parts)

    def missing(self, keys: Sequence[str]) -> list[str]:
        given = {*keys, LENGTH} if {POSITION, START, END} & set(keys) else set(keys)
        return [key for key in self.required if key not in given]


def unit_in(title: str) -> str:
    """The unit that a title has in brackets, or as its last word after a name."""
    stated = [*_BRACKETS.findall(title), *re.findall(r"[\s_,]([^\s_,]+)$", title)]
    return next((unit for unit in stated if is_unit(unit)), "")
