"""The margin reached and the time taken, beside plain TPE and NSGA-II on the same problems.

Every side scores its designs with Shaftline's own solver, so only the way of searching differs.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from statistics import median
from typing import Any

import numpy as np
import optuna
from optuna.samplers import BaseSampler, NSGAIISampler, TPESampler

import shaftline
from benchmarks.timing import STUDIES, duration, require
from shaftline.core.study import Study
from shaftline.optim.local.box import offset_paths
from shaftline.optim.offsets.best import best_offsets
from shaftline.optim.scoring import score
from shaftline.optim.search.driver import search
from shaftline.optim.winner import choose
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.presentation.terminal import show

SEEDS = range(5)
PEER_TRIALS = 1000
OUR_TRIALS = 48
_POPULATION = 50
"""Optuna's default. A generation is scored as one batch, which spares NSGA-II most of its time."""

Design = dict[str, Any]


@dataclass(frozen=True)
class Side:
    name: str
    find: Callable[[Study, int], Design]
    """The best design that it finds from a seed."""


def problems() -> Iterator[tuple[str, Study, Side]]:
    solin = shaftline.change(shaftline.load_study(STUDIES / "solin/study.yaml"), {"sweep": None})
    offsets = {path: solin.variables[path] for path in offset_paths(solin)}
    fixed = shaftline.change(solin, {"variables": offsets, "bearings.stern.length_ratio": 1.75})
    yield "4 offsets", fixed, Side("Shaftline", _programme)
    yield "4 offsets, L/D, liner", solin, Side(f"Shaftline, {OUR_TRIALS} trials", _search)


def peers(trials: int) -> list[Side]:
    nsga = partial(NSGAIISampler, population_size=_POPULATION)
    return [
        Side(f"TPE, {trials:,} trials", partial(_sampled, TPESampler, trials, 1)),
        Side(f"NSGA-II, {trials:,} trials", partial(_sampled, nsga, trials, _POPULATION)),
    ]


def race(study: Study, side: Side, seeds: range) -> tuple[list[float], list[float]]:
    """For each seed, the margin of the design found as `solve` gives it, and the CPU seconds."""
    margins, times = [], []
    for seed in seeds:
        start = time.process_time()
        design = side.find(study, seed)
        times.append(time.process_time() - start)
        margin = shaftline.solve(shaftline.change(study, design)).margin
        assert margin is not None
        margins.append(margin)
    return margins, times


def rows(seeds: range = SEEDS, trials: int = PEER_TRIALS) -> Iterator[list[str]]:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    for name, study, ours in problems():
        bound = best_offsets(study, {}).bound if ours.find is _programme else None
        for side in (ours, *peers(trials)):
            margins, times = race(study, side, seeds)
            beaten = bound is not None and max(margins) > bound + 1e-6
            require(not beaten, f"{side.name} beat the proved bound with {max(margins)}")
            spread = (f"{pick(margins):.4f}" for pick in (min, median, max))
            passing = f"{sum(margin >= 0 for margin in margins)} of {len(seeds)}"
            yield [name, side.name, *spread, passing, duration(median(times))]


def main() -> None:
    headers = ("Solin", "optimiser", "worst", "median", "best", "pass", "CPU time")
    show(Table(f"Margin reached, over {len(SEEDS)} seeds", headers, list(rows())))


def _programme(study: Study, seed: int) -> Design:
    """It draws nothing by lot, so the seeds only repeat it."""
    return best_offsets(study, {}, thorough=True).values


def _search(study: Study, seed: int) -> Design:
    seeded = shaftline.change(study, {"search": {"trials": OUR_TRIALS, "seed": seed}})
    return dict(choose(seeded, trials=search(seeded)).winner.values)


def _sampled(
    sampler: Callable[..., BaseSampler], trials: int, batch: int, study: Study, seed: int
) -> Design:
    """Every variable is the sampler's, and the margin is its objective."""
    hunt = optuna.create_study(direction="maximize", sampler=sampler(seed=seed))
    for first in range(0, trials, batch):
        asked = [hunt.ask() for _ in range(min(batch, trials - first))]
        designs = {path: [_suggest(t, study, path) for t in asked] for path in study.variables}
        margins = np.nan_to_num(score(study, designs)["margin"], nan=-np.inf)
        for trial, margin in zip(asked, margins.tolist(), strict=True):
            hunt.tell(trial, margin)
    return hunt.best_params


def _suggest(trial: optuna.Trial, study: Study, path: str) -> Any:
    variable = study.variables[path]
    if variable.choices is not None:
        return trial.suggest_categorical(path, variable.choices)
    assert variable.min is not None
    assert variable.max is not None
    return trial.suggest_float(path, variable.min, variable.max)
