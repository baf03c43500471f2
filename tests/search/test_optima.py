"""The search against optima that are known in closed form."""

import math

import numpy as np
import pandas as pd
import pytest
from plain_beam import (
    LENGTH_M,
    LINED,
    LOAD_KN_M,
    MODULUS_M3,
    ON_THREE,
    STIFFNESS_KNM2,
    WEIGHT_KN,
    beam,
    optimised,
)

from shaftline.core.errors import SolveError
from shaftline.optim.scoring import score
from shaftline.optim.search.driver import search
from shaftline.optim.sweep import sweep_shortlist, sweep_table
from shaftline.optim.winner import choose
from support import solved

AFT, FORE, MIDDLE = "bearings.aft.x_mm", "bearings.fore.x_mm", "bearings.middle.offset_mm"
LENGTH, LINER = "bearings.aft.length_mm", "bearings.aft.liner"
PLACES = {AFT: {"min": 0, "max": 4000}, FORE: {"min": 6000, "max": 10_000}}
LOWERED = {MIDDLE: {"min": -4, "max": 1}}
FEW = {"trials": 8}

BEST_OVERHANG_M = LENGTH_M * (math.sqrt(2) - 1) / 2
"""The hogging moment over the bearings then equals the sagging moment between them."""
LEAST_STRESS_MPA = LOAD_KN_M * BEST_OVERHANG_M**2 / 2 / MODULUS_M3 / 1000
MISSED_MPA = 0.01
"""The most by which the solver's stations may miss a peak of stress."""


def middle_offset_mm(reaction_kN):
    """Level, the middle of three bearings takes 5/8 of the weight; it gains 48 EI / L^3."""
    return 1000 * (reaction_kN - 5 / 8 * WEIGHT_KN) * LENGTH_M**3 / (48 * STIFFNESS_KNM2)


def length_mm(pressure_MPa):
    return 1000 * WEIGHT_KN / 2 / (400 * pressure_MPa)


def stress(limit_MPa, **more):
    return {"check": "bending_stress", "max_MPa": limit_MPa, **more}


def test_offsets_are_solved_inside_a_single_trial():
    trials, outcome = optimised(beam(ON_THREE, variables=LOWERED, search=FEW))
    assert trials["offsets"].tolist() == ["proved"]
    assert outcome.winner.values[MIDDLE] == pytest.approx(middle_offset_mm(WEIGHT_KN / 3))
    assert outcome.winner.scores["margin"] == pytest.approx(1 - WEIGHT_KN / 3 / 60)


@pytest.mark.parametrize("objective", ["margin", "margin_bending_stress", "value_bending_stress"])
def test_bearings_move_to_where_the_shaft_bends_least(objective):
    study = beam(criteria=[stress(5)], variables=PLACES, objectives=[objective], search=FEW)
    winner = optimised(study)[1].winner
    assert winner.values[AFT] == pytest.approx(1000 * BEST_OVERHANG_M, abs=1)
    assert winner.values[FORE] == pytest.approx(10_000 - 1000 * BEST_OVERHANG_M, abs=1)
    assert winner.scores["margin"] == pytest.approx(1 - LEAST_STRESS_MPA / 5, abs=MISSED_MPA / 5)
    assert solved(winner.study)["margin"] == pytest.approx(winner.scores["margin"], abs=1e-12)


def test_stepped_variables_end_on_the_best_steps():
    """Against every design there is."""
    variables = {path: ends | {"step": 250} for path, ends in PLACES.items()}
    sections = {"criteria": [stress(5)], "variables": variables}
    winner = optimised(beam(**sections, search=FEW))[1].winner
    every = sweep_table(beam(**sections, sweep={"method": "grid"}))
    assert winner.values == {path: every[path][every["margin"].argmax()] for path in PLACES}


def test_where_nothing_is_feasible_the_nearest_design_is_given():
    trials, outcome = optimised(beam(criteria=[stress(2)], variables=PLACES, search=FEW))
    assert not trials["feasible"].any()
    assert "No feasible design" in outcome.note
    stress_MPa = 2 * (1 - outcome.winner.scores["margin"])
    assert stress_MPa == pytest.approx(LEAST_STRESS_MPA, abs=MISSED_MPA)


def test_the_size_of_offsets_is_lowered_until_a_limit_is_met():
    study = beam(ON_THREE, variables=LOWERED, objectives=["offset_size_mm"], search=FEW)
    winner = optimised(study)[1].winner
    assert winner.scores["feasible"]
    assert winner.values[MIDDLE] == pytest.approx(middle_offset_mm(60), rel=1e-3)


def test_an_optional_criterion_is_improved_as_far_as_the_required_ones_allow():
    criteria = [
        {"check": "bearing_load", "max_kN": 40},
        {"check": "bearing_load", "bearings": ["middle"], "max_kN": 5, "required": False},
    ]
    objectives = ["margin_bearing_load_2"]
    study = beam(ON_THREE, criteria=criteria, variables=LOWERED, objectives=objectives, search=FEW)
    winner = optimised(study)[1].winner
    assert winner.scores["feasible"]
    assert winner.scores[objectives[0]] == pytest.approx(1 - (WEIGHT_KN - 80) / 5, abs=1e-3)


@pytest.mark.parametrize(("goal", "offset_mm"), [("max", middle_offset_mm(60)), ("min", -4)])
def test_any_response_can_be_raised_or_lowered(goal, offset_mm):
    """Up to the limit of 60 kN, or down to the end of the offset's range."""
    name = "conditions.rest.bearings.middle.reaction_kN"
    objectives = [{"response": name, "goal": goal}]
    winner = optimised(beam(ON_THREE, variables=LOWERED, objectives=objectives, search=FEW))[
        1
    ].winner
    assert middle_offset_mm(winner.scores[name]) == pytest.approx(offset_mm, abs=1e-4)


def test_the_shortest_bearing_is_at_its_pressure_limit():
    study = beam(
        LINED,
        criteria=[{"check": "pressure", "max_MPa": 0.25}],
        variables={LENGTH: {"min": 300, "max": 1200}},
        objectives=["bearing_length_mm"],
        search=FEW,
    )
    winner = optimised(study)[1].winner
    assert winner.scores["feasible"]
    assert winner.values[LENGTH] == pytest.approx(length_mm(0.25), rel=1e-5)


def test_no_design_of_a_fine_grid_has_less_friction():
    viscosity = "bearings.aft.viscosity_Pa_s"
    sections = {
        "conditions": {"ahead": {"speed_rpm": 100}},
        "criteria": [{"check": "pressure", "max_MPa": 0.25}],
        "variables": {LENGTH: {"min": 300, "max": 1200}, viscosity: {"min": 0.05, "max": 0.2}},
        "objectives": ["friction_loss_kW"],
    }
    found = optimised(beam(LINED, **sections, search=FEW))[1].winner.scores["friction_loss_kW"]
    grid = sweep_table(beam(LINED, **sections, sweep={"method": "grid", "designs": 10_000}))
    least = grid["friction_loss_kW"][grid["feasible"]].min()
    assert 0.98 * least < found <= least


def test_a_variable_applies_to_its_own_choice_only():
    """The longest bearing has the least pressure, and only `sxl` may be made longer."""
    variables = {
        LINER: {"choices": ["white_metal", "sxl", "compac"]},
        LENGTH: {"min": 400, "max": 900, "when": {LINER: "sxl"}},
    }
    criteria = [{"check": "pressure", "max_MPa": 0.25}]
    trials, outcome = optimised(beam(LINED, criteria=criteria, variables=variables, search=FEW))
    assert outcome.winner.values == {LINER: "sxl", LENGTH: pytest.approx(900)}
    others = trials[LINER] != "sxl"
    assert others.sum() == 2
    assert np.isnan(trials[LENGTH][others]).all()
    assert trials["margin"][others] == pytest.approx(1 - length_mm(0.25) / 600)
    assert {each.values[LINER] for each in outcome.finalists} == {"white_metal", "sxl", "compac"}


def test_without_a_polish_the_sampler_learns_to_keep_to_the_constraints():
    """Shorter is better, but only the longest fifth of the range passes."""
    study = beam(
        LINED,
        criteria=[{"check": "pressure", "max_MPa": 0.125}],
        variables={LENGTH: {"min": 200, "max": 1200}},
        objectives=["bearing_length_mm"],
        search={"trials": 64, "polish": False},
    )
    trials, outcome = optimised(study)
    assert not trials["polished"].any()
    assert np.median(trials[LENGTH][32:]) == pytest.approx(length_mm(0.125), rel=0.1)
    assert length_mm(0.125) <= outcome.winner.values[LENGTH] < 1.02 * length_mm(0.125)


def test_a_space_with_few_designs_is_tried_once_over():
    variables = {AFT: {"choices": [0, 1000, 2000]}, FORE: {"min": 8000, "max": 9000, "step": 250}}
    settings = {"trials": 100, "polish": False}
    trials = search(beam(criteria=[stress(5)], variables=variables, search=settings))
    assert len(trials[AFT]) == len(set(zip(trials[AFT], trials[FORE], strict=True))) == 15


def test_the_search_starts_from_the_sweeps_best_and_from_the_given_design():
    settings = {"sweep": {"designs": 256}, "search": {"trials": 4, "polish": False}}
    study = beam(criteria=[stress(5)], variables=PLACES, **settings)
    trials = pd.DataFrame(search(study, sweep=sweep_shortlist(study)))
    best = pd.DataFrame(sweep_table(study)).nlargest(3, "margin")
    assert trials.origin.tolist() == ["sweep", "given", "sweep", "sweep"]
    np.testing.assert_array_equal(trials.loc[[0, 2, 3], [AFT, FORE]], best[[AFT, FORE]])
    assert trials.loc[1, [AFT, FORE]].tolist() == [0, 10_000]


def test_a_sweep_alone_gives_its_best_design():
    study = beam(criteria=[stress(5)], variables=PLACES, sweep={"designs": 3000})
    winner, table = choose(study, sweep=sweep_shortlist(study)).winner, sweep_table(study)
    assert (winner.source, winner.design) == ("sweep", table["margin"].argmax())


def test_with_neither_sweep_nor_search_the_note_says_that_nothing_was_sought():
    outcome = choose(beam(variables=PLACES))
    assert outcome.winner.values == {AFT: 0, FORE: 10_000}
    assert "no `sweep` or `search`" in outcome.note


def test_a_design_that_cannot_be_solved_is_a_row_with_its_reason():
    variables = {FORE: {"min": 8000, "max": 12_000}}
    settings = {"trials": 16, "polish": False}
    study = beam(variables=variables, search=settings)
    trials, outcome = optimised(study)
    off_the_shaft = trials[FORE] > 10_000
    assert 0 < off_the_shaft.sum() < 16
    assert trials["error"].tolist() == score(study, {FORE: trials[FORE]})["error"].tolist()
    assert all("fore" in reason for reason in trials["error"][off_the_shaft])
    assert not trials["feasible"][off_the_shaft].any()
    assert np.isnan(trials["margin"][off_the_shaft]).all()
    assert outcome.winner.values[FORE] <= 10_000


def test_where_no_design_can_be_solved_the_reason_is_given():
    study = beam(variables={FORE: {"min": 11_000, "max": 12_000}}, search=FEW)
    with pytest.raises(SolveError, match=r"no design could be solved.*fore"):
        optimised(study)


def test_the_front_of_length_against_margin_is_the_pressure_rule():
    study = beam(
        LINED,
        criteria=[{"check": "pressure", "max_MPa": 0.25}],
        variables={LENGTH: {"min": 300, "max": 1200}, FORE: {"min": 9000, "max": 10_000}},
        objectives=["bearing_length_mm", "margin"],
        search={"trials": 24},
    )
    outcome = optimised(study)[1]
    front = outcome.front
    assert len(front[LENGTH]) >= 12
    assert front[LENGTH][[0, -1]] == pytest.approx([length_mm(0.25), 1200], rel=1e-5)
    # The aft bearing carries least with the fore one as far aft as it may go.
    assert front["margin"] == pytest.approx(1 - length_mm(0.25) / front[LENGTH], abs=1e-5)
    assert {path: front[path][0] for path in study.variables} == outcome.winner.values


def test_the_front_of_margin_against_offsets_is_a_straight_line():
    objectives = ["margin", "offset_size_mm"]
    study = beam(ON_THREE, variables=LOWERED, objectives=objectives, search={"trials": 16})
    front = optimised(study)[1].front
    ends = [-middle_offset_mm(WEIGHT_KN / 3), -middle_offset_mm(60)]
    assert len(front[MIDDLE]) == 16
    assert front["offset_size_mm"][[0, -1]] == pytest.approx(ends, rel=1e-3)
    assert front[MIDDLE] == pytest.approx(middle_offset_mm(60 * (1 - front["margin"])))
