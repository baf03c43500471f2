"""What the hull does to the bearings: its deflection moves and turns them, and it yields."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, column, columns, pick, side_by_side
from shaftline.core.sections.conditions import Operation
from shaftline.core.sections.hull import HullFlexibility
from shaftline.core.units import KN, MM

_SHORTEST_CHORD = 1 * MM


@dataclass(frozen=True)
class HullCompliance:
    bearings: Sequence[str]
    matrix: Array
    """Shaped (designs, bearings, bearings)."""

    @classmethod
    def of(cls, given: HullFlexibility) -> Self:
        """Without what rounding left of asymmetry and of negative eigenvalues."""
        count = len(given.bearings)
        typed = columns(entry for row in given.mm_per_kN for entry in row).reshape(-1, count, count)
        matrix = (typed + typed.transpose(0, 2, 1)) / 2
        values, vectors = np.linalg.eigh(matrix)
        matrix -= vectors * np.minimum(values, 0)[:, None] @ vectors.transpose(0, 2, 1)
        return cls(given.bearings, matrix * column(given.factor * MM / KN)[:, None])

    def among(self, supports: Sequence[str]) -> Array:
        """For any supports; one that it does not list neither sinks nor makes others sink."""
        chosen = np.array([[name == own for own in self.bearings] for name in supports], float)
        return np.asarray(chosen @ self.matrix @ chosen.T)


def hull_deflection(operation: Operation, x: Array, lengths: Array) -> Array:
    """Rise, side shift, slope and side slope of (designs, bearings), along a new first axis.

    Each curve is the cubic spline through its points, with not-a-knot ends. That is exact for a
    line, a parabola and a cubic, and linear in the deflections, as the loads then are. A bearing
    turns with the chord under it, which the rounding of a dense table hardly disturbs.
    """
    total, x = np.zeros((4, 1, x.shape[1])), x + column(operation.hull_origin)
    for points, factor in operation.hull_curves:
        knots = columns(point.x_mm for point in points) * MM
        room = np.minimum(x - knots.min(axis=1)[:, None], knots.max(axis=1)[:, None] - x)
        half = np.maximum(np.minimum(lengths / 2, room), _SHORTEST_CHORD / 2)
        places = side_by_side(x, x - half, x + half)
        planes = (columns(p.rise_mm for p in points), columns(p.side_shift_mm for p in points))
        curves = np.broadcast_arrays(*(_spline(knots, mm * MM, places) for mm in planes))
        centre, aft, fore = np.split(np.array(curves), 3, axis=2)
        parts = np.broadcast_arrays(centre, (fore - aft) / (2 * half))
        total = total + np.concatenate(parts) * column(factor)
    return total


def _spline(knots: Array, values: Array, x: Array) -> Array:
    """At (designs, places)."""
    if not values.any():
        return np.zeros((1, x.shape[1]))
    if len(knots) > 1:
        rows = (
            [table[row % len(table), None] for table in (knots, values, x)]
            for row in range(len(knots))
        )
        return np.concatenate([_spline(*row) for row in rows])
    # SciPy's splines take long to import, and most studies have no curve.
    from scipy.interpolate import CubicSpline

    order = np.argsort(knots[0])
    spline = CubicSpline(knots[0, order], values[:, order].T)
    # Each design has its own places, whereas SciPy would evaluate every curve at all of them.
    piece = np.searchsorted(spline.x[1:-1], x, side="right")
    t = x - spline.x[piece]
    a, b, c, d = (pick(coefficient.T, piece) for coefficient in spline.c)
    return np.asarray(d + t * (c + t * (b + t * a)))
