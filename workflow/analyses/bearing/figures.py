"""A journal inside its bore."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shaftline.core.bearing.results import BearingMap
from shaftline.workflow.presentation import style

_ALONG = "From the aft end (mm)"
_VIEWS = ("From starboard", "From above")
_SIDES = ("Up (mm)", "To starboard (mm)")


def journals(maps: Mapping[str, BearingMap]) -> Figure:
    """The journal's axis in each condition, inside the room that the clearance leaves it."""
    with style.canvas(style.PAGE, 125) as figure:
        panels = figure.subplot_mosaic([["up", "astern"], ["side", "load"]], width_ratios=(3, 2))
        first = next(iter(maps.values()))
        _room(panels["up"], panels["side"], panels["astern"], first)
        for index, (name, solved) in enumerate(maps.items()):
            look = style.line(index)
            panels["up"].plot(
                solved.along_mm, solved.journal_mm[0], label=style.label(name), **look
            )
            panels["side"].plot(solved.along_mm, solved.journal_mm[1], **look)
            panels["load"].plot(solved.along_mm, solved.line_load_kN_m, **look)
            up, side = solved.journal_mm - solved.bore_mm
            panels["astern"].plot(side, up, marker="o", markevery=[0], markersize=3.5, **look)
        panels["load"].set(title="Load along it", xlabel=_ALONG, ylabel="Load (kN/m)")
        _scale_loads(panels["load"], maps)
        style.legend(figure, 5)
    return figure


def _scale_loads(axes: Axes, maps: Mapping[str, BearingMap]) -> None:
    """By logarithms, where an edge bears many times the mean."""
    peak = max(each.line_load_kN_m.max() for each in maps.values())
    mean = max(
        np.trapezoid(each.line_load_kN_m, each.along_mm) / each.along_mm[-1]
        for each in maps.values()
    )
    if peak > 8 * mean:
        axes.set(yscale="log", ylim=(mean / 20, 1.5 * peak))
    else:
        axes.set_ylim(bottom=0)


def _room(up: Axes, side: Axes, astern: Axes, solved: BearingMap) -> None:
    along, clearance = solved.along_mm, solved.clearance_mm
    for axes, bore, view, label in zip((up, side), solved.bore_mm, _VIEWS, _SIDES, strict=True):
        axes.fill_between(
            along,
            bore - clearance,
            bore + clearance,
            facecolor=style.LIGHT,
            edgecolor=style.GREY,
            alpha=0.6,
            label="Clearance",
        )
        axes.set(title=view, xlabel=_ALONG, ylabel=label)
    side.invert_yaxis()
    turn = np.linspace(0, 2 * np.pi, 181)
    circle = clearance * np.cos(turn), clearance * np.sin(turn)
    astern.fill(*circle, facecolor=style.LIGHT, edgecolor=style.GREY, alpha=0.6)
    astern.set(title="From astern", xlabel=_SIDES[1], ylabel=_SIDES[0])
    astern.set_aspect("equal", adjustable="datalim")
