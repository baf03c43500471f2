"""`shaftline service`: a log of wear, temperatures and oil, against its limits."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from shaftline.core.batch import Batch
from shaftline.core.records import FORMAT
from shaftline.core.results.service import review
from shaftline.core.sections.service import Service
from shaftline.workflow.analyses.service import tables
from shaftline.workflow.analyses.service.log_file import read_log
from shaftline.workflow.arguments.guards import blamed_on, spare_inputs
from shaftline.workflow.arguments.options import (
    AsJson,
    ModelOption,
    StudyFile,
    exit_if_failed,
    model_of,
)
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study


class Order(StrEnum):
    day = "day-first"
    month = "month-first"
    year = "year-first"


def command(
    study: StudyFile,
    log: Annotated[
        Path,
        Argument(
            metavar="LOG",
            help="A table with a date in each row, and any of the measures under `service.max`. "
            "`gauge_mm` may stand for `wear_mm`, and `bearing` says whose they are.",
        ),
    ],
    dates: Annotated[
        Order | None, Option(help="How to read 05/03/24, if the log's other dates do not show it.")
    ] = None,
    model: ModelOption = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Save the trends as SVG, PDF or PNG.")
    ] = None,
    check: Annotated[
        bool,
        Option(
            "--check",
            help="Exit with 1 if a last value is beyond a limit, or an analysis is overdue.",
        ),
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Set a service log against its limits, and project when the wear allowance is used up."""
    batch = Batch(load_study(study))
    spare_inputs([plot], study=study, readings=log)
    logged = read_log(batch, log, None if dates is None else dates.value)
    with blamed_on(log):
        found = review(batch, model_of(batch.study, model), logged)
    if plot is not None:
        from shaftline.workflow.analyses.service.figures import trends
        from shaftline.workflow.presentation.figure_files import save_with_data

        save_with_data(trends(found), plot)
    if as_json:
        terminal.print_json({"format": FORMAT, "name": batch.study.name}, found)
    else:
        months = (batch.study.service or Service()).analysis_interval_months
        terminal.show(*tables.blocks(found, months))
        terminal.warn(*found.warnings)
    exit_if_failed(found.in_order, check)
