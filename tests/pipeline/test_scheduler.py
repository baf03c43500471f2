"""`--scheduler`, with a real `dask scheduler` and `dask worker` processes on loopback."""

import json
import os
import re
import socket
import sys
from contextlib import ExitStack, suppress
from importlib.metadata import version

import pytest
from pipeline.runs import (
    QUICK,
    assert_same_results,
    held,
    parts,
    run_here,
    running,
    saved,
)

import shaftline
from shaftline.core.errors import ShaftlineError
from shaftline.optim.cluster import client
from shaftline.optim.cluster.pool import open_pool

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
BLINDFOLD = """
import sys

def refuse(event, arguments):
    touches = event == "open" or event.startswith(("os.", "pathlib.", "shutil.", "glob."))
    if touches and {hidden!r} in str(arguments):
        raise FileNotFoundError(2, "this worker cannot see that folder")

sys.addaudithook(refuse)
"""


class Cluster:
    """It works in a folder of its own, and its workers cannot see the test's."""

    def __init__(self, folder, hidden, stack):
        self._folder, self._stack = folder, stack
        self.file = folder / "scheduler.json"
        (folder / "blindfold.py").write_text(BLINDFOLD.format(hidden=str(hidden)))
        self.scheduler = self._start("scheduler", ["scheduler", "--port", 0])
        self.address = self.scheduler.until(self._address)

    def worker(self, name, threads=1, version=None, python=None):
        """Another `version` is the record of an installed package, earlier on its path."""
        path = [os.environ.get("PYTHONPATH", "")]
        if version is not None:
            record = self._folder / name / f"shaftline-{version}.dist-info"
            record.mkdir(parents=True)
            (record / "METADATA").write_text(f"Name: shaftline\nVersion: {version}\n")
            path.insert(0, str(record.parent))
        arguments = ["worker", "--name", name, "--nthreads", threads, "--no-nanny"]
        arguments += ["--preload", self._folder / "blindfold.py", "--local-directory", self._folder]
        if python is not None:
            fields = "namedtuple('version', 'major minor micro releaselevel serial')"
            pretence = f"sys.version_info = {fields}(*{python}, 'final', 0)"
            arguments += ["--preload", f"import sys; from collections import *; {pretence}"]
        worker = self._start(name, arguments, PYTHONPATH=os.pathsep.join(path))
        worker.until(lambda: "Registered to" in worker.output)
        return worker

    def _start(self, name, arguments, **environment):
        command = [*DASK, *arguments, *LOOPBACK, "--scheduler-file", self.file]
        log, options = self._folder / f"{name}.log", {"env": os.environ | environment}
        return self._stack.enter_context(running(command, log, cwd=self._folder, **options))

    def _address(self):
        with suppress(OSError, ValueError):
            return json.loads(self.file.read_text())["address"]


@pytest.fixture
def cluster(tmp_path, tmp_path_factory):
    with ExitStack() as stack:
        yield Cluster(tmp_path_factory.mktemp("cluster"), tmp_path, stack)


@pytest.fixture
def reserved():
    """A loopback port of our own, at which no scheduler can be."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held


def address_of(held):
    return f"tcp://127.0.0.1:{held.getsockname()[1]}"


def test_workers_need_no_folder_and_may_be_killed(cluster, study, out, reference):
    doomed = cluster.worker("doomed")
    cluster.worker("steady", threads=2)
    arguments = ("--scheduler", cluster.address, "--until", "verify")
    with held("sweep", study, out, *arguments) as (command, gate):
        doomed.process.kill()
        assert not command.listening()
        gate.open()
        assert command.status() == 0, command.output
    assert_same_results(out, reference)
    assert cluster.scheduler.process.poll() is None, "the cluster is the user's, and stays up"

    with open_pool(scheduler=str(cluster.file)) as pool, pytest.raises(OSError, match="cannot see"):
        pool.map(open, [study])


def test_a_worker_with_another_version_is_refused_by_name(cli, cluster, study, out):
    cluster.worker("sound")
    with open_pool(scheduler=cluster.address) as pool:
        cluster.worker("stale", version="0.0.1")
        with pytest.raises(ShaftlineError, match="worker 'stale'"):  # though it joined later
            pool.map(abs, range(200))
    cluster.worker("newer", python=(3, 99, 0))
    refused = cli("run", study, "--out", out, "--scheduler", cluster.file)
    assert refused.returncode == 3
    for words in ("worker 'stale'", "Shaftline 0.0.1", f"this is Shaftline {version('shaftline')}"):
        assert words in refused.stderr
    assert re.search(r"worker 'newer' at \S+ has Python 3\.99", refused.stderr)
    assert "sound" not in refused.stderr
    assert not parts(out)


def test_the_python_api_uses_a_cluster_and_hears_of_its_loss(cluster, tmp_path):
    study = shaftline.load_study(saved(tmp_path, **QUICK))
    with (
        pytest.raises(ShaftlineError, match="no worker for 1 s"),
        open_pool(scheduler=cluster.address, wait_s=1),
    ):
        pass
    cluster.worker("only")
    assert shaftline.sweep(study, scheduler=cluster.address).equals(shaftline.sweep(study))
    with open_pool(scheduler=cluster.address) as pool:
        results = pool.each(abs, range(1000))
        next(results)
        cluster.scheduler.process.kill()
        with pytest.raises(ShaftlineError, match=f"{cluster.address} was lost"):
            list(results)


def test_an_unreachable_scheduler_is_a_clear_error_and_costs_no_result(
    cli, reserved, tmp_path, out
):
    run_here(saved(tmp_path, **QUICK), out)
    before = parts(out)
    study = saved(tmp_path, sweep={"designs": 100})
    failed = cli("run", study, "--out", out, "--scheduler", address_of(reserved))
    assert failed.returncode == 3
    assert f"no Dask scheduler answers at {address_of(reserved)}" in failed.stderr
    assert "Traceback" not in failed.stderr
    assert parts(out) == before


def test_a_port_that_never_answers_is_no_scheduler(reserved, monkeypatch):
    monkeypatch.setattr(client, "_CONNECT_S", 1.0)
    reserved.listen()
    with (
        pytest.raises(ShaftlineError, match="no Dask scheduler answers"),
        open_pool(scheduler=address_of(reserved)),
    ):
        pass
