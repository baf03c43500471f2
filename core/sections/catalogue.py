"""Materials as data: shipped entries with their sources, under the user's changes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from shaftline.core.arrays import Real
from shaftline.core.errors import Problem
from shaftline.core.sections.fields import Section, unknown_names

ASSUMED = "assumed"
FROM_STUDY = "the study"


class Material(Section):
    """Under a catalogue's name it changes that entry; under a new name it is the user's own."""

    based_on: str | None = None
    """A catalogue entry that gives whatever is left out here."""
    source: str | None = None
    """Where these values come from, for the report."""


_Kind = TypeVar("_Kind", bound=Material)


@dataclass(frozen=True)
class Entry(Generic[_Kind]):
    """A material's values, and the source of each."""

    values: _Kind
    sources: Mapping[str, str]

    def limit(self, key: str) -> tuple[Real, str] | None:
        """A value with its source, if the material has it."""
        value = getattr(self.values, key)
        return None if value is None else (value, self.sources[key])


@dataclass(frozen=True)
class Catalogue(Generic[_Kind]):
    """`shipped` holds, for each name, its values grouped by their source."""

    kind: type[_Kind]
    shipped: Mapping[str, Mapping[str, Mapping[str, Any]]]

    def names(self, own: Mapping[str, _Kind]) -> list[str]:
        return list(dict.fromkeys([*self.shipped, *own]))

    def look_up(self, own: Mapping[str, _Kind], name: str) -> Entry[_Kind]:
        changes = own.get(name)
        base = changes.based_on if changes and changes.based_on else name
        layers = list(self.shipped.get(base, {}).items())
        if changes is not None:
            given = {key: value for key, value in changes if value is not None}
            layers.append((changes.source or FROM_STUDY, given))
        values = {key: value for _, layer in layers for key, value in layer.items()}
        sources = {key: source for source, layer in layers for key in layer}
        return Entry(self.kind().model_copy(update=values), sources)

    def problems(self, own: Mapping[str, _Kind]) -> Iterator[Problem]:
        for name, material in own.items():
            at = (name, "based_on")
            yield from unknown_names(at, "catalogue entry", material.based_on, self.shipped)
