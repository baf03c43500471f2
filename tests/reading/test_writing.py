"""Studies and tables on their way out."""

import csv
import unicodedata

import numpy as np
import pytest
import yaml
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl import load_workbook

from shaftline.core.results.assessment import criteria_of
from shaftline.core.sections.paths import replaced
from shaftline.workflow.presentation import spreadsheets
from shaftline.workflow.presentation.spreadsheets import write_csv, write_tables, write_xlsx
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.reading.examples import examples
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.writing.study_file import dump_study
from support import shipped, study_of


@pytest.fixture(scope="module")
def reloaded(tmp_path_factory):
    path = tmp_path_factory.mktemp("alone") / "best.yaml"

    def through_a_file(study):
        path.write_text(dump_study(study), encoding="utf-8")
        return load_study(path)

    return through_a_file


def line_with(name, offset_mm=0.0):
    return study_of(
        name=name,
        shaft={"segments": [{"length_mm": 5000, "aft_diameter_mm": 300}]},
        bearings={name: {"x_mm": 100, "offset_mm": offset_mm}, f"{name}2": {"x_mm": 4000}},
        conditions={name: {}, f"{name}2": {"based_on": name, "rise_mm": {name: 0.1}}},
        criteria=[{"check": "bearing_load", "bearings": [name], "min_kN": 1}],
    )


@pytest.mark.parametrize("name", examples())
def test_examples_read_back_equal(reloaded, name):
    study = load_study(examples()[name])
    assert reloaded(study) == study


@pytest.mark.parametrize(
    "name", ["no", "1", "null", "~", "1e5", "1,5", "<<", "a: b", " a", "a\nb", "a\x85", "вал", "#"]
)
def test_awkward_names_read_back(reloaded, name):
    study = line_with(name)
    assert reloaded(study) == study
    assert next(iter(yaml.safe_load(dump_study(study))["bearings"])) == name


@given(
    st.text(min_size=1).map(lambda text: unicodedata.normalize("NFC", text)), st.floats(-100, 100)
)
@example("a", 0.1 + 0.2)
@example("a", 1e-7)
def test_any_name_and_number_read_back(reloaded, name, offset_mm):
    study = line_with(name, offset_mm)
    assert reloaded(study) == study


def test_replaced_values_and_default_criteria_read_back(reloaded):
    study = shipped("solin/published.yaml")
    values = {
        "bearings.stern.liner": np.str_("sxl"),
        "bearings.stern.slope_mrad": np.float64(1 / 3),
        "conditions.cold.rise_mm.engine": np.float32(0.25),
        "liners.sxl.max_pressure_MPa": 0.5,
        "shaft.segments.3.bore_mm": np.int64(40),
    }
    study = replaced(study, values)
    study = study.model_copy(update={"criteria": list(criteria_of(study).values())})
    assert reloaded(study) == study


TEXTS = ["=1+1", "+1", "-x", "@SUM(A1)", "#N/A", "007", "вал"]


def test_text_stays_text_in_a_workbook(tmp_path):
    row = [*TEXTS, "a\x1b", np.float64(-0.1), np.int64(3), np.True_, None, np.nan, -np.inf]
    write_xlsx(tmp_path / "t.xlsx", [Table("=a/b" * 10, TEXTS, [row])] * 2)
    book = load_workbook(tmp_path / "t.xlsx")
    header, cells = book.active.iter_rows()
    assert [c.value for c in cells] == [*TEXTS, "a\ufffd", -0.1, 3, True, None, None, "-inf"]
    assert {c.data_type for c in (*header[:7], *cells[:7])} == {"s"}
    assert [len(name) for name in book.sheetnames] == [31, 31]


def test_text_stays_text_in_csv(tmp_path):
    write_csv(tmp_path / "t.csv", Table("t", ["=h"], [[*TEXTS, np.float64(-0.1), None, np.nan]]))
    with (tmp_path / "t.csv").open(encoding="utf-8-sig") as file:
        header, row = csv.reader(file)
    assert header == ["'=h"]
    assert row == ["'=1+1", "'+1", "'-x", "'@SUM(A1)", "#N/A", "007", "вал", "-0.1", "", ""]


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheets, "EXCEL_ROWS", 4)
    write_xlsx(tmp_path / "t.xlsx", [Table("sweep", ["n"], ([n] for n in range(7)))])
    pages = {p.title: [row[0] for row in p.values] for p in load_workbook(tmp_path / "t.xlsx")}
    assert pages == {"sweep": ["n", 0, 1, 2], "sweep (2)": ["n", 3, 4, 5], "sweep (3)": ["n", 6]}


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
def test_a_failed_write_leaves_the_old_file(tmp_path, name):
    write_tables(tmp_path / name, [Table("t", ["old"], [])])
    old = (tmp_path / name).read_bytes()
    with pytest.raises(ZeroDivisionError):
        write_tables(tmp_path / name, [Table("t", ["n"], ([1 / n] for n in (1, 0)))])
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [old]
