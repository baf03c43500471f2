"""Tolerance allocation: how far the fields of a design may all be off at once."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TypeAlias

import numpy as np

from shaftline.core.arrays import Array, columns
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import assess, criteria_of, needs_higher_model
from shaftline.core.sections.fields import Model
from shaftline.core.sections.paths import locate
from shaftline.core.sections.tolerances import Tolerance, value_in_force
from shaftline.core.study import Study
from shaftline.optim.batches import Rejected, batches

_Ends: TypeAlias = Mapping[str, tuple[float, float]]
"""The least and the greatest value of the fields that move together."""
_Corner: TypeAlias = tuple[int, ...]
"""For each tolerance, 0 at its lower end and 1 at its upper."""

_UNSOLVED = -1e9
_SHRINKINGS = (1.0, 0.7, 0.4, 0.2, 0.1)
_ALL_CORNERS_UP_TO = 10
"""Tolerances, in the linear model."""
_CHECKS_CORNERED = 6
"""In a higher model."""


@dataclass(frozen=True)
class Dimension:
    """A field that needs a tolerance."""

    value: float
    widest: float
    """Beyond which a tolerance is of no use to a yard, in the drawing's unit."""
    scale: float = 1.0
    """The drawing's unit in one of the field's: the journal's mm in a length ratio."""

    def ends(self, below: float, above: float) -> tuple[float, float]:
        return self.value - below / self.scale, self.value + above / self.scale


def stated_ends(study: Study, tolerances: Mapping[str, Tolerance]) -> list[_Ends]:
    """Of each of these, for this design."""

    def ends(path: str, owner: str) -> tuple[float, float]:
        low, high = tolerances[owner].ends(value_in_force(study, locate(study, path)))
        return float(low), float(high)

    return [
        {path: ends(path, owner) for path in (owner, *tolerance.shared_with)}
        for owner, tolerance in tolerances.items()
    ]


def required_only(study: Study) -> Study:
    criteria = [each for each in criteria_of(study).values() if each.required]
    return study.model_copy(update={"criteria": criteria})


def allocate(
    design: Batch[Study],
    model: Model,
    dimensions: Mapping[str, Dimension],
    tolerances: Mapping[str, Tolerance],
) -> dict[str, tuple[float, float]] | None:
    """How far each dimension may lie below and above its value, in the drawing's unit. None if
    the design fails as it is, or within the `tolerances` that the study states.

    This is a worst-case stack-up. Each field is solved at both of its ends to find what it takes
    from each required margin. What the study's tolerances leave of a margin is shared equally, and
    the tolerances are rounded down to one figure. The stack is then solved at its worst corners,
    and is narrowed until they pass.
    """
    stack = _Stack(design, model, dimensions, stated_ends(design.study, tolerances))
    if not (dimensions and stack.nominal.size and stack.nominal.min() >= 0):
        return None
    stated = stack.losses(stack.stated)
    left = stack.nominal - np.maximum(stated, 0).max(axis=1).sum(axis=0)
    # Losses that are added up overstate some stacks, so a little is offered all the same.
    spare = np.maximum(left, 0.1 * stack.nominal)
    widths = np.array([[each.widest] * 2 for each in dimensions.values()])
    losses = stack.losses(stack.free(widths))
    # Margins are curved, so what comes out far narrower is measured again nearer its own size.
    nearer = np.clip(2 * _equal_shares(losses, spare), 0.05, 1) * widths
    if len(again := np.flatnonzero((nearer < widths / 2).any(axis=1))):
        widths[again] = nearer[again]
        losses[again] = stack.losses([stack.free(widths)[index] for index in again])
    shares = _equal_shares(losses, spare)
    corners = stack.worst_corners(np.concatenate([shares[..., None] * losses, stated]))
    for shrinking in _SHRINKINGS:
        found = np.vectorize(_one_figure, otypes=[float])(shrinking * shares * widths)
        if stack.passes(found, corners):
            return dict(zip(dimensions, map(tuple, found.tolist()), strict=True))
    return None


class _Stack:
    """The required margins of one design, as its fields go to the ends of their tolerances."""

    def __init__(
        self,
        design: Batch[Study],
        model: Model,
        dimensions: Mapping[str, Dimension],
        stated: list[_Ends],
    ) -> None:
        self._design, self._model, self._dimensions, self.stated = design, model, dimensions, stated
        self._study = study = required_only(design.study)
        self._coupled = needs_higher_model(study, model)
        self._centre = {path: each.value for path, each in dimensions.items()}
        self._centre |= {p: value_in_force(study, locate(study, p)) for e in stated for p in e}
        self.nominal = self._margins_of(design)[0]

    def free(self, widths: Array) -> list[_Ends]:
        """The dimensions' ends, for `widths` shaped (dimensions, sides)."""
        pairs = zip(self._dimensions.items(), widths.tolist(), strict=True)
        return [{path: each.ends(*width)} for (path, each), width in pairs]

    def losses(self, moved: Sequence[_Ends]) -> Array:
        """Of each alone, shaped (tolerances, sides, checks)."""
        margins = self._margins([_at(ends, side) for ends in moved for side in (0, 1)])
        return np.asarray(self.nominal - margins).reshape(len(moved), 2, len(self.nominal))

    def worst_corners(self, losses: Array) -> list[_Corner]:
        """Where each check loses most, and the opposite corner, where a resultant may be worse
        still. In a higher model only for the checks that have least to spare."""
        if not self._coupled and len(losses) <= _ALL_CORNERS_UP_TO:
            return list(product((0, 1), repeat=len(losses)))
        taken = np.maximum(losses, 0).max(axis=1).sum(axis=0) / np.maximum(self.nominal, 1e-12)
        sides = losses.argmax(axis=1).T[np.argsort(-taken, kind="stable")]
        worst = list(dict.fromkeys(map(tuple, sides.tolist())))
        worst = worst[: _CHECKS_CORNERED if self._coupled else None]
        return list(dict.fromkeys([*worst, *(tuple(1 - s for s in each) for each in worst)]))

    def passes(self, widths: Array, corners: Sequence[_Corner]) -> bool:
        ends = [*self.free(widths), *self.stated]
        moves = [
            {
                path: v
                for e, side in zip(ends, corner, strict=True)
                for path, v in _at(e, side).items()
            }
            for corner in corners
        ]
        return bool(self._margins(moves).min() >= 0)

    def _margins(self, moves: Sequence[Mapping[str, float]]) -> Array:
        """A design that is invalid or cannot be solved fails every check."""
        table = {p: [move.get(p, value) for move in moves] for p, value in self._centre.items()}
        margins = np.full((len(moves), len(self.nominal)), _UNSOLVED)
        for rows, batch in batches(self._study, table, coupled=self._coupled, near=self._design):
            if isinstance(batch, Rejected):
                continue
            try:
                margins[rows] = self._margins_of(batch)
            except SolveError:
                continue
            for refused in batch.refusals.values():
                margins[rows[refused]] = _UNSOLVED
        return np.asarray(np.nan_to_num(margins, nan=_UNSOLVED))

    def _margins_of(self, batch: Batch[Study]) -> Array:
        """Shaped (designs, checks)."""
        with np.errstate(all="ignore"):
            found = [a.finding.margin for a in assess(batch, self._model) if a.criterion.required]
        return columns(found) if found else np.empty((1, 0))


def _at(ends: _Ends, side: int) -> dict[str, float]:
    return {path: pair[side] for path, pair in ends.items()}


def _equal_shares(losses: Array, spare: Array) -> Array:
    """Of the widths at which the `losses` were found, which are (dimensions, sides, checks).

    No dimension may take more than one common share of any check's spare margin. That share is
    the greatest at which they all fit in together, found by bisection.
    """
    costs = np.maximum(losses, 0)
    with np.errstate(all="ignore"):
        reach = np.where(costs > 1e-12, spare / costs, np.inf).min(axis=2)
    low, high = 1 / len(costs), 1.0
    for _ in range(12):
        middle = (low + high) / 2
        taken = (np.minimum(middle * reach, 1)[..., None] * costs).max(axis=1).sum(axis=0)
        low, high = (middle, high) if (taken <= spare + 1e-12).all() else (low, middle)
    return np.asarray(np.minimum(low * reach, 1))


def _one_figure(width: float) -> float:
    """Rounded down, and nothing below a thousandth."""
    if width < 1e-3:
        return 0.0
    unit = 10.0 ** math.floor(math.log10(width) + 1e-9)
    return round(math.floor(width / unit + 1e-9) * unit, 3)
