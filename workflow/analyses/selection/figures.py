"""Liners side by side: in each running condition, and over a grid of designs."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from shaftline.core.alignment.duty import BearingDuty
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.names import Names

_PANELS = {
    "min_film_um": "Least film (µm)",
    "peak_pressure_MPa": "Peak pressure (MPa)",
    "friction_power_kW": "Friction loss (kW)",
}
_PAGE_MM = 215
_FAILS_PASSES = ListedColormap(["#f3f5f7", "#bfe0f5"])


def regimes(duties: Mapping[str, BearingDuty]) -> Figure:
    conditions = list(next(iter(duties.values())).films)
    rows = np.arange(len(conditions))
    with style.canvas(style.PAGE, min(32 + 5 * len(rows), _PAGE_MM)) as figure:
        panels = figure.subplots(1, len(_PANELS), sharey=True)
        for index, (liner, duty) in enumerate(duties.items()):
            name = style.label(liner) + (f", in {duty.lubricant}" if duty.lubricant else "")
            for axes, key in zip(panels, _PANELS, strict=True):
                values = [getattr(duty.films[condition], key) for condition in conditions]
                axes.plot(values, rows, linestyle="none", label=name, **style.points(index))
            panels[0].axvline(duty.clear_film_um, color=style.INK, linewidth=0.8, linestyle=":")
        for axes, words in zip(panels, _PANELS.values(), strict=True):
            axes.set_xlabel(words)
        panels[0].set_xscale("log")
        panels[1].set_xlim(left=0)
        panels[2].set_xscale("log")
        panels[0].set_yticks(rows, [style.label(condition, 22) for condition in conditions])
        panels[0].invert_yaxis()
        style.legend(figure)
    return figure


def grid(
    sweep: pd.DataFrame, variables: tuple[str, str, str], response: str, names: Names
) -> Figure:
    """A panel for each value of the first variable, with the second up and the third across."""
    by, up, across = variables
    groups = list(sweep.groupby(by, sort=False))
    with style.canvas(style.PAGE, 28 + 8 * sweep[up].nunique()) as figure:
        panels = figure.subplots(1, len(groups), sharey=True, squeeze=False)[0]
        for axes, (liner, designs) in zip(panels, groups, strict=True):
            cells = designs.set_index([up, across])
            values, passing = (cells[key].unstack() for key in (response, "feasible"))
            passes = passing.eq(True).to_numpy()
            axes.pcolor(passes, cmap=_FAILS_PASSES, vmin=0, vmax=1, edgecolors="white", linewidth=1)
            for (row, column), value in np.ndenumerate(values.to_numpy(dtype=float)):
                weight = "bold" if passes[row, column] else "normal"
                text = (
                    "" if np.isnan(value) else f"{value:.2g}" if abs(value) < 10 else f"{value:.0f}"
                )
                axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", weight=weight)
            axes.set_xticks(np.arange(values.shape[1]) + 0.5, map(_tick, values.columns))
            axes.set_yticks(np.arange(values.shape[0]) + 0.5, map(_tick, values.index))
            axes.set(title=style.label(liner), xlabel=names.label(across))
            axes.grid(visible=False)
        panels[0].set_ylabel(names.label(up))
    return figure


def _tick(value: object) -> str:
    return f"{value:.3g}" if isinstance(value, float) else style.label(value, 8)
