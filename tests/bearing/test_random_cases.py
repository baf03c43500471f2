"""There is always an answer, and its forces are in balance."""

import math

import numpy as np
import pytest
from pytest import approx

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.bearing import single
from shaftline.core.bearing.equilibrium import equilibrium
from shaftline.core.bearing.single import SingleBearing, solve_bearing
from support import random_line, study_of


def seeds(count, quick):
    slow = pytest.mark.slow
    return [pytest.param(seed, marks=() if seed < quick else slow) for seed in range(count)]


def random_bearing(seed):
    """White metal or a polymer; So 0.01 to 5,000; tilt to 2 mrad; either way; a tenth at rest."""
    rng = np.random.default_rng(seed)
    liner = str(rng.choice(["white_metal", "white_metal", "compac", "sxl"]))
    diameter, ratio = rng.uniform(150, 800), rng.uniform(0.5, 3)
    pressure, sommerfeld = 10 ** rng.uniform(4.7, 6.1), 10 ** rng.uniform(-2, math.log10(5000))
    clearance = 0.001 * diameter + 0.3 if liner == "white_metal" else 0.0025 * diameter + 1.9
    speed = rng.uniform(20, 300) * rng.choice([-1, 1])
    tilt, way = rng.uniform(0, 2), rng.uniform(0, math.tau)
    return SingleBearing(
        diameter_mm=diameter,
        length_mm=diameter * ratio,
        liner=liner,
        speed_rpm=speed if seed % 10 else 0,
        viscosity_Pa_s=pressure
        * (clearance / diameter) ** 2
        / sommerfeld
        / abs(speed * math.pi / 30),
        load_kN=pressure * diameter**2 * ratio / 1e9,
        tilt_mrad=tilt * math.cos(way),
        side_tilt_mrad=tilt * math.sin(way),
    )


def from_a_neighbour(given, seed, monkeypatch):
    """From the solution of one with up to a fifth more or less load, speed and tilt."""
    rng, known = np.random.default_rng([1, seed]), []
    keys = ("load_kN", "speed_rpm", "tilt_mrad", "side_tilt_mrad")
    other = {key: getattr(given, key) * rng.uniform(0.8, 1.2) for key in keys}

    def warm(*arguments):
        known.append(equilibrium(*arguments, start=known[0] if known else None))
        return known[-1]

    monkeypatch.setattr(single, "equilibrium", warm)
    solve_bearing(given.model_copy(update=other))
    return solve_bearing(given)


@pytest.mark.parametrize("seed", seeds(2000, quick=60))
def test_a_random_bearing_converges_with_its_forces_in_balance(seed, monkeypatch):
    given = random_bearing(seed)
    cold, warm = solve_bearing(given), from_a_neighbour(given, seed, monkeypatch)
    for solved in (cold, warm):
        assert_in_balance(given, solved)
    # Where the journal rubs, films that differ by a tenth of the roughness are the same film.
    assert warm.film.min_film_um == approx(cold.film.min_film_um, rel=0.05, abs=0.1)


@pytest.mark.parametrize("liner", ["white_metal", "compac", "sxl", "rigid"])
@pytest.mark.parametrize("tilt_mrad", [0, 0.3])
def test_a_running_bearing_with_no_load_has_an_answer(liner, tilt_mrad):
    """By symmetry the journal's middle lies on the bore's axis."""
    given = {"diameter_mm": 300, "length_mm": 600, "clearance_mm": 0.6, "grooves": "sides"}
    given |= {"liner": liner, "tilt_mrad": tilt_mrad}
    film = solve_bearing(SingleBearing(**given, speed_rpm=100, load_kN=0)).film
    assert film.eccentricity == approx(0, abs=0.01)
    assert film.min_film_um == approx(300 - 300 * tilt_mrad, rel=0.01)


def assert_in_balance(given, solved):
    found = vars(solved) | vars(solved.film)
    assert found["reaction_kN"] == approx(given.load_kN, rel=1e-4)
    assert abs(found["side_reaction_kN"]) < 1e-4 * given.load_kN
    assert all(math.isfinite(value) for value in found.values() if isinstance(value, float))
    assert found["min_film_um"] > 0
    assert solved.map.pressure_MPa.min() >= 0
    assert 0 <= found["contact_share"] <= 1
    if not given.speed_rpm:
        assert found["regime"] == "boundary"
    elif found["regime"] == "hydrodynamic":
        assert found["contact_share"] < 1e-3


def random_study(seed):
    """Points with and without a top shell, lined bearings, elastic supports and side loads."""
    rng, sections = np.random.default_rng(seed), random_line(seed)
    for index, bearing in enumerate(sections["bearings"].values()):
        bearing["offset_mm"] *= rng.choice([1, 6])
        kind = rng.random()
        if kind < 0.4:
            liner = str(rng.choice(["white_metal", "white_metal", "compac", "sxl"]))
            bearing |= {"length_mm": rng.uniform(300, 800), "slope_mrad": rng.uniform(-0.3, 0.3)}
            bearing |= {"liner": liner}
        elif kind < 0.7 or index < 2:
            bearing["clearance_mm"] = rng.uniform(0.3, 1)
        if rng.random() < 0.3:
            bearing["stiffness_kN_mm"] = 10 ** rng.uniform(2.5, 4)
    loads = {"side_force_kN": rng.uniform(-30, 30), "moment_kNm": rng.uniform(-80, 80)}
    sections["loads"]["propeller"] |= loads
    return study_of(**sections, conditions={"c": {"speed_rpm": rng.uniform(-150, 150)}})


@pytest.mark.parametrize("seed", seeds(60, quick=8))
@pytest.mark.parametrize("model", ["contact", "film"])
def test_a_random_line_is_in_balance_and_meets_its_bearings(seed, model):
    batch = Batch(study := random_study(seed))
    state, linear, line = (
        state_of(batch, model, "c"),
        state_of(batch, "linear", "c"),
        line_of(batch),
    )
    assert state.reactions.sum() == approx(linear.reactions.sum(), rel=1e-5)
    assert state.side_reactions.sum() == approx(linear.side_reactions.sum(), abs=5)
    for name, seat in line.seats.items():
        push = np.array([state.reactions[0, seat.index], state.side_reactions[0, seat.index]])
        drawn = state.maps.get(name)
        along = [0.0] if drawn is None else drawn.along_mm / 1e3 - seat.length / 2
        at = line.at(*(seat.x + place for place in along))
        axis = np.vstack([state.up.deflection(at) - seat.offset, state.side.deflection(at)])
        axis += (push * seat.compliance)[:, None]
        if drawn is not None:
            assert axis * 1e3 == approx(drawn.journal_mm, abs=0.004)
        elif (clearance := study.bearings[name].clearance_mm) is None:
            assert min(axis[0, 0], push[0] * 1e-9) == approx(0, abs=2e-6)
        else:
            outward = axis[:, 0] - (clearance / 2e3, 0)
            room = clearance / 2e3 - np.hypot(*outward)
            assert min(room, np.hypot(*push) * 1e-9) == approx(0, abs=2e-6)
            assert push @ outward <= -0.999 * np.hypot(*push) * np.hypot(*outward)
