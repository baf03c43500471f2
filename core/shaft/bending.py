"""The shaft bent in one plane."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, apply, may_be_nonzero, side_by_side
from shaftline.core.low_rank import LowRank
from shaftline.core.shaft.modes import RIGID, Modes
from shaftline.core.shaft.profile import just_aft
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
    """The displacement of each mode; the first two are the deflection and slope at x = 0."""
    modes: Modes = RIGID

    def supported(self, supports: PointLoads, origin: Array) -> Self:
        return replace(self, loads=(*self.loads, supports), origin=origin)

    def shear(self, at: Stations) -> Array:
        return self._sum("shear", at)

    def moment(self, at: Stations) -> Array:
        return self._sum("moment", at)

    def moment_factors(self, at: Stations) -> LowRank:
        """`moment` at stations that all designs share, without forming the table."""
        parts = [
            LowRank(f, shape)
            for f, shape in zip(self.distributed, at.distributed("moment"), strict=False)
        ]
        for load in (load for load in self.loads if may_be_nonzero(load.values)):
            if len(load.at.x) == 1:
                parts.append(
                    LowRank(load.values, at.influence("moment", load.action, load.at)[0].T)
                )
            else:
                parts += _moving_moments(at, load)
        return LowRank.sum([LowRank(np.zeros((1, 1)), at.x), *parts])

    def slope(self, at: Stations) -> Array:
        bent = self._sum("slope", at)
        if self.modes.couplings and may_be_nonzero(self.origin):
            return bent + apply(self.modes.slopes(at), self.origin)
        return bent + self.origin[:, 1:2]

    def deflection(self, at: Stations) -> Array:
        bent = self._sum("deflection", at)
        moved = may_be_nonzero(self.origin)
        return bent + apply(self.modes.deflections(at), self.origin) if moved else bent

    def jumps(self, coupling: str) -> tuple[Array, Array]:
        """In slope and in deflection at a coupling of a supported shaft, forward less aft."""
        own, turns = np.array([name == coupling for name in self.modes.names]), self.modes.turns
        return self.origin[:, own & turns].sum(axis=1), self.origin[:, own & ~turns].sum(axis=1)

    def generalised_forces(self, beyond: Stations) -> Array:
        """The loads' work on a unit of each mode: their force forward of it, or their moment about
        it. `beyond` is the shaft's fore end. Shaped (designs, modes)."""
        force, moment, modes = self.shear(beyond), self.moment(beyond), self.modes
        whole = side_by_side(force, force * beyond.x - moment)
        if len(modes) == 2:
            return whole
        at = Stations(beyond.beam, modes.x[:, 2:])
        about = force * (beyond.x - at.x) - moment + self.moment(at)
        return side_by_side(whole, np.where(modes.turns[2:], about, force - self.shear(at)))

    def _sum(self, quantity: Quantity, at: Stations) -> Array:
        parts = [
            apply(at.influence(quantity, load.action, load.at), load.values)
            for load in self.loads
            if may_be_nonzero(load.values)
        ]
        parts += [
            factor * at.distributed(quantity)[index]
            for index, factor in enumerate(self.distributed)
            if may_be_nonzero(factor)
        ]
        # What all designs share is summed first, while it is still small.
        parts.sort(key=len)
        return sum(parts[1:], parts[0]) if parts else np.zeros((1, at.x.shape[1]))


def _moving_moments(at: Stations, load: PointLoads) -> Iterator[LowRank]:
    """Of loads whose places differ between designs. A station forward of all those places sees
    a moment that is linear in its own position; only one among them needs a weight of its own."""
    x, reach = at.x[0], just_aft(at.x, at.aft)[0]
    for source, values in zip(load.at.x.T, load.values.T, strict=True):
        a, size = source[:, None], values[:, None]
        passed = (reach >= a.max())[None, :]
        among = np.flatnonzero((reach >= a.min()) & ~passed[0])
        alone = 1.0 * (among[:, None] == np.arange(len(x)))
        if load.action == "couple":
            yield LowRank(size, passed * 1.0)
            yield LowRank(size * (reach[among] >= a), alone)
        elif a.min() == a.max():
            yield LowRank(size, passed * (x - a[0]))
        else:
            yield LowRank(size, passed * x)
            yield LowRank(-size * a, passed * 1.0)
            yield LowRank(size * np.maximum(x[among, None] - source, 0).T, alone)
