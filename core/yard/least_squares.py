"""Weighted least squares that says what it cannot determine. Unknowns are in mm."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.special import chdtrc, ndtri

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import SolveError

Response: TypeAlias = Callable[[Array], Array]

DEVIATIONS = float(ndtri(0.975))
"""In the half-width of a 95 % interval."""

_STEP_MM = 1e-4
_UNSEEN_MM = 100
"""A direction whose interval would be wider than this is taken as not seen at all."""
_LEAK = 0.1
"""Of its uncertainty: how far 1 mm that is not seen may move a result that counts as determined."""
_ROUNDING = 1e-5
_SETTLED = 1e-6
_MOST_STEPS = 100
_HALVINGS = 20
_FALSE_ALARMS = 0.05
_UNCHECKED = 1e-6


@dataclass(frozen=True)
class Fit:
    values: Array
    seen: Array
    """Orthonormal columns, whose errors are independent."""
    deviations: Array
    """The standard error along each."""
    unseen: Array
    misfits: Array
    """Predicted less measured, in standard errors."""
    redundancy: Array
    """The misfits' covariance. Its diagonal is the share of each reading that others check."""
    step: Array
    """To the least sum of squares, were the response linear."""

    @property
    def freedom(self) -> int:
        return len(self.misfits) - len(self.deviations)

    @property
    def chi_square(self) -> float:
        return float(self.misfits @ self.misfits)

    @property
    def checked(self) -> Mask:
        return np.diag(self.redundancy) > _UNCHECKED

    @property
    def scores(self) -> Array:
        """How far each reading lies from what the rest imply, in standard errors of that."""
        return (
            self.checked * self.misfits / np.sqrt(np.maximum(np.diag(self.redundancy), _UNCHECKED))
        )

    def consistent(self) -> bool:
        """Sound readings fail this once in twenty times at most: half of that is given to the sum
        of squares, and half to the worst reading."""
        return plausible(self.chi_square, self.freedom) and not self.suspects()

    def suspects(self) -> list[int]:
        """The reading that disagrees most, if any does, and those that would explain it as well."""
        scores = np.abs(self.scores)
        if not self.checked.any() or scores.max() < -ndtri(_FALSE_ALARMS / 4 / self.checked.sum()):
            return []
        # Leaving a reading out lowers the sum of squares by its score squared.
        alike = scores.max() ** 2 - scores**2 < DEVIATIONS**2
        return [int(index) for index in np.argsort(-scores, kind="stable") if alike[index]]

    def spread(self, response: Response, step: float = _STEP_MM) -> Array:
        """The half-widths of a response's 95 % intervals."""
        slopes = _slopes(response, self.values, self.seen, step)
        return np.asarray(DEVIATIONS * np.linalg.norm(slopes * self.deviations, axis=1))

    def leak(self, response: Response) -> Array:
        """How far 1 mm that the readings do not see can move a response."""
        return np.asarray(np.linalg.norm(_slopes(response, self.values, self.unseen), axis=1))


def plausible(chi_square: float, freedom: int) -> bool:
    return freedom < 1 or bool(chdtrc(freedom, max(chi_square, 0)) > _FALSE_ALARMS / 2)


def determined(leak: Array, spread: Array) -> Mask:
    return leak <= _LEAK * spread + _ROUNDING


def linearised(misfit: Response, values: Array, allowed: Array) -> Fit:
    """What the readings see near `values`, within the span of `allowed`."""
    misfits = misfit(values)
    readings, strengths, ways = np.linalg.svd(_slopes(misfit, values, allowed))
    rank = np.count_nonzero(strengths * _UNSEEN_MM > DEVIATIONS)
    directions, felt = allowed @ ways.T, readings[:, :rank]
    seen, unseen, deviations = directions[:, :rank], directions[:, rank:], 1 / strengths[:rank]
    redundancy = np.eye(len(misfits)) - felt @ felt.T
    step = -seen @ (felt.T @ misfits * deviations)
    return Fit(values, seen, deviations, unseen, misfits, redundancy, step)


def fit(misfit: Response, start: Array, allowed: Array) -> Fit:
    """Gauss-Newton. It takes no step in a direction not seen."""
    values = start
    for _ in range(_MOST_STEPS):
        here = linearised(misfit, values, allowed)
        settled = np.linalg.norm(here.seen.T @ here.step / here.deviations) < _SETTLED
        if settled or (better := _descend(misfit, here)) is None:
            return here
        values = better
    raise SolveError("no offsets settle on these readings: check their signs and units")


def _descend(misfit: Response, here: Fit) -> Array | None:
    """The response has a corner wherever a bearing lifts off, so a full step may overshoot."""
    for halvings in range(_HALVINGS):
        trial: Array = here.values + here.step / 2**halvings
        if (misfits := misfit(trial)) @ misfits < here.chi_square * (1 - _SETTLED):
            return trial
    return None


def _slopes(response: Response, values: Array, ways: Array, step: float = _STEP_MM) -> Array:
    here = response(values)
    changes = [(response(values + step * way) - here) / step for way in ways.T]
    return np.array(changes).reshape(len(changes), len(here)).T
