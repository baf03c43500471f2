"""The speed at which a film lifts the journal clear of the asperities."""

import math
from collections.abc import Callable
from functools import cache

from scipy.optimize import brentq

from shaftline.core.bearing.film import Film
from shaftline.core.bearing.lining import CLEAR_FILM
from shaftline.core.bearing.performance import least_film

FASTEST_SLIDING = 20.0
"""In m/s, several times that of a ship's shaft. The search ends there."""
_USUAL_SLIDING, _SLOWEST_SLIDING = 1.0, 1e-6
_SHORTEST_STEP, _LONGEST_STEP = math.log(2), math.log(30)
_TOLERANCE = 2e-3


def lift_off_speed(film_at: Callable[[float], Film], radius: float, fastest: float) -> float | None:
    """In rad/s, as `film_at` takes it. None if the journal still touches at `fastest`."""

    @cache
    def clear(log_speed: float) -> float:
        film = film_at(math.exp(log_speed))
        return math.log(least_film(film) / (CLEAR_FILM * film.bore.roughness))

    low, high = math.log(_SLOWEST_SLIDING / radius), math.log(fastest)
    here = min(math.log(_USUAL_SLIDING / radius), high)
    while True:
        # A thin film grows a little more slowly than the speed, so this aims just past the root.
        step = min(max(1.4 * abs(clear(here)), _SHORTEST_STEP), _LONGEST_STEP)
        there = min(max(here - math.copysign(step, clear(here)), low), high)
        if there == here:
            return None if here == high else 0.0
        if (clear(here) < 0) != (clear(there) < 0):
            return math.exp(brentq(clear, here, there, xtol=_TOLERANCE))
        here = there
