"""The shaft in one condition, as the structure that its bearings hold."""

from collections.abc import Iterable, Sequence

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import solve_linear
from shaftline.core.alignment.mounting import Mounting, mounting_of
from shaftline.core.arrays import Array, columns
from shaftline.core.batch import Batch
from shaftline.core.bearing.film import stations
from shaftline.core.bearing.structure import Structure
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import fore_end

STATIONS = 7
"""Along each journal. Its axis is the polynomial through them."""


def shaft_structures(
    batch: Batch, condition: str, journals: Sequence[str], points: Sequence[str]
) -> list[Structure]:
    return structures_of(mounting_of(batch, condition), batch.size, journals, points)


def structures_of(
    mounting: Mounting, designs: int, journals: Sequence[str], points: Sequence[str]
) -> list[Structure]:
    """One for each design. Its places are the stations of each journal in turn, measured from the
    centre of its bore as that is turned, and then the points, each measured from its seat."""
    supports, modes = mounting.supports, mounting.up.modes
    places = [supports[name].on_bore(along) for name in journals for along in stations(STATIONS)]
    places += [(supports[name].x, supports[name].height, supports[name].side) for name in points]
    x, *seats = map(columns, zip(*places, strict=True))
    at, names = Stations(mounting.beam, x), [*journals, *points]
    owners = np.repeat(range(len(names)), [STATIONS] * len(journals) + [1] * len(points))

    def each(table: Array) -> Array:
        return np.broadcast_to(table, (designs, *table.shape[1:]))

    def both(planes: Iterable[Array]) -> Array:
        """Shaped (designs, planes, ...)."""
        return np.stack([each(plane) for plane in planes], axis=1)

    loads, beam = (mounting.up, mounting.side), at.influence("deflection", "force", at)
    parts = (
        both(plane.deflection(at) - seat for plane, seat in zip(loads, seats, strict=True)),
        both(beam + own[:, owners[:, None], owners] for own in mounting.compliance(names)),
        both([modes.deflections(at)] * 2),
        -both(plane.generalised_forces(fore_end(at)) for plane in loads),
        each(columns(supports[name].clearance / 2 for name in points)),
        each(modes.stiffness),
    )
    return list(map(Structure, *parts))


def linear_reactions(batch: Batch, condition: str, bearings: Sequence[str]) -> Array:
    """A first guess: (designs, 2, bearings)."""
    state, seats = batch.once(solve_linear, condition), line_of(batch).seats
    both = np.stack(np.broadcast_arrays(state.reactions, state.side_reactions), axis=1)
    return np.broadcast_to(
        both[..., [seats[n].index for n in bearings]], (batch.size, 2, len(bearings))
    )
