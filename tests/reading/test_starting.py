"""`shaftline init` and `shaftline schema`."""

import json

import pytest
import yaml
from jsonschema import Draft202012Validator
from openpyxl import load_workbook

from shaftline.workflow.reading.examples import examples
from shaftline.workflow.reading.schema import study_schema
from shaftline.workflow.reading.study_file import load_study
from support import STUDIES, changed, json_of, shipped

pytestmark = pytest.mark.filterwarnings("error::shaftline.core.errors.InputWarning")


@pytest.fixture(scope="module")
def validator():
    Draft202012Validator.check_schema(study_schema())
    return Draft202012Validator(study_schema())


def as_run(study):
    """With the three keys that `init` writes out."""
    given = study.search.model_dump(exclude_unset=True) if study.search else {}
    search = {"margin_tie": 0.01, "window_mm": 0.1} | given
    return changed(study, model=study.model or "film", search=search)


@pytest.mark.parametrize("name", examples())
def test_each_example_starts_a_folder_with_the_same_study(cli, tmp_path, validator, name):
    original = load_study(examples()[name])
    forms = {"my ship": []} | ({"in excel": ["--excel"]} if original.shaft else {})
    for folder, options in forms.items():
        assert cli("init", tmp_path / folder, "--example", name, *options).returncode == 0
        started = load_study(tmp_path / folder / "study.yaml")
        assert started == as_run(original)
        assert "extends" not in (tmp_path / folder / "study.yaml").read_text()
        validator.validate(yaml.safe_load((tmp_path / folder / "study.yaml").read_bytes()))


def test_the_default_is_solin_with_its_schema_beside_it(cli, tmp_path):
    files = json_of(cli("init", tmp_path, "--json"))["files"]
    assert sorted(files) == sorted(map(str, tmp_path.iterdir()))
    assert load_study(tmp_path / "study.yaml") == as_run(shipped("solin/study.yaml"))
    first = (tmp_path / "study.yaml").read_text().partition("\n")[0]
    schema = tmp_path / first.removeprefix("# yaml-language-server: $schema=")
    assert json.loads(schema.read_text()) == json_of(cli("schema"))


def test_the_excel_template_is_what_the_study_reads(cli, tmp_path):
    cli("init", tmp_path, "--excel")
    assert not (tmp_path / "segments.csv").exists()
    book = load_workbook(tmp_path / "segments.xlsx")
    page = book["Segments"]
    assert (page["A1"].value, page["E1"].value) == ("Length [mm]", "Medium")
    (media,) = page.data_validations.dataValidation
    assert "E2" in media.sqref
    assert "half_seawater" in media.formula1
    assert "Sleeve thickness [mm]" in [row[0] for row in book["Notes"].values]
    page["D2"] = 120
    book.save(tmp_path / "segments.xlsx")
    assert load_study(tmp_path / "study.yaml").shaft.segments[0].bore_mm == 120


@pytest.mark.parametrize("name", ["study.yaml", "segments.csv"])
def test_init_never_overwrites(cli, tmp_path, name):
    (tmp_path / name).write_text("mine")
    finished = cli("init", tmp_path)
    assert finished.returncode == 2
    assert name in finished.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--example", "solim"], "did you mean 'solin'"), (["--example=g95", "--excel"], "no shaft")],
)
def test_init_refuses_before_writing(cli, tmp_path, options, message):
    finished = cli("init", tmp_path / "new", *options)
    assert finished.returncode == 2
    assert message in finished.stderr
    assert not (tmp_path / "new").exists()


def test_examples_are_listed_with_descriptions(cli):
    listed = json_of(cli("init", "--list", "--json"))["examples"]
    assert {"solin", "solin/published", "g95", "rtflex40"} <= set(listed)
    assert all(listed.values())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("offset_mm: 1.1", "ofset_mm: 1.1", "'ofset_mm' was unexpected"),
        ("max_MPa: 35", "max_MPa: 35, max_kN: 1", "'max_kN' was unexpected"),
        ("check: slope", "check: slop", "'slop' is not one of"),
        ("gravity_m_s2: 9.81", "gravity_m_s2: -9.81", "minimum of 0"),
    ],
)
def test_the_schema_names_a_slip(validator, old, new, message):
    text = (STUDIES / "solin/study.yaml").read_text().replace(old, new)
    (error,) = validator.iter_errors(yaml.safe_load(text))
    assert message in error.message


def test_the_schema_is_written_to_a_file_with_the_models_own_notes(cli, tmp_path):
    assert cli("schema", "--out", tmp_path / "s.json").returncode == 0
    bearing = json.loads((tmp_path / "s.json").read_text())["$defs"]["Bearing"]
    assert "diametral" in bearing["properties"]["clearance_mm"]["description"]
