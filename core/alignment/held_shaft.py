"""The shaft in one condition, as the structure that its bearings hold."""

from collections.abc import Iterable, Sequence

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import solve_linear
from shaftline.core.alignment.lining import is_lined
from shaftline.core.alignment.mounting import Mounting, mounting_of
from shaftline.core.arrays import Array, column, columns
from shaftline.core.batch import Batch
from shaftline.core.bearing.film import stations
from shaftline.core.bearing.structure import Structure
from shaftline.core.bearing.system import State
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import fore_end

STATIONS = 7
"""Along each journal. Its axis is the polynomial through them."""


def lined_and_points(batch: Batch) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The bearings whose length the higher models see, and the rest."""
    lined = tuple(name for name in batch.study.bearings if is_lined(batch.study, name))
    return lined, tuple(name for name in batch.study.bearings if name not in lined)


def shaft_structures(
    batch: Batch, condition: str, journals: Sequence[str], points: Sequence[str]
) -> list[Structure]:
    return structures_of(mounting_of(batch, condition), batch.size, journals, points)


def places_of(mounting: Mounting, journals: Sequence[str], points: Sequence[str]) -> list[Array]:
    """The x, height and side position of a structure's places, each shaped (designs, places)."""
    supports = mounting.supports
    places = [supports[name].on_bore(along) for name in journals for along in stations(STATIONS)]
    places += [(supports[name].x, supports[name].height, supports[name].side) for name in points]
    return list(map(columns, zip(*places, strict=True)))


def structures_of(
    mounting: Mounting, designs: int, journals: Sequence[str], points: Sequence[str]
) -> list[Structure]:
    """One for each design. Its places are the stations of each journal in turn, measured from the
    centre of its bore as that is turned, and then the points, each measured from its seat."""
    supports, modes = mounting.supports, mounting.up.modes
    x, *seats = places_of(mounting, journals, points)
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


def bent_shaft(
    mounting: Mounting, journals: Sequence[str], points: Sequence[str], states: Sequence[State]
) -> tuple[Bending, Bending]:
    """Up and to starboard, from a state for each design. It bends under the force of each cell of
    each film, so that shear and moment run true along the bearing."""
    x, forces, zero = [], [], np.zeros((len(states), 1))
    for index, name in enumerate(journals):
        films = [state.films[index] for state in states]
        places = np.zeros((len(films), max(len(film.mesh.places) for film in films)))
        forces.append(np.zeros((len(films), 2, places.shape[1])))
        for row, film in enumerate(films):
            cells = slice(len(film.mesh.places))
            places[row, cells], forces[-1][row, :, cells] = film.mesh.places, film.forces
        x.append(places + column(mounting.supports[name].on_bore(0)[0]))
    x += [zero + column(mounting.supports[name].x) for name in points]
    at = Stations(mounting.beam, np.hstack(x))
    borne = np.dstack([*forces, np.array([state.reactions for state in states])])
    rigid = np.array([state.rigid_displacements for state in states])
    up, side = (
        applied.supported(PointLoads(at, borne[:, plane]), rigid[:, plane])
        for plane, applied in enumerate((mounting.up, mounting.side))
    )
    return up, side


def linear_reactions(batch: Batch, condition: str, bearings: Sequence[str]) -> Array:
    """A first guess: (designs, 2, bearings)."""
    state, seats = batch.once(solve_linear, condition), line_of(batch).seats
    both = np.stack(np.broadcast_arrays(state.reactions, state.side_reactions), axis=1)
    return np.broadcast_to(
        both[..., [seats[n].index for n in bearings]], (batch.size, 2, len(bearings))
    )


def linear_shapes(batch: Batch, condition: str, journals: Sequence[str]) -> Array:
    """A first guess at the stations, from the centre: (designs, journals, 2, stations)."""
    state, line = batch.once(solve_linear, condition), line_of(batch)
    shapes = np.empty((batch.size, len(journals), 2, STATIONS))
    for index, name in enumerate(journals):
        seat = line.seats[name]
        along = column(seat.length / 2) * stations(STATIONS)
        at, turns = Stations(line.beam, column(seat.x) + along), state.turns.get(name, (0, 0))
        for plane, shaft in enumerate((state.up, state.side)):
            shapes[:, index, plane] = shaft.deflection(at) - column(turns[plane]) * along
    return shapes - shapes[..., STATIONS // 2, None]
