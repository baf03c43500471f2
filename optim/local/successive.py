"""The local optimiser: successive linear programmes in a trust region.

Each round solves the subproblem on the tangents within move limits, and then solves the design
that it points to. A filter accepts that design if it is better than every earlier one in either
its objective or its shortfall from the floors (Fletcher and Leyffer, Nonlinear programming without
a penalty function). The tangents at the last few points stay in the programme as cuts, as in a
bundle method, so that it sees both sides of a kink, such as the two edges of a bearing.
"""

from dataclasses import dataclass, replace

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.errors import SolveError
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints, Planes
from shaftline.optim.local.effort import Effort
from shaftline.optim.local.programme import Programme
from shaftline.optim.local.subproblems import ALIKE, LeastMove, Subproblem

_CUTS_KEPT = 3
_RESTORATIONS = 4
"""Further steps back inside the floors, when the rounds end outside them."""
_LEAST_MOVE = 1e-9
"""Of a range."""
_SMALL_SHORTFALL, _GREAT_SHORTFALL = 0.05, 0.5
_GAP = 0.1
"""Of the resolution: how exactly each programme is solved."""


def solve_successively(
    subproblem: Subproblem, constraints: Constraints, box: Box, start: Array, effort: Effort
) -> Array:
    """The best point found by the true margins, which is `start` if none is better."""
    if not (box.paths and effort.rounds):
        return start
    return _TrustRegion(subproblem, constraints, box, effort).run(start)


@dataclass(frozen=True)
class _Iterate:
    point: Array
    margins: Array
    shortfall: float
    """Of the check that is furthest below its floor."""
    merit: Array


class _TrustRegion:
    def __init__(
        self, subproblem: Subproblem, constraints: Constraints, box: Box, effort: Effort
    ) -> None:
        self.subproblem, self.constraints, self.box = subproblem, constraints, box
        self.effort = effort
        self.resolution = max(ALIKE, effort.resolution, subproblem.resolution)
        self.limits = box.scale * (effort.radius if constraints.tangents else np.inf)
        self.cuts: list[Array] = []
        self._last_move = np.zeros(len(box.paths))
        self._cuts_dropped = False

    def run(self, start: Array) -> Array:
        best = centre = self._visit(start)
        accepted = [centre]
        for _ in range(self.effort.rounds):
            if not best.shortfall and self.subproblem.content(best.merit):
                break
            if (promised := self._promise(centre)) is None:
                if centre is best or not centre.shortfall:
                    break
                self._shrink(centre.point - best.point)
                centre = best
                continue
            if not self.constraints.tangents:
                return promised.point
            try:
                trial = self._visit(promised.point)
            except SolveError:
                self._shrink((promised.point - centre.point) / 2)
                continue
            if self._passes_filter(trial, accepted, centre):
                self._adapt(centre, promised, trial)
                self.cuts, centre = [*self.cuts, centre.point][-_CUTS_KEPT:], trial
                accepted.append(trial)
            else:
                self._shrink(trial.point - centre.point)
                self.cuts = [*self.cuts, trial.point][-_CUTS_KEPT:]
            if self._better(trial, best):
                best, self._cuts_dropped = trial, False
        return self._restored(centre, best).point

    def _visit(self, point: Array) -> _Iterate:
        return self._rated(point, self.constraints.near(point))

    def _rated(self, point: Array, planes: Planes) -> _Iterate:
        margins = planes.margins_at(point)
        shortfall = float((self.subproblem.floors - margins).max(initial=0))
        shortfall = shortfall if shortfall > ALIKE else 0.0
        return _Iterate(point, margins, shortfall, self.subproblem.merit(point, margins))

    def _better(self, one: _Iterate, other: _Iterate, by: float = ALIKE) -> bool:
        """First by the floors, and then by the objective."""
        if abs(one.shortfall - other.shortfall) > ALIKE:
            return one.shortfall < other.shortfall
        return self._gains(one, other, by)

    def _gains(self, one: _Iterate, other: _Iterate, by: float) -> bool:
        gains = one.merit - other.merit
        deciding = gains[np.abs(gains) > self.resolution]
        return bool(deciding[0] > 0 if len(deciding) else gains[0] > by)

    def _passes_filter(self, trial: _Iterate, accepted: list[_Iterate], centre: _Iterate) -> bool:
        return trial.shortfall <= max(_GREAT_SHORTFALL, centre.shortfall) and all(
            trial.shortfall < 0.99 * old.shortfall or self._gains(trial, old, ALIKE)
            for old in accepted
        )

    def _shrink(self, move: Array) -> None:
        """To half of a move that went too far."""
        share = (np.abs(move) / self.limits).max()
        self.limits = self.limits * np.clip(share, _LEAST_MOVE, 1) / 2

    def _adapt(self, centre: _Iterate, promised: _Iterate, trial: _Iterate) -> None:
        """A variable that turns back has passed its optimum, so its limit is cut. The others may
        go twice as far after a move that kept its promise."""
        move = trial.point - centre.point
        hoped, gained = (each.merit[0] - centre.merit[0] for each in (promised, trial))
        if trial.shortfall > max(_SMALL_SHORTFALL, centre.shortfall):
            self._shrink(move)
        elif hoped <= self.resolution or gained > hoped / 2:
            self.limits = np.maximum(self.limits, 2 * np.abs(move))
        else:
            self.limits = np.where(move * self._last_move < 0, self.limits / 2, self.limits)
        self._last_move = move

    def _promise(self, centre: _Iterate) -> _Iterate | None:
        promised = self._step(self.subproblem, centre, self.limits, self.cuts)
        if promised is None and self.cuts and not self._cuts_dropped:
            # A cut from afar can bar a way that is open, where a margin is not concave.
            self.cuts, self._cuts_dropped, self.limits = [], True, self.limits / 2
            promised = self._step(self.subproblem, centre, self.limits, [])
        return promised

    def _restored(self, centre: _Iterate, best: _Iterate) -> _Iterate:
        """Newton steps from a better point that is just outside the floors."""
        for _ in range(_RESTORATIONS):
            if not centre.shortfall or not self._gains(centre, best, self.resolution):
                break
            back = LeastMove(self.subproblem.floors, centre.point, 1 / self.box.scale)
            if (promised := self._step(back, centre, self.box.scale, [])) is None:
                break
            try:
                centre = self._visit(promised.point)
            except SolveError:
                break
            best = centre if self._better(centre, best) else best
        return best

    def _step(
        self, subproblem: Subproblem, centre: _Iterate, limits: Array, cuts: list[Array]
    ) -> _Iterate | None:
        """What the tangents promise; None if that is no better than the centre."""
        region = self.box.between(centre.point - limits, centre.point + limits)
        planes, gap = self._bundle(centre, cuts), _GAP * self.effort.resolution
        programme = Programme(planes, region, centre.point, self.effort.nodes, gap)
        try:
            point = self._solved(subproblem, programme, centre)
        except SolveError:
            if not self.constraints.tangents:
                raise
            return None
        if point is None:
            return None
        promised = self._rated(point, planes)
        if promised.shortfall <= 2 * gap:
            promised = replace(promised, shortfall=0.0)
        return promised if self._better(promised, centre, self.resolution) else None

    def _solved(
        self, subproblem: Subproblem, programme: Programme, centre: _Iterate
    ) -> Array | None:
        """Aiming a little inside the floors if it can, since a curved limit is missed a little."""
        floors, inside = subproblem.floors, 2 * self.effort.resolution
        aims = [np.clip(programme.ceilings, floors, floors + inside)]
        if inside:
            aims.append(np.clip(centre.margins, floors, aims[0]))
        for aim in aims:
            aimed = replace(subproblem, floors=aim)
            if (point := aimed.solve(programme)) is not None:
                return self._shortened(aimed, programme, centre, point)
        if self.constraints.tangents and centre.shortfall:
            return programme.restoring(floors)
        return None

    def _shortened(
        self, aimed: Subproblem, programme: Programme, centre: _Iterate, point: Array
    ) -> Array:
        """The nearest point that does as well, for a vertex also moves what gains nothing."""
        kept = aimed.kept_at(programme.planes.margins_at(point)) if self.effort.local else None
        if kept is None:
            return point
        nearer = programme.nearest(centre.point, kept, 1 / self.box.scale)
        return point if nearer is None else nearer[0]

    def _bundle(self, centre: _Iterate, cuts: list[Array]) -> Planes:
        """A cut that would forbid the centre itself is raised clear of it, by twice its error."""
        parts = [self.constraints.near(centre.point)]
        true = dict(zip(parts[0].checks, centre.margins.tolist(), strict=True))
        for point in cuts:
            cut = self.constraints.curved().near(point)
            errors = {c: true[c] - margin for c, margin in cut.by_check(centre.point).items()}
            parts.append(cut.shifted({check: 2 * max(e, 0) for check, e in errors.items()}))
        return Planes.joined(parts) if cuts else parts[0]
