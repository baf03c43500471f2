"""The uncoupled shafts, and jack curves. Lift is drawn upward against load, so that a shaft
which has touched a top shell shows as a flat end."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shaftline.core.arrays import scalar
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import MM
from shaftline.core.yard.jack_loop import MeasuredJackUp
from shaftline.core.yard.jack_up import JackUpTest
from shaftline.core.yard.models import equilibrium_of
from shaftline.core.yard.pivoting import WORDS
from shaftline.core.yard.setups import mounting_in
from shaftline.core.yard.stages import layout_of
from shaftline.workflow.presentation import style

_ROW_MM = 62
_PAGE_MM = 215
_MOST_LABELS = 5
_STATIONS = 60


def stages(batch: Batch, model: Model, names: Sequence[str]) -> Figure:
    with style.canvas(style.PAGE, min(15 + 45 * len(names), _PAGE_MM)) as figure:
        grid = figure.subplots(len(names), squeeze=False, sharex=True, sharey=True)[:, 0]
        for axes, name in zip(grid, names, strict=True):
            _stage(axes, batch, model, name)
            axes.set(title=style.label(name, 60), ylabel="Height (mm)")
        grid[-1].set_xlabel("Distance from the aft end (m)")
        style.legend(figure)
    return figure


def lift_curves(tests: Sequence[JackUpTest]) -> Figure:
    across = min(len(tests), 2)
    down = -(-len(tests) // across)
    with style.canvas(style.PAGE, min(12 + _ROW_MM * down, _PAGE_MM)) as figure:
        for index, test in enumerate(tests):
            axes = figure.add_subplot(down, across, index + 1)
            _predicted(axes, test, np.inf)
            axes.set_xlim(left=0)
        style.legend(figure)
    return figure


def measured_loop(test: JackUpTest, measured: MeasuredJackUp) -> Figure:
    highest, greatest = np.vstack(list(measured.loop.values())).max(axis=0)
    with style.canvas(style.PAGE, 110) as figure:
        axes = figure.subplots()
        _predicted(axes, test, highest)
        for index, (name, rows) in enumerate(measured.loop.items()):
            look: dict[str, Any] = style.points(index) | {"linestyle": "none", "markersize": 3.5}
            axes.plot(*rows.T[::-1], fillstyle="none", label=name.title(), **look)
            if branch := measured.branches.get(name):
                axes.plot(*branch.fitted.T[::-1], label=f"{name.title()}, fitted", **look)
                lift = np.array([0, branch.to_mm])
                line = branch.zero_lift_load_kN + branch.stiffness_kN_mm * lift
                axes.plot(line, lift, color=look["color"], linewidth=0.8)
        load, spread = measured.jack_load_kN, measured.jack_load_uncertainty_kN
        label = f"Measured {load:.1f} ± {spread:.1f} kN"
        axes.errorbar(load, 0, xerr=spread, color=style.INK, marker="D", capsize=3, label=label)
        axes.set_ylim(top=1.05 * highest, bottom=-0.05 * highest)
        axes.set_xlim(right=1.05 * max(greatest, test.jack_load_kN * 1.25))
        style.legend(figure)
    return figure


def _predicted(axes: Axes, test: JackUpTest, highest: float) -> None:
    lift, load = np.array([(point.lift_mm, point.load_kN) for point in test.curve]).T
    axes.plot(load, lift, color=style.GREY, label="Predicted")
    band = test.min_jack_load_kN, test.max_jack_load_kN
    axes.plot(band, (0, 0), color=style.GREEN, linewidth=5, alpha=0.4, solid_capstyle="butt",
              label="Tolerance at zero lift")  # fmt: skip
    axes.plot(test.jack_load_kN, 0, "|", color=style.GREEN, markersize=9, markeredgewidth=1.5)
    changes = [(c, WORDS[c.change]) for c in test.curve if c.change and c.lift_mm <= highest]
    key = []
    numbers: dict[tuple[float, float], str] = {}
    for number, (corner, words) in enumerate(changes[:_MOST_LABELS], start=1):
        place = corner.load_kN, corner.lift_mm
        axes.plot(*place, "o", color=style.GREY, markersize=3)
        # Corners too near to be numbered apart share a label.
        reach = 0.06 * np.array([load.max(), min(lift.max(), highest)])
        at = next((p for p in numbers if (np.abs(np.subtract(p, place)) < reach).all()), place)
        numbers[at] = f"{numbers[at]}, {number}" if at in numbers else str(number)
        key.append(f"{number}  {style.label(corner.bearing, 18)} {words}")
    for at, label in numbers.items():
        axes.annotate(label, at, (-2, 3), textcoords="offset points", fontsize=7, ha="right")
    text = axes.text(0.03, 0.96, "\n".join(key), transform=axes.transAxes, va="top", fontsize=7)
    text.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 1})
    title = f"{style.label(test.bearing)}, jack at {test.x_mm:g} mm"
    axes.set(title=title, xlabel="Jack load (kN)", ylabel="Lift at the jack (mm)")


def _stage(axes: Axes, batch: Batch, model: Model, name: str) -> None:
    layout = batch.once(layout_of, model, name)
    mounting, state = (
        mounting_in(batch, layout.setup),
        batch.once(equilibrium_of, model, layout.setup),
    )
    for piece in layout.pieces:
        # A flange's own place is on the aft piece.
        x = np.linspace(np.nextafter(piece.start, np.inf), piece.end, _STATIONS)
        height = state.up.deflection(Stations(mounting.beam, x))[0]
        axes.plot(x, height / MM, color=style.BLUE, label="Shaft axis")
    for support in mounting.supports.values():
        marker, colour, label = ("^", style.INK, "Bearing")
        if support.seat is None:
            marker, colour, label = ("P", style.ORANGE, "Temporary support")
        place = scalar(support.x), scalar(support.height) / MM
        axes.plot(*place, marker, color=colour, markersize=5, label=label)
    for piece in layout.pieces[1:]:
        axes.axvline(
            piece.start, color=style.GREY, linewidth=0.7, linestyle=":", label="Open flange"
        )
