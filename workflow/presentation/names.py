"""Criteria, checks, variables and responses in plain words, with their units."""

import textwrap
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import Criterion, in_words
from shaftline.core.criteria.kinds import KINDS
from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import criteria_of
from shaftline.core.results.verdict import Check
from shaftline.core.sections.conditions import Condition
from shaftline.core.study import Study
from shaftline.workflow.presentation.formatting import (
    capitalised,
    printed_unit,
    shortened,
    text_width,
    uncapitalised,
)
from shaftline.workflow.reading.quantities import quantity

_IMPLIED = frozenset({"bearings", "groups", "conditions", "loads", "foundation"})
_OTHER_UNITS = {"_l": "l", "_h": "h", "_kn": "knots", "_m_s2": "m/s²", "_per_K": "1/K"}
"""Those that no table is read in."""
_PLAIN = {
    "x_mm": ("position", "mm"),
    "slope_mrad": ("bore slope", "mrad"),
    "aft_slope_mrad": ("aft bore slope", "mrad"),
    "side_slope_mrad": ("side bore slope", "mrad"),
    "knuckle_fraction": ("knuckle position", "of length"),
    "length_ratio": ("length over diameter", ""),
    "min_film_um": ("least film", "um"),
    "offset_size_mm": ("greatest offset", "mm"),
    "robustness": ("worst-case margin", ""),
}
"""The keys that do not read well as they are."""


@dataclass(frozen=True)
class Names:
    """`bearings.stern.slope_mrad` is the `stern bore slope`, in `mrad`."""

    study: Study

    def words(self, name: str) -> str:
        return self._parts(name)[0]

    def unit(self, name: str) -> str:
        return printed_unit(self._parts(name)[1])

    def title(self, name: str, *, unit: bool = True) -> str:
        ending = f" ({self.unit(name)})" if unit and self.unit(name) else ""
        return capitalised(self.words(name)) + ending

    def keyed(self, name: str) -> str:
        """The title of a variable, response or criterion, with its key beside it."""
        return f"{self.criterion(name) if name in self._criteria else self.title(name)} [{name}]"

    def criterion(self, label: str) -> str:
        """Its title, and what tells it from the others that have the same."""
        if (own := self._criteria.get(label)) is None:
            return kind_title(label)
        alike = {key: c for key, c in self._criteria.items() if c.plain_title == own.plain_title}
        if len(alike) == 1:
            return own.plain_title
        for word, *others in zip(_traits(own), *map(_traits, alike.values()), strict=True):
            if word and others.count(word) == 1:
                return f"{own.plain_title} ({word})"
        return f"{own.plain_title} ({list(alike).index(label) + 1})"

    def check(self, check: Check | str) -> str:
        """`bearing_load_2: main_1, ahead` is `Bearing load: main_1, ahead`."""
        title = check if isinstance(check, str) else check.title
        labels = [label for label in self._criteria if title.startswith(f"{label}: ")]
        if not labels:
            return self.criterion(title) if title in self._criteria else title
        label = max(labels, key=len)
        return self._criteria[label].plain_title + title.removeprefix(label)

    def label(self, name: str, width: int = 28, *, unit: bool = True) -> str:
        """For an axis: in lines of this width."""
        text = shortened(self.title(name, unit=unit), 3 * width)
        # Fewer letters go on a line where they are wide, as in Japanese.
        return textwrap.fill(text, min(width, round(width * len(text) / text_width(text))))

    def header(self, name: str) -> str:
        """For a table."""
        return f"{self.words(name)}\n{self.unit(name)}".rstrip()

    def _parts(self, name: str) -> tuple[str, str]:
        kind, _, label = name.partition("_")
        if label in self._criteria and kind in ("margin", "value"):
            words = uncapitalised(self.criterion(label))
            return (f"{words} margin", "") if kind == "margin" else (words, self._unit_of(label))
        keys = [key for key in name.split(".") if key not in _IMPLIED] or [name]
        # The unit ends the last key, unless that only says where, as in `rise_mm.engine`.
        if len(keys) > 1 and keys[-2] in Condition.model_fields and name.startswith("conditions."):
            keys[-2:] = keys[-1], keys[-2]
        words, unit = _measured(keys[-1])
        return " ".join([*(key.replace("_", " ") for key in keys[:-1]), words]), unit

    def _unit_of(self, label: str) -> str:
        criterion = self._criteria[label]
        try:
            with np.errstate(all="ignore"):
                findings = criterion.findings(self._batch, criterion.model_under("linear"))
                return ", ".join(dict.fromkeys(finding.unit for finding in findings))
        except SolveError:
            return ""

    @cached_property
    def _criteria(self) -> dict[str, Criterion]:
        return criteria_of(self.study)

    @cached_property
    def _batch(self) -> Batch[Study]:
        return Batch(self.study, 1)


def kind_title(check: str) -> str:
    """Of a kind of criterion, whether or not a study applies it."""
    return next((kind.title for kind in KINDS if kind.check_name() == check), "") or in_words(check)


def _traits(criterion: Criterion) -> tuple[str, ...]:
    """What may tell it from another of its kind, the most telling first."""
    return (
        ", ".join(getattr(criterion, "bearings", None) or ()),
        "" if criterion.required else "optional",
        (criterion.name or "").replace("_", " "),
        ", ".join(criterion.conditions or ()),
    )


def _measured(key: str) -> tuple[str, str]:
    if key in _PLAIN:
        return _PLAIN[key]
    for ending, unit in _OTHER_UNITS.items():
        if key.endswith(ending):
            return key.removesuffix(ending).replace("_", " "), unit
    found = quantity(key)
    return found.name, found.unit or ""
