"""Hull deflection as a curve, and wear-down by condition."""

import numpy as np
import pytest
from frame_model import Frame
from ship_lines import LINED, MODELS, NAMES, PLACES, both_planes, curve, line

from shaftline.core.errors import InputError
from shaftline.core.validation.plausibility import input_warnings
from support import json_of, solved, study_of

RUNNING = {"speed_rpm": 150}
HOG = curve(lambda x: 0.004 * x * (12 - x), lambda x: 0.002 * x**2)


def numbers(model, condition, **given):
    """Of every bearing, whatever does not say where it lies."""
    result = solved(study_of(**line(**given, conditions={"sea": RUNNING | condition})), model)
    return {
        (name, key): value
        for name, bearing in result["conditions"]["sea"]["bearings"].items()
        for key, value in bearing.items()
        if isinstance(value, float) and key != "offset_mm"
    }


def alike(expected):
    return pytest.approx(expected, rel=2e-3, abs=1e-4)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "more",
    [
        {"support_point_fraction": 0.3, "aft_slope_mrad": 0.6, "knuckle_fraction": 0.3},
        {"run_in": "sea"},
    ],
    ids=["double slope", "run in"],
)
def test_a_hull_that_only_tilts_changes_nothing(model, more):
    tilted = {"hull_deflection": curve(lambda x: 3 - 0.8 * x, lambda x: 0.5 * x, (-500, 20_000))}
    level = numbers(model, {}, stern=LINED | more)
    assert numbers(model, tilted, stern=LINED | more) == alike(level)


@pytest.mark.parametrize("model", MODELS)
def test_a_curve_moves_and_turns_each_bore_as_its_formula_says(model):
    built = {
        name: {"offset_mm": 0.004 * x * (12 - x), "side_offset_mm": 0.002 * x**2}
        | {"slope_mrad": 0.004 * (12 - 2 * x), "side_slope_mrad": 0.004 * x}
        for name, x in zip(NAMES, PLACES / 1000, strict=True)
    }
    built["stern"] = LINED | built["stern"] | {"slope_mrad": 0.3 + built["stern"]["slope_mrad"]}
    found = numbers(model, {"hull_deflection": HOG[::-1]}, stern=LINED)
    assert found == alike(numbers(model, {}, **built))


def test_curves_add_to_what_is_inherited_and_rise_factor_scales_their_own():
    cubic = curve(lambda x: 0.001 * x**3)
    conditions = {
        "light": {"hull_deflection": HOG},
        "laden": {"based_on": "light", "hull_deflection": cubic, "rise_factor": -0.5},
    }
    sections, x = line(conditions=conditions), PLACES / 1000
    heights = 0.004 * x * (12 - x) - 0.0005 * x**3, 0.002 * x**2
    expected = [
        Frame(sections, side, PLACES).solve(PLACES, heights[side], np.zeros((4, 4)))
        for side in (0, 1)
    ]
    assert both_planes(solved(study_of(**sections)), "laden") == pytest.approx(np.array(expected))


def test_a_curve_in_the_ships_own_frame_is_placed_by_its_origin():
    ships = [point | {"x_mm": point["x_mm"] + 4200} for point in HOG]
    found = numbers("linear", {"hull_deflection": ships, "hull_origin_mm": 4200})
    assert found == pytest.approx(numbers("linear", {"hull_deflection": HOG}))


def test_rounding_in_a_dense_table_hardly_turns_a_long_bore():
    """The chord's error is at most 0.01 mm over 700 mm, where the tangent's reaches 0.5 mrad."""
    dense = curve(lambda x: round(0.13 * x, 2), places=range(0, 12_001, 20))
    key = "stern", "relative_slope_mrad"
    found = numbers("linear", {"hull_deflection": dense}, stern=LINED)[key]
    assert found == pytest.approx(numbers("linear", {}, stern=LINED)[key], abs=0.015)


@pytest.mark.parametrize(
    ("places", "message"),
    [
        ((0, 5000, 10_500), "from 0 to 10500 mm.* does not cover 'gear_fore';"),
        ((6000, 12_000), "does not cover 'stern', 'middle';"),
        ((0, 6, 12), "does not cover 'stern', 'middle', 'gear_aft', 'gear_fore'"),
        ((0, 6000, 6000, 12_000), "same x_mm"),
    ],
)
def test_a_curve_that_cannot_place_every_bearing_is_refused(places, message):
    with pytest.raises(InputError, match=message):
        numbers("linear", {"hull_deflection": curve(lambda x: x, places=places)})


def test_a_curve_in_metres_draws_a_warning():
    for factor, warned in ((1, True), (1000, False)):
        sea = {"hull_deflection": curve(lambda x: 1e-5 * x**2), "rise_factor": factor}
        warnings = input_warnings(study_of(**line(conditions={"sea": sea})))
        assert any("is the curve in m?" in str(warning) for warning in warnings) == warned


def test_the_tanker_example_reads_its_curves_and_passes(cli, tmp_path):
    assert cli("init", tmp_path, "--example", "tanker").returncode == 0
    result = json_of(cli("solve", tmp_path / "study.yaml", "--json", "--check"))
    hot, laden = (result["conditions"][name]["bearings"]["main_2"] for name in ("hot", "laden"))
    x, rise = np.loadtxt(tmp_path / "hull_laden.csv", delimiter=",", skiprows=2).T
    between_the_points = np.interp(hot["x_mm"], x, rise)
    assert laden["offset_mm"] - hot["offset_mm"] == pytest.approx(between_the_points, abs=0.005)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("offset_of", ["bore", "shaft"])
def test_wear_lowers_the_bottom_of_a_bore_and_leaves_its_top(model, offset_of):
    stern, middle = LINED | {"offset_of": offset_of}, {"clearance_mm": 0.3}
    worn = numbers(model, {"wear_mm": {"stern": 0.4, "middle": 0.1}}, stern=stern, middle=middle)
    centred = offset_of == "bore" and model != "linear"
    stern |= {"clearance_mm": 1.1, "offset_mm": -0.2 if centred else -0.4}
    assert worn == alike(
        numbers(model, {}, stern=stern, middle={"clearance_mm": 0.4, "offset_mm": -0.1})
    )


def test_wear_is_inherited_by_bearing_and_belongs_to_its_condition_alone():
    conditions = {
        "new": {},
        "worn": {"based_on": "new", "wear_mm": {"stern": 0.4, "middle": 0.1}},
        "older": {"based_on": "worn", "wear_mm": {"stern": 0.7}, "rise_factor": 2},
    }
    criteria = [{"check": "slope", "bearings": ["stern"]}]
    result = solved(study_of(**line(stern=LINED, conditions=conditions, criteria=criteria)))
    offsets = [
        [own["bearings"][name]["offset_mm"] for name in NAMES[:2]]
        for own in result["conditions"].values()
    ]
    assert np.array(offsets) == pytest.approx(np.array([[0, 0], [-0.4, -0.1], [-0.7, -0.1]]))
    half_the_clearance_over_the_length = np.array([0.7, 1.1, 1.4]) / 2 / 0.7
    limits = [check["limit"] for check in result["criteria"]]
    assert limits == pytest.approx(half_the_clearance_over_the_length)


def test_wear_of_an_unknown_bearing_is_refused():
    with pytest.raises(InputError, match="sterm"):
        numbers("linear", {"wear_mm": {"sterm": 0.1}})
