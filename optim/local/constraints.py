"""How the margins depend on the offsets: exactly where they are affine, by tangents elsewhere.

Nothing here knows any mechanics. Which criteria are affine is found by trying them.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self, TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.samples import Check, Samples, is_slow, row_margins, sample, stacked

Sampler: TypeAlias = Callable[[Array, Mapping[str, Criterion]], Samples]
"""These criteria at (designs, paths) points."""

_NUDGE = 1e-6
_SLOW_NUDGE = 1e-4
"""Of a range, for a tangent. The higher models iterate, so their last digits are noise."""


@dataclass(frozen=True)
class Planes(Samples):
    """Rows as affine functions of a point. The table holds their numbers at the origin, and then
    their slopes along each path."""

    @classmethod
    def through(cls, samples: Samples, base: Array, steps: Array) -> Self:
        """From samples that start with the designs of `star(base, steps)`."""
        first = samples.table[0]
        slopes = (samples.table[1 : len(base) + 1] - first) / steps[:, None, None]
        origin = first - np.tensordot(base, slopes, 1)
        return cls(samples.checks, samples.owner, np.concatenate([origin[None], slopes]))

    @classmethod
    def joined(cls, parts: Sequence[Samples]) -> Self:
        """A check that several parts have gets the rows of them all."""
        index: dict[Check, int] = {}
        owners = [
            np.array([index.setdefault(c, len(index)) for c in p.checks], dtype=np.intp)[p.owner]
            for p in parts
        ]
        table = np.concatenate([part.table for part in parts], axis=1)
        return cls(tuple(index), np.concatenate(owners), table)

    def at(self, points: Array) -> Array:
        return np.asarray(self.table[0] + np.tensordot(points, self.table[1:], 1))

    def margins_at(self, point: Array) -> Array:
        return self.least(row_margins(self.at(point)))

    def by_check(self, point: Array) -> dict[Check, float]:
        return dict(zip(self.checks, self.margins_at(point).tolist(), strict=True))

    def shifted(self, by: Mapping[Check, float]) -> Self:
        table = self.table.copy()
        table[0, :, 0] += np.array([by.get(check, 0.0) for check in self.checks])[self.owner]
        return replace(self, table=table)

    def with_idle_path(self) -> Self:
        return replace(self, table=np.pad(self.table, ((0, 1), (0, 0), (0, 0))))

    def where(self, wanted: Callable[[Check], bool]) -> Mask:
        return np.array([wanted(check) for check in self.checks], dtype=bool)


Tangent: TypeAlias = Callable[[Array, bool], Planes]
"""Of some criteria at a point. Its slopes may be left flat unless the flag asks for them."""


@dataclass(frozen=True)
class Constraints:
    affine: Planes
    """True throughout the box, so whatever they forbid is out of reach."""
    tangents: tuple[Tangent, ...] = ()
    """Of all the other criteria."""

    def near(self, point: Array) -> Planes:
        """Every check, exact at this point. Their order is the same at any point."""
        return self._joined(point, slopes=True)

    def at(self, point: Array) -> Planes:
        """Good for this point alone, at which a higher model then solves one design and not one
        more for each path."""
        return self._joined(point, slopes=False)

    def margins(self, point: Array) -> Array:
        return self.at(point).margins_at(point)

    def with_idle_path(self) -> "Constraints":
        """Over one more coordinate, on which nothing depends."""

        def widened(tangent: Tangent) -> Tangent:
            return lambda point, slopes: tangent(point[:-1], slopes).with_idle_path()

        return Constraints(self.affine.with_idle_path(), tuple(map(widened, self.tangents)))

    def shifted(self, by: Mapping[Check, float]) -> "Constraints":
        """With so much added to the margins of these checks."""

        def moved(tangent: Tangent) -> Tangent:
            return lambda point, slopes: tangent(point, slopes).shifted(by)

        return Constraints(self.affine.shifted(by), tuple(map(moved, self.tangents)))

    def __or__(self, other: "Constraints") -> "Constraints":
        return Constraints(
            Planes.joined([self.affine, other.affine]), self.tangents + other.tangents
        )

    def _joined(self, point: Array, *, slopes: bool) -> Planes:
        if not self.tangents:
            return self.affine
        return Planes.joined([self.affine, *(tangent(point, slopes) for tangent in self.tangents)])


def sampler_of(study: Study, box: Box) -> Sampler:
    return lambda points, criteria: sample(study, box.columns(points), criteria)


def linearise(sampler: Sampler, box: Box, criteria: Mapping[str, Criterion]) -> Constraints:
    """One batch: the box's middle, a step along each path, and points to check the planes at."""
    if not box.paths:
        return Constraints(Planes.joined([sampler(np.empty((1, 0)), criteria)]))
    quick = {label: c for label, c in criteria.items() if not is_slow({label: c})}
    middle, steps = (box.low + box.high) / 2, _widths(box) / 2
    points = np.vstack([star(middle, steps), box.low + box.width * check_points(len(middle))])
    samples = sampler(points, quick)
    planes = Planes.through(samples, middle, steps)
    fits = samples.agree_with(planes.at(points))
    curved = {check.label for check, fit in zip(samples.checks, fits, strict=True) if not fit}
    groups = (
        (_quick_tangent, {label: c for label, c in criteria.items() if label in curved}),
        (_slow_tangent, {label: c for label, c in criteria.items() if label not in quick}),
    )
    return Constraints(
        planes.only(planes.where(lambda check: check.label not in curved)),
        tuple(tangent(sampler, box, group) for tangent, group in groups if group),
    )


def star(base: Array, steps: Array) -> Array:
    """A point, and then a step from it along each path."""
    return np.vstack([base, base + np.diag(steps)])


def check_points(paths: int) -> Array:
    """In the unit box: two corners, two more drawn by lot, and three points inside."""
    inside = np.random.default_rng(0).random((3, paths))
    corner = inside[0].round()
    return np.vstack([np.zeros(paths), np.ones(paths), corner, 1 - corner, inside])


def _widths(box: Box) -> Array:
    return np.where(box.width > 0, box.width, _NUDGE)


def _inward(box: Box, point: Array, share: float) -> Array:
    nudge = share * _widths(box)
    return np.where(point + 2 * nudge > box.high, -nudge, nudge)


def _quick_tangent(sampler: Sampler, box: Box, criteria: Mapping[str, Criterion]) -> Tangent:
    @lru_cache(maxsize=8)
    def at(*coordinates: float) -> Planes:
        point = np.array(coordinates)
        inward = _inward(box, point, _NUDGE)
        # To second order, or a turn of the whole line, which changes nothing, would seem to.
        samples = sampler(np.vstack([star(point, inward), point + np.diag(2 * inward)]), criteria)
        here, once, twice = np.split(samples.table, [1, len(point) + 1])
        straight = np.concatenate([here, 2 * once - (here + twice) / 2])
        return Planes.through(replace(samples, table=straight), point, inward)

    return lambda point, _: at(*point)


def _slow_tangent(sampler: Sampler, box: Box, criteria: Mapping[str, Criterion]) -> Tangent:
    """No design is solved twice, and none for a slope that is not wanted."""

    @lru_cache(maxsize=16 * (len(box.paths) + 1))
    def solved(*coordinates: float) -> Samples:
        return sampler(np.array([coordinates]), criteria)

    def at(point: Array, slopes: bool) -> Planes:
        inward = _inward(box, point, _SLOW_NUDGE)
        designs = star(point, np.where(slopes & (box.width > 0), inward, 0))
        return Planes.through(stacked([solved(*design) for design in designs]), point, inward)

    return at
