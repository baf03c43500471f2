"""Why no offsets pass: the fewest criteria that cannot hold together, and what has to give."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.batch import Batch
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import SolveError
from shaftline.core.sections.paths import replaced
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.effort import THOROUGH, Effort, effort_for
from shaftline.optim.local.programme import NO_FLOOR
from shaftline.optim.local.samples import Check, findings, is_coupled, required_criteria
from shaftline.optim.local.subproblems import ALIKE, MaxMin
from shaftline.optim.local.successive import solve_successively
from shaftline.optim.local.tangents import linearise
from shaftline.optim.records import Conflict, Member, Shortfall

_MOST_TRIES = 600
_MOST_CURVED_TRIES = 60
_WIDER = 10
"""Ranges either side, to see whether it is the variables' ranges that stand in the way."""
_NUDGE = 1e-6
_GOVERNING = 0.02
"""In a higher model only the checks this near the least margin are tried for a conflict."""


def conflicts_of(line: Study, constraints: Constraints, box: Box, nearest: Array) -> list[Conflict]:
    """Irreducible infeasible sets, by a deletion filter and then a search for a smaller set.

    A smallest conflict comes first, then one among the criteria that are left, until those can all
    hold. There is none if some offsets pass, on the steps or off them.
    """
    box, coupled = box.without_steps(), is_coupled(required_criteria(line))
    whole = _Feasibility(constraints, box, nearest, effort_for(not coupled, coupled=coupled))
    affine = _Feasibility(Constraints(constraints.affine), box, nearest)
    left = list(dict.fromkeys(check.label for check in whole.checks))
    found = []
    for oracle in (affine, whole):
        while not oracle.can_hold(oracle.of(*left)):
            members, smallest = oracle.conflict_among(left)
            if not members.any():
                break
            labels = [label for label in left if (oracle.of(label) & members).any()]
            left = [label for label in left if label not in labels]
            found.append((oracle, members, labels, smallest))
    conflicts = []
    for oracle, members, labels, smallest in found:
        together, proved = oracle.best(members), oracle is affine
        conflict = Conflict(
            {label: whole.best_alone(label, [*left, *labels]) for label in labels},
            [_member(line, oracle, members, i, together) for i in np.flatnonzero(members).tolist()],
            float(oracle.margins(together)[members].min()),
            proved,
            smallest,
            _wider_ranges_help(line, box, labels, nearest) if proved else None,
        )
        conflicts.append(conflict)
    return conflicts


def shortfalls(line: Study) -> list[Shortfall]:
    """Each required check that this design fails, worst first. With every one of these limits
    moved to what is `needed`, it passes."""
    found = findings(Batch(line), required_criteria(line))
    failing = sorted((c for c in found if found[c].margin[0] < 0), key=lambda c: found[c].margin[0])
    return [Shortfall(*_naming(check), *_limit_and_value(found[check])) for check in failing]


class _Feasibility:
    """Whether sets of checks can hold, remembering what held at each point that was found."""

    def __init__(
        self, constraints: Constraints, box: Box, start: Array, effort: Effort = THOROUGH
    ) -> None:
        self.constraints, self.box, self._start, self._effort = constraints, box, start, effort
        self._best: dict[tuple[bytes, bytes], Array] = {}
        self.checks = constraints.at(start).checks
        self._met = [self.margins(start) >= 0]
        self._tries = 0

    def of(self, *labels: str) -> Mask:
        return np.array([check.label in labels for check in self.checks], dtype=bool)

    def margins(self, point: Array) -> Array:
        return self.constraints.margins(point)

    def best(self, raised: Mask, held: Mask | None = None, enough: float | None = None) -> Array:
        """Where the least of the raised margins is highest, while the held checks pass."""
        start, floors = self._start, np.full(len(raised), NO_FLOOR)
        if held is not None and held.any():
            start, floors[held] = self.best(held, enough=0), 0
        if (key := (raised.tobytes(), floors.tobytes())) in self._best:
            return self._best[key]
        subproblem = MaxMin(floors, raised, enough=enough)
        point = solve_successively(subproblem, self.constraints, self.box, start, self._effort)
        if enough is None or self.margins(point)[raised].min() < enough - ALIKE:
            self._best[key] = point
        return point

    def best_alone(self, label: str, among: Sequence[str]) -> float | None:
        own = self.of(label)
        if not self.can_hold(held := self.of(*among) & ~own):
            return None
        return float(self.margins(self.best(own, held))[own].min())

    def can_hold(self, checks: Mask) -> bool:
        return self._witness(checks) is not None

    def conflict_among(self, labels: Sequence[str]) -> tuple[Mask, bool]:
        """Of criteria that cannot hold together, and whether no conflict has fewer members.

        Where every try is dear, only the checks that govern at the nearest design are filtered.
        """
        if not self._effort.local:
            chosen, fewest_criteria = self.fewest([self.of(label) for label in labels])
            members, fewest_checks = self.fewest(self._singly(np.flatnonzero(chosen)))
            return members, fewest_criteria and fewest_checks
        among = self.of(*labels)
        while not self.can_hold(among):
            members = self._filtered_near(among)
            if not self._refuted(members):
                return members, bool(np.count_nonzero(members) == 1)
        return self.of(), False

    def _refuted(self, members: Mask) -> bool:
        """A local search for all at once can stall in a valley that holding the others avoids."""
        for own in self._singly(np.flatnonzero(members)):
            if (met := self.margins(self.best(own, members & ~own)) >= -ALIKE)[members].all():
                self._met.append(met)
                return True
        return False

    def _filtered_near(self, among: Mask) -> Mask:
        margins = np.where(among, self.margins(self.best(among)), np.inf)
        governing = margins < min(margins.min() + _GOVERNING, 0)
        tried = (governing, margins < 0, among)
        checks = np.flatnonzero(next((each for each in tried if not self.can_hold(each)), among))
        kept = self._filtered(self._singly(checks[np.argsort(-margins[checks], kind="stable")]))
        return np.asarray(np.any(kept, axis=0))

    def _singly(self, checks: Iterable[int]) -> list[Mask]:
        return [np.arange(len(self.checks)) == index for index in checks]

    def _filtered(self, groups: Sequence[Mask]) -> list[Mask]:
        """Chinneck's deletion filter: each group is dropped if the others conflict without it."""
        kept = list(groups)
        for group in groups:
            others = [each for each in kept if each is not group]
            if others and not self.can_hold(np.any(others, axis=0)):
                kept = others
        return kept

    def fewest(self, groups: Sequence[Mask]) -> tuple[Mask, bool]:
        """The checks of the fewest groups that cannot hold together, and whether that is sure."""
        kept, self._tries = self._filtered(groups), 0
        for size in range(1, len(kept)):
            if (fewer := self._extend(self.of(), groups, size)) is not None:
                return fewer, not self._spent
        return np.asarray(np.any(kept, axis=0)), not self._spent

    @property
    def _spent(self) -> bool:
        return self._tries > (_MOST_CURVED_TRIES if self.constraints.tangents else _MOST_TRIES)

    def _extend(self, chosen: Mask, groups: Sequence[Mask], room: int) -> Mask | None:
        """A conflict that holds `chosen` also holds a group that fails where `chosen` passes."""
        if self._spent:
            return None
        if (met := self._witness(chosen)) is None:
            return chosen
        rest = list(groups)
        for group in [group for group in groups if (group & ~met).any()] if room else ():
            rest = [other for other in rest if other is not group]
            if (found := self._extend(chosen | group, rest, room - 1)) is not None:
                return found
        return None

    def _witness(self, checks: Mask) -> Mask | None:
        """All that is met at a point where these checks are; None if there is no such point."""
        if known := [met for met in self._met if met[checks].all()]:
            return max(known, key=np.count_nonzero)
        self._tries += 1
        met = self.margins(self.best(checks, enough=0)) >= -ALIKE
        if not met[checks].all():
            return None
        if not (self.constraints.tangents or checks.all()):
            # The more that is met there, the fewer sets are left to try.
            self._met.append(self.margins(self.best(~checks, checks)) >= -ALIKE)
        self._met.append(met)
        return self._witness(checks)


def _wider_ranges_help(line: Study, box: Box, labels: list[str], start: Array) -> bool | None:
    """Linearised anew, since a curved criterion passes for affine over a range of no width."""
    reach, required = _WIDER * box.roomy_width, required_criteria(line)
    wider = replace(box, low=box.low - reach, high=box.high + reach)
    try:
        constraints = linearise(line, wider, {each: required[each] for each in labels})
    except SolveError:
        return None
    if constraints.tangents:
        return None
    oracle = _Feasibility(constraints, wider, start)
    return oracle.can_hold(oracle.of(*labels))


def _member(
    line: Study, oracle: _Feasibility, members: Mask, index: int, together: Array
) -> Member:
    check, box = oracle.checks[index], oracle.box
    own = np.arange(len(members)) == index
    limit, value_together = _limit_and_value(_finding(line, box, together, check))
    _, value_alone = _limit_and_value(_finding(line, box, oracle.best(own, members & ~own), check))
    planes = oracle.constraints.near(together)
    nudged = [planes.margins_at(together + step)[index] for step in _NUDGE * np.eye(len(together))]
    slopes = (np.array(nudged) - planes.margins_at(together)[index]) / _NUDGE
    return Member(
        *_naming(check), limit, value_alone, value_together, box.values(slopes.round(6) + 0.0)
    )


def _naming(check: Check) -> tuple[str, str, str | None, str, str]:
    return check.label, check.subject, check.condition, check.bound, check.unit


def _finding(line: Study, box: Box, point: Array, check: Check) -> Finding:
    criteria = {check.label: required_criteria(line)[check.label]}
    return findings(Batch(replaced(line, box.values(point))), criteria)[check]


def _limit_and_value(finding: Finding) -> tuple[float, float]:
    return float(np.ravel(finding.limit)[0]), float(finding.value[0])
