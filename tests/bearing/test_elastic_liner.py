"""A liner that yields, and asperities: closed forms, limits, and the mesh."""

import math

import numpy as np
import pytest
from bearing_cases import JAKEMAN, RIG, bearing
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from shaftline.core.bearing.asperities import gap_at
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.elasticity import Foundation
from shaftline.core.bearing.single import SingleBearing, solve_bearing

RADIUS, CLEARANCE = 0.15, 1.325e-3
# COMPAC's 25 mm, 440 MPa and 0.45, as a layer that cannot spread, on a rigid shell.
COMPLIANCE = 0.025 * 1.45 * 0.1 / 0.55 / 440e6
SMOOTH = {"liner": "compac", "roughness_um": 1e-3, "grooves": "top", "backing_modulus_MPa": 1e12}


def bedded(line_load):
    """The eccentricity of a rigid journal at rest on elastic columns, in closed form."""

    def borne(eccentricity):
        half = math.acos(1 / eccentricity)
        arc = eccentricity * (half + math.sin(half) * math.cos(half)) - 2 * math.sin(half)
        return RADIUS * CLEARANCE / COMPLIANCE * arc

    return brentq(lambda e: borne(e) - line_load, 1, 2)


def endless_film(eccentricity, drag):
    """Of an endless bearing, by shooting on the one-dimensional Reynolds equation from the outlet:
    the film where pressure peaks, the least film, and the load a length. `drag` is 6 eta U."""

    def rigid(angle):
        return CLEARANCE * (1 - eccentricity * np.cos(angle))

    def shoot(flow_film):
        def rate(angle, pressure):
            film = rigid(angle) + COMPLIANCE * pressure
            return drag * RADIUS * (film - flow_film) / film**3

        outlet = math.acos((1 - flow_film / CLEARANCE) / eccentricity)
        options = {"method": "LSODA", "rtol": 1e-9, "atol": 1e-3, "dense_output": True}
        return solve_ivp(rate, (outlet, -2.5), [0], **options)

    flow_film = brentq(lambda h: shoot(h).y[0, -1], 5e-7, 5e-5, xtol=1e-12)
    shot = shoot(flow_film)
    angles = np.linspace(shot.t[-1], shot.t[0], 40_000)
    pressure = shot.sol(angles)[0]
    load = abs(np.trapezoid(pressure * np.exp(1j * angles), angles)) * RADIUS
    return flow_film, (rigid(angles) + COMPLIANCE * pressure).min(), load


def midplane(refinement=1, **given):
    """The film where pressure peaks and the least film, in metres, halfway along a long bearing."""
    solved = solve_bearing(
        SingleBearing(diameter_mm=300, length_mm=6000, **SMOOTH, **given), refinement
    )
    middle = np.abs(solved.map.along_mm - 3000).argmin()
    film, pressure = solved.map.film_um[:, middle], solved.map.pressure_MPa[:, middle]
    return solved, film[pressure.argmax()] * 1e-6, film.min() * 1e-6


def test_a_journal_at_rest_beds_in_as_the_closed_form_says():
    found, eccentricity = bearing(**RIG, **SMOOTH, speed_rpm=0), bedded(1e5)
    assert found["eccentricity"] - 1 == approx(eccentricity - 1, rel=0.003)
    peak = CLEARANCE * (eccentricity - 1) / COMPLIANCE
    assert found["peak_pressure_MPa"] == approx(peak / 1e6, rel=0.003)
    assert (found["regime"], found["contact_share"]) == ("boundary", 1)
    assert found["friction_torque_Nm"] == approx(0.3 * 60e3 * RADIUS, rel=0.01)


@pytest.mark.parametrize(("refinement", "tolerance"), [(1, 0.02), (2, 0.01)])
def test_a_soft_film_meets_an_independent_solution_of_the_endless_bearing(refinement, tolerance):
    central, least, load = endless_film(1.02, 6 * 1e-3 * RADIUS * 200 * math.pi / 30)
    given = {"load_kN": 6 * load / 1e3, "speed_rpm": 200, "viscosity_Pa_s": 1e-3}
    solved, ours, our_least = midplane(refinement, **given)
    assert ours == approx(central, rel=tolerance)
    assert our_least == approx(least, rel=tolerance)
    assert solved.film.eccentricity - 1 == approx(0.02, rel=tolerance)


def test_a_deeply_bedded_film_nears_the_closed_form_of_its_inlet():
    # With h = gap + k p, Reynolds gives h' = -s + 6 eta U k (h - h0) / h^3 at an inlet of slope s.
    # A film can enter only where the two roots of the right side meet: h0^2 = 8 eta U k / (9 s).
    # That is the limit of deep bedding, which the endless bearing's solution is 1.6 % above here.
    eccentricity, sliding = bedded(2e6), RADIUS * 20 * math.pi / 30
    slope = CLEARANCE * math.sqrt(eccentricity**2 - 1) / RADIUS
    closed_form = math.sqrt(8 * 1e-3 * sliding * COMPLIANCE / (9 * slope))
    central = midplane(2, load_kN=12_000, speed_rpm=20, viscosity_Pa_s=1e-3)[1]
    assert central == approx(closed_form, rel=0.05)


def test_the_elastic_film_tends_to_the_rigid_one_as_the_liner_stiffens():
    rigid = bearing(**JAKEMAN)
    misses = []
    for modulus in (1e1, 1e2, 1e3, 1e4):
        moduli = {"youngs_modulus_MPa": modulus, "backing_modulus_MPa": 1e4 * modulus}
        found = bearing(**JAKEMAN, liner="compac", wall_mm=2, **moduli)
        keys = ("min_film_um", "peak_pressure_MPa", "moment_kNm", "eccentricity")
        misses.append(max(abs(found[key] / rigid[key] - 1) for key in keys))
    assert misses == sorted(misses, reverse=True)
    assert misses[0] > 0.1
    assert misses[-1] < 0.002


def test_the_asperities_follow_greenwood_and_tripps_gaussian_integral():
    bore = Bore(1, 1, 1e-3, None, Foundation(), 1e-6, 1e9, 0, np.zeros_like)
    separations = np.array([0.0, 0.5, 1, 1.5, 2])
    pressures = gap_at(bore, 1e-6, separations * 1e-6).contact / (0.003 * 1e9)
    for gap, pressure in zip(separations, pressures, strict=True):
        exact = quad(lambda s, h=gap: (s - h) ** 2.5 * math.exp(-s * s / 2), gap, 12)[0]
        # The usual power law is a rough fit.
        assert pressure == approx(exact / math.sqrt(math.tau), rel=0.12)


@pytest.mark.parametrize(
    ("liner", "speed", "tilt"),
    [("compac", 200, 0.05), ("sxl", 100, 0), ("white_metal", 3, 0.3), ("white_metal", 0, 0.3)],
)
def test_a_mesh_twice_as_fine_changes_little(liner, speed, tilt):
    given = {**RIG, "liner": liner, "speed_rpm": speed, "tilt_mrad": tilt}
    coarse, fine = bearing(**given), bearing(2, **given)
    for key in ("min_film_um", "peak_pressure_MPa"):
        assert coarse[key] == approx(fine[key], rel=0.01)
    # Where the journal rubs, its torque follows the contact share, which is held to 0.02 below.
    rubbing = 0.02 * 0.15 * 60e3 * RADIUS * (fine["contact_share"] > 0.1)
    assert coarse["friction_torque_Nm"] == approx(fine["friction_torque_Nm"], rel=0.02, abs=rubbing)
    assert coarse["contact_share"] == approx(fine["contact_share"], abs=0.02)


def test_grooves_in_the_loaded_half_cost_film():
    given = {**RIG, "liner": "compac", "speed_rpm": 300, "groove_count": 16}
    upper, even = (bearing(**given, grooves=kind) for kind in ("upper", "even"))
    assert even["min_film_um"] < 0.5 * upper["min_film_um"]
