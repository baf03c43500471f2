"""A batch is checked against the same designs solved one at a time."""

import numpy as np
import pytest
from pytest import approx

from shaftline.core.errors import InputError
from shaftline.optim.scoring import score
from support import shipped, solved, with_values

OFFSETS = {
    "bearings.intermediate.offset_mm": (-2, 3),
    "groups.engine.tilt_mrad": (-1.2, 0.6),
    "bearings.stern.slope_mrad": (0, 1.2),
}
PLACES = {
    "bearings.stern.length_ratio": (1.5, 2.3),
    "bearings.intermediate.x_mm": (7000, 9000),
    "loads.turning_wheel.x_mm": (13000, 14500),
    "bearings.main_2.stiffness_kN_mm": (1000, 5000),
}
SHAFT = {
    "shaft.segments.20.length_mm": (4350, 4400),
    "shaft.segments.20.bore_mm": (0, 200),
    "shaft.segments.2.fore_diameter_mm": (440, 600),
    "shaft.youngs_modulus_MPa": (190e3, 210e3),
    "gravity_m_s2": (9.7, 9.9),
}
LOADS = {
    "propeller.weight_kN": (100, 150),
    "conditions.ahead.thrust_offset_pct.starboard": (-3, 3),
    "conditions.ahead.speed_rpm": (50, 120),
    "conditions.laden.rise_factor": (0.7, 1.3),
    "bearings.intermediate.side_offset_mm": (-1, 1),
    "bearings.stern.temperature_C": (21, 31),
    "criteria.7.max_MPa": (20, 40),
}
WEIGHTS = {"shaft.density_kg_m3": (7700, 8000), "shaft.segments.20.line_load_kN_m": (0, 2)}
REACTION = "conditions.astern.bearings.stern.reaction_kN"


@pytest.fixture(scope="module")
def solin():
    return shipped("solin/study.yaml")


@pytest.mark.parametrize(
    "ranges", [OFFSETS, OFFSETS | PLACES, SHAFT, WEIGHTS, LOADS, PLACES | SHAFT | LOADS]
)
def test_any_fields_vary_together_as_they_do_alone(solin, ranges):
    rng = np.random.default_rng(1)
    count = 600
    designs = {path: rng.uniform(*bounds, count) for path, bounds in ranges.items()}
    designs["bearings.stern.liner"] = rng.choice(["white_metal", "xl"], count)
    scores = score(solin, designs, responses=[REACTION, "value_slope"])
    for row in range(0, count, 100):
        alone = solved(with_values(solin, {path: values[row] for path, values in designs.items()}))
        stern = alone["conditions"]["astern"]["bearings"]["stern"]
        assert scores[REACTION][row] == approx(stern["reaction_kN"], rel=1e-10)
        assert scores["governing"][row] == alone["governing"]
        assert scores["feasible"][row] == alone["feasible"]
        for label in {found["label"] for found in alone["criteria"]}:
            own = [found for found in alone["criteria"] if found["label"] == label]
            worst = min(own, key=lambda found: found["margin"])
            assert scores[f"margin_{label}"][row] == approx(worst["margin"], abs=1e-8)
            if label == "slope":
                assert scores["value_slope"][row] == approx(worst["value"])


def test_the_points_of_a_curve_can_vary(solin):
    corner, corners_kNm = "criteria.8.envelope.0.0", [150, 20, 150, 40]
    margins = score(solin, {corner: corners_kNm})["margin_flange_load"]
    for margin, value in zip(margins, corners_kNm, strict=True):
        rows = solved(with_values(solin, {corner: value}))["criteria"]
        assert margin == approx(min(r["margin"] for r in rows if r["check"] == "flange_load"))
    assert len(set(margins)) == 3


def test_a_design_that_cannot_be_solved_is_a_row_with_its_reason(solin):
    designs = {
        "bearings.intermediate.x_mm": [7284, 30000, 13918, 7284, 7284, 7284, 7300],
        "bearings.intermediate.length_mm": [500, 500, 500, -5, 500, 500, 500],
        "bearings.stern.liner": [*["white_metal"] * 4, "cheese", "white_metal", "white_metal"],
        "bearings.stern.temperature_C": [50, 50, 50, 50, 50, 190, 50],
    }
    scores = score(solin, designs)
    words = ["off the shaft", "same place", "outside the range", "cheese"]
    for row, word in enumerate(words, start=1):
        assert word in scores["error"][row]
    assert np.isnan(scores["margin"][1:5]).all()
    assert not scores["feasible"][1:5].any()
    assert scores["error"][0] is scores["error"][5] is scores["error"][6] is None
    assert "extrapolated" in scores["warning"][5]
    assert scores["margin"][0] == approx(solved(solin)["margin"])


def test_an_empty_cell_leaves_the_field_as_given(solin):
    designs = {
        "bearings.intermediate.offset_mm": [None, 1.1, 0],
        "bearings.stern.liner": [None] * 3,
    }
    first, second, third = score(solin, designs)["margin"]
    assert first == approx(second) == approx(solved(solin)["margin"])
    assert third != approx(first)


def test_a_film_beyond_the_table_is_flagged(solin):
    designs = {"conditions.ahead.speed_rpm": [110, 1], "bearings.stern.liner": ["compac"] * 2}
    plain, flagged = score(solin, designs)["warning"]
    assert plain is None
    assert "outside the table" in flagged


@pytest.mark.parametrize("name", ["margin_slop", "conditions.cold.bearings.stern.reaction", "name"])
def test_an_unknown_response_is_an_error(solin, name):
    with pytest.raises(InputError, match="response"):
        score(solin, {}, responses=[name])


def test_no_designs_give_no_rows(solin):
    assert len(score(solin, {"bearings.stern.slope_mrad": []})["margin"]) == 0
