"""The yard's contact and film models: the shaft beds into its lined bearings.

One line is solved many times over, so each solution starts from the nearest one before it. A move
that is too small to be anything but a derivative takes one step with that one's Jacobian.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from shaftline.core.alignment.held_shaft import (
    bent_shaft,
    lined_and_points,
    structures_of,
)
from shaftline.core.alignment.linear import solve_linear
from shaftline.core.alignment.lining import lining_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.mounting import Mounting, Support
from shaftline.core.alignment.neighbours import Design, SolvedDesign
from shaftline.core.alignment.run_in import bore_in_service
from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.bearing.equilibrium import Journal
from shaftline.core.bearing.film import Film
from shaftline.core.errors import SolveError
from shaftline.core.shaft.supports import fore_end, unbalanced
from shaftline.core.yard.setups import Equilibrium, Moves, Setup, mounting_in

_DERIVATIVE = 3e-7
"""In metres and radians."""
_NO_LOAD, _BRUSHING = 1e-3, 10.0
"""In newtons: what is left of zero on a point, and on the highest asperities of a liner."""


@dataclass(frozen=True)
class _Solution:
    batch: Batch
    design: SolvedDesign


@dataclass
class _Known:
    """The solutions of one setup. Each exact one stands for those that were linearised about it."""

    places: list[Array] = field(default_factory=list)
    exact: list[_Solution] = field(default_factory=list)
    results: dict[bytes, Equilibrium] = field(default_factory=dict)

    def nearest(self, place: Array) -> tuple[_Solution | None, float]:
        if not self.places:
            return None, np.inf
        distances = np.abs(np.array(self.places) - place).max(axis=1)
        return self.exact[distances.argmin()], float(distances.min())


class Bedded:
    def __init__(self, batch: Batch, running: bool) -> None:
        """If `running`, the journals turn on their films in the conditions that have a speed."""
        self._batch, self._running = batch, running
        self._known: dict[tuple[Setup, frozenset[str]], _Known] = {}
        self._batches: dict[tuple[bytes, Batch | None], Batch] = {}

    def solve(self, setup: Setup, moves: Moves, *, exactly: bool = False) -> Equilibrium:
        """A held support that the shaft would leave becomes a point that pulls."""
        pulling: frozenset[str] = frozenset()
        while True:
            state = self._solve(replace(setup, held=False), pulling, moves, exactly)
            left = {n for n, on in zip(state.names, state.on_bottom, strict=True) if not on}
            if not setup.held or not (left := left - pulling - setup.clear):
                return state
            pulling |= left

    def _solve(
        self, setup: Setup, pulling: frozenset[str], moves: Moves, exactly: bool
    ) -> Equilibrium:
        names = [*self._batch.study.bearings, *(prop.name for prop in setup.props)]
        place = np.ravel([moves.of(name) for name in names])
        known = self._known.setdefault((setup, pulling), _Known())
        if (key := place.tobytes()) not in known.results:
            near, distance = known.nearest(place)
            about = near if distance < _DERIVATIVE and not exactly else None
            batch = self._moved(moves, about)
            mounting = _mounting(batch, setup, pulling, moves)
            design = self._design(batch, setup, mounting)
            start = near.design if near else None
            solved = design.linearised(start) if about else design.solved(start)
            known.results[key] = _equilibrium(mounting, solved, checked=about is None)
            known.places.append(place)
            known.exact.append(about or _Solution(batch, solved))
        return known.results[key]

    def _moved(self, moves: Moves, about: _Solution | None) -> Batch:
        """The bearings are moved in the study itself, so that bores which are lined to the shaft or
        worn to it follow."""
        study = self._batch.study
        place = np.ravel([moves.of(name) for name in study.bearings])
        if not place.any() and about is None:
            return self._batch
        if (key := (place.tobytes(), about.batch if about else None)) not in self._batches:
            near = about.batch if about else self._batch
            self._batches[key] = Batch(moves.applied(study), near=near, linearised=bool(about))
        return self._batches[key]

    def _design(self, batch: Batch, setup: Setup, mounting: Mounting) -> Design:
        condition, supports = setup.condition, mounting.supports
        present = [name for name in supports if name not in setup.clear]
        lined = [n for n in lined_and_points(batch)[0] if n in present and supports[n].seat]
        points = [name for name in present if name not in lined]
        spin = scalar(loading_of(batch, condition).spin) if self._running else 0.0
        journals = {
            name: Journal.of(
                lining_of(batch.study, name, condition),
                bore_in_service(batch, 0, name, condition),
                spin,
            )
            for name in lined
        }
        (structure,) = structures_of(mounting, 1, lined, points)
        # The design's own loads on point supports serve as a first guess for every setup.
        loads = np.abs(self._batch.once(solve_linear, condition).reactions[0])
        guess = dict(zip(batch.study.bearings, loads, strict=True))
        reactions = np.array([(guess.get(name, loads.min()), 0.0) for name in (*lined, *points)]).T
        return Design(condition, structure, journals, points, reactions, np.empty(0))


def _mounting(batch: Batch, setup: Setup, pulling: frozenset[str], moves: Moves) -> Mounting:
    mounting = mounting_in(batch, setup)
    supports = dict(mounting.supports)
    for prop in setup.props:
        up, side, *_ = moves.of(prop.name)
        own = supports[prop.name]
        supports[prop.name] = replace(own, height=own.height + up, side=own.side + side)
    lined = lined_and_points(batch)[0]
    for name in pulling:
        own = supports[name]
        below = own.clearance / 2 - own.bore_centre[0] if name in lined else 0.0
        supports[name] = replace(own, height=own.height - below, clearance=0.0, seat=None)
    return replace(mounting, supports=supports)


def _equilibrium(mounting: Mounting, solved: SolvedDesign, *, checked: bool) -> Equilibrium:
    design, state = solved.design, solved.state
    up, side = bent_shaft(mounting, list(design.journals), design.points, [state])
    if checked:
        beyond, load = fore_end(up.loads[-1].at), np.abs(state.forces()).sum(keepdims=True)[0]
        if (unbalanced(up, beyond, load) | unbalanced(side, beyond, load)).any():
            raise SolveError(f"in '{design.condition}' the reactions do not balance the loads")
    found = dict(zip(design.journals, map(_of_journal, state.films), strict=True))
    for name, lift, forces in zip(design.points, state.lifts[0], state.reactions.T, strict=True):
        found[name] = _of_point(mounting.supports[name], lift, forces)
    clear = (0.0, 0.0, 0.0, np.inf, False, False)
    names = list(mounting.supports)
    reactions, side_reactions, lifts, headroom, bottom, top = map(
        np.array, zip(*(found.get(name, clear) for name in names), strict=True)
    )
    return Equilibrium(names, up, side, reactions, side_reactions, lifts, headroom, bottom, top)


_Borne = tuple[float, float, float, float, bool, bool]
"""One support's entries in an `Equilibrium`."""


def _of_journal(film: Film) -> _Borne:
    force, side = film.forces.sum(axis=1)
    bottom, top = (np.maximum(way * film.forces[0], 0).sum() > _BRUSHING for way in (1, -1))
    heights, clearance = film.eccentricity[0], film.bore.clearance
    lift = 0.0 if bottom else max(clearance + heights.min(), 0.0)
    return force, side, lift, clearance - heights.max(), bottom, top


def _of_point(support: Support, lift: float, forces: Array) -> _Borne:
    force, side = np.where(np.abs(forces) < _NO_LOAD, 0.0, forces)
    lift = 0.0 if force > 0 else max(lift, 0.0)
    return force, side, lift, scalar(support.clearance) - lift, force > 0, force < 0
