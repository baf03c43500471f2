"""Nothing is lost to a crash, and nothing of the user's to a run."""

import errno
import os
import random
import shutil
import signal
import time
from pathlib import Path

import pandas as pd
import pytest
from pipeline.runs import (
    DESIGNS,
    LINE,
    PARTS,
    QUICK,
    TRIALS,
    assert_same_results,
    held,
    parts,
    run_here,
    saved,
    stages_run,
    started,
    stored_trials,
    summary_of,
    wait_for,
    written,
)

from shaftline.core.errors import InputError
from shaftline.optim.cluster.processes import end_all
from shaftline.workflow.run_results import Results

posix = pytest.mark.skipif(os.name != "posix", reason="it needs process groups and signals")


@posix
@pytest.mark.usefixtures("begun")
def test_a_run_goes_on_after_ctrl_c_and_after_kill_9(cli, study, out, reference):
    with held("sweep", study, out, "--workers", 2) as (first, gate):
        first.signal_all(signal.SIGINT)
        assert first.status() == 130
        assert not first.look()
    assert "the same command goes on" in first.output
    assert "Traceback" not in first.output
    kept = parts(out)
    assert 0 < len(kept) < PARTS
    assert not (out / "sweep.parquet").exists()

    gate.open()
    with held("search", study, out, "--workers", 1) as (second, _):
        second.signal_all(signal.SIGKILL)
    trials = stored_trials(out)
    assert 0 < len(trials) < TRIALS
    assert not (out / "trials.parquet").exists()
    with (out / "search.journal").open("ab") as journal:
        journal.write(b'{"op_code":4,"worker_id":"cut sh')

    last = cli("run", study, "--out", out, "--workers", 1, "--until", "verify")
    assert stages_run(last) == {"search", "verify"}
    assert not list(out.glob("**/*.shaftline-draft"))
    assert_same_results(out, reference)
    assert kept.items() <= parts(out).items()
    assert stored_trials(out)[: len(trials)] == trials


@posix
@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_run_goes_on_after_kill_9_at_any_moment(study, out, reference, seed):
    moments = random.Random(seed)
    for attempt in range(1, 60):
        with started(study, out, "--workers", moments.choice([1, 2])) as command:
            end = time.monotonic() + moments.uniform(1, 3 + attempt)
            wait_for(lambda: command.process.poll() is not None or time.monotonic() > end)  # noqa: B023
            if command.process.poll() is not None:
                break
            command.signal_all(signal.SIGKILL)
        for table in out.glob("*.parquet"):
            assert len(pd.read_parquet(table)) in (DESIGNS, TRIALS)
    assert attempt > 1
    assert command.status() == 0, command.output
    assert_same_results(out, reference)
    assert not list(out.glob("**/*.shaftline-draft"))


@posix
def test_a_run_keeps_its_folder_stays_on_loopback_and_ends_with_its_command(cli, study, begun):
    with held("sweep", study, begun, "--workers", 2) as (command, _):
        refused = cli("run", study, "--out", begun)
        assert refused.returncode == 2
        assert "in use by another run" in refused.stderr
        command.until(lambda: len(command.listening()) >= 3)
        assert list(command.listening().values()) == [{"127.0.0.1"}] * 3
        assert len(command.look()) >= 5, "the command, Snakemake, a scheduler, two workers"
        command.process.kill()
        wait_for(lambda: not command.look())


def test_a_killed_workers_chunks_are_done_again(study, begun, reference):
    with held("sweep", study, begun, "--workers", 2, "--until", "sweep") as (command, gate):
        workers = command.named("worker")
        assert len(workers) == 2
        end_all(workers)
        gate.open()
        assert command.status() == 0, command.output
    assert run_here(study, begun) == ["search", "verify"]
    assert_same_results(begun, reference)


def test_a_killed_scheduler_is_an_error_and_no_result(study, begun):
    with held("sweep", study, begun, "--workers", 2) as (command, _):
        (scheduler,) = command.named("shaftline.optim.cluster.node", "scheduler")
        scheduler.kill()
        assert command.status() == 3
        assert not command.look()
    assert "Dask scheduler" in command.output
    assert "Traceback" not in command.output
    assert not (begun / "sweep.parquet").exists()


@posix
@pytest.mark.usefixtures("begun")
def test_a_worker_that_cannot_write_ends_the_run_clearly(study, out):
    """The system refuses to let any file grow to the size of a part, as a full disk would."""
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    # Python would cut its cached bytecode short at that size, too.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    with started(study, out, "--workers", 2, preexec_fn=limit, env=environment) as command:
        assert command.status() == 3
    assert f".parquet: {os.strerror(errno.EFBIG)}" in command.output
    assert "Traceback" not in command.output
    assert not parts(out)
    assert not (out / "sweep.parquet").exists()


@pytest.mark.parametrize("victim", ["part-000002", "trials.parquet"])
def test_a_full_disk_leaves_no_half_written_table(study, out, reference, monkeypatch, victim):
    write = Path.write_bytes

    def filling(path, content):
        if victim not in path.name:
            return write(path, content)
        write(path, content[: len(content) // 2])
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", filling)
        with pytest.raises(OSError, match=f"No space left.*{victim}"):
            run_here(study, out)
    assert not list(out.rglob(f"*{victim}*"))
    kept = parts(out)
    assert len(kept) >= 2
    run_here(study, out)
    assert_same_results(out, reference)
    assert kept.items() <= parts(out).items()


@pytest.mark.parametrize("harm", [Path.unlink, lambda part: os.truncate(part, 100)])
def test_a_lost_or_torn_part_is_made_again(study, out, reference, harm):
    shutil.copytree(reference, out)
    before = parts(out)
    harm(out / "sweep.parquet" / min(before))
    assert run_here(study, out) == ["sweep"]
    assert_same_results(out, reference)
    assert [name for name, _ in parts(out).items() - before.items()] == [min(before)]


@pytest.mark.parametrize("finished", [True, False])
def test_parts_of_a_changed_study_are_never_mixed_in(tmp_path, out, reference, finished):
    shutil.copytree(reference, out)
    if not finished:
        (out / "sweep.parquet").rename(out / ".sweep.unfinished")
        (out / ".sweep.unfinished" / min(parts(out))).unlink()
    study = saved(tmp_path, segments="length_mm,aft_diameter_mm\n12000,330\n")
    run_here(study, out, until="validate")
    assert {path.name for path in out.glob("*.*")} <= {"given.yaml", "search.journal", ".shaftline"}
    run_here(study, out)
    run_here(study, tmp_path / "fresh")
    assert_same_results(out, tmp_path / "fresh")


def test_the_users_files_are_never_removed(tmp_path, out):
    run_here(saved(tmp_path, **QUICK), out)
    own = [out / "notes.txt", out / "sweep.parquet" / "notes.txt", out / "logs" / "yard.log"]
    for path in own:
        path.write_text("mine")
    with (out / "trials.parquet").open("ab") as table:
        table.write(b"changed")
    for sweep in ({"designs": 2000}, None):
        run_here(saved(tmp_path, sweep=sweep, search=None), out)
        assert [path.read_text() for path in own] == ["mine"] * 3
    assert not parts(out)
    assert (out / "trials.parquet").read_bytes().endswith(b"changed")


@pytest.mark.parametrize(
    "name",
    [
        *("best.yaml", "report.html", "trials.parquet", "sweep.parquet", "search.journal"),
        *("sweep.parquet/mine.parquet", "logs", "logs/sweep.log"),
    ],
)
def test_a_users_file_in_the_way_is_refused_at_once(cli, study, out, name):
    (out / name).parent.mkdir(parents=True)
    (out / name).write_text("mine")
    before = written(out)
    refused = cli("run", study, "--out", out)
    assert refused.returncode == 2
    assert str(out / name) in refused.stderr
    assert written(out) == before


def test_an_edited_result_is_not_replaced(study, out, reference):
    shutil.copytree(reference, out)
    (out / "best.yaml").write_text((out / "best.yaml").read_text() + "# checked by class\n")
    with pytest.raises(InputError, match=r"best\.yaml is in the way"):
        run_here(study, out)
    with pytest.raises(InputError, match=r"best\.yaml is an input of this run"):
        run_here(out / "best.yaml", out)


def test_a_design_that_cannot_be_solved_is_a_row_and_is_counted(capsys, tmp_path, out):
    """The shaft ends at 12,000 mm, and the middle bearing may stand beyond it."""
    variables = LINE["variables"] | {"bearings.middle.x_mm": {"min": 4000, "max": 14000}}
    study = saved(tmp_path, **QUICK, variables=variables)
    run_here(study, out, until="report")
    table = pd.read_parquet(out / "sweep.parquet")
    off = table["bearings.middle.x_mm"] > 12_000
    assert off.sum() == pytest.approx(4096 / 5, abs=2)
    assert table.error[off].str.contains("middle").all()
    assert table.margin[off].isna().all()
    assert not table.feasible[off].any()
    unsolved = table.error.notna().sum()
    assert Results(out).winner.sweep.unsolved == unsolved < off.sum() + 10
    assert f"{unsolved} could not be solved" in summary_of(study, out, capsys)


def test_a_sweep_past_the_stated_size_is_refused_with_its_estimate(cli, tmp_path, out):
    refused = cli("run", saved(tmp_path, sweep={"designs": 10**9}), "--out", out)
    assert refused.returncode == 2
    assert "1,000,000,000 designs would take about 60.0 GB" in refused.stderr
    assert "100,000,000" in refused.stderr
    assert not out.exists()


def test_a_sweep_too_large_for_the_disk_is_refused(cli, study, out, reference, monkeypatch):
    usage = shutil.disk_usage(study)._replace(free=500_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    refused = cli("run", study, "--out", out)
    assert refused.returncode == 2
    assert "need about 2.0 MB" in refused.stderr
    assert "has room for 0.5 MB" in refused.stderr
    assert not out.exists()
    real = sum(path.stat().st_size for path in reference.glob("sweep.parquet/*"))
    assert 1e6 < real < 2e6
