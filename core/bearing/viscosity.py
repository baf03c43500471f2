"""A lubricant's viscosity at any temperature, from the few at which it is known."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from shaftline.core.arrays import Array, Mask, Real, per_design
from shaftline.core.sections.liners import Lubricant

_ZERO_C = 273.15
_FAR_C = (-100.0, 2000.0)
"""The lines are drawn out this far, so that an iteration that overshoots still has an answer."""

_CENTISTOKES = 880e-6
"""In Pa s, for a usual oil. Its own density would change the curve by about a thousandth."""
_WALTHER = 0.7 * _CENTISTOKES
_THINNEST_OIL = 2 * _CENTISTOKES
"""Walther's equation holds down to this."""
_HOTTEST_OIL_C = 120.0
_LEAST_SPAN_K = 20.0
"""Assumed: points that lie closer together do not fix the line well enough to follow it far."""


def viscosity_at(lubricant: Lubricant, temperature_C: Real) -> tuple[Array, Mask]:
    """In Pa s, and where it is extrapolated further than its law is trusted.

    An oil follows Walther's equation, as in ASTM D341: log log (v + 0.7) is linear in log T, with v
    in mm2/s. It is trusted up to 120 C. Water follows Andrade's: log v is linear in 1 / T.
    """
    assert lubricant.viscosities is not None
    points = tuple((float(t), float(v)) for t, v in lubricant.viscosities)
    chart = _chart(points, lubricant.kind == "oil")
    wanted = per_design(temperature_C)
    return chart.viscosity(wanted), (wanted < chart.coldest_C) | (wanted > chart.hottest_C)


@dataclass(frozen=True)
class _Chart:
    """Straight lines from point to point, on axes that make the law straight."""

    walther: bool
    x: Array
    y: Array
    coldest_C: float
    hottest_C: float

    def viscosity(self, temperature_C: Array) -> Array:
        x = _abscissa(np.maximum(temperature_C, _FAR_C[0]), self.walther)
        value: Array = np.exp(np.interp(x, self.x, self.y))
        return _CENTISTOKES * np.exp(value) - _WALTHER if self.walther else value


@lru_cache(maxsize=64)
def _chart(points: tuple[tuple[float, ...], ...], oil: bool) -> _Chart:
    """Beyond the points, the line has the slope that fits them all: the last two may be rounded."""
    known, values = np.array(points).T
    walther = bool(oil and values.min() >= _THINNEST_OIL)
    x = _abscissa(np.array([_FAR_C[0], *known, _FAR_C[1]]), walther)
    y = np.log(np.log((values + _WALTHER) / _CENTISTOKES) if walther else values)
    slope = np.polyfit(x[1:-1], y, 1)[0]
    y = np.array([y[0] + slope * (x[0] - x[1]), *y, y[-1] + slope * (x[-1] - x[-2])])
    reaches = walther and known[-1] - known[0] >= _LEAST_SPAN_K
    hottest = max(known[-1], _HOTTEST_OIL_C) if reaches else known[-1]
    return _Chart(walther, x, y, known[0], hottest)


def _abscissa(temperature_C: Array, walther: bool) -> Array:
    kelvin = temperature_C + _ZERO_C
    return np.log(kelvin) if walther else -1 / kelvin
