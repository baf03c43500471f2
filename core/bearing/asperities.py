"""Rough surfaces pressed together (Greenwood and Tripp), over a Winkler liner that yields."""

from typing import NamedTuple

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.bore import Bore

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


def gap_at(bore: Bore, roughness: float, opening: Array) -> Gap:
    separation = opening.copy()
    rate, contact, contact_rate = np.ones_like(opening), *np.zeros((2, *opening.shape))
    touching = opening < REACH * roughness
    if touching.any():
        scale = bore.asperity_factor * _FIT * bore.contact_modulus
        softness = max(bore.compliance, _LEAST_COMPLIANCE) * scale / roughness
        depth = _depth(REACH - opening[touching] / roughness, softness)
        steepness = _POWER * depth ** (_POWER - 1)
        separation[touching] = (REACH - depth) * roughness
        rate[touching] = 1 / (1 + softness * steepness)
        contact[touching] = scale / _POWER * steepness * depth
        contact_rate[touching] = -scale / roughness * steepness * rate[touching]
    root = np.sqrt(separation**2 + (_VALLEYS * roughness) ** 2)
    film = (separation + root) / 2
    return Gap(separation, rate, film, rate * film / root, contact, contact_rate, roughness)


def _depth(overlap: Array, softness: float) -> Array:
    """The root of depth + softness * depth^POWER = overlap, by Newton's method from above."""
    depth: Array = np.minimum(overlap, (overlap / softness) ** (1 / _POWER))
    for _ in range(30):
        yielded = softness * depth ** (_POWER - 1)
        step = (depth * (1 + yielded) - overlap) / (1 + _POWER * yielded)
        depth -= step
        if step.max() < 1e-8:
            break
    return depth
