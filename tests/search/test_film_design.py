"""Designs that are chosen in the film model, checked by solving them afresh in it."""

import json
from itertools import product

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import shaftline
from shaftline.core.sections.paths import locate
from shaftline.core.sections.search import RUN
from support import STUDIES, run, shipped, solved, study_of, with_values

slow = pytest.mark.slow
OFFSETS = ("bearings.middle.offset_mm", "bearings.fore.offset_mm")
SLOPES = ("bearings.stern.slope_mrad", "bearings.stern.aft_slope_mrad")
TIES = {"margin_tie": RUN.margin_tie, "window_mm": RUN.window_mm}


def lined_line(seed):
    """A seeded line, and a design of it whose bore lies along the journal."""
    rng = np.random.default_rng([13, seed])
    diameter = float(rng.integers(25, 60) * 10)
    overhang, spans = diameter * rng.uniform(2.8, 3.6), diameter * rng.uniform(11, 15, 2)
    x = overhang + np.cumsum([0, *spans])
    weight = 1.1 * (diameter / 100) ** 3 * rng.uniform(0.6, 1)
    speed, turn = 50_000 / diameter, weight * diameter / 1e3 * rng.uniform(0.2, 0.8)
    sections = {
        "model": "film",
        "shaft": {"segments": [{"length_mm": x[-1] + diameter, "aft_diameter_mm": diameter}]},
        "propeller": {"x_mm": diameter, "weight_kN": weight},
        "bearings": {
            "stern": {"x_mm": x[0], "length_ratio": 2, "liner": "white_metal", "offset_of": "shaft"}
            | {"slope_mrad": 0, "aft_slope_mrad": 0, "knuckle_fraction": 0.25},
            "middle": {"x_mm": x[1], "offset_mm": 1.5},
            "fore": {"x_mm": x[2], "offset_mm": 0},
        },
        "conditions": {
            "rest": {},
            "ahead": {"speed_rpm": speed},
            "turn": {"speed_rpm": speed, "propeller_moment_kNm": {"starboard": turn}},
        },
        "criteria": [],
    }
    known = dict(zip(OFFSETS, rng.uniform(-1, 0, 2).round(2).tolist(), strict=True))
    line = with_values(study_of(**sections), known)
    ends = shaftline.solve(line, model="linear").curves(
        "ahead", x[0] + diameter * np.array([-1, 1])
    )
    slope = round(1e3 * float(np.diff(ends["deflection_mm"])[0]) / (2 * diameter), 2)
    return sections, known | dict(zip(SLOPES, (slope, slope + 0.3), strict=True))


def with_a_known_pass(seed):
    """Its limits leave the known design a tenth to spare, and it starts from a straight bore."""
    sections, known = lined_line(seed)
    found = solved(with_values(study_of(**sections), known), "film")["conditions"]
    films = [found[name]["bearings"]["stern"]["min_film_um"] for name in ("ahead", "turn")]
    criteria = [{"check": "min_film", "min_um": 0.9 * min(films)}]
    for name in sections["bearings"]:
        loads = [condition["bearings"][name]["reaction_kN"] for condition in found.values()]
        assert min(loads) > 0
        limits = {"min_kN": 0.9 * min(loads), "max_kN": 1.2 * max(loads)}
        criteria.append({"check": "bearing_load", "bearings": [name], **limits})
    variables = {path: {"min": -4, "max": 4, "step": 0.01} for path in OFFSETS}
    variables |= {path: {"min": -0.5, "max": 2.5, "step": 0.01} for path in SLOPES}
    search = {"trials": 1, "finalists": 1, "seed": seed, **TIES}
    study = study_of(**sections | {"criteria": criteria}, variables=variables, search=search)
    assert solved(with_values(study, known), "film")["feasible"]
    return study


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(n, marks=slow) for n in range(2, 20))])
def test_a_design_is_found_wherever_one_is_known_to_pass(seed):
    study = with_a_known_pass(seed)
    assert not solved(study, "film")["feasible"]
    optimum = shaftline.optimise(study)
    afresh = shaftline.solve(optimum.study, model="film")
    assert optimum.feasible
    assert afresh.feasible
    assert afresh.margin == approx(optimum.margin, abs=1e-6)
    assert optimum.explanation["optimum"]["status"] != "proved"


@slow
@pytest.mark.parametrize("seed", range(1, 6))
def test_solins_film_stays_whole_at_every_corner_of_its_tolerances(seed, tmp_path):
    """A separate trust-region search on finite differences reached 0.318."""
    seeded = {"search.seed": seed, "sweep.seed": seed}
    shaftline.save_study(
        shaftline.change(shipped("solin/regimes.yaml"), seeded), tmp_path / "s.yaml"
    )
    assert run("run", tmp_path / "s.yaml", "--out", tmp_path / "out", "--check").returncode == 0
    best = shaftline.load_study(tmp_path / "out/best.yaml")
    ends = []
    for path, tolerance in shipped("solin/regimes.yaml").tolerances.items():
        value = locate(best, path).value
        reach = tolerance.plus_minus or value * tolerance.plus_minus_pct / 100
        ends.append([{path: value - reach}, {path: value + reach}])
    corners = [{k: v for end in corner for k, v in end.items()} for corner in product(*ends)]
    worst = min(shaftline.solve(shaftline.change(best, corner)).margin for corner in corners)
    print(f"seed {seed}: {worst:.4f}")
    assert len(corners) == 32
    assert worst > 0.318 - 0.03


def gearbox(**sections):
    """Its two bearings must share their load within 5 kN."""
    return {
        "shaft": {"segments": [{"length_mm": 7000, "aft_diameter_mm": 400}]},
        "loads": {"wheel": {"x_mm": 6400, "weight_kN": 40}},
        "bearings": {
            "aft": {"x_mm": 800},
            "line": {"x_mm": 3500},
            "gear_aft": {"x_mm": 6100, "group": "gearbox"},
            "gear_fore": {"x_mm": 6900, "group": "gearbox"},
        },
        "groups": {"gearbox": {"offset_mm": 0}},
        "criteria": [
            {"check": "gear_load_difference", "bearings": ["gear_aft", "gear_fore"], "max_kN": 5}
        ],
        "variables": {"groups.gearbox.offset_mm": {"min": -1, "max": 1, "step": 0.1}},
    } | sections


@pytest.mark.parametrize("model", ["linear", "film"])
def test_a_window_narrower_than_its_step_is_warned_of(model):
    """A separate finite-element beam has it from -0.109 to -0.081 mm."""
    explanation = shaftline.optimise(study_of(**gearbox(model=model))).explanation
    (window,) = explanation["windows"].values()
    assert (window["min"], window["max"]) == approx((-0.109, -0.081), abs=1e-3)
    assert any("narrower than its step" in warning for warning in explanation["warnings"])


@pytest.mark.parametrize("model", ["linear", "film"])
def test_an_idle_variable_and_a_range_that_holds_the_winner_back_are_warned_of(model):
    variables = {
        "groups.gearbox.offset_mm": {"min": -0.07, "max": 0.2},
        "shaft.tensile_strength_MPa": {"min": 500, "max": 700},
    }
    study = study_of(**gearbox(model=model, variables=variables, search={"trials": 2}))
    warnings = " ".join(shaftline.optimise(study).explanation["warnings"])
    assert "held back by the end of the range of groups.gearbox.offset_mm" in warnings
    assert "no required check responds to shaft.tensile_strength_MPa" in warnings


@pytest.mark.parametrize("model", ["linear", "film"])
def test_no_offset_moves_unless_that_buys_something(model):
    """The overhang's stress governs, and by statics no offset changes it."""
    study = study_of(
        model=model,
        shaft={"segments": [{"length_mm": 14000, "aft_diameter_mm": 300}]},
        propeller={"x_mm": 200, "weight_kN": 25},
        bearings={"aft": {"x_mm": 1200}, "middle": {"x_mm": 7500}, "fore": {"x_mm": 13500}},
        criteria=[{"check": "minimum_load"}, {"check": "bending_stress", "max_MPa": 12}],
        variables={path: {"min": -3, "max": 3, "step": 0.05} for path in OFFSETS},
        search={"trials": 1, **TIES},
    )
    optimum = shaftline.optimise(study)
    assert optimum.governing.startswith("bending_stress")
    assert optimum.values == approx(dict.fromkeys(OFFSETS, 0))


def test_a_run_has_one_verdict_and_it_is_the_film_models(cli, tmp_path):
    sections, _ = lined_line(0)
    del sections["model"]
    study = study_of(**sections | {"criteria": [{"check": "film"}, {"check": "minimum_load"}]})
    shaftline.save_study(study, tmp_path / "study.yaml")
    finished = cli("run", tmp_path / "study.yaml", "--out", out := tmp_path / "out", "--check")
    winner, best = json.loads((out / "winner.json").read_bytes()), out / "best.yaml"
    film = shaftline.solve(study, model="film")
    assert film.margin != approx(shaftline.solve(study).margin, abs=0.01)
    assert (winner["model"], winner["margin"]) == ("film", approx(film.margin))
    assert shaftline.solve(shaftline.load_study(best)).margin == approx(film.margin)
    assert finished.returncode == (0 if film.feasible else 1)


def test_a_sweep_in_the_film_model_is_the_same_on_any_number_of_workers():
    study = shaftline.change(with_a_known_pass(0), {"sweep": {"designs": 16, "model": "film"}})
    table = shaftline.sweep(study)
    pd.testing.assert_frame_equal(table, shaftline.sweep(study, workers=2), check_exact=True)
    assert set(table["model"]) == {"film"}
    for row in table[table["error"].isna()].to_dict("records")[:4]:
        alone = shaftline.solve(shaftline.change(study, {p: row[p] for p in study.variables}))
        assert row["margin"] == approx(alone.margin, abs=0.01)


@slow
def test_the_linear_model_with_no_tie_reaches_the_proved_optimum(tmp_path):
    """The release found 0.105 for this study."""
    study = shaftline.change(
        shipped("solin/study.yaml"), {"model": "linear", "search.margin_tie": 0}
    )
    shaftline.save_study(study, tmp_path / "study.yaml")
    winner = json.loads(
        run("run", tmp_path / "study.yaml", "--out", tmp_path / "o", "--json").stdout
    )
    assert winner["offsets"]["optimum"]["status"] == "proved"
    assert winner["margin"] == approx(0.105, abs=5e-4)


@slow
def test_a_blended_bore_keeps_both_film_and_pressure(tmp_path):
    assert run("run", STUDIES / "solin_bore/study.yaml", "--out", tmp_path).returncode == 0
    front = pd.read_parquet(tmp_path / "pareto.parquet").sort_values("value_min_film")
    assert front["value_peak_pressure"].is_monotonic_increasing
    both = front.query("value_min_film >= 5 and value_peak_pressure <= 40").iloc[0]
    study = shipped("solin_bore/study.yaml")
    checks = shaftline.solve(shaftline.change(study, dict(both[list(study.variables)]))).criteria
    assert (checks["margin"] >= 0).all()
