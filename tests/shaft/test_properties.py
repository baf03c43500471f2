"""What must hold on any line, tried on seeded ones."""

from copy import deepcopy
from math import pi

import numpy as np
import pytest
from pytest import approx

from shaftline.core.alignment import stress
from shaftline.core.alignment.curves import curves
from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from support import random_line, reactions, shipped, solved, study_of

seeded = pytest.mark.parametrize("seed", range(12))


def loads_on(line):
    return reactions(solved(study_of(**line)), "rest")


def weights(line):
    """Force in kN and its moment about x = 0, from the volume and centroid of a frustum."""
    force = sum(load["weight_kN"] for load in line["loads"].values())
    moment = sum(load["weight_kN"] * load["x_mm"] for load in line["loads"].values())
    x = 0
    for segment in line["shaft"]["segments"]:
        length, a, b = (segment[f"{k}_mm"] for k in ("length", "aft_diameter", "fore_diameter"))
        density = 7850 - {"air": 0, "seawater": 1025, "oil": 930}[segment["medium"]]
        cone = density * pi * length * (a * a + a * b + b * b) / 12 * 9.80665e-12
        hole = 7850 * pi * length * segment["bore_mm"] ** 2 / 4 * 9.80665e-12
        centroid = length * (a * a + 2 * a * b + 3 * b * b) / (4 * (a * a + a * b + b * b))
        force += cone - hole
        moment += cone * (x + centroid) - hole * (x + length / 2)
        x += length
    return force, moment


def split(segment, shares):
    """The same cone in pieces of these shares of its length."""
    edges = np.concatenate([[0], np.cumsum(shares)])
    sizes = np.interp(edges, [0, 1], [segment["aft_diameter_mm"], segment["fore_diameter_mm"]])
    return [
        segment
        | {"length_mm": share * segment["length_mm"], "aft_diameter_mm": a, "fore_diameter_mm": b}
        for share, a, b in zip(shares, sizes, sizes[1:], strict=False)
    ]


@seeded
def test_reactions_balance_the_weights(seed):
    line = random_line(seed)
    found, x = loads_on(line), [bearing["x_mm"] for bearing in line["bearings"].values()]
    assert (found.sum(), found @ x) == approx(weights(line), rel=1e-10)


@seeded
def test_the_shaft_meets_each_bearing(seed):
    line = random_line(seed)
    line["bearings"]["b1"]["stiffness_kN_mm"] = 500
    x, heights = np.array([(b["x_mm"], b["offset_mm"]) for b in line["bearings"].values()]).T
    heights[1] -= loads_on(line)[1] / 500
    shape = curves(Batch(study_of(**line)), "linear", "rest", x / 1000)
    assert shape["deflection_mm"][0] == approx(heights, abs=1e-9)


@seeded
def test_influence_is_symmetric_and_predicts_a_raised_bearing(seed):
    line = random_line(seed, bearings=5)
    line["bearings"]["b3"]["stiffness_kN_mm"] = 800
    influence = np.array(solved(study_of(**line))["influence_kN_mm"])
    assert influence == approx(influence.T, abs=1e-8)
    before = loads_on(line)
    line["bearings"]["b2"]["offset_mm"] += 1
    assert loads_on(line) - before == approx(influence[:, 2], abs=1e-8)


@seeded
def test_a_rigid_shift_and_tilt_of_all_bearings_changes_no_reaction(seed):
    line = random_line(seed)
    before = loads_on(line)
    for bearing in line["bearings"].values():
        bearing["offset_mm"] += 7 - 1e-3 * bearing["x_mm"]
    assert loads_on(line) == approx(before, abs=1e-7)


@seeded
def test_splitting_segments_down_to_two_hundredths_of_a_millimetre_changes_nothing(seed):
    line = random_line(seed)
    before = loads_on(line)
    line["shaft"]["segments"] = [
        piece
        for segment in line["shaft"]["segments"]
        for thin in [0.02 / segment["length_mm"]]
        for piece in split(segment, [0.3, thin, 0.7 - thin])
    ]
    assert loads_on(line) == approx(before, abs=1e-7)


@seeded
def test_the_order_of_bearings_in_the_file_does_not_matter(seed):
    line = random_line(seed)
    backwards = deepcopy(line) | {"bearings": dict(reversed(line["bearings"].items()))}
    forward, backward = (solved(study_of(**each)) for each in (line, backwards))
    assert reactions(backward, "rest")[::-1] == approx(reactions(forward, "rest"), abs=1e-7)
    assert backward["margin"] == approx(forward["margin"])


@seeded
def test_the_side_plane_bends_as_the_vertical_one_does(seed):
    line = random_line(seed, bearings=4)
    before = loads_on(line)
    line["loads"]["push"] = {"x_mm": 900, "weight_kN": -9, "moment_kNm": 4}
    line["loads"]["push"] |= {"side_force_kN": 9, "side_moment_kNm": 4}
    line["bearings"]["b1"]["side_offset_mm"] = 0.3
    line["bearings"]["b1"]["offset_mm"] += 0.3
    result = solved(study_of(**line))
    side = reactions(result, "rest", "side_reaction_kN")
    assert side == approx(reactions(result, "rest") - before, abs=1e-7)


def test_five_thousand_segments_on_sixty_bearings_against_the_endless_beam():
    segments = [{"length_mm": 60, "aft_diameter_mm": 400}] * 5000
    bearings = {f"b{i}": {"x_mm": 2500 + 5000 * i} for i in range(60)}
    found = loads_on({"shaft": {"segments": segments}, "bearings": bearings})
    a_span = 7850 * 9.80665 * pi * 0.2**2 * 5 / 1000
    assert found[20:40] == approx(a_span, rel=1e-6)


def test_a_line_that_rounding_would_spoil_is_refused():
    line = random_line(0, bearings=5)
    line["shaft"]["segments"][3] |= {"aft_diameter_mm": 0.1, "fore_diameter_mm": 0.1, "bore_mm": 0}
    with pytest.raises(SolveError, match="rounding"):
        loads_on(line)


def test_peak_stress_under_edge_contact_is_that_of_a_fine_scan():
    """The liner's aft edge bears, so the moment peaks there and not at the bearing's centre."""
    batch = Batch(shipped("solin/study.yaml"))
    scan = curves(batch, "contact", "astern", np.linspace(1.5, 4, 5001))["bending_stress_MPa"]
    found = stress.peak_stations(batch, "contact", 1.5, 4)
    state = state_of(batch, "contact", "astern")
    peak = max(np.hypot(*stress.bending_stress(state, at)).max() for at in found) / 1e6
    assert peak == approx(scan.max(), abs=0.02)
