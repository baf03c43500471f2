"""Whether a line that is set within the yard's tolerances can fail, and which would be safe.

Each check's derivatives point to its worst corner of the tolerances. The most threatening corners
are solved in full, and the method of false position finds the share of them that just passes.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from shaftline.core.arrays import Array, columns
from shaftline.core.batch import Batch
from shaftline.core.results.assessment import assess, needs_higher_model
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.core.yard.setting_errors import FlangeErrors, JackErrors, SettingErrors
from shaftline.core.yard.setups import Moves

_Tolerance = TypeVar("_Tolerance")

_STEP = 1e-4
"""Of a tolerance, for a derivative."""
_MOST_CORNERS = 4
"""That the higher models solve in full. The linear model solves that of every check."""
_MOST_STEPS, _SHORT_OF, _NEAR_ENOUGH = 10, 0.995, 0.02
_NO_MARGIN = 1e-9


@dataclass(frozen=True)
class FlangeTolerance:
    gap_tolerance_mm: float
    sag_tolerance_mm: float


@dataclass(frozen=True)
class ToleranceCheck(Generic[_Tolerance]):
    """The worst line that was found within all the tolerances of one sheet at once."""

    can_fail: bool
    margin: float | None
    """That line's least margin; None if its shaft finds no rest."""
    governing: str
    """The title of the check with that margin."""
    safe: Mapping[str, _Tolerance] | None
    """By flange or bearing: the tolerances, all narrowed by one factor until every line within them
    passes. A jack's is in per cent. None if the design itself fails."""


def flange_tolerances(
    batch: Batch[Study], model: Model, flanges: Sequence[str]
) -> ToleranceCheck[FlangeTolerance] | None:
    """None if there is no required check, or nothing to set."""
    if (found := _worst_case(batch, model, FlangeErrors(batch, flanges))) is None:
        return None
    margin, governing, share = found
    safe = {
        name: FlangeTolerance(
            *(_narrowed(t, share, 3) for t in (own.gap_tolerance_mm, own.sag_tolerance_mm))
        )
        for name, own in batch.study.flanges.items()
        if name in flanges and share is not None
    }
    return ToleranceCheck(share != 1, margin, governing, safe or None)


def jack_tolerances(
    batch: Batch[Study], model: Model, condition: str, tolerances_pct: Mapping[str, float]
) -> ToleranceCheck[float] | None:
    """None if there is no required check, or no jack bears a load."""
    errors = JackErrors(batch, model, condition, tolerances_pct)
    if (found := _worst_case(batch, model, errors)) is None:
        return None
    margin, governing, share = found
    safe = {n: _narrowed(t, share, 1) for n, t in tolerances_pct.items() if share is not None}
    return ToleranceCheck(share != 1, margin, governing, safe or None)


def _narrowed(tolerance: Array | float, share: float, decimals: int) -> float:
    """Rounded down to what can be read."""
    if share == 1:
        return float(tolerance)
    return float(np.floor(tolerance * share * 10**decimals) / 10**decimals)


def _worst_case(
    batch: Batch[Study], model: Model, errors: SettingErrors
) -> tuple[float | None, str, float | None] | None:
    """The least margin, its check, and the share of the tolerances that is safe."""
    titles = [each.title for each in assess(batch, model) if each.criterion.required]
    if not (titles and errors.count):
        return None
    lines = _Lines(batch, model, errors)
    if lines.design.min() < 0:
        return float(lines.design.min()), titles[lines.design.argmin()], None
    corners = lines.corners()
    margins = lines.margins(corners)
    if errors.sideways:
        flips = 1 - 2 * np.eye(errors.count)[errors.sideways]
        others = corners[lines.threats(margins).max(axis=1).argmax()] * flips
        corners, margins = np.vstack([corners, others]), np.vstack([margins, lines.margins(others)])
    least = margins.min(axis=0)
    share = lines.safe_share(corners, margins) if least.min() < 0 else 1.0
    # A check that no error changes says nothing of the tolerances.
    worst = int(np.lexsort((least, least >= lines.design - _NO_MARGIN))[0])
    return float(least[worst]) if np.isfinite(least[worst]) else None, titles[worst], share


class _Lines:
    """The design with errors in it. Margins are those of the required checks: (lines, checks)."""

    def __init__(self, batch: Batch[Study], model: Model, errors: SettingErrors) -> None:
        self._batch, self._model, self._errors = batch, model, errors
        self._most = _MOST_CORNERS if needs_higher_model(batch.study, model) else None
        self.design = self._margins_of(batch)[0]

    def margins(self, errors: Array, *, linearised: bool = False) -> Array:
        moves = Moves.stacked([self._errors.moves(row) for row in errors])
        study = moves.applied(self._batch.study)
        return self._margins_of(Batch(study, len(errors), near=self._batch, linearised=linearised))

    def threats(self, margins: Array) -> Array:
        """The share of the design's margin that is used up."""
        return np.asarray((self.design - margins) / (self.design + _NO_MARGIN))

    def corners(self) -> Array:
        steps = _STEP * np.eye(self._errors.count)
        rates = ((self.margins(steps, linearised=True) - self.design) / _STEP).T
        rates = np.nan_to_num(rates, neginf=0)
        threats = self.threats(self.design - np.abs(rates).sum(axis=1))
        corners = {tuple(self._errors.worst(rates[i]).round(6)): i for i in np.argsort(-threats)}
        return np.array(list(corners)[: self._most])

    def safe_share(self, corners: Array, margins: Array) -> float:
        threats = self.threats(margins).max(axis=1)
        chosen = [index for index in np.argsort(-threats) if margins[index].min() < 0][: self._most]
        corners, failing = corners[chosen], margins[chosen]
        low, high, passing = 0.0, 1.0, np.tile(self.design, (len(chosen), 1))
        for _ in range(_MOST_STEPS):
            fails = failing < 0
            part = (passing[fails] / (passing - failing)[fails]).min() or 0.5
            if low and part * (high - low) < _NEAR_ENOUGH * low:
                break
            share = low + min(part, 0.9) * (high - low) * _SHORT_OF
            if (found := self.margins(corners * share)).min() >= 0:
                low, passing = share, found
            else:
                high, failing = share, found
        return low

    def _margins_of(self, batch: Batch[Study]) -> Array:
        """Minus infinity for a line that cannot be solved."""
        with np.errstate(all="ignore"):
            found = [a.finding.margin for a in assess(batch, self._model) if a.criterion.required]
        margins = np.broadcast_to(columns(found), (batch.size, len(found))).copy()
        for where in batch.refusals.values():
            margins[where] = -np.inf
        return np.where(np.isnan(margins), -np.inf, margins)
