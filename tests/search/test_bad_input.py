"""Mistakes in `variables` and `objectives` are named before anything is computed."""

import pytest
from plain_beam import LINED, saved

X, LINER = "bearings.fore.x_mm", "bearings.aft.liner"
RANGE, LINERS = {"min": 8000, "max": 9500}, {"choices": ["white_metal", "compac"]}


@pytest.mark.parametrize(
    ("variables", "mend"),
    [
        ({"bearings.for.x_mm": RANGE}, "fore"),
        ({"bearings.fore": RANGE}, "name one value inside it"),
        ({"search.trials": {"min": 1, "max": 9}}, "not part of the design"),
        ({X: {"min": 9500, "max": 8000}}, "swap them"),
        ({X: {"min": 8000}}, "both min and max"),
        ({X: RANGE | {"choices": [9000]}}, "or choices"),
        ({X: RANGE | {"step": 2000}}, "make it smaller"),
        ({X: {"choices": [9000, 9000.0]}}, "listed twice"),
        ({"bearings.aft.length_mm": {"min": -5, "max": 800}}, "greater than 0"),
        ({LINER: {"min": 1, "max": 2}}, "give choices"),
        ({LINER: {"choices": ["compak"]}}, "compac"),
        ({LINER: LINERS | {"points": 1}}, "takes every choice"),
        ({X: RANGE | {"when": {LINER: "compac"}}}, "there is no variable"),
        ({LINER: LINERS, X: RANGE | {"when": {LINER: "sxl"}}}, "there is no choice"),
        ({X: RANGE, LINER: LINERS | {"when": {X: 9000}}}, "has `choices`"),
    ],
)
def test_a_bad_variable_is_named_with_its_mend(cli, tmp_path, variables, mend):
    finished = cli("solve", saved(tmp_path, LINED, variables=variables))
    said = " ".join(finished.stderr.split())
    assert finished.returncode == 2
    assert "variables" in said
    assert mend in said


@pytest.mark.parametrize(
    ("objectives", "mend"),
    [
        (["margin", "margin"], "listed twice"),
        (["margin_bearing_lod"], "margin_bearing_load"),
        (["bearing_length"], "bearing_length_mm"),
        (["friction_loss_kW"], "a condition with a speed"),
        ([LINER], "not a number"),
        (["bearings.fore.length_mm"], "not a number"),
        ([{"response": "margin", "goal": "most"}], "max"),
    ],
)
def test_a_bad_objective_is_named_with_its_mend(cli, tmp_path, objectives, mend):
    study = saved(tmp_path, LINED, variables={LINER: LINERS}, objectives=objectives)
    finished = cli("solve", study)
    said = " ".join(finished.stderr.split())
    assert finished.returncode == 2
    assert "objectives" in said
    assert mend in said
