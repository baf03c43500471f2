"""The report and the spreadsheets of a finished run."""

import csv
import json
import shutil

import pandas as pd
import pytest
from openpyxl import load_workbook
from pipeline.runs import run_here

from shaftline.workflow.report import page
from shaftline.workflow.writing.study_file import dump_study
from support import study_of

OFFSET = "bearings.=mid.offset_mm"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A line whose middle bearing stands too low to carry load."""
    study = study_of(
        model="linear",
        shaft={"segments": [{"length_mm": 9000, "aft_diameter_mm": 300}]},
        bearings={
            "aft": {"x_mm": 500},
            "=mid": {"x_mm": 4500, "offset_mm": -5},
            "fore": {"x_mm": 8500},
        },
        criteria=[{"check": "bearing_load", "min_kN": 5}],
        variables={OFFSET: {"min": -5, "max": 5}},
        sweep={"method": "sobol", "designs": 64, "seed": 1},
        objectives=["margin", "offset_size_mm"],
        search={"trials": 2, "seed": 1},
    )
    home = tmp_path_factory.mktemp("run")
    (home / "study.yaml").write_text(dump_study(study), encoding="utf-8")
    run_here(home / "study.yaml", home / "out", until="report")
    return home / "out"


@pytest.fixture
def winner(folder):
    return json.loads((folder / "winner.json").read_bytes())


def test_it_opens_with_the_given_design_beside_the_winner(folder, winner, read):
    report = read((folder / "report.html").read_text(encoding="utf-8"))
    words = [text for text in report.texts("p") if text in ("Feasible", "Not feasible")]
    assert words == ["Feasible", "Not feasible"]
    _, (title, path, _, given, chosen), size = report.table("What was varied")
    assert (size[1], float(size[3]), size[4]) == ("offset_size_mm", 5, chosen.lstrip("-"))
    assert (title, path, float(given)) == ("=mid offset (mm)", OFFSET, -5)
    assert float(chosen) == pytest.approx(winner["values"][OFFSET], abs=1e-3)
    titles = {title[1:] for title in report.texts("h2")}
    assert {"Offsets", "Design space", "Pareto front"} <= titles
    # On point bearings that all carry load, the two models are one.
    assert report.table("may lift off") == report.table("Vertical reactions")[:-1]
    assert "could not be made" not in report.source


def test_a_pass_that_a_higher_model_overturns_is_not_shown_in_green(
    folder, winner, tmp_path, monkeypatch, read
):
    copy = shutil.copytree(folder, tmp_path / "copy")
    winner["finalists"][0]["models"]["contact"] |= {"feasible": False, "margin": -0.25}
    (copy / "winner.json").write_text(json.dumps(winner), encoding="utf-8")
    monkeypatch.setattr(page, "writers", lambda _: {})
    page.write_run_report(copy, tmp_path / "report.html")
    report = read((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert ("class", "verdict good") not in report.attributes
    assert "Contact model: NOT FEASIBLE, margin -0.250." in report.texts("p")


def test_a_workbook_has_the_winner_and_the_best_of_the_sweep(folder, winner, cli, tmp_path):
    finished = cli("export", folder, "--out", tmp_path / "run.xlsx", "--best", 10)
    assert "the best 10 of 64 designs" in finished.stderr
    book = load_workbook(tmp_path / "run.xlsx")
    assert list(book["winner"].values)[1] == (OFFSET, -5, pytest.approx(winner["values"][OFFSET]))
    headers, *rows = book["sweep"].values
    best = pd.read_parquet(folder / "sweep.parquet").margin.nlargest(10)
    assert [row[headers.index("margin")] for row in rows] == pytest.approx(list(best))
    assert {"reactions", "trials"} <= set(book.sheetnames)


def test_the_whole_sweep_goes_to_csv(folder, cli, tmp_path):
    finished = cli("export", folder, "--out", tmp_path / "all.csv", "--table", "sweep")
    assert finished.stderr == ""
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        assert sorted(int(row["design"]) for row in csv.DictReader(file)) == list(range(64))
