"""All that comes before the first job: reading the studies, the guards, and the lock."""

import os
import re
import shutil
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from shaftline.core.errors import InputError
from shaftline.core.results.assessment import needs_higher_model
from shaftline.core.study import Study, for_run
from shaftline.optim.objectives import objectives_of
from shaftline.optim.sampling import sweep_size
from shaftline.optim.sweep import check_size, is_coupled
from shaftline.workflow.analyses.yard.sheets import sheet_names
from shaftline.workflow.files import update_text
from shaftline.workflow.pipeline import dataset
from shaftline.workflow.pipeline.fingerprints import digest, fingerprints
from shaftline.workflow.pipeline.folder import OutputFolder, foreign
from shaftline.workflow.pipeline.plan import COMPARE, JOURNAL, OUTPUTS, STUDY, Plan, log, within
from shaftline.workflow.pipeline.request import Request
from shaftline.workflow.reading.study_file import load_study, referenced_files
from shaftline.workflow.writing.study_file import dump_study

RESULTS = Path("results")

_FEW_DESIGNS, _FEW_TRIALS = 32_768, 8
"""In the linear model, work that is done in less time than it takes to start a worker."""


@contextmanager
def planned(request: Request, until: Sequence[str] = ()) -> Iterator[Plan]:
    """Holds the folders for as long as it lasts. Nothing is made for input that is refused."""
    names, loaded = folder_names(request.study), _loaded(request.study)
    alone = len(names) == 1
    root = (request.out or (RESULTS / names[0] if alone else RESULTS)).absolute()
    studies = dict(zip([""] if alone else names, loaded, strict=True))
    sources = dict(zip(studies, map(str, request.study), strict=True))
    asked = {name: fingerprints(study) for name, study in studies.items()}
    if not alone:
        asked[""] = {COMPARE: digest([(n, sources[n], asked[n]["verify"]) for n in studies])}
    for stage in until:
        if not any(stage in stages for stages in asked.values()):
            known = ", ".join(dict.fromkeys(s for stages in asked.values() for s in stages))
            raise InputError(f"--until: this run has no stage {stage}; its stages are {known}")
    workers = request.workers if any(map(_repays_workers, loaded)) else 1
    plan = Plan(root, sources, asked, workers, request.scheduler, request.wait_s)
    inputs = [path for source in request.study for path in referenced_files(source)]
    folders = {name: OutputFolder(root / name) for name in asked}
    with ExitStack() as held:
        # Where a run may be at work, its half-made files must not be taken for the user's.
        used = [name for name, folder in folders.items() if folder.state.exists()]
        for name in used:
            held.enter_context(folders[name].locked())
        for name, folder in folders.items():
            _check(folder, studies.get(name), list(asked[name]), inputs)
        for name, folder in folders.items():
            if name not in used:
                held.enter_context(folder.locked())
            others = () if name else ("snakemake", "cluster", "validate")
            folder.claim_logs([log(each) for each in (*asked[name], *others)])
        for name, study in studies.items():
            update_text(root / name / STUDY, dump_study(study))
        _repair(plan, studies)
        yield plan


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
            studies.append(for_run(load_study(source)))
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


def _check(
    folder: OutputFolder, study: Study | None, stages: list[str], inputs: list[Path]
) -> None:
    """Refuse a run that would cost the user a file. Those that cannot be named before they are
    made are checked when they are."""
    for path in (folder.path, folder.path / "logs"):
        if path.exists() and not path.is_dir():
            raise foreign(path)
    results = {stage: OUTPUTS[stage] for stage in stages}
    if study is not None:
        front = ["pareto.parquet"] if len(objectives_of(study)) > 1 else []
        results["verify"] = [*results["verify"], *front, *sheet_names(study)]
    replaced = (name for s in OUTPUTS for name in (*results.get(s, ()), *folder.written(s)))
    for path in (folder.path / name for name in replaced):
        if path.exists() and any(map(path.samefile, inputs)):
            raise InputError(
                f"{path} is an input of this run, and the run would replace it. Copy it to "
                "another name, or write elsewhere with --out"
            )
    for stage, names in results.items():
        folder.check_free(stage, [*names, *folder.written(stage)])
    folder.check_free("logs", map(log, stages))
    if study is not None and "sweep" in stages:
        dataset.check_sweep(study, folder.path)
    if "search" in stages and (folder.path / JOURNAL).exists():
        from shaftline.optim.search.storage import check_storage  # it brings in Optuna

        check_storage(folder.path / JOURNAL)


def _repays_workers(study: Study) -> bool:
    sensitivity = study.sensitivity
    if sensitivity and (sensitivity.model != "linear" or needs_higher_model(study)):
        return True
    return bool(study.variables) and (
        needs_higher_model(study, study.deciding_model())
        or is_coupled(study)
        or sweep_size(study) > _FEW_DESIGNS
        or (study.search is not None and study.search.trials > _FEW_TRIALS)
    )


def _repair(plan: Plan, studies: dict[str, Study]) -> None:
    """Undo what a kill, a lost file or another machine's clock would hide from Snakemake."""
    state = OutputFolder(plan.root).state
    leftovers = [state / ".snakemake" / name for name in ("locks", "incomplete")]
    for leftover in (*leftovers, *state.glob("shaftline-cluster-*")):
        shutil.rmtree(leftover, ignore_errors=True)
    for name, stage in plan.jobs:
        folder = OutputFolder(plan.root / name)
        undeclared = set(folder.written(stage)) - set(OUTPUTS[stage])
        lost = not all((folder.path / file).exists() for file in undeclared)
        if stage == "sweep" and folder.written(stage):
            lost = not dataset.is_whole(studies[name], folder.path)
        if lost:
            folder.forget_fingerprint(stage)
    # Snakemake refuses an output that is older than its input.
    now = time.time()
    for file in (*(within(name, STUDY) for name in studies), *plan.targets):
        if (path := plan.root / file).exists() and path.stat().st_mtime > now:
            os.utime(path, (now, now))
