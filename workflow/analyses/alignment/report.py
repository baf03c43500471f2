"""The shaft line as built, and how it bends in each condition."""

from collections.abc import Iterator, Sequence

import numpy as np

from shaftline.core.alignment.curves import curves
from shaftline.core.alignment.line import line_of
from shaftline.core.units import MM
from shaftline.workflow.analyses.alignment import bearings, elevation, loads, reactions
from shaftline.workflow.analyses.alignment.curves import EQUIVALENT, SIDE, VERTICAL, along_the_shaft
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.blocks import Block, Paragraph, Plot, Section
from shaftline.workflow.presentation.table import Cell, Table

_CURVES_A_FIGURE = 7
_EXTREMES = {
    "moment_kNm": "Moment\nkNm",
    "shear_kN": "Shear\nkN",
    "bending_stress_MPa": "Bending stress\nMPa",
    "equivalent_stress_MPa": "Equivalent stress\nMPa",
}


def sections(context: Context) -> list[Section]:
    if context.study.shaft is None:
        return []
    main = [_layout(context), loads.section(context), *reactions.sections(context)]
    return [*main, *_bending(context)]


def cautions(context: Context) -> list[str]:
    return reactions.pulling(context)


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
    drawing = Plot(elevation.drawing(context.batch), caption, name="shaft", data=_outline(context))
    return Section("The shaft line", [drawing, *bearings.tables(context)])


def _outline(context: Context) -> Table:
    """The drawing's heights are on the paper, so its data are the segments and the bearings."""
    line = line_of(context.batch)
    shaft = line.beam.profile
    ends = shaft.start, shaft.end, shaft.aft_diameter, shaft.fore_diameter, shaft.bore
    rows: list[list[Cell]] = [["segment", *row] for row in (np.vstack(ends).T / MM).tolist()]
    for name, seat in line.seats.items():
        sizes = seat.x - seat.length / 2, seat.x + seat.length / 2, seat.diameter, seat.diameter
        rows.append([name, *(size.item() / MM for size in sizes), None])
    headers = ("part", "from_mm", "to_mm", "aft_diameter_mm", "fore_diameter_mm", "bore_mm")
    return Table("shaft", headers, rows)


def _bending(context: Context) -> Iterator[Section]:
    study, conditions = context.study, list(context.study.conditions)
    running = [name for name in conditions if _is_driven(context, name)]
    panels = VERTICAL if study.drive is None or not running else VERTICAL | EQUIVALENT
    if len(conditions) <= _CURVES_A_FIGURE:
        plots = [*_figures(context, "Vertical plane", conditions, panels)]
    else:
        at_rest = [name for name in conditions if name not in running]
        plots = [*_figures(context, "Vertical plane, at rest", at_rest, VERTICAL)]
        plots += _figures(context, "Vertical plane, under way", running, panels)
    blocks: list[Block] = [_extremes(context), *plots]
    sideways = list(filter(context.is_loaded_sideways, conditions))
    if not sideways:
        blocks.insert(0, Paragraph("No condition bends the shaft in the horizontal plane."))
    yield Section("Deflection, moment and stress", blocks)
    if sideways:
        plots = list(_figures(context, "Horizontal plane", sideways, SIDE))
        yield Section("Curves in the horizontal plane", plots, appendix=True)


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
) -> Iterator[Plot]:
    if not conditions:
        return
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
        yield Plot(figure, caption, context.model, "side-curves" if panels is SIDE else "curves")
