"""Arrays with a leading design axis.

The axis has length one for a quantity that all designs of a batch share, so that work on it
is done once and broadcasts. In memory it runs fastest (Fortran order), since NumPy is slow along
short rows.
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
    return np.array(value, dtype=np.float64, copy=None, ndmin=1)


def scalar(value: Real | None) -> float:
    """A field or a result of a batch of one design."""
    assert value is not None
    return float(per_design(value).item())


def column(value: Real) -> Array:
    """Shape (designs, 1), to broadcast against a row of stations or bearings."""
    return per_design(value)[:, None]


def columns(values: Iterable[Real]) -> Array:
    """Shape (designs, len(values))."""
    arrays = [per_design(value) for value in values]
    table = np.empty((max((len(array) for array in arrays), default=1), len(arrays)), order="F")
    for index, array in enumerate(arrays):
        table[:, index] = array
    return table


def side_by_side(*tables: Array) -> Array:
    """Join (designs, k) tables along their second axis."""
    designs = max(len(table) for table in tables)
    joined = np.empty((designs, sum(table.shape[1] for table in tables)), order="F")
    start = 0
    for table in tables:
        joined[:, start : start + table.shape[1]] = table
        start += table.shape[1]
    return joined


def apply(matrix: Array, vector: Array) -> Array:
    """Each design's (rows, k) matrix times its (k,) vector."""
    if len(matrix) == 1:
        return np.asarray(matrix[0] @ vector.T).T
    return np.asarray(np.einsum("...rk,...k->...r", matrix, vector, order="F"))


def may_be_nonzero(table: Array) -> bool:
    """False only for a zero that all designs share: looking through the rest costs too much."""
    return len(table) > 1 or bool(table.any())


def pick(table: Array, index: NDArray[np.intp]) -> Array:
    """Each design's entries of a (designs, k) table at its own (designs, m) indices."""
    if len(table) == 1:
        return table.ravel().take(index.T).T
    return np.take_along_axis(table, index, axis=1)
