"""Curves, maps and Sobol indices from a sensitivity table, each one column wide."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colors, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from shaftline.core.arrays import Array
from shaftline.core.sections.search import is_margin
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.axes import (
    LINEAR_MARGINS,
    STAR,
    far_flung,
    name_choices,
    panels,
    plain_tick,
    scale_for_margins,
    scale_note,
)
from shaftline.workflow.presentation.names import Names

_CURVES_A_FIGURE = 10
_MOST_BARS = 18
_HATCH = "xx"
"""Crossed, since a feasible band often runs along a diagonal."""


@dataclass(frozen=True)
class Drawing:
    kind: str
    """`indices`, `curves` or `map`."""
    response: str
    figure: Figure
    caption: str


def drawings(table: pd.DataFrame, names: Names, confidence: float) -> Iterator[Drawing]:
    """Drawn as they are asked for, response by response."""
    for key, rows in table.groupby("response", sort=False):
        response, centre = str(key), rows[rows.analysis == "centre"].set_index("variable")
        words = names.words(response)
        indices = rows[(rows.analysis == "indices") & rows.total.notna()]
        if len(indices):
            caption = f"Sobol indices of the {words}, with {100 * confidence:g} % intervals."
            if len(indices) > _MOST_BARS:
                caption += f" The {_MOST_BARS} greatest of {len(indices)} are shown."
            yield Drawing("indices", response, _indices(indices, names), caption)
        curves = [
            each for _, each in rows[rows.analysis == "curve"].groupby("variable", sort=False)
        ]
        for first in range(0, len(curves), _CURVES_A_FIGURE):
            shown = curves[first : first + _CURVES_A_FIGURE]
            caption = f"The {words} as each variable moves alone."
            caption += scale_note(response, pd.concat(shown).value)
            yield Drawing("curves", response, _curves(shown, centre, names, response), caption)
        maps = rows[rows.analysis == "map"].groupby(["variable", "second_variable"], sort=False)
        for pair, cells in maps:
            across, up = (names.words(str(path)) for path in pair)
            caption = f"The {words} over the {across} and the {up}."
            caption += scale_note(response, cells.value)
            yield Drawing("map", response, _map(cells, centre, names, response), caption)


def _indices(rows: pd.DataFrame, names: Names) -> Figure:
    shown = rows.sort_values("total", kind="stable").tail(_MOST_BARS)
    with style.canvas(style.COLUMN, 24 + 8.5 * len(shown)) as figure:
        axes, places = figure.subplots(), np.arange(len(shown))
        bars = (
            ("first_order", "First order", 0.19, style.SKY),
            ("total", "Total", -0.19, style.BLUE),
        )
        for column, label, shift, colour in bars:
            axes.barh(places + shift, shown[column], 0.36, color=colour, label=label)
            ends = shown[f"{column}_low"], shown[f"{column}_high"]
            axes.hlines(places + shift, *ends, color=style.INK, linewidth=0.8)
        axes.set_yticks(places, [names.label(path, 20, unit=False) for path in shown.variable])
        axes.set_xlabel(
            names.label(shown.response.iloc[0], 32, unit=False) + ":\nshare of variance"
        )
        axes.grid(False, axis="y")
        style.legend(figure, columns=2)
    return figure


def _curves(
    curves: list[pd.DataFrame], centre: pd.DataFrame, names: Names, response: str
) -> Figure:
    with style.canvas(style.COLUMN, 20 + 36 * -(-len(curves) // 2)) as figure:
        all_axes = panels(figure, len(curves), 2)
        for axes, rows in zip(all_axes, curves, strict=True):
            path = rows.variable.iloc[0]
            _curve(axes, rows, _place(centre.loc[[path]], rows, ""), centre.value[path])
            axes.set_xlabel(names.label(path, 19))
            axes.margins(y=0.1)
            if is_margin(response):
                axes.axhline(0, color=style.GREY, linewidth=0.7)
        if is_margin(response):
            scale_for_margins(all_axes[0], pd.concat(curves).value)
        if len(curves) > 2:
            figure.supylabel(names.label(response, 44), fontsize="medium", ma="center")
        else:
            all_axes[0].set_ylabel(names.label(response, 16))
        style.legend(figure, columns=2)
    return figure


def _curve(axes: Axes, rows: pd.DataFrame, centre: Array, value: float) -> None:
    x, y = _place(rows, rows, ""), rows.value.to_numpy()
    feasible, choices = rows.feasible.to_numpy(dtype=bool), _choices(rows, "")
    if choices:
        name_choices(axes, choices)
        axes.plot(x[~feasible], y[~feasible], "x", color=style.FAILS)
        axes.plot(x[feasible], y[feasible], "o", color=style.MET)
    else:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(3))
        axes.plot(x, y, color=style.FAILS, linewidth=0.9, linestyle="--", label="Not feasible")
        passing = np.where(feasible, y, np.nan)
        axes.plot(x, passing, ".-", color=style.MET, markersize=2, linewidth=1.8, label="Feasible")
    if np.isnan(y).any():
        along_foot = axes.get_xaxis_transform()
        lost = x[np.isnan(y)]
        axes.plot(
            lost, 0 * lost + 0.04, "|", color=style.INK, transform=along_foot, label="Unsolved"
        )
        axes.update_datalim(np.column_stack([x, x]), updatey=False)
    axes.plot(centre, value, label="Design studied", **STAR)


def _map(cells: pd.DataFrame, centre: pd.DataFrame, names: Names, response: str) -> Figure:
    paths = cells.variable.iloc[0], cells.second_variable.iloc[0]
    x, y = (pd.unique(_place(cells, cells, prefix)) for prefix in ("", "second_"))
    value, margin = (cells[c].to_numpy().reshape(len(y), len(x)) for c in ("value", "margin"))
    with style.canvas(style.COLUMN, 80) as figure:
        axes = figure.subplots()
        axes.grid(False)
        axes.set(xlabel=names.label(paths[0], 40), ylabel=names.label(paths[1], 36))
        mesh = axes.pcolormesh(x, y, value, shading="nearest", **_colouring(value, response))
        label, ticks = names.label(response, 36), ticker.FuncFormatter(plain_tick)
        figure.colorbar(mesh, label=label, format=ticks)
        axes.set(xlim=_ends(cells, "", x), ylim=_ends(cells, "second_", y), facecolor=style.GREY)
        _hatch_failing(axes, cells, x, y, margin)
        if across := _choices(cells, ""):
            name_choices(axes, across)
        if up := _choices(cells, "second_"):
            axes.set_yticks(y, [style.label(choice, 16) for choice in up])
        star = (
            _place(centre.loc[[p]], cells, s) for p, s in zip(paths, ("", "second_"), strict=True)
        )
        handles = [
            Patch(fill=False, edgecolor=style.INK, label="Feasible"),
            Patch(fill=False, edgecolor=style.INK, hatch=_HATCH, label="Not feasible"),
            *axes.plot(*star, label="Design studied", **STAR),
            *[Patch(color=style.GREY, label="Unsolved")] * bool(np.isnan(value).any()),
        ]
        figure.legend(handles=handles, loc="outside lower center", ncols=2)
    return figure


def _ends(cells: pd.DataFrame, prefix: str, places: Array) -> tuple[float, float]:
    """A range ends at its last point, as the hatching does, and not half a cell beyond."""
    beyond = 0.5 if _choices(cells, prefix) or len(places) == 1 else 0.0
    return places[0] - beyond, places[-1] + beyond


def _colouring(value: Array, response: str) -> dict[str, Any]:
    if not is_margin(response) or np.isnan(value).all():
        return {"cmap": style.SEQUENTIAL}
    reach = max(float(np.nanmax(np.abs(value))), 1e-3)
    scale = partial(colors.SymLogNorm, LINEAR_MARGINS) if far_flung(value) else colors.Normalize
    return {"cmap": style.DIVERGING, "norm": scale(vmin=-reach, vmax=reach)}


def _hatch_failing(axes: Axes, cells: pd.DataFrame, x: Array, y: Array, margin: Array) -> None:
    """The boundary is interpolated along a range, and is a cell's edge between choices."""
    places, feasible = [x, y], cells.feasible.to_numpy(dtype=bool).reshape(margin.shape)
    # An unsolved design has no margin, and nor has one of which nothing is required.
    far = max(np.abs(np.nan_to_num(margin)).max(), 1e-3)
    margin = np.where(np.isnan(margin), np.where(feasible, far, -far), margin)
    for index, prefix in enumerate(("", "second_")):
        if _choices(cells, prefix) or len(places[index]) == 1:
            places[index] = np.add.outer(places[index], [-0.499, 0.499]).ravel()
            margin = np.repeat(margin, 2, axis=1 - index)
    if (margin < 0).any():
        levels = [margin.min() - 1, -1e-12]
        axes.contourf(*places, margin, levels, colors="none", hatches=[_HATCH])
        if (margin >= 0).any():
            axes.contour(*places, margin, [0], colors=style.INK, linewidths=1.1)


def _choices(rows: pd.DataFrame, prefix: str) -> list[str]:
    return list(rows[f"{prefix}choice"].dropna().unique())


def _place(rows: pd.DataFrame, among: pd.DataFrame, prefix: str) -> Array:
    """Where these rows lie along one axis of `among`: at their number, or at their choice."""
    own = prefix if rows is among else ""
    if choices := _choices(among, prefix):
        places = {choice: float(index) for index, choice in enumerate(choices)}
        return np.array([places.get(choice, np.nan) for choice in rows[f"{own}choice"]])
    return rows[f"{own}setting"].to_numpy(dtype=np.float64)
