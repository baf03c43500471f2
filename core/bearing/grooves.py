"""Where the grooves of a bore lie, and how much they thin an aligned journal's film."""

import math
from typing import TypeAlias

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.sections.liners import Grooves

Land: TypeAlias = tuple[float, float]
"""The angles at which the liner begins and ends between two grooves."""

# The forms below are those of the theory, and these numbers are fitted: on 2,300 seeded bearings
# they keep the estimate under 1.4 times the film model's film. The tests repeat that on others.
_INLET, _OUTLET = 2.35, 2.45
"""The room that a wedge needs before and behind the load, in lengths of the wedge."""
_FLAT_AT_INLET, _FLAT_AT_OUTLET = 0.89, 0.72
_SHORTER_WHEN_THICK = 0.6
_PADS, _MOST_FROM_PADS = 0.3, 0.45
_SINKING_BY_GROOVE, _SINKING_BY_FLAT, _SINKING_BY_LAND = 0.18, 0.62, 0.07


def groove_centres(grooves: Grooves, count: int) -> Array:
    """From the bottom. `count` go round the bore if `even`, with a land at the bottom. `upper`
    spreads half as many, at much the same pitch, from 9 over 12 to 3 o'clock."""
    if grooves == "even":
        return (np.arange(count) + 0.5) * math.tau / count
    if grooves == "upper":
        return np.linspace(math.pi / 2, 3 * math.pi / 2, count // 2 + 1)
    return np.array({"none": [], "top": [math.pi], "sides": [math.pi / 2, 1.5 * math.pi]}[grooves])


def lands_between(grooves: Grooves, count: int, width: float) -> tuple[Land, ...] | None:
    """`width` is each groove's angle."""
    if grooves == "none":
        return None
    centres = groove_centres(grooves, count).tolist()
    behind = [centres[-1] - math.tau, *centres[:-1]]
    return tuple((a + width / 2, b - width / 2) for a, b in zip(behind, centres, strict=True))


def share_of_plain_film(
    centres: Array,
    width: Array,
    load_angle: Array,
    plain: Array,
    sommerfeld: Array,
    length_ratio: Array,
    indentation: Array,
) -> Array:
    """The least film among these grooves over that of a plain bush, estimated on the safe side.

    `plain` is that bush's film, and `indentation` what the mean pressure presses into the liner,
    both over the radial clearance. `load_angle` is from the bottom, with the rotation, and
    within half a turn of it.

    A film bears over a wedge of some sqrt(plain) rad, beyond the flat of (3 indentation)^(1/3) rad
    that a Winkler foundation forms. Where the land under the load has room for both, the bush
    counts as plain, as in published checks. Otherwise the film is what that land keeps, or what
    narrow lands carry together as tapered pads, whichever is more.
    """
    edges = np.concatenate([[centres[-1] - math.tau], centres])
    angle = load_angle + math.tau * (load_angle < edges[0])
    land = np.searchsorted(edges[1:-1], angle)
    before, behind = angle - edges[land] - width / 2, edges[land + 1] - angle - width / 2
    flat, wedge = np.cbrt(3 * indentation), np.sqrt(plain) * (1 - _SHORTER_WHEN_THICK * plain)
    inlet = np.clip((before - _FLAT_AT_INLET * flat) / (_INLET * wedge), 0, 1)
    outlet = np.clip((behind - _FLAT_AT_OUTLET * flat) / (_OUTLET * wedge), 0, 1)
    alone: Array = inlet * outlet * outlet * outlet
    if (alone >= _MOST_FROM_PADS).all():
        return alone
    pad = np.clip(before + behind, 1e-9, np.minimum(length_ratio, 1))
    film = _PADS * pad * np.sqrt(pad / (pad + width) / np.maximum(sommerfeld, 1e-9))
    sinking = _SINKING_BY_GROOVE * width**2 + _SINKING_BY_FLAT * flat**2 + _SINKING_BY_LAND * pad**2
    together = np.clip((film / (1 + 1.2 * film) - sinking) / plain, 0, _MOST_FROM_PADS)
    return np.asarray(np.maximum(alone, together))
