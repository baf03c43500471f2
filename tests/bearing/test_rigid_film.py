"""The Reynolds solver, and the table made from it, against published rigid bearings."""

import csv
import math

import numpy as np
import pytest
from bearing_cases import JAKEMAN, at_sommerfeld, bearing, solin
from pytest import approx

from shaftline.core.bearing.aligned import aligned_film, aligned_friction
from shaftline.core.bearing.tabulate import aligned_bush
from support import shared_table, solved

# L/D, eccentricity, Sommerfeld number and attitude of a full bearing, from Butenschoen's thesis
# (Karlsruhe, 1976), as transcribed in the tests of the Octave package mboct-mbdyn-pkg.
BUTENSCHOEN = [
    (1, 0.1, 0.1196, 79.410),
    (1, 0.6, 1.3146, 50.536),
    (1, 0.9, 8.4352, 26.482),
    (1, 0.99, 107.7868, 9.416),
    (0.5, 0.4, 0.2026, 61.778),
    (0.5, 0.9, 5.0881, 23.566),
    (0.5, 0.98, 41.9230, 11.598),
    (0.25, 0.2, 0.0210, 75.287),
    (0.25, 0.8, 0.6043, 31.249),
    (0.25, 0.97, 15.2697, 12.299),
    (0.125, 0.7, 0.0732, 38.865),
    (0.125, 0.99, 39.2568, 6.975),
]
# From a finite-difference solver written apart from this project.
LONG = [(2, 0.6, 2.4276, 52.74), (2, 0.999, 1200.9, 3.29), (4, 0.4, 1.8911, 62.04)]


def rows_of(name):
    lines = shared_table(name).read_text(encoding="utf-8").splitlines()
    return list(csv.reader(line for line in lines if line[0].isdigit()))


def looked_up(sommerfeld, length_ratio):
    gap, outside = aligned_film(np.array([sommerfeld]), np.array([length_ratio], dtype=float))
    return gap.item(), outside.item()


def check(length_ratio, eccentricity, sommerfeld, attitude):
    found = bearing(**at_sommerfeld(sommerfeld, length_ratio))
    assert found["min_film_um"] == approx(400 * (1 - eccentricity), rel=0.01)
    assert found["attitude_deg"] == approx(attitude, abs=0.3)
    assert found["sommerfeld"] == approx(sommerfeld)
    if length_ratio >= 0.25:
        assert looked_up(sommerfeld, length_ratio) == (approx(1 - eccentricity, rel=0.01), False)


@pytest.mark.parametrize("row", BUTENSCHOEN + LONG)
def test_solver_and_table_meet_the_quoted_values(row):
    check(*row)


@pytest.mark.parametrize("name", ["butenschoen_360.csv", "long_bearings.csv"])
def test_solver_and_table_meet_the_whole_tables(name):
    rows = rows_of(name)
    assert len(rows) > 30
    for row in rows:
        check(*map(float, row[:4]))


def test_friction_peak_pressure_and_side_flow_meet_raimondi_and_boyd():
    # L/D 1, eccentricity 0.6: S 0.121, (R/c) f 3.22, P/pmax 0.415, Q/(RcNL) 4.33, Qs/Q 0.68.
    sommerfeld = 1 / (math.tau * 0.121)
    given = at_sommerfeld(sommerfeld, 1)
    found = bearing(**given)
    coefficient = found["friction_torque_Nm"] / (given["load_kN"] * 1e3 * 0.2)
    assert coefficient / 0.002 == approx(3.22, rel=0.015)
    assert found["pressure_MPa"] / found["peak_pressure_MPa"] == approx(0.415, rel=0.015)
    assert found["side_flow_l_min"] / (0.2 * 4e-4 * 100 * 0.4e3) == approx(4.33 * 0.68, rel=0.03)
    over_petroff = aligned_friction(np.array([sommerfeld]), np.ones(1)).item()
    assert over_petroff * math.pi / sommerfeld == approx(3.22, rel=0.015)


def test_an_unloaded_journal_has_petroffs_friction():
    found = bearing(**at_sommerfeld(1, 1) | {"viscosity_Pa_s": 0.1, "load_kN": 0})
    petroff = math.tau * 0.1 * (100 * math.pi / 30) * 0.2**3 * 0.4 / 4e-4
    assert found["friction_torque_Nm"] == approx(petroff, rel=1e-4)
    assert found["min_film_um"] == approx(400, rel=1e-4)


def test_the_shipped_table_is_what_its_script_computes():
    sommerfeld, friction = aligned_bush(0.9999, 1.7)
    assert looked_up(sommerfeld, 1.7)[0] == approx(1e-4, rel=0.002)
    tabulated = aligned_friction(np.array([sommerfeld]), np.array([1.7])).item()
    assert tabulated == approx(friction, rel=0.002)


@pytest.mark.parametrize(("sommerfeld", "length_ratio"), [(1, 0.15), (1, 6), (3e4, 2)])
def test_beyond_the_table_the_film_is_marked_and_is_a_lower_bound(sommerfeld, length_ratio):
    gap, outside = looked_up(sommerfeld, length_ratio)
    found = bearing(2, **at_sommerfeld(sommerfeld, length_ratio), roughness_um=1e-3)
    assert outside
    assert 0 < gap < found["min_film_um"] / 400 * 1.01


def test_beyond_the_table_friction_grows_with_the_root_of_the_load():
    # Sommerfeld's heavily loaded journal: torque goes as (1 - e^2)^(-1/2), and load as its square.
    heavy, heavier = aligned_friction(np.array([2e4, 8e4]), np.array([4.0]))
    assert heavier / heavy == approx(2, rel=0.01)


def test_a_study_warns_of_a_film_beyond_the_table():
    inside, beyond = (solved(solin("ahead", liner="rigid", length_mm=mm)) for mm in (950, 100))
    assert not inside["warnings"]
    assert "outside the table" in beyond["warnings"][0]


def test_a_tilted_journal_meets_jakeman():
    # Jakeman (1984): least film 0.123 mm, moment 64.5 to 65.9 kN m.
    found = bearing(**JAKEMAN)
    assert found["min_film_um"] == approx(123, rel=0.03)
    assert found["moment_kNm"] == approx(64.5, rel=0.05)
    assert found["moment_kNm"] == approx(65.9, rel=0.05)
    # The journal rises going forward, so it is nearest the liner at the aft end. Turning clockwise
    # seen from astern, its underside drags the lubricant to port.
    assert found["min_film_fraction"] == 0
    assert found["support_point_fraction"] < 0.5
    assert -90 < found["min_film_angle_deg"] < 0


def test_reversing_rotation_and_tilts_mirrors_the_film():
    one = bearing(**JAKEMAN, side_tilt_mrad=0.1)
    other = bearing(**JAKEMAN | {"speed_rpm": -80, "tilt_mrad": -0.2}, side_tilt_mrad=0.1)
    for key in ("min_film_um", "moment_kNm", "friction_torque_Nm", "attitude_deg"):
        assert other[key] == approx(one[key], rel=1e-4)
    assert other["min_film_angle_deg"] == approx(-one["min_film_angle_deg"], rel=1e-3)
    assert other["min_film_fraction"] == 1 - one["min_film_fraction"]


def test_the_error_falls_with_the_square_of_the_mesh():
    films = [bearing(factor, **JAKEMAN)["min_film_um"] for factor in (0.5, 1, 2, 4)]
    errors = np.abs(np.array(films[:-1]) - films[-1])
    assert (errors[:-1] / errors[1:] > 2.8).all()
    assert errors[1] < 0.01 * films[-1]
