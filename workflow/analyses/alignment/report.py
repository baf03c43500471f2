"""The shaft line as built, and how it bends in each condition."""

from collections.abc import Iterator, Sequence

import numpy as np

from shaftline.core.alignment.curves import curves
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import clearance_of
from shaftline.core.units import MM, MRAD
from shaftline.workflow.analyses.alignment import elevation, reactions
from shaftline.workflow.analyses.alignment.curves import EQUIVALENT, SIDE, VERTICAL, along_the_shaft
from shaftline.workflow.analyses.alignment.tables import by_bearing
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.blocks import Block, Heading, Paragraph, Plot, Section
from shaftline.workflow.presentation.table import Cell, Table

_CURVES_A_FIGURE = 4
_EXTREMES = {
    "moment_kNm": "Moment\nkNm",
    "shear_kN": "Shear\nkN",
    "bending_stress_MPa": "Bending stress\nMPa",
    "equivalent_stress_MPa": "Equivalent stress\nMPa",
}


def sections(context: Context) -> list[Section]:
    if context.study.shaft is None:
        return []
    return [_layout(context), reactions.section(context), _bending(context)]


def _layout(context: Context) -> Section:
    length = line_of(context.batch).beam.profile.length.item()
    caption = (
        f"The shaft, {length:.3f} m long, seen from starboard with lengths and diameters to one "
        "scale. Blue: bearings, as a triangle where the study gives no length. Arrows: weights."
    )
    if context.study.gears:
        caption += " Dots: gear meshes."
    if context.study.propeller is not None:
        caption += " The propeller is a symbol."
    heights = "The height of each bearing's centre in each condition, in mm."
    blocks: list[Block] = [
        Plot(elevation.drawing(context.batch), caption, ""),
        _bearings(context),
        by_bearing(context, "offset_mm", list(context.study.conditions), heights, 3),
    ]
    return Section("The shaft line", blocks)


def _bending(context: Context) -> Section:
    study = context.study
    running = [name for name in study.conditions if _is_driven(context, name)]
    at_rest = [name for name in study.conditions if name not in running]
    sideways = [name for name in study.conditions if context.is_loaded_sideways(name)]
    blocks: list[Block] = [_extremes(context)]
    blocks += _figures(context, "Vertical plane, at rest", at_rest, VERTICAL)
    panels = VERTICAL if study.drive is None else VERTICAL | EQUIVALENT
    blocks += _figures(context, "Vertical plane, under way", running, panels)
    blocks += _figures(context, "Horizontal plane", sideways, SIDE)
    if not sideways:
        blocks.insert(0, Paragraph("No condition bends the shaft in the horizontal plane."))
    return Section("Deflection, moment and stress", blocks)


def _bearings(context: Context) -> Table:
    study, rows = context.study, []
    for name, seat in line_of(context.batch).seats.items():
        given, clearance = study.bearings[name], clearance_of(study, name, seat.diameter)
        lengths = (seat.x, seat.diameter, seat.length, clearance, seat.offset, seat.side_offset)
        x, journal, length, gap, up, side = (None if v is None else v.item() / MM for v in lengths)
        slope = seat.slope.item() / MRAD if length else None
        rows.append([name, x, journal, length or None, given.liner, gap, up, side or None, slope])
    headers = ["Bearing", "Centre\nmm", "Journal\nmm", "Length\nmm", "Liner", "Clearance\nmm"]
    headers += ["Offset\nmm", "Side offset\nmm", "Bore slope\nmrad"]
    caption = (
        "The bearings as set, with each group's offset and tilt added in and any wear taken off. "
        "Clearance is diametral."
    )
    decimals = dict.fromkeys(headers[-3:], 3) | dict.fromkeys(headers[1:4], 1)
    return Table(caption, headers, rows, decimals=decimals).without_empty_columns()


def _is_driven(context: Context, condition: str) -> bool:
    operation = context.study.operation(condition)
    return any(map(np.any, (operation.speed, operation.thrust_fraction, operation.torque_fraction)))


def _extremes(context: Context) -> Table:
    keys = [key for key in _EXTREMES if key not in EQUIVALENT or context.study.drive is not None]
    headers = ["Condition", *(each for key in keys for each in (_EXTREMES[key], "at\nmm"))]
    rows = []
    for condition in context.study.conditions:
        along = context.batch.once(curves, context.model, condition)
        row: list[Cell] = [condition]
        for key in keys:
            worst = np.argmax(np.abs(along[key][0]))
            row += [along[key][0, worst], along["x_mm"][0, worst]]
        rows.append(row)
    caption = (
        "The greatest values along the shaft. Moment and shear are vertical; stresses are nominal "
        "and take in both planes."
    )
    return Table(caption, headers, rows, model=context.model, decimals={"at\nmm": 0})


def _figures(
    context: Context, title: str, conditions: Sequence[str], panels: dict[str, str]
) -> Iterator[Block]:
    if not conditions:
        return
    yield Heading(title)
    signs = (
        "Positive to starboard."
        if panels is SIDE
        else "A sagging moment is positive; stress takes in both planes."
    )
    for share in np.array_split(range(len(conditions)), -(-len(conditions) // _CURVES_A_FIGURE)):
        names = [conditions[index] for index in share]
        figure = along_the_shaft(context.batch, context.model, names, panels)
        listed = ", ".join(map(style.label, names))
        caption = f"{title}: {listed}. {signs} Rings are the bearings' centres."
        if context.model != "linear" and panels is not SIDE:
            caption += " In a lined bearing the shaft lies within its clearance, off that centre."
        yield Plot(figure, caption, context.model)
