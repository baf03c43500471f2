"""All that defines each bearing."""

from collections.abc import Iterator

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import is_lined, lining_of
from shaftline.core.arrays import Real, scalar
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.units import MM, MRAD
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


def tables(batch: Batch) -> Iterator[Table]:
    study = batch.study
    note = "Each bed's offset and tilt are added in, and any wear is taken off."
    if any(bearing.aft_slope_mrad is not None for bearing in study.bearings.values()):
        note += " The knuckle is measured from the aft end."
    if any(_places_bore(study, name) for name in study.bearings):
        note += " The linear model takes every offset for the shaft's."
    seats = ((name, _seat(batch, name)) for name in study.bearings)
    yield Table.by_name("The bearings as set", "Bearing", _SEATS, seats, note=note)
    linings = ((name, _lining(batch, name)) for name in study.bearings)
    if lined := [(name, row) for name, row in linings if any(row.values())]:
        yield Table.by_name("Their linings", "Bearing", _LININGS, lined)


def _seat(batch: Batch, name: str) -> dict[str, Cell]:
    bearing, seat = batch.study.bearings[name], line_of(batch).seats[name]
    bent = bearing.aft_slope_mrad is not None
    return {
        "group": bearing.group,
        "x_mm": scalar(seat.x) / MM,
        "journal_mm": scalar(seat.diameter) / MM,
        "length_mm": _unless_zero(seat.length / MM),
        "offset_mm": scalar(seat.offset) / MM,
        "side_offset_mm": _unless_zero(seat.side_offset / MM),
        "offset_of": "bore's centre" if _places_bore(batch.study, name) else "shaft's axis",
        "aft_slope_mrad": scalar(seat.aft_slope) / MRAD if bent else None,
        "slope_mrad": scalar(seat.slope) / MRAD
        if bearing.has_length or bearing.slope_mrad
        else None,
        "side_slope_mrad": _unless_zero(seat.side_slope / MRAD),
        "knuckle_mm": scalar(seat.knuckle + seat.length / 2) / MM if bent else None,
        "stiffness_kN_mm": _unless_zero(bearing.stiffness_kN_mm) or Mark("rigid"),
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
