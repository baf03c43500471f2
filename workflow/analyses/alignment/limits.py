"""Results against their limits: margins, reactions and the flange diagram."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shaftline.workflow.presentation import style

_MARGIN_RANGE = 1.0
_BARS_A_ROW, _BEARINGS_A_ROW, _LEAST_BARS = 105, 15, 8
_HEADROOM = 2.0
_CEILING = "#8c2400"


@dataclass(frozen=True)
class Reaction:
    """In kN. The least limit is on the vertical part, and the greatest on the resultant."""

    vertical: float
    resultant: float
    least: float | None
    most: float | None
    met: bool


def margins(designs: Mapping[str, Mapping[str, float]]) -> Figure:
    """A row a criterion and a mark a design; the last design is the one reported."""
    names = list(dict.fromkeys(name for own in reversed(list(designs.values())) for name in own))
    with style.canvas(style.PAGE, 17 + 3.9 * len(names)) as figure:
        axes = figure.subplots()
        axes.axvspan(-2 * _MARGIN_RANGE, 0, color=style.FAILS, alpha=0.07, linewidth=0)
        axes.axvline(0, color=style.INK, linewidth=0.8)
        for age, (design, own) in reversed(list(enumerate(reversed(list(designs.items()))))):
            rows, values = [names.index(name) for name in own], np.array(list(own.values()))
            shown = np.clip(values, -_MARGIN_RANGE, _MARGIN_RANGE)
            if age:
                axes.plot(shown, rows, "D", mfc="white", color=style.INK, ms=4.5, label=design)
            else:
                colours = [style.MET if value >= 0 else style.FAILS for value in values]
                axes.barh(rows, shown, height=0.55, color=colours, label=design)
        axes.set_yticks(range(len(names)), [style.label(name, 40) for name in names])
        least = min(margin for own in designs.values() for margin in own.values())
        left = np.clip(least, -_MARGIN_RANGE, -_MARGIN_RANGE / 10)
        axes.set(ylim=(len(names) - 0.4, -0.6), xlim=(left - 0.04, _MARGIN_RANGE + 0.04))
        axes.set_xlabel("Least margin (left of zero fails)")
        if len(designs) > 1:
            figure.legend(loc="outside right upper", handlelength=1.4)
    return figure


def reactions(series: Mapping[str, Mapping[str, Reaction]]) -> Figure:
    """A group of bars for each bearing, one from each series; many bearings take several rows."""
    bearings = list(next(iter(series.values())))
    count = -(-len(bearings) // min(_BEARINGS_A_ROW, _BARS_A_ROW // len(series)))
    with style.canvas(style.PAGE, min(20 + 46 * count, 210)) as figure:
        rows = figure.subplots(min(count, 4), squeeze=False)[:, 0]
        shares = np.array_split(np.arange(len(bearings)), len(rows))
        for axes, share in zip(rows, shares, strict=True):
            _reaction_row(axes, series, [bearings[index] for index in share])
        style.legend(figure, columns=4)
    return figure


def flange(corners: Sequence[Sequence[float]], loads: Mapping[str, tuple[float, float]]) -> Figure:
    """Corners and loads are (moment in kNm, shear in kN)."""
    with style.canvas(style.PAGE, max(62, 4.4 * (len(loads) // 2 + 3))) as figure:
        axes = figure.subplots()
        moments, shears = np.transpose(corners)
        axes.fill(moments, shears, fc=(style.SKY, 0.18), ec=style.INK, lw=0.9, label="allowed")
        for index, (condition, load) in enumerate(loads.items()):
            name = style.label(condition, 20)
            axes.plot(*load, linestyle="", ms=4.5, label=name, **style.points(index))
        axes.set(xlabel="Bending moment (kNm)", ylabel="Shear force (kN)")
        figure.legend(loc="outside right upper", ncols=1 + (len(loads) > 11), handlelength=1.4)
    return figure


def _reaction_row(
    axes: Axes, series: Mapping[str, Mapping[str, Reaction]], bearings: list[str]
) -> None:
    width = 0.82 / len(series)
    bars: list[tuple[float, Reaction]] = []
    for index, (name, own) in enumerate(series.items()):
        x = np.arange(len(bearings)) + (index - (len(series) - 1) / 2) * width
        heights = [own[bearing].vertical for bearing in bearings]
        colour = style.line(index)["color"]
        axes.bar(x, heights, width * 0.85, color=colour, alpha=0.75, label=name)
        bars += zip(x, (own[bearing] for bearing in bearings), strict=True)

    def mark(label: str, places: list[tuple[float, float]], marker: str, **look: Any) -> None:
        if places:
            axes.plot(*np.transpose(places), marker, label=label, **look)

    def limit(label: str, places: list[tuple[float, float]], **look: Any) -> None:
        if places:
            x, level = np.transpose(places)
            axes.hlines(level, x - width / 2, x + width / 2, label=label, zorder=2.5, **look)

    ceiling = _HEADROOM * max(bar.resultant for _, bar in bars)
    sideways = [(x, b.resultant) for x, b in bars if b.resultant > 1.02 * abs(b.vertical)]
    mark("with side load", sideways, "o", color="black", mfc="white", mew=0.6, ms=3)
    lower = [(x, b.least) for x, b in bars if b.least is not None]
    limit("least allowed", lower, color="black", linewidth=0.9)
    upper = [(x, b.most) for x, b in bars if b.most is not None and b.most <= ceiling]
    limit("greatest allowed", upper, color=_CEILING, linewidth=2)
    failing = [(x, b.vertical) for x, b in bars if not b.met]
    mark("fails", failing, "X", color=style.FAILS, mec="black", mew=0.5, ms=6.5)
    axes.axhline(0, color=style.INK, linewidth=0.6)
    axes.grid(False, axis="x")
    axes.use_sticky_edges = False
    names = [style.label(bearing, 16) for bearing in bearings]
    crowded = max(map(len, names)) * len(names) > 100
    slanted: dict[str, Any] = {"rotation": 30, "ha": "right", "rotation_mode": "anchor"}
    axes.set_xticks(range(len(names)), names, **(slanted if crowded else {}))
    spare = 0.55 + max(_LEAST_BARS / len(series) - len(names), 0) / 2
    axes.set(ylabel="Vertical reaction (kN)", xlim=(-spare, len(names) - 1 + spare))
