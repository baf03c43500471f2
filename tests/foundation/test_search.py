"""Searches over foundations, against optima known in closed form."""

import math

import pytest

from shaftline.optim.search.driver import search
from shaftline.optim.winner import choose
from support import STUDIES, changed, json_of, run, shipped

WEIGHT_N = 1_614_502 * 9.81
LEAST_AREA_MM2 = WEIGHT_N / 0.7
RULES = ("weight_pressure", "total_pressure", "total_preload", "bolt_safety")


def fewest_bolts(diameter_mm):
    """At 0.7 MPa of weight, preload must add 1.8 MPa; each bolt gives 560 / 1.25 MPa at most."""
    each_N = 560 / 1.25 * math.pi / 4 * diameter_mm**2
    return 2 * math.ceil(1.8 * LEAST_AREA_MM2 / each_N / 2)


@pytest.fixture
def least(published):
    return published.but(
        criteria=[{"check": rule} for rule in RULES],
        variables={
            "foundation.bolts.count": {"min": 20, "max": 80, "step": 2},
            "foundation.bolts.preload_kN": {"min": 500, "max": 1500},
            "foundation.chocks.length_mm": {"min": 15_000, "max": 40_000},
        },
        objectives=["foundation.bolt_count", "foundation.net_area_mm2"],
        search={"trials": 30},
    )


def test_the_closed_form_is_the_stated_one():
    assert (fewest_bolts(58), round(LEAST_AREA_MM2 / 1e6, 3)) == (36, 22.626)


@pytest.mark.parametrize(("seed", "order"), [(0, 1), (1, -1)])
def test_the_search_finds_the_fewest_bolts_and_the_least_area(least, seed, order):
    objectives = least.sections["objectives"][::order]
    study = least.but(objectives=objectives, search={"trials": 30, "seed": seed}).study()
    scores = choose(study, trials=search(study)).winner.scores
    assert (scores["feasible"], scores["foundation.bolt_count"]) == (True, fewest_bolts(58))
    assert scores["foundation.net_area_mm2"] == pytest.approx(LEAST_AREA_MM2, rel=1e-4)


def test_the_search_steps_over_odd_counts_of_bolts_in_a_wide_range(least):
    variables = least.sections["variables"] | {"foundation.bolts.count": {"min": 10, "max": 200}}
    study = least.but(variables=variables, search={"trials": 64}).study()
    trials = search(study)
    odd = trials["foundation.bolts.count"] % 2 == 1
    assert odd.any()
    assert all(trials["error"][odd])
    assert choose(study, trials=trials).winner.scores["foundation.bolt_count"] == fewest_bolts(58)


def winner_of(study, out):
    finished = run("run", study, "--out", out)
    assert finished.returncode == 0, finished.stderr
    assert "Foundation" in (out / "report.html").read_text(encoding="utf-8")
    return json_of(run("solve", out / "best.yaml", "--json", "--check"))


@pytest.mark.slow
def test_the_command_finds_them_with_its_default_settings(least, tmp_path):
    study = least.but(sweep={}, search={}).saved(tmp_path)
    best = winner_of(study, tmp_path / "out")["foundation"]
    assert best["bolt_count"] == fewest_bolts(58)
    assert best["net_area_mm2"] == pytest.approx(LEAST_AREA_MM2, rel=1e-4)


def test_the_least_resin_is_the_least_area_at_the_least_height():
    """With the chocks' height free too, as far as the resin's own rule allows."""
    study = shipped("g95/study.yaml")
    kept = ("bolts.preload_kN", "chocks.length_mm", "chocks.width_mm", "chocks.height_mm")
    study = changed(
        study,
        criteria=[{"check": rule} for rule in (*RULES, "chock_height")],
        variables={f"foundation.{key}": study.variables[f"foundation.{key}"] for key in kept},
        objectives=["foundation.resin_volume_l"],
        sweep={"responses": ["foundation.net_area_mm2"]},
        search={"trials": 2},
    )
    winner = choose(study, trials=search(study)).winner
    assert winner.scores["feasible"]
    assert winner.scores["foundation.net_area_mm2"] == pytest.approx(LEAST_AREA_MM2, rel=1e-4)
    assert winner.values["foundation.chocks.height_mm"] == pytest.approx(35, rel=1e-4)


@pytest.mark.slow
def test_the_shipped_layout_study_comes_near_the_cheapest_design(tmp_path):
    """By hand: the least area at the least height, in the cheapest resin, on M68 bolts."""
    length_mm, bolts = LEAST_AREA_MM2 / 1090, fewest_bolts(60.639)
    litres = (LEAST_AREA_MM2 * 35 + length_mm * 15 * 50) * 1.1 / 1e6
    cheapest = 42 * litres + (650 + 80) * bolts
    best = winner_of(STUDIES / "g95/study.yaml", tmp_path)["foundation"]
    assert cheapest <= best["cost"] <= 1.03 * cheapest


@pytest.mark.slow
def test_the_shipped_study_with_both_parts_has_a_feasible_winner(tmp_path):
    best = winner_of(STUDIES / "solin_foundation/study.yaml", tmp_path)
    assert best["margin"] >= 0.09
    assert len(best["foundation"]["bearings"]) == 6
