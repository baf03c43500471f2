"""The reactions of a beam on point supports that push and pull, by the force method.

The unknowns are the reactions R and the displacements q of the modes: the initial parameters at the
aft end, and what each flexible coupling gives. With F the beam's influence coefficients, C the
supports' compliance and B the modes' deflections, the shaft meets each support where
(F + C) R + B q = heights - deflection under the loads. Each mode is in balance where
B' R - k q = - the loads' generalised force, k being its stiffness.
"""

from dataclasses import replace
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, Mask, apply, may_be_nonzero, side_by_side
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.modes import RIGID, Modes
from shaftline.core.shaft.stations import Stations

_TOLERANCE = 1e-6
"""Of the sum of the reactions' sizes."""
_ROUNDING = 4 * np.finfo(np.float64).eps


class PointSupports:
    def __init__(self, at: Stations, compliance: Array, modes: Modes = RIGID) -> None:
        """`compliance` is a matrix for each design, or only its diagonal."""
        self.at, self.modes, self._beyond = at, modes, fore_end(at)
        self._count = count = at.x.shape[1]
        if compliance.ndim == 2:
            compliance = compliance[:, None] * np.eye(count)
        flexibility, moved = at.influence("deflection", "force", at), modes.deflections(at)
        designs = max(map(len, (flexibility, compliance, moved, modes.stiffness)))
        size = count + len(modes)
        self._matrix = matrix = np.zeros((designs, size, size), order="F")
        matrix[:, :count, :count] = flexibility
        matrix[:, :count, :count] += compliance
        matrix[:, :count, count:] = moved
        matrix[:, count:, :count] = moved.transpose(0, 2, 1)
        matrix[:, range(count, size), range(count, size)] = -modes.stiffness
        # Flexibilities are some 1e-8 m/N beside terms near one; scale them before pivoting.
        self._scale = np.abs(matrix[:, :count, :count]).max(axis=(1, 2))
        scale = self._scale[:, None]
        unknowns, equations = np.ones((2, designs, size))
        unknowns[:, :count] = 1 / scale
        equations[:, count:] = scale / (1 + modes.stiffness * scale)
        inverse = np.linalg.inv(matrix * unknowns[:, None] * equations[:, :, None])
        self._inverse: Array = np.asfortranarray(
            inverse * unknowns[:, :, None] * equations[:, None]
        )

    @classmethod
    def in_both_planes(
        cls, at: Stations, compliance: tuple[Array, Array], modes: Modes
    ) -> tuple[Self, Self]:
        """Up and sideways; one and the same where the supports are alike in both."""
        up = cls(at, compliance[0], modes)
        return up, up if np.array_equal(*compliance) else cls(at, compliance[1], modes)

    @property
    def influence(self) -> Array:
        """Influence numbers: the change of each reaction (row) as each support (column) rises."""
        return self._inverse[:, : self._count, : self._count]

    def solve(self, applied: Bending, heights: Array) -> tuple[Bending, Array]:
        """The shaft under these loads on supports at these heights, and their reactions."""
        if applied.modes is not self.modes:
            applied = replace(applied, modes=self.modes)
        count = self._count
        demand = -side_by_side(
            applied.deflection(self.at), applied.generalised_forces(self._beyond)
        )
        unknowns = np.zeros((1, demand.shape[1]))
        if may_be_nonzero(demand):
            # The unsupported shaft sags far, so these terms nearly cancel: refine once.
            unknowns = apply(self._inverse, demand)
            unknowns = unknowns + apply(self._inverse, demand - apply(self._matrix, unknowns))
        if may_be_nonzero(heights):
            unknowns = unknowns + apply(self._inverse[:, :, :count], heights)
        reactions = unknowns[:, :count]
        return applied.supported(PointLoads(self.at, reactions), unknowns[:, count:]), reactions

    def ill_conditioned(self) -> Mask:
        """Where rounding in the flexibilities could move the reactions by more than is allowed."""
        stiffest = np.abs(self.influence).max(axis=(1, 2))
        return np.asarray(~(_ROUNDING * self._scale * stiffest <= _TOLERANCE))

    def unbalanced(self, bending: Bending, reactions: Array) -> Mask:
        return unbalanced(bending, self._beyond, np.abs(reactions).sum(axis=1))


def fore_end(like: Stations) -> Stations:
    """Just beyond the shaft, so that everything on it counts."""
    return Stations(like.beam, like.beam.profile.length * (1 + 1e-9))


def unbalanced(bending: Bending, beyond: Stations, load: Array) -> Mask:
    """Where force or moment is left over at the fore end, or at a flexible coupling, beyond a
    millionth of `load`."""
    modes = bending.modes
    left = bending.generalised_forces(beyond)
    if modes.couplings:
        left = left - modes.stiffness * bending.origin
    worst = np.abs(left / np.where(modes.turns, beyond.x, 1)).max(axis=1)
    return np.asarray(~(worst <= _TOLERANCE * (load + 1)))
