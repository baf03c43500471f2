"""Variables and responses in words, with their units."""

import textwrap
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import criteria_of
from shaftline.core.sections.conditions import Condition
from shaftline.core.study import Study
from shaftline.workflow.presentation.formatting import printed_unit, shortened, text_width
from shaftline.workflow.reading.quantities import quantity

_IMPLIED = frozenset({"bearings", "groups", "conditions", "loads", "foundation"})
_OTHER_UNITS = {"_l": "l", "_h": "h", "_kn": "knots", "_m_s2": "m/s²", "_per_K": "1/K"}
"""Those that no table is read in."""


@dataclass(frozen=True)
class Names:
    """`bearings.stern.slope_mrad` is the `stern slope`, in `mrad`."""

    study: Study

    def words(self, name: str) -> str:
        return self._parts(name)[0]

    def unit(self, name: str) -> str:
        return printed_unit(self._parts(name)[1])

    def title(self, name: str, *, unit: bool = True) -> str:
        words = self.words(name)
        ending = f" ({self.unit(name)})" if unit and self.unit(name) else ""
        return words[:1].upper() + words[1:] + ending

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
        if label in criteria_of(self.study) and kind in ("margin", "value"):
            words = label.replace("_", " ")
            return (f"{words} margin", "") if kind == "margin" else (words, self._unit_of(label))
        keys = [key for key in name.split(".") if key not in _IMPLIED] or [name]
        # The unit ends the last key, unless that only says where, as in `rise_mm.engine`.
        if len(keys) > 1 and keys[-2] in Condition.model_fields and name.startswith("conditions."):
            keys[-2:] = keys[-1], keys[-2]
        words, unit = _measured(keys[-1])
        return " ".join([*(key.replace("_", " ") for key in keys[:-1]), words]), unit

    def _unit_of(self, label: str) -> str:
        criterion = criteria_of(self.study)[label]
        try:
            with np.errstate(all="ignore"):
                findings = criterion.findings(self._batch, criterion.model_under("linear"))
                return ", ".join(dict.fromkeys(finding.unit for finding in findings))
        except SolveError:
            return ""

    @cached_property
    def _batch(self) -> Batch[Study]:
        return Batch(self.study, 1)


def _measured(key: str) -> tuple[str, str]:
    for ending, unit in _OTHER_UNITS.items():
        if key.endswith(ending):
            return key.removesuffix(ending).replace("_", " "), unit
    found = quantity(key)
    return found.name, found.unit or ""
