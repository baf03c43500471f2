"""The speed at which a film lifts the journal clear of the asperities."""

from collections.abc import Callable
from functools import cache

from scipy.optimize import brentq

from shaftline.core.bearing.film import Film
from shaftline.core.bearing.materials import FULL_FILM_RATIO
from shaftline.core.bearing.performance import least_film

FASTEST_SLIDING = 20.0
"""In m/s, several times that of a ship's shaft. The search ends there."""
_USUAL_SLIDING, _SLOWEST_SLIDING = 1.0, 1e-6
_RISE = 4.0
_LEAST_FALL, _MOST_FALL = 1.05, 10.0
_TOLERANCE = 2e-3


def film_to_spare(film: Film) -> float:
    """Beyond the least that is whole, as a share of that."""
    return least_film(film) / (FULL_FILM_RATIO * film.bore.roughness) - 1


def lift_off_speed(film_at: Callable[[float], Film], radius: float, fastest: float) -> float | None:
    """In rad/s, as `film_at` takes it. None if the journal still touches at `fastest`."""

    @cache
    def clear(speed: float) -> float:
        return film_to_spare(film_at(speed))

    high = min(_USUAL_SLIDING / radius, fastest)
    low = high / 1.5
    while clear(high) < 0:
        if high == fastest:
            return None
        low, high = high, min(_RISE * high, fastest)
    while clear(low) >= 0:
        if low < _SLOWEST_SLIDING / radius:
            return 0.0
        # Just past the secant's root: a journal deep in contact is slow to solve, and tells little.
        aim = low - clear(low) * (high - low) / max(clear(high) - clear(low), 1e-12)
        low, high = min(max(aim, low / _MOST_FALL), low) / _LEAST_FALL, low
    return float(brentq(clear, low, high, rtol=_TOLERANCE))
