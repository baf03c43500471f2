"""Studies that are valid but unusual end with a true account of their winner."""

import json
from dataclasses import asdict

import pytest
from offset_lines import solin_with

from shaftline.core.errors import SolveError
from shaftline.optim.explanation.explain import explain
from shaftline.optim.search.driver import search
from shaftline.optim.winner import choose

OFFSET, RATIO = "bearings.intermediate.offset_mm", "bearings.stern.length_ratio"


def searched(**sections):
    study = solin_with(sweep=None, search={"trials": 2}, **sections)
    return study, choose(study, trials=search(study))


@pytest.mark.parametrize("allowed", [{"min": 2.9, "max": 3}, {"min": 0, "max": 3, "step": 3}])
def test_given_offsets_that_are_not_allowed_do_not_win(allowed):
    study = solin_with(sweep=None, search=None, variables={OFFSET: allowed})
    winner = choose(study).winner
    assert winner.values[OFFSET] == allowed["min"]
    assert explain(study, winner.values).optimum.bound >= winner.scores["margin"] - 1e-6


@pytest.mark.parametrize("criteria", [[], [{"check": "minimum_load", "required": False}]])
def test_with_nothing_required_no_margin_is_claimed(criteria):
    study, outcome = searched(criteria=criteria)
    assert outcome.note.startswith("No criterion is required")
    assert explain(study, outcome.winner.values).optimum is None


@pytest.mark.parametrize(
    ("path", "allowed", "value"),
    [
        (OFFSET, {"min": 1, "max": 1}, 1),
        (RATIO, {"min": 1.8, "max": 1.8}, 1.8),
        ("bearings.stern.liner", {"choices": ["sxl"]}, "sxl"),
    ],
)
def test_a_variable_with_one_value_takes_it(path, allowed, value):
    study, outcome = searched(variables={path: allowed})
    assert [finalist.values for finalist in outcome.finalists] == [{path: value}]
    assert json.dumps(asdict(explain(study, outcome.winner.values)), allow_nan=False)


def test_where_no_design_can_be_solved_the_reason_is_given():
    with pytest.raises(SolveError, match=r"no design could be solved.*off the shaft"):
        searched(variables={RATIO: {"min": 400, "max": 500}})
