"""The further hogging or sagging at which each bearing unloads."""

import numpy as np
import pytest
from frame_model import Frame
from plain_beam import LOAD_KN_M, ON_THREE, STIFFNESS_KNM2, beam, saved
from ship_lines import LINED, MODELS, NAMES, PLACES, curve, line

from shaftline.core.batch import Batch
from shaftline.core.results.hull import hull_margins
from support import json_of, reactions, solved, study_of


def parabola(x):
    """Through the outer bearings, and 1 midway."""
    return 4 * (x - 1) * (11.5 - x) / 10.5**2


def found_in(sections, model):
    (margins,) = hull_margins(Batch(study_of(**sections)), model, ["cold"]).conditions.values()
    for name, own in margins.bearings.items():
        if own.hogging_mm is not None:
            yield name, own.hogging_mm
        if own.sagging_mm is not None:
            yield name, -own.sagging_mm


@pytest.mark.parametrize("model", MODELS)
def test_two_equal_spans_by_hand(cli, tmp_path, model):
    """The middle bearing is free once it has sunk by 5 w L^4 / 384 EI, and the ends are once it
    has risen by the droop of a cantilever, w (L/2)^4 / 8 EI."""
    result = json_of(cli("hull", saved(tmp_path, ON_THREE), "--model", model, "--json"))
    (margins,) = result["conditions"].values()
    unit_mm = 1000 * LOAD_KN_M * 10**4 / STIFFNESS_KNM2
    middle, aft = margins["bearings"]["middle"], margins["bearings"]["aft"]
    assert middle["sagging_mm"] == pytest.approx(5 / 384 * unit_mm, abs=0.005)
    assert aft["hogging_mm"] == pytest.approx(unit_mm / 128, abs=0.005)
    assert (middle["hogging_mm"], aft["sagging_mm"]) == (None, None)


def test_bearings_that_let_go_one_after_another_agree_with_finite_elements():
    sections = line(middle={"offset_mm": -2}, gear_aft={"offset_mm": -1.2})
    frame, found = Frame(sections, more=PLACES), list(found_in(sections, "contact"))
    assert [name for name, _ in found] == ["middle", "gear_aft", "gear_fore"]
    for name, size in found:
        before, after = (
            frame.rest(PLACES, [0, -2, -1.2, 0] + mm * parabola(PLACES / 1000), np.zeros((4, 4)))
            for mm in size + np.sign(size) * np.array([-0.01, 0.01])
        )
        assert before[NAMES.index(name)] > 0 == after[NAMES.index(name)]
    assert "gear_aft" not in dict(found_in(sections, "linear"))


@pytest.mark.parametrize("model", MODELS)
def test_the_study_bent_so_far_leaves_that_bearing_nothing(model):
    sea = {"speed_rpm": 150, "hull_deflection": curve(lambda x: 0.003 * x**2)}
    bearings = {
        "stern": LINED | {"support_point_fraction": 0.2},
        "middle": LINED | {"length_mm": 300, "offset_mm": -2},
    }
    bearings["gear_aft"] = {"offset_mm": -0.5}
    found = list(found_in(line(**bearings, conditions={"cold": sea}), model))
    assert "middle" in dict(found)
    for name, size in found:
        bent = {"based_on": "cold", "hull_deflection": curve(parabola), "rise_factor": size}
        result = solved(study_of(**line(**bearings, conditions={"cold": sea, "bent": bent})), model)
        assert reactions(result, "bent")[NAMES.index(name)] == pytest.approx(0, abs=0.2)


def test_a_bearing_that_is_free_already_has_no_margin_and_a_determinate_line_no_limit(
    cli, tmp_path
):
    (margins,) = hull_margins(Batch(beam()), "linear").conditions.values()
    assert {(b.hogging_mm, b.sagging_mm) for b in margins.bearings.values()} == {(None, None)}
    low = saved(tmp_path, ON_THREE | {"middle": {"x_mm": 5000, "offset_mm": -6}})
    rows = [row.split() for row in cli("hull", low, "--model=contact").stdout.splitlines()]
    assert ["unloaded", "unloaded"] in [row[2:] for row in rows if "middle" in row]
    assert cli("hull", low, "--condition=laden").returncode == 2
