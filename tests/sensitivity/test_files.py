"""The tables, figures and methods note of a sensitivity study."""

import re
from importlib.metadata import version
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from plain_beam import LINED, beam

from shaftline.optim.sensitivity.analysis import analyse
from shaftline.workflow.analyses.sensitivity.figures import drawings
from shaftline.workflow.analyses.sensitivity.files import write_sensitivity
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.writing.parquet import Provenance

AWKWARD = "=$x$ <b>"
PLACE, WEIGHT = f"loads.{AWKWARD}.x_mm", f"loads.{AWKWARD}.weight_kN"
LINER, RISE = "bearings.aft.liner", "conditions.laden.rise_mm.fore"
REACTION = "conditions.laden.bearings.fore.reaction_kN"


@pytest.fixture(scope="module")
def analysis():
    """With a choice, and a map that leaves the shaft."""
    section = {
        "variables": {
            PLACE: {"min": 2000, "max": 10_010},
            WEIGHT: {"min": 0, "max": 400},
            LINER: {"choices": ["white_metal", "sxl"]},
            RISE: {"plus_minus": 1},
        },
        "responses": ["margin", REACTION],
        "maps": [[PLACE, LINER]],
        "points": 9,
        "samples": 256,
        "seed": 7,
    }
    loads = {AWKWARD: {"x_mm": 5000, "weight_kN": 15}}
    return analyse(beam(LINED, loads=loads, conditions={"laden": {}}, sensitivity=section), {})


@pytest.fixture(scope="module")
def out(analysis, tmp_path_factory):
    folder = tmp_path_factory.mktemp("out")
    write_sensitivity(analysis, folder, Provenance("0123abcd", 7))
    return folder


@pytest.mark.parametrize(
    ("kind", "name", "rows"),
    [
        ("centre", "centre", 4),
        ("curve", "curves", 29),
        ("map", "maps", 18),
        ("indices", "indices", 4),
    ],
)
def test_each_csv_file_holds_its_rows_of_the_parquet_table(out, kind, name, rows):
    whole = pd.read_parquet(out / "sensitivity.parquet")
    part = pd.read_csv(out / "sensitivity" / f"{name}.csv")
    expected = whole[whole.analysis == kind]
    assert len(part) == 2 * rows
    assert part.variable.tolist() == expected.variable.tolist()
    for column in part.columns.intersection(whole.select_dtypes(float).columns):
        np.testing.assert_allclose(part[column], expected[column], rtol=1e-12)


def test_each_figure_is_one_column_wide_in_both_forms_and_has_its_caption(out):
    note = (out / "sensitivity/methods.txt").read_text(encoding="utf-8")
    figures = sorted((out / "sensitivity").glob("*.svg"))
    assert len(figures) == 6
    for svg in figures:
        width_pt = float(ElementTree.parse(svg).getroot().get("width").removesuffix("pt"))
        box = re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", svg.with_suffix(".pdf").read_bytes())
        assert [width_pt, float(box[1])] == pytest.approx([88 / 25.4 * 72] * 2)
        assert f"\n{svg.stem}: " in note


def test_axes_carry_units_and_names_stay_as_typed(out):
    (svg,) = (out / "sensitivity").glob("curves-conditions*.svg")
    text = " ".join(" ".join(ElementTree.parse(svg).getroot().itertext()).split())
    for label in ("Laden fore reaction (kN)", "Laden fore rise (mm)", f"{AWKWARD} weight (kN)"):
        assert label in text
    assert "Unsolved" in text


def test_no_label_is_small_or_runs_off_the_figure(analysis):
    for drawing in drawings(pd.DataFrame(analysis.table), Names(analysis.study), 0.95):
        figure = drawing.figure
        figure.draw_without_rendering()
        assert min(t.get_fontsize() for t in figure.findobj(Text) if t.get_text()) >= 7.5
        drawn, (width, height) = figure.get_tightbbox(), figure.get_size_inches()
        assert min(drawn.x0, drawn.y0, width - drawn.x1, height - drawn.y1) >= 0, drawing.caption


def test_a_map_is_hatched_wherever_a_design_fails_or_is_unsolved():
    """The wheel is too heavy near either bearing, and then leaves the shaft."""
    variables = {PLACE: {"min": 0, "max": 12_000}, WEIGHT: {"min": 0, "max": 18}}
    section = {"variables": variables, "maps": [[PLACE, WEIGHT]], "points": 5, "samples": 0}
    study = beam(loads={AWKWARD: {"x_mm": 5000}}, sensitivity=section)
    table = pd.DataFrame(analyse(study, {}).table)
    *_, drawing = drawings(table, Names(study), 0.95)
    axes, cells = drawing.figure.axes[0], table[table.analysis == "map"]
    (hatched,) = next(c for c in axes.collections if getattr(c, "filled", False)).get_paths()
    assert (axes.get_xlim(), axes.get_ylim()) == ((0, 12_000), (0, 18))
    places = np.column_stack(
        [cells.setting.clip(1, 11_999), cells.second_setting.clip(0.01, 17.99)]
    )
    np.testing.assert_array_equal(hatched.contains_points(places), ~cells.feasible)
    assert 0 < cells.value.isna().sum() < (~cells.feasible).sum() < 25


def test_the_methods_note_has_versions_seed_sizes_and_what_was_lost(out):
    note = (out / "sensitivity/methods.txt").read_text(encoding="utf-8")
    for fact in (
        f"scipy {version('scipy')}",
        f"shaftline {version('shaftline')}",
        "seed 7",
        "256 base samples",
        "1536 designs",
        f"{RISE}: -1 to 1",
        "3 of the 47 designs on the curves and maps could not be solved",
        "0123abcd",
    ):
        assert fact in note


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("margin", "Margin"),
        ("margin_bearing_load", "Greatest bearing load margin"),
        ("value_bearing_load", "Greatest bearing load (kN)"),
        ("bearings.main_1.viscosity_Pa_s", "Main 1 viscosity (Pa s)"),
        ("conditions.ahead.thrust_offset_pct.up", "Ahead up thrust offset (%)"),
        ("foundation.net_area_mm2", "Net area (mm²)"),
        ("foundation.resin_volume_l", "Resin volume (l)"),
        ("gravity_m_s2", "Gravity (m/s²)"),
    ],
)
def test_a_path_is_put_into_words_with_its_unit(name, title):
    assert Names(beam()).title(name) == title
