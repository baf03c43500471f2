"""This code and the release's, each in a process of its own, taking turns on the same work.

Run as a script, it is one side: it reads the name of a piece of work a line, and answers with the
processor time that it took.
"""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

RELEASE = "62373c5"
_ROOT = Path(__file__).parents[1]


class Side:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    def timed(self, study: Path, designs: dict[str, list[float]] | None) -> tuple[float, Any]:
        """Seconds to `solve` the study, or to `score` these designs, and the margins found."""
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        print(json.dumps([str(study), designs]), file=self._process.stdin, flush=True)
        seconds, margins = json.loads(self._process.stdout.readline())
        return seconds, margins


@contextmanager
def sides() -> Iterator[tuple[Side, Side]]:
    """Ours and the release's, which is taken from this clone's history."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        archive = ["git", "-C", str(_ROOT), "archive", "-o", str(folder / "release.tar"), RELEASE]
        if subprocess.run(archive, check=False).returncode:
            raise SystemExit(f"This benchmark needs a clone that holds commit {RELEASE}.")
        with tarfile.open(folder / "release.tar") as tar:
            tar.extractall(folder, filter="data")
        package = (folder / "workflow" / "public").rename(folder / "shaftline")
        for part in ("core", "optim", "workflow", "studies"):
            (folder / part).rename(package / part)
        with _started({}) as ours, _started({"PYTHONPATH": scratch}) as theirs:
            yield Side(ours), Side(theirs)


def _started(environment: dict[str, str]) -> subprocess.Popen[str]:
    one_thread = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(
        [sys.executable, "-P", __file__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | one_thread | environment,
    )


def _serve() -> None:
    import pandas as pd

    import shaftline

    for line in sys.stdin:
        path, designs = json.loads(line)
        study, margins = shaftline.load_study(path), None
        start = time.process_time()
        if designs is None:
            shaftline.solve(study, model="film")
        else:
            table = shaftline.score(study, pd.DataFrame(designs), model="film")
            margins = table.filter(like="margin").to_numpy().tolist()
        print(json.dumps([time.process_time() - start, margins]), flush=True)


if __name__ == "__main__":
    _serve()
