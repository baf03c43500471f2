"""Variables and responses in words, with their units, and the axes that show them."""

import textwrap
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from shaftline.core.batch import Batch
from shaftline.core.criteria.assessment import criteria_of
from shaftline.core.errors import SolveError
from shaftline.core.study.conditions import Condition
from shaftline.core.study.search import is_margin
from shaftline.core.study.study import Study
from shaftline.workflow.figures import style
from shaftline.workflow.reading.quantities import quantity

STAR: dict[str, Any] = {
    "marker": "*",
    "ms": 10,
    "mfc": style.ORANGE,
    "mec": style.INK,
    "mew": 0.5,
    "ls": "",
}
"""Marks the one design that a figure is about."""

_IMPLIED = frozenset({"bearings", "groups", "conditions", "loads", "foundation"})
_PRINTED = {"um": "µm", "mm2": "mm²", "m2": "m²", "kg/m3": "kg/m³", "C": "°C", "pct": "%"}
_OTHER_UNITS = {"_l": "l", "_h": "h", "_kn": "knots", "_m_s2": "m/s²", "_per_K": "1/K"}
"""Those that no table is read in."""
_PLAIN_MARGINS = 3.0
"""Margins further from zero than this call for a logarithmic axis."""
LINEAR_MARGINS = 0.1
"""Even that axis is linear this near to zero."""


@dataclass(frozen=True)
class Names:
    """`bearings.stern.slope_mrad` is the `stern slope`, in `mrad`."""

    study: Study

    def words(self, name: str) -> str:
        return self._parts(name)[0]

    def unit(self, name: str) -> str:
        unit = self._parts(name)[1]
        return _PRINTED.get(unit, unit)

    def title(self, name: str, *, unit: bool = True) -> str:
        words = self.words(name)
        ending = f" ({self.unit(name)})" if unit and self.unit(name) else ""
        return words[:1].upper() + words[1:] + ending

    def label(self, name: str, width: int = 28, *, unit: bool = True) -> str:
        """For an axis: in lines of this width."""
        text = style.label(self.title(name, unit=unit), 3 * width)
        # Fewer letters go on a line where they are wide, as in Japanese.
        return textwrap.fill(text, min(width, round(width * len(text) / style.text_width(text))))

    def header(self, name: str) -> str:
        """For a table of the report."""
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
    def _batch(self) -> Batch:
        return Batch(self.study, 1)


def _measured(key: str) -> tuple[str, str]:
    for ending, unit in _OTHER_UNITS.items():
        if key.endswith(ending):
            return key.removesuffix(ending).replace("_", " "), unit
    found = quantity(key)
    return found.name, found.unit or ""


def panels(figure: Figure, count: int, across: int, *, share_y: bool = True) -> list[Axes]:
    across = min(across, count)
    # Apart, so that the end ticks of neighbours do not meet.
    spacing = {"wspace": 0.1, "hspace": 0.05}
    rows = -(-count // across)
    grid = figure.subplots(rows, across, sharey=share_y, squeeze=False, gridspec_kw=spacing).ravel()
    for spare in grid[count:]:
        spare.remove()
    return list(grid[:count])


def far_flung(margins: ArrayLike) -> bool:
    """A failing design can be a hundred times further from zero than a passing one."""
    return bool(np.any(np.abs(np.asarray(margins, dtype=np.float64)) > _PLAIN_MARGINS))


def scale_note(response: str, values: ArrayLike) -> str:
    """For the end of a caption."""
    logarithmic = is_margin(response) and far_flung(values)
    return f" The scale is logarithmic beyond ±{LINEAR_MARGINS:g}." if logarithmic else ""


def scale_for_margins(axes: Axes, margins: ArrayLike) -> None:
    if far_flung(margins):
        axes.set_yscale("symlog", linthresh=LINEAR_MARGINS)
        greatest = max(each.dataLim.y1 for each in axes.get_shared_y_axes().get_siblings(axes))
        axes.set_ylim(top=max(2 * greatest, LINEAR_MARGINS / 2))
        axes.yaxis.set_major_formatter(ticker.FuncFormatter(plain_tick))


def plain_tick(value: float, position: int | None = None) -> str:
    return f"{value:g}".replace("-", "\N{MINUS SIGN}")


def name_choices(axes: Axes, choices: list[str]) -> None:
    """Along x, at 0, 1, 2, ..."""
    names = [style.label(choice, 16) for choice in choices]
    axes.set_xticks(range(len(names)), names, rotation=30, ha="right", rotation_mode="anchor")
    axes.set_xlim(-0.5, len(names) - 0.5)
