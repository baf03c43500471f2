"""A small run from start to end, beside the same run by version 0.1.0."""

import io
import os
import resource
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path
from statistics import median

import yaml

from benchmarks.timing import STUDIES
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.presentation.terminal import show

RELEASE = "62373c5"
_ROOT = STUDIES.parent
_TURNS = 3


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        package = _released_package(folder)
        study = yaml.safe_load((package / "studies" / "solin" / "study.yaml").read_bytes())
        study["sweep"]["designs"], study["search"]["trials"] = 1024, 1
        shutil.copy(package / "studies" / "solin" / "segments.csv", folder)
        for tree in (package, *(_ROOT / part for part in ("core", "optim", "workflow"))):
            subprocess.run([sys.executable, "-m", "compileall", "-q", tree], check=True)
        sides = {
            "today": (study | {"model": "linear"}, {}),
            "version 0.1.0": (study, {"PYTHONPATH": str(package.parent)}),
        }
        _run(folder, *sides["today"])  # the film's kernels are compiled once after installing
        turns = [[_run(folder, *side) for side in sides.values()] for _ in range(_TURNS)]
    today, released = (
        list(map(median, zip(*runs, strict=True))) for runs in zip(*turns, strict=True)
    )
    ratios = [old / new for old, new in zip(released, today, strict=True)]
    rows = list(zip([*sides, "ratio"], *zip(today, released, ratios, strict=True), strict=True))
    title = "Solin with 1,024 designs and one trial, in the linear model"
    show(Table(title, ("", "elapsed\ns", "processor\ns"), rows))


def _released_package(folder: Path) -> Path:
    """From git, laid out as it is installed. It runs on today's libraries."""
    archive = subprocess.check_output(["git", "-C", _ROOT, "archive", RELEASE])
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "release", filter="data")
    package = shutil.copytree(folder / "release/workflow/public", folder / "lib" / "shaftline")
    for part in ("core", "optim", "workflow", "studies"):
        (folder / "release" / part).rename(package / part)
    return package


def _run(folder: Path, study: dict[str, object], environment: dict[str, str]) -> list[float]:
    """Its elapsed time, and the processor time of all its processes."""

    def clocks() -> tuple[float, float]:
        return time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    (folder / "study.yaml").write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8")
    shutil.rmtree(folder / "out", ignore_errors=True)
    command = [sys.executable, "-P", "-m", "shaftline", "run", "study.yaml", "--out", "out"]
    start = clocks()
    subprocess.run(
        command, cwd=folder, env=os.environ | environment, check=True, capture_output=True
    )
    return [after - before for before, after in zip(start, clocks(), strict=True)]
