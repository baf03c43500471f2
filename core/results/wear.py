"""Each lined bearing's wear allowance: the wear-down at which a required criterion first fails.

The bearing is worn in every condition, which lowers the shaft and widens the clearance, while the
others stay as the study has them. The wear rises in steps until a check fails, and the crossing is
then found by regula falsi (the Illinois variant) on the least margin.
"""

import math
from dataclasses import dataclass
from typing import Literal

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import lining_of
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import assess
from shaftline.core.results.verdict import Check, Verdict, verdict_on
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.core.units import MM

RESOLUTION_MM = 0.001

_FIRST_STEP_MM = 0.1
_GROWTH = 1.5
_DEEPEST_MM = 25.0
"""Where the search ends for a liner of unknown thickness."""


@dataclass(frozen=True)
class WearAllowance:
    """How far one lined bearing may wear."""

    bearing: str
    """The bearing's name."""
    wear_mm: float
    """The wear-down since new up to which every required check is met."""
    limited_by: Literal["criterion", "fails_already", "liner", "solver"]
    """`criterion`: `check` fails just beyond it. `fails_already`: `check` fails before any further
    wear. `liner`: none fails before the liner is worn through. `solver`: none fails up to here,
    and the line cannot be solved beyond."""
    check: Check | None
    """The required check that fails first, if any does."""
    model: Model
    """The model that judged it."""


@dataclass(frozen=True)
class _Worn:
    """The line at one wear-down. It has no verdict if it cannot be solved."""

    wear_mm: float
    batch: Batch[Study]
    verdict: Verdict | None

    @property
    def passes(self) -> bool:
        return self.verdict is not None and self.verdict.feasible

    @property
    def margin(self) -> float:
        margin = None if self.verdict is None else self.verdict.margin
        return math.nan if margin is None else margin


def lined_bearings(batch: Batch[Study]) -> list[str]:
    """From aft to fore."""
    lined = [name for name, bearing in batch.study.bearings.items() if bearing.liner]
    return sorted(lined, key=lambda name: float(line_of(batch).seats[name].x.item()))


def wear_allowances(batch: Batch[Study], model: Model) -> dict[str, WearAllowance]:
    return {name: batch.once(wear_allowance, model, name) for name in lined_bearings(batch)}


def wear_allowance(batch: Batch[Study], model: Model, bearing: str) -> WearAllowance:
    """Of a batch of one. Wear that the study already gives the bearing counts towards it."""
    given = float(batch.study.bearings[bearing].wear_mm)
    wall_mm = lining_of(batch.study, bearing).wall_mm
    deepest = _DEEPEST_MM if wall_mm is None else float(wall_mm)
    good = _Worn(given, batch, _verdict(batch, model))
    if good.verdict is not None and not good.passes:
        return WearAllowance(bearing, given, "fails_already", good.verdict.ranked[0], model)
    while good.wear_mm < deepest - RESOLUTION_MM:
        step = max(_FIRST_STEP_MM, (_GROWTH - 1) * (good.wear_mm - given))
        trial = _worn(batch.study, model, bearing, min(good.wear_mm + step, deepest), good)
        if not trial.passes:
            good, bad = _narrowed(batch.study, model, bearing, good, trial)
            if bad.verdict is None:
                return WearAllowance(bearing, good.wear_mm, "solver", None, model)
            return WearAllowance(bearing, good.wear_mm, "criterion", bad.verdict.ranked[0], model)
        good = trial
    return WearAllowance(bearing, deepest, "liner", None, model)


def _narrowed(
    study: Study, model: Model, bearing: str, good: _Worn, bad: _Worn
) -> tuple[_Worn, _Worn]:
    """Until they are neighbours on the grid of RESOLUTION_MM."""
    above, below, last_passed = good.margin, bad.margin, None
    while (width := bad.wear_mm - good.wear_mm) > 1.5 * RESOLUTION_MM:
        share = above / (above - below) if above > 0 and math.isfinite(below) else 0.5
        step = min(max(share * width, RESOLUTION_MM), width - RESOLUTION_MM)
        trial = _worn(study, model, bearing, good.wear_mm + step, good)
        # An end that stays twice counts half as much.
        stayed = 0.5 if trial.passes == last_passed else 1.0
        if last_passed := trial.passes:
            good, above, below = trial, trial.margin, below * stayed
        else:
            bad, above, below = trial, above * stayed, trial.margin
    return good, bad


def _worn(study: Study, model: Model, bearing: str, wear_mm: float, near: _Worn) -> _Worn:
    """A condition in which the bearing is worn further already stays as it is."""
    wear_mm = round(wear_mm, 3)
    added = wear_mm - study.bearings[bearing].wear_mm
    conditions = {
        name: condition.model_copy(
            update={
                "wear_mm": condition.wear_mm | {bearing: max(added, _own(study, name, bearing))}
            }
        )
        for name, condition in study.conditions.items()
    }
    batch = Batch(study.model_copy(update={"conditions": conditions}), near=near.batch)
    try:
        return _Worn(wear_mm, batch, _verdict(batch, model))
    except SolveError:
        return _Worn(wear_mm, batch, None)


def _own(study: Study, condition: str, bearing: str) -> float:
    return float(study.operation(condition).wear.get(bearing, 0.0)) / MM


def _verdict(batch: Batch[Study], model: Model) -> Verdict:
    return verdict_on(batch, (each for each in assess(batch, model) if each.criterion.required))
