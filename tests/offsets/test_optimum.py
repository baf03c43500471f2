"""The best offsets against programmes written here, which share nothing with the optimiser."""

from itertools import product

import numpy as np
import pytest
from offset_lines import Reactions, free_line, solin, solin_with
from scipy.optimize import linprog, minimize

from shaftline.core.results.assessment import criteria_of
from shaftline.core.sections.search import Objective
from shaftline.optim.explanation.explain import explain
from shaftline.optim.local.box import offset_paths
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.offsets.best import best_offsets
from shaftline.optim.scoring import score
from shaftline.workflow.analyses.offsets.report import sections_of
from shaftline.workflow.presentation.names import Names
from support import changed, shipped, solved, with_values

LINER, RATIO = "bearings.stern.liner", "bearings.stern.length_ratio"


def around(study, result, spread, count=2000):
    """Designs scattered about a result, within the variables' ranges."""
    rng = np.random.default_rng(0)
    return {
        path: (value + spread * rng.normal(size=count)).clip(
            study.variables[path].min, study.variables[path].max
        )
        for path, value in result.values.items()
    }


@pytest.mark.parametrize("free", range(1, 13))
@pytest.mark.parametrize("stiff", [False, True])
def test_matches_an_independent_programme_and_no_sample_beats_it(free, stiff):
    study = free_line(free + 100 * stiff, free, stiff=stiff)
    expected = Reactions(study).best_margin()
    for thorough in (False, True):
        result = best_offsets(study, {}, thorough=thorough)
        assert result.status == "proved"
        assert result.margin == pytest.approx(expected, abs=1e-6)
        assert result.bound == pytest.approx(expected, abs=1e-6)
    assert solved(with_values(study, result.values))["margin"] == pytest.approx(result.margin)
    for spread in (1, 1e-3):
        assert score(study, around(study, result, spread))["margin"].max() <= result.margin + 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_resultants_of_two_planes_match_a_smooth_solver(seed):
    study = free_line(seed, 3, side=True)
    line = Reactions(study)

    def spare(z):
        return line.margins(z[:-1]) - z[-1]

    bounds = [*line.bounds, (None, None)]
    start = np.append(line.given, line.margins(line.given).min())
    constraint = {"type": "ineq", "fun": spare}
    found = minimize(lambda z: -z[-1], start, bounds=bounds, constraints=constraint, tol=1e-13)
    result = best_offsets(study, {})
    assert np.abs(line.side).max() > 10
    assert result.status == "proved"
    assert result.margin == pytest.approx(line.margins(found.x[:-1]).min(), abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_ties_go_to_the_next_worst_margins_in_turn(seed):
    """Against the textbook way: a margin is settled when a programme of its own cannot raise it."""
    study = free_line(seed, 3)
    line = Reactions(study)
    slopes, levels = line.rows()
    settled = np.full(len(levels), np.nan)
    while (free := np.isnan(settled)).any():
        floors = np.nan_to_num(settled) - 1e-10
        matrix, bounds = np.column_stack([-slopes, free]), [*line.bounds, (None, None)]
        level = -linprog([0, 0, 0, -1], matrix, levels - floors, bounds=bounds).fun
        floors[free] = level - 1e-9
        for row in np.flatnonzero(free):
            alone = linprog(-slopes[row], -slopes, levels - floors, bounds=line.bounds)
            if levels[row] - alone.fun < level + 1e-5:
                settled[row] = level
    point = np.array(list(best_offsets(study, {}, thorough=True).values.values()))
    assert np.sort(levels + slopes @ point) == pytest.approx(np.sort(settled), abs=1e-4)


def test_an_offset_that_changes_no_margin_stays_as_given():
    study = free_line(1, 2)
    idle = {"bearings.b0.slope_mrad": {"min": -1, "max": 2}}
    study = with_values(changed(study, variables=study.variables | idle), dict.fromkeys(idle, 0.3))
    result = best_offsets(study, {}, thorough=True)
    assert result.values["bearings.b0.slope_mrad"] == pytest.approx(0.3)


def test_a_turn_of_the_whole_line_goes_to_the_least_move():
    """Turning every bearing and bore about the stern bearing changes no margin, the film's too."""
    wide = {path: {"min": -12, "max": 12} for path in offset_paths(solin())}
    study = with_values(solin_with(variables=wide), {RATIO: 1.75})
    result = best_offsets(study, {}, thorough=True)
    stern_m = 1.924 + 1.75 * 0.469 / 2
    turns = np.linspace(-1, 1, 201)[:, None] * [7.284 - stern_m, 13.918 - stern_m, 1, 1]
    turned = list(result.values.values()) + turns
    margins = score(study, dict(zip(wide, turned.T, strict=True)))["margin_film"]
    assert np.ptp(margins) < 1e-6
    moves = np.abs(turned - [1.1, 0, 0.25, 0]).sum(axis=1)
    assert moves.argmin() == 100


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("thorough", [False, True])
def test_steps_give_the_best_of_all_their_combinations(seed, thorough):
    study = free_line(seed, 3, stiff=True, step=0.25)
    steps = np.arange(-3, 3.1, 0.25)
    every = dict(zip(study.variables, np.array(list(product(steps, repeat=3))).T, strict=True))
    result = best_offsets(study, {}, thorough=thorough)
    assert set(result.values.values()) <= set(steps)
    assert result.margin == pytest.approx(score(study, every)["margin"].max(), abs=1e-6)
    assert result.status == "proved"


def test_solin_reaches_the_recomputed_margin_and_stays_inside_a_plateau():
    """About 0.096 by an independent solver. At L/D 1.5 that limit itself caps the margin at 0."""
    result = best_offsets(solin(), {RATIO: 1.75})
    assert result.margin == pytest.approx(0.096, abs=1e-3)
    assert result.status == "proved"
    capped = best_offsets(solin(), {RATIO: 1.5})
    others = [label for label, c in criteria_of(solin()).items() if c.required]
    others.remove("length_ratio")
    assert (capped.margin, capped.status) == (0, "proved")
    assert min(capped.scores[f"margin_{label}"][0] for label in others) > 0.03


def test_a_governing_film_is_only_searched_and_no_neighbour_beats_it():
    study = with_values(solin(), {LINER: "sxl", RATIO: 2.1})
    result = best_offsets(study, {}, thorough=True)
    assert result.status == "searched"
    assert result.margin < 0 < result.bound
    for spread in (0.3, 1e-3):
        assert score(study, around(study, result, spread))["margin"].max() <= result.margin + 1e-6


def test_equivalent_stress_is_followed_to_the_best_of_a_fine_scan():
    criteria = [{"check": "equivalent_stress", "max_MPa": 90, "from_mm": 4000}]
    path = "bearings.intermediate.offset_mm"
    study = solin_with(criteria=criteria, variables={path: {"min": -2, "max": 3}})
    scan = score(study, {path: np.linspace(-2, 3, 2001)})["margin"]
    result = best_offsets(study, {}, thorough=True)
    assert (result.status, result.bound) == ("searched", None)
    assert scan.max() - 1e-6 <= result.margin <= scan.max() + np.abs(np.diff(scan)).max()


def test_a_higher_model_is_optimised_by_its_own_margin():
    path, cold = "bearings.intermediate.offset_mm", {"conditions": ["cold"], "model": "contact"}
    study = solin_with(
        criteria=[{"check": "minimum_load", **cold}], variables={path: {"min": 0, "max": 3}}
    )
    result = best_offsets(study, {}, thorough=True)
    beside = score(study, {path: result.values[path] + np.array([-0.1, -0.01, 0.01, 0.1])})
    assert result.status == "searched"
    assert result.margin >= beside["margin"].max() - 1e-6
    explanation = explain(study, result.values)
    window = explanation.windows[path]
    ends = score(study, {path: [window.min, window.max]})
    assert ends["margin"] == pytest.approx([0, 0], abs=1e-3)
    assert {table.model for table in sections_of(explanation, Names(study))[0].blocks[1:]} == {
        "contact"
    }


@pytest.mark.parametrize("share", [0, 0.5])
def test_least_offsets_that_keep_a_margin_match_an_independent_programme(share):
    study = free_line(5, 4, given=0)
    line = Reactions(study)
    best = line.best_margin()
    keep = best - 0.2
    floor = keep + share * 0.2
    slopes, levels = line.rows()
    sizes = np.column_stack([np.vstack([np.eye(4), -np.eye(4)]), -np.ones(8)])
    matrix = np.vstack([np.pad(-slopes, ((0, 0), (0, 1))), sizes])
    limits = np.append(levels - floor, np.zeros(8))
    expected = linprog([0, 0, 0, 0, 1], matrix, limits, bounds=[*line.bounds, (0, None)]).fun
    aim = Secondary((Objective(response="offset_size_mm"),), keep=keep, share=share)
    result = best_offsets(study, {}, secondary=aim, responses=["offset_size_mm"])
    assert expected > 0.01
    assert result.margin >= floor
    assert result.scores["offset_size_mm"][0] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("ratio", [1.5, 1.75])
def test_an_optional_criterion_is_raised_while_the_required_ones_hold(ratio):
    plain = best_offsets(solin(), {RATIO: ratio})
    aimed = best_offsets(
        solin(), {RATIO: ratio}, secondary=Secondary((Objective(response="margin_film_2"),))
    )
    assert aimed.margin >= 0
    assert aimed.scores["margin_film_2"][0] > plain.scores["margin_film_2"][0] + 0.01


def test_only_ranged_settings_of_bearings_and_groups_are_offsets():
    assert offset_paths(solin()) == list(solin().variables)[:4]
    assert offset_paths(shipped("g95/study.yaml")) == []
    chosen = solin_with(variables={"groups.engine.offset_mm": {"choices": [0, 1]}})
    assert offset_paths(chosen) == []


def test_a_fixed_offset_is_held_and_empty_cells_are_ignored():
    held = "groups.engine.offset_mm"
    result = best_offsets(solin(), {held: -3.0, RATIO: np.nan, LINER: None})
    assert held not in result.values
    design = with_values(solin(), {held: -3.0, **result.values})
    assert result.margin == pytest.approx(solved(design)["margin"])


@pytest.mark.parametrize("fixed", [{LINER: "cheese"}, {RATIO: -1.0}, {RATIO: 500.0}])
def test_a_design_that_cannot_be_solved_fails_with_its_reason(fixed):
    result = best_offsets(solin(), fixed)
    assert (result.status, result.margin) == ("failed", None)
    assert "stern" in result.error
    assert not result.scores["feasible"][0]
