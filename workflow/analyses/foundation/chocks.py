"""`shaftline chocks`: the machine's chocks and holding-down bolts."""

from shaftline.core.batch import Batch
from shaftline.core.results.foundation import foundation_solution
from shaftline.workflow.analyses.foundation.tables import foundation_tables
from shaftline.workflow.arguments.options import AsJson, Check, EveryRow, StudyFile, exit_if_failed
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.verdict import print_verdict
from shaftline.workflow.reading.study_file import load_study


def command(
    study: StudyFile, as_json: AsJson = False, check: Check = False, every_row: EveryRow = False
) -> None:
    """Solve the foundation and judge it by its own criteria."""
    result = foundation_solution(Batch(load_study(study)))
    if as_json:
        terminal.print_json(result)
    else:
        terminal.say(result.name, "bold")
        terminal.show(*foundation_tables(result.foundation))
        print_verdict(result.verdict, every_row=every_row)
    exit_if_failed(result.verdict.feasible, check)
