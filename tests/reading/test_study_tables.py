"""Studies in several files: tables for mappings, `columns` and `extends`. The expected study is
the same one typed in a single file."""

from pathlib import Path

import pytest

from shaftline.core.errors import InputError, InputWarning
from shaftline.workflow.pipeline.fingerprints import fingerprints
from shaftline.workflow.reading.study_file import load_study, referenced_files
from shaftline.workflow.writing.flattening import flattened
from shaftline.workflow.writing.study_file import dump_study
from support import changed, with_values

pytestmark = pytest.mark.filterwarnings("error::shaftline.core.errors.InputWarning")

PLAIN = """\
format: 1
shaft:
  segments: [{length_mm: 4000, aft_diameter_mm: 400}, {length_mm: 6000, aft_diameter_mm: 350}]
loads:
  wheel: {x_mm: 9500, weight_kN: 20, conditions: [cold, hot]}
bearings:
  aft: {x_mm: 1000, length_mm: 800, liner: white_metal}
  mid: {x_mm: 5000, offset_mm: 0.5}
  fore: {x_mm: 9000, group: engine}
hull_flexibility:
  bearings: [aft, mid]
  mm_per_kN: [[0.002, 0.0005], [0.0005, 0.001]]
conditions:
  cold: {}
  hot: {rise_mm: {engine: 0.2}}
  laden:
    rise_mm: {mid: 0.4, engine: 0.3}
    hull_deflection: [{x_mm: 0, rise_mm: 0}, {x_mm: 10000, rise_mm: 1, side_shift_mm: 0.5}]
"""
IN_TABLES = {
    "ship/study.yaml": """\
format: 1
shaft: {segments: shaft.csv}
loads: loads.csv
bearings: bearings.csv
hull_flexibility: {bearings: [aft, mid], mm_per_kN: matrix.csv}
conditions:
  cold: {}
  hot: {rise_mm: rises.csv}
  laden: {rise_mm: laden.csv, hull_deflection: hull.csv}
""",
    "ship/shaft.csv": "L [m],D [mm]\n4,400\n6,350",
    "ship/loads.csv": 'Load,Position [m],Weight [N],Conditions\nwheel,9.5,20000,"cold, hot"',
    "ship/bearings.csv": "No.;Lager;Position [mm];Lagerlänge [mm];Versatz [1/100 mm];Liner;Gruppe\n"
    "1;aft;1000;800;;white_metal;\n2;mid;5000;;50;;\n3;fore;9000;;;;engine\n\nAus der Zeichnung",
    "ship/matrix.csv": "µm/kN;mid;aft\nmid;1;0,5\naft;0,5;2",
    "ship/rises.csv": "Bearing,Hot [mm],Laden [mm]\nengine,0.2,9",
    "ship/laden.csv": "Name,Rise [µm]\nmid,400\nengine,300",
    "ship/hull.csv": "Node,Distance [m],uz [mm],uy [mm]\n17,0,0,\n31,10,1,0.5",
}


@pytest.fixture
def load(tmp_path, monkeypatch):
    """The last of these files as a study, beside those of IN_TABLES."""
    monkeypatch.chdir(tmp_path)
    Path("ship").mkdir()

    def written(files, study=None):
        for name, text in (IN_TABLES | files).items():
            Path(name).write_text(text, encoding="utf-8")
        return load_study(study or list(files)[-1])

    return written


@pytest.fixture
def plain(load):
    return load({"plain.yaml": PLAIN})


def test_mappings_and_a_matrix_as_tables(load, plain):
    assert load({}, "ship/study.yaml") == plain


@pytest.mark.parametrize(
    "matrix",
    [
        "0.002,0.0005\n0.0005,0.001",
        "Flexibility of the hull in mm/N\naft\tmid\n2e-6\t5e-7\n5e-7\t1e-6",
        "aft;0,002;0,0005\nmid;0,0005;0,001",
        ",1,2\n1,0.002,0.0005\n2,0.0005,0.001",
        ",aft,mid\nmid,0.0005,0.001\naft,0.002,0.0005",
    ],
)
def test_forms_of_a_matrix(load, plain, matrix):
    assert load({"ship/matrix.csv": matrix}, "ship/study.yaml") == plain


def test_a_matrix_names_its_bearings(load):
    study = load({"s.yaml": "extends: ship/study.yaml\nhull_flexibility: {bearings: null}"})
    assert study.hull_flexibility.bearings == ["mid", "aft"]
    assert study.hull_flexibility.mm_per_kN[0] == [0.001, 0.0005]


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("matrix", ",aft,mud\naft,2,1.5\nmud,1.5,2", "line 2: .* did you mean 'mid'"),
        ("matrix", "kN/mm\n2.5,1\n1,2", "line 1: kN/mm is the inverse of mm/kN"),
        ("matrix", "0.2,0.1\n0.1,x", "line 2: 'x' is not a number"),
        ("matrix", "0.2,0,0\n0,0.2,0\n0,0,0.2", "it has 3 rows"),
        ("laden", "Name,Rise [mm]\nmid,1\nmid,2", "line 3: 'mid' is given twice"),
        ("laden", "Name,Rise [mm]\nmud,1", "laden.csv, line 2: .* did you mean 'mid'"),
        ("laden", "Name,Rise [mm]\nmid,1\nfore,", r"line 3: Rise \[mm\]: the cell is empty"),
        ("rises", "Bearing,Hot\nengine,0.2", "column 'Hot' has no unit"),
        ("loads", "x [mm],Weight [kN]\n9,9", "a column is missing; add 'Name'"),
        ("loads", "Name,x [m]\nwheel,95", "loads.csv, line 2: loads.wheel.x_mm: it lies off"),
    ],
)
def test_a_fault_in_a_table_is_told_at_its_line(load, file, text, message):
    with pytest.raises(InputError, match=message) as error:
        load({f"ship/{file}.csv": text}, "ship/study.yaml")
    assert len(error.value.faults) == 1


def test_columns_maps_headers_of_any_language(load, plain):
    columns = "columns: {Longueur: length_mm, D: aft_diameter_mm, d: note}"
    files = {"ship/shaft.csv": "Longueur;D;d\nm;;mm\n4;400;7\n6;350;9"}
    study = load(files | {"s.yaml": f"extends: ship/study.yaml\n{columns}"})
    assert study.shaft == plain.shaft
    with pytest.raises(InputError, match=r"s\.yaml, line 2: columns\.D: .* 'aft_diameter_mm'"):
        load(files | {"s.yaml": f"extends: ship/study.yaml\n{columns.replace('meter', 'metre')}"})


def test_an_unread_column_names_the_default_used(load):
    files = {
        "ship/shaft.csv": "L [m],D [mm],Masse volumique [kg/m3]\n4,400,4500\n6,350,4500",
        "s.yaml": "extends: ship/study.yaml\nshaft: {density_kg_m3: 7800}",
    }
    with pytest.warns(InputWarning, match="not read, so the defaults are used: density = 7800 kg"):
        load(files)


def test_a_titled_table_with_the_same_header_is_more_shaft_only_if_bearings_lie_on_it(load, plain):
    parts = "Tail shaft\nL [m],D [mm]\n4,400\n\nLine shaft\nL [m],D [mm]\n6,350\n"
    assert load({"ship/shaft.csv": parts}, "ship/study.yaml") == plain
    with pytest.warns(InputWarning, match="line 11: another table starts here"):
        study = load({"ship/shaft.csv": f"{parts}\nSpare\nL [m],D [mm]\n4,400"}, "ship/study.yaml")
    assert study == plain


def test_a_wrong_key_is_never_taken_for_the_other_end(load):
    with pytest.raises(InputError, match="did you mean 'fore_diameter_mm'"):
        load({"s.yaml": PLAIN.replace("400}", "400, right_diameter_mm: 9}")})


CHANGES = """\
bearings:
  mid: {offset_mm: 0.7}
  aft: {liner: null}
  extra: {x_mm: 7000}
loads: {wheel: null}
conditions:
  cold: null
  laden: {rise_mm: {mid: 0.6}, hull_deflection: [{x_mm: 0, rise_mm: 0}, {x_mm: 10000, rise_mm: 2}]}
"""


@pytest.mark.parametrize("base", ["plain.yaml", "ship/study.yaml"])
def test_mappings_merge_lists_replace_and_null_removes(load, plain, base):
    given = plain.model_dump(exclude_unset=True)
    bearings = given["bearings"] | {
        "aft": {"x_mm": 1000, "length_mm": 800},
        "extra": {"x_mm": 7000},
    }
    curve = [{"x_mm": 0, "rise_mm": 0}, {"x_mm": 10000, "rise_mm": 2}]
    laden = {"rise_mm": {"mid": 0.6, "engine": 0.3}, "hull_deflection": curve}
    conditions = {"hot": given["conditions"]["hot"], "laden": laden}
    expected = changed(plain, bearings=bearings, loads={}, conditions=conditions)
    study = load({"a.yaml": f"extends: {base}\n{CHANGES}"})
    assert study == with_values(expected, {"bearings.mid.offset_mm": 0.7})
    further = load({"b.yaml": "extends: a.yaml\nbearings: {mid: {x_mm: 5100}, aft: {x_mm: 900}}"})
    moved = {"bearings.mid.x_mm": 5100, "bearings.aft.x_mm": 900}
    assert further == with_values(study, moved)
    assert load({"ship/alone.yaml": dump_study(further)}) == further
    if base == "plain.yaml":
        assert load({"flat.yaml": flattened(Path("b.yaml"))}) == further


def test_a_table_is_found_from_the_file_that_names_it(load):
    study = load({"shaft.csv": "L [m],D [mm]\n10,300", "a.yaml": "extends: ship\\study.yaml"})
    assert len(study.shaft.segments) == 2
    study = load({"b.yaml": "extends: a.yaml\nshaft: {segments: shaft.csv}"})
    assert len(study.shaft.segments) == 1
    files = {path.as_posix() for path in referenced_files("b.yaml")}
    assert files == {"a.yaml", "b.yaml", "shaft.csv", *IN_TABLES} - {"ship/shaft.csv"}


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a.yaml": "extends: a.yaml"}, r"^a.yaml, line 1: extends: it leads in a circle"),
        (
            {"b.yaml": "\nextends: ship/../a.yaml", "a.yaml": "extends: b.yaml"},
            r"^b.yaml, line 2: extends: it leads in a circle \(a.yaml extends b.yaml extends",
        ),
        ({"a.yaml": "extends: ship/study.yml"}, r"^a.yaml, line 1: extends: .* mean 'study.yaml'"),
        ({"a.yaml": "extends: [b.yaml]"}, r"^a.yaml, line 1: extends: give the name of one"),
        ({"a.yaml": f"{PLAIN}extend: b.yaml"}, r"^a.yaml, line 19: .* did you mean 'extends'"),
        ({"b.yaml": "format: 2", "a.yaml": "extends: b.yaml"}, r"^b.yaml, line 1: .* upgrade"),
        (
            {
                "b.yaml": PLAIN.replace("x_mm: 5000", "x_mm: far"),
                "a.yaml": "extends: b.yaml\nbearings:\n  mid: {offset_mm: up}",
            },
            r"a.yaml, line 3: bearings.mid.offset_mm: .*\nb.yaml, line 8: bearings.mid.x_mm: ",
        ),
    ],
)
def test_a_fault_is_told_in_the_file_that_holds_it(load, files, message):
    with pytest.raises(InputError, match=message):
        load(files)


def test_a_run_notices_a_change_in_the_extended_file_or_its_tables(load):
    def baseline(files):
        return fingerprints(load(files | {"a.yaml": "extends: ship/study.yaml"}))["baseline"]

    other = IN_TABLES["ship/study.yaml"] + "gravity_m_s2: 9.81"
    changes = [{}, {"ship/study.yaml": other}, {"ship/shaft.csv": "L [m],D [mm]\n10,300"}]
    assert len(set(map(baseline, changes))) == 3
