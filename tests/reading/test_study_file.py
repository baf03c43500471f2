"""Studies as people type them."""

import re

import pytest

from shaftline.core.errors import InputError, InputWarning
from shaftline.core.sections.paths import locate
from shaftline.workflow.reading.study_file import load_study, referenced_files
from support import STUDIES, json_of, run, shipped

pytestmark = pytest.mark.filterwarnings("error::shaftline.core.errors.InputWarning")

STUDY = """\
format: 1
name: Test
shaft:
  youngs_modulus_MPa: 200000
  segments:
    - {length_mm: 4000, aft_diameter_mm: 400, bore_mm: 100}
    - {length_mm: 6000, aft_diameter_mm: 350}
bearings:
  aft: {x_mm: 1000, length_mm: 800, liner: white_metal}
  mid: {x_mm: 5000, offset_mm: 0.5}
  fore: {x_mm: 9000, group: engine}
conditions:
  cold: {}
  hot: {based_on: cold, rise_mm: {engine: 0.2}}
criteria:
  - {check: pressure, bearings: [aft], conditions: [hot]}
  - {check: bending_stress, max_MPa: 35}
variables:
  bearings.mid.offset_mm: {min: -1, max: 1}
"""
PROPELLER = "propeller: {x_mm: 100, diameter_mm: 3400"
WITH_TABLE = re.sub(r"segments:\n.*\n.*\n", "segments: line.csv\n\n\n", STUDY)


@pytest.fixture
def load(tmp_path, monkeypatch):
    """The study after pairs of (old, new) replacements."""
    monkeypatch.chdir(tmp_path)

    def edited(*edits, text=STUDY, encoding="utf-8"):
        for old, new in zip(edits[::2], edits[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "s.yaml").write_bytes(text.encode(encoding))
        return load_study("s.yaml")

    return edited


def faults(load, *edits, **options):
    with pytest.raises(InputError) as error:
        load(*edits, **options)
    lines = str(error.value).splitlines()
    return lines[1:] or lines


@pytest.mark.parametrize(
    "edit",
    [
        ("200000", "2e5"),
        ("200000", "200_000"),
        ("200000", "200 000"),
        ("200000", '"200000"'),
        ("bore_mm: 100", "bore_mm: 0100"),
        ("min: -1", "min: \u22121"),
        ("cold: {}", "cold:"),
        ("format: 1", "---\nformat: 1"),
        ("\n", " \t\r\n"),
        ("offset_mm: 0.5", "offset_mm: 0.5, stiffness_kN_mm: null"),
        ("5000, offset", "5000,offset"),
        ("mid: {", "mid: &mid {", "fore: {", "fore: {offset_mm: 0, <<: *mid, "),
        ("x_mm: 1000,", "x_mm: 1000, offset_mm: &z 0,", "group:", "offset_mm: *z, group:"),
    ],
)
def test_spellings_that_mean_the_same(load, edit):
    assert load(*edit) == load()


@pytest.mark.parametrize(
    "name", ["1", "no", "010", "1.10", "1:30", "null", "true", "čep", "艉轴承"]
)
def test_any_word_is_a_name(load, name):
    study = load("  aft:", f"  {name}:", "[aft]", f"[{name}]")
    assert next(iter(study.bearings)) == name
    assert study.criteria[0].bearings == [name]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_unicode_encodings(load, encoding):
    assert load("Test", "Šolta", encoding=encoding).name == "Šolta"


def test_a_code_page_draws_a_warning_only_where_it_matters(load):
    assert load("Test", "Test  # вал", encoding="cp1251") == load()
    with pytest.warns(InputWarning, match="line 2: the file is not UTF-8, and 'Göta' was read as"):
        assert load("Test", "Göta", encoding="cp1252").name == "Göta"


def test_choices_reach_the_field_that_they_are_for(load):
    study = load(
        "variables:",
        "liners: {no: {based_on: sxl}, 1: {based_on: xl}}\nvariables:\n"
        "  bearings.aft.liner: {choices: [white_metal, no, 1]}\n"
        "  bearings.aft.offset_mm: {choices: [1, 2e-1]}",
    )
    liner, offset = (
        [locate(study, path).parse(choice) for choice in study.variables[path].choices]
        for path in ("bearings.aft.liner", "bearings.aft.offset_mm")
    )
    assert (liner, offset) == (["white_metal", "no", "1"], [1, 0.2])


ONE_FAULT = [
    ("offset_mm: 0.5", "ofset_mm: 0.5", r"10: bearings.mid.ofset_mm: .* mean 'offset_mm'"),
    ("x_mm: 1000", "x_m: 1", r"9: bearings.aft.x_m: .* mean 'x_mm'"),
    ("x_mm: 1000", "X: 1000", r"9: bearings.aft.X: .* mean 'x_mm'"),
    ("x_mm: 1000", "x_mm:1000", r"9: .* put a space after the colon"),
    ("length_mm: 4000", "lenght_mm: 4000", r"6: .* mean 'length_mm'"),
    ("\nbearings:", "\nbaerings:", r"8: baerings: .* mean 'bearings'"),
    ("name: Test", "owner: me", r"2: owner: there is no key 'owner'; choose from format, name"),
    ("check: pressure", "check: presure", r"16: criteria.0.check: .* mean 'pressure'"),
    ("check: pressure", "chek: pressure", r"16: criteria.0.chek: .* mean 'check'"),
    ("check: pressure", "check: xyz", r"16: criteria.0.check: .* choose from .*bending_stress"),
    ("check: pressure, ", "", r"16: criteria.0: it has no `check`"),
    ("{check: bending_stress, max_MPa: 35}", "slope", r"17: criteria.1: .* like \{check: "),
    ("{x_mm: 1000, length_mm: 800, liner: white_metal}", "1000", r"9: bearings.aft: it needs keys"),
    ("cold: {}", "cold: {}\n  cold: {}", r"14: 'cold' is given twice, first on line 13"),
    ("x_mm: 5000", "x_mm: 5000, x_mm: 1", r"10: 'x_mm' is given twice"),
    ("0.5", "0,5", r"10: bearings.mid.offset_mm: '0,5' has a comma.* write 0.5"),
    ("x_mm: 5000", "x_mm: 5,000", r"10: bearings.mid.x_mm: '5,000' is ambiguous"),
    ("200000", "200.000,5", r"4: .* has a comma.* write 200000.5"),
    ("{min: -1, max: 1}", "{choices: [0,5, 1]}", r"19: '0,5' may be one number or two"),
    ("0.5", "yes", r"10: bearings.mid.offset_mm: it cannot be 'yes'; give a number"),
    ("0.5", "true", r"10: .* give a number"),
    ("0.5", "1:30", r"10: .* give a number"),
    ("0.5", "0x10", r"10: .* give a number"),
    ("0.5", ".nan", r"10: .* give a number"),
    ("0.5", "NaN", r"10: .* not a finite number"),
    ("0.5", "1e999", r"10: .* not a finite number"),
    ("0.2", "much", r"14: conditions.hot.rise_mm.engine: .* give a number"),
    (" 200000", "", r"4: shaft.youngs_modulus_MPa: it has no value"),
    ("length_mm: 800", "length_mm: -800", r"9: bearings.aft.length_mm: .* greater than 0"),
    ("length_mm: 6000", "length_mm: six", r"7: shaft.segments.1.length_mm: .* give a number"),
    ("length_mm: 6000, ", "", r"7: shaft.segments.1.length_mm: it is missing"),
    ("youngs_modulus_MPa: 200000", "shear_coefficient: off", r"4: .* a number or 'none'"),
    ("[aft]", "aft", r"16: criteria.0.bearings: .* give a list"),
    ("[aft]", "[atf]", r"16: criteria.0.bearings.0: there is no bearing or group 'atf'"),
    ("[hot]", "[hott]", r"16: criteria.0.conditions.0: .* mean 'hot'"),
    ("x_mm: 9000", "x_mm: 19000", r"11: bearings.fore.x_mm: it lies off the shaft"),
    ("x_mm: 9000", "x_mm: 5000", r"11: bearings.fore: .* same place as 'mid'"),
    ("bore_mm: 100", "bore_mm: 400", r"6: shaft.segments.0.bore_mm: the bore is as wide"),
    ("bearings.mid.", "bearings.mod.", r"19: variables.* leads nowhere"),
    ("format: 1\nname: Test", "format: 2\nnovel: 1", r"1: format: .* upgrade Shaftline"),
    ("format: 1", "format: one", r"1: format: there is no such format"),
    ("  mid:", "\tmid:", r"10: .* indented with a tab"),
    ("name: Test", "name:\xa0Test", r"2: .* non-breaking spaces"),
    ("  mid:", "\u3000\u3000mid:", r"10: .* (full-width|non-breaking)"),
    ("x_mm: 5000", "x_mm\uff1a 5000", r"10: it has a full-width colon"),
    ("5000, offset", "5000\uff0coffset", r"10: .* full-width colon, comma"),
    ("0.5}", "0.5", r"11: .* close the bracket opened on line 10"),
    ("Test", "Te\x07st", r"2: there is a control character"),
    ("Test", "!!python/name:os.getcwd", r"2: the tag .* means nothing here"),
    ("Test", "&a [*a]", r"2: the alias \*a has no finished anchor"),
    ("variables:", "---\nvariables:", r"19: a second document"),
]


@pytest.mark.parametrize(("old", "new", "message"), ONE_FAULT, ids=[c[2] for c in ONE_FAULT])
def test_one_slip_draws_one_message_with_its_line(load, old, new, message):
    (fault,) = faults(load, old, new)
    assert re.match(rf"s\.yaml, line {message}", fault), fault


def test_faults_of_every_kind_come_together(load):
    found = faults(
        load,
        *("bore_mm: 100", "bore_mm: 400"),
        *("length_mm: 800", "lenght_mm: 800"),
        *("0.5", ".nan"),
        *("x_mm: 9000", "x_mm: 19000"),
        *("cold: {}", "cold: {based_on: hot}"),
        *("[aft]", "[stern]"),
        *("max_MPa: 35", "max_MPa: 35, max_MPa: 40"),
        *("bearings.mid.", "bearings.mod."),
    )
    lines = [int(re.match(r"s\.yaml, line (\d+): ", fault)[1]) for fault in found]
    assert lines == [6, 9, 10, 11, 13, 14, 16, 17, 19], found


def test_a_table_is_named_with_its_own_lines(load, tmp_path):
    table = tmp_path / "line.csv"
    table.write_text("Title\nLength [m];Diameter [mm];Bore [mm]\n4;400;100\n6;350;\n")
    assert load(text=WITH_TABLE) == load()
    table.write_text("Title\nLength [m];Diameter [mm];Bore [mm]\n4;400;500\n\nsix;350;\n")
    found = faults(load, "[hot]", "[warm]", text=WITH_TABLE)
    places = [fault.split(":")[0] for fault in found]
    assert places == ["line.csv, line 3", "line.csv, line 5", "s.yaml, line 16"]


def test_a_missing_table_is_the_only_fault_it_causes(load, tmp_path):
    (tmp_path / "Line.csv.csv").touch()
    (fault,) = faults(load, text=WITH_TABLE)
    assert fault.startswith("s.yaml, line 5: shaft.segments: line.csv: there is no such file")
    assert "did you mean 'Line.csv.csv'" in fault


def test_any_list_of_rows_may_be_a_table(load, tmp_path):
    published = shipped("g95/published.yaml")
    rows = published.foundation.bolts.rows
    lines = ["x [mm]\tBolts", *(f"{row.x_mm}\t{row.count}" for row in rows), "\t37"]
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "bolts.tsv").write_text("\n".join(lines))
    text = (STUDIES / "g95/published.yaml").read_text()
    text = re.sub(r"rows:.*\n( +- .*\n)+", r"rows: tables\\bolts.tsv\n", text)
    assert load(text=text) == published
    assert [p.as_posix() for p in referenced_files("s.yaml")] == ["s.yaml", "tables/bolts.tsv"]


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(25))
CHAIN = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(2000))
BEARINGS = "".join(f"  b{n}: {{x_mm: {2000 + n * 10}}}\n" for n in range(200))
PAST_LIMITS = {
    "it is not a study": "just words",
    "format: it is missing": STUDY.removeprefix("format: 1"),
    "limit of 500,000 values": LAUGHS,
    "line 1: it is nested deeper": "a: " + "[" * 100_000,
    "line 30: it is nested deeper": CHAIN,
    "limit of 200; remove": STUDY.replace("conditions:\n", f"{BEARINGS}conditions:\n"),
    "the first 50 problems": STUDY + "".join(f"key{n}: 1\n" for n in range(5000)),
}


@pytest.mark.parametrize("message", PAST_LIMITS)
def test_files_that_are_refused_whole(load, message):
    with pytest.raises(InputError, match=message):
        load(text=PAST_LIMITS[message])


def test_too_many_segments(load, tmp_path):
    (tmp_path / "line.csv").write_text("length_mm,aft_diameter_mm\n" + "1,400\n" * 20_001)
    (fault,) = faults(load, text=WITH_TABLE)
    assert "limit of 20,000 rows" in fault


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("200000", "200", r"line 4: shaft.youngs_modulus_MPa: 200 is unusually small.* GPa"),
        ("200000", "2e11", r"line 4: .* unusually large.* Pa"),
        ("0.2", "200", r"line 14: conditions.hot.rise_mm.engine: .* um"),
        ("bore_mm: 100", "bore_mm: 0.1", r"line 6: .* is it in m\?"),
        ("x_mm: 5000", "x_mm: 5", r"line 10: .* very end of the shaft; is it in m\?"),
        ("white_metal", "white_metal, viscosity_Pa_s: 65", r"line 9: .* mPa s"),
        ("max_MPa: 35", "max_MPa: 35, to_mm: 10", r"line 17: .*to_mm: .* is it in m\?"),
        ("x_mm: 1000", "aft_end_mm: 0.6", r"line 9: .*aft_end_mm: .* is it in m\?"),
        ("bending_stress, max_MPa: 35", "slope, max_mrad: 0.0003", r"line 17: .* in rad\?"),
        (
            "rise_mm: {engine: 0.2}",
            "warming: {engine: {height_mm: 0.7, temperature_C: 55}}",
            r"line 14: .*height_mm: .* is it in m\?",
        ),
        ("name: Test", f"{PROPELLER}, weight_kN: 5.2}}", r"line 2: .*weight_kN: .* tonnes"),
        (
            "name: Test",
            f"{PROPELLER}, mass_kg: 5.200, density_kg_m3: 7600}}",
            r"line 2: .*mass_kg: .* tonnes",
        ),
    ],
)
def test_a_likely_wrong_unit_draws_a_warning(load, old, new, warning):
    with pytest.warns(InputWarning, match=warning):
        load(old, new)


def test_a_wheels_bearings_are_not_named_by_their_group(load):
    wheel = "gear_load_difference, bearings: [engine], max_kN: 8"
    (fault,) = faults(load, "bending_stress, max_MPa: 35", wheel)
    assert re.search(r"line 17: .* not their group", fault)


def test_lengths_in_metres_are_told_of_beside_the_faults_they_cause(load):
    with pytest.warns(InputWarning, match="only 10 mm long; are the lengths in m"):
        assert "off the shaft" in faults(load, "4000", "4", "6000", "6")[0]


@pytest.mark.parametrize(
    "path", sorted(STUDIES.glob("*/*.yaml")), ids=lambda p: str(p.relative_to(STUDIES))
)
def test_shipped_studies_draw_no_warning(path, recwarn):
    load_study(path)
    assert not recwarn.list


def test_the_command_warns_on_standard_error_and_keeps_its_json_pure(tmp_path):
    (tmp_path / "s.yaml").write_text(STUDY.replace("200000", "200"))
    finished = run("solve", "s.yaml", "--json", cwd=tmp_path)
    assert json_of(finished)["name"] == "Test"
    assert finished.stderr.startswith("warning: s.yaml, line 4: shaft.youngs_modulus_MPa")


def test_bad_input_exits_2(cli, tmp_path):
    (tmp_path / "s.yaml").write_text(STUDY.replace("offset_mm: 0.5", "ofset_mm: 0.5"))
    for name, message in {"s.yaml": "line 10", "s.yml": "did you mean", "": "a folder"}.items():
        finished = cli("solve", tmp_path / name, "--json")
        assert (finished.returncode, finished.stdout) == (2, "")
        assert message in finished.stderr
