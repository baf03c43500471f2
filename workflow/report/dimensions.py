"""The dimensions that a yard builds to, in its words: heights, bores and bearings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import clearance_of, is_lined
from shaftline.core.results.assessment import needs_higher_model
from shaftline.core.sections.paths import locate
from shaftline.core.units import MM
from shaftline.core.yard.boring import boring_of
from shaftline.workflow.analyses.alignment.bearings import lining_turn
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.cells import shown
from shaftline.workflow.presentation.formatting import setting
from shaftline.workflow.presentation.table import Band

# The widest tolerances that are stated, in mm and mm/m. Assumed; a narrower one is always safe.
_HEIGHT, _SLOPE, _LENGTH, _KNUCKLE, _CLEARANCE = 0.5, 0.1, 5.0, 10.0, 0.05


@dataclass(frozen=True)
class Item:
    """One line of the list. Its field times `scale`, plus `added`, is the figure on the drawing."""

    words: str
    path: str
    value: float | str
    unit: str = ""
    widest: float = 0
    """Of its tolerance; zero for what takes none."""
    scale: float = 1
    added: float = 0
    remark: str | None = None

    @property
    def text(self) -> str:
        if isinstance(self.value, str):
            return self.value
        return f"{self.value * self.scale + self.added:z.{1 if self.widest > 1 else 3}f}"

    @property
    def as_printed(self) -> float:
        """The field's value that a yard gets from the rounded figure."""
        return round((float(self.text) - self.added) / self.scale, 12)


def items_of(context: Context) -> dict[Band, list[Item]]:
    """Under their headings. Whatever else a run has chosen comes last."""
    study, names = context.study, context.names
    groups: dict[Band, list[Item]] = {}
    if study.shaft is not None:
        groups[Band("Heights above the reference line")] = list(_heights(context))
        for name in study.bearings:
            groups[_heading(context, name)] = [*_bush(context, name), *_bore(context, name)]
    listed = {item.path for own in groups.values() for item in own}
    listed |= {f"bearings.{name}.liner" for name in study.bearings if is_lined(study, name)}
    groups[Band("Also chosen" if listed else "Chosen")] = [
        Item(names.title(path, unit=False), path, setting(value), names.unit(path))
        for path in (context.given.variables if context.is_optimised else ())
        if path not in listed and (value := locate(study, path).value) is not None
    ]
    return {title: own for title, own in groups.items() if own}


def _heights(context: Context) -> Iterator[Item]:
    """From aft to fore. A group is set as one bed."""
    study, seats = context.study, line_of(context.batch).seats
    order = sorted(seats, key=lambda name: seats[name].x.item())
    for name in order:
        group, path = study.bearings[name].group, f"bearings.{name}"
        if group is None:
            placed = "centre of the bore" if _places_bore(context, name) else "axis of the shaft"
            item = _field(context, f"{name}: {placed}", f"{path}.offset_mm")
            is_datum = name == order[0] and not _is_set(context, item.path)
            yield replace(item, widest=0, remark="none: the datum") if is_datum else item
        else:
            members = [each for each in order if study.bearings[each].group == group]
            if name == members[0]:
                yield from _bed(context, group, name, members[-1])
            yield from _if_set(context, f"{name}: above its bed", f"{path}.offset_mm")
        yield from _if_set(context, f"{name}: to starboard", f"{path}.side_offset_mm")


def _places_bore(context: Context, name: str) -> bool:
    """The linear model knows no clearance, and takes every offset for the shaft's."""
    study = context.study
    in_bore = is_lined(study, name) and study.bearings[name].offset_of == "bore"
    higher = context.model != "linear" or needs_higher_model(study)
    return in_bore and higher


def _bed(context: Context, group: str, first: str, last: str) -> Iterator[Item]:
    path, height = f"groups.{group}", line_of(context.batch).seats[last].offset.item()
    reach = f", which sets {last} at {_millimetres(height)}" * (last != first)
    yield _field(context, f"{group}: height at {first}", f"{path}.offset_mm")
    yield _field(context, f"{group}: tilt{reach}", f"{path}.tilt_mrad")
    yield from _if_set(context, f"{group}: to starboard at {first}", f"{path}.side_offset_mm")
    yield from _if_set(context, f"{group}: tilt to starboard", f"{path}.side_tilt_mrad")


def _heading(context: Context, name: str) -> Band:
    """With the heights by which a boring bar is set."""
    bearing, seat = context.study.bearings[name], line_of(context.batch).seats[name]
    title = f"Bearing {name}" + (f", in {bearing.liner.replace('_', ' ')}" if bearing.liner else "")
    if bearing.follows_shaft:
        return Band(title, f"Line it to the shaft in condition {context.study.yard_condition()}.")
    places_shaft = is_lined(context.study, name) and bearing.offset_of == "shaft"
    if places_shaft or _places_bore(context, name):
        points = boring_of(context.batch, name, context.model).points
        heights = (
            f"{_millimetres(point.centre_mm * MM)} at the {key.replace('_', ' ')}"
            for key, point in points.items()
            if not key.startswith("blend")
        )
        return Band(title, f"Above the reference line, bore its centre to {', '.join(heights)}.")
    half = seat.length.item() / 2
    up, _ = seat.bore_axis(np.array([[-half, seat.knuckle.item(), half]]))
    to_knuckle, to_fore = up[0, 1:] - up[0, 0]
    if not (to_knuckle or to_fore):
        return Band(title)
    knuckle = f"{_millimetres(to_knuckle)} to the knuckle and " * (
        bearing.aft_slope_mrad is not None
    )
    return Band(title, f"From aft the bore rises {knuckle}{_millimetres(to_fore)} to the fore end.")


def _bush(context: Context, name: str) -> Iterator[Item]:
    study, path, seat = context.study, f"bearings.{name}", line_of(context.batch).seats[name]
    if not is_lined(study, name):
        return
    length, diameter = seat.length.item() / MM, seat.diameter.item() / MM
    by_ratio = study.bearings[name].length_mm is None
    key, scale = ("length_ratio", diameter) if by_ratio else ("length_mm", 1)
    words = f"Length, {length / diameter:.2f} times the journal's {diameter:g} mm"
    yield Item(words, f"{path}.{key}", length / scale, "mm", _LENGTH, scale)
    if (clearance := clearance_of(study, name, seat.diameter)) is not None:
        gap = clearance.item() / MM
        yield Item("Clearance, diametral", f"{path}.clearance_mm", gap, "mm", _CLEARANCE)


def _bore(context: Context, name: str) -> Iterator[Item]:
    """Of a bearing without a liner, only the slopes that it is given or follows."""
    bearing, path = context.study.bearings[name], f"bearings.{name}"
    up, side = lining_turn(context, name)
    bore = "Bore slope" if bearing.group is None else "Bore slope against the bed"

    def slope(words: str, key: str, added: float) -> Item:
        return replace(_field(context, bore + words, f"{path}.{key}"), added=added)

    if bearing.aft_slope_mrad is not None and bearing.knuckle_fraction is not None:
        yield slope(", aft of the knuckle", "aft_slope_mrad", up)
        yield slope(", forward of the knuckle", "slope_mrad", up)
        length = line_of(context.batch).seats[name].length.item() / MM
        knuckle = _field(context, "Knuckle, from the aft end", f"{path}.knuckle_fraction")
        yield replace(knuckle, widest=_KNUCKLE, scale=length)
    elif up or is_lined(context.study, name) or _is_set(context, f"{path}.slope_mrad"):
        yield slope("", "slope_mrad", up)
    if abs(side) >= 5e-4 or _is_set(context, f"{path}.side_slope_mrad"):
        yield slope(", to starboard", "side_slope_mrad", side)


def _millimetres(height: float) -> str:
    return f"{shown(height / MM, 3).text}\N{NO-BREAK SPACE}mm"


def _field(context: Context, words: str, path: str) -> Item:
    unit, widest = ("mm/m", _SLOPE) if path.endswith("_mrad") else ("mm", _HEIGHT)
    return Item(words, path, float(locate(context.study, path).value), unit, widest)


def _if_set(context: Context, words: str, path: str) -> list[Item]:
    return [_field(context, words, path)] if _is_set(context, path) else []


def _is_set(context: Context, path: str) -> bool:
    given = context.given
    return bool(locate(context.study, path).value) or path in given.variables | given.tolerances
