"""A maker's diagram of allowed moment and shear."""

from collections.abc import Sequence

import numpy as np

from shaftline.core.arrays import Array, apply, side_by_side


class Envelope:
    """A polygon, given by its corners in either direction."""

    def __init__(self, corners: Sequence[tuple[float, float]]) -> None:
        points = np.array(corners, dtype=np.float64)
        # A diagram is often closed by typing its first corner again.
        self.corners = points[(points != np.roll(points, -1, axis=0)).any(axis=1)]
        self._next = np.roll(self.corners, -1, axis=0)

    @property
    def convex(self) -> bool:
        """Whether it encloses an area, with every corner on one side of every edge."""
        edges = self._next - self.corners
        sides = _cross(edges[:, None], self.corners[None, :] - self.corners[:, None])
        slack = 1e-12 * np.abs(sides).max(initial=0)
        return bool(slack > 0 and ((sides >= -slack).all() or (sides <= slack).all()))

    def reach(self, moment: Array, shear: Array) -> Array:
        """How far (designs, 1) points lie from the centroid towards each edge; 1 is on the edge."""
        twice_areas = _cross(self.corners, self._next)
        centroid = twice_areas @ (self.corners + self._next) / (3 * twice_areas.sum())
        edges = self._next - self.corners
        normals = edges / _cross(edges, self.corners - centroid)[:, None]
        from_centroid = side_by_side(shear - centroid[1], centroid[0] - moment)
        return apply(normals[None], from_centroid)


def _cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
