"""Meshes that are engaged in some conditions only."""

import numpy as np
import pytest
from pytest import approx

from shaftline.core.alignment.curves import curves
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from support import reactions, solved, study_of


def wheel(meshes):
    """A spur wheel of 1 m that drives the propeller with 50 kNm, so 100 kN at the teeth."""
    return study_of(
        shaft={"segments": [{"length_mm": 2000, "aft_diameter_mm": 300, "medium": "weightless"}]},
        bearings={"a": {"x_mm": 0}, "b": {"x_mm": 2000}},
        drive={"power_kW": 500, "speed_rpm": 300 / np.pi},
        gears={"wheel": {"x_mm": 1000, "pitch_diameter_mm": 1000, "meshes": meshes}},
        conditions={
            "ahead": {"torque_fraction": 1},
            "turning": {"based_on": "ahead"},
            "astern": {"torque_fraction": -1},
        },
    )


def test_a_take_off_ahead_and_another_pinion_astern():
    """By hand. Ahead, the pinion on top pushes 120 kN to starboard, and the generator to starboard
    holds back with 20 kN upward. Astern, the pinion below pushes 100 kN to starboard. Each also
    presses towards the axis with tan 20 degrees of that."""
    meshes = {
        "pinion": {"torque_share": 1.2, "conditions": ["ahead"]},
        "generator": {"position_deg": 90, "torque_share": -0.2, "conditions": ["ahead"]},
        "reverse": {"position_deg": 180, "conditions": ["astern"]},
    }
    result, apart = solved(wheel(meshes)), np.tan(np.radians(20))
    ahead = (20 - 120 * apart, 120 - 20 * apart)
    for condition, force in (("ahead", ahead), ("turning", ahead), ("astern", (100 * apart, 100))):
        keys = ("reaction_kN", "side_reaction_kN")
        assert [-reactions(result, condition, key).sum() for key in keys] == approx(force)


def test_a_mesh_in_an_unknown_condition_is_refused():
    with pytest.raises(InputError, match="did you mean 'ahead'"):
        wheel({"pinion": {"conditions": ["ahed"]}})


@pytest.mark.parametrize(("share", "forward_kNm"), [(-0.2, 60), (1, 0)])
def test_the_shaft_forward_of_a_wheel_carries_the_torque_that_the_wheel_does_not(
    share, forward_kNm
):
    """By statics. On the end bearings nothing bends, so the stress is sqrt(3) 16 T / (pi d^3)."""
    batch = Batch(wheel({"only": {"torque_share": share}}))
    found = curves(batch, "linear", "ahead", [0, 2])["equivalent_stress_MPa"][0]
    per_kNm = np.sqrt(3) * 16e6 / (np.pi * 300**3)
    assert found == approx([50 * per_kNm, forward_kNm * per_kNm], abs=1e-9)
