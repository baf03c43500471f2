"""Arrays with a leading design axis.

The axis has length one for a quantity that all designs of a batch share, so that work on it
is done once and broadcasts.
"""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Real: TypeAlias = float | Array


def per_design(value: Real) -> Array:
    """Shape (designs,)."""
    return np.atleast_1d(np.asarray(value, dtype=np.float64))


def column(value: Real) -> Array:
    """Shape (designs, 1), to broadcast against a row of stations or bearings."""
    return per_design(value)[:, None]


def columns(values: Iterable[Real]) -> Array:
    """Shape (designs, len(values))."""
    arrays = [per_design(value) for value in values]
    table = np.empty((max((len(array) for array in arrays), default=1), len(arrays)))
    for index, array in enumerate(arrays):
        table[:, index] = array
    return table


def side_by_side(*tables: Array) -> Array:
    """Join (designs, k) tables along their second axis."""
    designs = max(len(table) for table in tables)
    return np.concatenate([np.broadcast_to(t, (designs, t.shape[1])) for t in tables], axis=1)


def apply(matrix: Array, vector: Array) -> Array:
    """Each design's (rows, k) matrix times its (k,) vector."""
    if len(matrix) == 1:
        return np.asarray(vector @ matrix[0].T)
    return np.asarray(np.matmul(matrix, vector[:, :, None])[:, :, 0])


def pick(table: Array, index: NDArray[np.intp]) -> Array:
    """Each design's entries of a (designs, k) table at its own (designs, m) indices."""
    if len(table) == 1:
        return table.ravel()[index]
    return np.take_along_axis(table, index, axis=1)
