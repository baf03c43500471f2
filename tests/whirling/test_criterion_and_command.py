"""Whirling as a criterion, a command, a function and a section of the report."""

import pandas as pd
import pytest
from whirling_lines import critical, solin, whirl

import shaftline
from shaftline.core.batch import Batch
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.whirling.report import sections
from support import STUDIES, changed, json_of, shipped

OFFSET = "bearings.intermediate.offset_mm"


def checked(study, conditions=None, **keys):
    conditions = conditions or {"cold": {}, "ahead": {"speed_rpm": 110}}
    return changed(study, conditions=conditions, criteria=[{"check": "whirling", **keys}])


def values(study, model="linear"):
    table = shaftline.solve(study, model=model).criteria
    return dict(zip(table["subject"] + ", " + table["condition"], table["value"], strict=True))


def test_the_separation_is_that_of_the_nearest_critical_speed():
    """From the recomputed 122.6, 68.3 and, without the intermediate bearing, 93.7 rpm."""
    found = values(checked(solin(), orders=[4, 8]))
    assert list(found) == ["order 4, ahead", "order 8, ahead"]
    assert found["order 4, ahead"] == pytest.approx(100 * (122.6 / 110 - 1), abs=0.2)
    assert found["order 8, ahead"] == pytest.approx(100 * (1 - 68.3 / 110), abs=0.2)
    lifted = values(checked(solin(intermediate={"offset_mm": -3})))
    assert list(lifted) == ["order 1, ahead", "order 4, ahead"]
    assert lifted["order 4, ahead"] == pytest.approx(100 * (1 - 93.7 / 110), abs=0.2)


def test_a_critical_speed_inside_the_range_has_a_negative_separation():
    study = checked(solin(intermediate={"offset_mm": -3}), orders=[4], down_to_rpm=40)
    assert values(study)["order 4, ahead"] == pytest.approx(100 * (84.7 / 110 - 1), abs=0.2)


def test_astern_counts_by_its_size_and_a_study_at_rest_by_its_rated_speed():
    astern = checked(solin(), {"astern": {"speed_rpm": -110}}, orders=[4])
    rated = changed(solin(), drive={"power_kW": 7500, "speed_rpm": 110})
    at_rest = checked(rated, {"cold": {}}, orders=[4])
    assert [*values(astern).values()] == pytest.approx([*values(at_rest).values()])
    with pytest.raises(shaftline.InputError, match="needs a speed in 'cold'"):
        checked(solin(), {"cold": {}})


@pytest.mark.parametrize("model", ["linear", "contact", "film"])
def test_a_batch_gives_each_design_its_own_answer(model):
    study = checked(solin(stern={"slope_mrad": 0.8}), orders=[4], separation_pct=10)
    designs = pd.DataFrame(
        {
            OFFSET: [1.1, -3, 1.0, 1.1],
            "propeller.entrained_water.mass": [0.15, 0.15, 0.15, 0.4],
            "bearings.stern.stiffness_kN_mm": [2000, 2000, 700, 2000],
        }
    )
    for table in (designs, designs[[OFFSET]]):
        rows = table.to_dict("records")
        singly = [shaftline.solve(shaftline.change(study, row), model=model).margin for row in rows]
        together = shaftline.score(study, table, model=model)["margin"]
        assert list(together) == pytest.approx(singly, abs=2e-3)
    assert singly[0] != pytest.approx(singly[1], abs=0.1)


def test_missing_inertias_are_asked_of_the_propellers_maker(cli):
    refused = cli("whirl", STUDIES / "solin" / "published.yaml")
    assert refused.returncode == 2
    assert "blades and polar_inertia_kg_m2. The propeller's maker" in refused.stderr
    with pytest.raises(shaftline.InputError, match="propeller's maker"):
        checked(shipped("solin/published.yaml"))


def test_an_inertia_in_tonne_square_metres_draws_a_warning():
    with pytest.warns(shaftline.InputWarning, match="t m2"):
        shaftline.change(solin(), {"propeller.polar_inertia_kg_m2": 25.17})


def test_the_command_prints_plots_and_gives_json(cli, tmp_path):
    study = checked(solin())
    shaftline.save_study(study, path := tmp_path / "study.yaml")
    found = json_of(cli("whirl", path, "--json", "--plot", tmp_path / "campbell.svg"))
    result = shaftline.whirl(study)
    assert (found["condition"], found["model"]) == ("ahead", "linear")
    assert found["frequencies_Hz"] == sorted(found["frequencies_Hz"]) == [*result.frequencies_Hz]
    assert {
        "order": 4,
        "direction": "backward",
        "mode": 1,
        "speed_rpm": critical(result, 4, "backward"),
    } in found["critical_speeds"]
    assert {(c["order"], c["mode"]) for c in found["critical_speeds"]} >= {(1, 1), (4, 1), (8, 1)}
    assert "Campbell diagram" in (tmp_path / "campbell.svg").read_text()
    printed = cli("whirl", path, "--condition", "cold", "--model", "contact").stdout
    assert f"{critical(whirl(study, 'contact', 'cold'), 4, 'forward'):.1f}" in printed
    assert "undamped" in printed
    assert "did you mean 'ahead'" in cli("whirl", path, "--condition", "ahed").stderr


def test_the_criterion_moves_the_shipped_studys_bearing():
    place = "bearings.intermediate.x_mm"
    study = shaftline.change(
        shipped("solin_whirling/study.yaml"),
        {"model": "film", "sweep": None, "search": {"trials": 2, "margin_tie": 0.01}},
    )
    variables = study.variables | {place: {"choices": [5400, 7284]}}
    study = shaftline.change(study, {"variables": variables})
    aligned = shaftline.optimise(shaftline.change(study, {"criteria": study.criteria[:-1]}))
    clear = shaftline.optimise(study)
    assert (aligned.feasible, aligned.values[place]) == (True, 7284)
    assert (clear.feasible, clear.values[place]) == (True, 5400)
    resonant = shaftline.solve(shaftline.change(study, aligned.values))
    assert resonant.governing == "whirling: order 4, ahead"
    assert not resonant.feasible


def test_the_report_has_the_diagram_or_says_what_is_missing():
    main, appendix = sections(Context(Batch(checked(solin())), "linear"))
    assert "Plot" in [type(block).__name__ for block in main.blocks]
    assert [row[0] for row in appendix.blocks[0].rows] == ["cold", "ahead"]
    [missing] = sections(Context(Batch(shipped("solin/published.yaml")), "linear"))
    assert "propeller's maker" in missing.blocks[0].text
