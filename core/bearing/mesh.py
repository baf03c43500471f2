"""The grid over a bore, drawn together where the film is thin and the load is high."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.bearing.bore import Bore, Land
from shaftline.core.bearing.cells import cells_of, divided, integral

_LEAST_STEPS_A_LAND = 3
_SAMPLES = np.linspace(0, 1, 33)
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
    def circle(self) -> Array:
        """The cosine and the sine of each angle."""
        return np.array([np.cos(self.angles), np.sin(self.angles)])

    @cached_property
    def steps(self) -> Array:
        return np.diff(self.angles) * self.radius

    @cached_property
    def arcs(self) -> Array:
        """The liner's share of each node, round the bore."""
        return np.convolve(self.steps * self.on_land, [0.5, 0.5])

    @cached_property
    def widths(self) -> Array:
        return np.diff(self.faces)

    @cached_property
    def spacings(self) -> Array:
        """From the aft end through the cells' middles to the fore end."""
        return np.convolve(self.widths, [0.5, 0.5])

    @cached_property
    def areas(self) -> Array:
        return self.arcs[:, None] * self.widths

    @cached_property
    def interior(self) -> Mask:
        """The angles that can hold pressure, shaped (angles, 1)."""
        return np.concatenate([[False], self.on_land[:-1] & self.on_land[1:], [False]])[:, None]

    def refitted(self, bore: Bore) -> "Mesh":
        """Spread in the same way over another bore."""
        size, round_it, along_it = self.plan
        if along_it is not None:
            along_it = along_it[0] * (bore.length / (2 * self.faces[-1])), along_it[1]
        return mesh_of(bore, size, round_it, along_it)

    def resample(self, field: Array, source: Self, turn: float = 0.0) -> Array:
        """A field of the mesh `source`, whose angles start `turn` behind these."""
        start = source.angles[0]
        wanted = (self.angles + turn - start) % math.tau + start
        round_it = _interpolated(field, source.angles, wanted)
        return _interpolated(round_it.T, source.places, self.places).T.copy()


def mesh_of(
    bore: Bore,
    size: tuple[int, int],
    round_it: tuple[Array, Array] | None = None,
    along_it: tuple[Array, Array] | None = None,
) -> Mesh:
    """About `size` (steps round, cells along), spread by densities given as (where, density)."""
    lands = bore.lands or ((-math.pi, math.pi),)
    angles = _angles(lands, size[0], round_it or (np.zeros(1), np.ones(1)))
    on_land = np.concatenate([np.arange(len(land)) > 0 for land in angles])[1:]
    cells, plan = cells_of(bore, size[1], along_it), (size, round_it, along_it)
    return Mesh(np.concatenate(angles), on_land, *cells, bore.radius, plan)


def _angles(lands: tuple[Land, ...], steps: int, density: tuple[Array, Array]) -> list[Array]:
    known = density[0]
    shares = []
    for start, end in lands:
        within = (known - start) % math.tau + start
        samples = np.union1d(start + (end - start) * _SAMPLES, within[within < end])
        shares.append((samples, integral(samples, np.interp(samples, *density, period=math.tau))))
    total = sum(running[-1] for _, running in shares)
    return [
        divided(samples, running, max(round(steps * running[-1] / total), _LEAST_STEPS_A_LAND))
        for samples, running in shares
    ]


def _interpolated(rows: Array, known: Array, wanted: Array) -> Array:
    position = np.interp(wanted, known, np.arange(len(known)))
    below = np.minimum(position.astype(np.intp), len(known) - 2)
    share = (position - below)[:, None]
    return np.asarray(rows[below] * (1 - share) + rows[below + 1] * share)
