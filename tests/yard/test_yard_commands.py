"""The four commands, the sheets of a run and the report's section."""

import csv
import shutil

import pytest
from pytest import approx

from shaftline.core.batch import Batch
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.yard import report as yard
from shaftline.workflow.analyses.yard.sheets import sheet_names, write_sheets
from shaftline.workflow.presentation.blocks import Note, Plot
from support import STUDIES, json_of, random_line, shipped, study_of, with_values

SOLIN = STUDIES / "solin"
ALIGNED, PUBLISHED, SIMULATED = (
    SOLIN / "aligned.yaml",
    SOLIN / "published.yaml",
    SOLIN / "simulated",
)
INTERMEDIATE = ("--bearing", "intermediate")


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_jack_needs_no_yard_section(cli):
    found = json_of(cli("jack", PUBLISHED, *INTERMEDIATE, "--at-mm", 7884, "--json"))
    assert (found["jack_load_kN"], found["correction_factor"]) == approx((47.43, 0.9947), rel=2e-3)


def test_jack_reads_pressures_and_plots(cli, tmp_path):
    """The readings were simulated from a reaction of 76.16 kN."""
    arguments = ("jack", ALIGNED, *INTERMEDIATE, "--readings", SIMULATED / "jack.csv", "--check")
    found = json_of(cli(*arguments, "--json", "--plot", tmp_path / "jack.svg"))["measured"]
    assert found["reaction_kN"] == approx(76.16, abs=0.5)
    assert "Lowering, fitted" in (tmp_path / "jack.svg").read_text(encoding="utf-8")
    strict = cli(*arguments, "--tolerance-pct", 1)
    assert (strict.returncode, "OUTSIDE" in strict.stdout) == (1, True)


def test_jack_reads_a_yards_own_units(cli, tmp_path):
    """100 kg/cm2 on 50 cm2 is 5 t."""
    path = tmp_path / "jack.csv"
    rows = [f"{lift};{100 + lift / 2}" for lift in (5, 10, 15, 20)]
    path.write_text("\n".join(["Lift [1/100 mm];Pressure [kg/cm2]", *rows]), "utf-8")
    jack = (*INTERMEDIATE, "--at-mm", 7884, "--piston-area-mm2", 5000)
    found = json_of(cli("jack", PUBLISHED, *jack, "--readings", path, "--json"))
    assert found["measured"]["jack_load_kN"] == approx(5 * 9.80665)


def test_gapsag_judges_dials(cli, tmp_path):
    dials = ("--readings", SIMULATED / "dials.csv")
    found = json_of(cli("gapsag", ALIGNED, *dials, "--json"))
    assert [dial["within_tolerance"] for dial in found["readings"]] == [False, True, True, True]
    gap_mm = found["stages"]["open"]["flanges"]["aft_coupling"]["gap_mm"]
    write_sheets(shipped("solin/aligned.yaml"), tmp_path)
    assert float(rows_of(tmp_path / "gapsag.csv")[0]["gap_mm"]) == approx(gap_mm, abs=1e-6)
    assert cli("gapsag", ALIGNED, *dials, "--check").returncode == 1


def test_gauges_turns_output_into_moment(cli):
    arguments = ("gauges", ALIGNED, "--readings", SIMULATED / "gauges.csv", "--at-mm", 10000)
    found = json_of(cli(*arguments, "--json"))
    assert list(found["gauges"]) == ["aft", "middle", "fore", "10000"]
    assert found["measured"]["aft"]["moment_kNm"] < found["gauges"]["aft"]["moment_kNm"] < 0
    assert "Over design" in cli(*arguments).stdout


def test_reverse_writes_studies_that_solve_as_it_says(cli, tmp_path):
    built, corrected = tmp_path / "built.yaml", tmp_path / "corrected.yaml"
    arguments = ("reverse", ALIGNED, SIMULATED / "measurements.csv")
    found = json_of(cli(*arguments, "--json", "--as-built", built, "--corrected", corrected))
    for name, change_mm in (("intermediate", 0.10), ("main_1", -0.04)):
        entry = found["offsets"][name]
        assert entry["change_mm"] == approx(change_mm, abs=entry["uncertainty_mm"])
    assert json_of(cli("solve", built, "--json"))["margin"] == approx(found["margin"])
    assert cli("solve", corrected, "--check").returncode == 0
    printed = cli(*arguments, "--check")
    assert (printed.returncode, "Smallest correction" in printed.stdout) == (1, True)
    assert "less than its uncertainty" in printed.stderr


def test_a_correction_from_too_few_readings_is_warned_of(cli, tmp_path):
    path = tmp_path / "one.csv"
    path.write_text("quantity,at,value,uncertainty\njack_load_kN,intermediate,76,2\n", "utf-8")
    printed = cli("reverse", ALIGNED, path)
    assert "required checks" in printed.stdout
    assert "measure more before moving anything" in printed.stderr


@pytest.mark.parametrize("path", sorted(SIMULATED.iterdir()), ids=lambda path: path.name)
def test_simulated_readings_say_so(path):
    assert path.read_text(encoding="utf-8").startswith("# Simulated and not measured")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("gapsag", PUBLISHED), "no flanges"),
        (("gapsag", ALIGNED, "--check"), "give --readings"),
        (("jack", ALIGNED, "--check"), "give --readings"),
        (("gauges", PUBLISHED), "give --at-mm"),
        (("gauges", PUBLISHED, "--at-mm", "nan"), "give a number"),
        (("jack", PUBLISHED), "give --bearing"),
        (("jack", PUBLISHED, *INTERMEDIATE, "--at-mm", 99999), "off the shaft"),
        (("jack", PUBLISHED, "--bearing", "intermedate", "--at-mm", 7884), "did you mean"),
        (("jack", STUDIES / "g95/published.yaml", *INTERMEDIATE, "--at-mm", 1), "no shaft"),
        (("jack", ALIGNED, "--condition", "ahead"), "the shaft turns"),
        (
            (
                "jack",
                PUBLISHED,
                *INTERMEDIATE,
                "--at-mm",
                7884,
                "--readings",
                SIMULATED / "jack.csv",
            ),
            "jack.csv, line 3: a pressure needs the piston's area",
        ),
        (("reverse", PUBLISHED, SIMULATED / "measurements.csv"), "measurements.csv, line 3"),
        (("reverse", ALIGNED, SIMULATED / "measurements.csv", "--move", "keel"), "no bearing or"),
        (
            ("reverse", ALIGNED, SIMULATED / "measurements.csv", "--datum", "stern", "stern"),
            "two different",
        ),
    ],
)
def test_bad_input_is_explained(cli, arguments, words):
    refused = cli(*arguments)
    assert refused.returncode == 2
    assert words in refused.stderr


def test_no_input_is_overwritten(cli, tmp_path):
    readings = shutil.copy(SIMULATED / "measurements.csv", tmp_path / "m.csv")
    assert cli("reverse", ALIGNED, readings, "--as-built", readings).returncode == 2
    assert readings.read_bytes() == (SIMULATED / "measurements.csv").read_bytes()


def test_a_stage_that_would_tip_is_a_note_in_the_sheets_and_the_report(aligned, tmp_path):
    weak = with_values(aligned, {"yard.hold_downs.strap.force_kN": 10})
    notes = write_sheets(weak, tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == sheet_names(weak)
    assert "would tip aft about 'stern'" in notes[0]
    assert "in addition to the 10 kN of 'strap'" in notes[0]
    kinds = [(row["stage"], row["kind"]) for row in rows_of(tmp_path / "gapsag.csv")]
    assert kinds[:2] == [("open", "refused"), ("aft_coupled", "flange")]
    assert [row["bearing"] for row in rows_of(tmp_path / "jack.csv")] == ["intermediate", "main_1"]
    section, appendix = yard.sections(Context(Batch(weak), "linear"))
    assert any(isinstance(block, Note) and "would tip" in block.text for block in section.blocks)
    assert sum(isinstance(block, Plot) for block in appendix.blocks) == 2


def test_a_study_without_a_yard_has_no_sheets_and_no_section():
    study = study_of(**random_line(0))
    assert sheet_names(study) == yard.sections(Context(Batch(study), "linear")) == []
