"""The boring sheet, the gap and sag table and the jack sheet that go to the yard."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TypeAlias

from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.core.yard import plan
from shaftline.core.yard.boring import lined_bearings
from shaftline.core.yard.gap_sag import StageSetting
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.yard import results
from shaftline.workflow.presentation.spreadsheets import write_csv
from shaftline.workflow.presentation.table import Cell, Table

_Rows: TypeAlias = Iterator[Mapping[str, Cell]]

_COLUMNS = {
    "boring": (
        *("bearing", "point", "x_mm", "from_aft_end_mm", "centre_mm", "side_mm", "bottom_mm"),
        *("bore_diameter_mm", "journal_diameter_mm", "clearance_mm", "offset_of", "slope_mrad"),
        *("aft_slope_mrad", "side_slope_mrad", "model"),
    ),
    "gapsag": (
        *("stage", "condition", "kind", "name", "x_mm", "diameter_mm", "gap_mm", "sag_mm"),
        *("side_gap_mm", "side_sag_mm", "gap_tolerance_mm", "sag_tolerance_mm", "offset_mm"),
        *("load_kN", "side_load_kN", "lift_mm", "note"),
        *("safe_gap_tolerance_mm", "safe_sag_tolerance_mm", "model"),
    ),
    "jack": (
        *("bearing", "condition", "x_mm", "reaction_kN", "correction_factor", "jack_load_kN"),
        *("min_jack_load_kN", "max_jack_load_kN", "pressure_bar", "stiffness_kN_mm"),
        *("straight_from_mm", "straight_to_mm", "top_shell_lift_mm", "note"),
        *("tolerance_pct", "safe_tolerance_pct", "model"),
    ),
}
_DECIMALS = 6


def sheet_names(study: Study) -> list[str]:
    """The files that `write_sheets` writes."""
    return [f"{name}.csv" for name in _rows_of(study)]


def tables(context: Context) -> list[Table]:
    """Those that the study has. What cannot be done with this design is a row that says why."""
    batch, model = context.batch, context.model
    return [
        _sheet(name, rows(batch, model), model) for name, rows in _rows_of(context.study).items()
    ]


def write_sheets(study: Study, folder: Path, model: Model | None = None) -> list[str]:
    """In the model that judges the study, unless another is named. Returns their notes."""
    notes = []
    for sheet in tables(Context(Batch(study), study.deciding_model(model))):
        write_csv(folder / f"{sheet.title}.csv", sheet)
        if "note" in sheet.headers:
            notes += [row[sheet.headers.index("note")] for row in sheet.body]
    return list(dict.fromkeys(str(note) for note in notes if note))


def _rows_of(study: Study) -> dict[str, Callable[[Batch[Study], Model], _Rows]]:
    kinds = (
        ("boring", _boring, lined_bearings(study)),
        ("gapsag", _gap_and_sag, study.flanges),
        ("jack", _jacks, plan.yard_of(study).jacks),
    )
    return {name: rows for name, rows, wanted in kinds if wanted}


def _boring(batch: Batch[Study], model: Model) -> _Rows:
    for name, bore in results.boring_sheet(batch, model).bearings.items():
        for key, point in bore.points.items():
            yield vars(bore) | vars(point) | {"bearing": name, "point": key}


def _gap_and_sag(batch: Batch[Study], model: Model) -> _Rows:
    sheet = batch.once(results.gap_sag_sheet, model)
    for name, error in sheet.refused.items():
        yield from ({"stage": name, "kind": "refused", "note": n} for n in str(error).splitlines())
    for name, stage in sheet.stages.items():
        yield from (
            {"stage": name, "condition": stage.condition, **r} for r in _stage(sheet, stage)
        )
    for warning in results.tolerance_warnings(batch.study, sheet.tolerance_check):
        yield {"kind": "warning", "note": warning}


def _stage(sheet: results.GapSagSheet, stage: StageSetting) -> _Rows:
    for name, flange in stage.flanges.items():
        yield vars(flange) | results.safe_columns(sheet, name) | {"kind": "flange", "name": name}
    for name, support in stage.supports.items():
        kind = "temporary_support" if support.temporary else "bearing"
        yield vars(support) | {"kind": kind, "name": name}
    for name, force in stage.hold_downs.items():
        yield {"kind": "hold_down", "name": name, "x_mm": force.x_mm, "load_kN": force.force_kN}
    yield from ({"kind": "warning", "note": warning} for warning in stage.warnings)


def _jacks(batch: Batch[Study], model: Model) -> _Rows:
    """What is said of all the jacks stands in the first one's note."""
    sheet = batch.once(results.planned_jacks, model)
    shared = results.tolerance_warnings(batch.study, sheet.tolerance_check)
    for name, jack in plan.yard_of(batch.study).jacks.items():
        if test := sheet.jacks.get(name):
            note, shared = "; ".join(test.warnings + shared), []
            yield vars(test) | results.safe_columns(sheet, name) | {"note": note or None}
        else:
            yield {"bearing": name, "x_mm": float(jack.x_mm), "note": str(sheet.refused[name])}


def _sheet(name: str, rows: _Rows, model: Model) -> Table:
    def cell(value: Cell) -> Cell:
        return round(value, _DECIMALS) + 0.0 if isinstance(value, float) else value

    headers, named = _COLUMNS[name], ({**row, "model": model} for row in rows)
    return Table(name, headers, [[cell(row.get(key)) for key in headers] for row in named])
