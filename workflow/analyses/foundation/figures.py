"""The foundation in plan, coloured by load."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from shaftline.core.arrays import Array
from shaftline.core.results.foundation import BoltPlan, ChockPlan, FoundationResult
from shaftline.core.sections.foundation import Bedplate, Foundation
from shaftline.core.units import MM
from shaftline.workflow.presentation import style

_PANEL_MM = (32.0, 58.0)
_SQUAT = 0.45  # width over length, beyond which two plans stand side by side
_LEAST_RANGE_MPA = 0.02


def plan(foundation: Foundation, result: FoundationResult, conditions: Sequence[str]) -> Figure:
    """One view from above for each condition: bow to the right, starboard below."""
    chocks, bolts = _in_metres(result.plan.chocks), _in_metres(result.plan.bolts)
    to_scale = bool(bolts["y"].any())
    if not to_scale:
        bolts["y"] = chocks["y"] = np.resize([-1, 1], len(bolts["x"])) * chocks["width"]
    if result.layout == "strips":
        chocks["x"], chocks["length"] = _along_strips(chocks)
    pressures = np.array([result.conditions[c].chock_pressures_MPa for c in conditions])
    slack = max(_LEAST_RANGE_MPA - np.ptp(pressures), 0) / 2
    scale = Normalize(pressures.min() - slack, pressures.max() + slack)
    shape = (np.ptp(chocks["y"]) + chocks["width"].max()) / (
        np.ptp(chocks["x"]) + chocks["length"].max()
    )
    across = 2 if shape > _SQUAT and len(conditions) == 2 else 1
    down = len(conditions) // across
    panel_mm = float(np.clip(0.8 * style.PAGE / across * shape + 8, *_PANEL_MM))
    with style.canvas(style.PAGE, panel_mm * down + 18) as figure:
        figure.set_layout_engine("compressed")
        grid = figure.subplots(down, across, sharex=True, squeeze=False)
        panels = grid.ravel()
        for axes, condition, pressure in zip(panels, conditions, pressures, strict=True):
            painted = _draw_chocks(axes, chocks, pressure, scale)
            _draw_bolts(axes, bolts)
            _draw_machine(axes, foundation)
            _frame(axes, condition, bolts["y"][:2], to_scale)
        for axes in grid[-1]:
            axes.set_xlabel("x, forward (m)")
        figure.colorbar(painted, ax=list(panels), label="Mean pressure (MPa)", aspect=30, pad=0.02)
        style.legend(figure)
    return figure


def _in_metres(table: BoltPlan | ChockPlan) -> dict[str, Array]:
    return {
        key.removesuffix("_mm"): values * (MM if key.endswith("_mm") else 1)
        for key, values in vars(table).items()
    }


def _along_strips(chocks: Mapping[str, Array]) -> tuple[Array, Array]:
    """A strip is drawn in pieces that reach halfway to the next bolt or row of its side."""
    centres, lengths = chocks["x"].copy(), chocks["length"].copy()
    for side in (chocks["y"] < 0, chocks["y"] >= 0):
        places, which = np.unique(chocks["x"][side], return_inverse=True)
        if len(places) > 1:
            beyond = np.pad(places, 1, mode="reflect", reflect_type="odd")
            edges = (beyond[:-1] + beyond[1:]) / 2
            centres[side] = ((edges[:-1] + edges[1:]) / 2)[which]
            lengths[side] = np.diff(edges)[which]
    return centres, lengths


def _draw_chocks(
    axes: Axes, chocks: Mapping[str, Array], pressures: Array, scale: Normalize
) -> PatchCollection:
    sizes = zip(chocks["x"], chocks["y"], chocks["length"], chocks["width"], strict=True)
    pieces = [Rectangle((x - dx / 2, y - dy / 2), dx, dy) for x, y, dx, dy in sizes]
    painted = PatchCollection(pieces, norm=scale, edgecolor=style.INK, linewidth=0.3)
    painted.set_array(pressures)
    axes.add_collection(painted)
    return painted


def _draw_bolts(axes: Axes, bolts: Mapping[str, Array]) -> None:
    rows = bolts["count"].max() > 1
    look: dict[str, Any] = {"color": "white", "edgecolor": style.INK, "linewidth": 0.5}
    name = "Row, with its number of bolts" if rows else "Bolt"
    axes.scatter(bolts["x"], bolts["y"], s=70 if rows else 9, label=name, **look)
    for x, y, count in zip(bolts["x"], bolts["y"], bolts["count"], strict=True) if rows else ():
        axes.text(x, y, f"{count:.0f}", ha="center", va="center_baseline", fontsize=6)


def _draw_machine(axes: Axes, foundation: Foundation) -> None:
    machine = foundation.machine
    centre = machine.centre_x_mm * MM, machine.centre_y_mm * MM
    axes.plot(*centre, "+", color=style.RED, markersize=8, label="Centre of gravity")
    axes.axhline(0, color=style.GREY, linewidth=0.5, linestyle="-.", zorder=0)
    if foundation.bedplate is not None:
        _draw_feet(axes, foundation.bedplate)


def _draw_feet(axes: Axes, bed: Bedplate) -> None:
    aft, length, half, foot = (
        float(size * MM)
        for size in (bed.aft_end_mm, bed.length_mm, bed.width_mm / 2, bed.foot_width_mm)
    )
    for y in (-half, half - foot):
        outline = Rectangle((aft, y), length, foot, label="Bedplate's foot", zorder=0.5)
        outline.set(facecolor=style.LIGHT, edgecolor=style.GREY)
        axes.add_patch(outline)


def _frame(axes: Axes, condition: str, sides: Array, to_scale: bool) -> None:
    axes.set_title(style.label(condition))
    axes.grid(False)
    axes.margins(0.01, 0.04)
    axes.invert_yaxis()
    if to_scale:
        axes.set(aspect="equal", ylabel="y, to starboard (m)")
    else:
        axes.set_yticks(sides, ["port", "starboard"])
