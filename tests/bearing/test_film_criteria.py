"""The checks that need a higher model, alone and in a sweep."""

import numpy as np
import pytest
from bearing_cases import solin
from pytest import approx

from shaftline.core.errors import InputError
from shaftline.optim.scoring import score
from support import changed, solved

WHITE_METAL = {"liner": "white_metal", "slope_mrad": 0.4}


def judged(check, model="linear", conditions=("ahead",), **stern):
    result = solved(solin(*conditions, criteria=[check], **WHITE_METAL | stern), model)
    return result["criteria"][0], result


@pytest.mark.parametrize(
    ("check", "key", "bound", "limit"),
    [
        ({"check": "min_film"}, "min_film_um", "min", 3),
        ({"check": "min_film", "min_um": 200}, "min_film_um", "min", 200),
        ({"check": "peak_pressure"}, "peak_pressure_MPa", "max", 57),
        ({"check": "temperature"}, "temperature_C", "max", 60),
        ({"check": "temperature", "max_C": 51}, "temperature_C", "max", 51),
        ({"check": "temperature", "of": "peak"}, "peak_temperature_C", "max", 60),
    ],
)
def test_a_linear_run_judges_them_by_the_film_model(check, key, bound, limit):
    row = judged(check)[0]
    value = judged(check, "film")[1]["conditions"]["ahead"]["bearings"]["stern"][key]
    assert (row["model"], row["value"], row["bound"]) == ("film", value, bound)
    assert row["limit"] == approx(limit)
    assert row["met"] == (value >= limit if bound == "min" else value <= limit)


def test_the_model_key_chooses_a_quicker_model():
    row, result = judged({"check": "min_film", "model": "linear"})
    assert row["value"] == result["conditions"]["ahead"]["bearings"]["stern"]["min_film_um"]
    dry = judged({"check": "peak_pressure", "model": "contact"})[0]
    assert dry["model"] == "contact"
    assert dry["value"] > 5 * judged({"check": "peak_pressure"})[0]["value"]


def test_the_published_film_check_becomes_the_least_film_in_the_film_model():
    rows = [judged({"check": "film"}, model)[0] for model in ("linear", "contact", "film")]
    assert [(row["unit"], row["bound"]) for row in rows] == [("mm", "max")] * 2 + [("um", "min")]


def test_a_shaft_turned_at_its_lift_off_speed_has_just_a_whole_film():
    row, _ = judged({"check": "lift_off_speed", "max_rpm": 40}, conditions=("rest",), slope_mrad=1)
    study = solin("rest", liner="white_metal", slope_mrad=1)
    turned = {"rest": {"rise_mm": {"engine": 0.25}, "speed_rpm": row["value"]}}
    result = solved(changed(study, conditions=turned), "film")
    assert result["conditions"]["rest"]["bearings"]["stern"]["min_film_um"] == approx(3, rel=0.01)
    assert row["met"] == (row["value"] <= 40)


def test_a_shaft_that_never_lifts_off_fails_with_a_warning():
    check = {"check": "lift_off_speed", "max_rpm": 40}
    row, result = judged(check, conditions=("astern",), slope_mrad=0)
    assert not row["met"]
    assert "does not lift off" in result["warnings"][0]


def test_a_sweep_scores_each_design_as_solve_does():
    check = {"check": "min_film", "model": "film"}
    designs = {
        "bearings.stern.slope_mrad": [0.4, 1.2, 0.4],
        "bearings.stern.liner": np.array(["white_metal", "white_metal", "compac"], dtype=object),
    }
    scores = score(solin("ahead", criteria=[check], **WHITE_METAL), designs)
    alone = [
        judged(check, slope_mrad=slope, liner=liner)[0]["margin"]
        for slope, liner in zip(*designs.values(), strict=True)
    ]
    assert scores["margin"] == approx(alone, abs=0.01)
    assert scores["feasible"].tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("check", "stern", "condition", "words"),
    [
        ({"check": "temperature", "model": "linear"}, WHITE_METAL, "ahead", "cannot judge"),
        ({"check": "min_film", "model": "contact"}, WHITE_METAL, "ahead", "choose linear or film"),
        ({"check": "min_film"}, {}, "ahead", "needs a length and a liner"),
        ({"check": "min_film"}, WHITE_METAL, "rest", "turning shaft"),
        ({"check": "peak_pressure"}, {"liner": "rigid"}, "ahead", "needs max_MPa"),
    ],
)
def test_a_check_that_cannot_be_made_is_refused(check, stern, condition, words):
    with pytest.raises(InputError, match=words):
        solin(condition, criteria=[check], **stern)


def test_a_bore_that_cannot_be_built_is_a_row_in_a_sweep():
    study = solin("rest", liner="sxl", grooves="even", criteria=[{"check": "peak_pressure"}])
    sound, grooved = score(study, {"bearings.stern.groove_width_mm": [7, 500]}, model="contact")[
        "error"
    ]
    assert sound is None
    assert "leave no liner" in grooved


def test_the_asperities_factor_is_the_users_to_change():
    """Pressure is the factor times a function of the gap, so stiffer asperities keep more film."""
    study = solin("rest", **WHITE_METAL)
    usual, same, stiffer = (
        solved(changed(study, liners={"white_metal": own}), "film")["conditions"]["rest"]
        for own in ({}, {"asperity_factor": 0.003}, {"asperity_factor": 0.03})
    )
    assert same == usual
    assert stiffer["bearings"]["stern"]["min_film_um"] > usual["bearings"]["stern"]["min_film_um"]
