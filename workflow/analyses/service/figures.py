"""A log's trends, a panel for each measure."""

import datetime
import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from shaftline.core.results.service import ServiceReview, WearOutlook
from shaftline.core.service.log import OF_AN_ANALYSIS, WEAR
from shaftline.core.service.projection import DAYS_A_YEAR, WearLine
from shaftline.core.service.trends import Trend
from shaftline.workflow.analyses.service.tables import name_and_unit
from shaftline.workflow.presentation import style

_ACROSS = 3
_FURTHEST = 3
"""How many times the log's own length a projection is drawn beyond it."""


def trends(review: ServiceReview) -> Figure:
    """The wear across the top, and the other measures beneath it."""
    measures = list(dict.fromkeys(trend.measure for trend in review.trends))
    others = [measure for measure in measures if measure != WEAR]
    heights = [65] * (WEAR in measures) + [42] * math.ceil(len(others) / _ACROSS)
    with style.canvas(style.PAGE, sum(heights) + 14) as figure:
        grid = figure.add_gridspec(
            len(heights), min(_ACROSS, len(others)) or 1, height_ratios=heights
        )
        if WEAR in measures:
            _panel(figure.add_subplot(grid[0, :]), review, WEAR)
        for index, measure in enumerate(others, start=_ACROSS * (WEAR in measures)):
            _panel(figure.add_subplot(grid[divmod(index, _ACROSS)]), review, measure)
        style.legend(figure)
    return figure


def _years(dates: Sequence[datetime.date]) -> list[float]:
    """As numbers, so that the saved data can be plotted again."""
    return [d.year + (d - datetime.date(d.year, 1, 1)).days / DAYS_A_YEAR for d in dates]


def _panel(axes: Axes, review: ServiceReview, measure: str) -> None:
    bearings = list(dict.fromkeys(trend.bearing for trend in review.trends))
    shown = [trend for trend in review.trends if trend.measure == measure]
    for trend in shown:
        look = style.points(2 * bearings.index(trend.bearing))  # red is kept for what is wrong
        dashes = "none" if measure == WEAR else "-"
        label = style.label(trend.bearing)
        axes.plot(_years(trend.dates), trend.values, **look, ls=dashes, lw=0.7, ms=3, label=label)
        _limits(axes, trend)
        if measure == WEAR:
            _outlook(axes, trend, review, look["color"])
    for gap in review.analysis_gaps if measure in OF_AN_ANALYSIS else ():
        if any(trend.bearing == gap.bearing for trend in shown):
            span = _years([gap.start, gap.end])
            axes.axvspan(*span, color=style.ORANGE, alpha=0.2, lw=0, label="Analyses too far apart")
    if measure != WEAR:
        start, end = _years([review.start, review.end])
        axes.set_xlim(start - 0.1, end + 0.1)
    name, unit = name_and_unit(measure)
    axes.set(xlabel="Year", ylabel=f"{name} ({unit})")
    axes.xaxis.set_major_locator(MaxNLocator(8 if measure == WEAR else 4, integer=True))


def _limits(axes: Axes, trend: Trend) -> None:
    for limit in (trend.min, trend.max):
        if limit is not None:
            axes.axhline(limit, color=style.FAILS, ls="--", lw=0.9, label="Your limit")
    beyond = [(d, v) for d, v in zip(trend.dates, trend.values, strict=True) if d in trend.outside]
    if beyond:
        dates, values = zip(*beyond, strict=True)
        axes.plot(_years(dates), values, "o", ms=7, mfc="none", c=style.FAILS, label="Beyond it")


def _outlook(axes: Axes, trend: Trend, review: ServiceReview, colour: str) -> None:
    outlook: WearOutlook = review.wear[trend.bearing]
    allowance = review.allowances.get(trend.bearing)
    if allowance is not None and allowance.wear_mm == outlook.limit_mm:
        label = f"Allowance, {style.label(trend.bearing)}"
        axes.axhline(allowance.wear_mm, color=colour, ls="-.", lw=0.9, label=label)
    if (fitted := outlook.projection) is None:
        return
    read = np.array([float(date.toordinal()) for date in trend.dates[-fitted.readings :]])
    line = WearLine.through(read, np.array(trend.values[-fitted.readings :]))
    furthest = read[-1] + _FURTHEST * (read[-1] - trend.dates[0].toordinal())
    last = fitted.latest.toordinal() if fitted.latest else furthest
    days = np.linspace(read[0], np.clip(last, read[-1], furthest), 60).round()
    years = _years([datetime.date.fromordinal(int(day)) for day in days])
    mean, half = line.at(days), line.half_width(days, fitted.confidence_pct)
    axes.plot(years, mean, color=colour, lw=0.9, label="Fitted line")
    band = f"{fitted.confidence_pct:g} % confidence"
    axes.fill_between(years, mean - half, mean + half, color=colour, alpha=0.2, lw=0, label=band)
