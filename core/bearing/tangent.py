"""A film made linear about one state, with its pressures condensed out.

Its coordinates are the moves of its stations, upward and then to starboard, and last the logarithm
of its viscosity. Its totals are the forces on those stations, its torque and its side flow.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array
from shaftline.core.bearing.compiled import kernel
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.resultants import SHEAR_TORQUE, resultant_rates
from shaftline.core.bearing.tridiagonal import factorised

_NO_ROWS = np.zeros(0, dtype=np.intp)


class Correction(NamedTuple):
    """Newton's, with the journal held."""

    widening: float
    pressure: Array
    totals: Array
    """Their change."""


class Change(NamedTuple):
    """A step of one film."""

    coordinates: Array
    pressure: Array
    closing: float
    """The greatest share of a gap that it closes."""
    of_gaps: float
    """The greatest change of a gap, against itself."""
    of_load: float
    """The sum of the changes of pressure, as a force."""


class Tangent:
    """`rates` holds the change of the totals with each coordinate: (totals, coordinates)."""

    def __init__(self, film: Film) -> None:
        self._shapes, self._outward = film.shapes, film.outward
        self._by_pressure, self._by_shift = resultant_rates(
            film.mesh, film.surface, film.outward, film.gap, film.pressure, film.bore.compliance
        )
        self._factors, self._rows = None, _NO_ROWS
        if film.spin:
            self._by_opening = film.flow.by_opening
            self._factors = factorised(film.flow.by_pressure, film.flow.active)
            self._rows = self._factors.rows
        self._shifts = np.zeros((film.position.size + 1, 3, len(film.shapes)))
        count = film.position.shape[1]
        self._shifts[:count, 1] = self._shifts[count:-1, 2] = film.shapes.T
        turns = film.turn_rates() if film.follows_journal else None
        if turns is not None:
            # To turn the mesh one way is to turn the journal's eccentricity the other.
            self._shifts[:-1, 1:] -= turns[:, None, None] * film.turned(film.eccentricity)
        outflow = film.flow.by_viscosity if film.spin else None
        self._pressures, self.rates = self._response(self._shifts, outflow)
        self.rates[-2, -1] += film.resultants[SHEAR_TORQUE].sum()
        self.rates[-1, -1] -= film.side_flow
        if turns is not None:
            self.rates[:-2, :-1] += film.turned(film.station_forces).reshape(-1, 1) * turns

    def fits(self, film: Film) -> bool:
        """Whether the film of a later state is whole at the same nodes."""
        return self._factors is None or self._factors.active.tobytes() == film.flow.active.tobytes()

    def correction(self, outflow: Array | None, widening: float = 0.0) -> Correction:
        """That takes away this outflow from the nodes, and this widening of the bore."""
        shift = np.zeros((1, 3, len(self._shapes)))
        shift[0, 0] = -widening
        pressure, totals = self._response(shift, outflow)
        return Correction(widening, pressure, totals[:, 0])

    def change(self, film: Film, coordinates: Array, correction: Correction) -> Change:
        pressure, gap = np.zeros(film.pressure.shape), film.gap
        _superpose(coordinates, self._pressures, correction.pressure, self._rows, pressure)
        shift = (coordinates @ self._shifts.reshape(len(coordinates), -1)).reshape(3, -1)
        shift[0] = -correction.widening
        move = coordinates[:-1].reshape(2, -1) @ self._shapes.T
        fields = pressure, gap.separation, gap.separation_rate, film.mesh.areas
        constants = float(film.bore.compliance), float(film.bore.clearance), float(film.roughness)
        sizes = _measure(self._outward, shift, move, *fields, *constants, film.follows_journal)
        return Change(coordinates, pressure, *sizes)

    def _response(self, shifts: Array, outflow: Array | None) -> tuple[Array, Array]:
        """Of the pressure and the totals to each case. The last also takes away the outflow."""
        cases, _, places = shifts.shape
        pressures = np.zeros((len(self._rows), cases, places))
        if self._factors is not None and outflow is not None:
            work = np.zeros((3, places + 2))
            _inflows(self._by_opening, self._outward, shifts, outflow, self._rows, pressures, work)
            self._factors.solve(pressures)
        totals, work = np.zeros((2 * self._shapes.shape[1] + 2, cases)), np.empty((4, places))
        rates = self._by_pressure, self._by_shift
        _add_totals(*rates, pressures, shifts, self._rows, self._shapes, totals, work)
        return pressures, totals


@kernel
def _inflows(
    by_opening: Array,
    outward: Array,
    shifts: Array,
    outflow: Array,
    rows: NDArray[np.intp],
    inflows: Array,
    openings: Array,
) -> None:
    """`openings` is room for three angles, with a cell of nothing beyond each end."""
    _, cases, places = inflows.shape
    for n, i in enumerate(rows):
        for k in range(cases):
            for near in range(3):
                up, side = outward[0, i + near - 1], outward[1, i + near - 1]
                for j in range(places):
                    closing = up * shifts[k, 1, j] + side * shifts[k, 2, j]
                    openings[near, j + 1] = shifts[k, 0, j] - closing
            for j in range(places):
                inflows[n, k, j] = -(
                    by_opening[i, 0, j] * openings[0, j + 1]
                    + by_opening[i, 1, j] * openings[1, j]
                    + by_opening[i, 2, j] * openings[1, j + 1]
                    + by_opening[i, 3, j] * openings[1, j + 2]
                    + by_opening[i, 4, j] * openings[2, j + 1]
                )
        for j in range(places):
            inflows[n, cases - 1, j] -= outflow[i, j]


@kernel
def _add_totals(
    by_pressure: Array,
    by_shift: Array,
    pressures: Array,
    shifts: Array,
    rows: NDArray[np.intp],
    shapes: Array,
    totals: Array,
    cells: Array,
) -> None:
    places, count = shapes.shape
    for k in range(len(shifts)):
        for row in range(4):
            for j in range(places):
                cells[row, j] = (
                    by_shift[0, row, j] * shifts[k, 0, j]
                    + by_shift[1, row, j] * shifts[k, 1, j]
                    + by_shift[2, row, j] * shifts[k, 2, j]
                )
        for n, i in enumerate(rows):
            for row in range(4):
                for j in range(places):
                    cells[row, j] += by_pressure[i, row, j] * pressures[n, k, j]
        for j in range(places):
            for plane in range(2):
                totals[2 * count + plane, k] += cells[2 + plane, j]
                for station in range(count):
                    totals[plane * count + station, k] += cells[plane, j] * shapes[j, station]


@kernel
def _superpose(
    weights: Array, pressures: Array, correction: Array, rows: NDArray[np.intp], total: Array
) -> None:
    _, cases, places = pressures.shape
    for n, i in enumerate(rows):
        for j in range(places):
            total[i, j] = correction[n, 0, j]
        for k in range(cases):
            weight = weights[k]
            for j in range(places):
                total[i, j] += weight * pressures[n, k, j]


@kernel
def _measure(
    outward: Array,
    shift: Array,
    move: Array,
    pressure: Array,
    separation: Array,
    separation_rate: Array,
    areas: Array,
    compliance: float,
    clearance: float,
    roughness: float,
    follows_journal: bool,
) -> tuple[float, float, float]:
    """The last three fields of a `Change`. A gap may open thrice as far as it may close."""
    closing = of_gaps = of_load = 0.0
    angles, places = pressure.shape
    for j in range(places):
        closing = max(closing, max(abs(move[0, j]), abs(move[1, j])) / (clearance + roughness))
    for i in range(angles):
        up, side = outward[0, i], outward[1, i]
        for j in range(places):
            opening = shift[0, j] - up * shift[1, j] - side * shift[2, j]
            change = separation_rate[i, j] * (opening + compliance * pressure[i, j])
            most = max(-change, change / 3)
            if follows_journal:
                most = max(most, up * move[0, j] + side * move[1, j])
            scale = abs(separation[i, j] - roughness) + 1.5 * roughness
            if most > closing * scale:
                closing = most / scale
            scale = abs(separation[i, j]) + roughness
            if abs(change) > of_gaps * scale:
                of_gaps = abs(change) / scale
            of_load += abs(pressure[i, j]) * areas[i, j]
    return closing, of_gaps, of_load
