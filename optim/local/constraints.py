"""How the margins depend on the variables: exactly where affine, and by tangents elsewhere."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.optim.local.samples import Check, Samples, row_margins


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
    def none(cls, paths: int) -> Self:
        return cls((), np.empty(0, dtype=np.intp), np.empty((paths + 1, 0, 3)))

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

    def shifted(self, by: Mapping[Check, float], *, times_last: bool = False) -> Self:
        """With so much added to these margins, or so much times the point's last coordinate."""
        table = self.table.copy()
        table[-times_last, :, 0] += np.array([by.get(check, 0.0) for check in self.checks])[
            self.owner
        ]
        return replace(self, table=table)

    def scaled(self, by: Mapping[Check, float]) -> Self:
        factors = np.array([by.get(check, 1.0) for check in self.checks])[self.owner]
        return replace(self, table=self.table * factors[:, None])

    def of_other_coordinates(self, matrix: Array) -> Self:
        """As functions of `other`, where this one's point is `matrix @ other`."""
        slopes = np.tensordot(matrix.T, self.table[1:], 1)
        return replace(self, table=np.concatenate([self.table[:1], slopes]))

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
        """Good for this point alone, which spares a higher model its derivatives."""
        return self._joined(point, slopes=False)

    def margins(self, point: Array) -> Array:
        return self.at(point).margins_at(point)

    def curved(self) -> "Constraints":
        return Constraints(Planes.none(len(self.affine.table) - 1), self.tangents)

    def shifted(self, by: Mapping[Check, float]) -> "Constraints":
        """With so much added to the margins of these checks."""
        return self.changed(lambda planes: planes.shifted(by))

    def only(self, wanted: Callable[[Check], bool]) -> "Constraints":
        return self.changed(lambda planes: planes.only(planes.where(wanted)))

    def renamed(self, name: Callable[[Check], Check]) -> "Constraints":
        return self.changed(lambda planes: replace(planes, checks=tuple(map(name, planes.checks))))

    def of_other_coordinates(self, matrix: Array, about: Array) -> "Constraints":
        """As functions of `other`, where this one's point is `matrix @ other`. The tangents are
        taken at `about @ other`, and extrapolated if that is elsewhere."""
        sloped = not np.array_equal(matrix, about)

        def of(tangent: Tangent) -> Tangent:
            return lambda at, slopes: tangent(about @ at, slopes or sloped).of_other_coordinates(
                matrix
            )

        return Constraints(self.affine.of_other_coordinates(matrix), tuple(map(of, self.tangents)))

    def with_idle_paths(self, count: int) -> "Constraints":
        """Over more coordinates, on which nothing depends."""
        paths = len(self.affine.table) - 1
        same = np.eye(paths, paths + count)
        return self.of_other_coordinates(same, same)

    def changed(self, change: Callable[[Planes], Planes]) -> "Constraints":
        def of(tangent: Tangent) -> Tangent:
            return lambda point, slopes: change(tangent(point, slopes))

        return Constraints(change(self.affine), tuple(map(of, self.tangents)))

    def __or__(self, other: "Constraints") -> "Constraints":
        return Constraints(
            Planes.joined([self.affine, other.affine]), self.tangents + other.tangents
        )

    def _joined(self, point: Array, *, slopes: bool) -> Planes:
        if not self.tangents:
            return self.affine
        return Planes.joined([self.affine, *(tangent(point, slopes) for tangent in self.tangents)])
