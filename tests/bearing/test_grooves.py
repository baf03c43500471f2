"""The linear and contact models count a bearing's grooves, on the safe side of the film model."""

import math

import numpy as np
import pytest
from bearing_cases import WEIGHTLESS
from pytest import approx

from support import solved, study_of


def aligned_line(weight_kN, side_kN=0, speed_rpm=200, diameter_mm=300, **aft):
    """Two like bearings with a like load on each, so that the stiff shaft lies level in both."""
    load, lined = {"weight_kN": weight_kN, "side_force_kN": side_kN}, {"offset_of": "shaft", **aft}
    segment = WEIGHTLESS["segments"][0] | {"aft_diameter_mm": diameter_mm}
    return study_of(
        shaft=WEIGHTLESS | {"segments": [segment], "youngs_modulus_MPa": 1e6},
        loads={"aft": {"x_mm": 1000, **load}, "fore": {"x_mm": 4000, **load}},
        bearings={"aft": {"x_mm": 1000, **lined}, "fore": {"x_mm": 4000, **lined}},
        conditions={"c": {"speed_rpm": speed_rpm}},
        criteria=[{"check": "film", "bearings": ["aft"]}],
    )


def film_um(study, model):
    return solved(study, model)["conditions"]["c"]["bearings"]["aft"]["min_film_um"]


@pytest.mark.parametrize("model", ["linear", "contact", "film"])
def test_grooves_all_round_a_polymer_break_its_film_in_every_model(model):
    def line(grooves):
        return study_of(
            shaft={"segments": [{"length_mm": 3000, "aft_diameter_mm": 200}]},
            loads={"propeller": {"x_mm": 670, "weight_kN": 12}},
            bearings={
                "aft": {"x_mm": 670, "length_mm": 400, "liner": "sxl", "offset_of": "shaft"}
                | {"grooves": grooves, "clearance_mm": 0.4},
                "fore": {"x_mm": 2330},
            },
            conditions={"c": {"speed_rpm": 300}},
            criteria=[{"check": "film", "bearings": ["aft"]}],
        )

    assert solved(line("upper"), model)["feasible"]
    grooved = solved(line("even"), model)
    assert not grooved["feasible"]
    assert any("grooves" in warning for warning in grooved["warnings"]) == (model != "film")


@pytest.mark.parametrize("seed", range(60))
def test_the_film_is_never_half_as_thick_again_as_the_film_models(seed):
    rng = np.random.default_rng([7, seed])
    diameter, ratio = rng.uniform(150, 600), rng.uniform(0.8, 2.5)
    clearance, pressure = 10 ** rng.uniform(-3, -2.4), 10 ** rng.uniform(-1.5, -0.1)
    sommerfeld, speed = 10 ** rng.uniform(-0.5, 3), rng.choice([-150, 150])
    grooves, count = rng.choice(["sides", "even", "even", "upper"]), int(rng.integers(3, 20))
    aft = {
        "length_mm": ratio * diameter,
        "liner": str(rng.choice(["white_metal", "sxl"])),
        "clearance_mm": clearance * diameter,
        "viscosity_Pa_s": 1e6 * pressure * clearance**2 / (sommerfeld * 5 * math.pi),
        "grooves": str(grooves),
    }
    if grooves != "sides":
        aft["groove_count"] = count
    if seed % 2:
        pitch = math.pi * diameter / aft.get("groove_count", 2)
        aft["groove_width_mm"] = pitch * rng.uniform(0.05, 0.5)
    load, angle = pressure * ratio * diameter**2 / 1e3, rng.normal(0, 0.4) * (seed % 3 > 0)
    line = aligned_line(load * math.cos(angle), load * math.sin(angle), speed, diameter, **aft)
    assert film_um(line, "linear") < 1.5 * film_um(line, "film")


def test_side_grooves_clear_of_the_load_leave_the_published_plain_bush():
    def film(**grooves):
        lined = {"length_mm": 600, "liner": "white_metal", "viscosity_Pa_s": 0.06}
        return film_um(aligned_line(90, **lined, **grooves), "linear")

    assert film(grooves="sides") == approx(film(grooves="none"), rel=1e-12)
    assert film(grooves="sides", groove_width_mm=250) < 0.7 * film(grooves="none")


def test_a_load_that_the_rotation_leads_into_a_groove_is_worse_than_one_that_leaves_it():
    """The film model says which side that is."""
    lined = {"length_mm": 600, "liner": "white_metal", "viscosity_Pa_s": 0.02}
    lines = [aligned_line(60, side, speed, **lined) for side in (-70, 70) for speed in (-99, 99)]
    linear, true = (np.array([film_um(line, m) for line in lines]) for m in ("linear", "film"))
    assert ((linear > linear.mean()) == (true > true.mean())).all()
