"""What holds for all the commands alike."""

import pytest

from shaftline.workflow.cli import solve
from support import STUDIES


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
