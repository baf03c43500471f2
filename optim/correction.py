"""The smallest correction that makes a line as built pass."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import LineCriterion
from shaftline.core.errors import InputError, SolveError
from shaftline.core.records import HIDDEN, INLINE
from shaftline.core.results.as_built import AsBuilt, listed
from shaftline.core.results.assessment import assess, criteria_of
from shaftline.core.results.verdict import Check, Verdict, judge
from shaftline.core.sections.fields import Model, NonNegative, Positive, Section
from shaftline.core.sections.paths import locate, replaced
from shaftline.core.sections.search import Range
from shaftline.core.study import Study
from shaftline.core.units import MM
from shaftline.core.yard.unknowns import Freedom, freedoms_of, with_every_group
from shaftline.optim.offsets.moves import least_move

_TRIED = (0.1, 1, -0.1, -1)
"""Shares of the greatest move."""
_NO_CHANGE = 1e-7


class Allowance(Section):
    """What a correction may do."""

    max_move_mm: Positive = 5
    """Of a bearing, of a bed's aft end, and of its fore end against that. Assumed."""
    step_mm: Positive | None = None
    """The thinnest shim."""
    keep_margin: NonNegative = 0


@dataclass(frozen=True)
class Move:
    move_mm: float
    """Up."""
    side_move_mm: float
    """To starboard."""


@dataclass(frozen=True)
class Correction:
    """The least moves that give the margin asked for. If none is found, none is listed, and the
    verdict is that of the nearest attempt."""

    study: Study = field(repr=False, metadata=HIDDEN)
    """As corrected; as built if no correction is found."""
    found: bool
    proved: bool
    """That no smaller move would do, or that no move would."""
    moves: Mapping[str, Move]
    """By bearing."""
    values: Mapping[str, float]
    """By dotted path, once corrected."""
    left_out: list[str]
    """The titles of the checks that lack the margin asked for, and that no allowed move changes.
    They must still pass."""
    verdict: Verdict = field(metadata=INLINE)

    @property
    def governing(self) -> Check | None:
        """Of the required checks that are not left out."""
        others = (c for c in self.verdict.ranked if c.required and c.title not in self.left_out)
        return next(others, None)


def smallest_correction(
    built: Study,
    movable: Sequence[str],
    allowance: Allowance,
    model: Model = "linear",
    *,
    sideways: bool = False,
) -> Correction:
    """A group moves as a rigid bed. Size is the sum of the changes, 1 mrad counting as 1 mm."""
    built = with_every_group(built)
    batch, keep = Batch(built), float(allowance.keep_margin)
    ranges = {
        freedom.path(plane): _range(locate(built, freedom.path(plane)).value, freedom, allowance)
        for name in movable
        for freedom in freedoms_of(batch, name)
        for plane in (("", "side_") if sideways else ("",))
    }
    verdict = judge(batch, model)
    short = [check for check in verdict.checks if check.required and check.margin < keep]
    unchanged = _unchanged(batch, model, ranges, short)
    left_out = [check.title for check in unchanged]
    if not all(check.met for check in unchanged):
        return Correction(built, False, True, {}, {}, left_out, verdict)
    after, proved = batch, True
    if len(short) > len(unchanged):
        found = least_move(_to_correct(built, model, verdict, left_out), ranges, keep=keep)
        if found.status == "failed":
            raise SolveError(f"no correction could be worked out: {found.error}")
        after, proved = Batch(replaced(built, found.values)), found.status == "proved"
        verdict = judge(after, model)
    if any(c.required and c.margin < keep * (c.title not in left_out) for c in verdict.checks):
        return Correction(built, False, proved, {}, {}, left_out, verdict)
    values = {path: locate(after.study, path).value for path in ranges}
    return Correction(after.study, True, proved, _moves(batch, after), values, left_out, verdict)


def correction_warnings(built: AsBuilt, correction: Correction) -> Iterator[str]:
    """What a correction leaves out, and what the readings leave open about it."""
    for check in (c for c in correction.verdict.checks if c.title in correction.left_out):
        outcome = "so it is left out of the margin to keep" if check.met else "and it fails"
        yield f"no allowed move changes {check.title} (margin {check.margin:.3f}), {outcome}"
    if not correction.moves:
        return
    if not built.consistent:
        yield "the correction rests on readings that disagree; settle them before moving anything"
    if any(offset.status == "undetermined" for offset in built.offsets.values()):
        yield (
            "the correction is for only one of the many lines that fit the readings; measure "
            "more before moving anything"
        )
    pairs = zip(built.criteria, correction.verdict.checks, strict=True)
    margins = {before: after.margin for before, after in pairs if before.required}
    if labels := listed(check.label for check in margins if not (check.met or check.determined)):
        yield f"the correction also mends {labels}, which the readings do not show to fail"
    uncertainties = ((check.margin_uncertainty or 0, check) for check in margins)
    if short := [(u, check.title) for u, check in uncertainties if margins[check] < u]:
        uncertainty, title = max(short)
        yield (
            f"once corrected, the margin of {title} is less than its uncertainty of "
            f"{uncertainty:.3f}; ask for more with --keep-margin"
        )


def _to_correct(built: Study, model: Model, verdict: Verdict, left_out: Sequence[str]) -> Study:
    """With the criteria that a move can change, each in the model that judges it."""
    labels = {check.label for check in verdict.checks if check.title not in left_out}
    criteria = [
        each.model_copy(update={"model": each.model_under(model)})
        if isinstance(each, LineCriterion)
        else each
        for label, each in criteria_of(built).items()
        if label in labels
    ]
    return built.model_copy(update={"criteria": criteria})


def _unchanged(
    batch: Batch[Study], model: Model, ranges: Mapping[str, Range], checks: Sequence[Check]
) -> list[Check]:
    """Those that stay as they are when each field moves a little and all the way, either way."""
    if not checks:
        return []
    low, high = np.array([(own.min, own.max) for own in ranges.values()], float).T
    rows = (low + high) / 2 + np.vstack([share * np.diag(high - low) / 2 for share in _TRIED])
    study = replaced(batch.study, dict(zip(ranges, rows.T, strict=True)))
    tried = Batch(study, len(rows), near=batch)
    with np.errstate(all="ignore"):
        margins = {each.title: each.finding.margin for each in assess(tried, model)}
    solved = ~np.any([np.zeros(len(rows), bool), *tried.refusals.values()], axis=0)
    changes = (np.broadcast_to(margins[c.title] - c.margin, solved.shape)[solved] for c in checks)
    pairs = zip(checks, changes, strict=True)
    return [check for check, by in pairs if len(by) and np.abs(by).max() < _NO_CHANGE]


def _moves(before: Batch, after: Batch) -> dict[str, Move]:
    old, moves = line_of(before).seats, {}
    for name, seat in line_of(after).seats.items():
        change = seat.offset - old[name].offset, seat.side_offset - old[name].side_offset
        if (change_mm := (np.ravel(change) / MM).round(6)).any():
            moves[name] = Move(*change_mm.tolist())
    return moves


def _range(value: float, freedom: Freedom, allowance: Allowance) -> Range:
    """Steps are laid out from the value as built, so that not moving is one of them."""
    reach, step = float(allowance.max_move_mm) * freedom.per_mm, None
    if allowance.step_mm is not None:
        if allowance.step_mm > allowance.max_move_mm:
            raise InputError("the step is greater than the greatest move; make it smaller")
        step = float(allowance.step_mm) * freedom.per_mm
        reach = step * float(np.floor(reach / step + 1e-9))
    return Range(min=value - reach, max=value + reach, step=step)
