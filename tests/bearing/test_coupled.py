"""The shaft and its bearings together."""

import math

import numpy as np
import pytest
from bearing_cases import WEIGHTLESS, solin
from pytest import approx

from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.bearing import cells
from shaftline.core.errors import SolveError
from shaftline.core.sections.paths import replaced
from support import changed, random_line, reactions, shipped, solved, study_of

RIGID = {"liner": "rigid", "grooves": "top", "viscosity_Pa_s": 0.06}
BAR = {"segments": [{"length_mm": 5000, "aft_diameter_mm": 300}], "shear_coefficient": "none"}
STIFFNESS = 200e9 * math.pi * 0.3**4 / 64


def stern(study, model="film"):
    """Of the study's first condition."""
    return next(iter(solved(study, model)["conditions"].values()))["bearings"]["stern"]


@pytest.mark.parametrize("model", ["contact", "film"])
def test_the_intermediate_bearing_lifts_off_astern(model):
    # From a solver written apart from this project, as is the next test's case.
    result = solved(solin("astern"), model)
    assert reactions(result, "astern")[:4] == approx([262.17, 0, 22.54, 59.80], abs=0.1)
    lifted = result["conditions"]["astern"]["bearings"]["intermediate"]
    assert (lifted["reaction_kN"], lifted["contact"]) == (0, "none")
    assert lifted["lift_mm"] > 0.5


def test_the_coupled_solin_case():
    found = stern(solin("ahead", **RIGID))
    assert found["min_film_um"] == approx(140, rel=0.03)
    assert found["reaction_kN"] == approx(161.5, rel=0.003)
    assert found["support_point_fraction"] == approx(0.44, rel=0.03)
    assert found["peak_pressure_MPa"] == approx(0.77, rel=0.03)
    assert found["regime"] == "hydrodynamic"


@pytest.mark.parametrize("condition", ["port", "starboard", "astern"])
@pytest.mark.parametrize("lining", [RIGID, {"liner": "white_metal"}])
def test_where_the_film_closes_asperities_bear_at_the_aft_edge(condition, lining):
    result = solved(solin(condition, **lining), "film")
    found = result["conditions"][condition]["bearings"]["stern"]
    assert found["regime"] in ("mixed", "boundary")
    assert found["contact_share"] > 0.05
    assert found["min_film_fraction"] == 0
    assert any("rigid liner" in text for text in result["warnings"]) == (lining is RIGID)


def test_turns_differ_and_the_other_rotation_mirrors_them():
    lining = {"liner": "white_metal", "slope_mrad": 1.0}
    port, starboard = (stern(solin(turn, **lining)) for turn in ("port", "starboard"))
    mirrored = stern(solin("port", rotation="left", **lining))
    assert abs(port["reaction_kN"] - starboard["reaction_kN"]) > 5
    for key in ("min_film_um", "reaction_kN", "peak_pressure_MPa"):
        assert mirrored[key] == approx(starboard[key], rel=1e-3)
    assert mirrored["side_reaction_kN"] == approx(-starboard["side_reaction_kN"], rel=1e-3)


def test_at_rest_the_film_model_is_the_contact_model():
    study = solin("rest", liner="compac", slope_mrad=0.7)
    contact, film = stern(study, "contact"), stern(study)
    assert contact == {key: film[key] for key in contact}
    assert (film["regime"], film["contact_share"], film["friction_power_kW"]) == ("boundary", 1, 0)


@pytest.mark.parametrize("seed", range(12))
def test_lifted_points_are_what_the_linear_model_finds_with_them_raised_to_the_shaft(seed):
    sections = random_line(seed, bearings=4 + 3 * seed)
    for index, bearing in enumerate(sections["bearings"].values()):
        bearing["offset_mm"] *= 4
        if index % 2:
            bearing["stiffness_kN_mm"] = 2000
    result = solved(study_of(**sections), "contact")
    found = result["conditions"]["rest"]["bearings"]
    for name, bearing in sections["bearings"].items():
        assert found[name]["reaction_kN"] >= 0
        assert found[name]["reaction_kN"] * found[name]["lift_mm"] == 0
        bearing["offset_mm"] += found[name]["lift_mm"]
    linear = solved(study_of(**sections))
    assert reactions(result, "rest") == approx(reactions(linear, "rest"), abs=0.01)


@pytest.mark.parametrize(("clearance", "contact"), [(0.4, "top"), (2.0, "none")])
def test_a_lifted_shaft_meets_the_top_shell_after_its_clearance(clearance, contact):
    # A span of 4 m pressed down at its ends' overhangs bows up by M L^2 / (8 EI) in the middle.
    study = study_of(
        shaft=WEIGHTLESS,
        loads={"a": {"x_mm": 0, "weight_kN": 80}, "b": {"x_mm": 5000, "weight_kN": 80}},
        bearings={
            "aft": {"x_mm": 500},
            "middle": {"x_mm": 2500, "clearance_mm": clearance},
            "fore": {"x_mm": 4500},
        },
    )
    bow = 40e3 * 4**2 / (8 * STIFFNESS)
    held = max(bow - clearance / 1e3, 0) * 48 * STIFFNESS / 4**3
    found = solved(study, "contact")["conditions"]["rest"]["bearings"]["middle"]
    assert found["reaction_kN"] == approx(-held / 1e3, abs=1e-4)
    assert found["lift_mm"] == approx(min(bow * 1e3, clearance))
    assert found["contact"] == contact


@pytest.mark.parametrize(("slope", "aft_slope"), [(0, 0), (1.0, 1.0), (0.7, 1.3)])
@pytest.mark.parametrize("end_cell", [25 / 800, 1 / 300])
def test_bedding_in_meets_a_finite_element_beam_on_nonlinear_springs(
    slope, aft_slope, end_cell, monkeypatch
):
    monkeypatch.setattr(cells, "_LONGEST_END", end_cell)
    lining = {"liner": "compac", "offset_of": "shaft", "length_mm": 800}
    bore = {"slope_mrad": slope, "aft_slope_mrad": aft_slope, "knuckle_fraction": 0.25}
    study = study_of(
        shaft=WEIGHTLESS,
        loads={"propeller": {"x_mm": 0, "weight_kN": 60}, "wheel": {"x_mm": 3000, "weight_kN": 70}},
        liners={"compac": {"roughness_um": 1e-3, "backing_modulus_MPa": 1e12}},
        bearings={"stern": {"aft_end_mm": 600, **lining, **bore}, "fore": {"x_mm": 5000}},
    )
    x = np.concatenate([[0], np.linspace(0.6, 1.4, 81), [3, 5]])
    bottom = (slope * (x - 1) + (aft_slope - slope) * np.minimum(x - 0.8, 0)) / 1e3
    forces, peak = bedded_beam(x, bottom[1:-2], {0: -60e3, len(x) - 2: -70e3})
    support = (forces @ x[1:-2] / forces.sum() - 0.6) / 0.8
    found = stern(study, "contact")
    # The force of an end cell acts at the very end, half a cell from its place; the span is 4 m.
    assert found["support_point_fraction"] == approx(support, abs=end_cell / 2)
    assert found["reaction_kN"] == approx(forces.sum() / 1e3, rel=end_cell / 2 * 0.8 / 4)
    assert found["peak_pressure_MPa"] == approx(peak / 1e6, rel=0.003 + end_cell / 2)


def bedded_beam(x, bottom, loads):
    """Hermite elements, pinned at the last node, on the closed form of a journal in a thin liner
    at all nodes but the first and the last two. Their forces, and the peak pressure."""
    clearance, compliance = 1.325e-3, 0.025 * 1.45 * 0.1 / 0.55 / 440e6
    matrix, applied = np.zeros((2 * len(x),) * 2), np.zeros(2 * len(x))
    shape = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    for i, h in enumerate(np.diff(x)):
        scale = np.array([1, h, 1, h])
        matrix[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += (
            STIFFNESS / h**3 * shape * np.outer(scale, scale)
        )
    matrix[-2, -2] += 1e15
    applied[[2 * node for node in loads]] = list(loads.values())
    own = np.arange(2, 2 * len(x) - 4, 2)
    springs = np.full(len(own), 0.01 * 0.15 / compliance)
    springs[[0, -1]] /= 2
    state = np.zeros(2 * len(x))
    state[own] = bottom - 1e-4
    for _ in range(60):
        depth = np.maximum(bottom - state[own], 0)
        half = np.arccos(clearance / (clearance + depth))
        arc = half + np.sin(half) * np.cos(half)
        forces = springs * ((clearance + depth) * arc - 2 * clearance * np.sin(half))
        residual, tangent = applied - matrix @ state, matrix.copy()
        residual[own] += forces
        tangent[own, own] += springs * arc
        state += np.linalg.solve(tangent, residual)
    assert np.abs(residual).max() < 1
    return forces, depth.max() / compliance


def test_an_offset_of_the_shaft_is_one_of_the_bore_half_a_clearance_higher():
    lining = {"liner": "white_metal", "clearance_mm": 0.8, "slope_mrad": 0.9}
    of_shaft = stern(solin("rest", **lining, offset_of="shaft"), "contact")
    of_bore = stern(solin("rest", **lining, offset_mm=0.4), "contact")
    assert of_shaft["reaction_kN"] == approx(of_bore["reaction_kN"])


@pytest.mark.parametrize("liner", ["white_metal", "compac"])
def test_a_run_in_bore_bears_evenly_in_the_condition_that_wore_it(liner):
    new = stern(solin("rest", liner=liner), "contact")
    worn = stern(solin("rest", liner=liner, run_in="rest"), "contact")
    assert new["support_point_fraction"] < 0.1
    assert worn["support_point_fraction"] == approx(0.5, abs=0.02)
    assert worn["peak_pressure_MPa"] < new["peak_pressure_MPa"] / 4
    for key in ("journal_deflection_mm", "relative_slope_mrad"):
        assert abs(worn[key]) < 0.02 * new[key]


def test_a_lubricated_bearing_without_a_liner_is_a_point_with_an_aligned_film():
    study = solin("ahead", clearance_mm=0.8, lubricant="iso_vg_100")
    linear, film = stern(study, "linear"), stern(study)
    for key in ("reaction_kN", "min_film_um", "journal_deflection_mm"):
        assert film[key] == approx(linear[key])


def test_a_shaft_that_tips_out_of_its_bearings_is_an_error_that_says_so():
    bearings = {"aft": {"x_mm": 3000}, "fore": {"x_mm": 4000}}
    study = study_of(shaft=BAR, bearings=bearings)
    with pytest.raises(SolveError, match=r"in 'rest'.*tips out"):
        solved(study, "contact")
    capped = changed(study, bearings=bearings | {"fore": {"x_mm": 4000, "clearance_mm": 0.5}})
    assert reactions(solved(capped, "contact"), "rest") == approx(reactions(solved(study), "rest"))


@pytest.mark.parametrize("plane", ["", "side_"])
def test_moving_and_turning_the_whole_line_changes_no_film(plane):
    """On the geared line, with its two liners, its springs, its bed and its tooth forces."""
    study = changed(shipped("geared/study.yaml"), criteria=[])
    x_mm = {name: b["x_mm"] for name, b in solved(study)["conditions"]["cold"]["bearings"].items()}
    moves = {f"bearings.{name}.{plane}offset_mm": 1 + 0.3 * x / 1000 for name, x in x_mm.items()}
    moves |= {f"bearings.{name}.{plane}slope_mrad": 0.3 for name in x_mm}
    here, there = (state_of(Batch(s), "film", "ahead") for s in (study, replaced(study, moves)))
    assert there.reactions == approx(here.reactions, rel=1e-6)
    assert there.side_reactions == approx(here.side_reactions, rel=1e-6)
    for name in ("aft_tube", "fore_tube"):
        for key in ("min_film_um", "peak_pressure_MPa", "friction_torque_Nm"):
            assert vars(there.films[name])[key] == approx(vars(here.films[name])[key], rel=1e-5)
