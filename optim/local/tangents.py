"""From a study's criteria to planes and tangents.

Nothing here knows any mechanics. Which criteria are affine is found by trying them.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeAlias, TypeVar

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.errors import SolveError
from shaftline.core.study import Study
from shaftline.optim.batches import Designs, Rejected, batches
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints, Planes, Tangent
from shaftline.optim.local.samples import Samples, by_model, sample, samples_of

Sampler: TypeAlias = Callable[[Array, Mapping[str, Criterion]], Samples]
"""These criteria at (designs, paths) points."""
_Key: TypeAlias = tuple[float, ...]
_Kept = TypeVar("_Kept")

_NUDGE = 1e-6
"""Of a range, for a tangent."""
_TANGENTS_KEPT = 160
_SOLUTIONS_KEPT = 32


def linearise(study: Study, box: Box, criteria: Mapping[str, Criterion]) -> Constraints:
    linear, coupled = by_model(criteria)
    found = in_linear_model(lambda at, some: sample(study, box.columns(at), some), box, linear)
    if coupled:
        found |= CoupledTangent(study, box.columns, box, coupled).constraints()
    return found


def in_linear_model(sampler: Sampler, box: Box, criteria: Mapping[str, Criterion]) -> Constraints:
    """One batch: the box's middle, a step along each path, and points to check the planes at."""
    if not criteria:
        return Constraints(Planes.none(len(box.paths)))
    if not box.paths:
        return Constraints(Planes.joined([sampler(np.empty((1, 0)), criteria)]))
    if box.geometry:
        return Constraints(Planes.none(len(box.paths)), (_by_differences(sampler, box, criteria),))
    middle, steps = (box.low + box.high) / 2, np.where(box.width > 0, box.width, _NUDGE) / 2
    points = np.vstack([star(middle, steps), box.low + box.width * check_points(len(middle))])
    samples = sampler(points, criteria)
    planes = Planes.through(samples, middle, steps)
    fits = samples.agree_with(planes.at(points))
    labels = {check.label for check, fit in zip(samples.checks, fits, strict=True) if not fit}
    curved = {label: c for label, c in criteria.items() if label in labels}
    return Constraints(
        planes.only(planes.where(lambda check: check.label not in curved)),
        (_by_differences(sampler, box, curved),) if curved else (),
    )


def star(base: Array, steps: Array) -> Array:
    """A point, and then a step from it along each path."""
    return np.vstack([base, base + np.diag(steps)])


def check_points(paths: int) -> Array:
    """In the unit box: two corners, two more drawn by lot, and three points inside."""
    inside = np.random.default_rng(0).random((3, paths))
    corner = inside[0].round()
    return np.vstack([np.zeros(paths), np.ones(paths), corner, 1 - corner, inside])


@dataclass
class _Solution:
    batch: Batch[Study]
    values: Planes | None = None


class CoupledTangent:
    """In the contact and film models. Each point is solved once, starting from the nearest of the
    last few, and its slopes come from the converged Jacobian."""

    def __init__(
        self,
        study: Study,
        designs: Callable[[Array], Designs],
        box: Box,
        criteria: Mapping[str, Criterion],
    ) -> None:
        self._study, self._designs, self._box, self._criteria = study, designs, box, criteria
        self._solutions: dict[_Key, _Solution] = {}
        self._tangents: dict[_Key, Planes] = {}

    def __call__(self, point: Array, slopes: bool) -> Planes:
        if (key := tuple(point)) not in self._tangents:
            if not slopes:
                return self._values(point)
            _keep(self._tangents, key, self._tangent(point), _TANGENTS_KEPT)
        return self._tangents[key]

    def constraints(self) -> Constraints:
        return Constraints(Planes.none(len(self._box.paths)), (self,))

    def batch(self, point: Array) -> Batch[Study]:
        return self._solution(point).batch

    def _solution(self, point: Array) -> _Solution:
        if (key := tuple(point)) not in self._solutions:
            known = sorted(self._solutions, key=lambda k: np.abs(k - point) @ self._box.weights)
            near = self._solutions[known[0]].batch if known else None
            designs = self._designs(point[None])
            ((_, batch),) = batches(self._study, designs, coupled=True, near=near)
            if isinstance(batch, Rejected):
                raise SolveError(batch.reason)
            _keep(self._solutions, key, _Solution(batch), _SOLUTIONS_KEPT)
        return self._solutions[key]

    def _values(self, point: Array) -> Planes:
        solution = self._solution(point)
        if solution.values is None:
            found = samples_of([(np.arange(1), solution.batch)], self._criteria)
            flat = np.pad(found.table, ((0, len(point)), (0, 0), (0, 0)))
            solution.values = Planes(found.checks, found.owner, flat)
        return solution.values

    def _tangent(self, point: Array) -> Planes:
        inward = _inward(self._box, point)
        designs, near = self._designs(star(point, inward)), self.batch(point)
        samples = sample(self._study, designs, self._criteria, near=near, linearised=True)
        return Planes.through(samples, point, inward)


def _keep(kept: dict[_Key, _Kept], key: _Key, new: _Kept, most: int) -> None:
    if len(kept) == most:
        del kept[next(iter(kept))]
    kept[key] = new


def _inward(box: Box, point: Array) -> Array:
    nudge = _NUDGE * box.scale
    return np.where(point + 2 * nudge > box.high, -nudge, nudge)


def _by_differences(sampler: Sampler, box: Box, criteria: Mapping[str, Criterion]) -> Tangent:
    @lru_cache(maxsize=_TANGENTS_KEPT)
    def at(*coordinates: float) -> Planes:
        point = np.array(coordinates)
        inward = _inward(box, point)
        # To second order, or a turn of the whole line, which changes nothing, would seem to.
        samples = sampler(np.vstack([star(point, inward), point + np.diag(2 * inward)]), criteria)
        here, once, twice = np.split(samples.table, [1, len(point) + 1])
        straight = np.concatenate([here, 2 * once - (here + twice) / 2])
        return Planes.through(replace(samples, table=straight), point, inward)

    return lambda point, _: at(*point)
