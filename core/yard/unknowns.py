"""What may lie otherwise than designed: bearings, rigid beds, temporary supports and bores.

Every unknown is a rise in mm, a bed's tilt being counted as the rise that it gives its foremost
bearing, and the bores' turn as a rise over the whole line. A vector holds those of the vertical
plane, and then any of the side plane.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeVar

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import is_lined
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.paths import locate, replaced
from shaftline.core.units import MM, MRAD
from shaftline.core.yard import plan
from shaftline.core.yard.setups import Moves


@dataclass(frozen=True)
class Assumptions:
    """What the reverse calculation takes as designed."""

    datum: tuple[str, str] | None = None
    """The bearings that offsets are measured against. If omitted: the outermost of those that are
    fixed, if there are two, and else the ends of the line."""
    fixed: Sequence[str] = ()
    """Further bearings or groups that lie as designed."""
    each_bearing: bool = False
    """A group's bed is not taken as rigid."""
    fit_slopes: bool = False
    """The slope of the lined bores against the datum is not taken as designed."""


@dataclass(frozen=True)
class Freedom:
    """A degree of freedom of a bearing, a bed or a temporary support."""

    section: str | None
    """Of the study; None for a temporary support, or for the bores."""
    name: str
    key: str
    per_mm: float
    """The change of that key for a unit of the unknown."""
    shape: dict[str, float]
    """The rise of each support for a unit of the unknown."""
    turned: tuple[str, ...] = ()
    """The bearings whose bores it turns, by `per_mm` milliradians."""

    def path(self, plane: str) -> str:
        return f"{self.section}.{self.name}.{plane}{self.key}"


def _alone(name: str, section: str | None = "bearings") -> Freedom:
    return Freedom(section, name, "offset_mm", 1.0, {name: 1.0})


def freedoms_of(batch: Batch, name: str) -> list[Freedom]:
    """Of a bearing on its own, or of a group as a rigid bed."""
    if name in batch.study.bearings:
        return [_alone(name)]
    plan.named("bearing or group", name, dict.fromkeys(batch.study.bearings_and_groups()))
    x = {member: line_of(batch).seats[member].x.item() for member in batch.study.members(name)}
    aft, length = min(x.values()), max(x.values()) - min(x.values())
    rise = Freedom("groups", name, "offset_mm", 1.0, dict.fromkeys(x, 1.0))
    if not length:
        return [rise]
    shape = {member: (place - aft) / length for member, place in x.items()}
    return [rise, Freedom("groups", name, "tilt_mrad", 1 / length, shape, tuple(x))]


_Study = TypeVar("_Study", bound=BaseStudy)


def with_every_group(study: _Study) -> _Study:
    """A study that lists one group must list them all."""
    groups = dict.fromkeys(bearing.group for bearing in study.bearings.values() if bearing.group)
    paths = (f"groups.{name}.offset_mm" for name in groups)
    return replaced(study, {path: locate(study, path).value for path in paths})


@dataclass(frozen=True)
class Unknowns:
    freedoms: list[Freedom]
    planes: tuple[str, ...]
    """The prefixes of their keys."""
    x: dict[str, float]
    """Of the bearings, then of the temporary supports."""
    datum: tuple[str, str]
    fixed: tuple[str, ...]

    @classmethod
    def of(
        cls, batch: Batch, props: Mapping[str, float], assumptions: Assumptions, *, side: bool
    ) -> Self:
        """`props` are the positions of the temporary supports."""
        study = batch.study
        x = {name: float(seat.x.item()) for name, seat in line_of(batch).seats.items()}
        for name in assumptions.fixed:
            plan.named("bearing or group", name, dict.fromkeys(study.bearings_and_groups()))
        fixed = tuple(dict.fromkeys(study.members(*assumptions.fixed)))
        ends = sorted(fixed if len(fixed) > 1 else x, key=x.__getitem__)
        datum = assumptions.datum or (ends[0], ends[-1])
        if len({plan.named("bearing", name, x) for name in datum}) < 2:
            raise InputError("the datum is a line: name two different bearings")
        seats = (bearing.group or name for name, bearing in study.bearings.items())
        freedoms = [f for seat in dict.fromkeys(seats) for f in freedoms_of(batch, seat)]
        freedoms += [_alone(name, None) for name in props]
        return cls(freedoms, ("", "side_") if side else ("",), x | dict(props), datum, fixed)

    @property
    def rigid_beds(self) -> list[str]:
        """The groups with more bearings than a straight line leaves free."""
        return list(dict.fromkeys(f.name for f in self.freedoms if len(f.shape) > 2))

    @property
    def bores(self) -> tuple[str, ...]:
        """The bearings whose common turn is an unknown, which is then the last."""
        return () if self.freedoms[-1].shape else self.freedoms[-1].turned

    def with_bores(self, study: BaseStudy) -> Self:
        """With one turn for all the lined bearings whose slopes nothing else sets. That is how they
        seem to lie if a bearing of the datum is itself off the design."""
        own = (n for n, b in study.bearings.items() if not (b.group or b.follows_shaft))
        if self.bores or not (names := tuple(name for name in own if is_lined(study, name))):
            return self
        turn = Freedom(None, "", "slope_mrad", 1 / np.ptp([*self.x.values()]), {}, names)
        return replace(self, freedoms=[*self.freedoms, turn])

    def loosened(self, values: Array) -> tuple[Self, Array]:
        """With every support free on its own, and the same line in those unknowns."""
        props = {f.name: f for f in self.freedoms if f.section is None and f.shape}
        freedoms = [props.get(name) or _alone(name) for name in self.x]
        rises = self.rises_mm(values)
        if self.bores:
            freedoms.append(self.freedoms[-1])
            rises = np.column_stack([rises, self._by_plane(values)[:, -1]])
        return replace(self, freedoms=freedoms), rises.ravel()

    @cached_property
    def allowed(self) -> Array:
        """Orthonormal columns that span all moves which leave the datum and what is fixed alone."""
        from scipy.linalg import null_space

        return self._in_each_plane(null_space(self._shapes([*self.datum, *self.fixed])))

    def rigid(self) -> Array:
        """Columns that shift the whole line by 1 mm, and turn it by 1 mm over its length."""
        x = np.array(list(self.x.values()))
        motions = np.column_stack([np.ones(len(x)), (x - x.min()) / np.ptp(x)])
        ways = np.linalg.pinv(self._shapes(list(self.x))) @ motions
        if self.bores:
            ways[-1] = 0, 1
        return self._in_each_plane(ways)

    def rises_mm(self, values: Array) -> Array:
        """A row a plane, a column a support."""
        return self._by_plane(values) @ self._shapes(list(self.x)).T

    def turns_mrad(self, values: Array) -> Array:
        """Of the `bores`, in each plane."""
        return self._by_plane(values)[:, -1] * self.freedoms[-1].per_mm

    def moves(self, values: Array) -> Moves:
        up, *side = (dict(zip(self.x, row * MM, strict=True)) for row in self.rises_mm(values))
        turn, *side_turn = self._turns(values, self.freedoms)
        return Moves(up, side[0] if side else {}, turn, side_turn[0] if side else {})

    def applied(self, study: _Study, values: Array) -> _Study:
        """The study with its bearings moved."""
        study = with_every_group(study)
        if self.bores:
            study = Moves({}, {}, *self._turns(values, self.freedoms[-1:])).applied(study)
        changes = {
            freedom.path(plane): float(value) * freedom.per_mm
            for plane, row in zip(self.planes, self._by_plane(values), strict=True)
            for freedom, value in zip(self.freedoms, row, strict=True)
            if freedom.section is not None
        }
        # To a nanometre, so that what has not moved is written as it was typed.
        moved = {p: round(locate(study, p).value + change, 9) for p, change in changes.items()}
        return replaced(study, moved)

    def _turns(self, values: Array, chosen: Sequence[Freedom]) -> list[dict[str, float]]:
        return [
            {
                name: float(value * freedom.per_mm * MRAD)
                for freedom, value in zip(self.freedoms, row, strict=True)
                for name in freedom.turned
                if freedom in chosen
            }
            for row in self._by_plane(values)
        ]

    def _by_plane(self, values: Array) -> Array:
        return values.reshape(len(self.planes), -1)

    def _shapes(self, names: Sequence[str]) -> Array:
        return np.array([[f.shape.get(name, 0.0) for f in self.freedoms] for name in names])

    def _in_each_plane(self, columns: Array) -> Array:
        return np.asarray(np.kron(np.eye(len(self.planes)), columns), dtype=np.float64)
