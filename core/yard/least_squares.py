"""Weighted least squares that says what it cannot determine. Unknowns are in mm.

The singular value decomposition of the weighted Jacobian parts the directions that the readings
observe from those that they do not. Residuals are in standard errors.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from statistics import NormalDist
from typing import TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import SolveError

Response: TypeAlias = Callable[[Array], Array]

COVERAGE_FACTOR = NormalDist().inv_cdf(0.975)
"""Standard errors in the half-width of a 95 % interval."""

_STEP_MM = 1e-4
_UNOBSERVED_MM = 100
"""A direction whose interval would be wider than this is taken as not observed at all."""
_NEGLIGIBLE = 0.1
"""Of its uncertainty: how far 1 mm that is not observed may move a determined result."""
_ROUNDING = 1e-5
_LEAST_GAIN = 1e-6
_MOST_STEPS = 100
_HALVINGS = 20
_FALSE_ALARMS = 0.05
_UNCHECKED = 1e-6


@dataclass(frozen=True)
class Fit:
    values: Array
    observed: Array
    """Orthonormal columns, whose errors are independent."""
    standard_errors: Array
    unobserved: Array
    residuals: Array
    """Predicted less measured."""
    redundancy: Array
    """The residuals' covariance. Its diagonal is the share of each reading that others check."""
    step: Array
    """To the least sum of squares, were the response linear."""

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.residuals) - len(self.standard_errors)

    @property
    def chi_square(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def chi_square_without_worst(self) -> float:
        """Leaving a reading out lowers the sum of squares by its score squared."""
        return self.chi_square - float(np.max(self.scores**2))

    @property
    def checked(self) -> Mask:
        return np.diag(self.redundancy) > _UNCHECKED

    @property
    def scores(self) -> Array:
        """Standardised residuals: how far each reading lies from what the rest imply."""
        variances = np.maximum(np.diag(self.redundancy), _UNCHECKED)
        return self.checked * self.residuals / np.sqrt(variances)

    def consistent(self) -> bool:
        """Sound readings fail this once in twenty times at most: half of that is given to the
        chi-square test, and half to the worst reading."""
        return plausible(self.chi_square, self.degrees_of_freedom) and not self.suspects()

    def suspects(self) -> list[int]:
        """The reading that disagrees most, if its score is too high by Bonferroni's bound, and
        those that would explain the misfit as well."""
        scores, tests = np.abs(self.scores), int(self.checked.sum())
        if not tests or scores.max() < -NormalDist().inv_cdf(_FALSE_ALARMS / 4 / tests):
            return []
        alike = scores.max() ** 2 - scores**2 < COVERAGE_FACTOR**2
        return [int(index) for index in np.argsort(-scores, kind="stable") if alike[index]]

    def uncertainty(self, response: Response, step: float = _STEP_MM) -> Array:
        """The half-widths of a response's 95 % intervals, by linear propagation."""
        slopes = jacobian(response, self.values, self.observed, step)
        return np.asarray(COVERAGE_FACTOR * np.linalg.norm(slopes * self.standard_errors, axis=1))

    def ambiguity(self, response: Response) -> Array:
        """How far 1 mm that the readings do not observe can move a response."""
        return np.asarray(np.linalg.norm(jacobian(response, self.values, self.unobserved), axis=1))


def plausible(chi_square: float, freedom: int) -> bool:
    from scipy.special import chdtrc

    return freedom < 1 or bool(chdtrc(freedom, max(chi_square, 0)) > _FALSE_ALARMS / 2)


def determined(ambiguity: Array, uncertainty: Array) -> Mask:
    return ambiguity <= _NEGLIGIBLE * uncertainty + _ROUNDING


def linearised(residuals: Response, values: Array, allowed: Array) -> Fit:
    """What the readings observe near `values`, within the span of `allowed`."""
    here = residuals(values)
    left, singular_values, right = np.linalg.svd(jacobian(residuals, values, allowed))
    rank = np.count_nonzero(singular_values * _UNOBSERVED_MM > COVERAGE_FACTOR)
    observed, unobserved = np.split(allowed @ right.T, [rank], axis=1)
    errors, fitted = 1 / singular_values[:rank], left[:, :rank]
    redundancy = np.eye(len(here)) - fitted @ fitted.T
    step = -observed @ (fitted.T @ here * errors)
    return Fit(values, observed, errors, unobserved, here, redundancy, step)


def gauss_newton(residuals: Response, values: Array, allowed: Array, tolerance: float) -> Fit:
    """The Gauss-Newton method from `values`, with no step in a direction that is not observed.
    The response has a corner wherever a bearing lifts off, so a step is halved until it gains. It
    ends at a step of `tolerance` standard errors."""
    for _ in range(_MOST_STEPS):
        here = linearised(residuals, values, allowed)
        size = np.linalg.norm(here.observed.T @ here.step / here.standard_errors)
        for share in (share for share in 0.5 ** np.arange(_HALVINGS) if share * size >= tolerance):
            values = here.values + share * here.step
            # A step so long that the shaft finds no rest is halved too.
            with suppress(SolveError):
                if np.sum(residuals(values) ** 2) < here.chi_square * (1 - _LEAST_GAIN):
                    break
        else:
            return here
    raise SolveError("no offsets settle on these readings: check their signs and units")


def jacobian(response: Response, values: Array, ways: Array, step: float = _STEP_MM) -> Array:
    here = response(values)
    changes = [(response(values + step * way) - here) / step for way in ways.T]
    return np.array(changes).reshape(len(changes), len(here)).T
