"""The report's sections on lined bearings, and the shipped choice of one."""

import pytest
import yaml
from bearing_cases import solin

from shaftline.core.alignment.duty import BearingDuty
from shaftline.core.batch import Batch
from shaftline.core.sections.paths import replaced
from shaftline.workflow.analyses.bearing import report as bearings
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Plot
from shaftline.workflow.presentation.table import Table
from support import STUDIES, json_of, run, shipped, solved


def blocks_of(study, model):
    batch = Batch(study)
    sections = bearings.sections(Context(batch, model))
    return [block for section in sections for block in section.blocks]


def titles(plot):
    return [title for axes in plot.figure.axes if (title := axes.get_title(loc="left"))]


@pytest.mark.parametrize(
    ("model", "drawn_by", "maps"),
    [
        ("linear", "film", ["ahead", "ahead"]),
        ("contact", "contact", ["rest", "ahead"]),
    ],
)
def test_a_lined_bearing_is_drawn_and_tabled_under_the_name_of_its_model(model, drawn_by, maps):
    study = solin("rest", "ahead", liner="white_metal", slope_mrad=0.4)
    table, journal, fields = (b for b in blocks_of(study, model) if isinstance(b, Table | Plot))
    assert {table.model, journal.model, fields.model} == {drawn_by}
    assert "From astern" in titles(journal)
    assert titles(fields) == maps
    ahead = solved(study, drawn_by)["conditions"]["ahead"]["bearings"]["stern"]
    assert table.rows[1][table.headers.index("Peak\nMPa")] == ahead["peak_pressure_MPa"]


def test_a_line_of_points_has_no_such_section():
    assert not blocks_of(solin("ahead"), "film")


def test_a_level_bore_fails_the_rt_flex_ship_and_a_sloped_one_serves_it():
    study = shipped("rtflex40/study.yaml")
    regimes = {name: study.conditions[name] for name in ("rest", "ahead", "port", "astern")}
    study = study.model_copy(update={"conditions": regimes, "criteria": []})
    level = solved(study, "film")["conditions"]
    # As Sitic (2024) finds of a level bore, it is astern that the film is worst.
    assert level["astern"]["bearings"]["stern"]["regime"] != "hydrodynamic"
    sloped = BearingDuty.of(replaced(study, {"bearings.stern.slope_mrad": 0.5}), "stern")
    assert (sloped.whole_film, sloped.lubricant) == (3, "oil")
    assert sloped.least_film_um[1] == "astern"
    assert 0 < sloped.lift_off_rpm < 43.8


@pytest.mark.slow
def test_a_run_says_which_bearing_to_choose(tmp_path):
    study = yaml.safe_load((STUDIES / "rtflex40" / "study.yaml").read_text(encoding="utf-8"))
    kept = {"liner": ["white_metal", "compac"], "length_ratio": [2.0], "slope_mrad": [0.3, 0.5]}
    study["variables"] = {f"bearings.stern.{key}": {"choices": v} for key, v in kept.items()}
    path = tmp_path / "study.yaml"
    path.write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8")
    winner = json_of(run("run", path, "--out", tmp_path / "out", "--json"))
    assert list(winner["values"].values()) == ["white_metal", 2.0, 0.5]
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    for words in ("Choose white_metal", "with compac fails", "needs no oil", "in bold on blue"):
        assert words in page
