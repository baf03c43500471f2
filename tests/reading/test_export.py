"""`shaftline export` of a study. That of a run is tested with the run's report."""

import csv
from pathlib import Path

import pytest
from openpyxl import load_workbook

from shaftline.workflow.writing.study_file import dump_study
from support import STUDIES, json_of, study_of


@pytest.fixture
def span(tmp_path):
    study = study_of(
        shaft={"segments": [{"length_mm": 4000, "aft_diameter_mm": 200, "medium": "weightless"}]},
        loads={"wheel": {"x_mm": 1000, "weight_kN": 40}},
        bearings={"=1+1": {"x_mm": 0}, "ležaj": {"x_mm": 4000}},
    )
    (tmp_path / "span.yaml").write_text(dump_study(study), encoding="utf-8")
    return tmp_path / "span.yaml"


def records(rows):
    headers, *body = rows
    return [dict(zip(headers, row, strict=True)) for row in body]


def test_a_workbook_has_the_numbers_of_statics_and_names_as_text(cli, span, tmp_path):
    assert cli("export", span, "--to", tmp_path / "out.xlsx").returncode == 0
    book = load_workbook(tmp_path / "out.xlsx")
    found = {row["bearing"]: row["reaction_kN"] for row in records(book["reactions"].values)}
    assert found == pytest.approx({"=1+1": 30, "ležaj": 10})
    assert max(r["moment_kNm"] for r in records(book["elastic_line"].values)) == pytest.approx(30)
    assert "f" not in {cell.data_type for page in book for row in page for cell in row}


def test_csv_is_a_file_a_table(cli, span, tmp_path):
    written = json_of(cli("export", span, "--to", tmp_path / "out.csv", "--json"))
    assert written["files"] == [str(tmp_path / f"out-{name}.csv") for name in written["tables"]]
    cli("export", span, "--to", tmp_path / "one.csv", "--table", "reactions")
    with (tmp_path / "one.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["bearing"] for row in csv.DictReader(file)] == ["'=1+1", "ležaj"]


def test_a_foundation_has_a_row_for_each_bolt(cli, tmp_path):
    cli("export", STUDIES / "g95/study.yaml", "--to", tmp_path / "out.xlsx")
    assert len(records(load_workbook(tmp_path / "out.xlsx")["bolts"].values)) == 74


def test_the_yards_sheets_come_with_a_study_that_has_them(cli, tmp_path):
    path = tmp_path / "out.xlsx"
    cli("export", Path(__file__).with_name("format_1") / "line.yaml", "--to", path)
    book = load_workbook(path)
    assert "engine_coupling" in [row["name"] for row in records(book["gapsag"].values)]
    # From a separate beam solver, for a jack at 7884 mm on m/v Solin.
    (jack,) = records(book["jack"].values)
    assert jack["jack_load_kN"] == pytest.approx(47.43, abs=0.01)


def test_only_its_own_untouched_workbook_is_replaced(cli, span, tmp_path):
    path = tmp_path / "out.xlsx"
    assert [cli("export", span, "--to", path).returncode for _ in range(2)] == [0, 0]
    book = load_workbook(path)
    book.create_sheet("my notes")
    book.properties.lastModifiedBy = "Ana"  # as Excel does
    book.save(path)
    finished = cli("export", span, "--to", path)
    assert (finished.returncode, "export to another name" in finished.stderr) == (2, True)
    assert "my notes" in load_workbook(path).sheetnames


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("export study.yaml --to segments.csv --table reactions", "the study reads this file"),
        ("export study.yaml --to out.xls", ".xlsx or .csv"),
        ("export study.yaml --to out.csv --table reaction", "did you mean 'reactions'"),
        ("export . --to out.csv", "holds no results"),
        ("solve study.yaml --report study.yaml", "end the name with .html"),
        ("schema --out study.yaml", "end the name with .json"),
    ],
)
def test_a_slip_costs_no_file(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    cli("init", ".")
    before = {path: path.read_bytes() for path in tmp_path.glob("*.*")}
    finished = cli(*arguments.split())
    assert finished.returncode == 2
    assert message in finished.stderr
    assert {path: path.read_bytes() for path in tmp_path.glob("*.*")} == before
