"""The Reynolds equation, div(U h / 2 - h^3 grad p / 12 eta) = 0, by finite volumes.

The lubricant flowing out of a node is zero where there is pressure, and positive where the film
has ruptured: the Reynolds condition, kept by an active set.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgbsv

from shaftline.core.arrays import Array, Mask
from shaftline.core.bearing.asperities import Gap
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.mesh import Mesh


class Flow(NamedTuple):
    """Through faces, each from the node behind it to the node ahead, with its derivatives."""

    rate: Array
    by_film_behind: Array
    by_film_ahead: Array
    by_pressure_rise: Array


class Reynolds:
    """The flows in one state of a film."""

    def __init__(
        self, mesh: Mesh, bore: Bore, gap: Gap, pressure: Array, spin: float, viscosity: float
    ) -> None:
        self._mesh, self._gap, self._pressure = mesh, gap, pressure
        self._compliance, self._roughness = bore.compliance, gap.roughness
        film, steps = gap.film, mesh.steps[:, None]
        mobility = mesh.widths / (12 * viscosity * steps)
        poiseuille = self._poiseuille(film[:-1], film[1:], pressure[1:] - pressure[:-1], mobility)
        couette = self._couette(
            film[:-1], film[1:], abs(spin) * bore.radius / 2 * mesh.widths, mobility
        )
        rate, by_behind, by_ahead = map(np.add, poiseuille[:3], couette)
        self._round = Flow(rate, by_behind, by_ahead, poiseuille.by_pressure_rise)
        # Beyond each end lies the same film, without pressure.
        film, pressure = _with_ends(film, 1), _with_ends(pressure, 0)
        mobility = mesh.arcs[:, None] / (12 * viscosity * mesh.spacings)
        self._along = self._poiseuille(
            film[:, :-1], film[:, 1:], pressure[:, 1:] - pressure[:, :-1], mobility
        )

    @property
    def side_flow(self) -> float:
        """Out of both ends."""
        return float((self._along.rate[:, -1] - self._along.rate[:, 0]).sum())

    def pressure_changes(self, openings: Array) -> Array:
        """For each of some changes of the rigid gap. The first includes Newton's correction."""
        outflow = _outflow(self._round.rate, self._along.rate)
        active = self._mesh.interior & ((self._pressure > 0) | (outflow < 0))
        changes = np.zeros_like(openings)
        rows = np.flatnonzero(active.any(axis=1))
        if len(rows):
            film = openings * self._gap.film_rate
            round_it = self._round.by_film_behind * film[:, :-1]
            round_it += self._round.by_film_ahead * film[:, 1:]
            film = _with_ends(film, 1)
            along_it = self._along.by_film_behind * film[..., :-1]
            along_it += self._along.by_film_ahead * film[..., 1:]
            sources = _outflow(round_it, along_it)
            sources[0] += outflow
            changes[:, rows] = _solved(self._stencil(), active, rows, -sources[:, rows])
        return changes

    def _poiseuille(self, behind: Array, ahead: Array, rise: Array, mobility: Array) -> Flow:
        """Poiseuille flow, for which the valleys of the roughness always stay open."""
        if not self._compliance:
            mean = (behind + ahead) / 2
            by_film = -1.5 * mobility * mean * mean * rise
            conductance = mobility * (mean * mean * mean + self._roughness**3)
            return Flow(-conductance * rise, by_film, by_film, -conductance)
        back = rise > 0
        source, sink = np.where(back, ahead, behind), np.where(back, behind, ahead)
        weight = source / (2 * source + 4 * self._compliance * np.abs(rise))
        film, by_source, by_sink, by_weight = _face(source, sink, weight)
        by_rise = by_weight * weight * (1 - 2 * weight)
        by_source += by_rise / source
        conductance = mobility * (film * film * film + self._roughness**3)
        by_film = -3 * mobility * film * film
        return Flow(
            -conductance * rise,
            by_film * rise * np.where(back, by_sink, by_source),
            by_film * rise * np.where(back, by_source, by_sink),
            -by_film * by_rise - conductance,
        )

    def _couette(
        self, behind: Array, ahead: Array, sweep: Array, mobility: Array
    ) -> tuple[Array, Array, Array]:
        if not self._compliance:
            return sweep * (behind + ahead) / 2, sweep / 2, sweep / 2
        first, second = (1 / (film * film * film + self._roughness**3) for film in (behind, ahead))
        softness = sweep * self._compliance / mobility
        peclet = softness * (first + second)
        weight = 1 / np.sqrt(4 + peclet * peclet)
        film, by_behind, by_ahead, by_weight = _face(behind, ahead, weight)
        by_peclet = 3 * by_weight * weight * weight * weight * peclet * softness
        return (
            sweep * film,
            sweep * (by_behind + by_peclet * (behind * first) ** 2),
            sweep * (by_ahead + by_peclet * (ahead * second) ** 2),
        )

    def _stencil(self) -> Array:
        """Each node's outflow by the pressure behind, aft, at, forward and ahead of it."""
        yielding = self._compliance * self._gap.film_rate
        stencil = np.zeros((5, *yielding.shape))
        behind = self._round.by_film_behind * yielding[:-1] - self._round.by_pressure_rise
        ahead = self._round.by_film_ahead * yielding[1:] + self._round.by_pressure_rise
        stencil[0, 1:], stencil[4, :-1] = -behind, ahead
        stencil[2, :-1] += behind
        stencil[2, 1:] -= ahead
        yielding = _with_ends(yielding, 1)
        aft, fore = (
            self._along.by_film_behind * yielding[:, :-1],
            self._along.by_film_ahead * yielding[:, 1:],
        )
        stencil[2, :, 0] -= aft[:, 0]
        stencil[2, :, -1] += fore[:, -1]
        aft, fore = aft - self._along.by_pressure_rise, fore + self._along.by_pressure_rise
        stencil[1, :, 1:], stencil[3, :, :-1] = -aft[:, 1:-1], fore[:, 1:-1]
        stencil[2] += aft[:, 1:] - fore[:, :-1]
        return stencil


def _face(source: Array, sink: Array, weight: Array) -> tuple[Array, Array, Array, Array]:
    """The film between two nodes of a yielding liner, and its derivative by each argument.

    It is taken midway (`weight` 1/2) where the mesh resolves the liner's deflection, and elsewhere
    ever nearer the node that the flow comes from. More pressure in a node then always means more
    flow out of it, so the pressure is unique and free of zigzags on any mesh.
    """
    growth = sink / source - 1
    limit = 1 / np.sqrt(1 + growth * growth / 4)
    factor, by_sink = 1 + weight * growth * limit, weight * limit * limit * limit
    return source * factor, factor - by_sink * (1 + growth), by_sink, source * growth * limit


def _with_ends(field: Array, factor: float) -> Array:
    return np.concatenate([field[..., :1] * factor, field, field[..., -1:] * factor], axis=-1)


def _outflow(round_it: Array, along_it: Array) -> Array:
    outflow = along_it[..., 1:] - along_it[..., :-1]
    outflow[..., :-1, :] += round_it
    outflow[..., 1:, :] -= round_it
    return outflow


def _solved(stencil: Array, active: Mask, rows: np.ndarray, sources: Array) -> Array:
    """By banded LU over the angles that have an active node; other nodes stay as they are."""
    stencil[0, 1:] *= active[:-1]
    stencil[4, :-1] *= active[1:]
    stencil[2] = np.where(active, stencil[2], 1)
    scale = active[rows] / np.abs(stencil[2, rows])
    diagonals = (stencil[:, rows] * scale).reshape(5, -1)
    diagonals[2] += ~active[rows].ravel()
    band, size = active.shape[1], diagonals.shape[1]
    matrix = np.zeros((size, 3 * band + 1)).T
    for offset, diagonal in zip((-band, -1, 0, 1, band), diagonals, strict=True):
        first, last = max(-offset, 0), size - max(offset, 0)
        matrix[2 * band - offset, first + offset : last + offset] = diagonal[first:last]
    right = (sources * scale).reshape(len(sources), size).T
    *_, solution, singular = dgbsv(band, band, matrix, right, overwrite_ab=True, overwrite_b=True)
    if singular:
        raise np.linalg.LinAlgError("the film's equations are singular")
    return np.asarray(solution.T.reshape(sources.shape) * active[rows])
