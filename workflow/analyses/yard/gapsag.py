"""`shaftline gapsag`: what to set at each open flange, stage by stage."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.core.yard import plan
from shaftline.core.yard.gap_sag import DialReading, check_dial, stage_setting
from shaftline.workflow.analyses.yard import tables
from shaftline.workflow.arguments.guards import each_row, require_readings
from shaftline.workflow.arguments.options import AsJson, StudyFile, exit_if_failed
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.reading.tables import read_table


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
    if not batch.study.flanges:
        raise InputError("the study has no flanges; add `flanges: {NAME: {x_mm: ...}}`")
    stages, faults = plan.attempt(plan.stages_of(batch.study), partial(batch.once, stage_setting))
    plan.require_all(faults)
    rows = [] if readings is None else read_table(readings, DialReading, batch.study.columns)
    dials = each_row(rows, partial(check_dial, batch))
    warnings = [warning for stage in stages.values() for warning in stage.warnings]
    warnings += [
        f"{row.where}: top plus bottom differs from port plus starboard by "
        f"{abs(dial.closure_mm):.3f} mm; check that the bracket is firm, and read again"
        for row, dial in zip(rows, dials, strict=True)
        if not dial.consistent
    ]
    if as_json:
        result = {"stages": stages, "readings": dials, "warnings": warnings}
        terminal.print_json({"format": FORMAT, "name": batch.study.name}, result)
    else:
        terminal.say(batch.study.name, "bold")
        terminal.show(*tables.stages(stages), *tables.dials(dials))
        terminal.say(f"\n{tables.SIGNS}")
        terminal.warn(*warnings)
    exit_if_failed(all(dial.within_tolerance and dial.consistent for dial in dials), check)
