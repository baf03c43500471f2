"""Finding the straight part in one branch of a measured lift curve.

A branch is a chain of lines: the shaft still in its bearing, the bearing free, a neighbour
unloaded, the top shell touched. It is cut by segmented total least squares, and the part is taken
that is long and about as stiff as the shaft should be. Points are (lift, load) over their ranges.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array

Index = NDArray[np.intp]

_COST_OF_A_CUT = 12
"""In variances of the noise: what a cut must explain, beyond the logarithm of the points' count."""
_LEAST_NOISE = 2e-4
_MOST_NOISE_OF_A_FEW = 0.01
_A_FEW = 10
_MEDIAN_TO_DEVIATION = 1.4826
_STIFFNESS_SPREAD = 0.2
"""A part whose stiffness is off by this logarithm counts half."""


def noise_of(branches: Sequence[Array]) -> float:
    """From how far each point lies off the chord of its neighbours. Corners are the minority."""
    distances: list[float] = []
    for points in branches:
        chord, off = points[2:] - points[:-2], points[1:-1] - points[:-2]
        length = np.maximum(np.hypot(*chord.T), _LEAST_NOISE)
        distances += list(np.abs(chord[:, 0] * off[:, 1] - chord[:, 1] * off[:, 0]) / length)
    # The chord has half a point's variance of its own.
    noise = _MEDIAN_TO_DEVIATION * np.median(distances or [0.0]) / np.sqrt(1.5)
    most = _MOST_NOISE_OF_A_FEW if len(distances) < _A_FEW else np.inf
    return float(np.clip(noise, _LEAST_NOISE, most))


def straight_part(points: Array, noise: float, slope: float) -> Index | None:
    """The points that lie on it. `slope` is the one expected."""
    cut = (_COST_OF_A_CUT + np.log(len(points))) * noise**2
    parts = _parts(points, cut)
    lines = [_with_its_like(points, part, parts, cut) for part in parts if len(part) > 2]
    pairs = [np.array([i, i + 1]) for i in range(len(points) - 1)]

    def merit(part: Index) -> float:
        lift, load = points[part].T
        if np.ptp(lift) <= 3 * noise:
            return 0.0
        ratio = (np.polyfit(lift, load, 1)[0] + noise) / (slope + noise)
        mismatch = np.log(max(ratio, noise)) / _STIFFNESS_SPREAD
        return float(np.sqrt(np.ptp(lift)) / (1 + mismatch**2))

    for candidates in (lines, pairs):
        if candidates and merit(best := max(candidates, key=merit)) > 0:
            return best
    return None


def _parts(points: Array, cut: float) -> list[Index]:
    """The best division into lines, by dynamic programming."""
    sums = np.vstack([np.zeros(6), np.cumsum(_moments(points), axis=0)])
    cost, start = np.zeros(len(sums)), np.zeros(len(sums), dtype=np.intp)
    for end in range(1, len(sums)):
        totals = cost[:end] + _scatter(sums[end] - sums[:end]) + cut
        start[end], cost[end] = totals.argmin(), totals.min()
    parts, end = [], len(points)
    while end:
        parts.append(np.arange(start[end], end))
        end = int(start[end])
    return parts[::-1]


def _with_its_like(points: Array, part: Index, parts: list[Index], cut: float) -> Index:
    """Joined again with the parts of the same line that a slip in the readings has cut off."""

    def scatter(index: Index) -> float:
        return float(_scatter(_moments(points[index]).sum(axis=0)))

    joined = part
    for other in parts:
        if other is not part and len(other) > 1:
            both = np.union1d(joined, other)
            if scatter(both) - scatter(joined) - scatter(other) < cut:
                joined = both
    return joined


def _moments(points: Array) -> Array:
    x, y = points.T
    return np.column_stack([np.ones(len(x)), x, y, x * x, x * y, y * y])


def _scatter(sums: Array) -> Array:
    """The sum of squared distances from the best line, at any angle."""
    count, x, y, xx, xy, yy = sums.T
    xx, xy, yy = xx - x * x / count, xy - x * y / count, yy - y * y / count
    return np.asarray((xx + yy) / 2 - np.hypot((xx - yy) / 2, xy))
