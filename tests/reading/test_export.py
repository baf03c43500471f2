"""`shaftline export` of a study. That of a run is tested with the run's report."""

import csv
from pathlib import Path
from zipfile import ZipFile

import pandas as pd
import pytest
from openpyxl import load_workbook

from shaftline.core.errors import InputError
from shaftline.workflow.presentation.spreadsheets import write_xlsx
from shaftline.workflow.presentation.table import Table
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
    assert cli("export", span, "--out", tmp_path / "out.xlsx").returncode == 0
    book = load_workbook(tmp_path / "out.xlsx")
    found = {row["bearing"]: row["reaction_kN"] for row in records(book["reactions"].values)}
    assert found == pytest.approx({"=1+1": 30, "ležaj": 10})
    assert max(r["moment_kNm"] for r in records(book["elastic_line"].values)) == pytest.approx(30)
    assert "f" not in {cell.data_type for page in book for row in page for cell in row}


def test_csv_is_a_file_a_table(cli, span, tmp_path):
    written = json_of(cli("export", span, "--out", tmp_path / "out.csv", "--json"))
    assert written["files"] == [str(tmp_path / f"out-{name}.csv") for name in written["tables"]]
    cli("export", span, "--out", tmp_path / "one.csv", "--table", "reactions")
    with (tmp_path / "one.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["bearing"] for row in csv.DictReader(file)] == ["'=1+1", "ležaj"]


def test_a_foundation_has_a_row_for_each_bolt(cli, tmp_path):
    cli("export", STUDIES / "g95/study.yaml", "--out", tmp_path / "out.xlsx")
    assert len(records(load_workbook(tmp_path / "out.xlsx")["bolts"].values)) == 74


def test_the_yards_sheets_come_with_a_study_that_has_them(cli, tmp_path):
    path = tmp_path / "out.xlsx"
    cli("export", Path(__file__).with_name("format_1") / "line.yaml", "--out", path)
    book = load_workbook(path)
    assert "engine_coupling" in [row["name"] for row in records(book["gapsag"].values)]
    # From a separate beam solver, for a jack at 7884 mm on m/v Solin.
    (jack,) = records(book["jack"].values)
    assert jack["jack_load_kN"] == pytest.approx(47.43, abs=0.01)


def test_only_its_own_untouched_workbook_is_replaced(cli, span, tmp_path):
    path = tmp_path / "out.xlsx"
    assert [cli("export", span, "--out", path).returncode for _ in range(2)] == [0, 0]
    book = load_workbook(path)
    book.create_sheet("my notes")
    book.properties.lastModifiedBy = "Ana"  # as Excel does
    book.save(path)
    finished = cli("export", span, "--out", path)
    assert (finished.returncode, "export to another name" in finished.stderr) == (2, True)
    assert "my notes" in load_workbook(path).sheetnames


def test_a_csv_file_that_the_user_did_not_name_is_replaced_only_if_exported(cli, span, tmp_path):
    arguments = ("export", span, "--out", tmp_path / "ship.csv")
    assert [cli(*arguments).returncode for _ in range(2)] == [0, 0]
    own = tmp_path / "ship-reactions.csv"
    own.write_text("Bearing;Jack load [kN]\naft;12,5\n")
    refused = cli(*arguments)
    assert (refused.returncode, own.name in refused.stderr) == (2, True)
    assert "12,5" in own.read_text()


def test_a_file_that_is_open_elsewhere_is_named_with_the_mend(cli, span, tmp_path, monkeypatch):
    def held_by_excel(draft, path):
        raise PermissionError(13, "Access is denied", str(draft))

    monkeypatch.setattr(Path, "replace", held_by_excel)
    refused = cli("export", span, "--out", tmp_path / "out.xlsx")
    assert refused.returncode == 2
    assert f"{tmp_path / 'out.xlsx'}: Access is denied (close it" in refused.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("export study.yaml --out segments.csv --table reactions", "is one of the inputs"),
        ("export study.yaml --out out.xls", ".xlsx or .csv"),
        ("export study.yaml --out out.csv --table reaction", "did you mean 'reactions'"),
        ("export . --out out.csv", "holds no results"),
        ("solve study.yaml --report study.yaml", "end the name with .html"),
        ("schema --out study.yaml", "end the name with .json"),
        ("reverse study.yaml {measurements} --as-built .", "it is a folder"),
    ],
)
def test_a_slip_costs_no_file(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    cli("init", ".")
    before = {path: path.read_bytes() for path in tmp_path.glob("*.*")}
    measurements = STUDIES / "solin" / "simulated" / "measurements.csv"
    finished = cli(*(each.format(measurements=measurements) for each in arguments.split()))
    assert finished.returncode == 2
    assert message in finished.stderr
    assert {path: path.read_bytes() for path in tmp_path.glob("*.*")} == before


def _add_a_sheet_with_pandas(path):
    with pd.ExcelWriter(path, mode="a", engine="openpyxl") as book:
        pd.DataFrame({"mine": [1]}).to_excel(book, sheet_name="notes")


def _change_a_cell_with_openpyxl(path):
    book = load_workbook(path)
    book.active["A2"] = "mine"
    book.save(path)


@pytest.mark.parametrize("sealed", [True, False], ids=["today's", "released"])
@pytest.mark.parametrize("edit", [_add_a_sheet_with_pandas, _change_a_cell_with_openpyxl])
def test_a_workbook_that_a_script_has_saved_since_is_not_replaced(tmp_path, edit, sealed):
    """These libraries keep the name of whoever saved it last."""
    path, tables = tmp_path / "out.xlsx", [Table("reactions", ["bearing"], [["aft"]])]
    for _ in range(2):
        write_xlsx(path, tables)
        if not sealed:
            with ZipFile(path, "a") as archive:
                archive.comment = b""
    edit(path)
    edited = path.read_bytes()
    with pytest.raises(InputError, match="saved since"):
        write_xlsx(path, tables)
    assert path.read_bytes() == edited
