"""The run as the Snakefile sees it, whether `shaftline run` or the user started Snakemake."""

import atexit
import os
import sys
import warnings
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from shaftline.optim.cluster.local import local_cluster
from shaftline.optim.cluster.processes import PYTHON, end_with
from shaftline.workflow.pipeline import plan as plans
from shaftline.workflow.pipeline.plan import COMPARE, STATE, Plan

_BAD_INPUT = 2


class Session:
    """Lasts as long as Snakemake's process. Paths in rules lead from `workdir`, so that no path
    of the user's is ever read for wildcards."""

    command = (*PYTHON, "-m", "shaftline.workflow.pipeline.job")

    def __init__(self, config: Mapping[str, Any], cores: int | None) -> None:
        self._held = ExitStack()
        atexit.register(self._held.close)
        self._commanded = plans.PLANNED_BY in os.environ
        if self._commanded:
            end_with(int(os.environ[plans.PLANNED_BY]))
            self.plan = Plan.load(Path.cwd())
        else:
            self.plan = self._planned(config, cores)
        self.workdir = self.plan.root / STATE
        # A study that runs alone has no folder of its own, and so its rules have no wildcard.
        self._study = "" if self.plan.comparison is None else "{study}"
        os.environ[plans.SNAKEMAKE] = str(os.getpid())
        os.environ.pop(plans.LOCAL_CLUSTER, None)

    def stamp(self, stage: str) -> str:
        return plans.stamp("" if stage == COMPARE else self._study, stage)

    def log(self, stage: str) -> str:
        return f"../{plans.log('' if stage == COMPARE else self._study, stage)}"

    def stamps(self, wildcards: Mapping[str, str], *stages: str) -> list[str]:
        """Of those among `stages` that the study asks for."""
        name = wildcards.get("study", "")
        return [plans.stamp(name, s) for s in stages if s in self.plan.entries[name].fingerprints]

    def stamps_of_all(self, *stages: str) -> list[str]:
        """The same for every study, and of the comparison if it is named and there is one."""
        stamps = [s for name in self.plan.entries for s in self.stamps({"study": name}, *stages)]
        compared = COMPARE in stages and self.plan.comparison is not None
        return [*stamps, self.stamp(COMPARE)] if compared else stamps

    def fingerprint(self, wildcards: Mapping[str, str], stage: str) -> str:
        return self.plan.fingerprint(wildcards.get("study", ""), stage)

    def start_cluster(self) -> None:
        """One for all the stages. It comes up while the first of them run."""
        if self.plan.workers > 1:
            log = self.plan.root / plans.log("", "cluster")
            log.unlink(missing_ok=True)
            cluster = local_cluster(self.plan.workers, log, at=self.workdir)
            os.environ[plans.LOCAL_CLUSTER] = str(self._held.enter_context(cluster))

    def print_summary(self) -> None:
        if not self._commanded:
            from shaftline.workflow.pipeline.planning import is_finished
            from shaftline.workflow.pipeline.run_summary import print_summary
            from shaftline.workflow.pipeline.summary import summary

            if is_finished(self.plan):
                print_summary(summary(self.plan))

    def _planned(self, config: Mapping[str, Any], cores: int | None) -> Plan:
        # Imported here, since under `shaftline run` all this has been done.
        from shaftline.core.errors import InputError
        from shaftline.workflow.pipeline.planning import planned
        from shaftline.workflow.pipeline.request import Request
        from shaftline.workflow.presentation.terminal import complain, warn

        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: warn(message)
                request = Request.configured({"workers": cores, **config})
                return self._held.enter_context(planned(request))
        except (InputError, OSError) as error:
            complain(error)
            sys.exit(_BAD_INPUT)
