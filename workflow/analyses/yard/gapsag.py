"""`shaftline gapsag`: what to set at each open flange, stage by stage."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from shaftline.core.batch import Batch
from shaftline.core.records import FORMAT
from shaftline.core.yard import installing
from shaftline.workflow.analyses.yard import tables
from shaftline.workflow.arguments.guards import each_row, require_readings
from shaftline.workflow.arguments.options import AsJson, StudyFile
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.reading.tables import read_table

_DIAL_COLUMNS = {
    "stage": "Stage",
    "quantity": "Shows",
    "measured_mm": "Measured\nmm",
    "design_mm": "Design\nmm",
    "side_measured_mm": "Side\nmm",
    "side_design_mm": "Design\nmm",
    "tolerance_mm": "±\nmm",
    "closure_mm": "Closure\nmm",
    "result": "Result",
}


def command(
    study: StudyFile,
    readings: Annotated[
        Path | None, Option(metavar="FILE", help="Dial readings at four quarters (CSV or XLSX).")
    ] = None,
    as_json: AsJson = False,
    check: Annotated[
        bool, Option("--check", help="Exit with 1 if a reading is off, or does not close.")
    ] = False,
) -> None:
    """Find gap and sag at the open flanges, and the loads on the supports."""
    require_readings(readings, check=check)
    batch = Batch(load_study(study))
    stages = installing.gap_and_sag(batch)
    rows = [] if readings is None else read_table(readings, installing.DialReading)
    dials = each_row(rows, partial(installing.dial_result, batch))
    warnings = [warning for stage in stages.values() for warning in stage["warnings"]]
    warnings += [
        f"{row.where}: top plus bottom differs from port plus starboard by "
        f"{abs(dial['closure_mm']):.3f} mm; check that the bracket is firm, and read again"
        for row, dial in zip(rows, dials, strict=True)
        if not dial["consistent"]
    ]
    result = {"name": batch.study.name, "stages": stages, "readings": dials, "warnings": warnings}
    if as_json:
        terminal.print_json({"format": FORMAT, **result})
    else:
        _print(result)
    if check and not all(dial["within_tolerance"] and dial["consistent"] for dial in dials):
        raise typer.Exit(1)


def _print(result: dict[str, Any]) -> None:
    terminal.say(result["name"], "bold")
    for name, stage in result["stages"].items():
        if stage["flanges"]:
            terminal.show(tables.openings(name, stage))
        terminal.show(tables.supports(name, stage))
    if dials := result["readings"]:
        entries = ((dial["flange"], dial | {"result": _outcome(dial)}) for dial in dials)
        terminal.show(Table.by_name("Dial readings", "Flange", _DIAL_COLUMNS, entries))
    terminal.say(f"\n{tables.SIGNS}")
    terminal.warn(*result["warnings"])


def _outcome(dial: dict[str, Any]) -> Cell:
    if not dial["consistent"]:
        return Mark("READ AGAIN", "bad")
    return Mark("within", "good") if dial["within_tolerance"] else Mark("OFF", "bad")
