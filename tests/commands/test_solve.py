import subprocess
import sys

import pandas as pd
from pytest import approx

import shaftline
from shaftline.workflow.presentation.verdict import verdict_line
from support import STUDIES, changed, json_of, shipped

SOLIN = STUDIES / "solin" / "study.yaml"


def test_json_has_the_documented_names(cli):
    result = json_of(cli("solve", SOLIN, "--json"))
    assert (result["format"], result["model"], result["feasible"]) == (1, "linear", False)
    stern = result["conditions"]["ahead"]["bearings"]["stern"]
    fixed = {"reaction_kN", "side_reaction_kN", "journal_deflection_mm", "min_film_um", "regime"}
    assert fixed <= set(stern)
    row = {"check", "subject", "condition", "value", "limit", "unit", "margin", "required", "met"}
    assert all(row <= set(found) for found in result["criteria"])
    assert result["margin"] == approx(min(r["margin"] for r in result["criteria"] if r["required"]))
    assert len(result["influence_kN_mm"]) == 8


def test_a_failing_design_exits_with_1_only_under_check(cli):
    plain = cli("solve", SOLIN)
    assert (plain.returncode, cli("solve", SOLIN, "--check").returncode) == (0, 1)
    assert "Not feasible" in plain.stdout
    assert "fails (optional)" in plain.stdout


def test_a_missing_file_exits_with_2(cli, tmp_path):
    finished = cli("solve", tmp_path / "nowhere.yaml", "--json")
    assert (finished.returncode, finished.stdout) == (2, "")
    assert "nowhere.yaml" in finished.stderr


def test_names_are_printed_as_text(cli, tmp_path):
    text = (STUDIES / "rtflex40" / "published.yaml").read_text()
    (tmp_path / "s.yaml").write_text(text.replace("line_1:", '"[red]:ship:\\e[2J":'))
    assert "[red]:ship:\\x1b[2J" in cli("solve", tmp_path / "s.yaml").stdout


def test_a_name_cannot_turn_the_numbers_round(cli, tmp_path):
    text = (STUDIES / "rtflex40" / "published.yaml").read_text()
    (tmp_path / "s.yaml").write_text(text.replace("line_1:", '"a\\u202e":'))
    assert "a\\u202e" in cli("solve", tmp_path / "s.yaml").stdout


def test_a_failure_is_never_rounded_to_zero():
    assert "margin -2.0e-05" in verdict_line(-2e-5, "pressure")


def test_solve_imports_nothing_heavy():
    command = [sys.executable, "-P", "-X", "importtime", "-m", "shaftline", "solve", SOLIN]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    heavy = {"dask", "distributed", "optuna", "snakemake", "scipy", "pandas", "matplotlib"}
    assert "numpy" in imported
    assert not heavy & imported


def test_the_studys_model_judges_unless_another_is_asked_for(cli, tmp_path):
    study = changed(shipped("rtflex40/published.yaml"), model="contact")
    path, table = tmp_path / "study.yaml", tmp_path / "summary.csv"
    shaftline.save_study(study, path)
    assert json_of(cli("solve", path, "--json"))["model"] == "contact"
    assert json_of(cli("solve", path, "--json", "--model", "linear"))["model"] == "linear"
    cli("export", path, "--out", table, "--table", "summary")
    assert "model,contact" in table.read_text(encoding="utf-8")
    solved, linear = shaftline.solve(study), shaftline.solve(study, model="linear")
    scores = shaftline.score(study, pd.DataFrame({"gravity_m_s2": [study.gravity_m_s2]}))
    assert (solved.model, linear.model) == ("contact", "linear")
    assert scores.margin[0] == approx(solved.margin) != linear.margin
