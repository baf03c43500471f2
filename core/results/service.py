"""A service log, reviewed against the user's limits and the line's wear allowances."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.results.wear import WearAllowance, wear_allowances
from shaftline.core.sections.fields import Model
from shaftline.core.sections.service import Service, WatchedBearing
from shaftline.core.service.log import GAUGE, OF_AN_ANALYSIS, WEAR, LoggedValue
from shaftline.core.service.projection import LEAST_READINGS, WearProjection, projection
from shaftline.core.service.trends import AnalysisGap, Trend, analysis_gaps, trends_of
from shaftline.core.study import Study

_RENEWAL_MM = 0.3
"""A fall by more than this, and to less than half, is a new liner and no scatter. Assumed."""
_MOST_WEAR_MM = 30


@dataclass(frozen=True)
class WearOutlook:
    """One bearing's wear, and what is left of it."""

    date: datetime.date
    """The day of the last reading."""
    wear_mm: float
    """The wear-down on that day."""
    limit_mm: float | None
    """The lesser of its allowance and the user's limit, if it has either."""
    used_up: bool
    """Whether the last reading is beyond that limit."""
    projection: WearProjection | None
    """None without a limit, or with readings on fewer than four days."""


@dataclass(frozen=True)
class ServiceReview:
    """What `shaftline service` finds."""

    model: Model
    """The model in which the wear allowances were found."""
    start: datetime.date
    """The log's first day."""
    end: datetime.date
    """The log's last day, on which an analysis is judged overdue or not."""
    in_order: bool
    """False if a last value is beyond its limit or the allowance, or an analysis is overdue."""
    allowances: Mapping[str, WearAllowance]
    """Each lined bearing's wear allowance."""
    wear: Mapping[str, WearOutlook]
    """The outlook of each bearing whose wear is logged."""
    trends: tuple[Trend, ...]
    """Each measure of each bearing over time."""
    analysis_gaps: tuple[AnalysisGap, ...]
    """The times that went too long without an oil analysis."""
    warnings: tuple[str, ...]
    """What is doubtful about the log or the projection."""


def review(batch: Batch[Study], model: Model, log: Sequence[LoggedValue]) -> ServiceReview:
    """The supervision of Orsulic and Covo (1999, section 6), of a batch of one."""
    if not log:
        raise InputError("the log holds no readings; give at least one column beside the dates")
    service = batch.study.service or Service()
    trends = trends_of([_as_wear(each, service) for each in log], service)
    allowances = wear_allowances(batch, model)
    worn = [trend for trend in trends if trend.measure == WEAR]
    wear = {t.bearing: _outlook(t, allowances.get(t.bearing), service) for t in worn}
    gaps = tuple(analysis_gaps(log, service.analysis_interval_months))
    faults = [
        *(trend.is_outside_now for trend in trends),
        *(outlook.used_up for outlook in wear.values()),
        *(gap.is_open for gap in gaps),
    ]
    warnings = [text for trend in worn for text in _wear_warnings(trend, wear[trend.bearing])]
    return ServiceReview(
        model=model,
        start=min(each.date for each in log),
        end=max(each.date for each in log),
        in_order=not any(faults),
        allowances=allowances,
        wear=wear,
        trends=tuple(trends),
        analysis_gaps=gaps,
        warnings=(*warnings, *_log_warnings(log, service)),
    )


def _when_new(bearing: str, service: Service) -> float | None:
    return service.bearings.get(bearing, WatchedBearing()).gauge_when_new_mm


def _as_wear(logged: LoggedValue, service: Service) -> LoggedValue:
    if logged.measure == GAUGE:
        wear = round(logged.value - (_when_new(logged.bearing, service) or 0.0), 9)
        logged = replace(logged, measure=WEAR, value=wear)
    if logged.measure == WEAR and not -_RENEWAL_MM <= logged.value <= _MOST_WEAR_MM:
        wrong = f"'{logged.bearing}' cannot have worn {logged.value:g} mm by {logged.date}"
        datum = f"service.bearings.{logged.bearing}.gauge_when_new_mm"
        raise InputError(f"{wrong}; head a gauge's own readings 'Gauge [mm]', and check {datum}")
    return logged


def _since_renewal(trend: Trend) -> int:
    steps = enumerate(pairwise(trend.values), start=1)
    return max((n for n, (a, b) in steps if b < min(a / 2, a - _RENEWAL_MM)), default=0)


def _outlook(trend: Trend, allowance: WearAllowance | None, service: Service) -> WearOutlook:
    limits = [trend.max, None if allowance is None else allowance.wear_mm]
    limit = min((each for each in limits if each is not None), default=None)
    date, wear = trend.dates[-1], trend.values[-1]
    if limit is None:
        return WearOutlook(date, wear, None, False, None)
    start = _since_renewal(trend)
    fitted = projection(trend.dates[start:], trend.values[start:], limit, service.confidence_pct)
    fails = allowance is not None and allowance.limited_by == "fails_already"
    return WearOutlook(date, wear, limit, fails or wear > limit, None if fails else fitted)


def _wear_warnings(trend: Trend, outlook: WearOutlook) -> Iterator[str]:
    name, start = f"'{trend.bearing}'", _since_renewal(trend)
    days = len(set(trend.dates[start:]))
    if start:
        yield f"the wear of {name} falls on {trend.dates[start]}, which is taken for a new liner"
    if outlook.limit_mm is None:
        yield f"{name} has no liner, and so no allowance; give service.max.wear_mm for a projection"
    elif days < LEAST_READINGS:
        yield f"no projection for {name}: it needs readings on {LEAST_READINGS} days, not {days}"
    elif outlook.projection and outlook.projection.since > trend.dates[start]:
        since = f"only the readings since {outlook.projection.since} are fitted"
        yield f"the rate of wear of {name} has changed, so {since}; it may change again"


def _log_warnings(log: Sequence[LoggedValue], service: Service) -> Iterator[str]:
    for bearing in dict.fromkeys(each.bearing for each in log if each.measure == GAUGE):
        if _when_new(bearing, service) is None:
            datum = f"service.bearings.{bearing}.gauge_when_new_mm"
            yield f"the gauge of '{bearing}' is taken to have read 0 when new; give {datum}"
    if not any(each.measure in OF_AN_ANALYSIS for each in log):
        yield "the log holds no oil analysis, which a bearing in oil needs"
