"""Shapes of table that several sections use."""

from collections.abc import Container, Sequence
from dataclasses import replace

from shaftline.workflow.formatting import number
from shaftline.workflow.report.blocks import Band, Cell, Mark, Table
from shaftline.workflow.report.cells import shown
from shaftline.workflow.report.context import Context


def by_bearing(
    context: Context,
    key: str,
    conditions: Sequence[str],
    caption: str,
    *,
    decimals: int | None = None,
    model: str = "",
    failing: Container[tuple[str, str]] = (),
) -> Table:
    """One reading of the solution: a row a bearing and a column a condition."""

    def cell(bearing: str, condition: str) -> Cell:
        value: float = context.solution["conditions"][condition]["bearings"][bearing][key]
        if (bearing, condition) in failing:
            return Mark(f"✗\N{NO-BREAK SPACE}{shown(value, decimals).text}", "bad")
        return value

    rows = [[name, *(cell(name, c) for c in conditions)] for name in context.study.bearings]
    places = None if decimals is None else dict.fromkeys(conditions, decimals)
    return Table(["Bearing", *conditions], rows, caption, model, places)


def setting(value: object) -> str:
    """A variable's value."""
    return number(value) if isinstance(value, float) else "not set" if value is None else str(value)


def without_empty_columns(table: Table) -> Table:
    body = [row for row in table.rows if not isinstance(row, Band)]
    kept = [i for i in range(len(table.headers)) if any(row[i] is not None for row in body)]
    rows = [row if isinstance(row, Band) else [row[i] for i in kept] for row in table.rows]
    return replace(table, headers=[table.headers[i] for i in kept], rows=rows)
