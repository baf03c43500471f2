"""The gap and sag table and the jack sheet that go to the yard."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from shaftline.core.batch import Batch
from shaftline.core.errors import ShaftlineError
from shaftline.core.study import Study
from shaftline.core.yard import plan
from shaftline.core.yard.installing import stage_summary
from shaftline.core.yard.jacking import planned_test
from shaftline.core.yard.stages import OPENINGS
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.spreadsheets import write_csv
from shaftline.workflow.presentation.table import Cell, Table

_Rows: TypeAlias = list[dict[str, Any]]

_COLUMNS = {
    "gapsag": (
        *("stage", "condition", "kind", "name", "x_mm", "diameter_mm", *OPENINGS),
        *("gap_tolerance_mm", "sag_tolerance_mm", "offset_mm", "load_kN", "side_load_kN"),
        *("lift_mm", "note"),
    ),
    "jack": (
        *("bearing", "condition", "x_mm", "reaction_kN", "correction_factor", "jack_load_kN"),
        *("min_jack_load_kN", "max_jack_load_kN", "pressure_bar", "stiffness_kN_mm"),
        *("straight_from_mm", "straight_to_mm", "top_shell_lift_mm", "note"),
    ),
}
_DECIMALS = 6


def sheet_names(study: Study) -> list[str]:
    """The files that `write_sheets` writes."""
    return [f"{name}.csv" for name in _rows_of(study)]


def tables(context: Context) -> list[Table]:
    return yard_tables(context.batch)


def yard_tables(batch: Batch[Study]) -> list[Table]:
    """Those that the study has. What cannot be done with this design is a row that says why."""
    return [_sheet(name, rows(batch)) for name, rows in _rows_of(batch.study).items()]


def write_sheets(study: Study, folder: Path) -> list[str]:
    """Returns the notes, which stand in the last column."""
    notes = []
    for sheet in yard_tables(Batch(study)):
        write_csv(folder / f"{sheet.title}.csv", sheet)
        notes += [str(row[-1]) for row in sheet.body if row[-1]]
    return list(dict.fromkeys(notes))


def _rows_of(study: Study) -> dict[str, Callable[[Batch[Study]], _Rows]]:
    kinds = ("gapsag", _gap_and_sag, study.flanges), ("jack", _jacks, plan.yard_of(study).jacks)
    return {name: rows for name, rows, wanted in kinds if wanted}


def _gap_and_sag(batch: Batch[Study]) -> _Rows:
    """A row for each open flange, support and hold-down of each stage."""
    return [row for stage in plan.stages_of(batch.study) for row in _stage_rows(batch, stage)]


def _jacks(batch: Batch[Study]) -> _Rows:
    rows = []
    for bearing, jack in plan.yard_of(batch.study).jacks.items():
        try:
            test = planned_test(batch, bearing, jack)
            rows.append(test.summary() | {"note": "; ".join(test.warnings) or None})
        except ShaftlineError as error:
            rows.append({"bearing": bearing, "x_mm": jack.x_mm, "note": str(error)})
    return rows


def _stage_rows(batch: Batch[Study], name: str) -> _Rows:
    try:
        stage = batch.once(stage_summary, name)
    except ShaftlineError as error:
        return [{"stage": name, "kind": "refused", "note": n} for n in str(error).splitlines()]
    rows = [{"kind": "flange", "name": key, **entry} for key, entry in stage["flanges"].items()]
    for key, entry in stage["supports"].items():
        kind = "temporary_support" if entry["temporary"] else "bearing"
        rows.append({"kind": kind, "name": key, **entry})
    for key, entry in stage["hold_downs"].items():
        rows.append({"kind": "hold_down", "name": key, "load_kN": entry["force_kN"], **entry})
    rows += [{"kind": "warning", "note": warning} for warning in stage["warnings"]]
    return [{"stage": name, "condition": stage["condition"], **row} for row in rows]


def _sheet(name: str, rows: _Rows) -> Table:
    def cell(value: Cell) -> Cell:
        return round(value, _DECIMALS) + 0.0 if isinstance(value, float) else value

    headers = _COLUMNS[name]
    return Table(name, headers, [[cell(row.get(key)) for key in headers] for row in rows])
