"""`shaftline solve`: one design, as the study describes it."""

from pathlib import Path
from typing import Annotated

import typer

from shaftline.core.batch import Batch
from shaftline.core.results.solution import Solution, solution
from shaftline.workflow.analyses.alignment import tables
from shaftline.workflow.analyses.foundation.tables import foundation_tables
from shaftline.workflow.arguments.options import (
    AsJson,
    Check,
    EveryRow,
    ModelOption,
    StudyFile,
    exit_if_failed,
    model_of,
)
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.verdict import print_verdict
from shaftline.workflow.reading.study_file import load_study


def command(
    study: StudyFile,
    model: ModelOption = None,
    as_json: AsJson = False,
    check: Check = False,
    every_row: EveryRow = False,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a report (HTML).")
    ] = None,
) -> None:
    """Solve one design and judge it by its criteria."""
    batch = Batch(load_study(study))
    result = solution(batch, model_of(batch.study, model))
    if report is not None:
        from shaftline.workflow.report.page import write_design_report

        write_design_report(batch, result.model, report)
    if as_json:
        terminal.print_json(result)
    else:
        _print(result, every_row=every_row)
        if report is not None:
            terminal.say(f"Wrote {report}")
    exit_if_failed(result.verdict.feasible, check)


def _print(result: Solution, *, every_row: bool) -> None:
    terminal.say(f"{result.name} ({result.model} model)", "bold")
    if result.line is not None:
        terminal.show(*tables.by_condition(result.line), tables.influence(result.line))
        if (couplings := tables.couplings(result.line)).rows:
            terminal.show(couplings)
    if result.foundation is not None:
        terminal.show(*foundation_tables(result.foundation))
    print_verdict(result.verdict, every_row=every_row)
