"""Curves and maps against statics, and mistakes in the `sensitivity` section."""

import numpy as np
import pandas as pd
import pytest
from plain_beam import LINED, ON_THREE, WEIGHT_KN, beam, saved

from shaftline.optim.sensitivity.analysis import analyse

REACTION = "conditions.rest.bearings.fore.reaction_kN"
WEIGHT, PLACE, OFFSET = "loads.wheel.weight_kN", "loads.wheel.x_mm", "bearings.fore.offset_mm"
LINER, LENGTH = "bearings.aft.liner", "bearings.aft.length_mm"
WHEEL = {"wheel": {"x_mm": 5000, "weight_kN": 10}}
VARIABLES = {
    OFFSET: {"min": -1, "max": 1},
    WEIGHT: {"min": 0, "max": 40},
    PLACE: {"min": 2000, "max": 8000},
}
WINNER = {OFFSET: 0.0, WEIGHT: 20.0, PLACE: 4000.0}


def fore_kN(weight_kN, x_mm):
    return WEIGHT_KN / 2 + weight_kN * x_mm / 10_000


def table_of(study, winner=None):
    return pd.DataFrame(analyse(study, winner or {}).table)


def analysed(**settings):
    section = {"responses": [REACTION], "points": 5, "samples": 0} | settings
    return table_of(beam(loads=WHEEL, variables=VARIABLES, sensitivity=section), WINNER)


def curve(table, path):
    return table[(table.analysis == "curve") & (table.variable == path)]


@pytest.mark.parametrize(
    ("about", "weight_kN", "x_mm"), [("winner", 20, 4000), ("given", 10, 5000)]
)
def test_a_curve_moves_one_variable_and_holds_the_others(about, weight_kN, x_mm):
    table = analysed(about=about)
    weights, places = curve(table, WEIGHT), curve(table, PLACE)
    assert weights.setting.tolist() == [0, 10, 20, 30, 40]
    np.testing.assert_allclose(weights.value, fore_kN(weights.setting, x_mm))
    np.testing.assert_allclose(places.value, fore_kN(weight_kN, places.setting))
    centre = table[table.analysis == "centre"]
    assert centre.setting.tolist() == [0, weight_kN, x_mm]
    np.testing.assert_allclose(centre.value, fore_kN(weight_kN, x_mm))


def test_plus_minus_is_about_the_winner_whose_other_variables_are_kept():
    weights = curve(analysed(variables={WEIGHT: {"plus_minus": 2}}), WEIGHT)
    assert weights.setting.tolist() == [18, 19, 20, 21, 22]
    np.testing.assert_allclose(weights.value, fore_kN(weights.setting, 4000))


def test_the_map_is_of_the_two_that_matter_most_and_marks_the_feasible_region():
    table = analysed(points=9)
    cells = table[table.analysis == "map"]
    assert set(zip(cells.variable, cells.second_variable, strict=True)) == {(WEIGHT, PLACE)}
    assert len(set(zip(cells.setting, cells.second_setting, strict=True))) == 81
    fore = fore_kN(cells.setting, cells.second_setting)
    greater = np.maximum(fore, WEIGHT_KN + cells.setting - fore)
    np.testing.assert_allclose(cells.value, fore)
    np.testing.assert_allclose(cells.margin, 1 - greater / 60)
    np.testing.assert_array_equal(cells.feasible, greater <= 60)
    assert 0 < cells.feasible.sum() < 81


@pytest.mark.parametrize("maps", [[], [(OFFSET, PLACE), (PLACE, WEIGHT)]])
def test_the_maps_are_those_asked_for(maps):
    cells = analysed(maps=maps).query("analysis == 'map'")
    assert list(dict.fromkeys(zip(cells.variable, cells.second_variable, strict=True))) == maps


def test_a_curve_keeps_to_steps_and_takes_every_choice():
    variables = {
        LENGTH: {"min": 500, "max": 700, "step": 100},
        LINER: {"choices": ["white_metal", "compac", "sxl", "xl"]},
    }
    section = {"variables": variables, "responses": ["value_pressure"], "points": 3, "samples": 0}
    table = table_of(beam(LINED, criteria=[{"check": "pressure"}], sensitivity=section))
    assert curve(table, LINER).choice.tolist() == variables[LINER]["choices"]
    expected = [1000 * WEIGHT_KN / 2 / (400 * length) for length in (500, 600, 700)]
    np.testing.assert_allclose(curve(table, LENGTH).value, expected)


def test_a_curve_through_listed_numbers_runs_from_least_to_greatest():
    weights = curve(analysed(variables={WEIGHT: {"choices": [20, 5, 10]}}), WEIGHT)
    assert weights.setting.tolist() == [5, 10, 20]


def test_a_variable_of_another_choice_is_said_not_to_apply():
    variables = {
        LINER: {"choices": ["white_metal", "sxl"]},
        LENGTH: {"min": 400, "max": 900, "when": {LINER: "sxl"}},
    }
    section = {"responses": ["bearing_length_mm"], "points": 3, "samples": 0}
    study = beam(LINED, variables=variables, sensitivity=section)
    held = curve(table_of(study, {LINER: "white_metal"}), LENGTH)
    assert held.value.tolist() == [600] * 3
    assert held.note.str.contains("does not apply").all()
    table = table_of(study, {LINER: "sxl", LENGTH: 800.0})
    assert curve(table, LENGTH).value.tolist() == pytest.approx([400, 650, 900])
    assert curve(table, LENGTH).note.isna().all()
    assert curve(table, LINER).value.tolist() == [600, 800]


def test_an_unsolved_design_is_a_row_with_its_reason():
    places = curve(analysed(variables={PLACE: {"min": 8000, "max": 12_000}}), PLACE)
    assert places.value.isna().tolist() == places.note.notna().tolist() == [0, 0, 0, 1, 1]
    assert "wheel" in places.note.iloc[-1]
    assert not places.feasible.iloc[-1]


def test_a_higher_model_lets_the_shaft_leave_a_bearing():
    path, name = "bearings.middle.offset_mm", "conditions.rest.bearings.middle.reaction_kN"
    section = {"variables": {path: {"min": -10, "max": 0}}, "responses": [name], "samples": 0}
    study = beam(ON_THREE, sensitivity=section | {"points": 2, "model": "contact"})
    found = curve(table_of(study), path).value
    np.testing.assert_allclose(found, [0, 5 / 8 * WEIGHT_KN], atol=1e-6)


@pytest.mark.parametrize(
    ("section", "mend"),
    [
        ({"variables": {}}, "nothing varies"),
        ({"samples": 1000}, "such as 1024"),
        ({"maps": [[WEIGHT, WEIGHT]]}, "two different"),
        ({"maps": [[WEIGHT, PLACE]]}, "there is no variable"),
        ({"responses": ["margin_load"]}, "margin_bearing_load"),
        ({"responses": [REACTION.removesuffix("_kN")]}, REACTION),
        ({"variables": {WEIGHT: {"plus_minus": 1, "min": 0}}}, "give it alone"),
        ({"variables": {LENGTH: {"plus_minus": 1}}}, "give min and max"),
        ({"model": "contact", "samples": 2**17}, "lower `samples`"),
        ({"variables": VARIABLES, "points": 1001, "responses": ["margin", REACTION]}, "`points`"),
    ],
)
def test_a_mistake_is_named_with_its_mend(cli, tmp_path, section, mend):
    section = {"variables": {WEIGHT: {"plus_minus": 1}}} | section
    finished = cli("solve", saved(tmp_path, loads=WHEEL, sensitivity=section))
    said = " ".join(finished.stderr.split())
    assert finished.returncode == 2
    assert "sensitivity" in said
    assert mend in said
