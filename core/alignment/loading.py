"""What one condition does to the line: its loads, and where it puts the bearings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from shaftline.core import propulsion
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


@dataclass(frozen=True)
class Loading:
    up: Bending
    side: Bending
    weight: Bending
    """The part of `up` that is weight, without tooth forces and couples."""
    heights: Array
    """Of the bearings' centres, shaped (designs, bearings)."""
    side_positions: Array
    spin: Real
    """Angular speed, positive clockwise seen from astern."""


def loading_of(batch: Batch, condition: str) -> Loading:
    return batch.once(_load, condition)


def load_stations(batch: Batch) -> Stations:
    """The propeller, the loads and the gears, in that order."""
    study = batch.study
    parts = [study.propeller, *study.loads.values(), *study.gears.values()]
    return line_of(batch).at(*(part.x_mm * MM for part in parts if part is not None))


def _load(batch: Batch, condition: str) -> Loading:
    study, seats = batch.study, line_of(batch).seats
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
        return Bending(weight.distributed, loads)

    def moved(name: str, moves: Mapping[str, Real]) -> Real:
        group = study.bearings[name].group
        return moves.get(name, 0.0) + (0.0 if group is None else moves.get(group, 0.0))

    down = gravity(-across * np.cos(operation.heel))
    sinking = bearing_sinking(batch, condition)
    return Loading(
        up=plane(down, up, couples),
        side=plane(gravity(across * np.sin(operation.heel)), side, side_couples),
        weight=down,
        heights=columns(
            seat.offset + (moved(name, operation.rise) - sinking.get(name, 0.0))
            for name, seat in seats.items()
        ),
        side_positions=columns(
            seat.side_offset + moved(name, operation.side_shift) for name, seat in seats.items()
        ),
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
