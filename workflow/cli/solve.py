"""`shaftline solve`: one design, as the study describes it."""

from pathlib import Path
from typing import Annotated, Any

import typer

from shaftline.core.batch import Batch
from shaftline.core.results.solution import solution
from shaftline.workflow.cli.options import (
    AsJson,
    Check,
    EveryRow,
    ModelName,
    ModelOption,
    StudyFile,
    exit_if_failed,
)
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.terminal import output
from shaftline.workflow.terminal.foundation import print_foundation
from shaftline.workflow.terminal.verdict import print_verdict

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
        output.print_json(result)
    else:
        _print(result, every_row)
        if report is not None:
            output.say(f"Wrote {report}")
    exit_if_failed(result, check)


def _print(result: dict[str, Any], every_row: bool) -> None:
    output.say(f"{result['name']} ({result['model']} model)", "bold")
    names: list[str] = []
    for condition, solved in result.get("conditions", {}).items():
        bearings = solved["bearings"]
        names = list(bearings)
        keys = [key for key in _BEARING_COLUMNS if any(b.get(key) for b in bearings.values())]
        output.print_table(
            f"Condition {condition}",
            ["bearing", *(_BEARING_COLUMNS[key] for key in keys)],
            ([name, *(bearing.get(key) for key in keys)] for name, bearing in bearings.items()),
        )
    if names:
        output.print_table(
            "Influence, kN/mm: the reaction in each row as the bearing of each column is raised",
            ["", *names],
            ([name, *row] for name, row in zip(names, result["influence_kN_mm"], strict=True)),
        )
    if "foundation" in result:
        print_foundation(result["foundation"])
    print_verdict(result, every_row=every_row)
