"""The grid over a bore, drawn together where the film is thin and the load is high."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.cells import cells_of, integral
from shaftline.core.bearing.compiled import kernel
from shaftline.core.bearing.grooves import Land

_LEAST_STEPS_A_LAND = 3
_HALVES = np.full(2, 0.5)
_EVEN = np.array([-math.pi, math.pi]), np.ones(2)
_Density: TypeAlias = tuple[Array, Array] | None
_Plan: TypeAlias = tuple[tuple[int, int], _Density, _Density]


@dataclass(frozen=True)
class Mesh:
    """Nodes round the bore, by cells along it. Fields over it are shaped (angles, places)."""

    angles: Array
    """From the bottom, in the direction of rotation. The first and last lie on a groove."""
    on_land: Mask
    """For each step between two angles."""
    faces: Array
    """Between the cells, from the aft end to the fore end."""
    places: Array
    """Where each cell takes its gap: its middle, or the end or the knuckle that it holds."""
    radius: float
    plan: _Plan

    @cached_property
    def _inward(self) -> Array:
        return np.array([np.cos(self.angles), np.sin(self.angles)])

    def outward(self, hand: float, turn: float) -> Array:
        """Up and to starboard at each angle, once `turn` is added to it: (2, angles)."""
        cos, sin = math.cos(turn), math.sin(turn)
        return np.asarray(np.dot(((-cos, sin), (-hand * sin, -hand * cos)), self._inward))

    @cached_property
    def steps(self) -> Array:
        return (self.angles[1:] - self.angles[:-1]) * self.radius

    @cached_property
    def arcs(self) -> Array:
        """The liner's share of each node, round the bore."""
        return np.correlate(self.steps * self.on_land, _HALVES, "full")

    @cached_property
    def widths(self) -> Array:
        return self.faces[1:] - self.faces[:-1]

    @cached_property
    def spacings(self) -> Array:
        """From the aft end through the cells' middles to the fore end."""
        return np.correlate(self.widths, _HALVES, "full")

    @cached_property
    def areas(self) -> Array:
        return self.arcs[:, None] * self.widths

    @cached_property
    def interior(self) -> Mask:
        """The angles that can hold pressure, shaped (angles, 1)."""
        interior = np.zeros((len(self.angles), 1), dtype=bool)
        interior[1:-1, 0] = self.on_land[:-1] & self.on_land[1:]
        return interior

    def refitted(self, bore: Bore) -> "Mesh":
        """Spread in the same way over another bore."""
        size, round_it, along_it = self.plan
        if along_it is not None:
            along_it = along_it[0] * (bore.length / (2 * self.faces[-1])), along_it[1]
        return mesh_of(bore, size, round_it, along_it)

    def resample(self, pressure: Array, source: Self, turn: float = 0.0) -> Array:
        """That on the mesh `source`, whose angles start `turn` behind these."""
        start = source.angles[0]
        wanted = (self.angles + (turn - start)) % math.tau + start
        rows = np.interp(wanted, source.angles, np.arange(len(source.angles)))
        columns = np.interp(self.places, source.places, np.arange(len(source.places)))
        resampled = np.zeros((len(rows), len(columns)))
        _interpolate(pressure, rows, columns, self.interior, resampled)
        return resampled


def mesh_of(
    bore: Bore,
    size: tuple[int, int],
    round_it: tuple[Array, Array] | None = None,
    along_it: tuple[Array, Array] | None = None,
) -> Mesh:
    """About `size` (steps round, cells along), spread by densities given as (where, density)."""
    lands = bore.lands or ((-math.pi, math.pi),)
    angles, on_land = _angles(lands, size[0], *(round_it or _EVEN))
    cells, plan = cells_of(bore, size[1], along_it), (size, round_it, along_it)
    return Mesh(angles, on_land, *cells, bore.radius, plan)


def _angles(
    lands: tuple[Land, ...], steps: int, known: Array, density: Array
) -> tuple[Array, Mask]:
    """Each step of a land holds as much of the density as any other."""
    known = np.concatenate([known - math.tau, known, known + math.tau])
    running = integral(known, np.concatenate([density] * 3))
    ends = np.interp(lands, known, running).tolist()
    total = sum(end - start for start, end in ends)
    nodes, shares = [-1], []
    for start, end in ends:
        count = max(round(steps * (end - start) / total), _LEAST_STEPS_A_LAND)
        nodes += [nodes[-1] + 1, nodes[-1] + 1 + count]
        shares += [start, end]
    angles = np.interp(np.interp(np.arange(nodes[-1] + 1), nodes[1:], shares), running, known)
    angles[nodes[1:]] = [angle for land in lands for angle in land]
    on_land = np.ones(nodes[-1], dtype=bool)
    on_land[nodes[2:-1:2]] = False
    return angles, on_land


@kernel
def _interpolate(
    pressure: Array, rows: Array, columns: Array, interior: Mask, found: Array
) -> None:
    """Bilinear, at fractional indices. It is zero where the nearest node has none, so that the edge
    of the film does not creep outward, which Newton's method would take steps to undo."""
    for i, row in enumerate(rows):
        if not interior[i, 0]:
            continue
        a = min(int(row), pressure.shape[0] - 2)
        for j, column in enumerate(columns):
            b = min(int(column), pressure.shape[1] - 2)
            if (
                pressure[int(row + 0.5), int(column + 0.5)] > 0
                or pressure[a + 1, b] > pressure[a, b]
            ):
                behind = pressure[a, b] + (column - b) * (pressure[a, b + 1] - pressure[a, b])
                ahead = pressure[a + 1, b] + (column - b) * (
                    pressure[a + 1, b + 1] - pressure[a + 1, b]
                )
                found[i, j] = behind + (row - a) * (ahead - behind)
