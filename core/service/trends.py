"""A log's values against the user's limits, and the time between its oil analyses."""

import calendar
import datetime
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from shaftline.core.sections.service import Measures, Service, WatchedBearing
from shaftline.core.service.log import OF_AN_ANALYSIS, LoggedValue


@dataclass(frozen=True)
class Trend:
    """One measure of one bearing, in the unit that its key ends in."""

    bearing: str
    """The bearing's name."""
    measure: str
    """The measure's key, as under `service.max`."""
    dates: tuple[datetime.date, ...]
    """The days of the readings, rising."""
    values: tuple[float, ...]
    """The readings on those days."""
    min: float | None
    """The user's lower limit."""
    max: float | None
    """The user's upper limit."""
    outside: tuple[datetime.date, ...]
    """The days on which it lay beyond a limit."""

    @classmethod
    def of(cls, logged: Sequence[LoggedValue], service: Service) -> Self:
        bearing, measure = logged[0].bearing, logged[0].measure
        own = service.bearings.get(bearing, WatchedBearing())
        least, most = _limit(measure, own.min, service.min), _limit(measure, own.max, service.max)
        outside = (
            each.date
            for each in logged
            if (least is not None and each.value < least)
            or (most is not None and each.value > most)
        )
        dates, values = zip(*((each.date, each.value) for each in logged), strict=True)
        return cls(bearing, measure, dates, values, least, most, tuple(dict.fromkeys(outside)))

    @property
    def is_outside_now(self) -> bool:
        """Whether the last reading lies beyond a limit."""
        return self.dates[-1] in self.outside


@dataclass(frozen=True)
class AnalysisGap:
    """A time without an oil analysis that is longer than allowed."""

    bearing: str
    """The bearing's name."""
    start: datetime.date
    """The day on which that time began."""
    end: datetime.date
    """The day on which it ended."""
    is_open: bool
    """Whether it runs to the end of the log, so that an analysis is overdue."""


def trends_of(log: Iterable[LoggedValue], service: Service) -> list[Trend]:
    """By bearing, and then in the order of `Measures`."""
    series: dict[str, dict[str, list[LoggedValue]]] = {}
    for each in sorted(log, key=lambda each: each.date):
        series.setdefault(each.bearing, {}).setdefault(each.measure, []).append(each)
    return [
        Trend.of(own[key], service)
        for own in series.values()
        for key in Measures.model_fields
        if key in own
    ]


def analysis_gaps(log: Sequence[LoggedValue], months: int) -> Iterator[AnalysisGap]:
    """For each bearing whose oil has been analysed, from its first analysis to the log's end."""
    end = max(each.date for each in log)
    analyses = [each for each in log if each.measure in OF_AN_ANALYSIS]
    for bearing in dict.fromkeys(each.bearing for each in analyses):
        dates = sorted({each.date for each in analyses if each.bearing == bearing})
        for one, other in pairwise([*dates, end]):
            if other > months_after(one, months):
                yield AnalysisGap(bearing, one, other, is_open=other not in dates)


def months_after(date: datetime.date, months: int) -> datetime.date:
    """The same day of the month; from a month's last day, the last."""
    year, month = divmod(date.year * 12 + date.month - 1 + months, 12)
    last = calendar.monthrange(year, month + 1)[1]
    ends_month = date.day == calendar.monthrange(date.year, date.month)[1]
    return datetime.date(year, month + 1, last if ends_month else min(date.day, last))


def _limit(measure: str, own: Measures, general: Measures) -> float | None:
    given: list[float | None] = [getattr(limits, measure) for limits in (own, general)]
    return next((limit for limit in given if limit is not None), None)
