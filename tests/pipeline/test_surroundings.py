"""A run in the places where engineers work: containers, unzipped folders, their own settings."""

import io
import json
import os
import shutil
import subprocess
import time

import pytest
from pipeline.runs import (
    ALONE,
    SNAKEMAKE,
    assert_same_results,
    parts,
    run_here,
    running,
    saved,
    stages_run,
)

from shaftline.core.errors import InputError, ShaftlineError
from shaftline.optim.cluster import local
from shaftline.optim.cluster.pool import open_pool
from shaftline.workflow.pipeline import launch
from shaftline.workflow.pipeline.progress import Event, Lines
from shaftline.workflow.pipeline.request import Request
from support import SHAFTLINE

HOURS_AHEAD = 9
NO_NAME_NO_SHELL = """
import os, pwd, sys

def unnamed(uid):
    raise KeyError(uid)

def watch(event, arguments):
    if event == "os.system" or event == "subprocess.Popen" and "-c" in arguments[1]:
        print(arguments, file=open(os.environ["SHELLS"], "a"))

pwd.getpwuid = unnamed
sys.addaudithook(watch)
"""


@pytest.fixture(scope="module")
def unzipped(reference, tmp_path_factory):
    """A run, in a container, of results that a Mac in another time zone has zipped. It lacks a
    part of its sweep, and its user's Dask settings are for a cluster with certificates."""
    pytest.importorskip("pwd")
    folder = tmp_path_factory.mktemp("container")
    out = shutil.copytree(reference, folder / "out")
    for name in parts(out):
        (out / "sweep.parquet" / f"._{name}").write_bytes(b"\0\5\26\7Mac OS X")
    (out / "sweep.parquet" / min(parts(out))).unlink()
    for path in out.rglob("*"):
        os.utime(path, (time.time() + 3600 * HOURS_AHEAD,) * 2)
    (folder / "sitecustomize.py").write_text(NO_NAME_NO_SHELL)
    (folder / "dask.yaml").write_text("distributed: {comm: {require-encryption: true}}")
    gone = ("USER", "LOGNAME", "LNAME", "USERNAME", "XDG_CACHE_HOME")
    environment = {key: value for key, value in os.environ.items() if key not in gone} | {
        "HOME": str(folder / "dask.yaml" / "home"),  # below a file, where not even root may write
        "DASK_CONFIG": str(folder / "dask.yaml"),
        "PYTHONPATH": os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")])),
        "PYTHONUNBUFFERED": "1",
        "SHELLS": str(folder / "shells"),
    }
    command = [*SHAFTLINE, "run", saved(folder), "--out", out, "--workers", "2", "--until=verify"]
    finished = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    return out, finished


def test_a_run_needs_no_home_no_name_and_no_clock(unzipped, reference):
    out, finished = unzipped
    assert stages_run(finished) - {"validate"} == {"sweep", "search", "verify"}
    assert_same_results(out, reference)


def test_the_local_cluster_passes_over_the_users_dask_settings(unzipped):
    assert "Registered to" in (unzipped[0] / "logs" / "cluster.log").read_text(encoding="utf-8")


def test_no_job_goes_through_a_shell(unzipped):
    """On Windows that would be cmd.exe, which cannot work in a folder on a UNC share."""
    out, finished = unzipped
    assert finished.returncode == 0
    assert not out.with_name("shells").exists()


def test_what_macos_leaves_beside_a_part_goes_with_it(unzipped, tmp_path):
    out = shutil.copytree(unzipped[0], tmp_path / "out")
    run_here(saved(tmp_path, **ALONE), out, until="validate")
    assert not list(out.glob("*sweep*"))


def test_a_scheduler_that_cannot_start_is_reported_with_its_reason(monkeypatch):
    monkeypatch.setattr(local, "PYTHON", (*local.PYTHON, "-c", "raise OSError('no ports left')"))
    with pytest.raises(ShaftlineError, match="scheduler stopped: OSError: no ports"), open_pool(2):
        pass


def test_the_cause_is_shown_when_snakemake_stops(tmp_path):
    cause = ["WorkflowError:", "Output given.yaml has older modification time than its input"]
    log = tmp_path / "snakemake.log"
    log.write_text("\n".join([*["Select jobs to execute..."] * 20, *cause, *["Removing"] * 20]))
    assert "\n".join(cause) in str(launch._failure(1, [], log))


def test_snakemake_takes_paths_as_typed_and_from_its_directory(tmp_path):
    saved(tmp_path / "ship").rename(tmp_path / "ship" / "1e3")
    arguments = ["-c1", "-d", "ship", "--until", "validate", "--config", "study=1e3", "out=2024.10"]
    with running([*SNAKEMAKE, *arguments], tmp_path / "output", cwd=tmp_path) as command:
        assert command.status() == 0, command.output
    assert (tmp_path / "ship" / "2024.10" / "given.yaml").exists()


@pytest.mark.parametrize(
    ("typed", "read"), [("007", 7), ("1_000", 1000), ("True", True), ("[draft]", ["draft"])]
)
def test_a_folders_name_is_no_number_and_no_list(typed, read):
    request = Request.configured({"study": "a.yaml", "out": read}, [f"out={typed}"])
    assert request.out.name == typed


def test_a_path_that_a_config_file_has_made_a_number_is_refused():
    with pytest.raises(InputError, match=r"out: a path was read as 2024\.1; put it in quotes"):
        Request.configured({"study": "a.yaml", "out": 2024.10})


def test_no_progress_line_ends_a_run(capfd):
    event = Event("ship", "sweep", "advanced", 3, 16)
    event.send()
    line = capfd.readouterr().out
    assert Event.taken_from(line) == ("", event)
    assert Event.taken_from(f"a library's word {line}") == ("a library's word ", event)
    assert Event.taken_from(line.strip() + line) == ("", event)
    for garbled in (line[:40], line[:40] + line, line[:16] + json.dumps([1]), line[:16] + "{}"):
        assert Event.taken_from(garbled) == ("", None)

    class Closed(io.StringIO):
        def write(self, text):
            raise BrokenPipeError

    Lines(Closed())(event)
