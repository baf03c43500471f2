"""A bearing that the shaft has left fails its least load, and ever more as the gap grows."""

import numpy as np
import pytest
from pytest import approx

from support import solved, study_of

LEAST_LOADS = [
    {"check": "bearing_load", "min_kN": 0, "bearings": ["second"]},
    {"check": "minimum_load", "fraction": 0, "bearings": ["second"]},
]
LINED = {"length_mm": 400, "offset_of": "shaft"}
KINDS = {
    "a point": ({}, 0),
    "a point with a top shell": ({"clearance_mm": 0.6}, 0),
    "white metal at rest": (LINED | {"liner": "white_metal"}, 0),
    "white metal running": (LINED | {"liner": "white_metal"}, 100),
    "polymer running": (LINED | {"liner": "compac"}, 100),
}


def line(offset_mm, speed_rpm=0, criteria=LEAST_LOADS, **second):
    return study_of(
        shaft={"segments": [{"length_mm": 14000, "aft_diameter_mm": 400}]},
        propeller={"x_mm": 400, "weight_kN": 65},
        bearings={
            "aft": {"x_mm": 1500},
            "second": {"x_mm": 5500, "offset_mm": offset_mm, **second},
            "third": {"x_mm": 9000},
            "fore": {"x_mm": 13500},
        },
        conditions={"c": {"speed_rpm": speed_rpm}},
        criteria=criteria,
    )


@pytest.mark.parametrize("model", ["contact", "film"])
def test_a_lifted_bearing_fails_and_says_by_how_much(model):
    # The gap and the reactions are those of a separate finite-element beam.
    result = solved(line(-1.5), model)
    bearings = result["conditions"]["c"]["bearings"]
    reactions = [bearing["reaction_kN"] for bearing in bearings.values()]
    assert reactions == approx([123.34, 0, 55.94, 21.15], abs=0.01)
    assert bearings["second"]["lift_mm"] == approx(1.406, abs=1e-3)
    assert [bearing.get("note") for bearing in bearings.values()] == [
        *(None, "lifted by 1.4 mm", None, None)
    ]
    assert [(c["met"], c["note"]) for c in result["criteria"]] == [(False, "lifted by 1.4 mm")] * 2


@pytest.mark.parametrize("second", [{}, {"clearance_mm": 0.6}, {"stiffness_kN_mm": 300}])
@pytest.mark.parametrize("offset", [0.1, -0.3, -1.5])
def test_the_margin_of_one_lifted_point_is_that_of_the_linear_model(offset, second):
    # The linear model's negative reaction is the pull that holds the shaft on its seat.
    linear, contact = (solved(line(offset, **second), m)["margin"] for m in ("linear", "contact"))
    assert contact == approx(linear, rel=1e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_the_margin_goes_on_falling_across_the_clearance_and_on_the_top_shell(kind):
    second, speed = KINDS[kind]
    offsets = [0.4, -0.6, -0.9, -1.5, -2.5, -4.5]
    results = [solved(line(offset, speed, **second), "film") for offset in offsets]
    assert (np.diff([result["margin"] for result in results]) < 0).all()
    assert [result["feasible"] for result in results] == [True] + [False] * 5
    notes = [result["criteria"][0].get("note") for result in results]
    assert notes[0] is None
    assert notes[-1] == ("on the top shell" if second else "lifted by 4.4 mm")
    assert speed or notes[1].startswith("lifted by 0.")


def test_a_film_that_carries_the_shaft_is_judged_by_its_reaction():
    result = solved(line(0.1, 100, **KINDS["white metal running"][0]), "film")
    second = result["conditions"]["c"]["bearings"]["second"]
    assert second["lift_mm"] > 0.05
    assert result["criteria"][0]["value"] == second["reaction_kN"] > 0


def test_a_negative_limit_allows_a_load_on_the_top_shell():
    criteria = [{"check": "bearing_load", "min_kN": -100, "bearings": ["second"]}]
    result = solved(line(-1.5, criteria=criteria, clearance_mm=0.6), "contact")
    reaction = result["conditions"]["c"]["bearings"]["second"]["reaction_kN"]
    assert -100 < result["criteria"][0]["value"] == reaction < 0
    assert not solved(line(-4, criteria=criteria), "contact")["feasible"]
