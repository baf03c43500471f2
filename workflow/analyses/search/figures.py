"""The design space, the search's history and the Pareto front."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure

from shaftline.core.arrays import Array, Mask
from shaftline.core.sections.search import Objective, is_margin
from shaftline.optim.space import Axis
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.axes import (
    STAR,
    name_choices,
    panels,
    scale_for_margins,
)
from shaftline.workflow.presentation.names import Names

_FAINT = "#aab4bf"
_SWEEP_FAILS = {"s": 2, "color": _FAINT, "linewidths": 0, "label": "Sweep, not feasible"}
_SWEEP_PASSES = {"s": 6, "color": style.GREEN, "linewidths": 0, "label": "Sweep, feasible"}
_TRIAL_FAILS = {
    "s": 10,
    "color": style.FAILS,
    "marker": "x",
    "linewidths": 0.6,
    "label": "Trial, not feasible",
}
_TRIAL_PASSES = {"s": 10, "color": style.MET, "linewidths": 0, "label": "Trial, feasible"}


def design_space(
    shown: list[Axis],
    sweep: pd.DataFrame | None,
    trials: pd.DataFrame | None,
    winner: Mapping[str, Any],
    names: Names,
) -> Figure:
    """The margin against each variable."""
    layers = [(sweep, _SWEEP_FAILS, _SWEEP_PASSES), (trials, _TRIAL_FAILS, _TRIAL_PASSES)]
    drawn = [(table, fails, passes) for table, fails, passes in layers if table is not None]
    across = 4 if len(shown) in (4, 7, 8) or len(shown) > 9 else 3
    with style.canvas(style.PAGE, 14 + 48 * -(-len(shown) // across)) as figure:
        all_axes = panels(figure, len(shown), across)
        for axes, axis in zip(all_axes, shown, strict=True):
            for table, fails, passes in drawn:
                x = _along(axis, table[axis.path], scattered=True)
                feasible = table.feasible.to_numpy()
                _scatter(axes, x, table.margin.to_numpy(), ~feasible, fails)
                _scatter(axes, x, table.margin.to_numpy(), feasible, passes)
            place = _along(axis, pd.Series([winner.get(axis.path)]), scattered=False)
            axes.plot(place, np.array([winner["margin"]], dtype=float), label="Winner", **STAR)
            axes.axhline(0, color=style.INK, linewidth=0.6)
            axes.set_xlabel(names.label(axis.path, 96 // across))
            if not axis.numeric:
                name_choices(axes, [str(choice) for choice in axis.choices])
            else:
                axes.xaxis.set_major_locator(_ticks(4, whole=axis.kind == "int"))
                if not axis.choices:
                    axes.update_datalim([(axis.low, 0), (axis.high, 0)])
        scale_for_margins(all_axes[0], pd.concat([table.margin for table, _, _ in drawn]))
        for axes in all_axes[::across]:
            axes.set_ylabel("Margin")
        style.legend(figure, columns=5)
        _enlarge_legend_marks(figure)
    return figure


def history(values: Array, feasible: Mask, objective: Objective, names: Names) -> Figure:
    """One objective, trial by trial."""
    numbers = np.arange(len(values), dtype=np.float64)
    keep_best = np.fmax if objective.maximised else np.fmin
    counted = (
        values
        if objective.response in ("margin", "robustness")
        else np.where(feasible, values, np.nan)
    )
    with style.canvas(style.PAGE, 62) as figure:
        axes = figure.subplots()
        _scatter(axes, numbers, values, ~feasible, _TRIAL_FAILS)
        _scatter(axes, numbers, values, feasible, _TRIAL_PASSES)
        best = keep_best.accumulate(counted)
        axes.step(numbers, best, where="post", color=style.INK, linewidth=0.9, label="Best so far")
        axes.set(xlabel="Trial", ylabel=names.label(objective.response))
        axes.xaxis.set_major_locator(_ticks(9, whole=True))
        if is_margin(objective.response):
            scale_for_margins(axes, values)
        style.legend(figure)
    return figure


def pareto(
    responses: list[str],
    front: pd.DataFrame,
    others: pd.DataFrame,
    winner: Mapping[str, Any],
    names: Names,
) -> Figure:
    """The front in each pair of objectives, over the other feasible designs that are near it."""
    pairs = list(combinations(responses, 2))
    height = 85 if len(pairs) == 1 else 12 + 54 * -(-len(pairs) // 3)
    with style.canvas(style.PAGE, height) as figure:
        all_axes = panels(figure, len(pairs), 3, share_y=False)
        for axes, (y, x) in zip(all_axes, pairs, strict=True):
            near = others[_near(others[x], front[x]) & _near(others[y], front[y])]
            axes.scatter(near[x], near[y], 6, _FAINT, linewidths=0, label="Other feasible")
            axes.scatter(front[x], front[y], 14, style.MET, linewidths=0, label="Pareto front")
            axes.plot(*np.array([[winner.get(x)], [winner.get(y)]], float), label="Winner", **STAR)
            axes.set(xlabel=names.label(x), ylabel=names.label(y))
            for axis, name in ((axes.xaxis, x), (axes.yaxis, y)):
                whole = bool((others[name] % 1 == 0).all())
                axis.set_major_locator(_ticks(8 if len(pairs) == 1 else 4, whole=whole))
        style.legend(figure)
        _enlarge_legend_marks(figure)
    return figure


def _near(values: "pd.Series[float]", front: "pd.Series[float]") -> "pd.Series[bool]":
    """Within half of the front's own extent, so that far designs do not squeeze it."""
    room = (front.max() - front.min()) / 2 or np.inf
    return values.between(front.min() - room, front.max() + room)


def _ticks(most: int, *, whole: bool) -> ticker.Locator:
    return ticker.MaxNLocator(
        most, steps=[1, 2, 2.5, 5, 10], integer=whole, min_n_ticks=1 + (not whole)
    )


def _enlarge_legend_marks(figure: Figure) -> None:
    for mark in (mark for legend in figure.legends for mark in legend.legend_handles):
        if isinstance(mark, PathCollection):
            mark.set_sizes([18])


def _scatter(axes: Axes, x: Array, y: Array, where: Mask, look: Mapping[str, Any]) -> None:
    if (drawn := where & ~np.isnan(x) & ~np.isnan(y)).any():
        axes.scatter(x[drawn], y[drawn], **look)


def _along(axis: Axis, values: "pd.Series[Any]", *, scattered: bool) -> Array:
    """Designs of one choice are spread sideways a little, so that they can be told apart."""
    if axis.numeric:
        return values.to_numpy(dtype=np.float64, na_value=np.nan)
    places = {choice: float(index) for index, choice in enumerate(axis.choices)}
    spread = np.random.default_rng(0).uniform(-0.3, 0.3, len(values)) if scattered else 0.0
    return np.asarray(np.add([places.get(value, np.nan) for value in values], spread))
