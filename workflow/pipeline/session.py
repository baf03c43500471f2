"""The run as the Snakefile sees it, whether `shaftline run` or the user started Snakemake."""

import atexit
import gc
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from typing import Any

from snakemake.exceptions import WorkflowError
from threadpoolctl import threadpool_limits

from shaftline.core.errors import InputError, InputWarning, ShaftlineError, SolveError
from shaftline.optim.cluster.local import LocalCluster, local_cluster
from shaftline.optim.cluster.pool import open_pool
from shaftline.optim.cluster.processes import ONE_THREAD, end_with
from shaftline.optim.mapping import Pool
from shaftline.workflow.files import explained
from shaftline.workflow.pipeline.plan import PLANNED_BY, STAGES, STATE, Plan, log, within
from shaftline.workflow.pipeline.planning import planned
from shaftline.workflow.pipeline.progress import RESUME, Event, Lines
from shaftline.workflow.pipeline.request import Request
from shaftline.workflow.pipeline.stages import expire, run_stage
from shaftline.workflow.pipeline.summary import RunSummary, print_summary
from shaftline.workflow.presentation import terminal

_BAD_INPUT = 2
_ON_THE_CLUSTER = {"sweep", "search", "verify", "sensitivity"}
_ROOT = ".."


class Session:
    """Lasts as long as Snakemake's process. Paths in rules lead from `workdir`, so that no path
    of the user's is ever read for wildcards, and a results folder may be moved."""

    stages = STAGES

    def __init__(self, workflow: Any) -> None:
        self._workflow, self._held = workflow, ExitStack()
        atexit.register(self._close)
        self._commanded = PLANNED_BY in os.environ
        if self._commanded:
            end_with(int(os.environ[PLANNED_BY]))
        self.plan = Plan.from_json(sys.stdin.read()) if self._commanded else self._planned()
        self.workdir = self.plan.root / STATE
        os.chdir(self.workdir)  # Snakemake passes over a `workdir:` when it is given --directory
        self._names = {within(_ROOT, name): name for name in self.plan.fingerprints}
        self.folders = [within(_ROOT, name) for name in self.plan.sources]
        self._local_cluster: LocalCluster | None = None
        self._show = Event.send if self._commanded else Lines(sys.stdout)

    def targets(self) -> list[str]:
        return [within(_ROOT, file) for file in self.plan.targets]

    def outputs(self, folder: str, *stages: str) -> list[str]:
        name = self._names[folder]
        return [within(_ROOT, file) for stage in stages for file in self.plan.outputs(name, stage)]

    def fingerprint(self, folder: str, stage: str) -> str:
        return within(_ROOT, self.plan.fingerprint_file(self._names[folder], stage))

    def start(self) -> None:
        workflow = self._workflow
        # As --force-use-threads does, which a Snakefile has no other way to ask for.
        (workflow.scheduler._local_executor or workflow.scheduler._executor).use_threads = True
        # Snakemake would wait for the stage to end, and there is nothing to tidy.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        os.environ.update(ONE_THREAD)
        threadpool_limits(1)
        warnings.simplefilter("ignore", InputWarning)  # they were shown when the run was planned
        due = {job.rule.name for job in workflow.dag.needrun_jobs()}
        if self.plan.scheduler is not None:
            with self._reported("", "validate"):  # before any earlier result is removed
                self._pool  # noqa: B018
        elif self.plan.workers > 1 and due & _ON_THE_CLUSTER:
            # It comes up while the first stages run.
            cluster = local_cluster(
                self.plan.workers, self.plan.root / log("cluster"), self.workdir
            )
            self._local_cluster = self._held.enter_context(cluster)

    def expire(self, folder: str, stage: str) -> None:
        with self._reported(self._names[folder], "validate"):
            expire(self.plan, self._names[folder], stage)

    def run(self, stage: str, folder: str) -> None:
        name = self._names[folder]

        def advance(done: int, total: int) -> None:
            self._tell(Event(name, stage, "advanced", done, total))

        with self._reported(name, stage):
            self._tell(Event(name, stage, "started"))
            run_stage(self.plan, name, stage, lambda: self._pool, advance)
            self._tell(Event(name, stage, "done"))

    def finish(self) -> None:
        self._held.close()
        if not self._commanded and self.plan.is_finished():
            print_summary(RunSummary.of(self.plan))

    def _close(self) -> None:
        self._held.close()
        if self._commanded and self._workflow.dryrun and self._workflow.dag is not None:
            # Snakemake has no hook for a dry run.
            jobs = self._workflow.dag.needrun_jobs(exclude_finished=False)
            due = {(self._names.get(job.wildcards.get("folder")), job.rule.name) for job in jobs}
            for name, stage in filter(due.__contains__, self.plan.jobs):
                Event(name, stage, "due").send()
        gc.freeze()  # or Python would walk through every library's objects as it ends

    @cached_property
    def _pool(self) -> Pool:
        scheduler = self._local_cluster or self.plan.scheduler
        return self._held.enter_context(open_pool(1, scheduler, wait_s=self.plan.wait_s))

    def _tell(self, event: Event) -> None:
        self._show(event)
        self._log(event.study, event.stage, event.line)

    def _log(self, name: str, stage: str, text: str) -> None:
        with (self.plan.root / name / log(stage)).open("a", encoding="utf-8") as file:
            print(text, file=file)

    @contextmanager
    def _reported(self, name: str, stage: str) -> Iterator[None]:
        """A failure is told in our own words, and to Snakemake without a traceback."""
        try:
            yield
        except Exception as error:
            if isinstance(error, InputError | SolveError):
                message = str(error)
            elif isinstance(error, ShaftlineError):
                message = f"{error}. {RESUME}"
            elif isinstance(error, OSError):
                error.filename = error.filename or self.plan.root / name
                message = f"{explained(error)}. {RESUME}"
            else:
                self._log(name, stage, traceback.format_exc())
                path = self.plan.root / name / log(stage)
                message = f"unexpected {type(error).__name__}: {error}; see {path}"
            refused = isinstance(error, InputError)
            self._tell(Event(name, stage, "refused" if refused else "failed", message=message))
            raise WorkflowError(message) from None

    def _planned(self) -> Plan:
        config = {"workers": self._workflow.resource_settings.cores, **self._workflow.config}
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: terminal.warn(message)
                request = Request.configured(config, self._workflow.config_settings.config_args)
                return self._held.enter_context(planned(request))
        except (InputError, OSError) as error:
            terminal.complain(error)
            sys.exit(_BAD_INPUT)
