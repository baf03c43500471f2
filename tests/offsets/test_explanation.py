"""Windows, conflicts and least moves, checked by scoring designs or by programmes written here."""

from itertools import combinations

import numpy as np
import pytest
from offset_lines import Reactions, free_line, solin, solin_with, through_json
from scipy.optimize import linprog

from shaftline.core.errors import InputError
from shaftline.core.sections.search import Objective, Range
from shaftline.optim.explanation.explain import explain
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.offsets.best import best_offsets
from shaftline.optim.offsets.moves import least_move
from shaftline.optim.scoring import score
from shaftline.workflow.analyses.offsets.report import sections_of
from shaftline.workflow.analyses.offsets.wording import inward, percent, summary_lines
from shaftline.workflow.presentation.html import page
from shaftline.workflow.presentation.names import Names
from support import shipped, solved, with_values

GEOMETRY = {"bearings.stern.length_ratio": 1.75}


def explained(study, geometry, **options):
    design = geometry | best_offsets(study, geometry, thorough=True, **options).values
    return design, through_json(explain(study, design))


def test_each_window_ends_where_the_named_check_fails():
    design, explanation = explained(solin(), GEOMETRY)
    assert explanation.optimum.status == "proved"
    assert explanation.optimum.curved == ["film"]
    line = with_values(solin(), design)
    for path, window in explanation.windows.items():
        assert score(line, {path: np.linspace(window.min, window.max, 9)})["feasible"].all()
        allowed = solin().variables[path]
        assert window.others_free.min <= max(window.min, allowed.min) + 1e-6
        assert window.others_free.max >= min(window.max, allowed.max) - 1e-6
        for beyond, check in ((window.min - 1e-4, window.below), (window.max + 1e-4, window.above)):
            outside = score(line, {path: [beyond]})
            assert (outside["feasible"][0], outside["governing"][0]) == (False, check)
        assert score(line, {path: inward(window)})["feasible"].all()
    assert "proved best" in summary_lines(explanation, Names(solin()))[0]
    assert "Fails below" in page("Solin", sections_of(explanation, Names(solin())))


def test_offsets_chosen_for_another_aim_are_not_called_the_best():
    _, explanation = explained(
        solin(), GEOMETRY, secondary=Secondary((Objective(response="offset_size_mm"),))
    )
    assert explanation.optimum.status == "traded"
    assert explanation.optimum.best_margin > 0.09 > explanation.optimum.margin


def test_solin_at_full_thrust_astern_has_two_conflicts():
    """That no offsets meet the least loads here was found by an independent solver too."""
    given = solin().model_dump(exclude_unset=True)
    astern = given["conditions"]["astern"] | {"thrust_fraction": -1, "speed_rpm": -110}
    conditions = given["conditions"] | {"astern": astern}
    study = solin_with(
        conditions=conditions, criteria=[{"check": "minimum_load"}, *given["criteria"][3:]]
    )
    design, explanation = explained(study, GEOMETRY)
    found = {", ".join(each.criteria): each for each in explanation.conflicts}
    assert set(found) == {"bending_stress", "minimum_load"}
    assert all(each.proved and each.smallest for each in found.values())
    assert {each.condition for each in found["minimum_load"].checks} == {"ahead", "astern"}
    needed = found["bending_stress"].checks[0].limit_alone
    for limit, passes in ((needed + 0.01, True), (needed - 0.01, False)):
        criteria = [{"check": "bending_stress", "max_MPa": limit, "conditions": ["astern"]}]
        eased = solin_with(conditions=conditions, criteria=criteria)
        assert (best_offsets(eased, GEOMETRY).margin >= 0) == passes
    failing = [each for each in solved(with_values(study, design))["criteria"] if not each["met"]]
    needed = {(e.subject, e.condition): e.needed for e in explanation.shortfalls}
    assert needed == pytest.approx(
        {(e["subject"], e["condition"]): e["value"] for e in failing if e["required"]}
    )
    # Wider ranges would part the two checks that are named, but others stand behind them.
    assert not found["minimum_load"].wider_ranges_help
    words = "\n".join(summary_lines(explanation, Names(study)))
    assert "load against span weight at main_1 (ahead): at least" in words
    assert "That is not enough" in words
    assert "Limit if it alone gives" in page("Solin", sections_of(explanation, Names(study)))


@pytest.mark.parametrize("seed", range(4))
def test_a_conflict_is_as_small_as_any_and_its_limits_end_it(seed):
    """Against a programme for every smaller set."""
    study = free_line(seed, 2, criteria=[{"check": "bearing_load", "min_kN": 70}])
    line = Reactions(study)
    slopes, levels = line.influence / 70, line.at_zero / 70 - 1
    (conflict,) = explained(study, {})[1].conflicts
    members = conflict.checks
    rows = [int(each.subject[1:]) + 4 * (each.condition == "hot") for each in members]
    assert conflict.margin == pytest.approx(line.best_margin(slopes[rows], levels[rows]))
    assert conflict.margin < 0
    assert conflict.criteria["bearing_load"] == pytest.approx(line.best_margin(slopes, levels))
    for fewer in map(list, combinations(range(8), len(rows) - 1)):
        assert not fewer or line.best_margin(slopes[fewer], levels[fewer]) >= 0
    for row, member in zip(rows, members, strict=True):
        eased = levels + (np.arange(8) == row) * (1 - member.limit_alone / 70)
        assert line.best_margin(slopes[rows], eased[rows]) == pytest.approx(0, abs=1e-6)


def test_ranges_that_are_too_narrow_are_named_as_the_cause():
    study = solin_with(variables={"bearings.stern.slope_mrad": {"min": 0, "max": 0.1}})
    conflicts = explained(study, {})[1].conflicts
    assert next(each for each in conflicts if "slope" in each.criteria).wider_ranges_help


def test_a_range_of_no_width_is_named_as_the_cause_too():
    study = solin_with(
        variables={path: {"min": 0, "max": 0} for path in list(solin().variables)[:4]},
        criteria=[{"check": "slope", "max_mrad": 0.3, "conditions": ["cold"]}, {"check": "film"}],
    )
    found = {", ".join(each.criteria): each for each in explained(study, {})[1].conflicts}
    assert found["slope"].wider_ranges_help
    # The film is curved, so nothing is known of it beyond the one point that was solved.
    assert found["film"].wider_ranges_help is None


def test_steps_that_are_too_coarse_are_no_conflict():
    ranges = {path: solin().variables[path] for path in list(solin().variables)[:4]}
    coarse = {p: {"min": v.min, "max": v.max, "step": 1.1} for p, v in ranges.items()}
    explanation = explained(solin_with(variables=coarse), {})[1]
    assert explanation.optimum.margin < 0 < explanation.optimum.margin_without_steps
    assert explanation.conflicts == []


def test_a_study_without_offsets_has_nothing_to_explain():
    explanation = explain(study := shipped("g95/study.yaml"), {})
    assert summary_lines(explanation, Names(study)) == []
    assert sections_of(explanation, Names(study)) == []


def test_a_chance_short_of_certain_is_never_shown_as_100():
    shown = [percent(p) for p in (0, 0.0002, 0.5, 0.99996, 1)]
    assert shown == ["0.0", "0.02", "50.0", "99.996", "100.0"]


@pytest.mark.parametrize("seed", range(3))
def test_the_least_move_matches_an_independent_programme(seed):
    study = free_line(seed, 4)
    line = Reactions(study)
    slopes, levels = line.rows()
    keep, both = line.best_margin() - 0.05, np.hstack([-slopes, slopes])
    room = [*((0, 3 - x) for x in line.given), *((0, 3 + x) for x in line.given)]
    expected = linprog(np.ones(8), both, levels + slopes @ line.given - keep, bounds=room).fun
    result = least_move(study, study.variables, keep=keep)
    assert result.margin >= keep
    assert result.status == "proved"
    moved = np.abs(list(result.values.values()) - line.given).sum()
    assert moved == pytest.approx(expected, abs=1e-4)
    again = least_move(with_values(study, result.values), study.variables, keep=keep)
    assert again.values == result.values
    beyond = least_move(study, study.variables, keep=keep + 1)
    assert beyond.margin == pytest.approx(line.best_margin(), abs=1e-6)


def test_the_least_move_passes_beside_a_check_that_lies_on_its_limit():
    ranges = {path: solin().variables[path] for path in list(solin().variables)[:4]}
    assert least_move(solin(), ranges, fixed={"bearings.stern.length_ratio": 1.5}).margin == 0
    with pytest.raises(InputError, match="give a min"):
        least_move(solin(), {"groups.engine.offset_mm": Range(min=1, max=0)})
