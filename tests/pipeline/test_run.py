"""`shaftline run` and `snakemake`, as a user starts them."""

import os
import re
import time
from contextlib import suppress

import pandas as pd
import pytest
import yaml
from pipeline.runs import (
    DESIGNS,
    QUICK,
    SNAKEMAKE,
    TRIALS,
    Gate,
    assert_same_results,
    run_here,
    running,
    saved,
    stages_run,
    started,
    stored_trials,
    written,
)
from pytest import approx

from shaftline.workflow.pipeline.planning import folder_names
from shaftline.workflow.run_results import Results
from support import STUDIES, json_of, run

AWKWARD = """brod "Čiovo" {x} it's $HOME 船"""


def test_two_workers_in_a_terminal_and_awkward_folders(cli, tmp_path, reference):
    pty = pytest.importorskip("pty")
    study, out = saved(tmp_path / AWKWARD), tmp_path / AWKWARD / AWKWARD
    screen, terminal = pty.openpty()
    os.set_blocking(screen, False)
    shown, environment = b"", os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with started(study, out, "--workers", 2, stderr=terminal, env=environment) as command:
        ended = False
        while not ended:
            time.sleep(0.2)
            command.look()
            ended = command.process.poll() is not None
            with suppress(BlockingIOError):
                while True:
                    shown += os.read(screen, 2**20)
        assert command.status() == 0, shown.decode()
        assert not command.look(), "something outlived the command"
    os.close(terminal)
    os.close(screen)
    assert re.search(rf"sweep.*━.*{DESIGNS:,} of {DESIGNS:,} designs", shown.decode())
    assert_same_results(out, reference)
    winner = Results(out).winner
    verdict = f"Feasible: margin {winner.margin:.3f}, governed by bearing load: aft, hot."
    assert verdict in command.output
    assert f"Search: {TRIALS} trials" in command.output
    assert "Three bearings" in (out / "report.html").read_text(encoding="utf-8")

    before = written(out)
    again = cli("run", study, "--out", out, "--check")
    assert not stages_run(again)
    assert "Nothing to do" in again.stdout
    assert verdict in again.stdout
    assert written(out) == before


def test_snakemake_in_a_checkout_does_the_same(tmp_path, reference):
    study, out = saved(tmp_path / AWKWARD), tmp_path / "results" / "brod-Čiovo-x-it-s-HOME-船"
    arguments = [*SNAKEMAKE, "--cores", 2, "--config", f"study={study}"]
    gate = Gate(tmp_path, "search")
    with running(arguments, tmp_path / "first", cwd=tmp_path, env=gate.environment) as command:
        command.until(gate.reached)
        assert len(command.named("worker")) == 2
        gate.open()
        assert command.status() == 0, command.output
        assert not command.look()
    assert "Feasible: margin" in command.output
    assert_same_results(out, reference)
    assert (out / "report.html").exists()
    with running(arguments, tmp_path / "second", cwd=tmp_path) as command:
        assert command.status() == 0
    assert "Nothing to be done" in command.output


def test_snakemake_refuses_a_misspelt_key(tmp_path, study):
    arguments = [*SNAKEMAKE, "-c1", "--config", f"studi={study}"]
    with running(arguments, tmp_path / "output", cwd=tmp_path) as command:
        assert command.status() == 2
    assert "'study'" in command.output
    assert "Traceback" not in command.output


def test_a_change_reruns_what_it_affects(cli, tmp_path, out):
    def rerun(workers, **sections):
        study = saved(tmp_path, **sections)
        return stages_run(cli("run", study, "--out", out, "--workers", workers))

    sections = QUICK | {"sensitivity": {"about": "given", "points": 5, "samples": 16, "maps": []}}
    assert rerun(2, **sections) == {
        *("validate", "baseline", "sweep", "search", "verify", "sensitivity", "report")
    }
    assert (out / "sensitivity" / "methods.txt").exists()
    assert not (out / "logs" / "cluster.log").exists(), "so little work repays no cluster"
    first, stored = pd.read_parquet(out / "trials.parquet"), stored_trials(out)

    sections["search"] = {"trials": 12, "seed": 5}
    assert rerun(1, **sections) == {"validate", "search", "verify", "report"}
    more = pd.read_parquet(out / "trials.parquet")
    assert (len(first), len(more)) == (4, 12)
    assert more[:4].equals(first)
    assert stored_trials(out)[:4] == stored, "they carry the time at which they were made"

    del sections["sensitivity"]
    assert run_here(saved(tmp_path, **sections), out, until="report") == ["validate", "report"]
    assert not list(out.glob("sensitivity*"))


def test_several_studies_are_compared(cli, tmp_path, out):
    """A line that cannot pass, and a foundation without a line."""
    criteria = [{"check": "bending_stress", "max_MPa": 1}]
    line = saved(tmp_path / "line", **QUICK, criteria=criteria, name="=1+1")
    bed = yaml.safe_load((STUDIES / "g95" / "study.yaml").read_text(encoding="utf-8"))
    bed |= {"sweep": {"designs": 2048}, "search": {"trials": 2, "polish": False}}
    (tmp_path / "line" / "bed.yaml").write_text(yaml.safe_dump(bed, sort_keys=False), "utf-8")
    arguments = ("run", line, line.with_name("bed.yaml"), "--out", out, "--workers", 1)

    run_here([line, line.with_name("bed.yaml")], out, until="search")
    result = json_of(cli(*arguments, "--json"))
    assert [each["feasible"] for each in result["studies"]] == [False, True]
    table = pd.read_parquet(out / "comparison.parquet").set_index("study")
    assert list(table.index) == ["line", "line-bed"]
    for name, row in table.iterrows():
        solved = json_of(cli("solve", out / name / "best.yaml", "--json"))
        assert (row.margin, row.governing) == (approx(solved["margin"]), solved["governing"])
        assert (out / name / "report.html").exists()
    assert table["foundation.bolts.count"].isna().tolist() == [True, False]
    assert table["contact_margin"].isna().tolist() == [False, True]
    assert ",=1+1" not in (out / "comparison.csv").read_text(encoding="utf-8")
    assert len(pd.read_parquet(out / "line-bed" / "pareto.parquet")) > 1

    checked = cli(*arguments, "--check")
    assert checked.returncode == 1
    for words in ("No feasible design", "Nearest design", "Pareto front", "Winners"):
        assert words in checked.stdout


def test_a_dry_run_and_a_part_of_a_run_are_told_in_our_own_words(cli, tmp_path, out):
    study = saved(tmp_path, **QUICK)
    part = cli("run", study, "--out", out, "--until", "baseline", "sweep")
    assert stages_run(part) == {"validate", "baseline", "sweep"}
    assert "given.yaml, baseline.json, sweep.parquet" in part.stdout
    assert "Stopped after baseline and sweep." in part.stdout
    before = written(out)
    dry = cli("run", "--dry-run", study, "--out", out)
    assert not stages_run(dry)
    assert re.findall(r"^(\w+)  ", dry.stdout, re.M) == ["stage", "search", "verify", "report"]
    assert not re.search(
        "(?i)rule|job|snakemake", part.stdout + part.stderr + dry.stdout + dry.stderr
    )
    assert written(out) == before


def test_options_for_snakemake_are_passed_on(cli, study, out):
    dry = cli("run", study, "--out", out, "--dry-run", "--printshellcmds")
    assert not stages_run(dry)
    assert "rule sweep" in dry.stdout
    assert not (out / "given.yaml").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["{study}", "--workers", "0"], "--workers"),
        (["{study}", "--scheduler", "somewhere"], "tcp://HOST:PORT"),
        (["{study}", "{study}"], "named twice"),
        (["{study}", "{study}.missing"], "study.yaml.missing"),
        (["--forceall", "{study}"], "name the study before --forceall"),
        (["{study}", "--until", "swep"], "'sweep'"),
        (["{study}", "--until", "sensitivity"], "this run has no stage sensitivity"),
        (["{study}", "-d", "elsewhere"], "name the folder with --out"),
    ],
)
def test_bad_arguments_make_nothing(cli, study, out, arguments, words):
    refused = cli("run", *(each.format(study=study) for each in arguments), "--out", out)
    assert refused.returncode == 2
    assert words in refused.stderr
    assert not out.exists()


def test_each_study_gets_a_folder_of_its_own(tmp_path):
    files = ["a/ship/study.yaml", "b/Ship/study.yaml", "a/ship/short.yaml", "logs/study.yaml"]
    names = folder_names([tmp_path / file for file in files])
    assert names == ["ship", "Ship-2", "ship-short", "logs-2"]


@pytest.mark.slow
def test_solin(out):
    finished = run("run", STUDIES / "solin" / "study.yaml", "--out", out, "--check")
    assert finished.returncode == 0, finished.stderr
    results = Results(out)
    assert (results.rows("sweep"), results.rows("trials")) == (262_144, 200)
    solved = json_of(run("solve", out / "best.yaml", "--json"))
    assert solved["feasible"]
    assert solved["margin"] == results.winner.margin >= 0.09
    assert re.search(r"Optional checks that fail.*\n +film\w*: stern, astern", finished.stdout)
    assert {"gapsag.csv", "jack.csv"} <= {path.name for path in out.iterdir()}


@pytest.mark.slow
@pytest.mark.timeout(1800)
@pytest.mark.parametrize(
    "study", sorted(STUDIES.glob("*/*.yaml")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_every_shipped_study_runs_once(study, out):
    result = json_of(run("run", study, "--out", out, "--json"))
    assert "report.html" in result["files"]
    assert result["margin"] == json_of(run("solve", out / "best.yaml", "--json"))["margin"]
    assert json_of(run("run", study, "--out", out, "--json"))["jobs"] == 0


@pytest.mark.slow
def test_a_run_in_the_film_model_resumes_to_the_same_tables(tmp_path):
    stern = {"x_mm": 1200, "length_mm": 600, "liner": "white_metal", "offset_of": "shaft"}
    sections = {
        "model": "film",
        "bearings": {"aft": stern, "middle": {"x_mm": 6000}, "fore": {"x_mm": 11000}},
        "conditions": {"cold": {}, "ahead": {"speed_rpm": 150}},
        "criteria": [{"check": "minimum_load"}, {"check": "min_film"}],
        "variables": {
            "bearings.middle.offset_mm": {"min": -3, "max": 3},
            "bearings.aft.slope_mrad": {"min": -1, "max": 1},
            "bearings.aft.length_mm": {"min": 450, "max": 750},
        },
        "sweep": {"designs": 64, "model": "film"},
    }
    for trials, name, workers in ((5, "resumed", 2), (12, "resumed", 2), (12, "whole", 1)):
        study = saved(tmp_path, **sections, search={"trials": trials})
        finished = run("run", study, "--out", tmp_path / name, "--workers", workers, "-U", "verify")
        assert finished.returncode == 0, finished.stderr
    assert_same_results(tmp_path / "resumed", tmp_path / "whole")
