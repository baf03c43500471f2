"""The reactions of a beam on point supports that push and pull, by the force method.

The unknowns are the reactions R and the initial parameters p: the deflection and slope of the aft
end. With F the beam's influence coefficients, C the supports' compliance and B the rigid modes,
the shaft meets each support where (F + C) R + B p = heights - deflection under the loads. Two
more equations leave no force and no moment beyond the fore end.
"""

import numpy as np

from shaftline.core.arrays import Array, Mask, apply, may_be_nonzero, side_by_side
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.stations import Stations

_TOLERANCE = 1e-6
"""Of the sum of the reactions' sizes."""
_ROUNDING = 4 * np.finfo(np.float64).eps


class PointSupports:
    def __init__(self, at: Stations, compliance: Array) -> None:
        self.at = at
        self._beyond = fore_end(at)
        flexibility = at.influence("deflection", "force", at)
        count = at.x.shape[1]
        designs = max(len(flexibility), len(compliance))
        self._matrix = matrix = np.zeros((designs, count + 2, count + 2), order="F")
        matrix[:, :count, :count] = flexibility
        matrix[:, range(count), range(count)] += compliance
        matrix[:, :count, count] = 1
        matrix[:, :count, count + 1] = at.x
        matrix[:, count, :count] = 1
        matrix[:, count + 1, :count] = self._beyond.x - at.x
        # Flexibilities are some 1e-8 m/N beside terms near one; scale them before pivoting.
        self._scale = np.abs(matrix[:, :count, :count]).max(axis=(1, 2))
        unknowns = np.ones((designs, 1, count + 2), order="F")
        unknowns[:, 0, :count] = 1 / self._scale[:, None]
        equations = 1 / (unknowns * self._scale[:, None, None]).transpose(0, 2, 1)
        inverse = np.asfortranarray(np.linalg.inv(matrix * unknowns * equations))
        self._inverse: Array = inverse * unknowns.transpose(0, 2, 1) * equations.transpose(0, 2, 1)

    @property
    def influence(self) -> Array:
        """Influence numbers: the change of each reaction (row) as each support (column) rises."""
        return self._inverse[:, :-2, :-2]

    def solve(self, applied: Bending, heights: Array) -> tuple[Bending, Array]:
        """The shaft under these loads on supports at these heights, and their reactions."""
        beyond = self._beyond
        demand = -side_by_side(
            applied.deflection(self.at), applied.shear(beyond), applied.moment(beyond)
        )
        unknowns = np.zeros((1, demand.shape[1]))
        if may_be_nonzero(demand):
            # The unsupported shaft sags far, so these terms nearly cancel: refine once.
            unknowns = apply(self._inverse, demand)
            unknowns = unknowns + apply(self._inverse, demand - apply(self._matrix, unknowns))
        if may_be_nonzero(heights):
            unknowns = unknowns + apply(self._inverse[:, :, :-2], heights)
        reactions = unknowns[:, :-2]
        return applied.supported(PointLoads(self.at, reactions), unknowns[:, -2:]), reactions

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
    """Where force or moment is left over at the fore end, beyond a millionth of `load`."""
    allowed = _TOLERANCE * (load + 1)
    force = np.abs(bending.shear(beyond)[:, 0])
    moment = np.abs(bending.moment(beyond) / beyond.x)[:, 0]
    return np.asarray(~((force <= allowed) & (moment <= allowed)))
