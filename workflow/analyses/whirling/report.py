"""Whirling in the report: the fastest condition in the main part, and every one in an appendix."""

from shaftline.core.arrays import scalar
from shaftline.core.errors import SolveError
from shaftline.core.units import HZ, RPM
from shaftline.core.whirling.analysis import whirling_of
from shaftline.core.whirling.inertia import missing_inertias, usual_orders
from shaftline.core.whirling.modes import DIRECTIONS
from shaftline.core.whirling.separation import rotors_of
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.whirling import tables
from shaftline.workflow.analyses.whirling.figures import whirling
from shaftline.workflow.presentation.blocks import Block, Paragraph, Plot, Section, warning_note
from shaftline.workflow.presentation.table import Cell, Table

TITLE = "Whirling"


def sections(context: Context) -> list[Section]:
    # A propeller that is only a load would vibrate without its inertia and its water.
    if context.study.propeller is None and not _is_checked(context):
        return []
    if missing := next(missing_inertias(context.study), None):
        return [Section(TITLE, [Paragraph(f"Not calculated: {missing}.")])]
    try:
        result = whirling_of(context.batch, context.model)
    except SolveError as error:
        return [Section(TITLE, [warning_note(str(error))])]
    caption = (
        f"Whirling in the condition {result.condition}. A critical speed lies where an order's "
        "line crosses a whirling frequency. The triangles are the bearings that carry load."
    )
    main: list[Block] = [
        Paragraph(f"{tables.frequencies(result)} {tables.unloaded(result)} {tables.UNDAMPED}"),
        Plot(whirling(result, 78), caption, result.model, name="whirling"),
        tables.critical_speeds(result, modes=1),
        tables.support_stiffness(result),
        *(warning_note(w) for w in result.warnings if w not in context.batch.flags),
    ]
    full = [_by_condition(context), tables.critical_speeds(result), tables.supports(result)]
    return [Section(TITLE, main), Section("Whirling in full", full, appendix=True)]


def _is_checked(context: Context) -> bool:
    return any(check.check == "whirling" for check in context.solution.verdict.checks)


def _by_condition(context: Context) -> Table:
    study, order = context.study, usual_orders(context.study)[:2][-1]
    rows: list[list[Cell]] = []
    for name in study.conditions:
        row: list[Cell] = [name, abs(scalar(study.operation(name).speed)) / RPM]
        try:
            [rotor] = context.batch.once(rotors_of, context.model, name)
        except SolveError:
            rows.append([*row, "not held", None, None])
            continue
        speeds = rotor.critical_speeds(order)
        first = min(rotor.up.frequencies[0], rotor.side.frequencies[0]) / HZ
        rows.append(
            [*row, first, *(speeds[d][0] / RPM if len(speeds[d]) else None for d in DIRECTIONS)]
        )
    headers = ["Condition", "Speed\nrpm", "First frequency\nHz", "Forward\nrpm", "Backward\nrpm"]
    title = f"First critical speed of order {order} on each condition's own supports"
    return Table(title, headers, rows, model=context.model)
