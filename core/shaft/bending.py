"""The shaft bent in one plane."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, apply
from shaftline.core.shaft.stations import Action, Quantity, Stations


@dataclass(frozen=True)
class PointLoads:
    """Upward forces or sagging couples, shaped (designs, stations)."""

    at: Stations
    values: Array
    action: Action = "force"


@dataclass(frozen=True)
class Bending:
    """All that acts on the shaft in a plane, and where its aft end lies.

    Applied loads alone make a `Bending` too, of a shaft clamped at its aft end; `supported`
    completes it. Every model of the bearings ends in one, so all are read in the same way.
    """

    distributed: tuple[Array, ...] = ()
    """Upward factors on the beam's distributed loads, each shaped (designs, 1)."""
    loads: tuple[PointLoads, ...] = ()
    origin: Array = field(default_factory=lambda: np.zeros((1, 2)))
    """Deflection and slope at x = 0."""

    def supported(self, supports: PointLoads, origin: Array) -> Self:
        return replace(self, loads=(*self.loads, supports), origin=origin)

    def shear(self, at: Stations) -> Array:
        return self._sum("shear", at)

    def moment(self, at: Stations) -> Array:
        return self._sum("moment", at)

    def slope(self, at: Stations) -> Array:
        return self._sum("slope", at) + self.origin[:, 1:]

    def deflection(self, at: Stations) -> Array:
        return self._sum("deflection", at) + (self.origin[:, :1] + self.origin[:, 1:] * at.x)

    def _sum(self, quantity: Quantity, at: Stations) -> Array:
        parts = [
            apply(at.influence(quantity, load.action, load.at), load.values)
            for load in self.loads
            if load.values.any()
        ]
        parts += [
            factor * at.distributed(quantity)[index]
            for index, factor in enumerate(self.distributed)
            if factor.any()
        ]
        # What all designs share is summed first, while it is still small.
        parts.sort(key=len)
        return sum(parts[1:], parts[0]) if parts else np.zeros((1, at.x.shape[1]))
