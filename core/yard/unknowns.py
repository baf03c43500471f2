"""What may lie otherwise than designed: bearings, rigid beds and temporary supports.

Every unknown is a rise in mm, a bed's tilt being counted as the rise that it gives its foremost
bearing. A vector holds those of the vertical plane, and then any of the side plane.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeVar

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.paths import locate, replaced
from shaftline.core.units import MM
from shaftline.core.yard import plan
from shaftline.core.yard.pieces import Moves


@dataclass(frozen=True)
class Freedom:
    """A degree of freedom of a bearing, a bed or a temporary support."""

    section: str | None
    """Of the study; None for a temporary support."""
    name: str
    key: str
    per_mm: float
    """The change of that key for a unit of the unknown."""
    shape: dict[str, float]
    """The rise of each support for a unit of the unknown."""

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
    return [rise, Freedom("groups", name, "tilt_mrad", 1 / length, shape)]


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

    @classmethod
    def of(
        cls,
        batch: Batch,
        temporary: Sequence[str],
        datum: tuple[str, str] | None,
        *,
        side: bool,
    ) -> Self:
        study = batch.study
        x = {name: float(seat.x.item()) for name, seat in line_of(batch).seats.items()}
        datum = datum or (min(x, key=x.__getitem__), max(x, key=x.__getitem__))
        if len({plan.named("bearing", name, x) for name in datum}) < 2:
            raise InputError("the datum is a line: name two different bearings")
        seats = (bearing.group or name for name, bearing in study.bearings.items())
        freedoms = [f for seat in dict.fromkeys(seats) for f in freedoms_of(batch, seat)]
        for name in temporary:
            x[name] = float(plan.yard_of(study).temporary_supports[name].x_mm) * MM
            freedoms.append(_alone(name, None))
        return cls(freedoms, ("", "side_") if side else ("",), x, datum)

    @property
    def rigid_beds(self) -> list[str]:
        """The groups with more bearings than a straight line leaves free."""
        return list(dict.fromkeys(f.name for f in self.freedoms if len(f.shape) > 2))

    def loosened(self) -> Self:
        """With every support free on its own, in the order of `rises_mm`."""
        temporary = {freedom.name: freedom for freedom in self.freedoms if freedom.section is None}
        return replace(self, freedoms=[temporary.get(name) or _alone(name) for name in self.x])

    @cached_property
    def allowed(self) -> Array:
        """Orthonormal columns that span all moves which leave the datum's bearings alone."""
        from scipy.linalg import null_space

        return self._in_each_plane(null_space(self._shapes(self.datum)))

    def rigid(self) -> Array:
        """Columns that shift the whole line by 1 mm, and turn it by 1 mm over its length."""
        x = np.array(list(self.x.values()))
        motions = np.column_stack([np.ones(len(x)), (x - x.min()) / np.ptp(x)])
        return self._in_each_plane(np.linalg.pinv(self._shapes(list(self.x))) @ motions)

    def rises_mm(self, values: Array) -> Array:
        """A row a plane, a column a support."""
        return values.reshape(len(self.planes), -1) @ self._shapes(list(self.x)).T

    def moves(self, values: Array) -> Moves:
        up, *side = (dict(zip(self.x, row * MM, strict=True)) for row in self.rises_mm(values))
        return Moves(up, side[0] if side else {})

    def applied(self, study: _Study, values: Array) -> _Study:
        """The study with its bearings moved."""
        study = with_every_group(study)
        changes = {
            freedom.path(plane): float(value) * freedom.per_mm
            for plane, row in zip(self.planes, values.reshape(len(self.planes), -1), strict=True)
            for freedom, value in zip(self.freedoms, row, strict=True)
            if freedom.section is not None
        }
        # To a nanometre, so that what has not moved is written as it was typed.
        moved = {p: round(locate(study, p).value + change, 9) for p, change in changes.items()}
        return replaced(study, moved)

    def _shapes(self, names: Sequence[str]) -> Array:
        return np.array([[f.shape.get(name, 0.0) for f in self.freedoms] for name in names])

    def _in_each_plane(self, columns: Array) -> Array:
        return np.asarray(np.kron(np.eye(len(self.planes)), columns), dtype=np.float64)
