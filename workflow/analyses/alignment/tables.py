"""Tables of a solved shaft line."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from shaftline.core.records import entries
from shaftline.core.results.solution import LineResult
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.cells import shown
from shaftline.workflow.presentation.table import Cell, Columns, Mark, Table

_MOST_NAMED = 8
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
    "note": "Shaft",
}
_COUPLING_COLUMNS: Columns = {
    "angle_mrad": ("Angle\nmrad", 3),
    "offset_mm": ("Offset\nmm", 3),
    "moment_kNm": ("Moment\nkNm", 3),
    "shear_kN": ("Shear\nkN", 3),
    "side_angle_mrad": ("Side angle\nmrad", 3),
    "side_offset_mm": ("Side offset\nmm", 3),
    "side_moment_kNm": ("Side moment\nkNm", 3),
    "side_shear_kN": ("Side shear\nkN", 3),
}


def by_condition(line: LineResult) -> Iterator[Table]:
    """A table for each condition, without the columns that hold only zeros."""
    for condition, solved in line.conditions.items():
        bearings = {name: entries(bearing) for name, bearing in solved.bearings.items()}
        keys = (key for key in _BEARING_COLUMNS if any(b.get(key) for b in bearings.values()))
        columns = {key: _BEARING_COLUMNS[key] for key in keys}
        table = Table.by_name(f"Condition {condition}", "Bearing", columns, bearings.items())
        decimals = decimals_for([bearing.reaction_kN for bearing in solved.bearings.values()])
        forces = {header: decimals for header in table.headers if header.endswith("kN")}
        yield replace(table, decimals={**table.decimals, **forces})


def couplings(line: LineResult, model: str = "") -> Table:
    """Of the flexible ones, without the columns that hold only zeros."""
    rows: list[tuple[str, dict[str, Any]]] = [
        (name, entries(coupling) | {"condition": condition})
        for condition, solved in line.conditions.items()
        for name, coupling in (solved.couplings or {}).items()
    ]
    keys = (key for key in _COUPLING_COLUMNS if any(abs(row[key]) > 1e-6 for _, row in rows))
    columns: Columns = {"condition": "Condition", **{key: _COUPLING_COLUMNS[key] for key in keys}}
    title = "Each flexible coupling's forward half against its aft half"
    return Table.by_name(title, "Coupling", columns, rows, model=model)


def influence(line: LineResult) -> Table:
    """Many bearings are numbered, since their names would not fit across the page."""
    names = headers = list(line.bearings)
    matrix, decimals = line.influence_kN_mm, decimals_for(line.influence_kN_mm)
    if len(names) > _MOST_NAMED:
        headers = [str(number) for number in range(1, len(names) + 1)]
        names = [f"{number}\N{NO-BREAK SPACE}{name}" for number, name in enumerate(names, 1)]
        decimals -= bool(np.abs(matrix).max() >= 1000)
    rows: list[list[Cell]] = [
        [name, *(Mark(value, "strong") if i == j else value for j, value in enumerate(row))]
        for i, (name, row) in enumerate(zip(names, matrix, strict=True))
    ]
    title = "The change of each reaction (row), in kN, when one bearing (column) is raised 1 mm"
    places = dict.fromkeys(headers, decimals)
    return Table(title, ["Bearing", *headers], rows, model="linear", decimals=places)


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
        result = context.line.conditions[condition].bearings[bearing]
        value: float = getattr(result, key)
        text = shown(value, decimals).text
        if note := key == "reaction_kN" and result.note:
            text = f"{text}, {note}" if value else note
        if (bearing, condition) in failing:
            return Mark(f"✗\N{NO-BREAK SPACE}{text}", "bad")
        return Mark(text, "caution") if note else value

    rows = [[name, *(cell(name, c) for c in conditions)] for name in context.study.bearings]
    places = dict.fromkeys(conditions, decimals)
    return Table(title, ["Bearing", *conditions], rows, model=model, decimals=places)
