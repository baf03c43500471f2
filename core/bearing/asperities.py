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
    separation, rate, film, film_rate = fields[0], fields[1], fields[2], fields[3]
    contact, contact_rate = fields[4], fields[5]
    for node in range(len(opening)):
        separation[node], rate[node], contact[node], contact_rate[node] = opening[node], 1, 0, 0
        if opening[node] < REACH * roughness:
            depth, steepness = _depth(REACH - opening[node] / roughness, softness)
            separation[node] = (REACH - depth) * roughness
            rate[node] = 1 / (1 + softness * steepness)
            contact[node] = scale / _POWER * steepness * depth
            contact_rate[node] = -scale / roughness * steepness * rate[node]
    for node in range(len(opening)):
        root = math.sqrt(separation[node] ** 2 + (_VALLEYS * roughness) ** 2)
        film[node] = (separation[node] + root) / 2
        film_rate[node] = rate[node] * film[node] / root


@inlined
def _depth(overlap: float, softness: float) -> tuple[float, float]:
    """The root of depth + softness * depth^POWER = overlap by Halley's method, and the slope of
    depth^POWER there. Powers are what a contact costs, so as few are taken as will do."""
    depth: float = min(overlap, (overlap / softness) ** (1 / _POWER))
    for _ in range(30):
        power = depth ** (_POWER - 1)
        misfit, slope = depth * (1 + softness * power) - overlap, 1 + _POWER * softness * power
        share = misfit / (depth * slope - misfit * (_POWER - 1) * (slope - 1) / (2 * slope))
        depth *= 1 - share
        if abs(share) < 1e-5:
            break
    return depth, _POWER * power * (1 - (_POWER - 1) * share * (1 - (_POWER - 2) / 2 * share))
