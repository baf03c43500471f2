"""The search's journal: going on, surviving a kill, and opening in Optuna."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import optuna
import pytest
from optuna.storages import JournalStorage
from optuna.storages.journal import JournalFileBackend
from plain_beam import LINED, beam

from shaftline.core.errors import InputError
from shaftline.optim.mapping import in_turn
from shaftline.optim.search.driver import search
from shaftline.optim.space import rows_of

FORE, LINER, LENGTH = "bearings.fore.x_mm", "bearings.aft.liner", "bearings.aft.length_mm"
TRIALS = 28
"""Past the 16 after which the sampler stops drawing at random, and into the middle of a round."""
FORMAT_1 = Path(__file__).with_name("format_1.journal")


def case(trials=TRIALS, *, seed=0, polish=False, **sections):
    """With a choice, a variable that depends on it, an offset, and designs off the shaft."""
    variables = {
        LINER: {"choices": ["white_metal", "sxl"]},
        LENGTH: {"min": 400, "max": 900, "when": {LINER: "sxl"}},
        FORE: {"min": 7000, "max": 11_000},
        "bearings.aft.slope_mrad": {"min": -1, "max": 1},
    }
    criteria = [{"check": "pressure", "max_MPa": 0.2}, {"check": "slope", "max_mrad": 0.3}]
    settings = {"trials": trials, "seed": seed, "polish": polish}
    return beam(LINED, variables=variables, criteria=criteria, search=settings, **sections)


class Counting:
    made = 0

    def __call__(self, function, items):
        self.made += len(items)
        return in_turn(function, items)


def opened(path):
    """As any user of Optuna would."""
    return optuna.load_study(study_name=None, storage=JournalStorage(JournalFileBackend(str(path))))


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    path = tmp_path_factory.mktemp("unbroken") / "search.journal"
    return rows_of(search(case(), path)), path


@pytest.fixture
def journal(unbroken, tmp_path):
    return Path(shutil.copy(unbroken[1], tmp_path))


def test_raising_trials_goes_on_and_ends_as_one_long_search_would(unbroken, tmp_path):
    mapper = Counting()
    for trials in (3, 16, 21, TRIALS):
        rows = rows_of(search(case(trials), tmp_path / "search.journal", mapper=mapper))
        assert (rows, mapper.made) == (unbroken[0][:trials], trials)


def test_lowering_trials_loses_none(unbroken, journal):
    mapper = Counting()
    assert rows_of(search(case(5), journal, mapper=mapper)) == unbroken[0][:5]
    assert rows_of(search(case(), journal, mapper=mapper)) == unbroken[0]
    assert mapper.made == 0


@pytest.mark.parametrize(
    ("lines", "more_bytes"),
    [(0, 0), (0, 5), (0, 60), (1, 0), (3, -1), (12, 0), (22, 200), (29, -1)],
)
def test_a_kill_at_any_byte_ends_in_the_same_trials(unbroken, journal, lines, more_bytes):
    """The file only grows, so whatever a kill leaves is a beginning of the whole."""
    whole = journal.read_bytes()
    kept = whole[: len(b"".join(whole.splitlines(keepends=True)[:lines])) + more_bytes]
    journal.write_bytes(kept)
    mapper = Counting()
    assert rows_of(search(case(), journal, mapper=mapper)) == unbroken[0]
    finished = sum(b"shaftline:proposal" in line for line in kept.split(b"\n")[:-1])
    assert mapper.made == TRIALS - finished
    assert len(opened(journal).trials) == TRIALS


def test_a_polished_search_with_several_objectives_goes_on_alike(tmp_path):
    def rows(trials, path):
        study = case(trials, polish=True, objectives=["margin", "bearing_length_mm"])
        return rows_of(search(study, path))

    rows(19, tmp_path / "search.journal")
    assert rows(26, tmp_path / "search.journal") == rows(26, None)


def test_trials_do_not_depend_on_the_order_in_which_workers_make_them(unbroken):
    def backwards(function, items):
        with ThreadPoolExecutor(3) as workers:
            return list(workers.map(function, items[::-1]))[::-1]

    assert rows_of(search(case(), mapper=backwards)) == unbroken[0]


@pytest.mark.parametrize(
    ("change", "code", "made"),
    [({"seed": 1}, "", 2), ({"gravity_m_s2": 9}, "", 2), ({}, "new", 2), ({"name": "B"}, "", 0)],
)
def test_trials_of_another_study_or_solver_are_never_mixed_in(journal, change, code, made):
    mapper = Counting()
    search(case(2, **change), journal, mapper=mapper, code=code)
    assert mapper.made == made
    assert len(opened(journal).trials) == (made or TRIALS)


@pytest.mark.parametrize(
    ("content", "mend"),
    [
        (b"my notes\n", "move it"),
        (b'{"op_code":0,"study_name":"mine"}\n', "move it"),
        (b'{"op_code":0,"study_name":"shaftline-2-0123"}\n', "upgrade"),
    ],
)
def test_a_file_that_is_not_this_releases_search_is_left_alone(tmp_path, content, mend):
    path = tmp_path / "search.journal"
    path.write_bytes(content)
    with pytest.raises(InputError, match=mend):
        search(case(), path)
    assert path.read_bytes() == content


def test_optuna_sees_the_trials_with_their_constraints(unbroken):
    rows, stored = unbroken[0], opened(unbroken[1])
    assert {(row["feasible"], row["error"] is None) for row in rows} == {
        (True, True),
        (False, True),
        (False, False),
    }
    for row, trial in zip(rows, stored.trials, strict=True):
        assert (trial.params[FORE], trial.value) == (row[FORE], row["margin"])
        assert (max(trial.constraints.values()) <= 0) == row["feasible"]
        assert trial.user_attrs.get("error") == row["error"]
    assert stored.best_trial.value == max(row["margin"] for row in rows if row["feasible"])


def test_what_optuna_adds_to_the_journal_changes_nothing(unbroken, tmp_path):
    path = tmp_path / "search.journal"
    search(case(10), path)
    stored = opened(path)
    stored.set_user_attr("note", "looks promising")
    stored.enqueue_trial({FORE: 9000})
    assert rows_of(search(case(), path)) == unbroken[0]


def test_a_journal_of_format_1_is_gone_on_from(tmp_path):
    """The sample was written by the first release. Never write it again."""
    path, mapper = Path(shutil.copy(FORMAT_1, tmp_path)), Counting()
    stored = [trial.user_attrs for trial in opened(path).trials]
    trials = search(case(10, polish=True), path, mapper=mapper)
    assert (len(stored), mapper.made) == (6, 4)
    for name in (FORE, "margin"):
        np.testing.assert_array_equal(trials[name][:6], [row.get(name, np.nan) for row in stored])
