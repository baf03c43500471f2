"""The gap and sag table and the jack sheet that go to the yard."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TypeAlias

from shaftline.core.batch import Batch
from shaftline.core.errors import ShaftlineError
from shaftline.core.study import Study
from shaftline.core.yard import plan
from shaftline.core.yard.gap_sag import StageSetting, stage_setting
from shaftline.core.yard.jack_up import JackUpTest, planned_jack_up
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.spreadsheets import write_csv
from shaftline.workflow.presentation.table import Cell, Table

_Rows: TypeAlias = Iterator[dict[str, Cell]]

_COLUMNS = {
    "gapsag": (
        *("stage", "condition", "kind", "name", "x_mm", "diameter_mm", "gap_mm", "sag_mm"),
        *("side_gap_mm", "side_sag_mm", "gap_tolerance_mm", "sag_tolerance_mm", "offset_mm"),
        *("load_kN", "side_load_kN", "lift_mm", "note"),
    ),
    "jack": (
        *("bearing", "condition", "x_mm", "reaction_kN", "correction_factor", "jack_load_kN"),
        *("min_jack_load_kN", "max_jack_load_kN", "pressure_bar", "stiffness_kN_mm"),
        *("straight_from_mm", "straight_to_mm", "top_shell_lift_mm", "note"),
    ),
}
_DECIMALS = 6


def stages_of(batch: Batch) -> tuple[dict[str, StageSetting], dict[str, ShaftlineError]]:
    return plan.attempt(plan.stages_of(batch.study), partial(batch.once, stage_setting))


def jacks_of(batch: Batch) -> tuple[dict[str, JackUpTest], dict[str, ShaftlineError]]:
    jacks = plan.yard_of(batch.study).jacks
    return plan.attempt(jacks, lambda name: planned_jack_up(batch, name, jacks[name]))


def sheet_names(study: Study) -> list[str]:
    """The files that `write_sheets` writes."""
    return [f"{name}.csv" for name in _rows_of(study)]


def tables(context: Context) -> list[Table]:
    """Those that the study has. What cannot be done with this design is a row that says why."""
    return [_sheet(name, rows(context.batch)) for name, rows in _rows_of(context.study).items()]


def write_sheets(study: Study, folder: Path) -> list[str]:
    """Returns the notes, which stand in the last column."""
    notes = []
    for sheet in tables(Context(Batch(study), "linear")):
        write_csv(folder / f"{sheet.title}.csv", sheet)
        notes += [str(row[-1]) for row in sheet.body if row[-1]]
    return list(dict.fromkeys(notes))


def _rows_of(study: Study) -> dict[str, Callable[[Batch], _Rows]]:
    kinds = ("gapsag", _gap_and_sag, study.flanges), ("jack", _jacks, plan.yard_of(study).jacks)
    return {name: rows for name, rows, wanted in kinds if wanted}


def _gap_and_sag(batch: Batch) -> _Rows:
    stages, faults = stages_of(batch)
    for name, error in faults.items():
        yield from ({"stage": name, "kind": "refused", "note": n} for n in str(error).splitlines())
    for name, stage in stages.items():
        yield from ({"stage": name, "condition": stage.condition} | row for row in _stage(stage))


def _stage(stage: StageSetting) -> _Rows:
    for name, flange in stage.flanges.items():
        yield vars(flange) | {"kind": "flange", "name": name}
    for name, support in stage.supports.items():
        kind = "temporary_support" if support.temporary else "bearing"
        yield vars(support) | {"kind": kind, "name": name}
    for name, force in stage.hold_downs.items():
        yield {"kind": "hold_down", "name": name, "x_mm": force.x_mm, "load_kN": force.force_kN}
    yield from ({"kind": "warning", "note": warning} for warning in stage.warnings)


def _jacks(batch: Batch) -> _Rows:
    tests, faults = jacks_of(batch)
    for name, jack in plan.yard_of(batch.study).jacks.items():
        if name in tests:
            yield vars(tests[name]) | {"note": "; ".join(tests[name].warnings) or None}
        else:
            yield {"bearing": name, "x_mm": float(jack.x_mm), "note": str(faults[name])}


def _sheet(name: str, rows: _Rows) -> Table:
    def cell(value: Cell) -> Cell:
        return round(value, _DECIMALS) + 0.0 if isinstance(value, float) else value

    headers = _COLUMNS[name]
    return Table(name, headers, [[cell(row.get(key)) for key in headers] for row in rows])
