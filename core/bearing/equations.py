"""The equations that join films and point bearings to their structure, and their Jacobian.

The unknowns are each film's coordinates, the points' lifts and reactions, and the rigid
displacements. The equations stand in the same order: compatibility at each film's stations and its
heat balance, compatibility and contact at the points, and the balance of each rigid mode.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array
from shaftline.core.bearing.compiled import kernel
from shaftline.core.bearing.structure import Structure

FORCE_AS_LENGTH = 1e-9
"""In m/N: it scales forces like positions, and has no part in the answer."""
_REGULARISATION = 1e-14
"""It keeps the Jacobian regular while the shaft slides on a point."""


class Layout(NamedTuple):
    """Where each unknown stands."""

    films: tuple[slice, ...]
    lifts: slice
    reactions: slice
    rigid: slice
    places: NDArray[np.intp]
    """Of the structure's: (2, places)."""
    modes: NDArray[np.intp]


class Equations:
    """`forces` are those of the films and points, each where its move stands among the unknowns,
    and each film's misfit in heat."""

    def __init__(self, structure: Structure, stations: tuple[int, ...]) -> None:
        modes = structure.rigid_modes
        self.layout = layout = _layout(stations, len(structure.clearances), modes.shape[2])
        places, balance, size = layout.places, layout.modes, layout.rigid.stop
        self._clearances = np.array(structure.clearances, dtype=np.float64)
        self._constant, self._by_forces = np.zeros(size), np.zeros((size, layout.lifts.stop))
        self._constant[places] = structure.free
        self._constant[balance] = structure.loads * FORCE_AS_LENGTH
        self._by_forces[places[:, :, None], places[:, None]] = structure.flexibility
        self._by_forces[balance[:, None], places[:, :, None]] = modes * -FORCE_AS_LENGTH
        for own in layout.films:
            self._by_forces[own.stop - 1, own.stop - 1] = 1
        self._linear = np.zeros((size, size))
        self._linear[places, places] = 1
        self._linear[places[:, :, None], balance[:, None]] = -modes
        self._linear[balance, balance] = -structure.mode_stiffness * FORCE_AS_LENGTH
        self._linear[:, layout.reactions] = self._by_forces[:, layout.lifts] / -FORCE_AS_LENGTH

    def at(self, unknowns: Array, forces: Array, rates: Array) -> tuple[Array, Array]:
        """Minus the Jacobian, and the residuals. `forces` is for the films alone, and `rates` holds
        their change with the films' coordinates."""
        matrix, right = self._linear.copy(), self._constant.copy()
        _add_films(unknowns, self._by_forces, forces, rates, matrix, right)
        _add_points(unknowns, self._clearances, len(forces), matrix, right)
        return matrix, right


@kernel
def eliminate(matrix: Array, right: Array) -> float:
    """Gaussian elimination with scaled partial pivoting, in place: `right` becomes the solution.
    Returns the determinant's sign. At this size LAPACK takes several times as long."""
    size, sign = len(right), 1.0
    for row in range(size):
        largest = 0.0
        for column in range(size):
            largest = max(largest, abs(matrix[row, column]))
        right[row] /= largest
        for column in range(size):
            matrix[row, column] *= 1 / largest
    for step in range(size):
        best = step
        for row in range(step + 1, size):
            if abs(matrix[row, step]) > abs(matrix[best, step]):
                best = row
        if best != step:
            sign, right[step], right[best] = -sign, right[best], right[step]
            for column in range(size):
                matrix[step, column], matrix[best, column] = (
                    matrix[best, column],
                    matrix[step, column],
                )
        pivot_row = matrix[step, step:]
        sign = sign if pivot_row[0] > 0 else -sign
        for row in range(step + 1, size):
            if matrix[row, step]:
                factor, rest = matrix[row, step] / pivot_row[0], matrix[row, step:]
                right[row] -= factor * right[step]
                for column in range(len(rest)):
                    rest[column] -= factor * pivot_row[column]
    for row in range(size - 1, -1, -1):
        left = right[row]
        for column in range(row + 1, size):
            left -= matrix[row, column] * right[column]
        right[row] = left / matrix[row, row]
    return sign


@lru_cache(maxsize=64)
def _layout(stations: tuple[int, ...], points: int, modes: int) -> Layout:
    films, places, start = [], [], 0
    for count in stations:
        films.append(slice(start, start + 2 * count + 1))
        places.append(start + np.arange(2 * count).reshape(2, count))
        start += 2 * count + 1
    places.append(start + np.arange(2 * points).reshape(2, points))
    reactions, rigid = start + 2 * points, start + 4 * points
    return Layout(
        tuple(films),
        slice(start, reactions),
        slice(reactions, rigid),
        slice(rigid, rigid + 2 * modes),
        np.hstack(places),
        rigid + np.arange(2 * modes).reshape(2, modes),
    )


@kernel
def _add_films(
    unknowns: Array, by_forces: Array, forces: Array, rates: Array, matrix: Array, right: Array
) -> None:
    for row in range(len(right)):
        residual = right[row]
        for column in range(len(right)):
            residual -= matrix[row, column] * unknowns[column]
        for force in range(len(forces)):
            weight = by_forces[row, force]
            if weight != 0:
                residual += weight * forces[force]
                for column in range(len(forces)):
                    matrix[row, column] -= weight * rates[force, column]
        right[row] = residual


@kernel
def _add_points(
    unknowns: Array, clearances: Array, first: int, matrix: Array, right: Array
) -> None:
    """Contact holds where the shaft is the projection of itself, moved against the reaction, on the
    places that its bearing allows (Alart and Curnier). `rate` is that projection's derivative."""
    points = len(clearances)
    for point, clearance in enumerate(clearances):
        lifts = first + point, first + points + point
        rows = lifts[0] + 2 * points, lifts[1] + 2 * points
        up = unknowns[lifts[0]] - unknowns[rows[0]]
        side = unknowns[lifts[1]] - unknowns[rows[1]]
        distance = math.hypot(up - clearance, side)
        if clearance == math.inf:
            lifted = 1.0 if up > 0 else 0.0
            nearest, rate = (lifted * up, 0.0), (lifted, 0.0, 0.0)
        elif distance < clearance:
            nearest, rate = (up, side), (1.0, 0.0, 1.0)
        else:
            cos, sin, share = (up - clearance) / distance, side / distance, clearance / distance
            nearest = clearance * (1 + cos), clearance * sin
            rate = share * sin * sin, -share * cos * sin, share * cos * cos
        for one in range(2):
            right[rows[one]] = nearest[one] - unknowns[lifts[one]]
            for other in range(2):
                matrix[rows[one], lifts[other]] = -rate[one + other]
                matrix[rows[one], rows[other]] = rate[one + other]
            matrix[rows[one], lifts[one]] += 1 + _REGULARISATION
