"""Natural modes of discs on a flexible shaft, and how spin couples them.

The modes at rest come from the influence coefficient method: with the flexibility F and the
masses and diametral inertias M, they solve F M u = u / w^2. No stiffness matrix is formed, so
rigid supports and very short segments do no harm. The gyroscopic moments are then projected on the
lowest modes (Rayleigh-Ritz), which leaves small symmetric eigenproblems. Nothing is damped.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self, TypeAlias

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.whirling.inertia import Inertia

Direction: TypeAlias = Literal["forward", "backward"]
DIRECTIONS: tuple[Direction, ...] = ("forward", "backward")

_ROUNDING = 1e-11
"""Of the greatest eigenvalue. Below it lies a disc on a rigid support, which has no mode."""
_STRAIGHT = 1e-9
"""An orbit this flat is a line, which is a forward and a backward circle in equal parts."""


@dataclass(frozen=True)
class PlaneModes:
    """The lowest modes at rest in one plane, each of unit modal mass."""

    frequencies: Array
    """In rad/s, rising."""
    shapes: Array
    """The deflections of the discs and then their rotations: (2 x discs, modes)."""
    complete: bool
    """Whether the discs have no further modes."""

    @classmethod
    def of(cls, flexibility: Array, inertia: Inertia, count: int) -> Self:
        """`flexibility` has a row and a column for each deflection and then each rotation."""
        root = np.sqrt(np.concatenate([inertia.mass, inertia.diametral]))
        heavy = root > 0
        matrix = (root[:, None] * flexibility * root)[heavy][:, heavy]
        values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
        real = np.flatnonzero(values > _ROUNDING * values.max(initial=0))[::-1]
        kept = real[:count]
        shapes = flexibility[:, heavy] @ (root[heavy, None] * vectors[:, kept]) / values[kept]
        return cls(values[kept] ** -0.5, shapes, complete=len(real) <= count)


@dataclass(frozen=True)
class Rotor:
    """The modes of both planes, coupled by the gyroscopic moments of the discs.

    With the side motion a quarter turn behind the upward one, the modal amplitudes q of a whirl of
    frequency w at the spin W obey (L - w^2 I + w W G) q = 0. L holds the squares of the
    frequencies at rest, and G the polar inertias. Where the planes are alike the orbits are
    circles, and one plane is enough.
    """

    inertia: Inertia
    up: PlaneModes
    side: PlaneModes

    @property
    def is_isotropic(self) -> bool:
        return self.side is self.up

    @property
    def highest_frequency(self) -> float:
        """Up to which the results are converged: the lowest third of the modes that were kept."""
        planes = (p.frequencies for p in (self.up, self.side) if not p.complete)
        cut = [frequencies[len(frequencies) // 3] for frequencies in planes]
        return float(min(cut, default=np.inf))

    def critical_speeds(self, order: float) -> dict[Direction, Array]:
        """The spins W at which w = order x W, rising: (I - G / order) q = L q / w^2."""
        inverse, gyroscopic = 1 / self._frequencies, self._gyroscopic / order

        def solved(sign: int) -> tuple[Array, Array]:
            mass = np.eye(len(inverse)) - sign * gyroscopic
            values, vectors = np.linalg.eigh(inverse[:, None] * mass * inverse)
            # A disc that the spin stiffens faster than the order rises is never in resonance.
            real = np.flatnonzero(values > _ROUNDING * inverse.max() ** 2)[::-1]
            return values[real] ** -0.5 / order, inverse[:, None] * vectors[:, real]

        if self.is_isotropic:
            return {"forward": solved(1)[0], "backward": solved(-1)[0]}
        return self._by_direction(*solved(1))

    def whirl_frequencies(self, spin: float) -> dict[Direction, Array]:
        """At one spin, rising. The quadratic problem is made linear with p = sqrt(L) q / w."""
        root = np.diag(self._frequencies)
        values, vectors = np.linalg.eigh(
            np.block([[spin * self._gyroscopic, root], [root, 0 * root]])
        )
        count = len(root)
        if self.is_isotropic:
            return {"forward": values[count:], "backward": -values[:count][::-1]}
        return self._by_direction(values[count:], vectors[:count, count:])

    @cached_property
    def _frequencies(self) -> Array:
        planes = (self.up,) if self.is_isotropic else (self.up, self.side)
        return np.concatenate([plane.frequencies for plane in planes])

    @cached_property
    def _gyroscopic(self) -> Array:
        discs = len(self.inertia.x)
        across = self.up.shapes[discs:].T * self.inertia.polar @ self.side.shapes[discs:]
        if self.is_isotropic:
            return np.asarray(across)
        rows, columns = across.shape
        return np.block(
            [[np.zeros((rows, rows)), across], [across.T, np.zeros((columns, columns))]]
        )

    def _by_direction(self, values: Array, amplitudes: Array) -> dict[Direction, Array]:
        """A whirl is forward if the discs' elliptical orbits, weighed by inertia, turn with the
        shaft."""
        count = len(self.up.frequencies)
        up, side = self.up.shapes @ amplitudes[:count], self.side.shapes @ amplitudes[count:]
        weights = np.concatenate([self.inertia.mass, self.inertia.diametral])
        sense = weights @ (up * side) / (weights @ (up * up + side * side))
        return {"forward": values[sense > -_STRAIGHT], "backward": values[sense < _STRAIGHT]}
