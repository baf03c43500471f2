"""The public API. The examples in docs/python.md run as tests too."""

import inspect

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import shaftline
from support import STUDIES, json_of, random_line

SOLIN = STUDIES / "solin" / "study.yaml"
# Programs depend on these. A later release may add to them, and change none.
PROMISED = {
    "load_study": "path",
    "make_study": "sections",
    "save_study": "study path",
    "change": "study values",
    "solve": "study model",
    "score": "study designs model responses",
    "sweep": "study workers scheduler",
    "optimise": "study workers scheduler",
}


@pytest.fixture(scope="module")
def solin():
    return shaftline.load_study(SOLIN)


@pytest.mark.parametrize("name", PROMISED)
def test_signatures_keep_their_promise(name):
    promised = PROMISED[name].split()
    assert list(inspect.signature(getattr(shaftline, name)).parameters)[: len(promised)] == promised


def test_every_public_name_exists_and_is_documented():
    assert [name for name in shaftline.__all__ if not getattr(shaftline, name).__doc__] == []


def test_solve_gives_what_the_command_does(solin, cli):
    solution, printed = shaftline.solve(solin), json_of(cli("solve", SOLIN, "--json"))
    assert solution.to_dict() == printed
    stern = printed["conditions"]["hot"]["bearings"]["stern"]
    assert solution.bearings.loc[("hot", "stern"), "reaction_kN"] == stern["reaction_kN"]
    assert solution.influence_kN_mm.loc["stern", "main_1"] == printed["influence_kN_mm"][0][2]
    assert solution.curves("cold", [7284])["deflection_mm"].item() == approx(1.1)


def test_a_changed_study_saves_and_loads(solin, tmp_path):
    criteria = [{"check": "minimum_load"}]
    values = {
        "criteria": criteria,
        "criteria.0.fraction": 0.1,
        "groups.engine.offset_mm": np.float64(-1),
    }
    study = shaftline.change(solin, values)
    shaftline.save_study(study, tmp_path / "s.yaml")
    assert shaftline.load_study(tmp_path / "s.yaml") == study
    assert (study.criteria[0].fraction, study.groups["engine"].offset_mm) == (0.1, -1)
    assert solin.groups["engine"].offset_mm == 0


def test_score_keeps_the_index_and_reads_pandas_own_types(solin):
    designs = pd.DataFrame(
        {
            "bearings.stern.slope_mrad": pd.array([None, 1.0], dtype="Float64"),
            "bearings.stern.liner": pd.Categorical([None, "sxl"]),
        },
        index=["given", "other"],
    )
    margins = shaftline.score(solin, designs)["margin"]
    assert margins["given"] == approx(shaftline.solve(solin).margin)
    other = shaftline.change(solin, designs.loc["other"].to_dict())
    assert margins["other"] == approx(shaftline.solve(other).margin)


@pytest.mark.parametrize(
    "call",
    [
        shaftline.solve,
        shaftline.sweep,
        shaftline.optimise,
        lambda study: shaftline.change(study, {}),
        lambda study: shaftline.score(study, pd.DataFrame({"name": ["a"]})),
        lambda study: shaftline.save_study(study, "never.yaml"),
    ],
)
def test_a_path_in_place_of_a_study_points_to_load_study(call):
    with pytest.raises(TypeError, match="load_study"):
        call("study.yaml")


def test_a_key_without_its_unit_is_offered_with_it(solin):
    with pytest.raises(shaftline.InputError, match="did you mean 'offset_mm'"):
        shaftline.change(solin, {"bearings.stern.offset": 1})


def test_a_likely_slip_of_unit_is_a_warning(solin):
    with pytest.warns(shaftline.InputWarning, match="youngs_modulus_MPa"):
        shaftline.change(solin, {"shaft.youngs_modulus_MPa": 206})


@pytest.mark.parametrize(
    "call",
    [
        lambda study: shaftline.solve(study, model="exact"),
        lambda study: shaftline.solve(study).curves("warm"),
        lambda study: shaftline.change(study, {"variables.bearings.stern.slope_mrad.max": -1}),
        lambda study: shaftline.change(study, {"bearings": {"only": {"x_mm": "here"}}}),
        lambda study: shaftline.score(study, pd.DataFrame({"bearings.nine.x_mm": [1]})),
        lambda _: shaftline.optimise(shaftline.make_study({"format": 1, **random_line(0)})),
    ],
)
def test_bad_input_is_an_input_error(solin, call):
    with pytest.raises(shaftline.InputError):
        call(solin)
