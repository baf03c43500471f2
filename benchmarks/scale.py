"""Whole commands, as a user runs them: their time, and the memory of their largest process."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

import shaftline
from benchmarks.sweeps import gain_of_two_workers, solin
from benchmarks.timing import STUDIES, seconds
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.presentation.terminal import show

_COMMAND = [sys.executable, "-P", "-m", "shaftline"]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        rows = [
            ("solve, Solin", _solve(STUDIES / "solin" / "study.yaml"), None, None),
            ("solve, 5,000 segments on 60 bearings", _solve(_long_shaft(folder)), None, None),
            (
                "run, Solin study, 2 workers",
                *_run(STUDIES / "solin" / "study.yaml", folder / "a", 2),
            ),
        ]
        for designs, workers in ((10**6, 2), (10**7, 2), (10**7, 1)):
            path = folder / f"{designs}-{workers}.yaml"
            study = shaftline.change(solin(designs, geometry=False), {"search": None})
            shaftline.save_study(study, path)
            timed = _run(path, path.with_suffix(""), workers)
            rows.append((f"run, {designs:,} designs, {workers} workers", *timed))
    show(Table("Scale", ("command", "all\ns", "sweep\ns", "largest process\nMB"), rows))
    million, ten_million, one_worker = (row[2] or 0 for row in rows[-3:])
    print(f"Ten times the designs take {ten_million / million:.1f} times as long to sweep.")
    print(
        f"Two workers sweep {gain_of_two_workers():.2f} times as fast as one when they take turns, "
        f"and {one_worker / ten_million:.2f} times in the single runs above."
    )


def _solve(study: Path) -> float:
    command = [*_COMMAND, "solve", str(study), "--json"]
    return seconds(lambda: subprocess.run(command, check=True, capture_output=True))


def _run(study: Path, out: Path, workers: int) -> tuple[float, float, int]:
    """The sweep's own time is taken from when its first and last parts were written."""
    command = [*_COMMAND, "run", str(study), "--out", str(out), "--workers", str(workers)]
    start, peak = time.perf_counter(), 0
    run = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while run.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, *(p.memory_info().rss for p in [run, *run.children(recursive=True)]))
        time.sleep(0.25)
    whole = time.perf_counter() - start
    if run.returncode:
        raise SystemExit(f"{' '.join(command)} ended with status {run.returncode}")
    written = sorted(part.stat().st_mtime for part in (out / "sweep.parquet").glob("*.parquet"))
    sweep = (written[-1] - written[workers - 1]) * len(written) / (len(written) - workers)
    return whole, sweep, peak // 10**6


def _long_shaft(folder: Path) -> Path:
    segments = [{"length_mm": 40, "aft_diameter_mm": 400 + index % 7} for index in range(5000)]
    bearings = {f"b{index}": {"x_mm": 1500 + 3330 * index} for index in range(60)}
    study = shaftline.make_study(
        {"format": 1, "shaft": {"segments": segments}, "bearings": bearings}
    )
    shaftline.save_study(study, folder / "long.yaml")
    return folder / "long.yaml"
