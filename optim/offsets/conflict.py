"""Why no offsets pass: the fewest criteria that cannot hold together, and what has to give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.sections.paths import replaced
from shaftline.core.study import Study
from shaftline.optim.offsets.goals import ALIKE, Raise
from shaftline.optim.offsets.programme import NO_FLOOR
from shaftline.optim.offsets.samples import Check, findings, is_slow, required_criteria
from shaftline.optim.offsets.stand_in import stand_in_about
from shaftline.optim.offsets.successive import THOROUGH, effort_for, pursue
from shaftline.optim.offsets.surface import Surface, sampler_of, survey
from shaftline.optim.offsets.variables import Box

_MOST_TRIES = 600
_MOST_CURVED_TRIES = 60
_WIDER = 10
"""Ranges either side, to see whether it is the variables' ranges that stand in the way."""
_NUDGE = 1e-6
_NAMING = ("label", "subject", "condition", "bound", "unit")


@dataclass(frozen=True)
class Member:
    """A check in the conflict. Limits are in its own unit."""

    label: str
    subject: str
    condition: str | None
    bound: str
    unit: str
    limit: float
    limit_alone: float
    """What it would have to be, for the other members to keep theirs."""
    limit_together: float
    """What it would have to be, if all members gave up the same share of their limits."""
    slopes: dict[str, float]
    """Of its margin along each offset, where the members come nearest to passing."""


@dataclass(frozen=True)
class Conflict:
    criteria: dict[str, float | None]
    """By label, the best margin it can have while the other criteria are met, leaving out those
    of other conflicts. None if they cannot be met even without it."""
    checks: list[Member]
    margin: float
    """The best that the members can have together."""
    proved: bool
    """Whether they are all affine. If not, passing offsets were searched for and not found."""
    smallest: bool
    """If false no member can be spared, but a set with fewer may exist."""
    wider_ranges_help: bool | None
    """Whether its criteria could hold beyond the variables' ranges; None if that is not known."""


def conflicts_of(line: Study, surface: Surface, box: Box, nearest: Array) -> list[Conflict]:
    """A smallest conflict, then one among the criteria that are left, until those can all hold.
    There is none if some offsets pass, on the steps or off them."""
    box, slow = box.without_steps(), is_slow(required_criteria(line))
    whole = _Trials(stand_in_about(line, box, surface, nearest) if slow else surface, box, nearest)
    affine = _Trials(Surface(surface.affine), box, nearest)
    left = list(dict.fromkeys(check.label for check in whole.checks))
    found = []
    for trials in (affine, whole):
        while not trials.can_hold(trials.of(*left)):
            chosen, fewest_criteria = trials.fewest([trials.of(label) for label in left])
            singles = [np.arange(len(chosen)) == index for index in np.flatnonzero(chosen)]
            members, fewest_checks = trials.fewest(singles)
            labels = [label for label in left if (trials.of(label) & members).any()]
            left = [label for label in left if label not in labels]
            found.append((trials, members, labels, fewest_criteria and fewest_checks))
    conflicts = []
    for trials, members, labels, smallest in found:
        together, proved = trials.best(members), trials is affine
        if slow and not proved and _hold_after_all(surface, trials, members, together):
            continue
        conflict = Conflict(
            {label: whole.best_alone(label, [*left, *labels]) for label in labels},
            [_member(line, trials, members, i, together) for i in np.flatnonzero(members).tolist()],
            float(trials.margins(together)[members].min()),
            proved,
            smallest,
            _wider_ranges_help(line, box, labels, nearest) if proved else None,
        )
        conflicts.append(conflict)
    return conflicts


def shortfalls(line: Study) -> list[dict[str, Any]]:
    """Each required check that this design fails, worst first. With every one of these limits
    moved to what is `needed`, it passes."""
    found = findings(Batch(line), required_criteria(line))
    failing = sorted((c for c in found if found[c].margin[0] < 0), key=lambda c: found[c].margin[0])
    return [
        {
            **{key: getattr(check, key) for key in _NAMING},
            "limit": float(np.ravel(found[check].limit)[0]),
            "needed": float(found[check].value[0]),
        }
        for check in failing
    ]


class _Trials:
    """Whether sets of checks can hold, remembering what held at each point that was found."""

    def __init__(self, surface: Surface, box: Box, start: Array) -> None:
        self.surface, self.box, self._start = surface, box, start
        self.checks = surface.at(start).checks
        self._met = [self.margins(start) >= 0]
        self._tries = 0

    def of(self, *labels: str) -> Mask:
        return np.array([check.label in labels for check in self.checks], dtype=bool)

    def margins(self, point: Array) -> Array:
        return self.surface.margins(point)

    def best(self, raised: Mask, held: Mask | None = None, enough: float | None = None) -> Array:
        """Where the least of the raised margins is highest, while the held checks pass."""
        start, floors = self._start, np.full(len(raised), NO_FLOOR)
        if held is not None and held.any():
            start, floors[held] = self.best(held, enough=0), 0
        return pursue(Raise(floors, raised, enough=enough), self.surface, self.box, start, THOROUGH)

    def best_alone(self, label: str, among: Sequence[str]) -> float | None:
        own = self.of(label)
        if not self.can_hold(held := self.of(*among) & ~own):
            return None
        return float(self.margins(self.best(own, held))[own].min())

    def can_hold(self, checks: Mask) -> bool:
        return self._witness(checks) is not None

    def fewest(self, groups: Sequence[Mask]) -> tuple[Mask, bool]:
        """The checks of the fewest groups that cannot hold together, and whether that is sure."""
        kept = list(groups)
        for group in groups:
            others = [each for each in kept if each is not group]
            if others and not self.can_hold(np.any(others, axis=0)):
                kept = others
        self._tries = 0
        for size in range(1, len(kept)):
            if (fewer := self._extend(self.of(), groups, size)) is not None:
                return fewer, not self._spent
        return np.asarray(np.any(kept, axis=0)), not self._spent

    @property
    def _spent(self) -> bool:
        return self._tries > (_MOST_CURVED_TRIES if self.surface.tangents else _MOST_TRIES)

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
        if not (self.surface.tangents or checks.all()):
            # The more that is met there, the fewer sets are left to try.
            self._met.append(self.margins(self.best(~checks, checks)) >= -ALIKE)
        self._met.append(met)
        return self._witness(checks)


def _hold_after_all(real: Surface, stand_in: _Trials, members: Mask, start: Array) -> bool:
    """Whether the higher models themselves meet checks that their stand-in could not."""
    wanted = set(compress(stand_in.checks, members))
    try:
        raised = real.at(start).where(wanted.__contains__)
        goal = Raise(np.full(len(raised), NO_FLOOR), raised, enough=0)
        end = pursue(goal, real, stand_in.box, start, effort_for(thorough=False, slow=True))
    except SolveError:
        return False
    return bool(real.margins(end)[raised].min() >= 0)


def _wider_ranges_help(line: Study, box: Box, labels: list[str], start: Array) -> bool | None:
    """Surveyed anew, since a curved criterion passes for affine over a range of no width."""
    reach, required = _WIDER * box.roomy_width, required_criteria(line)
    wider = replace(box, low=box.low - reach, high=box.high + reach)
    try:
        surface = survey(sampler_of(line, wider), wider, {each: required[each] for each in labels})
    except SolveError:
        return None
    if surface.tangents:
        return None
    trials = _Trials(surface, wider, start)
    return trials.can_hold(trials.of(*labels))


def _member(line: Study, trials: _Trials, members: Mask, index: int, together: Array) -> Member:
    check, box = trials.checks[index], trials.box
    own = np.arange(len(members)) == index
    limit, value_together = _limit_and_value(line, box, together, check)
    _, value_alone = _limit_and_value(line, box, trials.best(own, members & ~own), check)
    planes = trials.surface.near(together)
    nudged = [planes.margins_at(together + step)[index] for step in _NUDGE * np.eye(len(together))]
    slopes = (np.array(nudged) - planes.margins_at(together)[index]) / _NUDGE
    return Member(
        **{key: getattr(check, key) for key in _NAMING},
        limit=limit,
        limit_alone=value_alone,
        limit_together=value_together,
        slopes=box.values(slopes.round(6) + 0.0),
    )


def _limit_and_value(line: Study, box: Box, point: Array, check: Check) -> tuple[float, float]:
    criteria = {check.label: required_criteria(line)[check.label]}
    finding = findings(Batch(replaced(line, box.values(point))), criteria)[check]
    return float(np.ravel(finding.limit)[0]), float(finding.value[0])
