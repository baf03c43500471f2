"""What to build, in a yard's words: heights, bores and bearings, each with its tolerance."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import clearance_of, is_lined
from shaftline.core.arrays import Real, scalar
from shaftline.core.results.assessment import needs_higher_model
from shaftline.core.sections.paths import locate
from shaftline.core.units import MM
from shaftline.optim.allocation import Dimension, allocate, stated_ends
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Block, Note, Section
from shaftline.workflow.presentation.cells import shown
from shaftline.workflow.presentation.formatting import setting
from shaftline.workflow.presentation.table import Band, Cell, Mark, Table

TITLES = ("What to build", "The design that was judged")
"""Of a design that passes, and of one that fails."""

# The widest tolerances that are stated, in mm and mm/m. Assumed; a narrower one is always safe.
_HEIGHT, _SLOPE, _LENGTH, _KNUCKLE, _CLEARANCE = 0.5, 0.1, 5.0, 10.0, 0.05
_FINEST = 0.01
_MOST_IN_HIGHER_MODELS = 20
"""Dimensions to allocate tolerances to, since each takes two solves."""


@dataclass(frozen=True)
class _Item:
    words: str
    path: str
    value: float | str
    """As the field has it."""
    unit: str = ""
    widest: float = 0
    """Zero for what takes no tolerance."""
    scale: float = 1
    remark: str | None = None

    @property
    def text(self) -> str:
        if isinstance(self.value, str):
            return self.value
        return f"{self.value * self.scale:z.{1 if self.widest > 1 else 3}f}"


def sections(context: Context) -> list[Section]:
    groups = _groups(context)
    items = [item for own in groups.values() for item in own]
    if not items:
        return []
    feasible = context.solution.verdict.feasible
    tolerances = context.given.tolerances
    stated = {
        path: ends for each in stated_ends(context.study, tolerances) for path, ends in each.items()
    }
    wanted = {
        item.path: Dimension(float(item.text) / item.scale, item.widest, item.scale)
        for item in items
        if item.widest and item.path not in stated and not isinstance(item.value, str)
    }
    tried = feasible and not (_is_higher(context) and len(wanted) > _MOST_IN_HIGHER_MODELS)
    found = allocate(context.batch, context.model, wanted, tolerances) if tried else None
    rows: list[list[Cell] | Band] = []
    for title, own in groups.items():
        rows.append(title)
        rows += (
            [item.words, Mark(item.text, "strong"), item.unit, *_tolerance(item, stated, found)]
            for item in own
        )
    note = "Heights are as set in the yard, and slopes rise going forward; 1 mm/m is 1 mrad."
    if found is not None:
        note += " The required checks pass with all of these tolerances used up together"
        others = [context.names.words(p) for p in stated if p not in {i.path for i in items}]
        note += f", and with the study's on the {', the '.join(others)}." if others else "."
    headers = ["What", "Build to" if feasible else "Value", "Unit", "Tolerance", "Tolerance from"]
    table = Table("The winner" if context.is_optimised else "The design", headers, rows, note=note)
    blocks: list[Block] = [table.without_empty_columns()]
    if not feasible:
        blocks.insert(0, Note("This design fails a required check. Do not build it.", warning=True))
    elif found is None and wanted and context.solution.verdict.margin is not None:
        blocks.append(Note(_why_none(tried, bool(stated)), warning=tried))
    elif found and any(min(found[path]) < _FINEST for path in found if path.endswith("offset_mm")):
        text = f"A height's tolerance is finer than the {_FINEST:g} mm that a dial gauge shows."
        blocks.append(Note(f"{text} The design lies too near a limit to be built.", warning=True))
    return [Section(TITLES[not feasible], blocks)]


def _is_higher(context: Context) -> bool:
    return context.model != "linear" or needs_higher_model(context.study)


def _why_none(tried: bool, stated: bool) -> str:
    if not tried:
        return "No tolerances are found for so many dimensions in this model; give `tolerances`."
    if stated:
        return "A required check can fail within the study's tolerances, so no others are given."
    return "No tolerances were found within which the required checks pass."


def _tolerance(
    item: _Item,
    stated: Mapping[str, tuple[float, float]],
    found: Mapping[str, tuple[float, float]] | None,
) -> list[Cell]:
    if item.path in stated and not isinstance(item.value, str):
        low, high = ((end - item.value) * item.scale for end in stated[item.path])
        return [_plus_minus(-low, high), "the study"]
    if found and item.path in found:
        return [_plus_minus(*found[item.path]), "this calculation"]
    return [None, item.remark]


def _plus_minus(minus: float, plus: float) -> Mark:
    if minus > 0 and f"{minus:.3g}" == f"{plus:.3g}":
        return Mark(f"± {plus:.3g}")
    return Mark(" / ".join(f"{end:+.3g}" if end else "0" for end in (plus, -minus)))


def _groups(context: Context) -> dict[Band, list[_Item]]:
    study, names = context.study, context.names
    groups: dict[Band, list[_Item]] = {}
    if study.shaft is not None:
        groups[Band("Heights above the reference line")] = list(_heights(context))
        for name in study.bearings:
            groups[Band(f"Bearing {name}", _rise(context, name))] = list(_bearing(context, name))
    listed = {item.path for own in groups.values() for item in own}
    groups[Band("Also chosen")] = [
        _Item(names.title(path, unit=False), path, setting(value), names.unit(path))
        for path in (context.given.variables if context.is_optimised else ())
        if path not in listed and (value := locate(study, path).value) is not None
    ]
    return {title: own for title, own in groups.items() if own}


def _heights(context: Context) -> Iterator[_Item]:
    """From aft to fore. A group is set as one bed."""
    study, seats = context.study, line_of(context.batch).seats
    order = sorted(seats, key=lambda name: seats[name].x.item())
    beds: set[str] = set()
    for name in order:
        group, path = study.bearings[name].group, f"bearings.{name}"
        if group is not None and group not in beds:
            beds.add(group)
            bed, words = f"groups.{group}", f"{group}: bed"
            yield _field(context, f"{words}, at {name}", f"{bed}.offset_mm")
            last = [each for each in order if study.bearings[each].group == group][-1]
            reach = f", which sets {last} at {_millimetres(seats[last].offset)}" * (last != name)
            yield _field(context, f"{words}'s tilt{reach}", f"{bed}.tilt_mrad")
            yield from _if_set(context, f"{words}, to starboard", f"{bed}.side_offset_mm")
            yield from _if_set(context, f"{words}'s side tilt", f"{bed}.side_tilt_mrad")
        if group is not None:
            yield from _if_set(context, f"{name}: above its bed", f"{path}.offset_mm")
        else:
            # The linear model knows no clearance, and takes every offset for the shaft's.
            in_bore = is_lined(study, name) and study.bearings[name].offset_of == "bore"
            in_bore &= _is_higher(context)
            words = f"{name}: {'centre of the bore' if in_bore else 'axis of the shaft'}"
            item = _field(context, words, f"{path}.offset_mm")
            is_datum = name == order[0] and not _is_set(context, item.path)
            yield _Item(words, item.path, 0.0, "mm", remark="the datum") if is_datum else item
        yield from _if_set(context, f"{name}: to starboard", f"{path}.side_offset_mm")


def _bearing(context: Context, name: str) -> Iterator[_Item]:
    """All of a lined bearing, and of any other only the slopes that it is given."""
    study, path = context.study, f"bearings.{name}"
    bearing, seat = study.bearings[name], line_of(context.batch).seats[name]
    length, diameter = seat.length.item() / MM, seat.diameter.item() / MM
    if lined := is_lined(study, name):
        yield _Item("Liner", f"{path}.liner", str(bearing.liner).replace("_", " "))
        key, scale = ("length_ratio", diameter) if bearing.length_mm is None else ("length_mm", 1)
        words = f"Length, {length / diameter:.2f} times the journal's {diameter:g} mm"
        yield _Item(words, f"{path}.{key}", length / scale, "mm", _LENGTH, scale)
        if (clearance := clearance_of(study, name, seat.diameter)) is not None:
            gap = clearance.item() / MM
            yield _Item("Clearance, diametral", f"{path}.clearance_mm", gap, "mm", _CLEARANCE)
    bore = "Bore slope" if bearing.group is None else "Bore slope against the bed"
    if bearing.aft_slope_mrad is not None and bearing.knuckle_fraction is not None:
        knuckle = float(bearing.knuckle_fraction)
        yield _field(context, f"{bore}, aft of the knuckle", f"{path}.aft_slope_mrad")
        yield _field(context, f"{bore}, forward of the knuckle", f"{path}.slope_mrad")
        words = "Knuckle, from the aft end"
        yield _Item(words, f"{path}.knuckle_fraction", knuckle, "mm", _KNUCKLE, length)
    elif lined or _is_set(context, f"{path}.slope_mrad"):
        yield _field(context, bore, f"{path}.slope_mrad")
    yield from _if_set(context, f"{bore}, to starboard", f"{path}.side_slope_mrad")


def _rise(context: Context, name: str) -> str:
    """Of a sloped bore, as a boring bar is set."""
    seat = line_of(context.batch).seats[name]
    half = seat.length.item() / 2
    up, _ = seat.bore_axis(np.array([[-half, seat.knuckle.item(), half]]))
    aft, knuckle, fore = up[0]
    if aft == knuckle == fore:
        return ""
    text = f"From its aft end the bore's axis rises {_millimetres(fore - aft)} to the fore end"
    bent = context.study.bearings[name].aft_slope_mrad is not None
    return f"{text}, and {_millimetres(knuckle - aft)} to the knuckle." if bent else f"{text}."


def _millimetres(height: Real) -> str:
    return f"{shown(scalar(height) / MM, 3).text}\N{NO-BREAK SPACE}mm"


def _field(context: Context, words: str, path: str) -> _Item:
    unit, widest = ("mm/m", _SLOPE) if path.endswith("_mrad") else ("mm", _HEIGHT)
    return _Item(words, path, float(locate(context.study, path).value), unit, widest)


def _if_set(context: Context, words: str, path: str) -> list[_Item]:
    return [_field(context, words, path)] if _is_set(context, path) else []


def _is_set(context: Context, path: str) -> bool:
    given = context.given
    return bool(locate(context.study, path).value) or path in given.variables | given.tolerances
