"""All that defines each bearing."""

from collections.abc import Iterator

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import is_lined, lining_of
from shaftline.core.arrays import Real, scalar
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.units import MM, MRAD
from shaftline.core.yard.boring import turn_as_lined
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.table import Cell, Columns, Mark, Table

_SEATS: Columns = {
    "group": "Bed",
    "x_mm": ("Centre\nmm", 1),
    "journal_mm": ("Journal\nmm", 1),
    "length_mm": ("Length\nmm", 1),
    "offset_mm": ("Offset\nmm", 3),
    "side_offset_mm": ("Side offset\nmm", 3),
    "offset_of": "Offset places",
    "aft_slope_mrad": ("Aft slope\nmrad", 3),
    "slope_mrad": ("Slope\nmrad", 3),
    "side_slope_mrad": ("Side slope\nmrad", 3),
    "knuckle_mm": ("Knuckle\nmm", 1),
    "stiffness_kN_mm": "Stiffness\nkN/mm",
    "side_stiffness_kN_mm": "Side stiffness\nkN/mm",
    "support_point": ("Support at\nof length", 2),
    "wear_mm": ("Wear\nmm", 3),
}
_LININGS: Columns = {
    "liner": "Liner",
    "lubricant": "Lubricant",
    "grooves": "Grooves",
    "wall_mm": "Wall\nmm",
    "clearance_mm": ("Diametral clearance\nmm", 3),
    "shape": "Shape",
}


def tables(context: Context) -> Iterator[Table]:
    study, batch = context.study, context.batch
    note = "Each bed's offset and tilt are added in, and any wear is taken off."
    if any(bearing.aft_slope_mrad is not None for bearing in study.bearings.values()):
        note += " The knuckle is measured from the aft end."
    if following := [name for name, bearing in study.bearings.items() if bearing.follows_shaft]:
        note += f" Lined to the shaft, so that the slope is a result: {', '.join(following)}."
    if context.model == "linear" and any(_places_bore(study, name) for name in study.bearings):
        note += " The linear model takes every offset for the shaft's."
    seats = ((name, _seat(context, name)) for name in study.bearings)
    yield Table.by_name("The bearings as set", "Bearing", _SEATS, seats, note=note)
    linings = ((name, _lining(batch, name)) for name in study.bearings)
    if lined := [(name, row) for name, row in linings if any(row.values())]:
        yield Table.by_name("Their linings", "Bearing", _LININGS, lined)


def lining_turn(context: Context, name: str) -> tuple[float, float]:
    """What lining a bearing to the shaft adds to its slopes, up and to starboard, in mrad."""
    up, side = turn_as_lined(context.batch, name, context.model)
    return up / MRAD, side / MRAD


def _seat(context: Context, name: str) -> dict[str, Cell]:
    batch, (up, side) = context.batch, lining_turn(context, name)
    bearing, seat = batch.study.bearings[name], line_of(batch).seats[name]
    sloped = bearing.has_length or bearing.slope_mrad or bearing.follows_shaft
    bent, point = bearing.aft_slope_mrad is not None, bearing.support_point_fraction
    return {
        "group": bearing.group,
        "x_mm": scalar(seat.x) / MM,
        "journal_mm": scalar(seat.diameter) / MM,
        "length_mm": _unless_zero(seat.length / MM),
        "offset_mm": scalar(seat.offset) / MM,
        "side_offset_mm": _unless_zero(seat.side_offset / MM),
        "offset_of": "bore's centre" if _places_bore(batch.study, name) else "shaft's axis",
        "aft_slope_mrad": scalar(seat.aft_slope) / MRAD + up if bent else None,
        "slope_mrad": scalar(seat.slope) / MRAD + up if sloped else None,
        "side_slope_mrad": round(scalar(seat.side_slope) / MRAD + side, 9) or None,
        "knuckle_mm": scalar(seat.knuckle + seat.length / 2) / MM if bent else None,
        "stiffness_kN_mm": _unless_zero(bearing.stiffness_kN_mm) or Mark("rigid"),
        "side_stiffness_kN_mm": _unless_zero(bearing.side_stiffness_kN_mm),
        "support_point": None if point is None else scalar(point),
        "wear_mm": _unless_zero(bearing.wear_mm),
    }


def _lining(batch: Batch, name: str) -> dict[str, Cell]:
    lining, seat = lining_of(batch.study, name), line_of(batch).seats[name]
    bearing, liner, clearance = lining.bearing, lining.liner.values, lining.clearance(seat.diameter)
    return {
        "liner": bearing.liner,
        "lubricant": bearing.lubricant or liner.lubricant,
        "grooves": bearing.grooves or liner.grooves,
        "wall_mm": _unless_zero(lining.wall_mm),
        "clearance_mm": None if clearance is None else scalar(clearance) / MM,
        "shape": None if bearing.run_in is None else f"run in, in {bearing.run_in}",
    }


def _places_bore(study: BaseStudy, name: str) -> bool:
    return is_lined(study, name) and study.bearings[name].offset_of == "bore"


def _unless_zero(value: Real | None) -> float | None:
    return None if value is None else scalar(value) or None
