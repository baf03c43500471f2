"""Journal and housing that yield, beside Hertz and beside three-dimensional elasticity."""

import math

import numpy as np
import pytest
from bearing_cases import WEIGHTLESS, bearing
from elastic_solid import Solid
from pytest import approx

from support import solved, study_of

STERN = {"diameter_mm": 470, "length_mm": 940, "clearance_mm": 0.77, "liner": "white_metal"}
WHITE_METAL, BRONZE, COMPOSITE = (33.5e9, 0.33), (110e9, 0.34), (4e9, 0.35)
slow = pytest.mark.slow


def both(diameter, length, clearance, wall, liner, **mesh):
    """One bearing, in millimetres, for the product with smooth surfaces and as a solid."""
    given = {"diameter_mm": diameter, "length_mm": length, "clearance_mm": clearance}
    material = {"youngs_modulus_MPa": liner[0] / 1e6, "poisson_ratio": liner[1], "wall_mm": wall}
    solid = Solid(
        diameter / 1e3, length / 1e3, wall / 1e3, liner, **{"first": diameter / 157e3} | mesh
    )
    return given | material | {"liner": "white_metal", "roughness_um": 0.05}, solid


@pytest.mark.parametrize(
    ("tilt", "least", "peak", "most", "support"),
    [(0, 5.8, 6.8, 7.8, 0.5), (0.3, 34, 52, 65, 0.029), (0.6, 52, 75, 89, 0.016)],
)
def test_edge_pressures_are_those_of_a_separate_elastic_solution(tilt, least, peak, most, support):
    # By three-dimensional elasticity. With a tilt, the ranges span stiff to soft housings.
    found = bearing(**STERN, load_kN=215, speed_rpm=0, tilt_mrad=tilt)
    assert least < found["peak_pressure_MPa"] < most
    assert found["peak_pressure_MPa"] == approx(peak, rel=0.15)
    assert found["support_point_fraction"] == approx(support, abs=0.005)


@pytest.mark.parametrize(("diameter", "load", "modulus"), [(150, 20, 206e3), (900, 600, 110e3)])
def test_a_level_journal_on_a_bare_backing_meets_hertz(diameter, load, modulus):
    given, _ = both(diameter, 2 * diameter, diameter / 500, 1e-3, WHITE_METAL)
    found = bearing(**given, load_kN=load, speed_rpm=0, backing_modulus_MPa=modulus)
    curve, line_load = diameter / 2 * 500, load * 1e3 / (2 * diameter)
    hertz = math.sqrt(line_load * modulus / (2 * 0.91) / (math.pi * curve))
    assert found["peak_pressure_MPa"] == approx(hertz, rel=0.15)


@pytest.mark.parametrize(
    ("size", "wall", "liner", "load"),
    [
        ((120, 300, 0.3), 2, WHITE_METAL, 15),
        pytest.param((650, 1000, 0.95), 4, WHITE_METAL, 480, marks=slow),
        pytest.param((1000, 2000, 1.3), 3, WHITE_METAL, 1200, marks=slow),
        pytest.param((350, 280, 0.4), 8, WHITE_METAL, 70, marks=slow),
        pytest.param((250, 750, 0.6), 15, BRONZE, 60, marks=slow),
        pytest.param((400, 800, 1.2), 20, COMPOSITE, 170, marks=slow),
    ],
)
def test_bearings_that_no_ratio_was_fitted_to_agree_as_well(size, wall, liner, load):
    given, solid = both(*size, wall, liner)
    clearance, radius = size[2] / 2e3, size[0] / 2e3
    reach = (2.4 if liner is COMPOSITE else 1.8) * (load / clearance / radius / 113e6) ** (1 / 3)
    for tilt in (0.15, 0.5):
        peak, support = solid.at_rest(clearance, load * 1e3, lambda x, t=tilt: t * x / 1e3, reach)
        found = bearing(**given, load_kN=load, speed_rpm=0, tilt_mrad=tilt)
        assert 0.8 < found["peak_pressure_MPa"] / (peak / 1e6) < 1.3
        assert found["support_point_fraction"] == approx(support, abs=0.02)


@slow
def test_a_knuckle_and_its_blend_agree_with_the_elastic_solid():
    _, solid = both(600, 1200, 0.9, 3, WHITE_METAL, focus=0.6)
    for blend in (0, 60, 400):

        def rise(x, half=blend / 2e3):
            away = np.abs(x - 0.6)
            return 0.25e-3 * (away + np.maximum(half - away, 0) ** 2 / (2 * half + 1e-30))

        bore = {"slope_mrad": -0.25, "aft_slope_mrad": 0.25, "knuckle_fraction": 0.5}
        stern = {"x_mm": 1000, "length_mm": 1200, "liner": "white_metal", "offset_of": "shaft"}
        # So stiff in bending that the journal stays straight.
        shaft = WEIGHTLESS | {"youngs_modulus_MPa": 2e7}
        study = study_of(
            shaft=shaft | {"segments": [shaft["segments"][0] | {"aft_diameter_mm": 600}]},
            loads={"wheel": {"x_mm": 1000, "weight_kN": 400}},
            bearings={
                "stern": stern | bore | {"knuckle_blend_mm": blend},
                "fore": {"x_mm": 5000, "clearance_mm": 1e-3},
            },
            liners={"white_metal": {"roughness_um": 0.05}},
        )
        (condition,) = solved(study, "contact")["conditions"].values()
        peak, _ = solid.at_rest(0.45e-3, 400e3, rise, 0.4)
        assert 0.8 < condition["bearings"]["stern"]["peak_pressure_MPa"] / (peak / 1e6) < 1.3


@pytest.mark.parametrize(
    ("size", "wall", "load", "speed", "tilt"),
    [
        ((300, 600, 0.6), 3, 80, 45, 0.3),
        pytest.param((700, 1200, 1.0), 3, 550, 20, 0.2, marks=slow),
        pytest.param((470, 940, 0.77), 15, 215, 40, 0.3, marks=slow),
        pytest.param((470, 940, 0.77), 3, 215, 50, 0.3, marks=slow),
    ],
)
def test_a_thin_film_at_an_edge_agrees_with_the_elastic_solid(size, wall, load, speed, tilt):
    given, solid = both(*size, wall, WHITE_METAL, first=size[0] / 3e5, growth=1.4)
    drag = 6 * 0.057 * speed * math.pi / 30 * size[0] / 2e3
    loads = load * np.array([300, 600, 1000])
    film, peak = solid.running(size[2] / 2e3, drag, loads, lambda x: tilt * x / 1e3)
    found = bearing(**given, load_kN=load, speed_rpm=speed, tilt_mrad=tilt, viscosity_Pa_s=0.057)
    assert film < 8e-6
    assert 0.7 < found["min_film_um"] / (film * 1e6) < 1.1
    assert 0.9 < found["peak_pressure_MPa"] / (peak / 1e6) < 1.25


def test_a_thicker_wall_of_white_metal_does_not_turn_a_rubbing_film_into_a_whole_one():
    given = {**STERN, "load_kN": 215, "speed_rpm": 30, "tilt_mrad": 0.4}
    thin, thick = (bearing(**given, wall_mm=wall) for wall in (3, 20))
    assert thin["regime"] == thick["regime"] == "mixed"
    assert thin["min_film_um"] < thick["min_film_um"] < 1.5 * thin["min_film_um"]


@pytest.mark.parametrize(("speed", "tilt"), [(0, 0), (0, 0.6), (30, 0.4), (55, 0.3)])
def test_no_result_at_an_edge_hangs_on_the_mesh(speed, tilt):
    given = {**STERN, "load_kN": 215, "speed_rpm": speed, "tilt_mrad": tilt}
    usual, fine = bearing(**given), bearing(3, **given)
    for key in ("min_film_um", "peak_pressure_MPa"):
        assert usual[key] == approx(fine[key], rel=0.03)
