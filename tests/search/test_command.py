"""Searches and sensitivity studies as a user runs them."""

import json

import pandas as pd
import pytest
from pipeline.runs import run_here
from plain_beam import LINED, WEIGHT_KN, saved

from support import STUDIES, json_of, run

LINER, LENGTH, FORE = "bearings.aft.liner", "bearings.aft.length_mm", "bearings.fore.x_mm"


def finished(study, out, workers=1):
    done = run("run", study, "--out", out, "--workers", workers)
    assert done.returncode == 0, done.stdout + done.stderr
    return (out / "report.html").read_text(encoding="utf-8")


def traded(folder, trials):
    """Only `sxl` may change its length, and the fore bearing may leave the shaft."""
    return saved(
        folder,
        LINED,
        model="linear",
        criteria=[{"check": "pressure", "max_MPa": 0.25}],
        variables={
            LINER: {"choices": ["white_metal", "sxl"]},
            LENGTH: {"min": 300, "max": 1200, "when": {LINER: "sxl"}},
            FORE: {"min": 9000, "max": 10_200},
        },
        objectives=["bearing_length_mm", "margin"],
        sweep={"method": "latin_hypercube", "designs": 500},
        search={"trials": trials},
        sensitivity={"points": 5, "samples": 0},
    )


def test_a_run_gives_the_front_and_reports_every_analysis(tmp_path):
    run_here(traded(tmp_path, 8), out := tmp_path / "out", until="report")
    report = (out / "report.html").read_text(encoding="utf-8")
    front = pd.read_parquet(out / "pareto.parquet")
    best = json_of(run("solve", out / "best.yaml", "--json", "--check"))
    shortest_mm = 1000 * WEIGHT_KN / 2 / (400 * 0.25)
    assert front[LENGTH][0] == pytest.approx(shortest_mm, rel=1e-5)
    assert front.margin[0] == pytest.approx(best["margin"], abs=1e-12)
    for words in (
        "The margin against each variable",
        "could not be solved, and are not drawn",
        "The bearing length in each trial",
        "The Pareto front, from the best",
        "The margin as each variable moves alone",
    ):
        assert words in report


@pytest.mark.slow
def test_more_trials_on_two_workers_end_as_one_run_on_one_does(tmp_path):
    finished(traded(tmp_path, 11), tmp_path / "two", workers=2)
    journal = (tmp_path / "two/search.journal").read_bytes()
    finished(traded(tmp_path, 28), tmp_path / "two", workers=2)
    finished(traded(tmp_path, 28), tmp_path / "one")
    assert (tmp_path / "two/search.journal").read_bytes().startswith(journal)
    for table in ("trials.parquet", "pareto.parquet", "sensitivity.parquet"):
        one, two = (pd.read_parquet(tmp_path / name / table) for name in ("one", "two"))
        pd.testing.assert_frame_equal(one, two, check_exact=True)


@pytest.mark.slow
def test_the_shipped_pareto_study_spans_its_front(tmp_path):
    """From the least length that the liner allows, 1.5 diameters, to the best margin."""
    finished(STUDIES / "solin_pareto/study.yaml", tmp_path, workers=2)
    front = pd.read_parquet(tmp_path / "pareto.parquet")
    assert len(front) >= 15
    assert front.margin[0] >= 0.09
    assert front["bearings.stern.length_ratio"].min() == pytest.approx(1.5, rel=1e-4)


@pytest.mark.slow
def test_the_shipped_sensitivity_study_has_indices_for_every_response(tmp_path):
    finished(STUDIES / "solin_sensitivity/study.yaml", tmp_path)
    assert json.loads((tmp_path / "winner.json").read_bytes())["feasible"]
    indices = pd.read_csv(tmp_path / "sensitivity/indices.csv")
    assert indices.total.notna().all()
    # A reaction is a sum of the variables' effects.
    reaction = indices[indices.response.str.endswith("reaction_kN")]
    assert reaction.first_order.sum() == pytest.approx(1, abs=0.01)
