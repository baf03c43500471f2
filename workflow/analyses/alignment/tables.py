"""Tables of a solved shaft line."""

from collections.abc import Container, Sequence

from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.cells import shown
from shaftline.workflow.presentation.table import Cell, Mark, Table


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
    places = {} if decimals is None else dict.fromkeys(conditions, decimals)
    return Table(caption, ["Bearing", *conditions], rows, model=model, decimals=places)
