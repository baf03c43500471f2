"""All that comes before the first job: reading the studies, the guards, and the lock."""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from shaftline.core.errors import InputError
from shaftline.core.study import Study
from shaftline.optim.objectives import objectives_of
from shaftline.optim.sweep import check_size
from shaftline.workflow.analyses.yard.sheets import sheet_names
from shaftline.workflow.files import update_text
from shaftline.workflow.pipeline import dataset
from shaftline.workflow.pipeline.fingerprints import digest, fingerprints
from shaftline.workflow.pipeline.folder import OutputFolder, foreign
from shaftline.workflow.pipeline.plan import (
    COMPARE,
    JOURNAL,
    STAGES,
    STUDY,
    Entry,
    Plan,
    log,
    stamp,
)
from shaftline.workflow.pipeline.request import Request
from shaftline.workflow.reading.study_file import load_study, referenced_files
from shaftline.workflow.writing.study_file import dump_study

RESULTS = Path("results")

_WORTH_A_CLUSTER = ("sweep", "search", "sensitivity")
_AWAITED = {"validate": "given", "verify": "winner"}
"""Stamps that outlast a change to their stage, for rules that wait on it without following it."""


@contextmanager
def planned(request: Request) -> Iterator[Plan]:
    """Holds the folders for as long as it lasts. Nothing is made for input that is refused."""
    sources, out, scheduler = request.study, request.out, request.scheduler
    names = folder_names(sources)
    studies = _loaded(sources)
    alone = len(sources) == 1
    root = (out or (RESULTS / names[0] if alone else RESULTS)).absolute()
    studies_by_name = dict(zip([""] if alone else names, studies, strict=True))
    entries = {
        name: Entry(str(source), fingerprints(study))
        for source, (name, study) in zip(sources, studies_by_name.items(), strict=True)
    }
    winners = [(name, e.source, e.fingerprints["verify"]) for name, e in entries.items()]
    inputs = [path for source in sources for path in referenced_files(source)]
    folders = {name: OutputFolder(root / name) for name in ("", *entries)}
    with ExitStack() as held:
        # Where a run may be at work, its half-made files must not be taken for the user's.
        for folder in folders.values():
            if folder.state.exists():
                held.enter_context(folder.locked())
        unlocked = [folder for folder in folders.values() if not folder.state.exists()]
        for name, study in studies_by_name.items():
            _check(folders[name], study, entries[name], inputs)
        if not alone:
            folders[""].check_free(COMPARE, ["comparison.csv", "comparison.parquet"])
        for folder in unlocked:
            held.enter_context(folder.locked())
        due = {name: _due(folders[name], s, entries[name]) for name, s in studies_by_name.items()}
        busy = any(_needs_workers(studies_by_name[name], stages) for name, stages in due.items())
        workers = request.workers if busy and scheduler is None else 1
        comparison = None if alone else digest(winners)
        plan = Plan(root, entries, comparison, workers, scheduler, request.wait_s)
        for name, study in studies_by_name.items():
            folders[name].claim_logs([log("", stage) for stage in entries[name].fingerprints])
            update_text(folders[name].state / STUDY, dump_study(study))
        _brief_snakemake(plan, due)
        yield plan


def is_finished(plan: Plan) -> bool:
    """It need not be after a dry run, or when only some rules were asked for."""
    jobs = [(name, stage) for name, entry in plan.entries.items() for stage in entry.fingerprints]
    jobs += [] if plan.comparison is None else [("", COMPARE)]
    return all(OutputFolder(plan.folder(n)).is_done(s, plan.fingerprint(n, s)) for n, s in jobs)


def folder_names(sources: Sequence[Path]) -> list[str]:
    """`solin` for solin/study.yaml, and `solin-published` for solin/published.yaml."""
    names: list[str] = []
    for source in sources:
        folder = source.absolute().resolve().parent.name
        words = [folder] if source.stem in ("study", folder) else [folder, source.stem]
        name = base = re.sub(r"[^\w.]+", "-", "-".join(words)).strip("-.") or "study"
        number = 1
        while name.casefold() in (*map(str.casefold, names), "logs"):
            number += 1
            name = f"{base}-{number}"
        names.append(name)
    return names


def _loaded(sources: Sequence[Path]) -> list[Study]:
    """The faults of all of them are reported together."""
    studies, faults = [], []
    for index, source in enumerate(sources):
        try:
            studies.append(load_study(source))
            if any(earlier.exists() and source.samefile(earlier) for earlier in sources[:index]):
                raise InputError(f"{source} is named twice; name each study once")
        except InputError as error:
            faults.append(str(error))
            continue
        try:
            check_size(studies[-1])
        except InputError as error:
            faults.append(f"{source}: {error}")
    if faults:
        raise InputError("\n".join(faults))
    return studies


def _results(study: Study) -> dict[str, list[str]]:
    """The files that can be named before they are made. The rest are checked when they are."""
    front = ["pareto.parquet"] if len(objectives_of(study)) > 1 else []
    return {
        "validate": ["given.yaml"],
        "baseline": ["baseline.json"],
        "search": ["trials.parquet"],
        "verify": ["best.yaml", "winner.json", *front, *sheet_names(study)],
        "sensitivity": ["sensitivity.parquet"],
        "report": ["report.html"],
    }


def _check(folder: OutputFolder, study: Study, entry: Entry, inputs: list[Path]) -> None:
    for path in (folder.path, folder.path / "logs"):
        if path.exists() and not path.is_dir():
            raise foreign(path)
    results = {s: names for s, names in _results(study).items() if s in entry.fingerprints}
    replaced = [
        name for stage in STAGES for name in (*results.get(stage, ()), *folder.written(stage))
    ]
    for path in (folder.path / name for name in replaced):
        if path.exists() and any(map(path.samefile, inputs)):
            raise InputError(
                f"{path} is an input of this run, and the run would replace it. Copy it to "
                "another name, or write elsewhere with --out"
            )
    for stage, names in results.items():
        folder.check_free(stage, [*names, *folder.written(stage)])
    folder.check_free("logs", [log("", stage) for stage in entry.fingerprints])
    if "sweep" in entry.fingerprints:
        dataset.check_sweep(study, folder.path)
    if "search" in entry.fingerprints and (folder.path / JOURNAL).exists():
        from shaftline.optim.search.storage import check_storage

        check_storage(folder.path / JOURNAL)


def _due(folder: OutputFolder, study: Study, entry: Entry) -> set[str]:
    # The sweep's receipt does not list its parts, which would take too long to hash.
    if "sweep" in entry.fingerprints and not dataset.is_whole(study, folder.path):
        folder.clear("sweep")
    return {stage for stage, mark in entry.fingerprints.items() if not folder.is_done(stage, mark)}


def _needs_workers(study: Study, due: set[str]) -> bool:
    has_finalists = bool(study.variables) and study.shaft is not None
    return not due.isdisjoint(_WORTH_A_CLUSTER) or ("verify" in due and has_finalists)


def _brief_snakemake(plan: Plan, due: dict[str, set[str]]) -> None:
    """Make its stamps agree with the receipts, and clear what a killed run left in its way."""
    root = OutputFolder(plan.root)
    logs = ["snakemake", "cluster", *([] if plan.comparison is None else [COMPARE])]
    root.claim_logs([log("", name) for name in logs])
    leftovers = [root.state / ".snakemake" / name for name in ("locks", "incomplete")]
    for leftover in (*leftovers, *root.state.glob("shaftline-cluster-*")):
        shutil.rmtree(leftover, ignore_errors=True)
    stamps: dict[str, bool] = {}
    for name, entry in plan.entries.items():
        stamps |= {stamp(name, stage): stage not in due[name] for stage in entry.fingerprints}
        stamps |= {stamp(name, awaited): True for awaited in _AWAITED.values()}
    if plan.comparison is not None:
        stamps[stamp("", COMPARE)] = root.is_done(COMPARE, plan.comparison)
    for name, done in stamps.items():
        path = root.state / name
        if not done:
            path.unlink(missing_ok=True)
        elif not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch()
    plan.save()
