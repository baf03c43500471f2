"""Threads, tightening, resin and cost, against the formulas worked by hand."""

import math

import pytest

from shaftline.core.foundation.bolt import thread_named

approx = pytest.approx


@pytest.mark.parametrize(
    ("name", "pitch_diameter_mm", "minor_diameter_mm"),
    [("M68x6", 64.103, 60.639), ("M42", 39.077, 36.479), ("m 24 X 1.5", 23.026, 22.160)],
)
def test_thread_diameters(name, pitch_diameter_mm, minor_diameter_mm):
    """d - 0.649519 P and d - 1.226869 P; the first is also printed in Buotic (2024)."""
    thread = thread_named(name)
    assert thread.pitch_diameter * 1000 == approx(pitch_diameter_mm, abs=5e-4)
    assert thread.minor_diameter * 1000 == approx(minor_diameter_mm, abs=5e-4)


@pytest.mark.parametrize("name", ["M70", "68x6", "M68x0", "M10x9", "2 inch", ""])
def test_what_is_no_thread(name):
    assert thread_named(name) is None


@pytest.mark.parametrize("shank_mm", [None, 40])
def test_the_threads_root_is_the_smallest_section_of_a_thick_shank(skid, shank_mm):
    result = skid.but({"bolts.smallest_diameter_mm": shank_mm}).solved()
    assert result["bolt_stress_MPa"] == approx(300e3 / (math.pi / 4 * 36.479**2), rel=1e-4)


def test_tightening_by_wrench_and_by_tensioner(skid):
    given = {"friction": 0.1, "nut_diameter_mm": 65, "hole_diameter_mm": 45}
    given |= {"tensioner_area_mm2": 2500, "tensioner_factor": 1.1}
    result = skid.but({f"bolts.{key}": value for key, value in given.items()}).solved()
    lever_mm = 0.16 * 4.5 + 0.1 * (39.077 + 55) / 2
    assert result["tightening_torque_kNm"] == approx(300 * lever_mm / 1000, rel=1e-5)
    assert result["tensioner_pressure_bar"] == approx(1320)
    shear = 300e3 * (0.16 * 4.5 + 0.1 * 39.077 / 2) / (math.pi / 16 * 34**3)
    von_mises = math.sqrt(result["bolt_stress_MPa"] ** 2 + 3 * shear**2)
    assert result["wrench_stress_MPa"] == approx(von_mises, rel=1e-5)


def test_hole_area_follows_from_the_bolts_unless_given(skid):
    result = skid.but({"chocks.hole_area_mm2": None, "bolts.hole_diameter_mm": 50}).solved()
    assert result["net_area_mm2"] == approx(8 * (400 * 255 - math.pi * 25**2))


def test_without_a_stiffness_no_bolt_force_is_given(skid):
    result = skid.but({"bolts.stiffness_kN_mm": None}).solved()
    assert "greatest_bolt_force_kN" not in result["conditions"]["rest"]
    assert {"joint_opening", "sliding", "bolt_service_safety"} == set(result["unchecked"])


def test_resin_volume_cost_and_thermal_growth(skid):
    pouring = {"overpour_width_mm": 20, "overpour_height_mm": 10, "waste_pct": 5}
    prices = {"per_litre": 1, "per_litre_of": {"round": 40}, "per_chock": 7}
    prices |= {"per_bolt_of": {"M42x4.5": 100, "M48": 150}}
    result = skid.but({"pouring": pouring, "prices": prices}).solved()
    litres = 8 * (100_000 * 40 + 400 * 20 * 50) * 1.05 / 1e6
    assert result["resin_volume_l"] == approx(litres)
    assert result["cost"] == approx(40 * litres + 8 * 100 + 8 * 7)
    assert result["thermal_growth_mm"] == approx(11.5e-6 * 40 * 4000)


@pytest.mark.parametrize(
    ("temperature_C", "hours"), [(14, 48), (16.9, 48), (18, 36), (20, 24), (45, 24), (70, 2)]
)
def test_curing_time(skid, temperature_C, hours):
    """Buotic (2024), table 4, without interpolation."""
    assert skid.but({"pouring.temperature_C": temperature_C}).solved()["curing_time_h"] == hours


def test_a_users_resin_brings_its_own_limits_and_source(skid):
    own = {"youngs_modulus_MPa": 5000, "max_weight_pressure_MPa": 0.9, "source": "Certificate 12"}
    draft = skid.but(resins={"round": own})
    (row,) = draft.rows("weight_pressure")
    assert (row["limit"], row["source"]) == (0.9, "Certificate 12")
    assert {"total_pressure", "settlement", "sliding"} <= set(draft.solved()["unchecked"])
