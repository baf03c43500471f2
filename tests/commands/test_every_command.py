"""What holds for all the commands alike."""

import pytest
from typer.main import get_command

from shaftline.workflow.cli import solve
from shaftline.workflow.cli.app import build_app
from support import STUDIES

# Users' scripts depend on these. A release may add to them, and never take one away.
RELEASED = {
    "init": "--example --excel --list",
    "solve": "--model --check --all --report",
    "run": "--out --workers --scheduler --wait-s --check",
    "export": "--out --table --model --best",
    "film": "--diameter-mm --length-mm --speed-rpm --load-kN --clearance-mm --viscosity-Pa-s "
    "--tilt-mrad --side-tilt-mrad --liner --grooves --groove-count --groove-width-mm --lubricant "
    "--temperature-C --supply-temperature-C --cooling-flow-l-min --wall-mm --youngs-modulus-MPa "
    "--poisson-ratio --roughness-um --friction-coefficient --stribeck --readings --plot",
    "bush": "--shaft-mm --housing-mm --length-mm --material --shaft-tolerance-mm "
    "--housing-tolerance-mm --min-temperature-C --max-temperature-C --shop-temperature-C "
    "--load-kN --axial-swell-factor --interference-mm --closure-factor --running-clearance-mm "
    "--swell-factor --machining-tolerance-mm --length-tolerance-mm --groove-depth-mm --check",
    "chocks": "--check --all",
    "gapsag": "--readings --check",
    "jack": "--bearing --at-mm --condition --readings --piston-area-mm2 --tolerance-pct "
    "--straight-mm --plot --check",
    "gauges": "--at-mm --condition --readings",
    "reverse": "--datum --each-bearing --move --max-move-mm --step-mm --keep-margin --as-built "
    "--corrected --all --check",
    "size": "--power-kW --speed-rpm --tensile-strength-MPa --bore-ratio --diameter-mm "
    "--drive-factor --ship-speed-kn --wake-fraction --open-water-efficiency --shaft-efficiency",
    "schema": "--out",
}


def test_no_released_flag_is_lost():
    commands = get_command(build_app([])).commands
    for name, flags in RELEASED.items():
        today = {flag for parameter in commands[name].params for flag in parameter.opts}
        assert {*flags.split(), "--json"} <= today, name


def test_a_fault_in_the_program_is_not_taken_for_a_failing_design(cli, monkeypatch):
    monkeypatch.setattr(solve, "solution", lambda batch, model: 1 / 0)
    finished = cli("solve", STUDIES / "solin" / "study.yaml", "--check")
    assert finished.returncode == 3
    assert "ZeroDivisionError" in finished.stderr
    assert "a fault in Shaftline" in finished.stderr


@pytest.mark.parametrize("option", [["--report", "r.html"], ["--model=film"], ["--all"]])
def test_run_does_not_hand_the_options_of_solve_to_snakemake(cli, tmp_path, option):
    refused = cli("run", STUDIES / "solin" / "study.yaml", "--out", tmp_path / "out", *option)
    assert refused.returncode == 2
    assert "is an option of `shaftline solve`" in refused.stderr
    assert not (tmp_path / "out").exists()
