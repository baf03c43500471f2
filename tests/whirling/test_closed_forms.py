"""Whirling against closed forms, recomputed values and ROSS."""

import json
import math
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from whirling_lines import critical, solin, whirl

from shaftline.core.batch import Batch
from shaftline.core.whirling.analysis import whirling_of
from shaftline.core.whirling.rotor import FreeShaft
from shaftline.core.whirling.supports import supports_in
from support import changed, random_line, study_of

E, G, DENSITY = 206e9, 79e9, 7850


def shaft(length_mm, diameter_mm, medium="air", **more):
    segment = {"length_mm": length_mm, "aft_diameter_mm": diameter_mm, "medium": medium}
    return {
        "segments": [segment],
        "youngs_modulus_MPa": E / 1e6,
        "shear_modulus_MPa": G / 1e6,
        **more,
    }


def massless(length_mm, diameter_mm):
    return shaft(length_mm, diameter_mm, "weightless", shear_coefficient="none")


def bending_stiffness(diameter):
    return E * math.pi * diameter**4 / 64


def hertz(mass, compliance):
    return 1 / math.sqrt(mass * compliance) / (2 * math.pi)


def mass_between_bearings(aft=None, fore=None, **sections):
    """1,000 kg at the middle of 4 m of massless shaft, which sinks L^3 / 48 EI under a newton."""
    bearings = {"aft": {"x_mm": 0, **(aft or {})}, "fore": {"x_mm": 4000, **(fore or aft or {})}}
    loads = {"wheel": {"x_mm": 2000, "weight_kN": 1, "mass_kg": 1000}}
    study = study_of(shaft=massless(4000, 200), bearings=bearings, loads=loads, **sections)
    return whirl(study), 4**3 / 48 / bending_stiffness(0.2)


@pytest.mark.parametrize("diameter", [0.1, 0.6])
def test_a_pinned_spinning_timoshenko_beam(diameter):
    """With v = sin(kx), (rho A w^2 - S k^2)(J w^2 - EI k^2 - S) = (S k)^2, S being kappa G A. At a
    critical speed of order n the gyroscopic moment makes J = rho I (1 -+ 2 / n)."""
    length, area, second = 5, math.pi * diameter**2 / 4, math.pi * diameter**4 / 64
    shear = 0.9 * G * area
    study = study_of(
        shaft=shaft(5000, diameter * 1e3, shear_coefficient=0.9),
        bearings={"aft": {"x_mm": 0}, "fore": {"x_mm": 5000}},
    )

    def frequency(mode, rotary):
        k, inertia = mode * math.pi / length, rotary * DENSITY * second
        product = np.polymul([DENSITY * area, -shear * k**2], [inertia, -E * second * k**2 - shear])
        squares = np.roots(np.polysub(product, [(shear * k) ** 2]))
        return math.sqrt(squares[squares > 0].min()) / (2 * math.pi)

    result = whirl(study)
    for mode in (1, 2, 3):
        assert result.frequencies_Hz[mode - 1] == pytest.approx(frequency(mode, 1), rel=3e-4)
        for direction, rotary in (("forward", -1), ("backward", 3)):
            speed = critical(result, 1, direction, mode)
            assert speed == pytest.approx(60 * frequency(mode, rotary), rel=5e-4)
        sine = np.sin(mode * math.pi * result.x_mm / 5000)
        assert np.abs(result.mode_shapes[mode - 1].deflection) == pytest.approx(abs(sine), abs=3e-3)


@pytest.mark.parametrize(("immersion", "wet"), [(None, 1), (0.5, 0.5), (0, 0)])
def test_an_overhung_disc_with_gyroscopic_moments_and_entrained_water(immersion, wet):
    """Den Hartog's frequency equation, (a11 m w^2 - 1)(a22 J w^2 - 1) = a12^2 m J w^4, in which
    J = Id -+ Ip / n at a critical speed of order n."""
    a, span, stiffness = 1.2, 5, bending_stiffness(0.3)
    a11, a12 = a**2 * (span + a) / 3 / stiffness, a * (2 * span + 3 * a) / 6 / stiffness
    a22 = (span + 3 * a) / 3 / stiffness
    mass, polar, diametral = 5000 * (1 + 0.15 * wet), 4000 * (1 + 0.3 * wet), 2000 * (1 + 0.6 * wet)
    propeller = {"mass_kg": 5000, "density_kg_m3": 7600, "blades": 5, "polar_inertia_kg_m2": 4000}
    study = study_of(
        shaft=massless(6200, 300),
        propeller={"x_mm": 0, **propeller},
        loads={"flange": {"x_mm": 6200, "weight_kN": 50}},
        bearings={"aft": {"x_mm": 1200}, "fore": {"x_mm": 6200}},
        conditions={"trial": {"immersion": immersion}},
    )

    def frequencies(inertia):
        terms = [(a11 * a22 - a12**2) * mass * inertia, -(a11 * mass + a22 * inertia), 1]
        squares = np.sort(np.roots(terms))
        return np.sqrt(squares[squares > 0]) / (2 * math.pi)

    result = whirl(study)
    assert result.frequencies_Hz == pytest.approx(frequencies(diametral), rel=1e-9)
    for order in (1, 5, 10):
        for direction, sign in (("forward", -1), ("backward", 1)):
            found = [
                each.speed_rpm
                for each in result.critical_speeds
                if (each.order, each.direction) == (order, direction)
            ]
            expected = 60 * frequencies(diametral + sign * polar / order) / order
            assert found == pytest.approx(expected, rel=1e-9)


def test_side_stiffness_gives_each_plane_its_own_frequency():
    result, own = mass_between_bearings({"stiffness_kN_mm": 20, "side_stiffness_kN_mm": 5})
    expected = [hertz(1000, own + 1 / (2 * k)) for k in (5e6, 20e6)]
    assert result.frequencies_Hz == pytest.approx(expected, rel=1e-9)
    assert [shape.plane for shape in result.mode_shapes] == ["side", "up"]


def test_the_hull_yields_under_both_bearings_together():
    """Each carries a half, so the middle sinks by a quarter of the sum of the matrix."""
    hull = {"bearings": ["aft", "fore"], "mm_per_kN": [[0.05, 0.02], [0.02, 0.03]]}
    result, own = mass_between_bearings(hull_flexibility=hull)
    expected = [hertz(1000, own + 0.12e-6 / 4), hertz(1000, own)]
    assert result.frequencies_Hz == pytest.approx(expected, rel=1e-9)


def test_a_flexible_coupling_adds_its_springs_by_castigliano():
    """At 1 m of the 4 m, a newton in the middle gives a moment of 0.5 N m and a shear of 0.5 N."""
    flexible = {"angular_stiffness_kNm_mrad": 8, "radial_stiffness_kN_mm": 30}
    result, own = mass_between_bearings(flanges={"soft": {"x_mm": 1000, "flexible": flexible}})
    assert result.frequencies_Hz == pytest.approx([hertz(1000, own + 0.25 / 8e6 + 0.25 / 30e6)])


def test_supports_half_and_twice_as_stiff():
    result, own = mass_between_bearings({"stiffness_kN_mm": 20})
    for case, factor in zip(result.support_stiffness, (0.5, 1, 2), strict=True):
        expected = 60 * hertz(1000, own + 1 / (2 * factor * 20e6))
        assert (case.forward_rpm, case.backward_rpm) == pytest.approx((expected, expected))
    assert not result.warnings


def test_rigid_supports_draw_a_warning_with_the_stiffness_that_would_cost_a_tenth():
    result, own = mass_between_bearings()
    kN_mm = 1 / (2 * own * (1 / 0.81 - 1)) / 1e6
    [warning] = result.warnings
    assert f"(aft, fore): at {kN_mm:.0f} kN/mm the first would be a tenth lower" in warning


def test_a_load_vibrates_with_its_weight_and_a_lifting_force_has_no_mass():
    loads = {"wheel": {"x_mm": 2000, "weight_kN": 9.80665}, "chain": {"x_mm": 900, "weight_kN": -2}}
    bearings = {"aft": {"x_mm": 0}, "fore": {"x_mm": 4000}}
    result = whirl(study_of(shaft=massless(4000, 200), bearings=bearings, loads=loads))
    assert result.frequencies_Hz == pytest.approx([hertz(1000, 64 / 48 / bending_stiffness(0.2))])


@pytest.mark.parametrize(
    ("changes", "first_Hz", "speeds_rpm"),
    [
        ({}, 8.770, (142.4, 122.6, 68.3, 63.4)),
        ({"stern": {"support_point_fraction": 470 / 3 / 950}}, 10.045, (166.7, 138.2, 79.1, 72.0)),
        ({"intermediate": {"offset_mm": -3}}, 5.930, (93.7, 84.7, 45.6, 43.4)),
    ],
)
def test_solin_as_recomputed_by_a_separate_finite_element_solver(changes, first_Hz, speeds_rpm):
    result = whirl(solin(**changes))
    found = [critical(result, n, way) for n in (4, 8) for way in ("forward", "backward")]
    assert result.frequencies_Hz[0] == pytest.approx(first_Hz, rel=0.002)
    assert found == pytest.approx(speeds_rpm, rel=0.002)


@pytest.mark.parametrize("case", json.loads(Path(__file__).with_name("ross.json").read_text()))
def test_seeded_lines_as_ross_solves_them(case):
    """ROSS 2.3's answers, as `python -m benchmarks.whirling` stores them."""
    result = whirl(study_of(**case["study"]))
    distinct = list(dict.fromkeys(case["frequencies_Hz"]))
    assert result.frequencies_Hz[: len(distinct)] == pytest.approx(distinct, rel=0.002)
    ours = sorted((c.speed_rpm, c.direction) for c in result.critical_speeds if c.order == 4)
    for (speed, direction), theirs in zip(ours, case["order_4"], strict=False):
        assert speed == pytest.approx(theirs["speed_rpm"], rel=0.002)
        assert theirs["direction"].lower() in (direction, "mixed")


@pytest.mark.parametrize("seed", range(4))
def test_slivers_change_nothing_and_cones_are_as_many_steps(seed):
    line = random_line(seed)
    for bearing in line["bearings"].values():
        bearing |= {"offset_mm": 0, "clearance_mm": 1e-9}

    def cut(shares, stepped):
        for s in line["shaft"]["segments"]:
            taper = s["fore_diameter_mm"] - s["aft_diameter_mm"]
            for a, b in pairwise(shares):
                aft, fore = ((a + b) / 2,) * 2 if stepped else (a, b)
                yield s | {
                    "length_mm": (b - a) * s["length_mm"],
                    "aft_diameter_mm": s["aft_diameter_mm"] + aft * taper,
                    "fore_diameter_mm": s["aft_diameter_mm"] + fore * taper,
                }

    whole, slivers, steps = (
        whirl(study_of(**line | {"shaft": {"segments": list(segments)}})).frequencies_Hz[:3]
        for segments in (
            line["shaft"]["segments"],
            cut([0, 1e-6, 0.5, 0.5 + 1e-5, 1], stepped=False),
            cut(np.linspace(0, 1, 61).tolist(), stepped=True),
        )
    )
    assert slivers == pytest.approx(whole, rel=1e-6)
    assert steps == pytest.approx(whole, rel=2e-4)


@pytest.mark.parametrize("seed", range(4))
def test_every_mode_that_is_trusted_is_converged(seed):
    study = study_of(**random_line(seed, bearings=2 + 3 * seed))
    supports = dict(next(supports_in(Batch(study), "linear", "rest")))
    usual, fine = (FreeShaft.of(study, "rest", 1, cells).rotor(supports) for cells in (0, 120))
    for direction, speeds in usual.critical_speeds(4).items():
        trusted = speeds[4 * speeds <= usual.highest_frequency]
        assert len(trusted) >= 6
        assert trusted == pytest.approx(
            fine.critical_speeds(4)[direction][: len(trusted)], rel=0.005
        )


def test_the_campbell_curves_cross_each_order_at_its_critical_speeds():
    study = changed(solin(), drive={"power_kW": 7500, "speed_rpm": 110})
    result = whirling_of(Batch(study), "linear")
    diagram = result.campbell
    for direction, table in (("forward", diagram.forward_Hz), ("backward", diagram.backward_Hz)):
        speed = critical(result, 4, direction)
        assert np.interp(speed, diagram.speed_rpm, table[:, 0]) == pytest.approx(
            speed / 15, rel=1e-4
        )
