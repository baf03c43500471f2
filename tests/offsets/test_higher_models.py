"""Offsets that heed the contact and film models, checked by solving the answer in those models."""

import numpy as np
import pytest
from offset_lines import solin, solin_with

from shaftline.optim.explanation.explain import explain
from shaftline.optim.offsets.best import best_offsets
from shaftline.optim.scoring import score
from shaftline.workflow.reading.study_file import load_study
from support import STUDIES, changed, json_of, run, solved, with_values

GEOMETRY = {"bearings.stern.length_ratio": 1.75}
ENGINE = "groups.engine.offset_mm"
COLD = {"check": "minimum_load", "conditions": ["cold"], "model": "contact"}


def in_contact_when_cold(study):
    _, *others = study.model_dump(exclude_unset=True)["criteria"]
    warm = {"check": "minimum_load", "conditions": ["hot", "laden"]}
    return changed(study, criteria=[COLD, warm, *others])


def test_a_contact_criterion_mends_what_the_linear_optimum_fails():
    linear = with_values(solin(), GEOMETRY | best_offsets(solin(), GEOMETRY).values)
    study = in_contact_when_cold(solin())
    result = best_offsets(study, GEOMETRY)
    heeding = with_values(solin(), GEOMETRY | result.values)
    assert solved(linear, "contact")["governing"] == "minimum_load: main_1, cold"
    assert not solved(linear, "contact")["feasible"]
    least = [c for c in solved(heeding, "contact")["criteria"] if c["label"] == "minimum_load"]
    assert min(c["margin"] for c in least if c["condition"] == "cold") > 0
    assert (result.status, result.margin) == ("proved", pytest.approx(solved(linear)["margin"]))


def test_a_bearing_that_has_lifted_is_loaded_again():
    """Over most of the range main_1 or main_2 has lifted."""
    criteria = [{"check": "bearing_load", "conditions": ["cold"], "min_kN": 5}]
    criteria[0] |= {"bearings": ["main_1", "main_2"], "model": "contact"}
    study = solin_with(criteria=criteria, variables={ENGINE: {"min": -8, "max": 3}})
    scan = score(study, {ENGINE: np.linspace(-8, 3, 23)})["margin"]
    assert np.count_nonzero(scan < -1) > len(scan) / 2
    assert best_offsets(study, {}).margin >= scan.max() > 0


def test_a_lifted_bearing_that_could_be_loaded_is_in_no_conflict_of_its_own():
    """No film of `sxl` is thick enough, and the nearest design lifts main_1 for the film's sake."""
    study = in_contact_when_cold(solin())
    geometry = {"bearings.stern.length_ratio": 2.1, "bearings.stern.liner": "sxl"}
    explanation = explain(study, geometry | best_offsets(study, geometry).values)
    lifted = [each.subject for each in explanation.shortfalls if each.needed <= 0]
    assert "main_1" in lifted
    assert ["film"] in [list(each.criteria) for each in explanation.conflicts]
    for conflict in explanation.conflicts:
        assert [each.subject for each in conflict.checks] != ["main_1"]
        for each in conflict.checks:  # a limit that need not give is no part of a conflict
            assert (each.limit_alone < each.limit) == (each.bound == "min")


def test_tolerances_are_narrowed_to_what_the_contact_model_survives():
    study = solin_with(
        criteria=[COLD | {"bearings": ["main_1", "main_2"]}],
        variables={ENGINE: {"min": -3, "max": 3}},
        tolerances={ENGINE: {"plus_minus": 2}},
    )
    result = best_offsets(study, {}, thorough=True)
    reach = 2 * result.tolerance_share * np.array([-1, 1])
    assert result.status == "narrowed"
    assert (score(study, {ENGINE: result.values[ENGINE] + reach})["margin"] >= 0).all()
    assert (score(study, {ENGINE: result.values[ENGINE] + 1.01 * reach})["margin"] < 0).all()


@pytest.mark.slow
def test_the_shipped_contact_study_passes_solins_own_criteria_in_the_film_model(tmp_path):
    winner = json_of(run("run", STUDIES / "solin_contact/study.yaml", "--out", tmp_path, "--json"))
    assert winner["offsets"]["windows"].keys() == winner["values"].keys()
    assert solved(load_study(tmp_path / "best.yaml"), "film")["feasible"]
    assert solved(with_values(solin(), GEOMETRY | winner["values"]), "film")["margin"] > 0.09
