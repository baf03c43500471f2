"""For one design, where in the tolerances' ranges each check is at its worst."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.errors import SolveError
from shaftline.core.study import Study
from shaftline.optim.batches import Designs
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Planes
from shaftline.optim.local.samples import (
    Check,
    Samples,
    by_model,
    required_criteria,
    row_margins,
    sample,
)
from shaftline.optim.local.tangents import CoupledTangent, Sampler, check_points, star
from shaftline.optim.robustness.draws import as_built

_Built: TypeAlias = Callable[[Array], Designs]
"""The lines that are built at these draws."""

_QUICK_SPANS = (1.0,)
_THOROUGH_SPANS = (1.0, 1.0, 1.0, 1 / 4, 1 / 16, 1 / 64)
"""Of each range, in the search's rounds."""
_MOVES = np.array([-1, -0.75, -0.5, -0.25, 0.25, 0.5, 0.75, 1])
_CONTENDING = 0.25
"""Only a check this near the least margin is worth dearer work."""
_SCATTERED = 512
_ALL_CORNERS_UP_TO = 6
"""So many tolerances, in a higher model."""
_FEW_CORNERS = 4
_FLIPS = np.array([-1.0, 1.0])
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

    def built(draws: Array) -> Designs:
        return as_built(study, draws, {}, share)

    linear, coupled = by_model(required_criteria(study))
    try:
        parts = [
            search(study, built, criteria, thorough)
            for search, criteria in ((_in_linear_model, linear), (_in_higher_model, coupled))
            if criteria
        ]
    except SolveError as error:
        raise SolveError(f"within the tolerances: {error}") from None
    return WorstCases(
        tuple(check for part in parts for check in part.checks),
        np.concatenate([part.margins for part in parts]),
        np.concatenate([part.draws for part in parts]),
        np.concatenate([part.exact for part in parts]),
    )


def _in_linear_model(
    study: Study, built: _Built, criteria: Mapping[str, Criterion], thorough: bool
) -> WorstCases:
    def sampler(draws: Array, criteria: Mapping[str, Criterion]) -> Samples:
        return sample(study, built(draws), criteria)

    count = len(study.tolerances)
    middle = np.full(count, 0.5)
    points = np.vstack([star(middle, middle), check_points(count)])
    samples = sampler(points, criteria)
    planes = Planes.through(samples, middle, middle)
    exact = samples.agree_with(planes.at(points)) & _steady_limits(planes)
    margins, corners = _worst_corners(planes)
    worst = WorstCases(samples.checks, np.where(exact, margins, np.inf), corners, exact)
    if exact.all():
        return worst
    tried = [corners[~exact]]
    if thorough:
        scattered = np.random.default_rng(0).random((_SCATTERED, count))
        tried += [scattered, scattered.round()]
    _note(worst, samples, points)
    _try(sampler, criteria, worst, np.vstack(tried))
    _descend(sampler, criteria, worst, _THOROUGH_SPANS if thorough else _QUICK_SPANS)
    return worst


def _in_higher_model(
    study: Study, built: _Built, criteria: Mapping[str, Criterion], thorough: bool
) -> WorstCases:
    """The derivatives point to each check's worst corner, and the least margin is always that of
    a true solve. A thorough search solves every corner, if they are few."""
    count = len(study.tolerances)
    middle = np.full(count, 0.5)
    unit_box = Box.of(study, {}).with_shares(list(study.tolerances), np.ones(count))
    tangent = CoupledTangent(study, built, unit_box, criteria)

    def sampler(draws: Array, criteria: Mapping[str, Criterion]) -> Samples:
        return sample(study, built(draws), criteria, near=tangent.batch(middle))

    planes = tangent(middle, slopes=True)
    expected, corners = _worst_corners(planes)
    unproved = np.zeros(len(corners), dtype=bool)
    worst = WorstCases(planes.checks, planes.margins_at(middle), 0 * corners + 0.5, unproved)
    if not thorough:
        likeliest = dict.fromkeys(map(tuple, corners[np.argsort(expected, kind="stable")]))
        _try(sampler, criteria, worst, np.array(list(likeliest)[:_FEW_CORNERS]))
        untried = (expected < worst.margins) & [
            tuple(corner) not in list(likeliest)[:_FEW_CORNERS] for corner in corners
        ]
        worst.margins[untried] = np.maximum(expected[untried], worst.margin)
        worst.draws[untried] = corners[untried]
    elif count <= _ALL_CORNERS_UP_TO:
        _try(sampler, criteria, worst, np.array(list(product((0.0, 1.0), repeat=count))))
    else:
        _try(sampler, criteria, worst, corners)
        for _ in range(2):
            contending = np.unique(worst.draws[worst.margins < worst.margin + _CONTENDING], axis=0)
            flipped = contending[:, None] + _along_each(_FLIPS, count)
            _try(sampler, criteria, worst, flipped.reshape(-1, count).clip(0, 1))
    return worst


def _along_each(moves: Array, count: int) -> Array:
    return np.concatenate([move * np.eye(count) for move in moves])


def _descend(
    sampler: Sampler, criteria: Mapping[str, Criterion], worst: WorstCases, spans: Sequence[float]
) -> None:
    """Coordinate search from each worst case so far, by ever smaller parts of the ranges."""
    count = worst.draws.shape[1]
    moves = _along_each(_MOVES, count)
    labels = np.array([check.label for check in worst.checks])
    done: set[tuple[float, ...]] = set()
    for span in spans:
        wanted = ~worst.exact
        if span < 1:
            least = np.array([worst.margins[labels == label].min() for label in labels])
            wanted &= worst.margins < least + _CONTENDING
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
