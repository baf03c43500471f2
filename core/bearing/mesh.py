"""The grid over a bore, drawn together where the film is thin and the load is high."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.bearing.bore import Bore, Land

_SHORTEST_END, _LONGEST_END = 0.002, 1 / 16
_LEAST_STEPS_A_LAND = 3
_SAMPLES = np.linspace(0, 1, 257)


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

    @cached_property
    def steps(self) -> Array:
        return np.diff(self.angles) * self.radius

    @cached_property
    def arcs(self) -> Array:
        """The liner's share of each node, round the bore."""
        halves = np.concatenate([[0], self.steps * self.on_land / 2, [0]])
        return np.asarray(halves[:-1] + halves[1:])

    @cached_property
    def widths(self) -> Array:
        return np.diff(self.faces)

    @cached_property
    def spacings(self) -> Array:
        """From the aft end through the cells' middles to the fore end."""
        halves = np.concatenate([[0], self.widths / 2, [0]])
        return np.asarray(halves[:-1] + halves[1:])

    @cached_property
    def areas(self) -> Array:
        return self.arcs[:, None] * self.widths

    @cached_property
    def interior(self) -> Mask:
        """The angles that can hold pressure, shaped (angles, 1)."""
        return np.concatenate([[False], self.on_land[:-1] & self.on_land[1:], [False]])[:, None]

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
    faces = _faces(bore, size[1], along_it)
    places = (faces[:-1] + faces[1:]) / 2
    if bore.knuckle is not None:
        places[np.abs(places - bore.knuckle).argmin()] = bore.knuckle
    places[[0, -1]] = faces[[0, -1]]
    return Mesh(np.concatenate(angles), on_land, faces, places, bore.radius)


def _angles(lands: tuple[Land, ...], steps: int, density: tuple[Array, Array]) -> list[Array]:
    known = density[0]
    shares = []
    for start, end in lands:
        within = (known - start) % math.tau + start
        samples = np.union1d(start + (end - start) * _SAMPLES[::8], within[within < end])
        shares.append((samples, _running(samples, np.interp(samples, *density, period=math.tau))))
    total = sum(running[-1] for _, running in shares)
    return [
        _divided(samples, running, max(round(steps * running[-1] / total), _LEAST_STEPS_A_LAND))
        for samples, running in shares
    ]


def _faces(bore: Bore, cells: int, density: tuple[Array, Array] | None) -> Array:
    """The liner's columns tell nothing finer than its wall, so the end cells are that long."""
    half = bore.length / 2
    end = min(max(bore.wall, _SHORTEST_END * bore.length), _LONGEST_END * bore.length)
    samples = (end - half) * np.cos(math.pi * _SAMPLES)
    parts = [np.ones_like(samples), 1 / (half - np.abs(samples) + end)]
    if bore.knuckle is not None:
        parts.append(1 / (np.abs(samples - bore.knuckle) + 3 * end))
    if density is not None:
        parts.append(np.interp(samples, *density))
    running = sum(share / share[-1] for share in (_running(samples, part) for part in parts))
    return np.concatenate([[-half], _divided(samples, np.asarray(running), cells - 2), [half]])


def _running(x: Array, density: Array) -> Array:
    return np.concatenate([[0], np.cumsum((x[1:] - x[:-1]) * (density[1:] + density[:-1]) / 2)])


def _divided(x: Array, running: Array, parts: int) -> Array:
    return np.asarray(np.interp(np.arange(parts + 1) * (running[-1] / parts), running, x))


def _interpolated(rows: Array, known: Array, wanted: Array) -> Array:
    position = np.interp(wanted, known, np.arange(len(known)))
    below = np.minimum(position.astype(np.intp), len(known) - 2)
    share = (position - below)[:, None]
    return np.asarray(rows[below] * (1 - share) + rows[below + 1] * share)
