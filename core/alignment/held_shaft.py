"""The shaft in one condition, as the structure that its bearings hold."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import solve_linear
from shaftline.core.alignment.lining import clearance_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.bearing.film import stations
from shaftline.core.bearing.newton import Frame
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import fore_end

STATIONS = 7
"""Along each journal. Its axis is the polynomial through them."""


def shaft_frame(
    batch: Batch, condition: str, journals: Sequence[str], points: Sequence[str]
) -> Frame:
    """Held at the stations of each journal in turn, which are measured from the centre of its
    bore, and then at each point bearing, measured from its seat."""
    line, loading = line_of(batch), loading_of(batch, condition)
    held = [(line.seats[name], STATIONS) for name in journals]
    held += [(line.seats[name], 1) for name in points]
    x = np.concatenate([scalar(seat.x) + scalar(seat.length) / 2 * stations(n) for seat, n in held])
    owners = np.concatenate([[seat.index] * n for seat, n in held])
    seats = np.vstack([loading.heights[0], loading.side_positions[0]])[:, owners]
    for index, name in enumerate(journals):
        if batch.study.bearings[name].offset_of == "shaft":
            seats[0, index * STATIONS : (index + 1) * STATIONS] += _radial_clearance(batch, name)

    at, planes = Stations(line.beam, x), (loading.up, loading.side)
    beyond = fore_end(at)
    force = -np.array([plane.shear(beyond).item() for plane in planes])
    moment = np.array([plane.moment(beyond).item() for plane in planes])
    housings = block_diag(*(np.full((n, n), scalar(seat.compliance)) for seat, n in held))
    return Frame(
        free=np.vstack([plane.deflection(at) for plane in planes]) - seats,
        flexibility=at.influence("deflection", "force", at)[0] + housings,
        rigid=np.column_stack([np.ones_like(x), x]),
        loads=np.column_stack([force, force * beyond.x.item() + moment]),
        clearances=[_radial_clearance(batch, name) for name in points],
    )


def linear_reactions(batch: Batch, condition: str, bearings: Sequence[str]) -> Array:
    """A first guess: (2, bearings)."""
    state, seats = batch.once(solve_linear, condition), line_of(batch).seats
    both = np.vstack([state.reactions, state.side_reactions])
    return both[:, [seats[name].index for name in bearings]]


def _radial_clearance(batch: Batch, name: str) -> float | None:
    clearance = clearance_of(batch.study, name, line_of(batch).seats[name].diameter)
    return None if clearance is None else scalar(clearance) / 2
