"""How far the critical speeds lie from the running speed, for every design of a batch."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from shaftline.core.arrays import Array, Real, per_design, scalar
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import Model
from shaftline.core.units import RPM
from shaftline.core.whirling.modes import Rotor
from shaftline.core.whirling.rotor import FreeShaft
from shaftline.core.whirling.supports import Supports, supports_in

_VIBRATING = ("shaft", "propeller", "loads", "flanges", "hull_flexibility", "gravity_m_s2")
"""The sections that make the free shaft."""
_CRAWL = 1e-3
"""In rad/s. It stands in for a speed of zero, which no critical speed is near."""


def running_speed(study: BaseStudy, condition: str) -> Real | None:
    """In rad/s: the condition's own, or for one at rest the drive's rated speed, if it has one."""
    operation = study.operation(condition)
    if operation.running:
        return np.abs(operation.speed)
    return None if study.drive is None else study.drive.speed_rpm * RPM


def rotors_of(batch: Batch, model: Model, condition: str) -> list[Rotor]:
    """One for each design. Designs with the same shaft and supports share it, so a sweep over
    offsets in the linear model solves only as many as there are sets of loaded bearings."""
    study = batch.study
    sections = {key: getattr(study, key) for key in _VIBRATING}
    own = batch.split((sections, study.operation(condition).immersion))
    supports = list(supports_in(batch, model, condition))

    @cache
    def free_shaft(row: int) -> FreeShaft:
        changes, immersion = own[row]
        return FreeShaft.of(study.model_copy(update=changes), condition, scalar(immersion))

    @cache
    def rotor(row: int, held: Supports) -> Rotor:
        return free_shaft(row).rotor(dict(held))

    return batch.each(lambda row: rotor(0 if own[row] is own[0] else row, supports[row]))


def separations(
    batch: Batch, model: Model, condition: str, order: float, speeds: tuple[Real, Real]
) -> Array:
    """Of the nearest critical speed from a range of speeds, as a share of the range's nearer end.
    It is negative inside the range. Shaped (designs,)."""
    rotors = batch.once(rotors_of, model, condition)
    distinct = {id(rotor): rotor for rotor in rotors}
    numbers = {key: number for number, key in enumerate(distinct)}
    rows = np.array([numbers[id(rotor)] for rotor in rotors])
    found = [np.concatenate([*r.critical_speeds(order).values()]) for r in distinct.values()]
    critical = _padded(found)[rows]
    least, most = (np.maximum(per_design(speed), _CRAWL)[:, None] for speed in speeds)
    apart = np.maximum(1 - critical / least, critical / most - 1).min(axis=1)
    trusted = np.array([rotor.highest_frequency for rotor in distinct.values()])[rows] / order
    batch.refuse(
        most[:, 0] > trusted,
        f"order {order:g} lies above the whirling modes that are calculated: check the speed",
    )
    return np.asarray(np.minimum(apart, trusted / most[:, 0] - 1))


def _padded(rows: Sequence[Array]) -> Array:
    if not all(map(len, rows)):
        raise SolveError("nothing on the shaft has a mass that could whirl")
    table = np.full((len(rows), max(map(len, rows))), np.inf)
    for target, row in zip(table, rows, strict=True):
        target[: len(row)] = row
    return table
