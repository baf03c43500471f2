"""The chocks in plan, and which of them each bolt passes through."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array, Real, column, columns, pick
from shaftline.core.foundation.bolt import Bolt, circle_area
from shaftline.core.foundation.materials import RECOMMENDED_HEIGHT_MM
from shaftline.core.foundation.pattern import Pattern, pattern_of
from shaftline.core.sections.foundation import Chocks, Foundation
from shaftline.core.units import MM

Kind: TypeAlias = Literal["strips", "generated", "plan"]


@dataclass(frozen=True)
class Pads:
    """Rectangles of chock; each array is shaped (designs, pads)."""

    x: Array
    y: Array
    length: Array
    width: Array
    height: Array

    def inset(self, pad: int, bolts: Pattern) -> Array:
        """How far inside this pad each bolt's centre lies; negative outside."""
        at = np.s_[:, pad, None]
        along = self.length[at] / 2 - np.abs(bolts.x - self.x[at])
        return np.asarray(np.minimum(along, self.width[at] / 2 - np.abs(bolts.y - self.y[at])))


@dataclass(frozen=True)
class Layout:
    """A strip has no plan of its own: each bolt has an equal share of it, acting at the bolt."""

    kind: Kind
    bolts: Pattern
    pads: Pads
    holder: NDArray[np.intp]
    """The pad that each bolt passes through, shaped (designs, bolts)."""
    hole_area: Array
    """For each bolt, shaped (designs, 1)."""

    @cached_property
    def held(self) -> Array:
        """The number of bolts in each pad."""
        return self.summed(np.ones((1, 1)))

    @cached_property
    def areas(self) -> Array:
        """Of each pad, less its holes."""
        return self.pads.length * self.pads.width - self.held * self.hole_area

    @cached_property
    def net_area(self) -> Array:
        return np.asarray(self.areas.sum(axis=1))

    @property
    def extent(self) -> Array:
        """The length over which each pad's load is spread."""
        return np.zeros((1, 1)) if self.kind == "strips" else self.pads.length

    @property
    def ends(self) -> tuple[Array, Array]:
        """The aftmost and foremost points of support."""
        x, half = self.pads.x, self.extent / 2
        return (x - half).min(axis=1), (x + half).max(axis=1)

    def summed(self, of_bolts: Array) -> Array:
        """For each pad, the sum over the bolts that pass through it."""
        weights = of_bolts * self.bolts.count
        designs, pads = max(len(self.holder), len(weights)), self.pads.x.shape[1]
        slots = self.holder + pads * np.arange(designs)[:, None]
        weights = np.broadcast_to(weights, slots.shape)
        sums = np.bincount(slots.ravel(), weights.ravel(), designs * pads)
        return np.asarray(sums.reshape(designs, pads), dtype=np.float64)

    def at_bolts(self, of_pads: Array) -> Array:
        """For each bolt, the value of the pad that it passes through."""
        return pick(of_pads, self.holder)


def kind_of(chocks: Chocks) -> Kind:
    if chocks.plan is not None:
        return "plan"
    return "strips" if chocks.bolts_per_chock is None else "generated"


def has_heights(chocks: Chocks) -> bool:
    singles = chocks.plan or ()
    in_plan = bool(singles) and all(chock.height_mm is not None for chock in singles)
    return chocks.height_mm is not None or in_plan


def lay_out(foundation: Foundation) -> Layout:
    chocks, bolts = foundation.chocks, pattern_of(foundation)
    kind, places = kind_of(chocks), np.arange(bolts.x.shape[1])[None, :]
    if kind == "plan":
        pads = _single_pads(foundation)
        holder = _nearest_pad(pads, bolts)
    elif kind == "strips":
        share = 2 * bolts.count / bolts.total
        pads, holder = _pads_at(foundation, bolts.x, bolts.y, share), places
    else:
        each = chocks.bolts_per_chock or 1
        x, y = (_grouped(values, each) for values in (bolts.x, bolts.y))
        pads = _pads_at(foundation, x, y, np.ones((1, x.shape[1])))
        holder = places // (2 * each) * 2 + places % 2
    if chocks.hole_area_mm2 is None:
        hole_area = circle_area(Bolt(foundation.bolts).hole_diameter)
        return Layout(kind, bolts, pads, holder, column(hole_area))
    return Layout(kind, bolts, pads, holder, column(chocks.hole_area_mm2 * MM**2 / bolts.total))


def _height_mm(foundation: Foundation) -> Real:
    given = foundation.chocks.height_mm
    return RECOMMENDED_HEIGHT_MM[foundation.machine.duty] if given is None else given


def _grouped(of_bolts: Array, each: int) -> Array:
    """The mean of each so many bolts along a side."""
    designs = len(of_bolts)
    return np.reshape(of_bolts.reshape(designs, -1, each, 2).mean(axis=2), (designs, -1))


def _pads_at(foundation: Foundation, x: Array, y: Array, share_of_length: Array) -> Pads:
    chocks, ones = foundation.chocks, np.ones_like(share_of_length)
    assert chocks.length_mm is not None
    assert chocks.width_mm is not None
    return Pads(
        x=x,
        y=y if chocks.y_mm is None else np.sign(y) * column(chocks.y_mm * MM),
        length=column(chocks.length_mm * MM) * share_of_length,
        width=column(chocks.width_mm * MM) * ones,
        height=column(_height_mm(foundation) * MM) * ones,
    )


def _single_pads(foundation: Foundation) -> Pads:
    chocks = foundation.chocks

    def of_each(key: str, common_mm: Any = None) -> Array:
        own = (getattr(chock, key) for chock in chocks.plan or ())
        return columns(common_mm if size is None else size for size in own) * MM

    return Pads(
        x=of_each("x_mm"),
        y=of_each("y_mm"),
        length=of_each("length_mm", chocks.length_mm),
        width=of_each("width_mm", chocks.width_mm),
        height=of_each("height_mm", _height_mm(foundation)),
    )


def _nearest_pad(pads: Pads, bolts: Pattern) -> NDArray[np.intp]:
    deepest = pads.inset(0, bolts)
    holder = np.zeros(deepest.shape, dtype=np.intp)
    for pad in range(1, pads.x.shape[1]):
        inset = pads.inset(pad, bolts)
        holder[inset > deepest] = pad
        deepest = np.maximum(deepest, inset)
    return holder
