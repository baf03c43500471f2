"""The yard's linear model: every bearing is a point that only pushes, or touches its top shell."""

from dataclasses import replace

import numpy as np

from shaftline.core.arrays import Array, Mask, scalar
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.shaft.supports import PointSupports
from shaftline.core.yard.pivoting import Contact
from shaftline.core.yard.setups import (
    Equilibrium,
    Moves,
    Setup,
    can_stand,
    free_motions,
    mounting_in,
)


def on_points(batch: Batch, setup: Setup) -> "PointSupported":
    return batch.once(PointSupported, replace(setup, clear=frozenset(), held=False))


class PointSupported:
    """The force method gives the reactions of the shaft held on every support, and pivoting frees
    those that pull."""

    def __init__(self, batch: Batch, setup: Setup) -> None:
        self._mounting = mounting = mounting_in(batch, setup)
        self.names, supports = list(mounting.supports), mounting.supports.values()
        self._places = np.array([(scalar(s.height), scalar(s.side)) for s in supports]).T
        self._levers = np.array([scalar(s.x - s.seat.x) if s.seat else 0.0 for s in supports])
        self._clearances = np.array([scalar(support.clearance) for support in supports])
        self._motions = free_motions(mounting.up.modes, [scalar(s.x) for s in supports])
        self._solvers: dict[bytes, tuple[PointSupports, PointSupports]] = {}

    def held(self) -> Contact:
        """The shaft held on every support as designed."""
        return self._held(self._places[0])

    def solve(self, setup: Setup, moves: Moves) -> Equilibrium:
        moved = np.array([moves.of(name) for name in self.names]).T
        heights, sides = self._places + moved[:2] + moved[2:] * self._levers
        contact, clear = self._held(heights), np.isin(self.names, list(setup.clear))
        if not setup.held:
            contact.settle()
        elif clear.any() and can_stand(self._motions[~clear]):
            contact.let_go(clear)
        solver, touching = self._solver()[0], ~contact.free
        up, reactions = solver.solve(self._mounting.up, (heights + contact.lifts)[None])
        if solver.unbalanced(up, reactions).any():
            raise SolveError("the reactions do not balance the loads: check the sizes and units")
        side, found = self._solver(touching)[1].solve(self._mounting.side, sides[None, touching])
        side_reactions = np.zeros(len(self.names))
        side_reactions[touching] = found[0]
        gaps = contact.lifts, self._clearances - contact.lifts
        shells = touching & ~contact.on_top, contact.on_top
        return Equilibrium(self.names, up, side, contact.reactions, side_reactions, *gaps, *shells)

    def _held(self, heights: Array) -> Contact:
        solver = self._solver()[0]
        reactions = solver.solve(self._mounting.up, heights[None])[1][0]
        return Contact.held(solver.influence[0], self._motions, reactions, self._clearances)

    def _solver(self, touching: Mask | None = None) -> tuple[PointSupports, PointSupports]:
        touching = np.ones(len(self.names), bool) if touching is None else touching
        if (key := touching.tobytes()) not in self._solvers:
            names = [name for name, touches in zip(self.names, touching, strict=True) if touches]
            solvers = self._mounting.point_supports(names)
            if any(solver.ill_conditioned().any() for solver in solvers):
                raise SolveError("the reactions are lost in rounding: two supports almost coincide")
            self._solvers[key] = solvers
        return self._solvers[key]
