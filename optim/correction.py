"""The smallest correction that makes a line as built pass."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, SolveError
from shaftline.core.records import to_json
from shaftline.core.results.verdict import judge
from shaftline.core.sections.fields import NonNegative, Positive, Section, unknown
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
class Correction:
    built: Study
    corrected: Study
    """With the best margin within reach, if that falls short."""
    paths: list[str]
    keep_margin: float
    proved: bool

    def summary(self) -> dict[str, Any]:
        after = Batch(self.corrected)
        judged = to_json(judge(after))
        old, new = line_of(Batch(self.built)).seats, line_of(after).seats
        moves = {
            name: {
                "move_mm": round((new[name].offset - seat.offset).item() / MM, 6) + 0.0,
                "side_move_mm": round((new[name].side_offset - seat.side_offset).item() / MM, 6)
                + 0.0,
            }
            for name, seat in old.items()
        }
        return {
            "found": judged["margin"] is None or judged["margin"] >= self.keep_margin,
            "proved": self.proved,
            "moves": {name: move for name, move in moves.items() if any(move.values())},
            "values": {path: locate(self.corrected, path).value for path in self.paths},
            **{key: judged[key] for key in ("criteria", "margin", "feasible", "governing")},
        }


def smallest_correction(
    built: Study, movable: Sequence[str], allowance: Allowance, *, sideways: bool = False
) -> Correction:
    """A group moves as a rigid bed. Size is the sum of the changes, 1 mrad counting as 1 mm."""
    built = with_every_group(built)
    for name in movable:
        if name not in built.bearings_and_groups():
            raise InputError(unknown("bearing or group", name, built.bearings_and_groups()))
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
    return Correction(built, corrected, list(ranges), keep, found.status == "proved")


def _range(value: float, freedom: Freedom, allowance: Allowance) -> Range:
    """Steps are laid out from the value as built, so that not moving is one of them."""
    reach, step = float(allowance.max_move_mm) * freedom.per_mm, None
    if allowance.step_mm is not None:
        if allowance.step_mm > allowance.max_move_mm:
            raise InputError("the step is greater than the greatest move; make it smaller")
        step = float(allowance.step_mm) * freedom.per_mm
        reach = step * float(np.floor(reach / step + 1e-9))
    return Range(min=value - reach, max=value + reach, step=step)
