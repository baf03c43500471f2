"""Designing in the film model: beside other optimisers, and a whole run beside the release.

The peers seek the margin of regimes.yaml as drawn, off its steps, with Shaftline's film solver.
Each starts a solve from the one before, as Shaftline does.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from statistics import median

import numpy as np
import optuna
from scipy.optimize import differential_evolution, minimize

import shaftline
from benchmarks.films import REGIMES, write_as_released
from benchmarks.release import RELEASE, sides
from benchmarks.timing import require
from shaftline.core.arrays import Array
from shaftline.core.errors import SolveError
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.samples import required_criteria
from shaftline.optim.local.tangents import CoupledTangent
from shaftline.optim.offsets.best import best_offsets
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.presentation.terminal import say, show

SEEDS = range(3)
MARKS_S = (3, 10, 20)
_UNSOLVED = -1e3
_DIFFERENCE = 1e-3
"""Of a range. A shorter one drowns in the noise of the meshes."""


class OutOfTime(Exception):
    pass


class Problem:
    """Over the unit box. It keeps the best margin at each moment of processor time."""

    def __init__(self, study: Study) -> None:
        self.box = Box.of(study, study.variables).without_steps()
        self._solver = CoupledTangent(study, self.box.columns, self.box, required_criteria(study))
        self._checks = len(self._solver(self.box.given, slopes=False).checks)
        self._start, self._found = time.process_time(), [(0.0, -np.inf)]

    def margins(self, unit: Array) -> Array:
        if time.process_time() - self._start > MARKS_S[-1]:
            raise OutOfTime
        point = self.box.low + self.box.width * np.clip(unit, 0, 1)
        try:
            margins = self._solver(point, slopes=False).margins_at(point)
        except SolveError:
            margins = np.full(self._checks, _UNSOLVED)
        self._found.append((time.process_time() - self._start, float(margins.min())))
        return margins

    def best_by(self, seconds: float) -> float:
        return max(margin for when, margin in self._found if when <= seconds)


def tpe(problem: Problem, seed: int) -> None:
    hunt = optuna.create_study(direction="maximize", sampler=optuna.samplers.TPESampler(seed=seed))
    while True:
        trial = hunt.ask()
        unit = np.array([trial.suggest_float(path, 0, 1) for path in problem.box.paths])
        hunt.tell(trial, float(problem.margins(unit).min()))


def evolution(problem: Problem, seed: int) -> None:
    bounds = [(0, 1)] * len(problem.box.paths)
    differential_evolution(lambda x: -problem.margins(x).min(), bounds, popsize=5, rng=seed, tol=0)


def slsqp(problem: Problem, seed: int) -> None:
    """On the epigraph, with every check a constraint. The first seed starts as the study does."""
    box, rng = problem.box, np.random.default_rng(seed)
    unit = rng.random(len(box.paths)) if seed else (box.given - box.low) / box.width
    while True:
        minimize(
            lambda x: -x[-1],
            np.append(unit, problem.margins(unit).min()),
            jac=lambda x: -np.eye(len(x))[-1],
            bounds=[*[(0, 1)] * len(unit), (None, None)],
            constraints={"type": "ineq", "fun": lambda x: problem.margins(x[:-1]) - x[-1]},
            method="SLSQP",
            options={"eps": _DIFFERENCE, "ftol": 1e-4},
        )
        unit = rng.random(len(unit))


def _peer(study: Study, search: Callable[[Problem, int], None]) -> list[str]:
    reached = []
    for seed in SEEDS:
        problem = Problem(study)
        with suppress(OutOfTime):
            search(problem, seed)
        reached.append([problem.best_by(mark) for mark in MARKS_S])
    return [_spread(margins) for margins in zip(*reached, strict=True)]


def _ours(study: Study) -> list[str]:
    """From the same starts as SLSQP. Its answer counts only once it has ended, on the steps."""
    box, ends = Box.of(study, study.variables), []
    for seed in SEEDS:
        drawn = box.low + box.width * np.random.default_rng(seed).random(len(box.paths))
        start = time.process_time()
        found = best_offsets(
            study, {}, paths=box.paths, known=box.values(drawn if seed else box.given)
        )
        ends.append((time.process_time() - start, found.margin))
    return [
        _spread([margin if took <= mark and margin else -np.inf for took, margin in ends])
        for mark in MARKS_S
    ]


def _spread(margins: list[float] | tuple[float, ...]) -> str:
    return f"{median(margins):.3f} ({min(margins):.2f} to {max(margins):.2f})"


def beside_the_peers() -> None:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = shaftline.change(shaftline.load_study(REGIMES), {"tolerances": {}})
    peers = {"TPE": tpe, "differential evolution": evolution, "SLSQP": slsqp}
    rows = [[name, *_peer(study, search)] for name, search in peers.items()]
    title = f"Margin as drawn after so much processor time: median of {len(SEEDS)} starts"
    headers = ("optimiser", *(f"{mark} s" for mark in MARKS_S))
    show(Table(title, headers, [["Shaftline", *_ours(study)], *rows]))


def whole_run() -> None:
    """The release solves before and after it, since the machine's speed drifts."""
    with tempfile.TemporaryDirectory() as scratch, sides() as (_, theirs):
        write_as_released(REGIMES, study := Path(scratch, "regimes.yaml"))
        solves = [theirs.timed(study, None)[0] for _ in range(11)][1:]
        command = [sys.executable, "-m", "shaftline", "run", str(REGIMES), "--workers", "2"]
        start = time.perf_counter()
        ended = subprocess.run(
            [*command, "--check", "--out", f"{scratch}/out"], capture_output=True
        )
        took = time.perf_counter() - start
        solves += [theirs.timed(study, None)[0] for _ in range(10)]
    require(not ended.returncode, "the run found no design that passes")
    say(f"regimes.yaml takes {took:.0f} s, or {took / median(solves):.0f} solves by {RELEASE}.")


def main() -> None:
    beside_the_peers()
    whole_run()
