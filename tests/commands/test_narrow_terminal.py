"""In 80 columns every command prints the numbers that it prints in a wide terminal."""

import re
from collections import Counter

import pytest

from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Band, Table
from support import STUDIES

SOLIN = STUDIES / "solin"
COMMANDS = [
    ("solve", SOLIN / "study.yaml", "--all"),
    ("solve", STUDIES / "rtflex40/published.yaml", "--model", "film"),
    ("chocks", STUDIES / "g95/published.yaml"),
    *((name, SOLIN / "aligned.yaml") for name in ("gapsag", "jack", "gauges")),
    ("reverse", SOLIN / "aligned.yaml", SOLIN / "simulated/measurements.csv"),
    ("size", "--power-kW", 4550, "--speed-rpm", 146, "--tensile-strength-MPa", 620),
    (
        *("bush", "--material", "sxl", "--shaft-mm", 250, "--housing-mm", 300),
        *("--length-mm", 1000, "--max-temperature-C", 30, "--load-kN", 100),
    ),
    (
        *("film", "--diameter-mm", 800, "--length-mm", 1200, "--clearance-mm", 1.4),
        *("--speed-rpm", 80, "--viscosity-Pa-s", 0.125, "--load-kN", 770),
    ),
]


def numbers(text):
    return Counter(re.findall(r"(?<![\w.])-?\d+(?:[.,]\d+)*(?:e[-+]\d+)?(?!\w)", text))


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_no_number_is_split_or_cut(command, cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "400")
    wide = cli(*command)
    monkeypatch.setenv("COLUMNS", "80")
    narrow = cli(*command)
    assert (wide.returncode, narrow.returncode) == (0, 0)
    assert max(map(len, (narrow.stdout + narrow.stderr).splitlines())) <= 80
    assert set(numbers(narrow.stdout)) == set(numbers(wide.stdout))
    assert numbers(narrow.stdout) >= numbers(wide.stdout)


def test_a_table_of_many_columns_goes_on_below_with_its_first_column(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    values = [-1234.5 - column for column in range(30)]
    terminal.show(Table("Wide", ["Name", *["a b"] * 30], [Band("Band"), ["船" * 50, *values]]))
    printed = capsys.readouterr().out
    assert max(map(terminal.cell_len, printed.splitlines())) <= 80
    assert numbers(printed) == Counter(map(str, values))
    assert printed.count("船") == 50 * printed.count("Name") > 50
