"""The shaft in one condition, as the structure that its bearings hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import block_diag

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.bearing.film import stations
from shaftline.core.bearing.journals import one
from shaftline.core.bearing.lining import clearance_of
from shaftline.core.bearing.newton import Frame
from shaftline.core.shaft.line import line_of
from shaftline.core.shaft.linear import solve_linear
from shaftline.core.shaft.loading import loading_of
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import fore_end

STATIONS = 7
"""Along each journal. Its axis is the polynomial through them."""


@dataclass(frozen=True)
class HeldShaft:
    """Its stations are those of each journal in turn, and then one for each point bearing."""

    at: Stations
    owners: Array
    """The index in the study of each station's bearing."""
    seats: Array
    """What the frame measures each station from: a bore's centre, or a point's seat."""
    frame: Frame

    @classmethod
    def of(
        cls, batch: Batch, condition: str, journals: Sequence[str], points: Sequence[str]
    ) -> Self:
        line, loading = line_of(batch), loading_of(batch, condition)
        clearances = {name: _radial_clearance(batch, name) for name in line.seats}
        counts = {**dict.fromkeys(journals, STATIONS), **dict.fromkeys(points, 1)}
        held = [(line.seats[name], count) for name, count in counts.items()]
        x = np.concatenate([one(s.x) + one(s.length) / 2 * stations(count) for s, count in held])
        at, owners = Stations(line.beam, x), np.repeat([s.index for s, _ in held], [*counts.values()])

        seats = np.vstack([loading.heights[0], loading.side_positions[0]])[:, owners]
        for index, name in enumerate(journals):
            if batch.study.bearings[name].offset_of == "shaft":
                seats[0, index * STATIONS : (index + 1) * STATIONS] += clearances[name]
        housings = block_diag(*(np.full((n, n), one(s.compliance)) for s, n in held))
        planes, beyond = (loading.up, loading.side), fore_end(at)
        force = -np.array([one(plane.shear(beyond)[:, 0]) for plane in planes])
        moment = np.array([one(plane.moment(beyond)[:, 0]) for plane in planes])
        frame = Frame(
            free=np.vstack([plane.deflection(at) for plane in planes]) - seats,
            flexibility=at.influence("deflection", "force", at)[0] + housings,
            rigid=np.column_stack([np.ones_like(x), x]),
            loads=np.column_stack([force, force * beyond.x.item() + moment]),
            clearances=[clearances[name] for name in points],
        )
        return cls(at, owners, seats, frame)


def linear_reactions(batch: Batch, condition: str, bearings: Sequence[str]) -> Array:
    """A first guess: (2, bearings)."""
    state, seats = batch.once(solve_linear, condition), line_of(batch).seats
    both = np.vstack([state.reactions, state.side_reactions])
    return both[:, [seats[name].index for name in bearings]]


def axis_of(frame: Frame, forces: Array, rigid_move: Array) -> Array:
    """Where the stations lie under these forces: (2, stations)."""
    return np.asarray(frame.free + forces @ frame.flexibility.T + rigid_move @ frame.rigid.T)


def _radial_clearance(batch: Batch, name: str) -> float | None:
    clearance = clearance_of(batch.study, name, line_of(batch).seats[name].diameter)
    return None if clearance is None else one(clearance) / 2
