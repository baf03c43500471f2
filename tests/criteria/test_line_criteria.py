"""Each check on a beam simple enough to work by hand; the sums are in the assertions."""

from math import pi, sqrt

import pytest
from pytest import approx

from shaftline.core.errors import InputError
from support import shipped, solved, study_of

EI = 206_010 * pi * 400**4 / 64
MODULUS = pi * 400**3 / 32


def line(*criteria, stern=None, **sections):
    """100 kN overhangs 1 m behind a 5 m span: the bearings carry 120 and -20 kN."""
    shaft = {"length_mm": 6000, "aft_diameter_mm": 400, "medium": "weightless"}
    stern = {"x_mm": 1000, "length_mm": 800, "liner": "white_metal", **(stern or {})}
    defaults = {
        "shaft": {"segments": [shaft], "shear_coefficient": "none"},
        "drive": {"power_kW": 4550, "speed_rpm": 146},
        "propeller": {"x_mm": 0, "weight_kN": 100, "thrust_kN": 300},
        "bearings": {"stern": stern, "fore": {"x_mm": 6000}},
        "criteria": list(criteria),
    }
    return study_of(**defaults | sections)


def rows(*criteria, **sections):
    return solved(line(*criteria, **sections))["criteria"]


def numbers(found):
    return [number for row in found for number in (row["value"], row["limit"])]


def test_minimum_load_counts_the_weights_either_side():
    loads = {"mid": {"x_mm": 3500, "weight_kN": 60}, "on_it": {"x_mm": 6000, "weight_kN": 7}}
    found = rows({"check": "minimum_load"}, loads=loads)
    assert numbers(found) == approx([150, 0.2 * 160, 17, 0.2 * 67])
    assert found[0]["margin"] == approx((150 - 32) / 32)


def test_bearing_load_takes_the_vertical_for_least_and_the_resultant_for_most():
    side = {"push": {"x_mm": 1000, "side_force_kN": 50}}
    check = {"check": "bearing_load", "bearings": ["stern"], "min_kN": 5, "max_kN": 100}
    found = rows(check, loads=side)
    assert numbers(found) == approx([120, 5, 130, 100])
    assert [row["margin"] for row in found] == approx([23, -0.3])


def test_a_zero_limit_is_scaled_by_one_of_its_unit_and_a_negative_one_by_its_size():
    checks = ({"check": "bearing_load", "bearings": ["fore"], "min_kN": k} for k in (0, -40))
    assert [row["margin"] for row in rows(*checks)] == approx([-20, 0.5])


@pytest.mark.parametrize(("liner", "limit"), [("white_metal", 0.8), ("compac", 0.6), ("own", 0.3)])
def test_pressure_against_the_liners_limit(liner, limit):
    liners = {"own": {"based_on": "sxl", "max_pressure_MPa": 0.3}}
    found = rows({"check": "pressure"}, stern={"liner": liner}, liners=liners)
    assert numbers(found) == approx([120e3 / (400 * 800), limit])


def test_slope_is_the_chord_across_the_bearing_less_the_bores():
    turn = 100e6 * 5000 / (3 * EI)
    aft = -turn * 400 - 100e3 * 400**2 * (3 * 1000 - 400) / (6 * EI)
    fore = 100e6 * 400 * (5000 - 400) * (2 * 5000 - 400) / (6 * 5000 * EI)
    found = rows({"check": "slope"}, stern={"slope_mrad": 0.2})
    assert numbers(found) == approx([(fore - aft) / 0.8 - 0.2, 0.5 * 0.7 / 0.8])


def test_slope_in_a_point_bearing_is_the_shafts_rotation():
    found = rows({"check": "slope", "bearings": ["fore"], "max_mrad": 0.3})
    assert numbers(found) == approx([100e6 * 5000 / (6 * EI) * 1000, 0.3])


def test_a_length_on_its_limit_is_met():
    found = rows({"check": "length_ratio"}, stern={"liner": "compac"})
    assert numbers(found) == [2, 2, 2, 3]
    assert all(row["met"] for row in found)


def test_a_bearing_placed_by_its_aft_end_is_sized_by_its_journal():
    stern = {"x_mm": None, "length_mm": None, "aft_end_mm": 500, "length_ratio": 2.5}
    found = solved(line(stern=stern))["conditions"]["rest"]["bearings"]["stern"]
    assert (found["x_mm"], found["length_mm"]) == approx((1000, 1000))


@pytest.mark.parametrize(("rpm", "factor"), [(146, 14), (900, 10)])
def test_bearing_span_by_the_rule_in_sitic(rpm, factor):
    found = rows({"check": "bearing_span"}, drive={"power_kW": 1, "speed_rpm": rpm})
    assert numbers(found) == approx([5000, 5500 * sqrt(0.4), 5000, 1000 * factor * sqrt(0.4)])


def test_stresses_over_the_shaft_and_over_a_part():
    whole = {"check": "bending_stress", "max_MPa": 35}
    equivalent = {"check": "equivalent_stress", "max_MPa": 99}
    found = rows(
        whole, whole | {"from_mm": 3500}, equivalent, conditions={"c": {"thrust_fraction": 1}}
    )
    normal, shear = (
        100e6 / MODULUS + 300e3 / (pi * 200**2),
        4550e6 / (146 * pi / 30) / (2 * MODULUS),
    )
    expected = [100e6 / MODULUS, 50e6 / MODULUS, sqrt(normal**2 + 3 * shear**2)]
    assert [row["value"] for row in found] == approx(expected)
    assert [row["label"] for row in found][:2] == ["bending_stress", "bending_stress_2"]


@pytest.mark.parametrize("sizes", [(400, 200), (200, 400)])
def test_stress_at_a_step_is_that_of_the_thinner_side(sizes):
    segments = [
        {"length_mm": length, "aft_diameter_mm": size, "medium": "weightless"}
        for length, size in zip((1000, 5000), sizes, strict=True)
    ]
    found = rows({"check": "bending_stress", "max_MPa": 35}, shaft={"segments": segments})
    assert found[0]["value"] == approx(8 * 100e6 / MODULUS)


def test_shaft_diameter_as_worked_by_sitic():
    found = rows({"check": "shaft_diameter", "shaft": "propeller", "tensile_strength_MPa": 620})
    assert numbers(found) == approx([400, 343.8], rel=2e-4)


@pytest.mark.parametrize(
    ("envelope", "reach"),
    [
        ([[150, 0], [0, 150], [-150, 0], [0, -150]], (50 + 20) / 150),
        ([[0, -150], [-150, 0], [0, 150], [150, 0], [0, -150]], (50 + 20) / 150),
        ([[-40, 10], [0, 10], [0, 30], [-40, 30]], 30 / 20),
    ],
)
def test_flange_load_of_minus_50_kNm_and_20_kN(envelope, reach):
    found = rows({"check": "flange_load", "x_mm": 3500, "envelope": envelope})
    assert numbers(found) == approx([reach, 1])


def test_gear_checks():
    wheel = {"bearings": ["stern", "fore"]}
    found = rows(
        {"check": "gear_load_difference", "max_kN": 50, **wheel},
        {"check": "gear_tilt", "gear": "g", "max_mrad": 0.1, **wheel},
        gears={"g": {"x_mm": 3500, "pitch_diameter_mm": 900}},
        stern={"offset_mm": 2},
    )
    assert numbers(found) == approx([140, 50, 100e6 * 5000 / (24 * EI) * 1000, 0.1])


def test_crank_web_deflection_from_moment_and_heights():
    throw = {"x_mm": 3500, "mm_per_kNm": 0.002, "mm_per_mm": {"stern": 0.01}, "base_mm": 0.03}
    check = {"check": "crank_web_deflection", "throws": {"one": throw}, "max_mm": 0.2}
    assert numbers(rows(check, stern={"offset_mm": 2})) == approx([0.1 - 0.02 - 0.03, 0.2])


def test_an_optional_check_is_reported_but_does_not_decide():
    most = {"check": "bearing_load", "bearings": ["stern"]}
    result = solved(line(most | {"max_kN": 60, "required": False}, most | {"max_kN": 150}))
    assert [row["met"] for row in result["criteria"]] == [False, True]
    assert (result["feasible"], result["margin"]) == (True, approx(0.2))
    assert result["governing"] == "bearing_load_2: stern, rest"


def test_omitted_criteria_are_the_defaults_and_an_empty_list_is_none():
    checks = {row["check"] for row in solved(shipped("solin/published.yaml"))["criteria"]}
    assert checks == {"minimum_load", "pressure", "length_ratio", "slope"}
    assert solved(line())["margin"] is None


@pytest.mark.parametrize(
    ("criterion", "message"),
    [
        ({"check": "pressure", "bearings": ["fore"], "max_MPa": 1}, "needs a length"),
        ({"check": "bearing_load"}, "give min_kN"),
        ({"check": "minimum_load", "bearings": ["sturn"]}, "did you mean 'stern'"),
        ({"check": "minimum_load", "conditions": ["hot"]}, "no condition 'hot'"),
        ({"check": "bending_stress", "max_MPa": 9, "to_mm": 7000}, "off the shaft"),
        ({"check": "bearing_span", "bearings": ["fore"]}, "no span forward"),
        ({"check": "shaft_diameter", "shaft": "propeller"}, "tensile_strength_MPa"),
        ({"check": "flange_load", "x_mm": 1, "envelope": [[0, 0], [1, 1], [2, 2]]}, "convex"),
        (
            {"check": "flange_load", "x_mm": 1, "envelope": [[0, 0], [1, 1], [1, 0], [0, 1]]},
            "convex",
        ),
        (
            {"check": "gear_tilt", "gear": "g", "bearings": ["stern", "fore"], "max_mrad": 1},
            "no gear",
        ),
    ],
)
def test_a_check_that_cannot_apply_is_an_error_and_never_a_pass(criterion, message):
    with pytest.raises(InputError, match=message):
        line(criterion)
