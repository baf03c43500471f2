"""Strain gauges and coupling bolts on a simply supported shaft, worked by hand."""

import numpy as np
import pytest
from pytest import approx

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import to_json
from shaftline.core.sections.yard import Gauge
from shaftline.core.yard import gauges
from shaftline.optim.scoring import score
from support import solved, study_of

BRIDGE = Gauge(x_mm=1000, bridge="half", gauge_factor=2)
STRAIN = 20e3 / (206.01e9 * np.pi * 0.2**3 / 32) * 1e6
BOLTS = {"count": 8, "circle_diameter_mm": 400, "diameter_mm": 40, "preload_kN": 10}


def shaft(**sections):
    """At x = 1 m: moments of 20 and 15 kNm, shears of 20 and 15 kN."""
    return study_of(
        shaft={"segments": [{"length_mm": 4000, "aft_diameter_mm": 200, "medium": "weightless"}]},
        bearings={"a": {"x_mm": 0}, "b": {"x_mm": 4000}},
        loads={"middle": {"x_mm": 2000, "weight_kN": 40, "side_force_kN": -30}},
        **sections,
    )


def read(rows, key="strain_microstrain", gauge=BRIDGE):
    readings = [gauges.GaugeReading(gauge="g", angle_deg=a, **{key: v}) for a, v in rows]
    batch = Batch(shaft())
    expected = gauges.expected_strain(batch, gauge, "rest")
    return to_json(gauges.measured_strain(batch, gauge, expected, readings))


def test_expected_strain_and_output():
    found = to_json(gauges.expected_strain(Batch(shaft()), BRIDGE, "rest"))
    assert (found["moment_kNm"], found["side_moment_kNm"]) == approx((20, 15))
    assert found["strain_microstrain"] == approx(STRAIN)
    assert found["output_mV_V"] == approx(STRAIN * 1e-6 * 2 / 2 * 1e3)


def test_a_turn_of_the_shaft_gives_both_moments_whatever_the_zero():
    """The load bows the shaft down and to port, so the bottom and the port side are stretched."""
    rows = [(0, 7 - STRAIN), (90, 7 - 0.75 * STRAIN), (180, 7 + STRAIN), (270, 7 + 0.75 * STRAIN)]
    for found in (read(rows), read([(a, v / 1e3) for a, v in rows], "output_mV_V")):
        assert (found["moment_kNm"], found["side_moment_kNm"]) == approx((20, 15))
        assert found["difference_kNm"] == approx(0, abs=1e-9)
        assert found["consistent"]
    assert not read([*rows[:3], (270, 0)])["consistent"]


def test_a_plane_that_the_angles_do_not_show_is_not_given():
    for rows in ([(0, -STRAIN), (180, STRAIN)], [(None, STRAIN)]):
        assert (read(rows)["moment_kNm"], read(rows)["side_moment_kNm"]) == (approx(20), None)
    with pytest.raises(InputError, match="show no moment"):
        read([(0, 1), (90, 2)])
    with pytest.raises(InputError, match="bridge and gauge_factor"):
        read([(None, 1)], "output_mV_V", Gauge(x_mm=1000))


def test_a_gauge_beside_a_shoulder_is_warned_of(aligned):
    assert gauges.siting_warnings(Batch(aligned), "g", Gauge(x_mm=6100))
    assert not gauges.siting_warnings(Batch(aligned), "g", Gauge(x_mm=8500))


def coupled(bolts=BOLTS, **limits):
    """A torque of 50 kNm, from a drive that ends at the flange."""
    return shaft(
        flanges={"f": {"x_mm": 1000, "bolts": bolts}},
        propeller={"x_mm": 0, "weight_kN": 0, "thrust_kN": 80},
        drive={"power_kW": 500, "speed_rpm": 300 / np.pi, "x_mm": 1000},
        conditions={"ahead": {"thrust_fraction": 1}, "astern": {"thrust_fraction": -1}},
        criteria=[{"check": "coupling_bolts", **limits}],
    )


def test_bolt_loads():
    """Tension 4 M / (n D), and shear 2 T / (n D) + V / n, with M = 25 kNm and V = 25 kN."""
    rows = solved(coupled(max_MPa=60, max_tension_kN=45, max_shear_kN=40))["criteria"]
    found = {(row["subject"], row["condition"]): row for row in rows}
    tension, shear = 10 + 4 * 25 / (8 * 0.4), 2 * 50 / (8 * 0.4) + 25 / 8
    assert found["f tension", "ahead"]["value"] == approx(tension)
    assert found["f tension", "astern"]["value"] == approx(tension + 80 / 8)
    assert found["f shear", "astern"]["value"] == approx(shear)
    stress = np.sqrt(tension**2 + 3 * shear**2) * 1e3 / (np.pi * 20**2)
    assert found["f stress", "ahead"]["value"] == approx(stress)
    assert [found["f tension", c]["met"] for c in ("ahead", "astern")] == [True, False]


def test_bolts_are_scored_for_many_designs():
    diameters = np.array([20.0, 40.0, 80.0])
    used = 1 - score(coupled(max_MPa=60), {"flanges.f.bolts.diameter_mm": diameters})["margin"]
    assert used * diameters**2 == approx(used[1] * 40**2)


def test_the_criterion_says_what_it_lacks():
    with pytest.raises(InputError, match="give max_MPa"):
        coupled()
    with pytest.raises(InputError, match="no flange has bolts"):
        coupled(None, max_MPa=60)
