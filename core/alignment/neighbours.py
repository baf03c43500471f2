"""The designs of a batch brought to equilibrium in turn, each from the nearest one solved so far.

Which is nearest depends only on the designs and their order, so results can be repeated.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVarTuple

import numpy as np

from shaftline.core.alignment.held_shaft import STATIONS
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.bearing.equilibrium import Journal, carried, equilibrium, system_of
from shaftline.core.bearing.film import stations
from shaftline.core.bearing.structure import Structure
from shaftline.core.bearing.system import Linearisation, State, System
from shaftline.core.errors import SolveError

_Arguments = TypeVarTuple("_Arguments")

_MISALIGNMENT = 0.2
"""Of the clearance: it changes a film as much as doubling its load does."""


@dataclass(frozen=True)
class Design:
    """One design in one condition. The structure has the journals' places and then the points'."""

    condition: str
    structure: Structure
    journals: Mapping[str, Journal]
    points: Sequence[str]
    reactions: Array
    """A first guess: (2, journals and points)."""
    journal_shapes: Array
    """Of the same guess, at each journal's stations from its centre: (journals, 2, stations)."""

    @cached_property
    def layout(self) -> tuple[object, ...]:
        """What a neighbour must share."""
        kinds = [
            (np.sign(journal.spin), journal.bore.is_soft, len(journal.bore.lands or ()))
            for journal in self.journals.values()
        ]
        return *self.journals, *kinds, *self.points, self.structure.loads.shape

    @cached_property
    def features(self) -> Array:
        """Numbers that lie close together where the solutions do."""
        parts = [self.reactions.ravel() / (np.abs(self.reactions).sum() + 1)]
        for journal, shape in zip(self.journals.values(), self.journal_shapes, strict=True):
            bore = journal.bore
            misalignment = shape - bore.axis(bore.length / 2 * stations(STATIONS))
            sizes = bore.length, bore.radius, bore.clearance, journal.viscosity, journal.spin or 1
            parts += [
                misalignment.ravel() / (_MISALIGNMENT * bore.clearance),
                np.log(np.abs(sizes)),
            ]
        return np.concatenate(parts)

    def solved(self, neighbour: "SolvedDesign | None" = None) -> "SolvedDesign":
        start = neighbour.state if neighbour else None
        journals = list(self.journals.values())
        try:
            state = equilibrium(self.structure, journals, STATIONS, self.reactions, start=start)
        except SolveError as error:
            raise SolveError(
                f"in '{self.condition}' {error}: look for a shaft that tips out of bearings "
                "without a top shell (give them a clearance_mm), or a journal wedged across its "
                "bore"
            ) from None
        return SolvedDesign(self, state)

    def linearised(self, neighbour: "SolvedDesign | None") -> "SolvedDesign":
        """To first order in its distance from the neighbour."""
        if neighbour is None or neighbour.design.layout != self.layout:
            raise SolveError(f"in '{self.condition}' no solved design is there to linearise about")
        start = carried(neighbour.state, list(self.journals.values()))
        return SolvedDesign(self, neighbour.linearisation.solution(self.system(), start))

    def system(self) -> System:
        return system_of(self.structure, list(self.journals.values()), STATIONS)


@dataclass(frozen=True)
class SolvedDesign:
    design: Design
    state: State

    @cached_property
    def linearisation(self) -> Linearisation:
        return Linearisation(self.design.system(), self.state)


def solve_all(
    batch: Batch, design_of: Callable[[Batch, int, *_Arguments], Design], *arguments: *_Arguments
) -> list[SolvedDesign]:
    """`design_of(batch, row, *arguments)` for each row. One that cannot be solved is refused."""
    known: list[SolvedDesign] = []
    if batch.near is not None:
        # A neighbour that fails, or lacks the condition, is only no help.
        with suppress(SolveError, KeyError):
            known = batch.near.once(solve_all, design_of, *arguments)
    neighbours = _Neighbours(known)

    def solve(row: int) -> SolvedDesign:
        design = design_of(batch, row, *arguments)
        if batch.linearised:
            return design.linearised(known[0] if known else None)
        if batch.size == 1 and not known:
            return design.solved()
        neighbours.add(solved := design.solved(neighbours.nearest(design)))
        return solved

    return batch.each(solve)


class _Neighbours:
    def __init__(self, known: Sequence[SolvedDesign]) -> None:
        self._by_layout: dict[tuple[object, ...], tuple[list[SolvedDesign], Array]] = {}
        for solved in known:
            self.add(solved)

    def add(self, solved: SolvedDesign) -> None:
        layout, own = solved.design.layout, solved.design.features[None]
        alike, features = self._by_layout.get(layout, ([], own[:0]))
        self._by_layout[layout] = [*alike, solved], np.concatenate([features, own])

    def nearest(self, design: Design) -> SolvedDesign | None:
        if design.layout not in self._by_layout:
            return None
        alike, features = self._by_layout[design.layout]
        differences = features - design.features
        return alike[int(np.vecdot(differences, differences).argmin())]
