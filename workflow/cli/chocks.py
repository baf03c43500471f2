"""`shaftline chocks`: the machine's chocks and holding-down bolts."""

from collections.abc import Mapping
from typing import Any

from shaftline.core.batch import Batch
from shaftline.core.foundation.solution import foundation_solution
from shaftline.workflow.cli import output
from shaftline.workflow.cli.options import AsJson, Check, EveryRow, StudyFile
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.writing.foundation import figures, tables


def command(
    study: StudyFile, as_json: AsJson = False, check: Check = False, every_row: EveryRow = False
) -> None:
    """Solve the foundation and judge it by its own criteria."""
    result = foundation_solution(Batch(load_study(study)))
    if as_json:
        output.print_json(result)
    else:
        output.say(result["name"], "bold")
        print_foundation(result)
        output.print_verdict(result, every_row=every_row)
    output.exit_if_failed(result, check)


def print_foundation(readings: Mapping[str, Any]) -> None:
    for title, named in figures(readings).items():
        output.print_table(title, ["Quantity", "Value"], named)
    for table in tables(readings):
        output.print_table(table.name, table.headers, table.rows)
