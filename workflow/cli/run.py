"""`shaftline run`: from study files to their best designs, tables and reports."""

import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile
from pathlib import Path
from typing import Annotated

import typer

from shaftline.core.errors import InputError
from shaftline.core.sections.fields import unknown
from shaftline.workflow.arguments.options import AsJson, Check, checked, exit_if_failed
from shaftline.workflow.pipeline.launch import launched
from shaftline.workflow.pipeline.plan import OUTPUTS
from shaftline.workflow.pipeline.progress import RESUME
from shaftline.workflow.pipeline.request import Request
from shaftline.workflow.presentation import terminal

CONTEXT = {"ignore_unknown_options": True}

_INTERRUPTED = 130
# Snakemake would take these for options of its own.
_REFUSED = {
    "--report": "is an option of `shaftline solve`; a run always writes report.html, in the "
    "folder that --out names",
    "--model": "is an option of `shaftline solve`; a run is judged in the study's `model`, or in "
    "the film model if it names none",
    "--all": "is an option of `shaftline solve`; a run's report lists every check",
    **dict.fromkeys(("-d", "--directory"), "has no effect here; name the folder with --out"),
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
        typer.Option(
            metavar="DIR",
            help="The output folder; by default under results/, named after the study's file.",
        ),
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Worker processes; by default one a core, with 0.5 GB of free memory for each. "
            "A small linear study is done sooner without any, and starts none.",
        ),
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="A running Dask cluster, or its scheduler file."),
    ] = None,
    wait_s: Annotated[
        float | None,
        typer.Option(metavar="N", help="How long that may be without workers; 60 by default."),
    ] = None,
    until: Annotated[
        list[str] | None,
        typer.Option(
            "--until", "-U", metavar="STAGE", help=f"Stop after one of: {', '.join(OUTPUTS)}."
        ),
    ] = None,
    dry_run: Annotated[
        bool,
        typer.Option("--dry-run", "--dryrun", "-n", help="List the stages that are due; run none."),
    ] = False,
    as_json: AsJson = False,
    check: Check = False,
) -> None:
    """Sweep, search and verify a study, and write its tables and report."""
    studies, last, extra = _sorted(arguments, until or [])
    options = {"out": out, "workers": workers, "scheduler": scheduler, "wait_s": wait_s}
    request = checked(Request, study=studies, **options)
    ours = [*(["--dry-run"] if dry_run else []), *(["--until", *last] if last else [])]
    with _interruptible(), launched([*extra, *ours], heard=bool(extra)) as snakemake:
        # They bring in Arrow and pandas, which load while Snakemake does.
        from shaftline.workflow.pipeline.outcome import Outcome, print_outcome
        from shaftline.workflow.pipeline.planning import planned

        with planned(request, until=last) as plan:
            events = snakemake.carry_out(plan, sys.stderr if as_json else sys.stdout)
            outcome = Outcome.of(plan, events, until=last, dry_run=dry_run)
    if as_json:
        terminal.print_json(outcome.to_json())
    elif outcome.ran or ours or not extra:  # else Snakemake has given its own answer
        print_outcome(outcome)
    exit_if_failed(outcome.summary is not None and outcome.summary.feasible, check)


def _sorted(arguments: list[str], until: Sequence[str]) -> tuple[list[str], list[str], list[str]]:
    """The studies, the stages to stop after, and Snakemake's own options."""
    words = list(takewhile(lambda argument: not argument.startswith("-"), arguments))
    extra = arguments[len(words) :]
    if not words:
        raise InputError(f"name the study before {extra[0]}: shaftline run STUDY {extra[0]} ...")
    for flag in (argument.partition("=")[0] for argument in extra):
        if flag in _REFUSED:
            raise InputError(f"{flag} {_REFUSED[flag]}")
    for stage in until:
        if stage not in OUTPUTS:
            raise InputError(f"--until: {unknown('stage', stage, OUTPUTS)}")
    # As in Snakemake, one --until may be followed by several stages.
    more = [word for word in words[1:] if until and word in OUTPUTS]
    return [word for word in words if word not in more], [*until, *more], extra


@contextmanager
def _interruptible() -> Iterator[None]:
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except KeyboardInterrupt:
        terminal.complain(f"interrupted. {RESUME}")
        raise typer.Exit(_INTERRUPTED) from None
    finally:
        signal.signal(signal.SIGTERM, before)
