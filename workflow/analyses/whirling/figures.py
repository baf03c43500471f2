"""The Campbell diagram, and the mode shapes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shaftline.core.units import MM
from shaftline.core.whirling.analysis import WhirlingAnalysis
from shaftline.core.whirling.modes import DIRECTIONS
from shaftline.workflow.presentation import style

_LOOKS = {"forward": (style.BLUE, "-", "o"), "backward": (style.RED, (0, (5, 1.5)), "s")}
_PLANES = {"both": "", "up": ", up", "side": ", sideways"}
_SECONDS_A_MINUTE = 60
# In mm on the paper.
_TITLE, _RULER, _BELOW = 6.0, 10.0, 20.0


def whirling(result: WhirlingAnalysis, height_mm: float = 85) -> Figure:
    with style.canvas(style.PAGE, height_mm) as figure:
        for left, width, draw in ((12, 78, _campbell), (117, 61, _mode_shapes)):
            axes = style.placed(figure, left, _TITLE, width, height_mm - _TITLE - _BELOW)
            draw(axes, result)
            under = (0.5, -_RULER / (height_mm - _TITLE - _BELOW))
            axes.legend(loc="upper center", bbox_to_anchor=under, ncols=2, borderaxespad=0)
    return figure


def _campbell(axes: Axes, result: WhirlingAnalysis) -> None:
    diagram, orders = result.campbell, sorted({each.order for each in result.critical_speeds})
    top = float(diagram.speed_rpm[-1])
    highest = max(orders[-1] * top / _SECONDS_A_MINUTE, 1.25 * result.frequencies_Hz[0])
    for direction, table in zip(DIRECTIONS, (diagram.forward_Hz, diagram.backward_Hz), strict=True):
        colour, dashes, marker = _LOOKS[direction]
        for mode, curve in enumerate(table.T[table.min(axis=0) <= highest], 1):
            label = f"{direction.capitalize()} whirl" if mode == 1 else None
            name = f"{direction} mode {mode}"
            axes.plot(diagram.speed_rpm, curve, color=colour, ls=dashes, label=label, gid=name)
        own = [e for e in result.critical_speeds if e.direction == direction and e.speed_rpm <= top]
        speeds = np.array([each.speed_rpm for each in own])
        hertz = speeds * [each.order for each in own] / _SECONDS_A_MINUTE
        name = f"{direction} critical speeds"
        axes.plot(speeds, hertz, marker, color=colour, mfc="white", zorder=4, gid=name)
    for order in orders:
        end = order * top / _SECONDS_A_MINUTE
        axes.plot([0, top], [0, end], color=style.GREY, lw=0.7, gid=f"order {order}")
        words = f"order {order}"
        axes.annotate(words, (top, end), (3, 0), textcoords="offset points", va="center", size=7)
    if result.running_rpm:
        axes.axvspan(0, result.running_rpm[-1], color=style.LIGHT, alpha=0.6, label="Running range")
        whole_height = axes.get_xaxis_transform()
        look: dict[str, Any] = {
            "color": style.INK,
            "lw": 0.7,
            "linestyles": ":",
            "label": "Running speeds",
        }
        axes.vlines(result.running_rpm, 0, 1, transform=whole_height, **look)
    axes.set(xlim=(0, top), ylim=(0, 1.03 * highest), title="Campbell diagram")
    axes.set(xlabel="Shaft speed (rpm)", ylabel="Frequency (Hz)")


def _mode_shapes(axes: Axes, result: WhirlingAnalysis) -> None:
    for index, shape in enumerate(result.mode_shapes):
        label = f"{shape.frequency_Hz:#.3g}".rstrip(".") + f" Hz{_PLANES[shape.plane]}"
        axes.plot(result.x_mm * MM, shape.deflection, label=label, lw=1.1, **style.line(index))
    x = [support.x_mm * MM for support in result.supports.values()]
    axes.plot(x, [0] * len(x), "^", color=style.INK, ms=4.5, zorder=4, gid="loaded bearings")
    axes.set(title="Mode shapes at rest", ylabel="Deflection over its greatest")
    axes.set(xlabel="Distance from the aft end (m)", ylim=(-1.05, 1.05))
