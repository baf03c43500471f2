"""The Reynolds equation by finite volumes, and one Newton step on it.

The lubricant flowing out of a node is zero where there is pressure, and positive where the film
has ruptured: the Reynolds condition, kept by an active set.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgbsv

from shaftline.core.arrays import Array, Mask
from shaftline.core.bearing.asperities import Gap
from shaftline.core.bearing.mesh import Mesh


class Flow(NamedTuple):
    """Through faces, each from the node behind it to the node ahead, with its derivatives."""

    rate: Array
    by_film_behind: Array
    by_film_ahead: Array
    by_pressure_rise: Array


class Reynolds:
    """The flows in one state of a film. `speed` is the journal's surface speed."""

    def __init__(
        self,
        mesh: Mesh,
        gap: Gap,
        pressure: Array,
        *,
        speed: float,
        viscosity: float,
        compliance: float,
        roughness: float,
    ) -> None:
        self._mesh, self._gap, self._pressure = mesh, gap, pressure
        self._compliance, self._roughness = compliance, roughness
        film, steps = gap.film, mesh.steps[:, None]
        ease = mesh.widths / (12 * viscosity * steps)
        pressed = self._pressed(film[:-1], film[1:], pressure[1:] - pressure[:-1], ease)
        dragged = self._dragged(film[:-1], film[1:], speed / 2 * mesh.widths, ease)
        rate, by_behind, by_ahead = map(np.add, pressed[:3], dragged)
        self._round = Flow(rate, by_behind, by_ahead, pressed.by_pressure_rise)
        # Beyond each end lies the same film, without pressure.
        film, pressure = _with_ends(film, 1), _with_ends(pressure, 0)
        ease = mesh.arcs[:, None] / (12 * viscosity * mesh.spacings)
        self._along = self._pressed(
            film[:, :-1], film[:, 1:], pressure[:, 1:] - pressure[:, :-1], ease
        )

    @property
    def side_flow(self) -> float:
        """Out of both ends."""
        return float((self._along.rate[:, -1] - self._along.rate[:, 0]).sum())

    def pressure_changes(self, openings: Array) -> Array:
        """For each of some changes of the rigid gap. The first includes Newton's correction."""
        outflow = _outflow(self._round.rate, self._along.rate)
        active = self._mesh.inland & ((self._pressure > 0) | (outflow < 0))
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

    def _pressed(self, behind: Array, ahead: Array, rise: Array, ease: Array) -> Flow:
        """Poiseuille flow, for which the valleys of the roughness always stay open."""
        if not self._compliance:
            mean = (behind + ahead) / 2
            by_film = -1.5 * ease * mean * mean * rise
            conductance = ease * (mean * mean * mean + self._roughness**3)
            return Flow(-conductance * rise, by_film, by_film, -conductance)
        back = rise > 0
        source, sink = np.where(back, ahead, behind), np.where(back, behind, ahead)
        reach = source / (2 * source + 4 * self._compliance * np.abs(rise))
        film, by_source, by_sink, by_reach = _face(source, sink, reach)
        shortening = by_reach * reach * (1 - 2 * reach)
        by_source += shortening / source
        conductance = ease * (film * film * film + self._roughness**3)
        by_film = -3 * ease * film * film
        return Flow(
            -conductance * rise,
            by_film * rise * np.where(back, by_sink, by_source),
            by_film * rise * np.where(back, by_source, by_sink),
            -by_film * shortening - conductance,
        )

    def _dragged(
        self, behind: Array, ahead: Array, drag: Array, ease: Array
    ) -> tuple[Array, Array, Array]:
        """Couette flow."""
        if not self._compliance:
            return drag * (behind + ahead) / 2, drag / 2, drag / 2
        first, second = (1 / (film * film * film + self._roughness**3) for film in (behind, ahead))
        softness = drag * self._compliance / ease
        peclet = softness * (first + second)
        reach = 1 / np.sqrt(4 + peclet * peclet)
        film, by_behind, by_ahead, by_reach = _face(behind, ahead, reach)
        lengthening = 3 * by_reach * reach * reach * reach * peclet * softness
        return (
            drag * film,
            drag * (by_behind + lengthening * (behind * first) ** 2),
            drag * (by_ahead + lengthening * (ahead * second) ** 2),
        )

    def _stencil(self) -> Array:
        """Each node's outflow by the pressure behind, aft, at, forward and ahead of it."""
        give = self._compliance * self._gap.film_rate
        stencil = np.zeros((5, *give.shape))
        behind = self._round.by_film_behind * give[:-1] - self._round.by_pressure_rise
        ahead = self._round.by_film_ahead * give[1:] + self._round.by_pressure_rise
        stencil[0, 1:], stencil[4, :-1] = -behind, ahead
        stencil[2, :-1] += behind
        stencil[2, 1:] -= ahead
        give = _with_ends(give, 1)
        aft, fore = (
            self._along.by_film_behind * give[:, :-1],
            self._along.by_film_ahead * give[:, 1:],
        )
        stencil[2, :, 0] -= aft[:, 0]
        stencil[2, :, -1] += fore[:, -1]
        aft, fore = aft - self._along.by_pressure_rise, fore + self._along.by_pressure_rise
        stencil[1, :, 1:], stencil[3, :, :-1] = -aft[:, 1:-1], fore[:, 1:-1]
        stencil[2] += aft[:, 1:] - fore[:, :-1]
        return stencil


def _face(source: Array, sink: Array, reach: Array) -> tuple[Array, Array, Array, Array]:
    """The film between two nodes of a yielding liner, and its derivative by each argument.

    It is taken midway (`reach` 1/2) where the mesh resolves the liner's deflection, and elsewhere
    ever nearer the node that the flow comes from. More pressure in a node then always means more
    flow out of it, so the pressure is unique and free of zigzags on any mesh.
    """
    growth = sink / source - 1
    limit = 1 / np.sqrt(1 + growth * growth / 4)
    factor, by_sink = 1 + reach * growth * limit, reach * limit * limit * limit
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
