"""The two promises, held against what commit 62373c5 offered and stored.

Every other file in this folder came from that release, and stays as it is: `interface.json` and
`run` were recorded by tests/interface.py, and `examples` are the Python blocks of its manual.
"""

import json
import runpy
import shutil

import optuna
import pandas as pd
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage

import interface
import shaftline
from interface import RELEASE

RELEASED = json.loads((RELEASE / "interface.json").read_bytes())
TABLES = ("sweep", "trials", "pareto", "sensitivity")


def lost(name, today):
    return sorted(set(RELEASED[name]) - set(today))


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(RELEASE / "run", tmp_path / "stored")


@pytest.mark.parametrize("part", ["flags", "signatures", "study_keys", "results"])
def test_nothing_released_is_lost(part):
    assert lost(part, getattr(interface, part)()) == []


def test_a_released_command_or_function_asks_for_nothing_more():
    def of(part, flag):
        """A new function may bear the name of a released command."""
        names = {line.partition(":")[0] for line in RELEASED[part]}
        lines = (line for line in interface.required() if (": --" in line) == flag)
        return {line for line in lines if line.partition(":")[0] in names}

    today = of("flags", flag=True) | of("signatures", flag=False)
    assert today
    assert today <= set(RELEASED["required"])


@pytest.mark.parametrize("name", interface.COMMAND_LINES)
def test_a_command_keeps_its_json_keys_files_and_columns(name, tmp_path):
    gone = lost(name, interface.command_output(name, tmp_path / "work"))
    # `bound` was always null where nothing is proved, and nothing is in the film model.
    assert [line for line in gone if not line.endswith("optimum.bound as number")] == []


@pytest.mark.parametrize(
    "example", sorted((RELEASE / "examples").glob("*.py")), ids=lambda p: p.stem
)
def test_the_released_manuals_examples_run(example, tmp_path, monkeypatch, capsys):
    shutil.copytree(RELEASE / "studies", tmp_path / "studies")
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(example))
    assert capsys.readouterr().out


def test_a_stored_run_is_exported_whole(cli, stored, tmp_path):
    finished = cli("export", stored, "--out", tmp_path / "run.xlsx")
    assert finished.returncode == 0, finished.stderr
    sheets = pd.read_excel(tmp_path / "run.xlsx", sheet_name=None, engine="openpyxl")
    for name in TABLES:
        table = pd.read_parquet(stored / f"{name}.parquet")
        assert set(table.columns) <= set(sheets[name].columns)
        assert sorted(sheets[name]["margin"].dropna()) == pytest.approx(
            sorted(table["margin"].dropna())
        )


def test_a_stored_winner_solves_to_its_stored_margin():
    winner = json.loads((RELEASE / "run" / "winner.json").read_bytes())
    solution = shaftline.solve(shaftline.load_study(RELEASE / "run" / "best.yaml"))
    assert solution.margin == pytest.approx(winner["margin"], abs=1e-9)
    assert solution.governing == winner["governing"]


def test_stored_search_storage_holds_its_trials(stored):
    storage = JournalStorage(JournalFileBackend(str(stored / "search.journal")))
    (name,) = optuna.get_all_study_names(storage)
    trials = optuna.load_study(study_name=name, storage=storage).trials
    assert len(trials) == len(pd.read_parquet(stored / "trials.parquet"))


@pytest.mark.slow
def test_a_run_goes_on_in_a_stored_folder(cli, stored):
    finished = cli("run", RELEASE / "studies" / "small.yaml", "--out", stored, "--workers", 1)
    assert finished.returncode == 0, finished.stderr
    before, after = (pd.read_parquet(f / "sweep.parquet") for f in (RELEASE / "run", stored))
    pd.testing.assert_frame_equal(after[before.columns], before)
    assert (stored / "report.html").exists()
