"""Conditions of the ship: as written, and with inheritance worked out."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from pydantic import Field

from shaftline.core.arrays import Real
from shaftline.core.sections.fields import (
    Fraction,
    Inclination,
    NonNegative,
    Number,
    Positive,
    Section,
)
from shaftline.core.sections.hull import MAX_HULL_POINTS, HullPoint
from shaftline.core.units import DEG, KNM, MM, PERCENT, RPM

MAX_CONDITIONS = 500


class TwoPlanes(Section):
    up: Number = 0
    """The vertical part, positive up."""
    starboard: Number = 0
    """The side part, positive to starboard."""


class Warming(Section):
    """A seating that grows as it warms."""

    height_mm: Positive
    """The height from the cold structure up to the shaft's axis."""
    temperature_C: Number
    """The seating's mean temperature in this condition."""
    cold_temperature_C: Number = 20
    """Its temperature when the offsets were set. The default is assumed."""
    expansion_per_K: Positive = 11.5e-6
    """Its coefficient of expansion. The default is assumed, for steel."""


class Condition(Section):
    """A state of the ship. Its rises, shifts and hull deflection add to those that it inherits. Any
    other key replaces the inherited one whole."""

    open_mappings: ClassVar[frozenset[str]] = frozenset({"rise_mm", "side_shift_mm", "wear_mm"})

    based_on: str | None = None
    """The condition that it inherits from."""
    rise_mm: dict[str, Number] = {}
    """Raises bearings or groups by name without turning them, as thermal growth does."""
    side_shift_mm: dict[str, Number] = {}
    """Moves bearings or groups to starboard in the same way."""
    warming: dict[str, Warming] = {}
    """Raises bearings or groups by name, by the thermal growth of their seatings."""
    hull_deflection: list[HullPoint] | None = Field(
        default=None, min_length=2, max_length=MAX_HULL_POINTS
    )
    """A list or table of points, in any order. The smooth curve through them moves and turns
    every bore, and must cover the centres of all bearings."""
    hull_origin_mm: Number | None = None
    """The `x_mm` that the hull's curves have at the shaft's aft end; 0 if omitted."""
    rise_factor: Number = 1
    """Scales this condition's own rises, shifts and hull deflection, not the inherited ones."""
    wear_mm: dict[str, NonNegative] = {}
    """By bearing: its wear-down, which lowers the shaft and widens the clearance by as much. It
    replaces what that bearing inherits."""
    speed_rpm: Number | None = None
    """The shaft's speed, negative astern. The shaft stands if no speed is given or inherited."""
    thrust_fraction: Number | None = None
    """The share of the rated thrust, negative astern. There is no thrust without it."""
    torque_fraction: Number | None = None
    """The share of the rated torque, which is the thrust fraction if omitted. Give it for a
    controllable-pitch propeller going astern, whose torque stays positive."""
    thrust_offset_pct: TwoPlanes | None = None
    """Where the thrust acts, in per cent of the propeller's diameter from the axis. Ahead thrust
    above the axis lifts the propeller."""
    thrust_offset_factor: Number | None = None
    """Scales the thrust's offset."""
    thrust_offset_turn_deg: Number | None = None
    """Turns the thrust's offset about the axis, clockwise seen from astern."""
    propeller_moment_kNm: TwoPlanes | None = None
    """A moment that turns the propeller up, or to starboard. It adds to the thrust's."""
    propeller_moment_per_torque: TwoPlanes | None = None
    """A further such moment, as a share of this condition's torque. Orsulic and Covo quote 0.243 up
    and 0.230 sideways."""
    immersion: Fraction | None = None
    """The share of the propeller's volume under water; all of it if omitted and afloat."""
    afloat: bool | None = None
    """Give false in dock, where seawater buoys nothing."""
    heel_deg: Inclination | None = None
    """The ship's heel, positive with the starboard side down. It resolves the weights."""
    trim_deg: Inclination | None = None
    """The ship's trim, positive with the bow up. It resolves the weights."""


@dataclass(frozen=True)
class Operation:
    """A condition with all that it inherits, in SI. Pairs are (up, starboard)."""

    lineage: tuple[str, ...]
    rise: Mapping[str, Real]
    side_shift: Mapping[str, Real]
    hull_curves: Sequence[tuple[Sequence[HullPoint], Real]]
    """Each with its factor."""
    hull_origin: Real
    wear: Mapping[str, Real]
    speed: Real
    thrust_fraction: Real
    torque_fraction: Real
    thrust_offset: tuple[Real, Real]
    propeller_moment: tuple[Real, Real]
    moment_per_torque: tuple[Real, Real]
    immersion: Real
    afloat: bool
    heel: Real
    trim: Real

    @property
    def running(self) -> bool:
        """Whether the shaft turns, in any design of the batch."""
        return bool(np.any(self.speed))

    def among(self, conditions: Collection[str] | None) -> bool:
        """Whether it is one of these or is based on one; None stands for all."""
        return conditions is None or any(name in conditions for name in self.lineage)


def lineage(conditions: Mapping[str, Condition], name: str) -> tuple[str, ...]:
    """`name` and those it is based on, nearest first, up to any unknown or repeated one."""
    names: list[str] = []
    current: str | None = name
    while current is not None and current in conditions and current not in names:
        names.append(current)
        current = conditions[current].based_on
    return tuple(names)


def operation(conditions: Mapping[str, Condition], name: str) -> Operation:
    names = lineage(conditions, name)
    chain = [conditions[ancestor] for ancestor in names]

    def nearest(key: str, default: Any) -> Any:
        return next((v for c in chain if (v := getattr(c, key)) is not None), default)

    def pair(key: str, unit: Real) -> tuple[Real, Real]:
        given = nearest(key, None)
        return (0.0, 0.0) if given is None else (given.up * unit, given.starboard * unit)

    up, starboard = pair("thrust_offset_pct", nearest("thrust_offset_factor", 1.0) * PERCENT)
    turn = nearest("thrust_offset_turn_deg", 0.0) * DEG
    cos, sin = np.cos(turn), np.sin(turn)
    thrust_fraction = nearest("thrust_fraction", 0.0)
    afloat = nearest("afloat", True)
    return Operation(
        lineage=names,
        rise=_summed([(part, c.rise_factor) for c in chain for part in (c.rise_mm, _growth_mm(c))]),
        side_shift=_summed([(c.side_shift_mm, c.rise_factor) for c in chain]),
        hull_curves=[(c.hull_deflection, c.rise_factor) for c in chain if c.hull_deflection],
        hull_origin=nearest("hull_origin_mm", 0.0) * MM,
        wear={name: mm * MM for c in reversed(chain) for name, mm in c.wear_mm.items()},
        speed=nearest("speed_rpm", 0.0) * RPM,
        thrust_fraction=thrust_fraction,
        torque_fraction=nearest("torque_fraction", thrust_fraction),
        thrust_offset=(up * cos - starboard * sin, up * sin + starboard * cos),
        propeller_moment=pair("propeller_moment_kNm", KNM),
        moment_per_torque=pair("propeller_moment_per_torque", 1.0),
        immersion=nearest("immersion", 1.0) if afloat else 0.0,
        afloat=afloat,
        heel=nearest("heel_deg", 0.0) * DEG,
        trim=nearest("trim_deg", 0.0) * DEG,
    )


def _growth_mm(condition: Condition) -> dict[str, Real]:
    return {
        name: seat.expansion_per_K * seat.height_mm * (seat.temperature_C - seat.cold_temperature_C)
        for name, seat in condition.warming.items()
    }


def _summed(parts: list[tuple[Mapping[str, Real], Real]]) -> dict[str, Real]:
    total: dict[str, Real] = {}
    for moves_mm, factor in parts:
        for name, move_mm in moves_mm.items():
            total[name] = total.get(name, 0.0) + move_mm * factor * MM
    return total
