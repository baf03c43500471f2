"""Where the bolts stand in plan: from rows, from a count and a pitch, or one by one."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Real, column, columns
from shaftline.core.sections.foundation import Foundation
from shaftline.core.units import MM

Placing: TypeAlias = Literal["rows", "count", "plan"]


@dataclass(frozen=True)
class Pattern:
    """Each array is shaped (designs, places). Unless they come from a plan, places are in
    pairs, port then starboard, and a place may stand for several bolts of a row."""

    x: Array
    y: Array
    """Zero throughout if the study does not say how far apart the sides are."""
    count: Array

    @property
    def total(self) -> int:
        return int(self.count.sum())


def placing(foundation: Foundation) -> Placing:
    """A count beside rows takes their place, unless it only repeats their sum."""
    bolts = foundation.bolts
    if bolts.plan is not None:
        return "plan"
    if not bolts.rows:
        return "count"
    unspaced = bolts.pitch_mm is None and bolts.middle_x_mm is None
    repeats_rows = unspaced and bolts.count == 2 * sum(row.count for row in bolts.rows)
    return "rows" if bolts.count is None or repeats_rows else "count"


def side_y_mm(foundation: Foundation) -> Real | None:
    """From the shaft's axis to each line of bolts."""
    bed = foundation.bedplate
    if foundation.bolts.y_mm is not None or bed is None:
        return foundation.bolts.y_mm
    return (bed.width_mm - bed.foot_width_mm) / 2


def has_breadth(foundation: Foundation) -> bool:
    """Whether the bolts' places across the bed are known."""
    return placing(foundation) == "plan" or side_y_mm(foundation) is not None


def pattern_of(foundation: Foundation) -> Pattern:
    bolts = foundation.bolts
    if bolts.plan is not None:
        x, y = (columns(getattr(bolt, key) for bolt in bolts.plan) for key in ("x_mm", "y_mm"))
        return Pattern(x * MM, y * MM, np.ones((1, len(bolts.plan))))
    if bolts.rows and placing(foundation) == "rows":
        x_mm = columns(row.x_mm for row in bolts.rows)
        count = columns(row.count for row in bolts.rows)
    else:
        x_mm = _evenly_spaced_mm(foundation)
        count = np.ones((1, x_mm.shape[1]))
    y_mm = side_y_mm(foundation)
    sides = np.tile([-1.0, 1.0], count.size)
    y = column(0.0 if y_mm is None else y_mm * MM) * sides
    return Pattern(np.repeat(x_mm * MM, 2, axis=1), y, np.repeat(count, 2, axis=1))


def _evenly_spaced_mm(foundation: Foundation) -> Array:
    bolts = foundation.bolts
    assert bolts.count is not None
    each_side = bolts.count // 2
    middle, pitch = _spread_mm(foundation, each_side)
    middle = middle if bolts.middle_x_mm is None else bolts.middle_x_mm
    pitch = pitch if bolts.pitch_mm is None else bolts.pitch_mm
    return column(middle) + column(pitch) * (np.arange(each_side) - (each_side - 1) / 2)


def _spread_mm(foundation: Foundation, each_side: int) -> tuple[Real, Real]:
    """The middle and the pitch of a line of bolts that fills the length there is."""
    if rows := foundation.bolts.rows:
        x = columns(row.x_mm for row in rows)
        aft, fore = x.min(axis=1), x.max(axis=1)
        return (aft + fore) / 2, (fore - aft) / max(each_side - 1, 1)
    if (bed := foundation.bedplate) is not None:
        return bed.aft_end_mm + bed.length_mm / 2, bed.length_mm / each_side
    strip = foundation.chocks.length_mm
    return foundation.machine.centre_x_mm, 0.0 if strip is None else strip / each_side
