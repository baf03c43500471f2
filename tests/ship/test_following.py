"""Bearings that are lined to the shaft."""

import numpy as np
import pytest
from frame_model import Frame
from ship_lines import LINED, PLACES, both_planes, curve, line

from shaftline.core.errors import InputError
from support import solved, study_of, with_values

FOLLOWS = {"length_mm": 400, "follows_shaft": True}
SLOPES = ("slope_mrad", "side_slope_mrad")
WARM = {"hot": {"based_on": "cold", "rise_mm": {"gear_aft": 0.3}, "side_shift_mm": {"stern": 1}}}


def slopes(study, bearing, condition, model="linear"):
    found = solved(study, model)["conditions"][condition]["bearings"][bearing]
    return np.array([found["relative_slope_mrad"], found["side_relative_slope_mrad"]])


@pytest.mark.parametrize("model", ["linear", "contact"])
def test_it_keeps_the_slope_that_the_shaft_had_in_the_yard(model):
    sections = line(middle=FOLLOWS, conditions={"cold": {}} | WARM)

    def chord(side, heights):
        frame = Frame(sections, side, [*PLACES, 5300, 5700])
        frame.solve(PLACES, heights, np.zeros((4, 4)))
        return (frame.at(5700)[0] - frame.at(5300)[0]) / 0.4

    hot = [0, 0, 0.3, 0], [1, 0, 0, 0]
    expected = [chord(side, hot[side]) - chord(side, np.zeros(4)) for side in (0, 1)]
    study = study_of(**sections)
    assert slopes(study, "middle", "cold", model) == pytest.approx([0, 0], abs=1e-7)
    assert slopes(study, "middle", "hot", model) == pytest.approx(expected)


@pytest.mark.parametrize("liner", [None, "white_metal", "compac"])
def test_the_contact_model_lines_it_to_the_shaft_as_that_beds_into_the_stern_bearing(liner):
    """The linear model's slope is 0.1 mrad off here. A liner keeps a trace of a moment."""
    middle = FOLLOWS | {"liner": liner, "offset_of": "shaft"}
    study = study_of(**line(stern=LINED | {"slope_mrad": -0.3}, middle=middle))
    assert slopes(study, "middle", "cold", "contact") == pytest.approx([0, 0], abs=1e-3)
    found, linear = (
        solved(study, model)["conditions"]["cold"]["bearings"] for model in ("contact", "linear")
    )
    slope = {key: found["middle"][f"{key[:-10]}bore_slope_mrad"] for key in SLOPES}
    assert abs(slope["slope_mrad"] - linear["middle"]["bore_slope_mrad"]) > 0.05
    set_so = with_values(
        study,
        {
            f"bearings.middle.{key}": value
            for key, value in (slope | {"follows_shaft": False}).items()
        },
    )
    assert both_planes(solved(set_so, "contact")) == pytest.approx(
        both_planes(solved(study, "contact")), abs=0.01
    )


def test_it_is_lined_in_the_yards_own_condition_whatever_moves_its_seating():
    bent = {"hull_deflection": curve(lambda x: 0.003 * x**2, lambda x: 0.3 * x)}
    sections = line(
        stern=FOLLOWS | {"length_mm": 900, "support_point_fraction": 0.2},
        gear_aft={"follows_shaft": True, "group": "gear"},
        gear_fore={"group": "gear"},
        groups={"gear": {"tilt_mrad": 0.05, "side_tilt_mrad": 0.02}},
        conditions={"cold": {}, "afloat": bent},
        yard={"condition": "afloat"},
    )
    for name in ("stern", "gear_aft"):
        assert slopes(study_of(**sections), name, "afloat") == pytest.approx([0, 0], abs=1e-9)
        assert np.abs(slopes(study_of(**sections), name, "cold")).max() > 1e-3


@pytest.mark.parametrize("model", ["linear", "contact"])
def test_it_is_not_lined_again_as_another_bearing_wears(model):
    new = study_of(
        **line(middle=FOLLOWS, conditions={"cold": {}, "old": {"wear_mm": {"stern": 1}}})
    )
    expected = slopes(new, "middle", "old", model)
    for path in ("bearings.stern.wear_mm", "conditions.cold.wear_mm.stern"):
        assert slopes(with_values(new, {path: 1}), "middle", "cold", model) == pytest.approx(
            expected
        )


def test_a_tolerance_on_its_slope_is_an_error_in_the_lining():
    path = "bearings.middle.slope_mrad"
    study = study_of(**line(middle=FOLLOWS, tolerances={path: {"plus_minus": 0.1}}))
    assert slopes(with_values(study, {path: 0.1}), "middle", "cold") == pytest.approx([-0.1, 0])


@pytest.mark.parametrize(
    "given",
    [
        {"middle": FOLLOWS | {"side_slope_mrad": 0.1}},
        {"middle": FOLLOWS, "variables": {"bearings.middle.slope_mrad": {"min": 0, "max": 1}}},
        {"middle": FOLLOWS | {"aft_slope_mrad": 0.1, "knuckle_fraction": 0.3}},
    ],
)
def test_its_slope_cannot_be_chosen_as_well(given):
    with pytest.raises(InputError, match="follows the shaft"):
        study_of(**line(**given))
