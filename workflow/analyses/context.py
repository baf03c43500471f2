"""What the sections of a report are written from."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from shaftline.core.alignment.curves import curves
from shaftline.core.batch import Batch
from shaftline.core.results.solution import LineResult, Solution, solution
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.run_records import Baseline, Winner


@dataclass(frozen=True)
class Run:
    """The results of `shaftline run`."""

    folder: Path
    given: Study
    """As the user wrote it, with its variables, search and tolerances."""
    baseline: Baseline
    winner: Winner


@dataclass(frozen=True)
class Context:
    """The design that is reported: in a run, the winner."""

    batch: Batch[Study]
    model: Model
    run: Run | None = None

    @property
    def study(self) -> Study:
        return self.batch.study

    @property
    def given(self) -> Study:
        """As the user wrote it. A run's winner has lost its variables."""
        return self.study if self.run is None else self.run.given

    @property
    def is_optimised(self) -> bool:
        return self.run is not None and bool(self.run.given.variables)

    @cached_property
    def solution(self) -> Solution:
        return solution(self.batch, self.model)

    @cached_property
    def names(self) -> Names:
        return Names(self.study)

    @property
    def line(self) -> LineResult:
        """Of a study that has a shaft."""
        assert self.solution.line is not None
        return self.solution.line

    def is_loaded_sideways(self, condition: str) -> bool:
        """Whether the shaft leaves the vertical plane by a nanometre."""
        side = self.batch.once(curves, self.model, condition)["side_deflection_mm"]
        return bool(np.abs(side).max() > 1e-6)
