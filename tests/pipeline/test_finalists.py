"""The finalists in the higher models, and what else is written of the winner."""

import pandas as pd
from pipeline.runs import ALONE, LINE, QUICK, run_here, saved, summary_of
from pytest import approx

import shaftline
from shaftline.core.errors import SolveError
from shaftline.optim import verification
from shaftline.optim.verification import verify
from shaftline.workflow.run_results import Results
from support import json_of

WEIGHT_KN = 12.0
"""A weightless line on three bearings 4 m apart, loaded in the middle of its first span. The
three-moment equation gives 13/32, 22/32 and -3/32 of the load. Bearings that only push carry
1/2, 1/2 and 0."""
LIFTING = {
    "shaft": {"segments": [{"length_mm": 8000, "aft_diameter_mm": 200, "medium": "weightless"}]}
    | {"shear_coefficient": "none"},
    "loads": {"wheel": {"x_mm": 2000, "weight_kN": WEIGHT_KN}},
    "bearings": {"aft": {"x_mm": 0}, "middle": {"x_mm": 4000}, "fore": {"x_mm": 8000}},
    "conditions": {"cold": {}},
    "criteria": [{"check": "bearing_load", "bearings": ["aft"], "max_kN": 5.5}],
}


def test_a_run_says_where_the_higher_models_disagree(capsys, tmp_path, out):
    study = saved(tmp_path, **LIFTING, **ALONE)
    run_here(study, out)
    winner = Results(out).winner
    linear, lifted = 1 - 13 / 32 * WEIGHT_KN / 5.5, 1 - WEIGHT_KN / 2 / 5.5
    assert (winner.feasible, winner.margin) == (True, approx(linear))
    assert [(row.model, row.linear_margin, row.margin) for row in winner.disagreements] == [
        (model, approx(linear), approx(lifted, abs=1e-4)) for model in ("contact", "film")
    ]
    printed = summary_of(study, out, capsys)
    assert "bearing load: aft, cold fails: margin -0.091, linear 0.114" in printed
    assert "The contact model disagrees. Not feasible" in printed


def test_a_model_without_an_answer_is_not_taken_to_agree(capsys, tmp_path, out, monkeypatch):
    judge = verification.judge

    def unconverged(batch, model):
        if model == "film":
            raise SolveError("no rest")
        return judge(batch, model)

    monkeypatch.setattr(verification, "judge", unconverged)
    study = saved(tmp_path, **ALONE)
    run_here(study, out)
    film = Results(out).winner.finalists[0].models["film"]
    assert (film.feasible, film.error) == (None, "no rest")
    printed = summary_of(study, out, capsys)
    assert "The film model could not solve the winner: no rest" in printed
    assert "agree with" not in printed


def test_the_models_agree_where_every_point_bearing_is_loaded(reference):
    results = Results(reference)
    assert len(results.winner.finalists) == 3
    verified = verify([results.best])
    assert not verified.disagreements
    for model in ("linear", "contact", "film"):
        assert verified.verdicts[0][model].margin == approx(results.winner.margin, abs=1e-4)


def test_the_yards_sheets_are_those_of_the_winner(cli, tmp_path, out):
    yard = {"jacks": {"middle": {"x_mm": 6400}}}
    bearings = LINE["bearings"] | {"wheel": {"x_mm": 8500}}
    variables = {"bearings.fore.offset_mm": {"min": -2, "max": 2}}
    flanges = {"coupling": {"x_mm": 8000, "diameter_mm": 500}}
    sections = {"bearings": bearings, "variables": variables, "flanges": flanges, "yard": yard}
    study = saved(tmp_path, **QUICK, **sections)
    run_here(study, out)
    arguments = ("--bearing", "middle", "--at-mm", 6400, "--json")
    best, given = (json_of(cli("jack", s, *arguments)) for s in (out / "best.yaml", study))
    sheet = pd.read_csv(out / "jack.csv")
    assert sheet.jack_load_kN.item() == approx(best["jack_load_kN"])
    assert sheet.jack_load_kN.item() != approx(given["jack_load_kN"])
    (stage,) = json_of(cli("gapsag", out / "best.yaml", "--json"))["stages"].values()
    flange = pd.read_csv(out / "gapsag.csv").set_index("name").loc["coupling"]
    for key in ("gap_mm", "sag_mm"):
        assert flange[key] == approx(stage["flanges"]["coupling"][key], abs=1e-6)


def test_the_winners_windows_and_chance_of_passing_are_recorded(capsys, tmp_path, out):
    tolerances = {"bearings.middle.offset_mm": {"plus_minus": 0.1}}
    study = saved(tmp_path, **QUICK, tolerances=tolerances)
    run_here(study, out)
    winner = Results(out).winner
    offset = winner.values["bearings.middle.offset_mm"]
    window = winner.offsets.windows["bearings.middle.offset_mm"]
    assert window.min < offset - 0.1 < offset + 0.1 < window.max
    robustness = winner.offsets.robustness
    ends = [{"bearings.middle.offset_mm": offset + error} for error in (-0.1, 0.1)]
    worst = min(shaftline.solve(shaftline.change(Results(out).best, end)).margin for end in ends)
    assert robustness.designs[robustness.winner].worst_margin == approx(worst)
    assert f"{worst:.3f}" in summary_of(study, out, capsys)
