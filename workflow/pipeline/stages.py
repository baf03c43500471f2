"""The stages of a run. Each is a process of its own, so each imports only what it uses."""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.records import FORMAT, to_json
from shaftline.core.results.solution import solution
from shaftline.core.study import Study
from shaftline.optim.cluster.pool import Pool, open_pool
from shaftline.workflow.files import write_json, write_text
from shaftline.workflow.pipeline.folder import OutputFolder
from shaftline.workflow.pipeline.plan import (
    COMPARE,
    JOURNAL,
    LOCAL_CLUSTER,
    STAGES,
    STATE,
    STUDY,
    Plan,
)
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.writing.study_file import dump_study

if TYPE_CHECKING:
    from shaftline.optim.mapping import Mapper
    from shaftline.optim.space import Table
    from shaftline.workflow.writing.parquet import Provenance

_SHORTLIST, _SWEEP_COUNTS = f"{STATE}/shortlist.parquet", f"{STATE}/sweep.json"


@dataclass(frozen=True)
class Job:
    """One stage of one study."""

    plan: Plan
    name: str
    stage: str
    out: Path
    """Where to write. The files are moved into `folder` once they are all there."""
    progress: Callable[[int, int], None]

    @property
    def folder(self) -> Path:
        return self.plan.folder(self.name)

    @cached_property
    def study(self) -> Study:
        return load_study(self.folder / STATE / STUDY)

    def asks_for(self, stage: str) -> bool:
        return stage in self.plan.entries[self.name].fingerprints

    def table(self, stage: str, name: str) -> "Table | None":
        from shaftline.workflow.writing.parquet import read_parquet

        return read_parquet(self.folder / name) if self.asks_for(stage) else None

    def provenance(self, seed: int) -> "Provenance":
        from shaftline.workflow.pipeline.fingerprints import study_hash
        from shaftline.workflow.writing.parquet import Provenance

        return Provenance(study_hash(self.study, self.stage), seed)

    @contextmanager
    def pool(self) -> Iterator[Pool]:
        if local := os.environ.get(LOCAL_CLUSTER):
            from shaftline.optim.cluster.client import connected

            with connected(local, own=True, wait_s=self.plan.wait_s) as own:
                yield own
        else:
            with open_pool(1, self.plan.scheduler, wait_s=self.plan.wait_s) as pool:
                yield pool

    def counting(self, pool: Pool) -> "Mapper":
        """The pool's `map`, with the progress of all its calls."""
        done = total = 0

        def mapper(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
            nonlocal done, total
            results = {}
            self.progress(done, total := total + len(items))
            for index, result in pool.each(function, items):
                results[index] = result
                self.progress(done := done + 1, total)
            return [results[index] for index in range(len(items))]

        return mapper


def run_stage(plan: Plan, name: str, stage: str, progress: Callable[[int, int], None]) -> None:
    with OutputFolder(plan.folder(name)).writing(stage, plan.fingerprint(name, stage)) as out:
        _STAGES[stage](Job(plan, name, stage, out, progress))


def _validate(job: Job) -> None:
    """Results of an earlier study go first, so that the folder never holds a mixture. They are
    kept if the new run cannot even reach its cluster."""
    from shaftline.workflow.pipeline.dataset import drop_other_sweeps

    if job.plan.scheduler is not None:
        with job.pool():
            pass
    write_text(job.out / "given.yaml", dump_study(job.study))
    folder, fingerprints = OutputFolder(job.folder), job.plan.entries[job.name].fingerprints
    for stage in reversed(STAGES):
        if stage not in fingerprints or not folder.is_done(stage, fingerprints[stage]):
            folder.clear(stage)
    drop_other_sweeps(job.study, job.folder)
    root, comparison = OutputFolder(job.plan.root), job.plan.comparison
    with suppress(FileNotFoundError):  # the other studies' jobs are doing the same
        if comparison is None or not root.is_done(COMPARE, comparison):
            root.clear(COMPARE)


def _baseline(job: Job) -> None:
    try:
        result = to_json(solution(Batch(job.study)))
    except SolveError as error:
        if not job.study.variables:
            raise
        result = {"format": FORMAT, "name": job.study.name, "model": "linear", "error": str(error)}
        result |= {"criteria": [], "margin": None, "feasible": False}
        result |= {"governing": None, "warnings": []}
    write_json(job.out / "baseline.json", result)


def _sweep(job: Job) -> None:
    from shaftline.optim.objectives import column_kinds
    from shaftline.workflow.pipeline.dataset import write_sweep
    from shaftline.workflow.writing.parquet import write_parquet

    assert job.study.sweep is not None
    with job.pool() as pool:
        digest = write_sweep(job.study, job.folder, pool, job.progress)
    provenance = job.provenance(job.study.sweep.seed)
    write_parquet(job.out / _SHORTLIST, digest.shortlist, column_kinds(job.study), provenance)
    write_json(job.out / _SWEEP_COUNTS, digest.tally.summary())


def _search(job: Job) -> None:
    from shaftline.optim.search.driver import search
    from shaftline.optim.search.trial import trial_kinds
    from shaftline.workflow.pipeline.fingerprints import code_hash
    from shaftline.workflow.writing.parquet import write_parquet

    assert job.study.search is not None
    with job.pool() as pool:
        trials = search(
            job.study,
            job.folder / JOURNAL,
            sweep=job.table("sweep", _SHORTLIST),
            mapper=pool.map,
            progress=job.progress,
            code=code_hash("search"),
        )
    provenance = job.provenance(job.study.search.seed)
    write_parquet(job.out / "trials.parquet", trials, trial_kinds(job.study), provenance)


def _verify(job: Job) -> None:
    from shaftline.optim.sweep import Tally
    from shaftline.optim.winner import choose, front_kinds
    from shaftline.workflow.analyses.yard.sheets import write_sheets
    from shaftline.workflow.pipeline.winner import winner_record
    from shaftline.workflow.writing.parquet import write_parquet

    study, trials = job.study, job.table("search", "trials.parquet")
    with job.pool() as pool:
        mapper = job.counting(pool)
        outcome = choose(study, sweep=job.table("sweep", _SHORTLIST), trials=trials, mapper=mapper)
        record = winner_record(study, outcome, mapper)
    swept = job.asks_for("sweep")
    record["sweep"] = json.loads((job.folder / _SWEEP_COUNTS).read_bytes()) if swept else None
    record["trials"] = None if trials is None else Tally.of(trials).summary()
    record["pareto"] = None if outcome.front is None else len(outcome.front["design"])
    record["yard"] = write_sheets(outcome.winner.study, job.out)
    write_json(job.out / "winner.json", record)
    write_text(job.out / "best.yaml", dump_study(_without_sensitivity(outcome.winner.study)))
    if outcome.front is not None:
        seed = next((part.seed for part in (study.search, study.sweep) if part is not None), 0)
        provenance = job.provenance(seed)
        write_parquet(job.out / "pareto.parquet", outcome.front, front_kinds(study), provenance)


def _without_sensitivity(study: Study) -> Study:
    """So that a change to that section need not verify the winner again."""
    return Study.model_validate(study.model_dump(exclude_unset=True, exclude={"sensitivity"}))


def _sensitivity(job: Job) -> None:
    from shaftline.optim.sensitivity.analysis import analyse
    from shaftline.workflow.analyses.sensitivity.files import write_sensitivity
    from shaftline.workflow.run_results import Results

    assert job.study.sensitivity is not None
    with job.pool() as pool:
        winner = Results(job.folder).winner["values"]
        analysis = analyse(job.study, winner, mapper=job.counting(pool))
    write_sensitivity(analysis, job.out, job.provenance(job.study.sensitivity.seed))


def _report(job: Job) -> None:
    from shaftline.workflow.report.page import write_run_report

    write_run_report(job.folder, job.out / "report.html")


def _compare(job: Job) -> None:
    from shaftline.workflow.pipeline.comparison import write_comparison

    write_comparison(job.plan, job.out)


_STAGES: dict[str, Callable[[Job], None]] = {
    "validate": _validate,
    "baseline": _baseline,
    "sweep": _sweep,
    "search": _search,
    "verify": _verify,
    "sensitivity": _sensitivity,
    "report": _report,
    COMPARE: _compare,
}
