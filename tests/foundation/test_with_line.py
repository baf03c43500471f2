"""A study with both a shaft line and a foundation."""

import numpy as np
import pytest
from yard_lines import gap_and_sag

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from support import STUDIES, changed, json_of, reactions, shipped, solved, with_values

approx = pytest.approx
MAINS = [f"main_{number}" for number in range(1, 7)]


@pytest.fixture(scope="module")
def both():
    return changed(
        shipped("solin_foundation/study.yaml"), criteria=None, variables={}, objectives=[]
    )


@pytest.fixture(scope="module")
def line_alone(both):
    return solved(changed(both, foundation=None))


def of_mains(result, key):
    return np.array([result["foundation"]["bearings"][name][key] for name in MAINS])


def test_a_central_machine_sinks_by_compression_and_settlement(both):
    """p h / E under the preload that settlement leaves, plus 0.001 h."""
    result = solved(with_values(both, {"foundation.machine.centre_x_mm": 13_600 + 5900 / 2}))
    foundation = result["foundation"]
    clamping_N = 1000 * (foundation["weight_kN"] + 36 * (280 - foundation["preload_loss_kN"]))
    expected = clamping_N / foundation["net_area_mm2"] * 45 / 3674.9 + 0.045
    assert of_mains(result, "sinking_mm") == approx(expected)


def test_reactions_change_by_the_influence_of_the_sinking(both, line_alone):
    result = solved(both)
    lowered = np.r_[0, 0, -of_mains(result, "sinking_mm")]
    change = reactions(result, "cold") - reactions(line_alone, "cold")
    assert change == approx(np.array(result["influence_kN_mm"]) @ lowered, abs=1e-6)
    assert np.abs(change).max() > 1
    cold = result["conditions"]["cold"]["bearings"]
    assert of_mains(result, "seated_offset_mm") == approx([cold[b]["offset_mm"] for b in MAINS])


def test_seated_offsets_are_kept_and_the_machine_is_set_high_instead(both, line_alone):
    result = solved(with_values(both, {"foundation.machine.offsets": "seated"}))
    assert reactions(result, "cold") == approx(reactions(line_alone, "cold"))
    wanted = [line_alone["conditions"]["cold"]["bearings"][b]["offset_mm"] for b in MAINS]
    assert of_mains(result, "pouring_offset_mm") == approx(wanted + of_mains(result, "sinking_mm"))


def test_the_lines_thrust_and_torque_load_the_foundation(both):
    given = {"thrust_kN": 899.72, "torque_kNm": 7500 / (110 * np.pi / 30)}
    typed = with_values(both, {f"foundation.machine.{key}": v for key, v in given.items()})
    result = solved(both)
    ahead = result["foundation"]["conditions"]["ahead"]
    expected = solved(typed)["foundation"]["conditions"]["ahead"]
    assert ahead["bolt_loads_kN"] == approx(expected["bolt_loads_kN"])
    laden, driven = (result["conditions"][name]["bearings"] for name in ("laden", "ahead"))
    assert driven["main_1"]["offset_mm"] > laden["main_1"]["offset_mm"]
    assert driven["main_6"]["offset_mm"] < laden["main_6"]["offset_mm"]


def test_the_foundation_may_have_its_own_origin(both):
    moved = {"foundation.bedplate.aft_end_mm": 0, "foundation.machine.centre_x_mm": 2800}
    assert "extrapolated" in " ".join(solved(with_values(both, moved))["warnings"])
    result = solved(with_values(both, moved | {"foundation.machine.origin_x_mm": 13_600}))
    assert of_mains(result, "sinking_mm") == approx(of_mains(solved(both), "sinking_mm"))
    assert "extrapolated" not in " ".join(result["warnings"])


def test_the_machines_bearings_must_be_known(skid):
    line = {
        "shaft": {"segments": [{"length_mm": 4000, "aft_diameter_mm": 200}]},
        "bearings": {"aft": {"x_mm": 500}, "fore": {"x_mm": 3500}},
    }
    with pytest.raises(InputError, match="bearings or groups that it carries"):
        skid.but(**line).study()
    assert list(skid.but({"machine.bearings": ["fore"]}, **line).solved()["bearings"]) == ["fore"]


def test_chocks_judges_the_foundation_alone(cli):
    study = STUDIES / "solin_foundation/study.yaml"
    assert json_of(cli("chocks", study, "--json", "--check"))["feasible"]
    assert not json_of(cli("solve", study, "--json"))["feasible"]


def test_gap_and_sag_are_also_given_for_before_pouring(both):
    """They are then those of the same line with no foundation to lower its engine."""
    solin = shipped("solin/study.yaml").model_dump(include={"flanges", "yard"}, exclude_unset=True)
    for trestle in solin["yard"]["temporary_supports"].values():
        trestle["offset_mm"] = 0.8
    study = changed(both, **solin)
    settled, unpoured = (
        gap_and_sag(Batch(each))["open"] for each in (study, changed(study, foundation=None))
    )
    flange = unpoured["flanges"]["engine_coupling"]
    assert flange["sag_mm"] - settled["flanges"]["engine_coupling"]["sag_mm"] > 0.05
    (warning,) = (text for text in settled["warnings"] if "poured" in text)
    assert f"gap of {flange['gap_mm']:.3f} mm and a sag of {flange['sag_mm']:.3f} mm" in warning
