"""How much further the hull may hog or sag before each bearing carries nothing.

The further deflection is a parabola through the aftmost and the foremost bearing, as a uniform
bending moment in the hull girder gives. Its size is its rise midway between the two, so hogging is
positive. The line is solved at a few sizes each way, and the secant method then closes in on the
first at which each reaction vanishes. In the linear model one step is exact.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import supports_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.sections.conditions import Condition
from shaftline.core.sections.fields import Model
from shaftline.core.sections.hull import HullPoint
from shaftline.core.units import MM

_FURTHEST = 1e-3
"""Assumed: of the distance between the outer bearings, and beyond what a sound hull does."""
_FIRST_SIZES = 2.0 ** np.arange(-4, 1)
_TOLERANCE = 0.005 * MM
_GRID = _TOLERANCE / 10
_NO_LOAD = 1.0
"""In newtons. A rough liner lets go gradually, and never quite."""


@dataclass(frozen=True)
class Unloading:
    """One way: hogging, or sagging. All sizes are positive."""

    sizes: list[float | None]
    """At which each bearing unloads: 0 if it already has, and None if not within `searched`."""
    searched: float


def outer_bearings(batch: Batch) -> tuple[float, float]:
    x = line_of(batch).centres.x[0]
    return float(x.min()), float(x.max())


def unloading(batch: Batch, model: Model, condition: str, way: int) -> Unloading:
    """Of a batch of one design. `way` is 1 for hogging and -1 for sagging."""
    aft, fore = outer_bearings(batch)
    loads = _Loads(batch, model, condition, way)
    loads.add(_FURTHEST * (fore - aft) * _FIRST_SIZES)
    while True:
        steps = [_step(loads.sizes, reactions) for reactions in loads.reactions.T]
        if not (trials := {size for size, found in steps if size is not None and not found}):
            searched = loads.sizes[np.isfinite(loads.reactions[:, 0])].max()
            return Unloading([size for size, _ in steps], float(searched))
        loads.add(trials)


class _Loads:
    """The reactions at rising sizes of the deflection. They end with NaN at the first size at
    which the line cannot be solved, as when the shaft tips."""

    def __init__(self, batch: Batch, model: Model, condition: str, way: int) -> None:
        self._batch, self._model, self._condition, self._way = batch, model, condition, way
        self.sizes, self.reactions = np.zeros(1), state_of(batch, model, condition).reactions

    def add(self, trials: Iterable[float]) -> None:
        # Two sizes that differ by rounding alone would make a false secant.
        new = np.unique(np.round(np.array(list(trials)) / _GRID)) * _GRID
        sizes = np.append(self.sizes, new)
        order = np.argsort(sizes)
        reactions = np.vstack([self.reactions, self._solved(new)])[order]
        count = 1 + np.logical_and.accumulate(np.isfinite(reactions[:, 0])).sum()
        self.sizes, self.reactions = sizes[order][:count], reactions[:count]

    def _solved(self, sizes: Array) -> Array:
        if self._model == "linear":
            rates = self._batch.once(_linear_rates)
            return np.asarray(self.reactions[0] + np.outer(self._way * sizes, rates))
        study = self._batch.study
        aft, fore = outer_bearings(self._batch)
        origin = scalar(study.operation(self._condition).hull_origin)
        parabola = [
            HullPoint(x_mm=(origin + (aft + fore + u * (fore - aft)) / 2) / MM, rise_mm=1 - u**2)
            for u in (-2, 0, 2)
        ]
        further = Condition(based_on=self._condition, hull_deflection=parabola)
        name = f"{max(study.conditions, key=len)}, bent further"
        scaled = further.model_copy(update={"rise_factor": self._way * sizes / MM})
        bent = study.model_copy(update={"conditions": {**study.conditions, name: scaled}})
        batch = Batch(bent, len(sizes))
        try:
            reactions = state_of(batch, self._model, name).reactions
        except SolveError:
            return np.full((len(sizes), len(study.bearings)), np.nan)
        refused = np.any([np.zeros(len(sizes)), *batch.refusals.values()], axis=0)
        return np.where(refused[:, None], np.nan, reactions)


def _linear_rates(batch: Batch) -> Array:
    """Of the reactions, as the hull hogs. Each support point moves with its bore."""
    line, (aft, fore) = line_of(batch), outer_bearings(batch)
    half = (fore - aft) / 2
    u = (line.centres.x[0] - aft) / half - 1
    rises = 1 - u**2 - 2 * u * (line.supports.x[0] - line.centres.x[0]) / half
    return np.asarray(supports_of(batch).influence[0] @ rises)


def _step(sizes: Array, reactions: Array) -> tuple[float | None, bool]:
    """Where one bearing unloads and True, or else the next size to try and False."""
    unloaded = np.flatnonzero(~(reactions > _NO_LOAD))
    if not unloaded.size:
        return None, True
    if (first := unloaded[0]) == 0:
        return 0.0, True
    low, high = sizes[first - 1 : first + 1].tolist()
    # A bearing that has let go reads zero however far, which says nothing of where it did.
    pair = [first - 1, first] if reactions[first] < -_NO_LOAD else [max(first - 2, 0), first - 1]
    fall = reactions[pair[0]] - reactions[pair[1]]
    root = low + reactions[first - 1] * np.diff(sizes[pair]).item() / fall if fall > 0 else np.inf
    if np.isnan(reactions[first]) and root > high:
        return None, True
    if min(root, high) - low <= _TOLERANCE:
        return float(min(root, high)), True
    trial = root - _TOLERANCE / 2
    return float(trial if trial < high - _TOLERANCE / 4 else (low + high) / 2), False
