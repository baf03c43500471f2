"""First-order and total Sobol indices, with confidence intervals."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from shaftline.core.arrays import Array
from shaftline.optim.batches import Rows
from shaftline.optim.sampling import sobol

RESAMPLES = 499
MOST_LOST = 0.01
"""The share of base samples that may be unsolvable. The variables are no longer independent once
some are left out, so beyond this the indices would not mean what they say."""
_NUMBERS_AT_ONCE = 2**18


@dataclass(frozen=True)
class Indices:
    """Each is shaped (2, variables): the first-order indices, and the total ones."""

    estimate: Array
    low: Array
    high: Array


def saltelli_points(dimensions: int, samples: int, seed: int) -> Array:
    """Shaped (dimensions, (dimensions + 2) x samples): two independent samples A and B, and then
    A with each variable in turn taken from B."""
    a, b = np.split(sobol(2 * dimensions, seed, 0, samples), 2)
    crossed = [np.where(np.arange(dimensions)[:, None] == i, b, a) for i in range(dimensions)]
    return np.hstack([a, b, *crossed])


def sobol_indices(values: Array, confidence: float, seed: int) -> Indices:
    """From one response at the `saltelli_points`, shaped (dimensions + 2, samples).

    A base sample with a NaN among its designs is replaced by a complete one.
    """
    samples = values.shape[1]
    complete = np.resize(np.flatnonzero(~np.isnan(values).any(axis=0)), samples)

    def estimate(picked: Rows) -> Array:
        """For each row of base samples, which SciPy takes for a response of its own."""
        a, b, *crossed = values[:, picked]
        # SciPy fails on a single variable, so it is given one more, which has no effect.
        given: Any = {"f_A": a, "f_B": b, "f_AB": np.array([*crossed, a])}
        with np.errstate(invalid="ignore", divide="ignore"):
            found = scipy.stats.sobol_indices(func=given, n=samples)
        both = np.reshape([found.first_order, found.total_order], (2, len(picked), -1))
        return both.swapaxes(0, 1)[..., :-1]

    # SciPy's own intervals for the indices take no seed, so they would differ from run to run.
    rng = np.random.default_rng(seed)
    at_once = max(_NUMBERS_AT_ONCE // values.size, 1)
    counts = (min(at_once, RESAMPLES - done) for done in range(0, RESAMPLES, at_once))
    resampled = np.concatenate([estimate(rng.choice(complete, (n, samples))) for n in counts])
    low, high = np.quantile(resampled, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0)
    return Indices(estimate(complete[None])[0], low, high)
