"""How the yard has the line set up, how far its supports are moved, and how it then lies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self, TypeVar

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.mounting import Mounting, Support, mounting_of
from shaftline.core.arrays import Array, Mask, Real
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.modes import Coupling, Modes
from shaftline.core.units import MM, MRAD

_Study = TypeVar("_Study", bound=BaseStudy)


@dataclass(frozen=True)
class Prop:
    """A temporary support or a jack. It pushes up, and holds the shaft sideways."""

    name: str
    x: float
    height: float = 0.0
    side: float = 0.0
    compliance: float = 0.0


@dataclass(frozen=True)
class Setup:
    """The coupled line in a condition, and what the yard has done to it."""

    condition: str
    open_flanges: tuple[str, ...] = ()
    props: tuple[Prop, ...] = ()
    hold_downs: tuple[tuple[float, float], ...] = ()
    """The position and the downward force of each."""
    clear: frozenset[str] = frozenset()
    """Bearings that are left out, whether the shaft then lies above them or sinks through them."""
    held: bool = False
    """Whether the other supports pull as well as push."""


@dataclass(frozen=True)
class Moves:
    """How far supports lie from where the study has them, and how far bores are turned, by name."""

    up: Mapping[str, Real] = field(default_factory=dict)
    side: Mapping[str, Real] = field(default_factory=dict)
    turn: Mapping[str, Real] = field(default_factory=dict)
    side_turn: Mapping[str, Real] = field(default_factory=dict)

    @classmethod
    def stacked(cls, each: Sequence[Self]) -> Self:
        """Of many designs that move the same supports."""
        tables = zip(*(vars(moves).values() for moves in each), strict=True)
        return cls(*({n: np.array([own[n] for own in rows]) for n in rows[0]} for rows in tables))

    def of(self, name: str) -> tuple[Real, ...]:
        return tuple(each.get(name, 0.0) for each in vars(self).values())

    def with_prop(self, name: str, up: float, side: float = 0.0) -> Self:
        return replace(self, up={**self.up, name: up}, side={**self.side, name: side})

    def applied(self, study: _Study) -> _Study:
        """The study with its bearings moved. One that is lined to the shaft turns with that."""
        bearings = dict(study.bearings)
        for name, own in study.bearings.items():
            up, side, turn, side_turn = self.of(name)
            changes = {"offset_mm": up / MM, "side_offset_mm": side / MM}
            if not own.follows_shaft:
                changes |= {"slope_mrad": turn / MRAD, "side_slope_mrad": side_turn / MRAD}
                changes |= {} if own.aft_slope_mrad is None else {"aft_slope_mrad": turn / MRAD}
            moved = {key: getattr(own, key) + by for key, by in changes.items() if np.any(by)}
            bearings[name] = own.model_copy(update=moved)
        return study.model_copy(update={"bearings": bearings})


UNMOVED = Moves()


@dataclass(frozen=True)
class Equilibrium:
    """The shaft on its supports. Each vector has an entry for each bearing, in the study's order,
    and then for each prop."""

    names: list[str]
    up: Bending
    side: Bending
    reactions: Array
    side_reactions: Array
    lifts: Array
    """Of the shaft above the bottom shell, where it is nearest."""
    headroom: Array
    """Under the top shell; infinite without one."""
    on_bottom: Mask
    on_top: Mask

    @property
    def free(self) -> Mask:
        return ~(self.on_bottom | self.on_top)


def mounting_in(batch: Batch, setup: Setup) -> Mounting:
    """With every bearing, clear or not. An open flange is a coupling that passes nothing."""
    mounting, flanges = mounting_of(batch, setup.condition), batch.study.flanges
    props = {
        p.name: Support(p.x, p.height, p.side, p.compliance, p.compliance) for p in setup.props
    }
    forces = (PointLoads(line_of(batch).at(x), np.array([[-f]])) for x, f in setup.hold_downs)
    up = replace(mounting.up, loads=(*mounting.up.loads, *forces))
    opened = {name: Coupling(flanges[name].x_mm * MM, 0.0, 0.0) for name in setup.open_flanges}
    return replace(mounting, up=up, supports={**mounting.supports, **props}).with_couplings(opened)


def free_motions(modes: Modes, x: Sequence[float]) -> Array:
    """How far each motion that no spring resists moves the shaft: (places, motions)."""
    return np.asarray(modes.deflections_at(np.array([x]))[0][:, modes.stiffness[0] == 0])


def can_stand(motions: Array) -> bool:
    """Whether supports with these rows of `free_motions` leave no mechanism."""
    supports, count = motions.shape
    return bool(supports >= count and np.linalg.matrix_rank(motions) == count)
