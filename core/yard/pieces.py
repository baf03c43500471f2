"""A length of shaft between open flanges, or the whole line, resting on its supports.

A piece is the whole beam with a force and a couple at each cut that cancel what the rest would
pass through it, so the solver of the coupled line serves unchanged. All here is for one design.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import clearance_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.arrays import Array, Mask
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.shaft.beam import Beam
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import PointSupports, fore_end
from shaftline.core.yard.pivoting import Contact


@dataclass(frozen=True)
class Support:
    name: str
    x: float
    height: float
    side: float = 0.0
    compliance: float = 0.0
    clearance: float = np.inf
    temporary: bool = False


@dataclass(frozen=True)
class Moves:
    """How far supports lie from where the study has them, by name."""

    up: Mapping[str, float]
    side: Mapping[str, float]


UNMOVED = Moves({}, {})


@dataclass(frozen=True)
class Equilibrium:
    """Valid between the piece's ends only. Vectors follow its supports."""

    up: Bending
    side: Bending
    contact: Contact
    side_reactions: Array


class Piece:
    def __init__(self, beam: Beam, supports: Sequence[Support], up: Bending, side: Bending):
        self.supports = supports
        self.names = [support.name for support in supports]
        self.beam, self._up, self._side = beam, up, side
        self._solvers: dict[bytes, PointSupports] = {}

    def on(self, *more: Support) -> "Piece":
        return Piece(self.beam, [*self.supports, *more], self._up, self._side)

    def solve(
        self, moves: Moves = UNMOVED, *, held: bool = False, clear: Collection[str] = ()
    ) -> Equilibrium:
        """The force method gives the reactions of the shaft held on every support, and pivoting
        frees those that pull. If `held`, only the `clear` ones are freed."""
        solver = self._solver()
        heights = np.array([[s.height + moves.up.get(s.name, 0.0) for s in self.supports]])
        sides = np.array([[s.side + moves.side.get(s.name, 0.0) for s in self.supports]])
        up, reactions = solver.solve(self._up, heights)
        contact = Contact.held(solver.influence[0], reactions[0], self._clearances)
        if not held:
            contact.settle()
        elif clear and len(self.names) - len(clear) >= 2:
            contact.let_go(np.isin(self.names, list(clear)))
        if contact.lifts.any():
            up, reactions = solver.solve(self._up, heights + contact.lifts)
        if solver.unbalanced(up, reactions).any():
            raise SolveError("the reactions do not balance the loads: check the sizes and units")
        touching, side_reactions = ~contact.free, np.zeros(len(self.supports))
        side, found = self._solver(touching).solve(self._side, sides[:, touching])
        side_reactions[touching] = found[0]
        return Equilibrium(up, side, contact, side_reactions)

    @cached_property
    def _clearances(self) -> Array:
        return np.array([support.clearance for support in self.supports])

    def _solver(self, touching: Mask | None = None) -> PointSupports:
        touching = np.ones(len(self.supports), bool) if touching is None else touching
        if (key := touching.tobytes()) not in self._solvers:
            x, compliance = np.array([(s.x, s.compliance) for s in self.supports])[touching].T
            solver = PointSupports(Stations(self.beam, x), compliance[None])
            if solver.ill_conditioned().any():
                raise SolveError("the reactions are lost in rounding: two supports almost coincide")
            self._solvers[key] = solver
        return self._solvers[key]


def bearings_of(batch: Batch, condition: str) -> list[Support]:
    loading = loading_of(batch, condition)
    supports = []
    for name, seat in line_of(batch).seats.items():
        clearance = clearance_of(batch.study, name, seat.diameter)
        supports.append(
            Support(
                name,
                seat.x.item(),
                loading.heights[0, seat.index],
                loading.side_positions[0, seat.index],
                seat.compliance.item(),
                np.inf if clearance is None else clearance.item(),
            )
        )
    return supports


def whole_line(batch: Batch, condition: str) -> Piece:
    loading = loading_of(batch, condition)
    return Piece(line_of(batch).beam, bearings_of(batch, condition), loading.up, loading.side)


def with_loads(applied: Bending, *loads: PointLoads) -> Bending:
    return replace(applied, loads=(*applied.loads, *loads))


def cut_free(applied: Bending, aft: Stations | None, fore: Stations | None) -> Bending:
    """The loads on the shaft between two open flanges; None stands for the shaft's own end."""
    if aft is not None:
        applied = _less(applied, aft, applied.shear(aft), applied.moment(aft))
    if fore is not None:
        # What acts forward of the cut bends nothing aft of it, and need only leave the balance.
        end = fore_end(fore)
        force = applied.shear(end) - applied.shear(fore)
        moment = applied.moment(end) - applied.moment(fore) - applied.shear(fore) * (end.x - fore.x)
        applied = _less(applied, end, force, moment)
    return applied


def _less(applied: Bending, at: Stations, force: Array, moment: Array) -> Bending:
    return with_loads(applied, PointLoads(at, -force), PointLoads(at, -moment, "couple"))
