"""Beams whose answers are in any strength-of-materials text, in N and mm."""

from math import cos, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from shaftline.core.alignment.curves import curves
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from support import reactions, solved, study_of

E, G, D, L = 200_000, 80_000, 300, 6000
AREA, INERTIA = pi * D**2 / 4, pi * D**4 / 64
WEIGHT = 7850e-9 * 10 * AREA
ENDS = {"aft": {"x_mm": 0}, "fore": {"x_mm": L}}
WEIGHTLESS = {"medium": "weightless"}
AT_MIDDLE = {"p": {"x_mm": L / 2, "weight_kN": 50}}


def beam(segment=None, shaft=None, bearings=ENDS, **sections):
    return study_of(
        gravity_m_s2=10,
        shaft={
            "segments": [{"length_mm": L, "aft_diameter_mm": D, **(segment or {})}],
            "youngs_modulus_MPa": E,
            "shear_modulus_MPa": G,
            "shear_coefficient": "none",
            **(shaft or {}),
        },
        bearings=bearings,
        **sections,
    )


def at(study, x_mm, condition="rest"):
    found = curves(Batch(study), "linear", condition, [x_mm / 1000])
    return {key: value.item() for key, value in found.items()}


def total_N(study, condition="rest", key="reaction_kN"):
    return reactions(solved(study), condition, key).sum() * 1000


def test_simple_beam_under_its_weight():
    middle, end = at(beam(), L / 2), at(beam(), 0)
    assert middle["deflection_mm"] == approx(-5 * WEIGHT * L**4 / (384 * E * INERTIA), rel=1e-11)
    assert middle["moment_kNm"] * 1e6 == approx(WEIGHT * L**2 / 8, rel=1e-11)
    assert middle["bending_stress_MPa"] == approx(WEIGHT * L**2 / 8 / (pi * D**3 / 32), rel=1e-11)
    assert end["slope_mrad"] / 1000 == approx(-WEIGHT * L**3 / (24 * E * INERTIA), rel=1e-11)
    assert end["shear_kN"] * 1000 == approx(WEIGHT * L / 2, rel=1e-11)


def test_peak_stress_between_stations_is_found_within_a_hundredth_of_a_megapascal():
    study = beam(bearings={"aft": {"x_mm": 0}, "fore": {"x_mm": 5317}})
    aft_reaction = WEIGHT * L * (5317 - L / 2) / 5317
    peak = aft_reaction**2 / (2 * WEIGHT) / (pi * D**3 / 32)
    assert solved(study)["conditions"]["rest"]["bending_stress_MPa"] == approx(peak, abs=0.01)


@pytest.mark.parametrize(
    ("given", "bore", "kappa"),
    # Cowper, with Poisson's ratio 0.25: 6(1+v)/(7+6v) solid, and 2(1+v)/(4+3v) for a thin tube.
    [(0.9, 0, 0.9), (None, 0, 7.5 / 8.5), (None, 299.99, 2.5 / 4.75)],
)
def test_shear_deflection_of_a_timoshenko_beam(given, bore, kappa):
    study = beam(WEIGHTLESS | {"bore_mm": bore}, {"shear_coefficient": given}, loads=AT_MIDDLE)
    area, inertia = pi * (D**2 - bore**2) / 4, pi * (D**4 - bore**4) / 64
    of_shear = -at(study, L / 2)["deflection_mm"] - 50e3 * L**3 / (48 * E * inertia)
    assert of_shear == approx(50e3 * L / (4 * kappa * G * area), rel=1e-6)


def test_shear_deflection_under_weight():
    sag = -at(beam(shaft={"shear_coefficient": 0.9}), L / 2)["deflection_mm"]
    bending, shear = 5 * WEIGHT * L**4 / (384 * E * INERTIA), WEIGHT * L**2 / (8 * 0.9 * G * AREA)
    assert sag == approx(bending + shear, rel=1e-11)


def test_two_equal_spans_with_a_raised_or_elastic_middle_bearing():
    flexibility, sag = L**3 / (48 * E * INERTIA), 5 * WEIGHT * L**4 / (384 * E * INERTIA)
    middle = {"x_mm": L / 2, "offset_mm": 0.4, "stiffness_kN_mm": 25}
    result = solved(beam(bearings={**ENDS, "middle": middle}))
    assert reactions(result, "rest")[2] * 1000 == approx((sag + 0.4) / (flexibility + 1 / 25e3))
    assert result["influence_kN_mm"][2][2] * 1000 == approx(1 / (flexibility + 1 / 25e3))
    level = reactions(solved(beam(bearings={**ENDS, "middle": {"x_mm": L / 2}})), "rest") * 1000
    assert level == approx(np.array([3, 3, 10]) / 16 * WEIGHT * L)


@pytest.mark.parametrize(("fore", "bore"), [(150, 0), (600, 0), (202, 200)])
def test_cone_against_the_unit_load_method_by_adaptive_quadrature(fore, bore):
    def diameter(x):
        return D + (fore - D) * x / L

    def area(x):
        return pi * (diameter(x) ** 2 - bore**2) / 4

    def weight(x):
        return 7850e-9 * 10 * area(x)

    aft_reaction = quad(lambda s: weight(s) * (L - s) / L, 0, L)[0]

    def work(x):
        shear = aft_reaction - quad(weight, 0, x)[0]
        moment = aft_reaction * x - quad(lambda s: weight(s) * (x - s), 0, x)[0]
        stiffness = E * pi * (diameter(x) ** 4 - bore**4) / 64
        unit_shear = 0.5 if x < L / 2 else -0.5
        return moment * min(x, L - x) / 2 / stiffness + shear * unit_shear / (0.9 * G * area(x))

    study = beam({"fore_diameter_mm": fore, "bore_mm": bore}, {"shear_coefficient": 0.9})
    sag = quad(work, 0, L, points=[L / 2], epsrel=1e-12)[0]
    assert at(study, L / 2)["deflection_mm"] == approx(-sag, rel=1e-10)


@pytest.mark.parametrize(
    ("medium", "density"), [("seawater", 1025), ("half_seawater", 512.5), ("oil", 930), ("air", 0)]
)
def test_buoyancy_of_a_sleeved_tube_by_archimedes(medium, density):
    study = beam(
        {"medium": medium, "bore_mm": 100, "sleeve_thickness_mm": 20, "line_load_kN_m": 2},
        conditions={"afloat": {}, "dock": {"afloat": False}},
    )
    dry = pi / 4 * (7850 * (D**2 - 100**2) + 8800 * (340**2 - D**2)) * 1e-8 * L + 2 * L
    afloat = dry - density * pi / 4 * 340**2 * 1e-8 * L
    assert total_N(study, "afloat") == approx(afloat)
    assert total_N(study, "dock") == approx(afloat if medium == "oil" else dry)


def test_stiff_sleeve_and_own_material_make_a_composite_beam():
    own = {
        "youngs_modulus_MPa": 150_000,
        "sleeve_thickness_mm": 20,
        "sleeve_youngs_modulus_MPa": 1e5,
    }
    middle = at(beam(WEIGHTLESS | own, loads=AT_MIDDLE), L / 2)
    stiffness = 150_000 * INERTIA + 1e5 * pi * (340**4 - D**4) / 64
    assert middle["deflection_mm"] == approx(-50e3 * L**3 / (48 * stiffness))
    assert middle["bending_stress_MPa"] == approx(50e3 * L / 4 / stiffness * 150_000 * D / 2)


def test_propeller_weight_by_immersion_as_in_the_solin_thesis():
    # 141.67 kN dry at 7600 kg/m3 weighs 132.11 kN half immersed and 122.56 kN fully.
    study = beam(
        WEIGHTLESS,
        propeller={"x_mm": 100, "mass_kg": 14_167, "density_kg_m3": 7600},
        conditions={"dock": {"afloat": False}, "half": {"immersion": 0.5}, "deep": {}},
    )
    weights = [total_N(study, condition) / 1000 for condition in study.conditions]
    assert weights == approx([141.67, 132.11, 122.56], abs=0.01)


def test_rake_trim_and_heel_resolve_the_weight():
    study = beam(shaft={"rake_deg": 7}, conditions={"c": {"trim_deg": 3, "heel_deg": 20}})
    across = WEIGHT * L * cos(radians(10))
    assert total_N(study, "c") == approx(across * cos(radians(20)))
    assert total_N(study, "c", "side_reaction_kN") == approx(-across * sin(radians(20)))


def test_couple_and_side_force_on_a_simple_beam():
    load = {"x_mm": 0, "moment_kNm": 30}, {"x_mm": L / 2, "side_force_kN": 50}
    study = beam(WEIGHTLESS, loads=dict(zip("mf", load, strict=True)))
    assert reactions(solved(study), "rest") == approx([-5, 5])
    middle = at(study, L / 2)
    assert middle["deflection_mm"] == approx(-30e6 * L**2 / (16 * E * INERTIA))
    assert middle["side_deflection_mm"] == approx(50e3 * L**3 / (48 * E * INERTIA))
    assert at(study, 0)["slope_mrad"] / 1000 == approx(-30e6 * L / (3 * E * INERTIA))


TORQUE_KNM = 2000 / (100 * pi / 30)


def driven(conditions, **propeller):
    propeller = {"x_mm": 0, "diameter_mm": 5000, "weight_kN": 0, **propeller}
    drive = {"power_kW": 2000, "speed_rpm": 100}
    return beam(WEIGHTLESS, drive=drive, propeller=propeller, conditions=conditions)


@pytest.mark.parametrize(
    ("regime", "up_kNm", "side_kNm"),
    [
        ({"thrust_offset_pct": {"up": 4}}, 40, 0),
        ({"thrust_offset_pct": {"starboard": 4}, "thrust_fraction": -0.5}, 0, -20),
        ({"thrust_offset_pct": {"up": 4}, "thrust_offset_turn_deg": 90}, 0, 40),
        ({"thrust_offset_pct": {"up": 4}, "thrust_offset_factor": 1.5}, 60, 0),
        ({"propeller_moment_kNm": {"up": -12, "starboard": 7}}, -12, 7),
        (
            {"propeller_moment_per_torque": {"up": 0.243, "starboard": 0.23}},
            0.243 * TORQUE_KNM,
            0.23 * TORQUE_KNM,
        ),
    ],
)
def test_propeller_moment_by_statics(regime, up_kNm, side_kNm):
    aft = at(driven({"c": {"thrust_fraction": 1, **regime}}, thrust_kN=200), 0, "c")
    assert (aft["moment_kNm"], aft["side_moment_kNm"]) == approx((up_kNm, side_kNm), abs=1e-9)


@pytest.mark.parametrize(
    ("data", "thrust_kN"),
    [
        ({}, 1.760 * 2000 / 20),
        (
            {"wake_fraction": 0.2, "open_water_efficiency": 0.6, "shaft_efficiency": 0.95},
            2000 * 0.95 * 0.6 / (20 * 1852 / 3600 * 0.8),
        ),
    ],
)
def test_thrust_estimates_of_buotic_and_sitic(data, thrust_kN):
    ahead = {"c": {"thrust_fraction": 1, "thrust_offset_pct": {"up": 20}}}
    assert at(driven(ahead, ship_speed_kn=20, **data), 0, "c")["moment_kNm"] == approx(thrust_kN)


def test_equivalent_stress_by_von_mises():
    study = driven(
        {"c": {"thrust_fraction": -1, "propeller_moment_kNm": {"up": 40}}}, thrust_kN=200
    )
    normal = 20e6 / (pi * D**3 / 32) + 200e3 / AREA
    shear = TORQUE_KNM * 1e6 / (pi * D**3 / 16)
    assert at(study, L / 2, "c")["equivalent_stress_MPa"] == approx(sqrt(normal**2 + 3 * shear**2))


def test_rises_add_up_and_other_keys_are_inherited():
    bearings = {name: {**b, "group": "bed", "wear_mm": 0.01} for name, b in ENDS.items()}
    study = beam(
        bearings=bearings,
        groups={"bed": {"offset_mm": 1, "tilt_mrad": 0.5}},
        loads={"p": {"x_mm": 0, "weight_kN": 50, "conditions": ["hot"]}},
        conditions={
            "cold": {},
            "hot": {"warming": {"bed": {"height_mm": 1000, "temperature_C": 60}}},
            "laden": {"based_on": "hot", "rise_mm": {"fore": 0.2, "bed": 0.1}, "rise_factor": 2},
        },
    )
    warm = 1000 * 11.5e-6 * 40
    heights = reactions(solved(study), "laden", "offset_mm")
    assert heights == approx([0.99 + warm + 0.2, 3.99 + warm + 0.6])
    assert total_N(study, "laden") - total_N(study, "cold") == approx(50e3)


@pytest.mark.parametrize(("rotation", "fraction"), [("right", 1), ("left", 1), ("right", -1)])
@pytest.mark.parametrize("position", [0, 90, 235])
def test_tooth_load_against_the_vector_normal_to_a_helical_flank(rotation, fraction, position):
    study = beam(
        WEIGHTLESS,
        drive={"power_kW": 2000, "speed_rpm": 100},
        propeller={"x_mm": 0, "weight_kN": 0, "rotation": rotation},
        gears={
            "wheel": {
                "x_mm": L / 2,
                "pitch_diameter_mm": 1000,
                "helix_angle_deg": 15,
                "meshes": {"pinion": {"position_deg": position}},
            }
        },
        conditions={"c": {"torque_fraction": fraction}},
    )
    # Forward, up and starboard are right-handed, and clockwise from astern is about +x.
    forward = np.array([1.0, 0, 0])
    outward = np.array([0, cos(radians(position)), sin(radians(position))])
    around = np.cross(forward, outward)
    tooth = cos(radians(15)) * forward + sin(radians(15)) * around
    flank = np.cross(tooth, outward)
    push = (
        TORQUE_KNM * fraction * (1 if rotation == "right" else -1) / 0.5 * flank / (flank @ around)
    )
    force = push - tan(radians(20)) * np.linalg.norm(push) * outward
    about_aft = np.cross(3 * forward + 0.5 * outward, force)
    fore = np.array([-about_aft[2], about_aft[1]]) / 6
    result = solved(study)
    assert reactions(result, "c") == approx([-force[1] - fore[0], fore[0]], abs=1e-9)
    assert reactions(result, "c", "side_reaction_kN") == approx(
        [-force[2] - fore[1], fore[1]], abs=1e-9
    )


def test_curves_jump_upright_at_a_load_and_refuse_a_place_off_the_shaft():
    batch = Batch(beam(WEIGHTLESS, loads=AT_MIDDLE))
    drawn = {key: row[0] for key, row in curves(batch, "linear", "rest").items()}
    assert drawn["shear_kN"][drawn["x_mm"] == L / 2] == approx([25, -25])
    with pytest.raises(InputError, match="off the shaft"):
        curves(batch, "linear", "rest", [6.1])
