"""`shaftline solve`: one design, as the study describes it."""

from pathlib import Path
from typing import Annotated, Any

import typer

from shaftline.core.batch import Batch
from shaftline.core.results.solution import solution
from shaftline.workflow.analyses.foundation.tables import foundation_tables
from shaftline.workflow.arguments.options import (
    AsJson,
    Check,
    EveryRow,
    ModelName,
    ModelOption,
    StudyFile,
    exit_if_failed,
)
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.presentation.verdict import print_verdict
from shaftline.workflow.reading.study_file import load_study

_BEARING_COLUMNS = {
    "offset_mm": "offset\nmm",
    "reaction_kN": "reaction\nkN",
    "side_reaction_kN": "side\nkN",
    "pressure_MPa": "pressure\nMPa",
    "peak_pressure_MPa": "peak\nMPa",
    "relative_slope_mrad": "slope\nmrad",
    "journal_deflection_mm": "deflection\nmm",
    "min_film_um": "film\num",
    "regime": "regime",
}


def command(
    study: StudyFile,
    model: ModelOption = ModelName.linear,
    as_json: AsJson = False,
    check: Check = False,
    every_row: EveryRow = False,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a report (HTML).")
    ] = None,
) -> None:
    """Solve one design and judge it by its criteria."""
    batch = Batch(load_study(study))
    result = solution(batch, model.value)
    if report is not None:
        from shaftline.workflow.report.page import write_design_report

        write_design_report(batch, model.value, report)
    if as_json:
        terminal.print_json(result)
    else:
        _print(result, every_row)
        if report is not None:
            terminal.say(f"Wrote {report}")
    exit_if_failed(result, check)


def _print(result: dict[str, Any], every_row: bool) -> None:
    terminal.say(f"{result['name']} ({result['model']} model)", "bold")
    names: list[str] = []
    for condition, solved in result.get("conditions", {}).items():
        bearings = solved["bearings"]
        names = list(bearings)
        shown = {
            k: v for k, v in _BEARING_COLUMNS.items() if any(b.get(k) for b in bearings.values())
        }
        terminal.show(Table.by_name(f"Condition {condition}", "bearing", shown, bearings.items()))
    if names:
        title = "Influence, kN/mm: the reaction in each row as the bearing of each column is raised"
        rows = [[name, *row] for name, row in zip(names, result["influence_kN_mm"], strict=True)]
        terminal.show(Table(title, ["", *names], rows))
    if "foundation" in result:
        terminal.show(*foundation_tables(result["foundation"]))
    print_verdict(result, every_row=every_row)
