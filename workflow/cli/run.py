"""`shaftline run`: from study files to their best designs, tables and reports."""

import signal
import sys
from itertools import takewhile
from pathlib import Path
from typing import Annotated

import typer

from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.workflow.arguments.options import AsJson, Check, checked, exit_if_failed
from shaftline.workflow.pipeline.launch import launch
from shaftline.workflow.pipeline.progress import RESUME
from shaftline.workflow.pipeline.request import Request
from shaftline.workflow.presentation import terminal

CONTEXT = {"ignore_unknown_options": True}

_INTERRUPTED = 130
# Snakemake would take these for options of its own.
_OF_SOLVE = {
    "--report": "a run always writes report.html, in the folder that --out names",
    "--model": "a run checks its finalists in every model, and a criterion may name its `model`",
    "--all": "a run's report lists every check",
}


def command(
    arguments: Annotated[
        list[str],
        typer.Argument(
            metavar="STUDY... [SNAKEMAKE OPTIONS]",
            help="Study files. Options that this command does not know go to Snakemake.",
        ),
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The output folder; by default under results/."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Worker processes; by default one a core.")
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="A running Dask cluster, or its scheduler file."),
    ] = None,
    wait_s: Annotated[
        float | None,
        typer.Option(metavar="N", help="How long that may be without workers; 60 by default."),
    ] = None,
    as_json: AsJson = False,
    check: Check = False,
) -> None:
    """Sweep, search and verify a study, and write its tables and report."""
    studies = list(takewhile(lambda argument: not argument.startswith("-"), arguments))
    extra = arguments[len(studies) :]
    if not studies:
        raise InputError(f"name the study before {extra[0]}: shaftline run STUDY {extra[0]} ...")
    for flag in (argument.partition("=")[0] for argument in extra):
        if flag in _OF_SOLVE:
            raise InputError(f"{flag} is an option of `shaftline solve`; {_OF_SOLVE[flag]}")
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        # They bring in Arrow and pandas, which `shaftline --help` can do without.
        from shaftline.workflow.pipeline.planning import planned
        from shaftline.workflow.pipeline.summary import RunSummary, print_summary

        options = {"out": out, "workers": workers, "scheduler": scheduler, "wait_s": wait_s}
        request = checked(Request, study=studies, **options)
        with planned(request) as plan:
            jobs = launch(plan, request.workers, extra, sys.stderr if as_json else sys.stdout)
            result = RunSummary.of(plan) if plan.is_finished() else None
    except KeyboardInterrupt:
        terminal.complain(f"interrupted. {RESUME}")
        raise typer.Exit(_INTERRUPTED) from None
    finally:
        signal.signal(signal.SIGTERM, before)
    if as_json:
        status = {"format": FORMAT, "finished": result is not None, "jobs": jobs}
        terminal.print_json(status, {} if result is None else result.to_json())
    elif result is not None and (jobs or not extra):  # else Snakemake has given its own answer
        if not jobs:
            terminal.say("Nothing to do: the results are up to date.")
        print_summary(result)
    exit_if_failed(result is not None and result.feasible, check)
