"""Distances in plan: between chocks, between bolts, and to the edges. Negative is a clash."""

from collections.abc import Callable

import numpy as np

from shaftline.core.arrays import Array, column, columns
from shaftline.core.foundation.layout import Layout
from shaftline.core.sections.foundation import Bedplate
from shaftline.core.units import MM

_DECIMALS = 12
"""Of a metre: what is flush by its dimensions must not clash by the last bit."""


def chock_gaps(layout: Layout) -> Array:
    """From each chock to the nearest of those before it, for all but the first."""
    pads = layout.pads

    def gap(first: slice, second: slice) -> Array:
        along, across = (
            np.abs(at[:, first] - at[:, second]) - (size[:, first] + size[:, second]) / 2
            for at, size in ((pads.x, pads.length), (pads.y, pads.width))
        )
        return np.asarray(np.maximum(along, across))

    return _to_nearest_earlier(gap, pads.x.shape[1], in_order=layout.kind == "generated")


def bolt_spacings(layout: Layout, *, in_order: bool) -> Array:
    """From each bolt's centre to the nearest of those before it, for all but the first."""
    x, y = layout.bolts.x, layout.bolts.y

    def spacing(first: slice, second: slice) -> Array:
        return np.hypot(x[:, first] - x[:, second], y[:, first] - y[:, second])

    return _to_nearest_earlier(spacing, x.shape[1], in_order=in_order)


def bolt_insets(layout: Layout) -> Array:
    """From each bolt's centre to the nearest edge of its chock; a strip has no ends."""
    pads, bolts, own = layout.pads, layout.bolts, layout.at_bolts
    inset = own(pads.width) / 2 - np.abs(bolts.y - own(pads.y))
    if layout.kind != "strips":
        inset = np.minimum(inset, own(pads.length) / 2 - np.abs(bolts.x - own(pads.x)))
    return np.round(inset, _DECIMALS)


def deepest_bolts(layout: Layout) -> Array:
    """For each chock, how far inside it the bolt lies that is deepest; negative if it has none."""
    pads = layout.pads
    return columns(pads.inset(pad, layout.bolts).max(axis=1) for pad in range(pads.x.shape[1]))


def room_along(bed: Bedplate, x: Array, length: Array) -> Array:
    """From things of this length to the nearer end of the bedplate."""
    middle, half = column(bed.aft_end_mm + bed.length_mm / 2) * MM, column(bed.length_mm / 2) * MM
    return np.round(half - np.abs(x - middle) - length / 2, _DECIMALS)


def room_across(bed: Bedplate, y: Array, width: Array) -> Array:
    """From things of this width to the nearer edge of the foot that they are under."""
    outer, foot = column(bed.width_mm / 2 * MM), column(bed.foot_width_mm * MM)
    inner = np.where(foot < outer, outer - foot, -np.inf)
    room: Array = np.minimum(outer - np.abs(y), np.abs(y) - inner) - width / 2
    return np.round(room, _DECIMALS)


def _to_nearest_earlier(
    distance: Callable[[slice, slice], Array], count: int, *, in_order: bool
) -> Array:
    """Things in order, in pairs across the bed, can only be nearest to the two before them."""
    nearest = distance(slice(0, -1), slice(1, None))
    for apart in range(2, min(count, 3) if in_order else count):
        further = distance(slice(0, -apart), slice(apart, None))
        nearest[:, apart - 1 :] = np.minimum(nearest[:, apart - 1 :], further)
    return np.round(nearest, _DECIMALS)
