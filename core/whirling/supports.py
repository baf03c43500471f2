"""Which bearings hold the vibrating shaft, where, and how stiffly: from the static solution."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import supports_of
from shaftline.core.alignment.lining import clearance_of
from shaftline.core.alignment.models import state_of
from shaftline.core.alignment.state import ShaftState
from shaftline.core.arrays import Array, Mask, columns, per_design
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model

_NEGLIGIBLE = 1e-9
"""Of the greatest reaction, or of the greatest influence number."""
_PIVOTS_A_BEARING = 20


@dataclass(frozen=True)
class Support:
    """A bearing that carries load, as springs at one point. Pairs are (up, sideways)."""

    x: float
    compliance: tuple[float, float]
    """Of its seating, without the hull's."""
    film_compliance: tuple[float, float]
    """Of its film and liner, in series with the seating."""


Supports: TypeAlias = tuple[tuple[str, Support], ...]
"""Those of one design by name; a tuple, so that designs that are held alike are solved once."""


def supports_in(batch: Batch, model: Model, condition: str) -> Iterator[Supports]:
    """For each design."""
    seats, state = line_of(batch).seats, state_of(batch, model, condition)
    table = np.zeros((batch.size, len(seats), 5))
    for index, (name, seat) in enumerate(seats.items()):
        table[:, index, :3] = columns([seat.support_x, seat.compliance, seat.side_compliance])
        if name in state.contacts:
            # Imported here, since it brings in Numba and the linear model must start quickly.
            from shaftline.core.whirling.films import film_compliance

            fraction = np.clip(per_design(state.contacts[name].support_point_fraction), 0, 1)
            table[:, index, 0] = seat.x + (fraction - 0.5) * seat.length
            table[:, index, 3:] = film_compliance(batch, state, condition, name)
    carrying = _carrying(batch, state, condition) & np.isfinite(table).all(axis=2)
    table[~carrying] = np.inf
    known: dict[bytes, Supports] = {}
    for rows in table:
        if (key := rows.tobytes()) not in known:
            known[key] = tuple(
                (name, Support(x, (up, side), (film_up, film_side)))
                for name, (x, up, side, film_up, film_side) in zip(
                    seats, rows.tolist(), strict=True
                )
                if x < np.inf
            )
        yield known[key]


def _carrying(batch: Batch, state: ShaftState, condition: str) -> Mask:
    seats = line_of(batch).seats
    if state.model != "linear":
        lined = np.array([name in state.contacts for name in seats])
        return np.asarray((state.reactions != 0) | (lined & (state.side_reactions != 0)))
    given = (clearance_of(batch.study, n, seat.diameter, condition) for n, seat in seats.items())
    clearances = columns(np.inf if clearance is None else clearance for clearance in given)
    return touching(supports_of(batch).influence, state.reactions, clearances)


def touching(influence: Array, reactions: Array, clearances: Array) -> Mask:
    """Which point bearings the shaft touches, below or above, once none may pull.

    With the shaft lifted g off them the reactions are R + K g, K being the influence numbers. This
    linear complementarity problem is solved for all designs at once by Murty's least-index method:
    the first bearing that pulls is let go, or the first that the shaft passes through is held.
    """
    designs, count = max(map(len, (influence, reactions, clearances))), reactions.shape[1]
    scale = np.abs(influence).max(axis=(1, 2))[:, None] + 1
    # A faint spring keeps the equations solvable while a trial set cannot hold the shaft.
    stiffness = influence / scale[:, None] + _NEGLIGIBLE**1.5 * np.eye(count)
    stiffness = np.broadcast_to(stiffness, (designs, count, count))
    held = np.broadcast_to(reactions / scale, (designs, count))
    clearances = np.broadcast_to(clearances, held.shape)
    free, on_top = np.zeros((2, designs, count), dtype=bool)
    rows = np.flatnonzero((held < 0).any(axis=1))
    for _ in range(_PIVOTS_A_BEARING * count):
        if not len(rows):
            return np.asarray(~free)
        loose, top, room, own = free[rows], on_top[rows], clearances[rows], stiffness[rows]
        demand = np.where(loose, -held[rows], np.where(top, room, 0))
        lifts = np.linalg.solve(np.where(loose[:, :, None], own, np.eye(count)), demand[..., None])
        pushes, lifts = held[rows] + (own @ lifts)[..., 0], lifts[..., 0]
        slack = _NEGLIGIBLE * np.abs(held[rows]).max(axis=1, keepdims=True)
        through = (lifts < -slack) | (lifts > room + slack)
        wrong = np.where(loose, through, np.where(top, pushes > slack, pushes < -slack))
        unsettled, first = wrong.any(axis=1), wrong.argmax(axis=1)
        pivots = np.flatnonzero(unsettled), first[unsettled]
        rows = rows[unsettled]
        on_top[rows, pivots[1]] = (loose & (lifts > room))[pivots]
        free[rows, pivots[1]] = ~loose[pivots]
    free[rows] = True
    return np.asarray(~free)
