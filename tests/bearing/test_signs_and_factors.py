"""Signs and factors that a comparison with a symmetric or upright bearing would not see."""

import math

import numpy as np
import pytest
from bearing_cases import RIG, WEIGHTLESS, bearing, on_two_bearings
from pytest import approx

from shaftline.core.bearing.lining import Lining
from shaftline.core.sections.bearings import Bearing
from support import solved, study_of


def swung(model, side_slope_mrad, **lining):
    """The aft bearing of a 4 m span, with 10 kN to starboard on its overhang of 1 m."""
    aft = {"x_mm": 1000, "side_slope_mrad": side_slope_mrad, **lining}
    study = study_of(
        shaft=WEIGHTLESS,
        loads={"propeller": {"x_mm": 0, "side_force_kN": 10, "weight_kN": 1e-3}},
        bearings={"aft": aft, "fore": {"x_mm": 5000, "clearance_mm": 1e-3}},
        criteria=[],
    )
    return solved(study, model)["conditions"]["rest"]["bearings"]["aft"]


# Beam theory: M L / (3 E I). Going forward from the loaded end, the shaft runs to port.
SIDE_SLOPE_MRAD = -10e3 * 4 / (3 * 200e9 * math.pi * 0.3**4 / 64) * 1e3


@pytest.mark.parametrize("share", [0, 1, -1])
def test_a_bores_side_slope_is_taken_from_the_shafts(share):
    left = (1 - share) * SIDE_SLOPE_MRAD
    point, long = (
        swung("linear", share * SIDE_SLOPE_MRAD, **own) for own in ({}, {"length_mm": 20})
    )
    assert point["side_relative_slope_mrad"] == approx(left, abs=1e-9)
    assert long["side_relative_slope_mrad"] == approx(left, abs=1e-3)
    assert long["journal_deflection_mm"] == approx(abs(left) * 0.010, abs=1e-5)


def test_a_bore_turned_with_the_shaft_bears_at_its_middle_and_else_at_the_end_it_leans_to():
    lining = {"length_mm": 200, "liner": "white_metal", "clearance_mm": 0.1}
    # Crossing the clearance of 0.05 mm turns the span of 4 m a little further.
    turn = SIDE_SLOPE_MRAD - 0.05 / 4
    less, same, more = (
        swung("contact", share * turn, **lining)["support_point_fraction"] for share in (-1, 1, 3)
    )
    assert less < 0.3
    assert same == approx(0.5, abs=0.06)
    assert more > 0.7


def test_a_journal_that_points_to_starboard_has_its_fore_end_there():
    found = bearing(**RIG, liner="white_metal", speed_rpm=0, tilt_mrad=0.3, side_tilt_mrad=0.1)
    # It rests on the bottom of its aft edge, 0.3 mm under the bore's axis, and is 0.6 m long.
    fore_end = found["map"].journal_mm[:, -1] - found["map"].bore_mm[:, -1]
    assert fore_end == approx([-0.3 + 0.18, 0.06], abs=0.015)


def test_the_aligned_film_of_a_light_load_has_petroffs_friction():
    study = on_two_bearings(load_kN=1e-3, speed_rpm=100, liner="rigid", viscosity_Pa_s=0.1)
    found = solved(study)["conditions"]["c"]["bearings"]["aft"]
    speed = 100 * math.pi / 30
    petroff = math.tau * 0.1 * speed * 0.15**3 * 0.6 / 0.3e-3
    assert found["friction_torque_Nm"] == approx(petroff, rel=1e-3)
    assert found["friction_power_kW"] == approx(petroff * speed / 1e3, rel=1e-3)
    assert found["min_film_um"] == approx(300 * (1 - found["eccentricity"]))
    assert found["eccentricity"] == approx(0, abs=1e-3)


def test_water_is_pumped_at_bugarins_rate_unless_a_flow_is_given():
    found = bearing(**RIG, liner="sxl", speed_rpm=20)
    cooling = 1024.8 * 4000 * 0.15 * 300 / 60e3 + 250 * math.pi * 0.3 * 0.6
    assert found["temperature_C"] - 20 == approx(found["friction_power_kW"] * 1e3 / cooling)


def test_a_bore_has_hertzs_contact_modulus_and_its_grooves_where_they_are_cut():
    own = Bearing(liner="sxl", groove_count=4, groove_width_mm=30)
    bore = Lining("aft", own, {}, {}).bore(0.3, 0.6, np.zeros_like)
    assert 1 / bore.contact_modulus == approx((1 - 0.3**2) / 206e9 + (1 - 0.45**2) / 440e6)
    drawn = bearing(**RIG, liner="sxl", groove_count=4, groove_width_mm=30, speed_rpm=0)["map"]
    expected = [(middle, math.degrees(0.2)) for middle in (-135, -45, 45, 135)]
    assert np.array(sorted(drawn.grooves_deg)) == approx(np.array(expected))
    assert np.trapezoid(drawn.line_load_kN_m, drawn.along_mm / 1e3) == approx(60, rel=1e-3)


def test_a_bore_that_has_run_in_lies_along_the_shaft_sideways_too():
    worn = swung("contact", 0, length_mm=200, liner="white_metal", run_in="rest")
    assert abs(worn["side_relative_slope_mrad"]) < 0.05 * abs(SIDE_SLOPE_MRAD)
