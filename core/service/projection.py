"""When the wear-down will reach a limit.

Under a steady duty the depth worn grows in proportion to the distance slid (Archard, "Contact and
rubbing of flat surfaces", 1953), so a straight line is fitted against time. The interval is
Fieller's ("Some problems in interval estimation", 1954): the days on which the line's confidence
band holds the limit. It is exact for independent, normal errors of reading.
"""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from shaftline.core.arrays import Array

LEAST_READINGS = 4
"""On different days: two for the line, one for its scatter and one to see it bend."""
DAYS_A_YEAR = 365.25

_BEND_LEVEL = 0.01
"""How often a straight trend is taken for a bent one."""
_COARSEST_GAUGE_UM = 100
_LONGEST_DAYS = 200 * DAYS_A_YEAR


@dataclass(frozen=True)
class WearProjection:
    """A date is None where it lies beyond 200 years, or where the readings do not bound it."""

    limit_mm: float
    """The wear-down that is projected to."""
    expected: datetime.date | None
    """When the fitted line reaches the limit."""
    earliest: datetime.date | None
    """The start of the interval on that day."""
    latest: datetime.date | None
    """The end of the interval."""
    confidence_pct: float
    """The confidence of the interval."""
    rate_mm_year: float
    """The slope of the fitted line."""
    scatter_mm: float
    """The standard deviation of a reading."""
    readings: int
    """How many were fitted: the latest, as far back as they lie on a straight line."""
    since: datetime.date
    """The first of them."""
    at_start_mm: float
    """The line's value on that day."""


@dataclass(frozen=True)
class WearLine:
    """The least-squares line through readings, in days and mm."""

    mean_day: float
    mean_wear: float
    rate: float
    scatter: float
    count: int
    spread: float
    """The days' sum of squares about their mean."""

    @classmethod
    def through(cls, days: Array, wear: Array) -> "WearLine":
        centred = days - days.mean()
        spread = float(centred @ centred)
        rate = float(centred @ wear) / spread
        misfit = wear - wear.mean() - rate * centred
        scatter = max(math.sqrt(misfit @ misfit / (len(days) - 2)), _rounding(wear))
        return cls(float(days.mean()), float(wear.mean()), rate, scatter, len(days), spread)

    def at(self, days: Array | float) -> Array:
        return np.asarray(self.mean_wear + self.rate * (days - self.mean_day))

    def half_width(self, days: Array, confidence_pct: float) -> Array:
        leverage = 1 / self.count + (days - self.mean_day) ** 2 / self.spread
        return np.asarray(self._reach(confidence_pct) * np.sqrt(leverage))

    def crossing(self, limit: float, confidence_pct: float) -> tuple[float, float, float]:
        """The earliest, expected and latest day. Where the rate may be zero, the band opens faster
        than the line rises, and there is no latest."""
        left, reach = limit - self.mean_wear, self._reach(confidence_pct)
        expected = self.mean_day + left / self.rate if self.rate > 0 else math.inf
        a = self.rate**2 - reach**2 / self.spread
        c = left**2 - reach**2 / self.count
        if a <= 0 and (left <= 0 or c <= 0):
            return -math.inf, expected, math.inf
        if a >= 0 and self.rate <= 0:
            return (math.inf if left > 0 else -math.inf), expected, math.inf
        root = math.sqrt((self.rate * left) ** 2 - a * c)
        if a <= 0:
            return self.mean_day + c / (self.rate * left + root), expected, math.inf
        first, last = (self.mean_day + (self.rate * left + s * root) / a for s in (-1, 1))
        return first, expected, last

    def _reach(self, confidence_pct: float) -> float:
        return float(stdtrit(self.count - 2, 0.5 + confidence_pct / 200)) * self.scatter


def projection(
    dates: Sequence[datetime.date], wear_mm: Sequence[float], limit_mm: float, confidence_pct: float
) -> WearProjection | None:
    """Of readings in the order of their dates. None if they are too few."""
    if len(set(dates)) < LEAST_READINGS:
        return None
    days, wear = np.array([float(date.toordinal()) for date in dates]), np.array(wear_mm)
    start = _start_of_straight_run(days, wear)
    line = WearLine.through(days[start:], wear[start:])
    earliest, expected, latest = line.crossing(limit_mm, confidence_pct)

    def dated(day: float) -> datetime.date | None:
        """Nothing is said of the time before the readings."""
        beyond = day > days[-1] + _LONGEST_DAYS
        return None if beyond else datetime.date.fromordinal(round(max(day, days[0])))

    return WearProjection(
        limit_mm=limit_mm,
        expected=dated(expected),
        earliest=dated(earliest),
        latest=dated(latest),
        confidence_pct=confidence_pct,
        rate_mm_year=line.rate * DAYS_A_YEAR,
        scatter_mm=line.scatter,
        readings=line.count,
        since=dates[start],
        at_start_mm=float(line.at(days[start])),
    )


def _start_of_straight_run(days: Array, wear: Array) -> int:
    """Running-in, or a change of duty, bends the trend. The earliest readings are then left out
    until no bend shows, and a third of the rest with them, since a slight bend hides in scatter."""
    start, last_start = 0, int(np.searchsorted(days, np.unique(days)[-LEAST_READINGS]))
    while start < last_start and _is_bent(days[start:], wear[start:]):
        start += 1
    return min(last_start, start + (len(days) - start) // 3) if start else 0


def _is_bent(days: Array, wear: Array) -> bool:
    """Student's test of a third term beside the line's: a parabola, or the first reading's own."""
    time = (days - days.mean()) / np.ptp(days)
    critical, least = stdtrit(len(days) - 3, 1 - _BEND_LEVEL / 4), _rounding(wear)
    for third in (time**2, days == days[0]):
        basis, _ = np.linalg.qr(np.column_stack([np.ones_like(time), time, third]))
        terms = basis.T @ wear
        misfit = wear - basis @ terms
        if abs(terms[2]) > critical * max(math.sqrt(misfit @ misfit / (len(days) - 3)), least):
            return True
    return False


def _rounding(wear: Array) -> float:
    """The scatter that the gauge's steps cause, even where its readings happen to line up."""
    step_um = math.gcd(_COARSEST_GAUGE_UM, *np.rint(1000 * (wear - wear[0])).astype(int).tolist())
    return step_um / 1000 / math.sqrt(12)
