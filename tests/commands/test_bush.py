"""The worked example is that of Bugarin (2023), section 3.9."""

import pytest
from pytest import approx

from support import json_of

EXAMPLE = ["--shaft-mm=250", "--housing-mm=300", "--length-mm=1000", "--max-temperature-C=30"]
CHARTS = [
    "--interference-mm=1.85",
    "--closure-factor=1.147",
    "--running-clearance-mm=0.96",
    "--swell-factor=0.0124",
]


@pytest.mark.parametrize("charts", [CHARTS, []])
def test_worked_example_within_a_hundredth_of_a_millimetre(cli, charts):
    bush = json_of(cli("bush", *EXAMPLE, *charts, "--json"))
    sizes = [bush[key] for key in ("outside_diameter_mm", "bore_mm", "length_mm")]
    assert sizes == approx([301.95, 253.60, 993.64], abs=0.01)
    assert (bush["diameter_tolerance_mm"], bush["length_tolerance_mm"]) == (0.13, 1)
    assert ("interference_mm" in bush["estimated"]) == (not charts)


def test_service_values_by_the_formulas_of_its_chapter_2(cli):
    bush = json_of(cli("bush", *EXAMPLE, "--load-kN=100", "--json"))
    assert bush["fitted_clearance_mm"] == approx(0.96 + 0.07 + 0.31, abs=0.005)
    assert bush["stiffness_kN_mm"] == approx(1000 * 250 * 440 / 25 / 1000)
    assert (bush["shape_factor"], bush["cooling_water_l_min"]) == approx((20, 37.5))
    assert (bush["groove_depth_mm"], bush["pressure_MPa"]) == approx((7, 0.4))
    assert bush["coolant"] == "dry ice"
    # Half of the housing's and the bush's tolerances closes the bore, or fails to.
    spread = (0.1 + 0.13) / 2 * 1.147
    assert bush["tightest_clearance_mm"] == approx(1.34 - spread, abs=0.005)
    assert bush["loosest_clearance_mm"] == approx(1.34 + spread + 0.13 + 0.1, abs=0.005)


def test_a_chart_value_moves_the_size_and_estimates_are_shown_as_such(cli):
    assert json_of(cli("bush", *EXAMPLE, "--interference-mm=2", "--json"))[
        "outside_diameter_mm"
    ] == approx(302.1)
    assert "ESTIMATE" in cli("bush", *EXAMPLE).stdout


def test_more_than_40_K_of_cooling_needs_nitrogen(cli):
    bush = json_of(cli("bush", *EXAMPLE, "--shop-temperature-C=39", "--json"))
    assert bush["coolant"] == "liquid nitrogen"
    # The estimate adds what the polymer shrinks in the 18 K by which this shop is warmer.
    assert bush["inputs"]["interference_mm"] == approx(1.85 + 300 * 151e-6 * 18)


@pytest.mark.parametrize(
    ("change", "check"),
    [
        ("--load-kN=151", "pressure"),
        ("--max-temperature-C=61", "temperature"),
        ("--material=compac", "length_ratio"),
        ("--length-mm=490", "length_ratio"),
        ("--groove-depth-mm=13", "groove_depth"),
    ],
)
def test_each_limit_can_fail(cli, change, check):
    assert json_of(cli("bush", *EXAMPLE, change, "--json"))["governing"] == f"{check}: bush"
    assert cli("bush", *EXAMPLE, change, "--check").returncode == 1


@pytest.mark.parametrize(
    ("change", "word"),
    [
        ("--housing-mm=250", "wider"),
        ("--housing-mm=250.5", "no wall"),
        ("--shaft-mm=nan", "--shaft-mm"),
        ("--material=teak", "teak"),
        ("--min-temperature-C=35", "swap"),
    ],
)
def test_bad_input(cli, change, word):
    finished = cli("bush", *EXAMPLE, change)
    assert finished.returncode == 2
    assert word in finished.stderr
