"""Running Snakemake for `shaftline run`: as a subprocess, since its Python API is not stable."""

import getpass
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from shaftline.core.errors import InputError, ShaftlineError
from shaftline.optim.cluster.processes import ONE_THREAD, PYTHON, end_tree
from shaftline.workflow.pipeline.plan import PLANNED_BY, Plan, log
from shaftline.workflow.pipeline.progress import RESUME, Event, display

SNAKEFILE = Path(__file__).parents[1] / "Snakefile"

_USAGE_ERROR = 2
_LINES_SHOWN = 8
_CAUSE = re.compile(r"[\w.]*(Error|Exception)\b")


@contextmanager
def launched(options: Sequence[str], *, heard: bool) -> Iterator["Snakemake"]:
    """Snakemake loads while the run is planned, and does nothing until it is given the plan.
    Unless it is `heard`, what it says goes only to its log."""
    with tempfile.TemporaryDirectory(prefix="shaftline-", ignore_cleanup_errors=True) as folder:
        command = [
            *(*PYTHON, "-m", "snakemake", "--snakefile", str(SNAKEFILE), "--directory", folder),
            *("--workflow-profile", "none", "--scheduler", "greedy", "--cores", "1", *options),
        ]
        with subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if heard else subprocess.STDOUT,
            env=_environment(Path(folder)),
            encoding="utf-8",
            errors="replace",
        ) as process:
            snakemake = Snakemake(process, heard)
            try:
                yield snakemake
            finally:
                snakemake.end()


@dataclass(frozen=True)
class Snakemake:
    process: subprocess.Popen[str]
    heard: bool

    def carry_out(self, plan: Plan, echo: TextIO) -> list[Event]:
        """All that its stages told but their progress. If it is heard, what else it prints to
        standard output goes to `echo`."""
        log_path = None if self.heard else plan.root / log("snakemake")
        try:
            with (
                nullcontext(echo)
                if log_path is None
                else log_path.open("w", encoding="utf-8", buffering=1) as said
            ):
                events = list(self._followed(plan, said))
            status = self.process.wait()
        finally:
            self.end()  # while the folder is still locked
        if status:
            raise _failure(status, events, log_path)
        return events

    def end(self) -> None:
        if self.process.poll() is None:
            end_tree(self.process.pid)

    def _followed(self, plan: Plan, said: TextIO) -> Iterator[Event]:
        assert self.process.stdin is not None
        with suppress(OSError), self.process.stdin as orders:  # it may have ended already
            orders.write(plan.to_json())
        with display(bars=not self.heard) as show:
            # Every process of the run holds this pipe, so it ends only when they all have.
            for line in self.process.stdout or ():
                other, event = Event.taken_from(line)
                said.write(other)
                if event is not None and event.kind in ("started", "advanced", "done"):
                    show(event)
                if event is not None and event.kind != "advanced":
                    yield event


def _environment(scratch: Path) -> dict[str, str]:
    """Snakemake needs a user's name and a cache to write in, and a container may have neither."""
    environment = os.environ | ONE_THREAD
    environment |= {PLANNED_BY: str(os.getpid()), "PYTHONIOENCODING": "utf-8"}
    environment.pop("SNAKEMAKE_PROFILE", None)  # it was set for the user's other workflows
    try:
        getpass.getuser()
    except (KeyError, OSError, ImportError):
        environment["USER"] = "unnamed"
    if os.name == "posix" and not _has_cache():
        environment["XDG_CACHE_HOME"] = str(scratch)
    return environment


def _has_cache() -> bool:
    try:
        home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        cache = home / "snakemake" / "source-cache"
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except (OSError, RuntimeError):
        return False
    return True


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
    said = log_path.read_text(encoding="utf-8", errors="replace")
    return ShaftlineError("\n".join([f"Snakemake stopped; from {log_path}:", *_cause(said)]))


def _cause(said: str) -> list[str]:
    """Snakemake names the cause first, and then tidies up at length."""
    lines = [line for line in said.splitlines() if line.strip()]
    first = next((n for n, line in enumerate(lines) if _CAUSE.match(line)), None)
    return lines[-_LINES_SHOWN:] if first is None else lines[first : first + _LINES_SHOWN]
