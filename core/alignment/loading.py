"""What one condition does to the line: its loads, and where it puts the bearings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shaftline.core import propulsion
from shaftline.core.alignment.hull import hull_deflection
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.sinking import bearing_sinking
from shaftline.core.arrays import Array, Real, column, columns
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.conditions import Operation
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.gears import tooth_load
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import DEG, KN, KNM, MM

Turns: TypeAlias = Mapping[str, tuple[Real, Real]]
"""By bearing, what is added to its bore's slope and side slope; nothing for one that is absent."""


@dataclass(frozen=True)
class Loading:
    up: Bending
    side: Bending
    weight: Bending
    """The part of `up` that is weight, without tooth forces and couples."""
    heights: Array
    """Of the bearings' centres, shaped (designs, bearings)."""
    side_positions: Array
    turns: Turns
    """By the hull's deflection."""
    spin: Real
    """Angular speed, positive clockwise seen from astern."""


def loading_of(batch: Batch, condition: str) -> Loading:
    return batch.once(_load, condition)


def load_stations(batch: Batch) -> Stations:
    """The propeller, the loads and the gears, in that order."""
    study = batch.study
    parts = [study.propeller, *study.loads.values(), *study.gears.values()]
    return line_of(batch).at(*(part.x_mm * MM for part in parts if part is not None))


def added(turns: Turns, more: Turns) -> Turns:
    total = dict(turns)
    for name, (up, side) in more.items():
        before = total.get(name, (0.0, 0.0))
        total[name] = before[0] + up, before[1] + side
    return total


def wear_down(batch: Batch, condition: str) -> Array:
    """Each bearing's own and the condition's together: (designs, bearings)."""
    wear, bearings = batch.study.operation(condition).wear, batch.study.bearings
    return columns(own.wear_mm * MM + wear.get(name, 0.0) for name, own in bearings.items())


def support_positions(batch: Batch, condition: str, turns: Turns) -> tuple[Array, Array]:
    """The heights and side positions of the support points, each of which lies on its bore."""
    line, loading = line_of(batch), loading_of(batch, condition)
    if line.supports is line.centres:
        return loading.heights, loading.side_positions
    moves = []
    for name, seat in line.seats.items():
        lever = seat.support_x - seat.x
        planes = zip(seat.bore_axis(column(lever)), turns.get(name, (0.0, 0.0)), strict=True)
        moves.append([axis[:, 0] + turn * lever for axis, turn in planes])
    up, side = map(columns, zip(*moves, strict=True))
    return loading.heights + up, loading.side_positions + side


def _load(batch: Batch, condition: str) -> Loading:
    study, line = batch.study, line_of(batch)
    assert study.shaft is not None
    operation = study.operation(condition)
    at, points = batch.once(load_stations), list(_point_loads(study, operation))
    weights, up, side, couples, side_couples = (columns(p[i] for p in points) for i in range(5))
    across = np.cos(study.shaft.rake_deg * DEG + operation.trim)

    def gravity(share: Real) -> Bending:
        factor = column(share)
        return Bending((factor, -factor * operation.afloat), (PointLoads(at, factor * weights),))

    def plane(weight: Bending, forces: Array, couples: Array) -> Bending:
        loads = PointLoads(at, weight.loads[0].values + forces), PointLoads(at, couples, "couple")
        return Bending(weight.distributed, loads, modes=line.modes)

    def moved(name: str, moves: Mapping[str, Real]) -> Real:
        group = study.bearings[name].group
        return moves.get(name, 0.0) + (0.0 if group is None else moves.get(group, 0.0))

    down = gravity(-across * np.cos(operation.heel))
    sinking = bearing_sinking(batch, condition)
    heights = columns(
        seat.offset
        + (moved(name, operation.rise) - sinking.get(name, 0.0) - operation.wear.get(name, 0.0))
        for name, seat in line.seats.items()
    )
    sides = columns(
        seat.side_offset + moved(name, operation.side_shift) for name, seat in line.seats.items()
    )
    turns: Turns = {}
    if operation.hull_curves:
        lengths = columns(seat.length for seat in line.seats.values())
        rise, shift, slope, side_slope = hull_deflection(operation, line.centres.x, lengths)
        heights, sides = heights + rise, sides + shift
        turns = {name: (slope[:, i], side_slope[:, i]) for i, name in enumerate(line.seats)}
    return Loading(
        up=plane(down, up, couples),
        side=plane(gravity(across * np.sin(operation.heel)), side, side_couples),
        weight=down,
        heights=heights,
        side_positions=sides,
        turns=turns,
        spin=operation.speed * propulsion.hand(study),
    )


def _point_loads(study: BaseStudy, operation: Operation) -> Iterator[tuple[Real, ...]]:
    """At each of `load_stations`: weight, force up and to starboard, and couple in each plane."""
    if study.propeller is not None:
        weight = propulsion.propeller_weight(study, operation)
        yield weight, 0.0, 0.0, *propulsion.propeller_moment(study, operation)
    for load in study.loads.values():
        moments = load.moment_kNm * KNM, load.side_moment_kNm * KNM
        acting = load.weight_kN * KN, 0.0, load.side_force_kN * KN, *moments
        yield acting if operation.among(load.conditions) else (0.0,) * 5
    torque = propulsion.torque_in(study, operation) * propulsion.hand(study)
    for gear in study.gears.values():
        yield 0.0, *tooth_load(gear, torque, operation)
