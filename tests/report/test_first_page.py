"""The title block, and what to build."""

import re
from itertools import product

import pandas as pd
import pytest

import shaftline
from shaftline.core.batch import Batch
from shaftline.optim.allocation import Dimension, allocate
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation import html
from shaftline.workflow.presentation.table import Band, value_of
from shaftline.workflow.report import building, page, summary
from shaftline.workflow.report.dimensions import items_of
from support import study_of

# Two weightless spans of 4 m with 40 kN in the middle of each. The middle bearing carries
# 2 x 11/16 x 40 = 55 kN, and 6 E I / L^3 more for each mm that it is raised.
STIFFNESS = 6 * 2e5 * 3.141592653589793 * 300**4 / 64 / 4000**3 / 1000
LINE = {
    "shaft": {
        "segments": [{"length_mm": 9000, "aft_diameter_mm": 300, "medium": "weightless"}],
        "youngs_modulus_MPa": 2e5,
        "shear_coefficient": "none",
    },
    "loads": {"a": {"x_mm": 2500, "weight_kN": 40}, "b": {"x_mm": 6500, "weight_kN": 40}},
    "bearings": {"aft": {"x_mm": 500}, "mid": {"x_mm": 4500}, "fore": {"x_mm": 8500}},
    "criteria": [{"check": "bearing_load", "bearings": ["mid"], "min_kN": 54, "max_kN": 57}],
}
BORED = LINE["bearings"] | {
    "aft": {
        "x_mm": 500,
        "length_mm": 600,
        "liner": "white_metal",
        "clearance_mm": 0.6,
        "slope_mrad": 0.2,
        "aft_slope_mrad": 0.7,
        "knuckle_fraction": 0.25,
    }
}
MID = "bearings.mid.offset_mm"


def to_build(study):
    """The table's rows by their first cell, its bands, and the warnings beside it."""
    (section,) = building.sections(Context(Batch(study), "linear"))
    (table,) = (block for block in section.blocks if hasattr(block, "rows"))
    rows = {row[0]: list(map(value_of, row[1:])) for row in table.body}
    notes = [block.text for block in section.blocks if block is not table]
    return rows, [row for row in table.rows if isinstance(row, Band)], notes


def test_one_tolerance_is_the_window_of_the_beam_formula_rounded_down():
    found = allocate(Batch(study_of(**LINE)), "linear", {MID: Dimension(0, 0.5)}, {})
    assert pytest.approx((0.134, 0.268), abs=1e-3) == (1 / STIFFNESS, 2 / STIFFNESS)
    assert found == {MID: (0.1, 0.2)}


def test_the_line_passes_at_every_corner_of_the_tolerances_that_are_printed():
    study = study_of(**LINE)
    rows, _, _ = to_build(study)
    ends = {}
    for name in ("mid", "fore"):
        text = rows[f"{name}: axis of the shaft"][2]
        sizes = [float(size) for size in re.findall(r"[\d.]+", text)]
        ends[f"bearings.{name}.offset_mm"] = (sizes[0], -sizes[-1])
    corners = pd.DataFrame(product(*ends.values()), columns=list(ends))
    assert shaftline.score(study, corners).feasible.all()
    assert not shaftline.score(study, 2 * corners).feasible.all()


def test_a_tolerance_of_the_study_is_printed_as_given_and_leaves_less_to_the_others():
    free, _, _ = to_build(study_of(**LINE))
    rows, _, _ = to_build(study_of(**LINE, tolerances={MID: {"minus": 0.12, "plus": 0.05}}))
    assert rows["mid: axis of the shaft"] == ["0.000", "mm", "+0.05 / -0.12", "the study"]
    # Raising an end bearing takes half as much off the middle one: (0.134 - 0.12) x 2 mm.
    assert rows["fore: axis of the shaft"][2].startswith("+0.02 /")
    assert free["fore: axis of the shaft"][2].startswith("+0.1 /")


def test_no_tolerance_is_offered_where_those_of_the_study_already_fail():
    rows, _, notes = to_build(study_of(**LINE, tolerances={MID: {"plus_minus": 0.3}}))
    assert rows["fore: axis of the shaft"][2] is None
    assert "can fail within the study's tolerances" in notes[0]


def test_a_double_slope_bore_is_given_as_a_boring_bar_is_set():
    rows, bands, _ = to_build(study_of(**LINE | {"bearings": BORED}))
    assert rows["Bore slope, aft of the knuckle"][:2] == ["0.700", "mm/m"]
    assert rows["Knuckle, from the aft end"][:2] == ["150.0", "mm"]
    assert rows["Clearance, diametral"][0] == "0.600"
    # 0.7 x 0.15 to the knuckle, and 0.2 x 0.45 more from there.
    assert re.findall(r"[\d.]{5}", bands[1].text) == ["0.105", "0.195"]


def test_the_bearing_table_has_both_slopes_knuckle_stiffness_and_what_is_placed(report_of):
    bearings = BORED | {"aft": BORED["aft"] | {"stiffness_kN_mm": 1500}}
    report = report_of(study_of(**LINE | {"bearings": bearings}))
    headers, aft, mid, _ = report.table("The bearings as set")
    wanted = ("Aft slopemrad", "Slopemrad", "Knucklemm", "StiffnesskN/mm", "Offset places")
    assert [aft[headers.index(name)] for name in wanted] == [
        *("0.700", "0.200", "150.0", "1500", "bore's centre")
    ]
    assert [mid[headers.index(name)] for name in wanted] == ["", "", "", "rigid", "shaft's axis"]


def test_the_title_block_has_the_document_as_it_was_typed(tmp_path, monkeypatch, read):
    shaftline.save_study(study_of(**LINE), tmp_path / "line.yaml")
    with (tmp_path / "line.yaml").open("a", encoding="utf-8") as file:
        file.write("document: {yard: <Split>, hull: 0471, drawing: 2026-03-01, revision: 1.10}\n")
    monkeypatch.setattr(page, "writers", lambda _: {})
    study = shaftline.load_study(tmp_path / "line.yaml")
    fields = read(page.report(Context(Batch(study), "linear"))).texts("bdi")
    assert fields[1:6] == ["<Split>", "0471", "2026-03-01", "1.10", ""]


def test_many_warnings_leave_the_first_page_its_room_and_none_is_lost(read):
    cautions = [f"Caution {number}." for number in range(7)]
    verdict, further = summary.sections(Context(Batch(study_of(**LINE)), "linear"), cautions)
    first, second = read(html.page("", [verdict, *further])).texts("section")
    assert "Read 5 more" in first
    assert re.findall(r"Caution \d\.", first + second) == cautions


def test_a_bearing_that_follows_the_shaft_is_given_the_shafts_slope():
    # The pinned end of a propped cantilever with a load at its middle turns by P L^2 / (32 E I).
    slope = -40e3 * 4000**2 / (32 * STIFFNESS * 1000 * 4000**3 / 6) * 1000
    following = LINE["bearings"] | {"aft": {"x_mm": 500, "length_mm": 10, "follows_shaft": True}}
    rows, bands, _ = to_build(study_of(**LINE | {"bearings": following}))
    assert float(rows["Bore slope"][0]) == pytest.approx(slope, abs=5e-4)
    assert "Line it to the shaft" in bands[1].text


def test_the_heights_to_bore_to_count_the_clearance():
    """Half of 0.8 mm above the shaft's axis, and 0.5 mm/m over 400 mm either way."""
    stern = {"x_mm": 1000, "length_mm": 800, "liner": "white_metal", "clearance_mm": 0.8}
    study = study_of(
        model="contact",
        shaft={"segments": [{"length_mm": 6000, "aft_diameter_mm": 400}]},
        bearings={
            "stern": stern | {"offset_of": "shaft", "slope_mrad": 0.5},
            "fore": {"x_mm": 5500},
        },
    )
    (band,) = (b for b in items_of(Context(Batch(study), "contact")) if "stern" in b.title)
    assert re.findall(r"[\d.]{5}", band.text) == ["0.200", "0.600"]


def test_a_hull_that_only_tilts_changes_no_slope_to_line_a_bearing_to():
    def slope(rise_mm):
        curve = [{"x_mm": 0, "rise_mm": 0}, {"x_mm": 9000, "rise_mm": rise_mm}]
        middle = {"x_mm": 3000, "length_mm": 300, "follows_shaft": True}
        study = study_of(
            shaft={"segments": [{"length_mm": 9000, "aft_diameter_mm": 300}]},
            bearings={"aft": {"x_mm": 500}, "middle": middle, "fore": {"x_mm": 8500}},
            conditions={"afloat": {"hull_deflection": curve}},
        )
        groups = items_of(Context(Batch(study), "linear")).values()
        (item,) = (i for own in groups for i in own if i.path == "bearings.middle.slope_mrad")
        return float(item.text)

    assert slope(9) == slope(0) != 0
