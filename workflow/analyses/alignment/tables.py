"""Tables of a solved shaft line."""

from collections.abc import Container, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from shaftline.core.records import entries
from shaftline.core.results.solution import LineResult
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.cells import shown
from shaftline.workflow.presentation.table import Cell, Columns, Mark, Table

_BEARING_COLUMNS: Columns = {
    "offset_mm": ("Offset\nmm", 3),
    "reaction_kN": "Reaction\nkN",
    "side_reaction_kN": "Side\nkN",
    "pressure_MPa": "Pressure\nMPa",
    "peak_pressure_MPa": "Peak\nMPa",
    "relative_slope_mrad": ("Slope\nmrad", 3),
    "journal_deflection_mm": "Deflection\nmm",
    "min_film_um": "Film\nµm",
    "regime": "Regime",
}


def by_condition(line: LineResult) -> Iterator[Table]:
    """A table for each condition, without the columns that hold only zeros."""
    for condition, solved in line.conditions.items():
        bearings = {name: entries(bearing) for name, bearing in solved.bearings.items()}
        keys = (key for key in _BEARING_COLUMNS if any(b.get(key) for b in bearings.values()))
        columns = {key: _BEARING_COLUMNS[key] for key in keys}
        yield Table.by_name(f"Condition {condition}", "Bearing", columns, bearings.items())


def influence(line: LineResult) -> Table:
    names, matrix = line.bearings, line.influence_kN_mm
    rows: list[list[Cell]] = [
        [name, *(Mark(value, "strong") if i == j else value for j, value in enumerate(row))]
        for i, (name, row) in enumerate(zip(names, matrix, strict=True))
    ]
    title = "The change of each reaction (row), in kN, when one bearing (column) is raised 1 mm"
    decimals = dict.fromkeys(names, decimals_for(matrix))
    return Table(title, ["Bearing", *names], rows, model="linear", decimals=decimals)


def decimals_for(forces: ArrayLike) -> int:
    return 2 if np.abs(forces).max() >= 10 else 4


def by_bearing(
    context: Context,
    key: str,
    conditions: Sequence[str],
    title: str,
    decimals: int,
    model: str = "",
    failing: Container[tuple[str, str]] = (),
) -> Table:
    """One result: a row a bearing and a column a condition."""

    def cell(bearing: str, condition: str) -> Cell:
        value: float = getattr(context.line.conditions[condition].bearings[bearing], key)
        if (bearing, condition) in failing:
            return Mark(f"✗\N{NO-BREAK SPACE}{shown(value, decimals).text}", "bad")
        return value

    rows = [[name, *(cell(name, c) for c in conditions)] for name in context.study.bearings]
    places = dict.fromkeys(conditions, decimals)
    return Table(title, ["Bearing", *conditions], rows, model=model, decimals=places)
