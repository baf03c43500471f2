"""A small study, and ways to run it and to watch a run."""

import os
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pyarrow.parquet as pq
import yaml

from shaftline.optim.cluster.processes import is_alive
from shaftline.optim.mapping import Pool
from shaftline.workflow.pipeline.plan import COMPARE, STAGES
from shaftline.workflow.pipeline.planning import planned
from shaftline.workflow.pipeline.request import Request
from shaftline.workflow.pipeline.stages import expire, run_stage
from shaftline.workflow.pipeline.summary import RunSummary, print_summary
from support import ROOT, SHAFTLINE

DESIGNS, TRIALS, PARTS = 2**15, 16, 16
SEGMENTS = "length_mm,aft_diameter_mm\n4000,320\n5000,280\n3000,300\n"
LINE = {
    "format": 1,
    "name": "Three bearings",
    "model": "linear",
    "shaft": {"segments": "segments.csv"},
    "loads": {"propeller": {"x_mm": 300, "weight_kN": 30}},
    "bearings": {"aft": {"x_mm": 1200}, "middle": {"x_mm": 6000}, "fore": {"x_mm": 11000}},
    "conditions": {"cold": {}, "hot": {"rise_mm": {"fore": 0.3}}},
    "criteria": [
        {"check": "bearing_load", "min_kN": 10, "max_kN": 75},
        {"check": "bending_stress", "max_MPa": 20},
    ],
    "variables": {
        "bearings.middle.offset_mm": {"min": -3, "max": 3},
        "bearings.middle.x_mm": {"min": 4000, "max": 9000},
        "loads.propeller.weight_kN": {"choices": [30, 34]},
    },
    "sweep": {"designs": DESIGNS, "seed": 3},
    "search": {"trials": TRIALS, "seed": 5},
}
QUICK = {"sweep": {"designs": 4096, "seed": 3}, "search": {"trials": 4, "seed": 5}}
ALONE = {"variables": None, "sweep": None, "search": None}
SNAKEMAKE = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile"]
PATIENCE_S = 240


def saved(folder, segments=SEGMENTS, **sections):
    """The file of the small study with these sections replaced; None removes one."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "segments.csv").write_text(segments, encoding="utf-8")
    study = {key: value for key, value in (LINE | sections).items() if value is not None}
    (folder / "study.yaml").write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8")
    return folder / "study.yaml"


def run_here(studies, out, until="verify"):
    """The stages whose files are missing, in this process and so without starting Snakemake."""
    ran, wanted = [], STAGES[: STAGES.index(until) + 1]
    request = Request(study=studies if isinstance(studies, list) else [studies], out=out, workers=1)
    with planned(request) as plan:
        for job in [("", COMPARE), *((name, stage) for name in plan.sources for stage in STAGES)]:
            if not (fingerprint := out / plan.fingerprint_file(*job)).exists():
                expire(plan, *job)
                fingerprint.parent.mkdir(exist_ok=True)
                fingerprint.touch()
        for name, stage in plan.jobs:
            missing = not all((out / file).exists() for file in plan.outputs(name, stage))
            if missing and stage.replace(COMPARE, "verify") in wanted:
                run_stage(plan, name, stage, Pool, lambda done, total: None)
                ran.append(stage)
    return ran


def summary_of(study, out, capsys):
    """What a run of this study would print at its end, once it has its winner."""
    with planned(Request(study=[study], out=out, workers=1)) as plan:
        print_summary(RunSummary.of(plan))
    return capsys.readouterr().out


def stages_run(finished):
    assert finished.returncode == 0, finished.stderr
    lines = finished.stderr.splitlines()
    return {line.removesuffix(": started") for line in lines if line.endswith(": started")}


def assert_same_results(out, reference):
    """To the last bit."""
    for name in ("sweep.parquet", "trials.parquet"):
        ours, theirs = (pq.read_table(folder / name) for folder in (out, reference))
        assert ours.equals(theirs, check_metadata=True), name
    for name in ("best.yaml", "winner.json"):
        assert (out / name).read_bytes() == (reference / name).read_bytes(), name


def parts(out):
    """When each part of the sweep was written, whether or not the sweep is whole."""
    while True:
        with suppress(FileNotFoundError):  # the folder was renamed meanwhile
            return {path.name: path.stat().st_mtime_ns for path in out.glob("*/part-*.parquet")}


def stored_trials(out):
    """The journal's whole lines that hold a trial."""
    journal = out / "search.journal"
    lines = journal.read_bytes().split(b"\n")[:-1] if journal.exists() else []
    return [line for line in lines if b'"datetime_complete"' in line]


def written(out):
    """When each file was written, but for those that every command renews."""
    renewed = {"lock", ".snakemake", "snakemake.log"}
    files = (path for path in out.rglob("*") if path.is_file() and renewed.isdisjoint(path.parts))
    return {path.relative_to(out): path.stat().st_mtime_ns for path in files}


def wait_for(condition, seconds=PATIENCE_S):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


class Gate:
    """Holds the run that has its `environment` in the middle of "sweep" or of "search"."""

    def __init__(self, folder, stage):
        self._file = folder / stage
        self._file.touch()
        path = [str(Path(__file__).with_name("gates")), os.environ.get("PYTHONPATH")]
        self.environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(filter(None, path)),
            "SHAFTLINE_TEST_GATES": str(folder),
        }

    def reached(self):
        return self._file.with_suffix(".reached").exists()

    def open(self):
        self._file.unlink()


class Running:
    """A command in a process group of its own, and every process seen below it."""

    def __init__(self, command, log, **options):
        self._log = log
        with log.open("wb") as stream:
            options = {"stdout": stream, "stderr": stream} | options
            self.process = subprocess.Popen([*map(str, command)], start_new_session=True, **options)
        self._top = psutil.Process(self.process.pid)
        self.family = {self._top}

    @property
    def output(self):
        return self._log.read_text(encoding="utf-8")

    def look(self):
        with suppress(psutil.NoSuchProcess):
            self.family |= set(self._top.children(recursive=True))
        return [process for process in self.family if is_alive(process)]

    def until(self, condition):
        def happened():
            assert self.process.poll() is None, f"it ended too soon:\n{self.output}"
            return condition()

        found = wait_for(happened)
        self.look()
        return found

    def named(self, *words):
        """Its living processes that have these words in their command."""
        found = []
        for process in self.look():
            with suppress(psutil.NoSuchProcess):
                found += [process] if set(words) <= set(process.cmdline()) else []
        return found

    def listening(self):
        """The hosts at which each process listens, of those that do."""
        hosts = defaultdict(set)
        for process in self.look():
            with suppress(psutil.Error):
                for socket in process.net_connections("inet"):
                    if socket.status == psutil.CONN_LISTEN:
                        hosts[process.pid].add(socket.laddr.ip)
        return hosts

    def signal_all(self, number):
        os.killpg(self.process.pid, number)

    def status(self):
        return self.process.wait(PATIENCE_S)


@contextmanager
def running(command, log, **options):
    run = Running(command, log, **options)
    try:
        yield run
    finally:
        for process in run.look():
            with suppress(psutil.NoSuchProcess):
                process.kill()
        run.status()


@contextmanager
def held(stage, study, out, *arguments):
    """`shaftline run`, once it is held in the middle of this stage, and its gate."""
    gate = Gate(out.parent, stage)
    with started(study, out, *arguments, env=gate.environment) as command:
        command.until(lambda: gate.reached() and parts(out))
        yield command, gate


def started(study, out, *arguments, **options):
    """`shaftline run`, left running."""
    command = [*SHAFTLINE, "run", study, "--out", out, *arguments]
    return running(command, out.with_name(f"{out.name}.output"), **options)
