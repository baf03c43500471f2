"""The boring sheet: where the centre of each lined bore lies over the reference line."""

from dataclasses import dataclass

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import clearance_of, is_lined
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import scalar
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import Model
from shaftline.core.units import MM, MRAD


@dataclass(frozen=True)
class BorePoint:
    """One cross-section of a bore, against the reference line."""

    x_mm: float
    from_aft_end_mm: float
    centre_mm: float
    """The height of the bore's centre."""
    side_mm: float
    """Of its centre, to starboard."""
    bottom_mm: float
    """The height of its lowest point."""


@dataclass(frozen=True)
class Boring:
    """One lined bearing as new, before any condition moves it."""

    journal_diameter_mm: float
    clearance_mm: float
    """Diametral."""
    bore_diameter_mm: float
    length_mm: float
    offset_of: str
    """With `shaft`, the bore's centre lies half a clearance above the bearing's offset."""
    slope_mrad: float
    """Of the whole bore, or forward of its knuckle. Positive if it rises forward."""
    aft_slope_mrad: float | None
    """Aft of the knuckle; None for a single slope."""
    side_slope_mrad: float
    points: dict[str, BorePoint]
    """Aft to fore: `aft_end`, any `blend_aft`, `knuckle` and `blend_fore`, and `fore_end`."""


def lined_bearings(study: BaseStudy) -> list[str]:
    return [name for name in study.bearings if is_lined(study, name)]


def boring_of(batch: Batch, name: str, model: Model = "linear") -> Boring:
    """The model matters only to a bearing that is lined to the shaft."""
    bearing, seat = batch.study.bearings[name], line_of(batch).seats[name]
    diameter, length = scalar(seat.diameter), scalar(seat.length)
    clearance = scalar(clearance_of(batch.study, name, seat.diameter))
    centre = scalar(seat.offset) + float(bearing.wear_mm) * MM
    centre += clearance / 2 * (bearing.offset_of == "shaft")
    turn, side_turn = turn_as_lined(batch, name, model)
    places, bent = {"aft_end": -length / 2}, scalar(seat.aft_slope) != scalar(seat.slope)
    if bent:
        knuckle, half = scalar(seat.knuckle), scalar(seat.blend) / 2
        inner = {"blend_aft": knuckle - half, "knuckle": knuckle, "blend_fore": knuckle + half}
        wanted = (key for key in inner if half or key == "knuckle")
        places |= {key: inner[key] for key in wanted if abs(inner[key]) < length / 2}
    places["fore_end"] = length / 2
    along = np.array([*places.values()])
    up, side = seat.bore_axis(along[None])
    heights = centre + up[0] + turn * along
    sides = scalar(seat.side_offset) + side[0] + side_turn * along
    columns = scalar(seat.x) + along, along + length / 2, heights, sides
    rows = np.column_stack([*columns, heights - (diameter + clearance) / 2]) / MM
    return Boring(
        journal_diameter_mm=diameter / MM,
        clearance_mm=clearance / MM,
        bore_diameter_mm=(diameter + clearance) / MM,
        length_mm=length / MM,
        offset_of=bearing.offset_of,
        slope_mrad=(scalar(seat.slope) + turn) / MRAD,
        aft_slope_mrad=(scalar(seat.aft_slope) + turn) / MRAD if bent else None,
        side_slope_mrad=(scalar(seat.side_slope) + side_turn) / MRAD,
        points={key: BorePoint(*row) for key, row in zip(places, rows.tolist(), strict=True)},
    )


def turn_as_lined(batch: Batch, name: str, model: Model) -> tuple[float, float]:
    """Without the hull's own turn, which the reference line shares."""
    if not batch.study.bearings[name].follows_shaft:
        return 0.0, 0.0
    condition = batch.study.yard_condition()
    whole = state_of(batch, model, condition).turns[name]
    hull = loading_of(batch, condition).turns.get(name, (0.0, 0.0))
    return scalar(whole[0] - hull[0]), scalar(whole[1] - hull[1])
