"""Worst cases against every corner of the ranges, and chances against closed forms."""

from itertools import product

import numpy as np
import pytest
from offset_lines import LEAST_KN, Reactions, free_line, solin_with, through_json
from scipy import stats
from scipy.optimize import minimize

from shaftline.core.errors import InputError
from shaftline.core.results.assessment import criteria_of
from shaftline.optim.explanation.explain import explain
from shaftline.optim.offsets.best import best_offsets
from shaftline.optim.robustness.chance import chances
from shaftline.optim.robustness.draws import as_built
from shaftline.optim.robustness.worst_case import worst_cases
from shaftline.optim.scoring import score
from shaftline.workflow.analyses.offsets.report import sections_of
from shaftline.workflow.analyses.offsets.wording import summary_lines
from shaftline.workflow.presentation.html import page
from shaftline.workflow.presentation.names import Names
from support import changed, shipped, with_values

OFFSET = "bearings.b1.offset_mm"
PASSING, FAILING = (2, 3, 4), (0, 1, 5)
"""Seeds of lines that have, and have not, offsets that pass as drawn."""
TURN, FACTOR = (f"conditions.laden.thrust_offset_{key}" for key in ("turn_deg", "factor"))


def doubted_line(seed, error, **robustness):
    study = free_line(seed, 3)
    tolerances = {path: {"plus_minus": error} for path in study.variables}
    tolerances["conditions.hot.rise_factor"] = {"plus_minus_pct": 30}
    return changed(study, tolerances=tolerances, robustness=robustness)


def best_over_corners(study, error, share=1):
    line, rows = Reactions(study), []
    growth = np.append(0 * line.cold, line.hot - line.cold)
    for *errors, rise in share * np.array(list(product((-1, 1), repeat=4))):
        rows.append(line.rows(line.at_zero + line.influence @ errors * error + 0.3 * rise * growth))
    return line.best_margin(*map(np.concatenate, zip(*rows, strict=True)))


@pytest.mark.parametrize("seed", PASSING)
@pytest.mark.parametrize("thorough", [False, True])
def test_the_best_worst_case_matches_a_programme_over_every_corner(seed, thorough):
    study = doubted_line(seed, 0.02)
    result = best_offsets(study, {}, thorough=thorough)
    assert result.worst_margin == pytest.approx(best_over_corners(study, 0.02), abs=1e-6)
    assert result.status == "proved"
    assert result.robustness == result.worst_margin > 0


@pytest.mark.parametrize("seed", PASSING)
def test_ranges_that_no_design_survives_are_narrowed_no_more_than_needed(seed):
    study = doubted_line(seed, 1.0)
    result = best_offsets(study, {})
    assert result.status == "narrowed"
    assert result.worst_margin <= result.bound + 1e-6 < 0 < result.margin
    assert best_over_corners(study, 1.0, result.tolerance_share) == pytest.approx(0, abs=1e-5)
    assert result.robustness == pytest.approx(result.tolerance_share - 1)
    literal = best_offsets(doubted_line(seed, 1.0, narrow=False), {})
    assert literal.margin >= 0
    assert literal.robustness == literal.worst_margin >= result.worst_margin - 1e-6


@pytest.mark.parametrize("seed", FAILING)
def test_where_nothing_passes_as_drawn_the_proof_is_of_the_nominal_margin(seed):
    study = doubted_line(seed, 0.02)
    result, expected = best_offsets(study, {}, thorough=True), Reactions(study).best_margin()
    assert expected < 0
    assert (result.status, result.tolerance_share) == ("proved", 0)
    assert [result.margin, result.bound] == pytest.approx([expected, expected], abs=1e-6)
    opening = summary_lines(explain(study, result.values), Names(study))[0]
    assert f"None in range have a margin above {expected:.4g}" in opening


def test_the_best_worst_case_on_steps_is_that_of_the_best_combination():
    study = free_line(2, 3, step=0.25)
    study = changed(study, tolerances={path: {"plus_minus": 0.02} for path in study.variables})
    steps = np.array(list(product(np.arange(-3, 3.1, 0.25), repeat=3)))
    corners = [
        score(study, dict(zip(study.variables, (steps + errors).T, strict=True)))["margin"]
        for errors in product((-0.02, 0.02), repeat=3)
    ]
    result = best_offsets(study, {}, thorough=True)
    assert (result.status, result.tolerance_share) == ("proved", 1)
    assert result.worst_margin == pytest.approx(np.min(corners, axis=0).max(), abs=1e-6)


def test_with_a_governing_film_the_worst_case_matches_a_smooth_solver_over_the_corners():
    paths = list(solin_with().variables)[:4]
    tolerances = {path: {"plus_minus": 0.05} for path in paths[:2]}
    variables = {path: solin_with().variables[path] for path in paths}
    study = solin_with(tolerances=tolerances, variables=variables)
    study = with_values(study, {"bearings.stern.length_ratio": 1.75})
    errors = np.pad(list(product((-0.05, 0.05), repeat=2)), ((0, 0), (0, 2)))
    columns = [f"margin_{label}" for label, c in criteria_of(study).items() if c.required]

    def spare(z):
        scores = score(study, dict(zip(paths, (z[:-1] + errors).T, strict=True)))
        return np.concatenate([scores[column] for column in columns]) - z[-1]

    bounds = [*((each.min, each.max) for each in variables.values()), (None, None)]
    start, constraint = [1.7, -3.3, -0.57, 0.98, 0], {"type": "ineq", "fun": spare}
    found = minimize(lambda z: -z[-1], start, bounds=bounds, constraints=constraint, tol=1e-7)
    result = best_offsets(study, {}, thorough=True)
    assert result.status == "searched"
    assert 0 < result.worst_margin < result.bound - 0.01
    assert result.worst_margin == pytest.approx(spare(np.append(found.x[:-1], 0)).min(), abs=1e-4)


def test_no_built_line_is_worse_than_the_worst_case_of_every_kind_of_doubt():
    ranges = {
        "bearings.intermediate.offset_mm": (1.13, 1.33),
        "conditions.laden.rise_factor": (0.7, 1.3),
        "conditions.hot.rise_factor": (0.8, 1.2),
        FACTOR: (0.9, 1.1),
        TURN: (-15, 25),
        "bearings.stern.wear_mm": (0, 0.2),
    }
    tolerances = {path: {"min": low, "max": high} for path, (low, high) in ranges.items()}
    study = solin_with(tolerances=tolerances, variables={}, sweep=None, search=None)
    rng = np.random.default_rng(1)
    places = np.vstack([rng.random((1000, 6)), list(product((0, 1), repeat=6))])
    built = {p: a + (b - a) * at for (p, (a, b)), at in zip(ranges.items(), places.T, strict=True)}
    scores, worst = score(study, built), worst_cases(study, thorough=True)
    for label in {check.label for check in worst.checks}:
        own = worst.margins[[check.label == label for check in worst.checks]].min()
        assert own <= scores[f"margin_{label}"].min() + 1e-9, label
    for path, ends in ranges.items():
        assert np.ptp(score(study, {path: ends})["margin_film_2"]) > 1e-6, f"{path} is idle"


def test_a_design_that_fails_as_drawn_ranks_below_any_that_passes():
    study = doubted_line(0, 0.02)
    result = best_offsets(study, dict.fromkeys(study.variables, 3.0))
    assert result.robustness == pytest.approx(result.margin - 1)
    assert result.margin < 0


def test_the_worst_resultant_is_that_of_the_worst_corner():
    paths = [f"bearings.b{n}.{key}" for n in (1, 2, 3) for key in ("offset_mm", "side_offset_mm")]
    tolerances = {path: {"minus": 0.2, "plus": 0.5} for path in paths[:5]}
    tolerances[paths[0]]["shared_with"] = [paths[5]]
    criteria = [{"check": "bending_stress", "max_MPa": 50}, {"check": "bearing_load", "max_kN": 99}]
    study = free_line(1, 3, side=True, tolerances=tolerances, criteria=criteria)
    corners = score(study, as_built(study, np.array(list(product((0.0, 1.0), repeat=5))), {}))
    worst = worst_cases(study)
    assert worst.exact.all()
    for label in ("bending_stress", "bearing_load"):
        own = [check.label == label for check in worst.checks]
        assert worst.margins[own].min() == pytest.approx(corners[f"margin_{label}"].min())


def test_a_worst_case_inside_the_range_is_searched_for_and_called_so():
    """Turned by 90 degrees, thrust to port acts straight up: no end of the range shows that."""
    criteria = [{"check": "minimum_load", "bearings": ["stern"], "conditions": ["turn_port"]}]
    study = solin_with(tolerances={TURN: {"min": -20, "max": 150}}, criteria=criteria)
    worst = worst_cases(study, thorough=True)
    assert not worst.exact.any()
    assert worst.margin == pytest.approx(score(study, {TURN: [90]})["margin"][0], abs=1e-4)


def test_unset_inherited_shared_and_chosen_values_are_erred_about():
    offset, speed = "groups.engine.offset_mm", "conditions.turn_port.thrust_offset_factor"
    tolerances = {
        speed: {"plus_minus_pct": 50, "shared_with": ["conditions.hot.rise_factor"]},
        TURN: {"standard_deviation": 5, "sigmas": 2},
        "conditions.hot.rise_mm.stern": {"plus": 0.3},
        offset: {"plus_minus": 0.1},
    }
    study = with_values(solin_with(tolerances=tolerances), {FACTOR: 2})
    built = as_built(study, np.array([[0.0] * 4, [1.0] * 4]), {offset: np.array([4.0, 5.0])})
    assert {path: values.tolist() for path, values in built.items()} == {
        speed: [1, 3],
        "conditions.hot.rise_factor": [0.5, 1.5],
        TURN: [-10, 10],
        "conditions.hot.rise_mm.stern": [0, 0.3],
        offset: [3.9, 5.1],
    }


@pytest.mark.parametrize(
    ("shape", "law"),
    [
        ("uniform", stats.uniform(-1, 2)),
        ("triangular", stats.triang(0.5, -1, 2)),
        ("normal", stats.truncnorm(-3, 3, scale=1 / 3)),
    ],
)
def test_the_chance_of_passing_meets_its_closed_form(shape, law):
    """One reaction, which fails once its own bearing is set 0.3 of the range too low."""
    criteria = [{"check": "bearing_load", "bearings": ["b1"], "min_kN": LEAST_KN}]
    study = free_line(0, 1, criteria=criteria, conditions={"cold": {}, "hot": {}})
    line = Reactions(study)
    failing = (LEAST_KN - line.at_zero[1]) / line.influence[1, 0]
    tolerances = {OFFSET: {"plus_minus": 0.1, "distribution": shape}}
    study = changed(study, tolerances=tolerances, robustness={"confidence": 0.999})
    found = chances(with_values(study, {OFFSET: failing + 0.03}))
    assert found.overall.low < law.sf(-0.3) < found.overall.high < found.overall.low + 0.03
    assert found.criteria == {"bearing_load": found.overall}


def test_solin_robust_passes_far_more_often_than_the_nominal_winner():
    study = shipped("solin_robust/study.yaml")
    values = best_offsets(study, {}, thorough=True).values
    explanation = through_json(explain(study, values))
    robust, nominal = (explanation.robustness.designs[k] for k in ("robust", "nominal"))
    assert robust.values == values
    assert 0 < robust.margin < nominal.margin
    assert robust.chance.low > nominal.chance.high + 0.3
    # Once more, with draws and errors that owe nothing to the product.
    rng = np.random.default_rng(7)
    built = {path: values[path] + rng.uniform(-0.1, 0.1, 4000) for path in list(values)[:2]}
    built["conditions.laden.rise_factor"] = rng.uniform(0.7, 1.3, 4000)
    scores = score(with_values(study, values), built)
    assert scores["feasible"].mean() == pytest.approx(robust.chance.estimate, abs=0.02)
    assert scores["margin"].min() >= robust.worst_margin
    for each in explanation.robustness.tolerances:
        alone = score(with_values(study, values), {each.path: [each.min, each.max]})
        assert each.margin_alone == pytest.approx(alone["margin"].min())
    for path, value in values.items():
        steps = (value - study.variables[path].min) / study.variables[path].step
        assert steps == pytest.approx(round(steps))
    # The same line turned about the stern bearing, with the engine 7 mm down, does as well.
    assert abs(values["groups.engine.offset_mm"]) < 0.1
    assert explanation.optimum.status == "narrowed"
    assert any(
        line.startswith("The nominal optimum") for line in summary_lines(explanation, Names(study))
    )
    assert "Robust (winner)" in page("Solin", sections_of(explanation, Names(study)))


def test_lines_that_cannot_be_built_count_as_failing_and_are_reported():
    study = solin_with(
        tolerances={"bearings.intermediate.x_mm": {"plus": 20_000}},
        robustness={"samples": 100},
        variables={},
    )
    found = chances(study)
    assert found.unsolved > 20
    assert all(chance.estimate <= 1 - found.unsolved / 100 for chance in found.criteria.values())
    assert "within the tolerances" in best_offsets(study, {}).error
    assert "could not be applied" in explain(study, {}).warnings[0]


@pytest.mark.parametrize(
    ("path", "tolerance", "message"),
    [
        (TURN, {}, "exactly one of"),
        (TURN, {"plus_minus": 1, "min": 0, "max": 1}, "exactly one of"),
        (TURN, {"min": 0}, "together"),
        (TURN, {"min": 1, "max": 0}, "greater than min"),
        (TURN, {"plus_minus_pct": 10}, "range about 0 is empty"),
        (TURN, {"standard_deviation": 1, "distribution": "uniform"}, "drop `distribution`"),
        (TURN, {"plus_minus": 1, "sigmas": 2}, "add `distribution: normal`"),
        (TURN, {"plus_minus": 1, "shared_with": [TURN]}, "has a tolerance already"),
        ("bearings.strn.offset_mm", {"plus": 1}, "did you mean 'stern'"),
        ("bearings.stern.liner", {"plus": 1}, "not a real number"),
        ("bearings.stern.wear_mm", {"plus_minus": 1}, "cannot run from -1 to 1"),
        ("bearings.stern.clearance_mm", {"plus": 1}, "no number to err about"),
        ("groups.engine.offset_mm", {"min": 0, "max": 1}, "error about the chosen value"),
        ("conditions.hard.thrust_offset_pct.up", {"plus": 1}, "inherits thrust_offset_pct"),
    ],
)
def test_a_wrong_tolerance_says_how_to_mend_it(path, tolerance, message):
    conditions = solin_with().conditions | {"hard": {"based_on": "ahead"}}
    with pytest.raises(InputError, match=message):
        solin_with(tolerances={path: tolerance}, conditions=conditions)
