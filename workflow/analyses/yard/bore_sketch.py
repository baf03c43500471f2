"""A dimensioned sketch of each bore. It is drawn in millimetres of paper, and is not to scale."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shaftline.core.arrays import Array
from shaftline.core.yard.boring import Boring
from shaftline.workflow.presentation import style

_WIDTH, _HEIGHT = style.PAGE / 2, 56.0
_AFT, _FORE = 14.0, 78.0
_MIDDLE, _RISE, _RADIUS, _SHELL = 28.0, 8.0, 10.0, 2.0
"""The reference line and the bore's centre span `_RISE` about the `_MIDDLE`."""
_HEIGHTS_AT, _LENGTHS_AT = 46.0, 8.0
_THIN: dict[str, Any] = {"color": style.GREY, "linewidth": 0.5}
_TEXT: dict[str, Any] = {"ha": "center", "va": "bottom", "fontsize": 7}


def sketches(bores: Mapping[str, Boring]) -> Figure:
    across = min(len(bores), 2)
    with style.canvas(across * _WIDTH, -(-len(bores) // across) * _HEIGHT) as figure:
        for index, (name, bore) in enumerate(bores.items()):
            row, column = divmod(index, across)
            axes = style.placed(figure, column * _WIDTH, row * _HEIGHT, _WIDTH, _HEIGHT)
            axes.set(xlim=(0, _WIDTH), ylim=(0, _HEIGHT))
            axes.set_axis_off()
            _sketch(axes, name, bore)
    return figure


def _sketch(axes: Axes, name: str, bore: Boring) -> None:
    along, heights = np.array([(p.from_aft_end_mm, p.centre_mm) for p in bore.points.values()]).T
    low, high = min(heights.min(), 0), max(heights.max(), 0)
    scale = _RISE / (high - low) if high - low > 5e-4 else 0.0
    zero = _MIDDLE - scale * (low + high) / 2
    x, y = _AFT + along / bore.length_mm * (_FORE - _AFT), zero + scale * heights
    for way in (1, -1):
        inner, outer = y + way * _RADIUS, _MIDDLE + way * (_RADIUS + _RISE / 2 + _SHELL)
        axes.fill_between(x, inner, outer, facecolor=style.LIGHT, edgecolor=style.INK)
    axes.plot(x, y, color=style.BLUE, linestyle="-.", linewidth=1)
    axes.plot((2, _WIDTH - 2), (zero, zero), color=style.INK, linewidth=0.6)
    axes.text(_WIDTH - 5, zero + 0.5, "ref.", **_TEXT)
    # A blend's ends are in the table: they would crowd the knuckle's figures.
    shown = [not key.startswith("blend") for key in bore.points]
    _heights(axes, x[shown], y[shown], zero, heights[shown])
    _lengths(axes, x[shown], along[shown])
    title = f"{style.label(name, 24)}: bore Ø {bore.bore_diameter_mm:.2f}"
    axes.text(2, _HEIGHT - 1, title, va="top", weight="bold")
    axes.text(2, 1, f"aft end at x = {bore.points['aft_end'].x_mm:.0f}", fontsize=7)
    axes.text(_WIDTH - 2, 1, "forward →", fontsize=7, ha="right")


def _heights(axes: Axes, x: Array, y: Array, zero: float, heights_mm: Array) -> None:
    places = x.copy()
    places[1:-1] = x[1:-1].clip(_AFT + 12, _FORE - 12)
    for at, place, centre, height in zip(x, places, y, heights_mm, strict=True):
        axes.plot((at, at, place), (_LENGTHS_AT - 1, _HEIGHTS_AT - 1.5, _HEIGHTS_AT), **_THIN)
        axes.plot(at, centre, "o", color=style.BLUE, markersize=2.5)
        _arrow(axes, (at, zero), (at, centre), "-|>", style.RED)
        axes.text(place, _HEIGHTS_AT, f"{round(height, 3) + 0:+.3f}", color=style.RED, **_TEXT)


def _lengths(axes: Axes, x: Array, along_mm: Array) -> None:
    for (start, end), length in zip(pairwise(x), np.diff(along_mm), strict=True):
        _arrow(axes, (start, _LENGTHS_AT), (end, _LENGTHS_AT), "<|-|>", style.INK)
        axes.text((start + end) / 2, _LENGTHS_AT + 0.3, f"{length:.0f}", **_TEXT)


def _arrow(
    axes: Axes, start: tuple[float, float], end: tuple[float, float], heads: str, colour: str
) -> None:
    if np.hypot(*np.subtract(end, start)) > 1:
        look = {"arrowstyle": heads, "color": colour, "linewidth": 0.7, "mutation_scale": 6}
        axes.annotate("", end, start, arrowprops=look | {"shrinkA": 0, "shrinkB": 0})
