"""Viscosity, the heat balance, and the speed at which a film lifts the journal."""

import math

import numpy as np
import pytest
from bearing_cases import JAKEMAN, RIG, at_sommerfeld, bearing
from pytest import approx

from shaftline.core.bearing.materials import LUBRICANTS, viscosity_at
from shaftline.core.bearing.single import SingleBearing, lift_off_rpm, solve_bearing
from shaftline.core.bearing.stribeck import analyse_bearing

OIL = LUBRICANTS.look_up({}, "iso_vg_100").values
RUNNING = {**RIG, "liner": "white_metal", "speed_rpm": 200}


@pytest.mark.parametrize(
    ("name", "temperature", "published"),
    [("iso_vg_100", 50, 0.057), ("iso_vg_150", 40, 0.136), ("seawater", 20, 1.08e-3)],
)
def test_viscosities_are_sitics(name, temperature, published):
    viscosity, outside = viscosity_at(LUBRICANTS.look_up({}, name).values, temperature)
    assert viscosity.item() == approx(published)
    assert not outside.any()


def test_a_known_viscosity_is_recovered_from_its_neighbours():
    sparse = OIL.model_copy(update={"viscosities": [(40, 0.098), (60, 0.037)]})
    assert viscosity_at(sparse, 50)[0].item() == approx(0.057, rel=0.05)


def test_viscosity_falls_with_temperature_and_is_marked_beyond_its_points():
    viscosity, outside = viscosity_at(OIL, np.arange(10.0, 80, 10))
    assert (np.diff(viscosity) < 0).all()
    assert outside.tolist() == [True, False, False, False, False, False, True]
    hot = solve_bearing(SingleBearing(**RUNNING, supply_temperature_C=59.9))
    assert "extrapolated" in hot.warnings[0]


@pytest.mark.parametrize("pumped", [0, 40])
def test_friction_heats_the_film_until_flow_and_metal_carry_it_off(pumped):
    found = bearing(**RUNNING, cooling_flow_l_min=pumped)
    flow = max(pumped, found["side_flow_l_min"]) / 60e3
    cooling = 885 * 2000 * flow + 250 * math.pi * 0.3 * 0.6
    assert found["temperature_C"] - 50 == approx(found["friction_power_kW"] * 1e3 / cooling)
    at_that_warmth = viscosity_at(OIL, found["temperature_C"])[0].item()
    assert found["viscosity_Pa_s"] == approx(at_that_warmth, rel=0.002)
    assert found["viscosity_Pa_s"] < 0.056


def test_a_given_temperature_or_viscosity_is_kept():
    assert bearing(**RUNNING, temperature_C=40)["viscosity_Pa_s"] == approx(0.098)
    assert bearing(**RUNNING, viscosity_Pa_s=0.02)["viscosity_Pa_s"] == 0.02


def test_a_bearing_that_would_burn_is_flagged():
    solved = solve_bearing(SingleBearing(**RUNNING, tilt_mrad=0.95, viscosity_Pa_s=0.002))
    assert any("past 100 C" in text for text in solved.warnings)


def test_lift_off_is_where_butenschoens_film_is_three_roughnesses():
    # At L/D 1 and So 8.4352 the eccentricity is 0.9: a film of 40 um at 100 rpm.
    given = at_sommerfeld(8.4352, 1) | {"speed_rpm": -250}
    speed, warnings = lift_off_rpm(SingleBearing(**given, roughness_um=40 / 3))
    # The valleys of so rough a surface add a little to the film, and to its leakage.
    assert speed == approx(100, rel=0.03)
    assert not warnings


@pytest.mark.parametrize("liner", ["white_metal", "compac"])
def test_the_regime_changes_at_the_lift_off_speed(liner):
    given = {**RIG, "liner": liner, "tilt_mrad": 0.05}
    speed = lift_off_rpm(SingleBearing(**given, speed_rpm=0))[0]
    regimes = [bearing(**given, speed_rpm=speed * factor)["regime"] for factor in (0.98, 1.02)]
    assert regimes == ["mixed", "hydrodynamic"]


def test_a_journal_that_never_lifts_has_no_lift_off_speed():
    speed, warnings = lift_off_rpm(
        SingleBearing(**JAKEMAN | {"tilt_mrad": 1.3}, liner="white_metal")
    )
    assert speed is None
    assert "does not lift off" in warnings[0]


def test_the_stribeck_curve_falls_from_dry_friction_and_rises_again():
    given = SingleBearing(**RUNNING, tilt_mrad=0.1)
    rows = analyse_bearing(given, stribeck=True).stribeck
    friction, share = (
        [getattr(row, key) for row in rows] for key in ("friction_coefficient", "contact_share")
    )
    assert friction[0] == approx(0.15, rel=0.01)
    lowest = int(np.argmin(friction))
    assert (np.diff(friction[: lowest + 1]) < 0).all()
    assert (np.diff(friction[lowest:]) > 0).all()
    assert friction[-1] > 2 * friction[lowest]
    assert share == sorted(share, reverse=True)
    regimes = list(dict.fromkeys(row.regime for row in rows))
    assert regimes == ["boundary", "mixed", "hydrodynamic"]
