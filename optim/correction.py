"""The smallest correction that makes a line as built pass."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, SolveError
from shaftline.core.records import HIDDEN, INLINE
from shaftline.core.results.as_built import AsBuilt, listed
from shaftline.core.results.verdict import Verdict, judge
from shaftline.core.sections.fields import NonNegative, Positive, Section
from shaftline.core.sections.paths import locate, replaced
from shaftline.core.sections.search import Range
from shaftline.core.study import Study
from shaftline.core.units import MM
from shaftline.core.yard.unknowns import Freedom, freedoms_of, with_every_group
from shaftline.optim.offsets.moves import least_move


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
    side_move_mm: float


@dataclass(frozen=True)
class Correction:
    """The least moves that give the margin asked for, or else those with the best margin."""

    study: Study = field(repr=False, metadata=HIDDEN)
    found: bool
    proved: bool
    moves: Mapping[str, Move]
    values: Mapping[str, float]
    """By dotted path, once corrected."""
    verdict: Verdict = field(metadata=INLINE)


def smallest_correction(
    built: Study, movable: Sequence[str], allowance: Allowance, *, sideways: bool = False
) -> Correction:
    """A group moves as a rigid bed. Size is the sum of the changes, 1 mrad counting as 1 mm."""
    built = with_every_group(built)
    batch = Batch(built)
    ranges = {
        freedom.path(plane): _range(locate(built, freedom.path(plane)).value, freedom, allowance)
        for name in movable
        for freedom in freedoms_of(batch, name)
        for plane in (("", "side_") if sideways else ("",))
    }
    keep = float(allowance.keep_margin)
    found = least_move(built, ranges, keep=keep)
    if found.status == "failed":
        raise SolveError(f"no correction could be worked out: {found.error}")
    corrected = replaced(built, found.values)
    after = Batch(corrected)
    verdict, old, moves = judge(after), line_of(batch).seats, {}
    for name, seat in line_of(after).seats.items():
        change = np.array(
            [seat.offset - old[name].offset, seat.side_offset - old[name].side_offset]
        )
        if (change_mm := (change.ravel() / MM).round(6)).any():
            moves[name] = Move(*change_mm.tolist())
    enough = verdict.margin is None or verdict.margin >= keep
    values = {path: locate(corrected, path).value for path in ranges}
    return Correction(corrected, enough, found.status == "proved", moves, values, verdict)


def correction_warnings(built: AsBuilt, correction: Correction) -> Iterator[str]:
    """What the readings leave open about a correction that moves something."""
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


def _range(value: float, freedom: Freedom, allowance: Allowance) -> Range:
    """Steps are laid out from the value as built, so that not moving is one of them."""
    reach, step = float(allowance.max_move_mm) * freedom.per_mm, None
    if allowance.step_mm is not None:
        if allowance.step_mm > allowance.max_move_mm:
            raise InputError("the step is greater than the greatest move; make it smaller")
        step = float(allowance.step_mm) * freedom.per_mm
        reach = step * float(np.floor(reach / step + 1e-9))
    return Range(min=value - reach, max=value + reach, step=step)
