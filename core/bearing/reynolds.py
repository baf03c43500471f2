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
        self._round = Flow(*map(np.add, pressed[:3], dragged), pressed.by_pressure_rise)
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
        """Newton's correction, and then the change for each of some changes of the rigid gap."""
        outflow = _outflow(self._round.rate, self._along.rate)
        active = self._mesh.inland & ((self._pressure > 0) | (outflow < 0))
        changes = np.zeros((1 + len(openings), *active.shape))
        rows = np.flatnonzero(active.any(axis=1))
        if len(rows):
            film = openings * self._gap.film_rate
            round_it = self._round.by_film_behind * film[:, :-1]
            round_it += self._round.by_film_ahead * film[:, 1:]
            film = _with_ends(film, 1)
            along_it = self._along.by_film_behind * film[..., :-1]
            along_it += self._along.by_film_ahead * film[..., 1:]
            sources = np.concatenate([outflow[None], _outflow(round_it, along_it)])
            changes[:, rows] = _solved(self._stencil(), active, rows, -sources[:, rows])
        return changes

    def _pressed(self, behind: Array, ahead: Array, rise: Array, ease: Array) -> Flow:
        """Poiseuille flow, for which the valleys of the roughness always stay open.

        Where the liner's deflection changes by more than the film across a face, the film is
        taken from the side that the flow comes from, or the solution would zigzag.
        """
        mean, half = (behind + ahead) / 2, (ahead - behind) / 2
        if not self._compliance:
            by_film = -1.5 * ease * mean * mean * rise
            conductance = ease * (mean * mean * mean + self._roughness**3)
            return Flow(-conductance * rise, by_film, by_film, -conductance)
        softness = 1.5 * self._compliance / mean
        damping = 1 / np.sqrt(1 + (softness * rise) ** 2)
        lean = softness * rise * damping
        film = mean + lean * half
        conductance = ease * (film * film * film + self._roughness**3)
        by_film = -3 * ease * film * film * rise
        bend = half * damping * damping
        by_mean = 1 - bend * lean / mean
        return Flow(
            -conductance * rise,
            by_film * (by_mean - lean) / 2,
            by_film * (by_mean + lean) / 2,
            by_film * bend * damping * softness - conductance,
        )

    def _dragged(
        self, behind: Array, ahead: Array, drag: Array, ease: Array
    ) -> tuple[Array, Array, Array]:
        """Couette flow: central for a stiff liner, and upwind as a soft one's cell Peclet number
        grows."""
        mean, growth = (behind + ahead) / 2, ahead - behind
        if not self._compliance:
            return drag * mean, drag / 2, drag / 2
        cube = mean * mean * mean + self._roughness**3
        peclet = drag * self._compliance / (ease * cube)
        share = 1 / np.sqrt(4 + peclet * peclet)
        by_mean = 1.5 * growth * share * (share * peclet * mean) ** 2 / cube
        return (
            drag * (behind + share * growth),
            drag * (1 - share + by_mean),
            drag * (share + by_mean),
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
