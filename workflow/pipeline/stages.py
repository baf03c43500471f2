"""What each rule does. A stage imports its own heavy libraries, since few stages may be due."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.results.solution import solution
from shaftline.core.results.verdict import Verdict
from shaftline.core.sections.fields import Model
from shaftline.core.sections.search import RUN
from shaftline.core.study import Study, sweep_model
from shaftline.optim.explanation.explain import explain
from shaftline.optim.mapping import Mapper, Pool
from shaftline.optim.objectives import column_kinds
from shaftline.optim.records import Counts
from shaftline.optim.search.trial import trial_kinds
from shaftline.optim.sensitivity.analysis import analyse
from shaftline.optim.space import Table
from shaftline.optim.sweep import Tally
from shaftline.optim.verification import verify
from shaftline.optim.winner import choose, front_kinds
from shaftline.workflow.analyses.yard.sheets import write_sheets
from shaftline.workflow.files import write_json, write_text
from shaftline.workflow.pipeline.comparison import write_comparison
from shaftline.workflow.pipeline.dataset import drop_other_sweeps, write_sweep
from shaftline.workflow.pipeline.fingerprints import code_hash, study_hash
from shaftline.workflow.pipeline.folder import OutputFolder
from shaftline.workflow.pipeline.plan import COMPARE, JOURNAL, SHORTLIST, STUDY, SWEEP_COUNTS, Plan
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.run_records import Baseline, Finalist, Winner
from shaftline.workflow.run_results import Results
from shaftline.workflow.writing.parquet import MODEL, Provenance, read_parquet, write_parquet
from shaftline.workflow.writing.study_file import dump_study


@dataclass(frozen=True)
class Job:
    """One stage of one study."""

    plan: Plan
    name: str
    stage: str
    out: Path
    """Where to write. The files are moved into `folder` once they are all there."""
    pool: Callable[[], Pool]
    progress: Callable[[int, int], None]

    @property
    def folder(self) -> Path:
        return self.plan.root / self.name

    @cached_property
    def study(self) -> Study:
        return load_study(self.folder / STUDY)

    def table(self, stage: str, name: str) -> Table | None:
        asked = stage in self.plan.fingerprints[self.name]
        if not asked:
            return None
        return {
            key: cells for key, cells in read_parquet(self.folder / name).items() if key != MODEL
        }

    def provenance(self, seed: int, model: Model | None = None) -> Provenance:
        return Provenance(
            study_hash(self.study, self.stage), seed, self.study.deciding_model(model)
        )

    def counting(self) -> Mapper:
        """The pool's `map`, with the progress of all its calls."""
        done = total = 0

        def mapper(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
            nonlocal done, total
            results = {}
            self.progress(done, total := total + len(items))
            for index, result in self.pool().each(function, items):
                results[index] = result
                self.progress(done := done + 1, total)
            return [results[index] for index in range(len(items))]

        return mapper


def expire(plan: Plan, name: str, stage: str) -> None:
    folder = OutputFolder(plan.root / name)
    folder.forget_fingerprint(stage)
    folder.clear(stage)
    if stage == "sweep":
        drop_other_sweeps(load_study(folder.path / STUDY), folder.path)
    if stage == "verify":  # a comparison must not outlast a winner in it
        OutputFolder(plan.root).clear(COMPARE)


def run_stage(
    plan: Plan,
    name: str,
    stage: str,
    pool: Callable[[], Pool],
    progress: Callable[[int, int], None],
) -> None:
    with OutputFolder(plan.root / name).writing(stage) as out:
        _STAGES[stage](Job(plan, name, stage, out, pool, progress))


def _baseline(job: Job) -> None:
    study, path = job.study, job.out / "baseline.json"
    model = study.deciding_model()
    try:
        write_json(path, solution(Batch(study), model))
    except SolveError as error:
        if not study.variables:
            raise
        none = Verdict(checks=(), margin=None, feasible=False, governing=None, warnings=())
        write_json(path, Baseline(name=study.name, model=model, error=str(error), verdict=none))


def _sweep(job: Job) -> None:
    assert job.study.sweep is not None
    summary = write_sweep(job.study, job.folder, job.pool(), job.progress)
    provenance = job.provenance(job.study.sweep.seed, sweep_model(job.study))
    write_parquet(job.out / SHORTLIST, summary.shortlist, column_kinds(job.study), provenance)
    write_json(job.out / SWEEP_COUNTS, summary.tally.counts())


def _search(job: Job) -> None:
    from shaftline.optim.search.driver import search

    assert job.study.search is not None
    trials = search(
        job.study,
        job.folder / JOURNAL,
        sweep=job.table("sweep", SHORTLIST),
        mapper=job.pool().map,
        progress=job.progress,
        code=code_hash("search"),
    )
    provenance = job.provenance(job.study.search.seed)
    write_parquet(job.out / "trials.parquet", trials, trial_kinds(job.study), provenance)


def _verify(job: Job) -> None:
    study, mapper = job.study, job.counting()
    swept, trials = job.table("sweep", SHORTLIST), job.table("search", "trials.parquet")
    outcome = choose(study, sweep=swept, trials=trials, mapper=mapper, buildability=RUN)
    verified = verify([finalist.study for finalist in outcome.finalists], mapper)
    finalists = [
        Finalist(
            rank=rank, source=c.source, design=c.design, values=c.values, scores=c.scores, models=m
        )
        for rank, (c, m) in enumerate(zip(outcome.finalists, verified.verdicts, strict=True), 1)
    ]
    first, model = finalists[0], study.deciding_model() if study.shaft else "linear"
    verdict, explanation = first.models[model], explain(study, first.values, mapper, RUN)
    winner = Winner(
        name=study.name,
        model=model,
        feasible=bool(verdict.feasible),
        margin=verdict.margin,
        governing=verdict.governing,
        failing=verdict.failing,
        warnings=[*verdict.warnings, *explanation.warnings],
        note=outcome.note,
        source=first.source,
        design=first.design,
        values=first.values,
        scores=first.scores,
        objectives=[each.response for each in study.objectives if each.response in first.scores],
        offsets=explanation,
        finalists=finalists,
        disagreements=verified.disagreements,
        sweep=None if swept is None else _sweep_counts(job),
        trials=None if trials is None else Tally.of(trials).counts(),
        pareto=None if outcome.front is None else len(outcome.front["design"]),
        yard=write_sheets(outcome.winner.study, job.out),
    )
    write_json(job.out / "winner.json", asdict(winner))  # with every key, null or not
    # Without `sensitivity`, so that a change to that section need not verify the winner again.
    best = outcome.winner.study.model_dump(exclude_unset=True, exclude={"sensitivity"})
    write_text(job.out / "best.yaml", dump_study(Study.model_validate(best)))
    if outcome.front is not None:
        seed = next((part.seed for part in (study.search, study.sweep) if part is not None), 0)
        provenance = job.provenance(seed)
        write_parquet(job.out / "pareto.parquet", outcome.front, front_kinds(study), provenance)


def _sweep_counts(job: Job) -> Counts:
    return TypeAdapter(Counts).validate_json((job.folder / SWEEP_COUNTS).read_bytes())


def _sensitivity(job: Job) -> None:
    from shaftline.workflow.analyses.sensitivity.files import write_sensitivity

    assert job.study.sensitivity is not None
    analysis = analyse(job.study, Results(job.folder).winner.values, mapper=job.counting())
    settings = job.study.sensitivity
    write_sensitivity(analysis, job.out, job.provenance(settings.seed, settings.model))


def _report(job: Job) -> None:
    from shaftline.workflow.report.page import write_run_report

    write_run_report(job.folder, job.out / "report.html")


_STAGES: dict[str, Callable[[Job], None]] = {
    "validate": lambda job: write_text(job.out / "given.yaml", dump_study(job.study)),
    "baseline": _baseline,
    "sweep": _sweep,
    "search": _search,
    "verify": _verify,
    "sensitivity": _sensitivity,
    "report": _report,
    COMPARE: lambda job: write_comparison(job.plan, job.out),
}
