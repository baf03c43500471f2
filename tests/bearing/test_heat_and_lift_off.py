"""Viscosity, the heat balance, and the speed at which a film lifts the journal."""

import math

import numpy as np
import pytest
from bearing_cases import FERRON, JAKEMAN, RIG, at_sommerfeld, bearing
from pytest import approx

from shaftline.core.bearing.materials import LUBRICANTS
from shaftline.core.bearing.single import SingleBearing, lift_off_rpm, solve_bearing
from shaftline.core.bearing.stribeck import analyse_bearing
from shaftline.core.bearing.viscosity import viscosity_at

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


def test_viscosity_falls_with_temperature_and_is_marked_beyond_its_law():
    viscosity, outside = viscosity_at(OIL, np.array([10.0, 20, 60, 61, 120, 121]))
    assert (np.diff(viscosity) < 0).all()
    assert outside.tolist() == [True, False, False, False, False, True]
    assert not solve_bearing(SingleBearing(**RUNNING, supply_temperature_C=70)).warnings
    warm = SingleBearing(**RUNNING | {"liner": "compac"}, supply_temperature_C=40)
    assert "extrapolated" in solve_bearing(warm).warnings[0]
    close = OIL.model_copy(update={"viscosities": [(40, 0.098), (45, 0.075)]})
    assert viscosity_at(close, 60)[1].all()


@pytest.mark.parametrize("density", [850, 920])
@pytest.mark.parametrize("temperature", [55, 80, 120])
def test_a_data_sheets_two_viscosities_give_the_rest_by_astm_d341(temperature, density):
    # The standard's line through 100 and 11.2 mm2/s at 40 and 100 C.
    low, high = (math.log10(math.log10(v + 0.7)) for v in (100, 11.2))
    share = math.log((temperature + 273.15) / 313.15) / math.log(373.15 / 313.15)
    expected = 10**10 ** (low + share * (high - low)) - 0.7
    points = [(40, 100e-6 * density), (100, 11.2e-6 * density)]
    viscosity, outside = viscosity_at(OIL.model_copy(update={"viscosities": points}), temperature)
    assert viscosity.item() == approx(expected * 1e-6 * density, rel=0.005)
    assert not outside.any()


def test_the_shipped_sae_30_oil_keeps_its_grade_at_100_c():
    # SAE J300 gives that grade 9.3 to 12.5 mm2/s.
    assert 9.3 < viscosity_at(OIL, 100)[0].item() / 885e-6 < 12.5


@pytest.mark.parametrize(
    ("speed", "load", "mean", "hottest", "peak"),
    [(2000, 4, 43.7, 49.0, 1.26), (4000, 6, 48.3, 57.9, 1.83)],
)
def test_the_temperatures_are_those_of_ferrons_rig(speed, load, mean, hottest, peak):
    # Ferron, Frene and Boncompain (1983), at second hand.
    found = bearing(**FERRON, speed_rpm=speed, load_kN=load)
    assert found["temperature_C"] == approx(mean, abs=1)
    assert found["peak_temperature_C"] == approx(hottest, abs=1.5)
    assert found["peak_pressure_MPa"] == approx(peak, rel=0.03)
    assert not found["warnings"]


@pytest.mark.parametrize("conductivity", [45, 15])
def test_a_rubbing_journal_has_bloks_flash_temperature(conductivity):
    # Blok's 1.11 mu w U / sqrt(k rho c U b), over the width b of a dry contact on columns.
    dry = {"viscosity_Pa_s": 1e-6, "friction_coefficient": 0.05, "roughness_um": 0.05}
    found = bearing(
        **RIG, **dry, liner="compac", speed_rpm=0.02, journal_conductivity_W_m_K=conductivity
    )
    line_load, sliding, curve = 1e5, 1e-4 * math.pi, 0.15**2 / 1.325e-3
    width = (12 * line_load * curve * 0.025 * 0.145 / 0.55 / 440e6) ** (1 / 3)
    blok = 1.11 * 0.05 * line_load * math.sqrt(sliding / (conductivity * 3.6e6 * width))
    flash = found["peak_temperature_C"] - (2 * found["temperature_C"] - 20)
    assert blok < flash < 1.15 * blok


def test_an_edge_that_rubs_is_far_hotter_than_the_mean_shows():
    level, tilted = (bearing(**RUNNING | {"speed_rpm": 60}, tilt_mrad=tilt) for tilt in (0, 0.7))
    assert level["peak_temperature_C"] < 53
    assert tilted["peak_temperature_C"] - 50 > 3 * (tilted["temperature_C"] - 50)


@pytest.mark.parametrize(
    ("given", "static"),
    [
        # The middles of Bugarin's wet static ranges.
        ({"liner": "compac"}, 0.3),
        ({"liner": "sxl"}, 0.275),
        ({"liner": "xl"}, 0.35),
        ({"liner": "white_metal", "static_friction_coefficient": 0.4}, 0.4),
        ({"liner": "white_metal", "friction_coefficient": 0.5}, 0.5),
    ],
)
def test_the_journal_breaks_away_at_its_static_friction(given, static):
    torque = bearing(**RIG, **given, speed_rpm=0)["friction_torque_Nm"]
    assert torque == approx(static * 60e3 * 0.15, rel=0.01)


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
    assert friction[:2] == approx([0.2, 0.15], rel=0.05)
    lowest = int(np.argmin(friction))
    assert (np.diff(friction[: lowest + 1]) < 0).all()
    assert (np.diff(friction[lowest:]) > 0).all()
    assert friction[-1] > 2 * friction[lowest]
    assert share == sorted(share, reverse=True)
    regimes = list(dict.fromkeys(row.regime for row in rows))
    assert regimes == ["boundary", "mixed", "hydrodynamic"]
