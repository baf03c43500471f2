"""The gap and sag table and the jack sheet that go to the yard."""

from pathlib import Path
from typing import Any

from shaftline.core.batch import Batch
from shaftline.core.errors import ShaftlineError
from shaftline.core.study.study import Study
from shaftline.core.yard import plan
from shaftline.core.yard.installing import stage_summary
from shaftline.core.yard.jacking import jack_test
from shaftline.core.yard.stages import OPENINGS
from shaftline.workflow.writing.spreadsheets import write_csv

GAP_AND_SAG, JACKS = "gapsag.csv", "jack.csv"

_GAP_AND_SAG_COLUMNS = (
    *("stage", "condition", "kind", "name", "x_mm", "diameter_mm", *OPENINGS),
    *("gap_tolerance_mm", "sag_tolerance_mm", "offset_mm", "load_kN", "side_load_kN", "lift_mm"),
    "note",
)
_JACK_COLUMNS = (
    *("bearing", "condition", "x_mm", "reaction_kN", "correction_factor", "jack_load_kN"),
    *("min_jack_load_kN", "max_jack_load_kN", "pressure_bar", "stiffness_kN_mm"),
    *("straight_from_mm", "straight_to_mm", "note"),
)
_DECIMALS = 6


def sheet_names(study: Study) -> list[str]:
    """The files that `write_sheets` writes."""
    return [GAP_AND_SAG] * bool(study.flanges) + [JACKS] * bool(plan.yard_of(study).jacks)


def write_sheets(study: Study, folder: Path) -> list[str]:
    """Returns the notes. What cannot be done with this design is a row that says why."""
    batch, notes = Batch(study), []
    if study.flanges:
        notes += write_gap_and_sag(batch, folder / GAP_AND_SAG)
    if plan.yard_of(study).jacks:
        rows = [_jack(batch, bearing) for bearing in plan.yard_of(study).jacks]
        notes += write_jacks(rows, folder / JACKS)
    return list(dict.fromkeys(notes))


def write_gap_and_sag(batch: Batch, path: Path) -> list[str]:
    """A row for each open flange, support and hold-down of each stage."""
    rows = [row for stage in plan.stages_of(batch.study) for row in _stage_rows(batch, stage)]
    _write(path, _GAP_AND_SAG_COLUMNS, rows)
    return [row["note"] for row in rows if "note" in row]


def write_jacks(tests: list[dict[str, Any]], path: Path) -> list[str]:
    _write(path, _JACK_COLUMNS, [test | {"note": "; ".join(test["warnings"])} for test in tests])
    return [warning for test in tests for warning in test["warnings"]]


def _jack(batch: Batch, bearing: str) -> dict[str, Any]:
    jack = plan.yard_of(batch.study).jacks[bearing]
    try:
        return jack_test(batch, bearing, jack).summary()
    except ShaftlineError as error:
        return {"bearing": bearing, "x_mm": jack.x_mm, "warnings": [str(error)]}


def _stage_rows(batch: Batch, name: str) -> list[dict[str, Any]]:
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


def _write(path: Path, headers: tuple[str, ...], rows: list[dict[str, Any]]) -> None:
    def cell(value: object) -> object:
        return round(value, _DECIMALS) + 0.0 if isinstance(value, float) else value

    write_csv(path, headers, ([cell(row.get(key)) for key in headers] for row in rows))
