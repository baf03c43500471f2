"""Tolerance allocation: how far the fields of a design may all be off at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shaftline.core.arrays import Array, columns
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import assess
from shaftline.core.sections.fields import Model
from shaftline.core.sections.paths import locate
from shaftline.core.sections.tolerances import Tolerance, value_in_force
from shaftline.core.study import Study
from shaftline.optim.batches import Rejected, batches

_Ends: TypeAlias = Mapping[str, tuple[float, float]]
"""The least and the greatest value of the fields that move together."""

_UNSOLVED = -1e9
_CORNERS = 8
_SHRINKINGS = (1.0, 0.7, 0.4, 0.2, 0.1)


@dataclass(frozen=True)
class Dimension:
    """A field that needs a tolerance."""

    value: float
    widest: float
    """Beyond which a tolerance is of no use to a yard, in the drawing's unit."""
    scale: float = 1.0
    """The drawing's unit in one of the field's: the journal's mm in a length ratio."""


def stated_ends(study: Study, tolerances: Mapping[str, Tolerance]) -> list[_Ends]:
    """Of each of these, for this design."""

    def ends(path: str, owner: str) -> tuple[float, float]:
        low, high = tolerances[owner].ends(value_in_force(study, locate(study, path)))
        return float(low), float(high)

    return [
        {path: ends(path, owner) for path in (owner, *tolerance.shared_with)}
        for owner, tolerance in tolerances.items()
    ]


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
    the tolerances are rounded down to one figure. The stack is then solved at the worst corners
    of the checks with the least to spare, and is narrowed until they pass.
    """
    study, stated = design.study, stated_ends(design.study, tolerances)
    centre = {path: each.value for path, each in dimensions.items()}
    centre |= {path: value_in_force(study, locate(study, path)) for ends in stated for path in ends}
    nominal = _required_margins(design, model)[0]
    if not centre or not nominal.size or nominal.min() < 0:
        return None

    def stack(widths: Array) -> list[_Ends]:
        free = zip(dimensions.items(), widths.tolist(), strict=True)
        ends = ({p: (d.value - lo / d.scale, d.value + hi / d.scale)} for (p, d), (lo, hi) in free)
        return [*ends, *stated]

    def margins(moves: list[dict[str, float]]) -> Array:
        table = {p: [move.get(p, value) for move in moves] for p, value in centre.items()}
        return _scored(design, model, table, (len(moves), len(nominal)))

    count = len(dimensions)
    widest = np.array([[each.widest] * 2 for each in dimensions.values()]).reshape(count, 2)
    alone = [_at(ends, side) for ends in stack(widest) for side in (0, 1)]
    losses = (nominal - margins(alone)).reshape(-1, 2, len(nominal))
    costs = np.maximum(losses, 0)
    spare = nominal - costs[count:].max(axis=1).sum(axis=0)
    shares = _equal_shares(costs[:count], np.maximum(spare, 0.1 * nominal))
    left = spare - (shares[..., None] * costs[:count]).max(axis=1).sum(axis=0)
    losses[:count] *= shares[..., None]
    tightest = np.argsort(left / np.maximum(nominal, 1e-12), kind="stable")
    corners = list(dict.fromkeys(map(tuple, losses.argmax(axis=1).T[tightest].tolist())))[:_CORNERS]
    for shrinking in _SHRINKINGS:
        widths = np.vectorize(_one_figure, otypes=[float])(shrinking * shares * widest)
        moves = [
            {
                p: v
                for e, side in zip(stack(widths), c, strict=True)
                for p, v in _at(e, side).items()
            }
            for c in corners
        ]
        if margins(moves).min() >= 0:
            return {
                path: (lo, hi) for path, (lo, hi) in zip(dimensions, widths.tolist(), strict=True)
            }
    return None


def _at(ends: _Ends, side: int) -> dict[str, float]:
    return {path: pair[side] for path, pair in ends.items()}


def _equal_shares(costs: Array, spare: Array) -> Array:
    """Of each widest tolerance. `costs` is shaped (dimensions, sides, checks).

    No dimension may take more than one common share of any check's spare margin. That share is
    the greatest at which they all fit in together, found by bisection.
    """
    with np.errstate(all="ignore"):
        reach = np.where(costs > 1e-12, spare / costs, np.inf).min(axis=2)
    low, high = 1 / max(len(costs), 1), 1.0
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


def _scored(
    design: Batch[Study], model: Model, table: Mapping[str, list[float]], shape: tuple[int, int]
) -> Array:
    """A design that is invalid or cannot be solved fails every check."""
    margins = np.full(shape, _UNSOLVED)
    for rows, batch in batches(design.study, table):
        if isinstance(batch, Rejected):
            continue
        try:
            margins[rows] = _required_margins(batch, model)
        except SolveError:
            continue
        for refused in batch.refusals.values():
            margins[rows[refused]] = _UNSOLVED
    return np.asarray(np.nan_to_num(margins, nan=_UNSOLVED))


def _required_margins(batch: Batch[Study], model: Model) -> Array:
    """Shaped (designs, checks)."""
    with np.errstate(all="ignore"):
        found = [each.finding.margin for each in assess(batch, model) if each.criterion.required]
    return columns(found) if found else np.empty((1, 0))
