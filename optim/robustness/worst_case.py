"""For one design, where in the tolerances' ranges each check is at its worst."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.errors import SolveError
from shaftline.core.study import Study
from shaftline.optim.local.constraints import Planes, Sampler, check_points, star
from shaftline.optim.local.samples import (
    Check,
    Samples,
    is_slow,
    required_criteria,
    row_margins,
    sample,
)
from shaftline.optim.robustness.draws import as_built

_QUICK_SPANS = (1.0,)
_THOROUGH_SPANS = (1.0, 1.0, 1.0, 1 / 4, 1 / 16, 1 / 64)
"""Of each range, in the search's rounds."""
_MOVES = np.array([-1, -0.75, -0.5, -0.25, 0.25, 0.5, 0.75, 1])
CONTENDING = 0.25
"""Only a check this near the least margin is worth dearer work."""
_SCATTERED = 512
_DESIGNS_AT_ONCE = 2048


@dataclass(frozen=True)
class WorstCases:
    """An entry for each required check."""

    checks: tuple[Check, ...]
    margins: Array
    draws: Array
    exact: Mask
    """Where the check is affine in the tolerances. Elsewhere a worse case may exist."""

    @property
    def margin(self) -> float:
        return float(self.margins.min())


def worst_cases(study: Study, *, share: float = 1.0, thorough: bool = False) -> WorstCases:
    """Of the design that the study describes, which must have a required criterion. `share`
    narrows the ranges, and the draws are then places in the narrowed ones."""

    def sampler(draws: Array, criteria: Mapping[str, Criterion]) -> Samples:
        try:
            return sample(study, as_built(study, draws, {}, share), criteria)
        except SolveError as error:
            raise SolveError(f"within the tolerances: {error}") from None

    criteria = required_criteria(study)
    groups = [
        {label: c for label, c in criteria.items() if is_slow({label: c}) == slow}
        for slow in (False, True)
    ]
    parts = [
        _worst_of(sampler, len(study.tolerances), group, thorough) for group in groups if group
    ]
    return WorstCases(
        tuple(check for part in parts for check in part.checks),
        np.concatenate([part.margins for part in parts]),
        np.concatenate([part.draws for part in parts]),
        np.concatenate([part.exact for part in parts]),
    )


def _worst_of(
    sampler: Sampler, count: int, criteria: Mapping[str, Criterion], thorough: bool
) -> WorstCases:
    slow = is_slow(criteria)
    middle = np.full(count, 0.5)
    # A higher model is never taken for affine, so it is not put to the test.
    points = np.vstack([star(middle, middle), *([] if slow else [check_points(count)])])
    samples = sampler(points, criteria)
    planes = Planes.through(samples, middle, middle)
    exact = samples.agree_with(planes.at(points)) & _steady_limits(planes) & (not slow)
    margins, corners = _worst_corners(planes)
    worst = WorstCases(samples.checks, np.where(exact, margins, np.inf), corners, exact)
    if exact.all():
        return worst
    tried = [corners[~exact]]
    if thorough and not slow:
        scattered = np.random.default_rng(0).random((_SCATTERED, count))
        tried += [scattered, scattered.round()]
    _note(worst, samples, points)
    _try(sampler, criteria, worst, np.vstack(tried))
    if not slow:
        _descend(sampler, criteria, worst, _THOROUGH_SPANS if thorough else _QUICK_SPANS)
    return worst


def _descend(
    sampler: Sampler, criteria: Mapping[str, Criterion], worst: WorstCases, spans: Sequence[float]
) -> None:
    """Coordinate search from each worst case so far, by ever smaller parts of the ranges."""
    count = worst.draws.shape[1]
    moves = np.concatenate([move * np.eye(count) for move in _MOVES])
    labels = np.array([check.label for check in worst.checks])
    done: set[tuple[float, ...]] = set()
    for span in spans:
        wanted = ~worst.exact
        if span < 1:
            least = np.array([worst.margins[labels == label].min() for label in labels])
            wanted &= worst.margins < least + CONTENDING
        if fresh := {(span, *draw) for draw in worst.draws[wanted]} - done:
            done |= fresh
            draws = np.array(list(fresh))[:, None, 1:] + span * moves
            _try(sampler, criteria, worst, draws.reshape(-1, count).clip(0, 1))


def _steady_limits(planes: Planes) -> Mask:
    """False for a resultant whose limit moves with the tolerances too."""
    moves = np.abs(planes.table[1:]).max(axis=0) > 0
    return planes.least(np.where(moves[:, 0] & moves[:, 1:].any(axis=1), 0.0, 1.0)) > 0


def _worst_corners(planes: Planes) -> tuple[Array, Array]:
    """Each check's least margin over the unit box, and the corner that has it.

    A signed row falls along each tolerance on its own. The tolerances move a resultant over a
    zonogon, a polygon whose sides are their own vectors. Its furthest point is among the corners
    that are met by turning a direction past each side's normal.
    """
    slopes = planes.table[1:]
    normals = np.arctan2(slopes[..., 2], slopes[..., 1]) % np.pi + np.pi / 2
    normals = np.sort(normals, axis=0)
    between = (normals + np.vstack([normals[1:], normals[:1] + np.pi])) / 2
    least = np.full(slopes.shape[1], np.inf)
    worst = np.zeros(slopes.shape[:2])
    for angle in (*between, *(between + np.pi)):
        along = slopes[..., 1] * np.cos(angle) + slopes[..., 2] * np.sin(angle)
        corner = (along > slopes[..., 0]).astype(np.float64)
        margins = row_margins(planes.table[0] + np.einsum("dr,drk->rk", corner, slopes))
        worst[:, margins < least] = corner[:, margins < least]
        least = np.minimum(least, margins)
    in_turn = np.argsort(least, kind="stable")
    rows = in_turn[np.unique(planes.owner[in_turn], return_index=True)[1]]
    return least[rows], worst[:, rows].T


def _try(
    sampler: Sampler, criteria: Mapping[str, Criterion], worst: WorstCases, draws: Array
) -> None:
    searched = {c.label for c, exact in zip(worst.checks, worst.exact, strict=True) if not exact}
    chosen = {label: c for label, c in criteria.items() if label in searched}
    draws = np.unique(draws, axis=0)
    for part in np.array_split(draws, -(-len(draws) // _DESIGNS_AT_ONCE)):
        _note(worst, sampler(part, chosen), part)


def _note(worst: WorstCases, samples: Samples, draws: Array) -> None:
    """Keep any case that is worse than those seen so far."""
    for check, margins in zip(samples.checks, samples.margins.T, strict=True):
        index, lowest = worst.checks.index(check), margins.argmin()
        if not worst.exact[index] and margins[lowest] < worst.margins[index]:
            worst.margins[index], worst.draws[index] = margins[lowest], draws[lowest]
