"""The variables that the programmes take over, and the box in which they move."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import InputError
from shaftline.core.sections.bearings import Group
from shaftline.core.sections.paths import locate
from shaftline.core.sections.search import Range
from shaftline.core.sections.tolerances import value_in_force
from shaftline.core.study import Study

_SETTINGS = {
    "bearings": ("offset_mm", "side_offset_mm", "slope_mrad", "side_slope_mrad", "aft_slope_mrad"),
    "groups": tuple(Group.model_fields),
}
_DECIMALS = 12
"""So that three steps of 0.1 are written as 0.3."""
_NEARBY_STEPS = 3
_HAIR = 1e-9
"""Of a step: what rounding may take from a whole number of them."""


def is_offset(path: str) -> bool:
    """Whether it only sets a bearing's height, side position or slope."""
    return path.rpartition(".")[2] in _SETTINGS.get(path.partition(".")[0], ())


def offset_paths(study: Study) -> list[str]:
    """The variables that are offsets and have a range."""
    return [p for p, each in study.variables.items() if each.choices is None and is_offset(p)]


@dataclass(frozen=True)
class Box:
    """A range for each of some paths, in the fields' own units."""

    paths: tuple[str, ...]
    low: Array
    high: Array
    step: Array
    """Counted from `low`; 0 where any value will do."""
    given: Array
    """The study's own values, which may lie outside."""
    scale: Array
    """The length of each whole range, in shares of which a trust region is measured."""
    geometry: bool = False
    """Whether more than offsets vary, so that no criterion is taken for affine."""

    @classmethod
    def of(cls, study: Study, ranges: Mapping[str, Range]) -> Self:
        for path, each in ranges.items():
            if each.min is None or each.max is None or each.min > each.max:
                raise InputError(f"{path}: give a min, and a max that is not below it")
        low, high, step = (
            np.array([getattr(each, key) or 0 for each in ranges.values()], dtype=np.float64)
            for key in ("min", "max", "step")
        )
        own = np.array([value_in_force(study, locate(study, p)) for p in ranges], dtype=np.float64)
        given = np.where(np.isnan(own), (low + high) / 2, own)
        scale, geometry = np.where(high > low, high - low, 1.0), not all(map(is_offset, ranges))
        return cls(tuple(ranges), low, high, step, given, scale, geometry).between(low, high)

    @property
    def offsets(self) -> Mask:
        return np.array([is_offset(path) for path in self.paths], dtype=bool)

    @property
    def weights(self) -> Array:
        """Of each path in a move: 1 mrad counts as 1 mm, as does any other field's whole range."""
        return np.where(self.offsets, 1.0, 1 / self.scale)

    @property
    def stepped(self) -> Mask:
        return self.step > 0

    @property
    def unit(self) -> Array:
        return np.where(self.stepped, self.step, 1.0)

    @property
    def width(self) -> Array:
        return self.high - self.low

    @property
    def roomy_width(self) -> Array:
        """For looking beyond the ranges: at least 1 mm or 1 mrad."""
        return np.maximum(self.width, 1.0)

    def between(self, low: Array, high: Array) -> Self:
        """The part of the box between these corners, with its ends on the steps."""
        low, high = np.maximum(low, self.low), np.minimum(high, self.high)
        first = self.low + self.unit * np.ceil((low - self.low) / self.unit - _HAIR)
        last = self.low + self.unit * np.floor((high - self.low) / self.unit + _HAIR)
        return replace(
            self,
            low=np.where(self.stepped, first.round(_DECIMALS), low),
            high=np.where(self.stepped, last.round(_DECIMALS), high),
        )

    def about(self, point: Array) -> Self:
        """The steps into which a point may be rounded. Paths without steps keep their range."""
        reach = np.where(self.stepped, _NEARBY_STEPS * self.step, self.width)
        return self.between(point - reach, point + reach)

    def only(self, wanted: Mask) -> Self:
        paths = tuple(compress(self.paths, wanted))
        arrays = (each[wanted] for each in (self.low, self.high, self.step, self.given, self.scale))
        low, high, step, given, scale = arrays
        return type(self)(paths, low, high, step, given, scale, not all(map(is_offset, paths)))

    def holding(self, held: Mask, point: Array) -> Self:
        """With the paths that `held` marks kept at the point's values."""
        return replace(
            self, low=np.where(held, point, self.low), high=np.where(held, point, self.high)
        )

    def with_shares(self, names: Sequence[str], scale: Array) -> Self:
        """With more coordinates, each from 0 to 1."""
        zeros = np.zeros(len(names))
        return replace(
            self,
            paths=(*self.paths, *names),
            low=np.append(self.low, zeros),
            high=np.append(self.high, zeros + 1),
            step=np.append(self.step, zeros),
            given=np.append(self.given, zeros + 1),
            scale=np.append(self.scale, scale),
        )

    def without_steps(self) -> Self:
        return replace(self, step=np.zeros_like(self.step))

    def nearest(self, point: Array) -> Array:
        """The nearest point that lies in the box and on its steps."""
        on_steps = self.low + self.unit * np.round((point - self.low) / self.unit)
        tidy = np.where(self.stepped, on_steps.round(_DECIMALS), point)
        return np.asarray(np.clip(tidy, self.low, self.high) + 0.0)

    def holds(self, point: Array) -> bool:
        return np.allclose(self.nearest(point), point, rtol=0, atol=_HAIR)

    def columns(self, points: Array) -> dict[str, Array]:
        return dict(zip(self.paths, points.T, strict=True))

    def values(self, point: Array) -> dict[str, float]:
        return dict(zip(self.paths, point.tolist(), strict=True))
