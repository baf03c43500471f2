"""The shaft in one condition, as the structure that its bearings hold."""

from collections.abc import Sequence

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import solve_linear
from shaftline.core.alignment.lining import clearance_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.arrays import Array, Real, columns
from shaftline.core.batch import Batch
from shaftline.core.bearing.film import stations
from shaftline.core.bearing.structure import Structure
from shaftline.core.shaft.supports import fore_end

STATIONS = 7
"""Along each journal. Its axis is the polynomial through them."""


def shaft_structures(
    batch: Batch, condition: str, journals: Sequence[str], points: Sequence[str]
) -> list[Structure]:
    """One for each design. Its places are the stations of each journal in turn, measured from the
    centre of its bore, and then the point bearings, each measured from its seat."""
    line, loading = line_of(batch), loading_of(batch, condition)
    held = [(line.seats[name], along) for name in journals for along in stations(STATIONS)]
    held += [(line.seats[name], 0) for name in points]
    at = line.at(*(seat.x + seat.length / 2 * along for seat, along in held))
    owners = np.array([seat.index for seat, _ in held])
    centred = {n for n in journals if batch.study.bearings[n].offset_of == "shaft"}
    raised = columns(_radial_clearance(batch, n) if n in centred else 0 for n in line.seats)
    seats = loading.heights + raised, loading.side_positions
    compliance = columns(seat.compliance for seat, _ in held)[:, None] * (owners[:, None] == owners)

    def both(up: Array, side: Array) -> Array:
        """Shaped (designs, planes, ...)."""
        shape = (batch.size, *up.shape[1:])
        return np.stack([np.broadcast_to(up, shape), np.broadcast_to(side, shape)], axis=1)

    planes, beyond = (loading.up, loading.side), fore_end(at)
    flexibility = at.influence("deflection", "force", at) + compliance
    free = both(*(p.deflection(at) - s[:, owners] for p, s in zip(planes, seats, strict=True)))
    force = -both(*(plane.shear(beyond) for plane in planes))
    moment = force * beyond.x[:, None] + both(*(plane.moment(beyond) for plane in planes))
    parts = free, both(flexibility, flexibility), both(at.rigid_motion, at.rigid_motion)
    clearances = np.zeros((batch.size, 1)) + columns(_radial_clearance(batch, n) for n in points)
    return list(map(Structure, *parts, np.concatenate([force, moment], axis=2), clearances))


def linear_reactions(batch: Batch, condition: str, bearings: Sequence[str]) -> Array:
    """A first guess: (designs, 2, bearings)."""
    state, seats = batch.once(solve_linear, condition), line_of(batch).seats
    both = np.stack(np.broadcast_arrays(state.reactions, state.side_reactions), axis=1)
    return np.broadcast_to(
        both[..., [seats[n].index for n in bearings]], (batch.size, 2, len(bearings))
    )


def _radial_clearance(batch: Batch, name: str) -> Real:
    clearance = clearance_of(batch.study, name, line_of(batch).seats[name].diameter)
    return np.inf if clearance is None else clearance / 2
