"""A film made linear about one state, with its pressures condensed out.

Its coordinates are the moves of its stations, upward and then to starboard, and last the logarithm
of its viscosity. Its totals are the forces on those stations, its torque and its side flow.
"""

from copy import copy
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array, Mask
from shaftline.core.bearing.compiled import kernel
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.resultants import resultant_rates
from shaftline.core.bearing.tridiagonal import factorised

_NO_ROWS = np.zeros(0, dtype=np.intp)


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
    """Its cases are a unit of each coordinate, and last Newton's correction, the journal held."""

    def __init__(self, film: Film) -> None:
        self._shapes, self._outward = film.shapes, film.outward
        self._by_pressure, self._by_shift = resultant_rates(
            film.mesh, film.surface, film.outward, film.gap, film.pressure, film.bore.compliance
        )
        self._factors, self._rows, outflows = None, _NO_ROWS, None
        self._corrects = True
        if film.spin:
            self._by_opening, outflows = film.flow.by_opening, film.flow.outflows
            self._factors = factorised(film.flow.by_pressure, film.flow.active)
            self._rows = self._factors.rows
        places, count = film.shapes.shape
        self._shifts = shifts = np.zeros((2 * count + 2, 3, places))
        shifts[:count, 1] = shifts[count:-2, 2] = film.shapes.T
        shifts[-1, 0] = -film.widening
        turns = film.turn_rates() if film.follows_journal else None
        if turns is not None:
            # To turn the mesh one way is to turn the journal's eccentricity the other.
            shifts[:-2, 1:] -= turns[:, None, None] * film.turned(film.eccentricity)
        self._pressures, self._totals = self._response(shifts, outflows)
        self._totals[-2, -2] += film.shear_torque
        self._totals[-1, -2] -= film.side_flow
        if turns is not None:
            self._totals[:-2, :-2] += film.turned(film.station_forces).reshape(-1, 1) * turns

    @property
    def rates(self) -> Array:
        """The change of the totals with each coordinate: (totals, coordinates)."""
        return self._totals[:, :-1]

    @property
    def correction(self) -> Array:
        """Of the totals."""
        return self._totals[:, -1] * self._corrects

    def without_correction(self) -> Self:
        other = copy(self)
        other._corrects = False
        return other

    def correcting(self, outflow: Array) -> Self:
        """The same, but its correction takes this outflow from the nodes."""
        other = copy(self)
        other._pressures, other._totals = self._pressures.copy(), self._totals.copy()
        other._corrects = True
        other._pressures[:, -1:], other._totals[:, -1:] = self._response(
            self._shifts[-1:], outflow[None]
        )
        return other

    def change(self, film: Film, coordinates: Array) -> Change:
        pressure, shift = np.zeros(film.pressure.shape), np.zeros((5, len(self._shapes)))
        cases = self._pressures, self._shifts, self._shapes
        weights = np.append(coordinates, self._corrects)
        _superpose(weights, *cases, self._rows, pressure, shift)
        fields = pressure, film.gap.separation, film.gap.separation_rate, film.mesh.areas
        constants = float(film.bore.compliance), float(film.bore.clearance), float(film.roughness)
        sizes = _measure(self._outward, shift, *fields, *constants, film.follows_journal)
        return Change(coordinates, pressure, *sizes)

    def _response(self, shifts: Array, outflows: Array | None) -> tuple[Array, Array]:
        """Of the pressure and the totals to each case. The last cases take away the outflows."""
        cases, _, places = shifts.shape
        pressures = np.zeros((len(self._rows), cases, places))
        if self._factors is not None and outflows is not None:
            padded, work = np.zeros((cases, 3, places + 2)), np.empty((3, 3, places))
            padded[..., 1:-1] = shifts
            moving = np.asarray(shifts.any(axis=2))
            given = self._by_opening, self._outward, padded, moving, outflows
            _inflows(*given, self._rows, pressures, work)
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
    used: Mask,
    outflows: Array,
    rows: NDArray[np.intp],
    inflows: Array,
    by_shift: Array,
) -> None:
    """`by_shift` is room for the outflow of one angle's nodes by each part of a shift, in the cell
    aft, their own and that forward. `shifts` has a cell of nothing beyond each end."""
    _, cases, places = inflows.shape
    for n, i in enumerate(rows):
        for part in range(3):
            behind = -outward[part - 1, i - 1] if part else 1.0
            own = -outward[part - 1, i] if part else 1.0
            ahead = -outward[part - 1, i + 1] if part else 1.0
            for j in range(places):
                round_it = behind * by_opening[i, 0, j] + ahead * by_opening[i, 4, j]
                by_shift[part, 0, j] = own * by_opening[i, 1, j]
                by_shift[part, 1, j] = own * by_opening[i, 2, j] + round_it
                by_shift[part, 2, j] = own * by_opening[i, 3, j]
        for k in range(cases):
            for part in range(3):
                if used[k, part]:
                    for j in range(places):
                        inflows[n, k, j] -= (
                            by_shift[part, 0, j] * shifts[k, part, j]
                            + by_shift[part, 1, j] * shifts[k, part, j + 1]
                            + by_shift[part, 2, j] * shifts[k, part, j + 2]
                        )
        for k in range(len(outflows)):
            for j in range(places):
                inflows[n, cases - len(outflows) + k, j] -= outflows[k, i, j]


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
    weights: Array,
    pressures: Array,
    shifts: Array,
    shapes: Array,
    rows: NDArray[np.intp],
    pressure: Array,
    shift: Array,
) -> None:
    """The last two rows of `shift` take the journal's own move, without the turn of the mesh."""
    places, count = shapes.shape
    for k, weight in enumerate(weights):
        for n, i in enumerate(rows):
            for j in range(places):
                pressure[i, j] += weight * pressures[n, k, j]
        for j in range(places):
            for row in range(3):
                shift[row, j] += weight * shifts[k, row, j]
    for j in range(places):
        for station in range(count):
            shift[3, j] += weights[station] * shapes[j, station]
            shift[4, j] += weights[count + station] * shapes[j, station]


@kernel
def _measure(
    outward: Array,
    shift: Array,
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
        closing = max(closing, max(abs(shift[3, j]), abs(shift[4, j])) / (clearance + roughness))
    for i in range(angles):
        up, side = outward[0, i], outward[1, i]
        for j in range(places):
            opening = shift[0, j] - up * shift[1, j] - side * shift[2, j]
            change = separation_rate[i, j] * (opening + compliance * pressure[i, j])
            most = max(-change, change / 3)
            if follows_journal:
                most = max(most, up * shift[3, j] + side * shift[4, j])
            scale = abs(separation[i, j] - roughness) + 1.5 * roughness
            if most > closing * scale:
                closing = most / scale
            scale = abs(separation[i, j]) + roughness
            if abs(change) > of_gaps * scale:
                of_gaps = abs(change) / scale
            of_load += abs(pressure[i, j]) * areas[i, j]
    return closing, of_gaps, of_load
