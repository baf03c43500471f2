"""Rough surfaces pressed together (Greenwood and Tripp), over a Winkler liner that yields."""

import math
from typing import NamedTuple

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.compiled import inlined, kernel

REACH = 4.0
"""Asperities touch when the surfaces' mean planes are closer than this many roughnesses."""

# Greenwood and Tripp's pressure is K E* F(separation / roughness). F is the usual power-law fit
# to their Gaussian integral of order 5/2.
_FIT, _POWER = 4.4086e-5, 6.804
# Even a rigid liner gives way this much (m/Pa) to asperities, or an overlap would have no answer.
_LEAST_COMPLIANCE = 1e-15
_VALLEYS = 0.8
"""Twice the mean gap, in roughnesses, that Gaussian surfaces keep when their mean planes meet."""


def _guesses(step: float, count: int) -> Array:
    """The root of x + x^POWER = overlap over that overlap, at even steps of its fourth root."""
    x = np.linspace(0, 1, 4 * count) ** 2 * (step * count) ** (4 / _POWER)
    roots, ratios = (x + x**_POWER) ** 0.25, 1 / (1 + x ** (_POWER - 1))
    return np.asarray(np.interp(step * np.arange(count), roots, ratios))


_GUESS_STEP = 0.004
_GUESSES = _guesses(_GUESS_STEP, 2048)


class Gap(NamedTuple):
    """Rates are taken against `opening`: the separation if the asperities bore nothing."""

    separation: Array
    """Of the mean planes; negative once the asperities are pressed flat."""
    separation_rate: Array
    film: Array
    """The mean depth of lubricant, which is the separation unless that is small."""
    film_rate: Array
    contact: Array
    """The asperities' pressure."""
    contact_rate: Array
    roughness: float


def asperity_compliance(bore: Bore, contact: Array) -> Array:
    """How far the asperities give way to a little more pressure than `contact`, in m/Pa."""
    contact = np.maximum(contact, 1.0)
    depth = (contact / (bore.asperity_factor * _FIT * bore.contact_modulus)) ** (1 / _POWER)
    return np.asarray(bore.roughness * depth / (_POWER * contact))


def gap_at(bore: Bore, roughness: float, opening: Array) -> Gap:
    fields = np.empty((6, *opening.shape))
    scale = bore.asperity_factor * _FIT * bore.contact_modulus
    softness = max(bore.compliance, _LEAST_COMPLIANCE) * scale / roughness
    _fill(opening.ravel(), float(roughness), scale, softness, fields.reshape(6, -1))
    return Gap(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], roughness)


@kernel
def _fill(opening: Array, roughness: float, scale: float, softness: float, fields: Array) -> None:
    """Asperities pressed by a depth d push the liner back by softness d^POWER, in roughnesses."""
    separation, rate, film, film_rate = fields[0], fields[1], fields[2], fields[3]
    contact, contact_rate = fields[4], fields[5]
    unit = softness ** (-1 / (_POWER - 1))
    for node in range(len(opening)):
        separation[node], rate[node], contact[node], contact_rate[node] = opening[node], 1, 0, 0
        if opening[node] < REACH * roughness:
            root, power = _root((REACH - opening[node] / roughness) / unit)
            separation[node] = (REACH - unit * root) * roughness
            rate[node] = 1 / (1 + _POWER * power)
            contact[node] = scale / softness * unit * root * power
            contact_rate[node] = -scale / (softness * roughness) * _POWER * power * rate[node]
    for node in range(len(opening)):
        root = math.sqrt(separation[node] ** 2 + (_VALLEYS * roughness) ** 2)
        film[node] = (separation[node] + root) / 2
        film_rate[node] = rate[node] * film[node] / root


@inlined
def _root(overlap: float) -> tuple[float, float]:
    """The x for which x + x^POWER = overlap, and x^(POWER - 1), by Halley's method. Powers are
    what a contact costs, and from the table's guess one is enough."""
    place = math.sqrt(math.sqrt(overlap)) / _GUESS_STEP
    if place < len(_GUESSES) - 1:
        low, high = _GUESSES[int(place)], _GUESSES[int(place) + 1]
        x = overlap * (low + (place - int(place)) * (high - low))
    else:
        x = overlap ** (1 / _POWER)
    for _ in range(30):
        power = x ** (_POWER - 1)
        misfit, slope = x * (1 + power) - overlap, 1 + _POWER * power
        share = 2 * misfit * slope / (2 * x * slope**2 - misfit * (_POWER - 1) * (slope - 1))
        x *= 1 - share
        if abs(share) < 1e-4:
            break
    return x, power * (1 - (_POWER - 1) * share * (1 - (_POWER - 2) / 2 * share))
