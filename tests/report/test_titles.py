"""Checks and variables in plain words."""

import pytest

from shaftline.core.criteria.kinds import KINDS
from shaftline.workflow.presentation.names import Names
from support import STUDIES, shipped

SOLIN = "solin/study.yaml"


def test_every_kind_of_criterion_has_a_title_of_its_own():
    titles = [kind.title for kind in KINDS]
    assert len(set(titles)) == len(titles)
    assert all(title[:1].isupper() and "_" not in title for title in titles)


@pytest.mark.parametrize(
    ("key", "title"),
    [
        ("groups.engine.offset_mm", "Engine offset (mm)"),
        ("bearings.stern.aft_slope_mrad", "Stern aft bore slope (mrad)"),
        ("conditions.hot.rise_mm.engine", "Hot engine rise (mm)"),
        ("margin_bearing_load_2", "Greatest bearing load margin"),
        ("value_pressure_2", "Mean bearing pressure (intermediate) (MPa)"),
    ],
)
def test_a_path_or_a_column_is_put_in_words(key, title):
    assert Names(shipped(SOLIN)).title(key) == title


def test_two_criteria_of_a_kind_are_told_apart():
    names = Names(shipped(SOLIN))
    assert names.criterion("film_2") == "Journal clear of the bore (optional)"
    assert names.check("film_2: stern, astern") == "Journal clear of the bore: stern, astern"


def test_the_terminal_gives_each_key_once(cli):
    printed = cli("solve", STUDIES / SOLIN, "--all").stdout
    assert printed.count("Greatest bearing load: main_1") == 7
    assert printed.count("bearing_load_2") == printed.count("film_2") == 1
