"""Axes that several figures share: panels, margins, choices, and the star."""

from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from shaftline.core.sections.search import is_margin
from shaftline.workflow.presentation import style

STAR: dict[str, Any] = {
    "marker": "*",
    "ms": 10,
    "mfc": style.ORANGE,
    "mec": style.INK,
    "mew": 0.5,
    "ls": "",
}
"""Marks the one design that a figure is about."""

_PLAIN_MARGINS = 3.0
"""Margins further from zero than this call for a logarithmic axis."""
LINEAR_MARGINS = 0.1
"""Even that axis is linear this near to zero."""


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
