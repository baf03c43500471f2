"""A five-point stencil over a mesh, solved as a block-tridiagonal system (the Thomas algorithm).

Each block is one angle's row of cells. No pivoting is needed, since more pressure in a node always
means more flow out of it, and what leaves one node enters another. Fields are shaped (angles,
cases, places), so that a block acts on all cases in one matrix product.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array, Mask
from shaftline.core.bearing.compiled import kernel


class Factors(NamedTuple):
    stencil: Array
    """On the nodes behind, aft, own, forward and ahead: (angles, 5, places)."""
    active: Mask
    """The nodes that have an equation. The solution is zero at the others."""
    rows: NDArray[np.intp]
    """The angles that have such a node."""
    inverses: Array
    """Of the eliminated blocks of those angles, transposed."""

    def solve(self, right: Array) -> Array:
        """In place, for a right-hand side over `rows` alone."""
        _substitute(self.stencil, self.rows, self.inverses, right, np.empty((2, *right.shape[1:])))
        return right


def factorised(stencil: Array, active: Mask) -> Factors:
    rows, width = np.asarray(active.any(axis=1)).nonzero()[0], active.shape[1]
    inverses = np.empty((len(rows), width, width))
    _eliminate(stencil, active, rows, inverses, np.empty(width))
    return Factors(stencil, active, rows, inverses)


@kernel
def _eliminate(
    stencil: Array, active: Mask, rows: NDArray[np.intp], inverses: Array, pivot_row: Array
) -> None:
    width = len(pivot_row)
    for n, i in enumerate(rows):
        block = inverses[n]
        follows = n > 0 and rows[n - 1] == i - 1
        for k in range(width):
            ahead = stencil[i - 1, 4, k]
            for j in range(width):
                block[k, j] = -ahead * inverses[n - 1, k, j] * stencil[i, 0, j] if follows else 0.0
        for j in range(width):
            block[j, j] += stencil[i, 2, j]
            if j:
                block[j - 1, j] += stencil[i, 1, j]
                block[j, j - 1] += stencil[i, 3, j - 1]
        for j in range(width):
            if not active[i, j]:
                for k in range(width):
                    block[j, k] = block[k, j] = 0.0
        # Gauss-Jordan inversion in place.
        for p in range(width):
            if not active[i, p]:
                continue
            pivot = 1 / block[p, p]
            for j in range(width):
                pivot_row[j] = block[p, j] * pivot
            for k in range(width):
                factor = block[k, p]
                for j in range(width):
                    block[k, j] -= factor * pivot_row[j]
                block[k, p] = -factor * pivot
            for j in range(width):
                block[p, j] = pivot_row[j]
            block[p, p] = pivot


@kernel
def _substitute(
    stencil: Array, rows: NDArray[np.intp], inverses: Array, right: Array, work: Array
) -> None:
    count, cases, width = right.shape
    given, found = work[0], work[1]
    for n in range(count):
        i = rows[n]
        follows = n > 0 and rows[n - 1] == i - 1
        for k in range(cases):
            for j in range(width):
                behind = stencil[i, 0, j] * right[n - 1, k, j] if follows else 0.0
                given[k, j] = right[n, k, j] - behind
        np.dot(given, inverses[n], right[n])
    for n in range(count - 2, -1, -1):
        i = rows[n]
        if rows[n + 1] == i + 1:
            for k in range(cases):
                for j in range(width):
                    given[k, j] = stencil[i, 4, j] * right[n + 1, k, j]
            np.dot(given, inverses[n], found)
            for k in range(cases):
                for j in range(width):
                    right[n, k, j] -= found[k, j]
