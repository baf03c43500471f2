"""Running Snakemake for `shaftline run`: as a subprocess, since its Python API is not stable."""

import os
import subprocess
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import TextIO

from shaftline.core.errors import InputError, ShaftlineError
from shaftline.optim.cluster.processes import ONE_THREAD, PYTHON, end_tree
from shaftline.workflow.pipeline.plan import PLANNED_BY, STATE, Plan, log
from shaftline.workflow.pipeline.progress import RESUME, Event, display

SNAKEFILE = Path(__file__).parents[1] / "Snakefile"

_USAGE_ERROR = 2
_LAST_LINES = 8


def launch(plan: Plan, cores: int, extra: Sequence[str], echo: TextIO) -> int:
    """How many jobs it ran. With `extra` arguments Snakemake is heard, and not only logged:
    what it prints to standard output goes to `echo`."""
    command = [
        *(*PYTHON, "-m", "snakemake", "--snakefile", str(SNAKEFILE)),
        *("--directory", str(plan.root / STATE), "--workflow-profile", "none"),
        *("--scheduler", "greedy", "--cores", str(cores), *extra),
    ]
    environment = os.environ | ONE_THREAD
    environment |= {PLANNED_BY: str(os.getpid()), "PYTHONIOENCODING": "utf-8"}
    environment.pop("SNAKEMAKE_PROFILE", None)  # it was set for the user's other workflows
    log_path = plan.root / log("snakemake")
    events: list[Event] = []
    with (
        nullcontext() if extra else log_path.open("wb") as log_file,
        display(bars=not extra) as show,
        subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=log_file,
            env=environment,
            encoding="utf-8",
            errors="replace",
        ) as snakemake,
    ):
        try:
            # Every process of the run holds this pipe, so it ends only when they all have.
            for line in snakemake.stdout or ():
                if (event := Event.decoded(line)) is None:
                    echo.write(line)
                elif not event.message:
                    show(event)
                if event is not None and event.kind != "advanced":
                    events.append(event)
        except BaseException:
            end_tree(snakemake.pid)
            raise
    if snakemake.returncode:
        raise _failure(snakemake.returncode, events, None if extra else log_path)
    return sum(event.kind == "done" for event in events)


def _failure(status: int, events: list[Event], log_path: Path | None) -> ShaftlineError:
    last = {event.title: event for event in events}.values()
    if told := [event for event in last if event.message]:
        kind = InputError if all(event.kind == "refused" for event in told) else ShaftlineError
        return kind("\n".join(f"{event.title}: {event.message}" for event in told))
    if cut := [event.title for event in last if event.kind == "started"]:
        cause = "was ended from outside, perhaps for want of memory"
        return ShaftlineError(f"{cut[0]} {cause}. {RESUME}")
    if log_path is None:
        kind = InputError if status == _USAGE_ERROR else ShaftlineError
        return kind("Snakemake, which was given the extra arguments, stopped; its reason is above")
    lines = log_path.read_text(encoding="utf-8", errors="replace").splitlines()[-_LAST_LINES:]
    return ShaftlineError("\n".join([f"Snakemake stopped; {log_path} ends:", *lines]))
