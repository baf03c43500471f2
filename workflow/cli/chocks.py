"""`shaftline chocks`: the machine's chocks and holding-down bolts."""

from shaftline.core.batch import Batch
from shaftline.core.results.foundation_solution import foundation_solution
from shaftline.workflow.cli.options import AsJson, Check, EveryRow, StudyFile, exit_if_failed
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.terminal import output
from shaftline.workflow.terminal.foundation import print_foundation
from shaftline.workflow.terminal.verdict import print_verdict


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
        print_verdict(result, every_row=every_row)
    exit_if_failed(result, check)
