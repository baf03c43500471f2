import re

import numpy as np
import pytest

from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.workflow.analyses.alignment import loads, reactions
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation import html
from shaftline.workflow.presentation.blocks import Note, Paragraph, Plot, Section
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.report import criteria, page, summary
from support import STUDIES, changed, shipped, solved, study_of

SPAN = {
    "shaft": {"segments": [{"length_mm": 4000, "aft_diameter_mm": 200, "medium": "weightless"}]},
    "loads": {"wheel": {"x_mm": 1000, "weight_kN": 40}},
    "bearings": {"aft": {"x_mm": 0}, "fore": {"x_mm": 3000, "length_mm": 250}},
}


def context_of(study):
    return Context(Batch(study), "linear")


@pytest.fixture(scope="module")
def solin(report_of):
    return report_of(changed(shipped("solin/study.yaml"), yard=None, flanges={}))


@pytest.fixture
def opening(read):
    def write(**sections):
        context = context_of(study_of(**SPAN | sections))
        verdict, _ = summary.sections(context, reactions.pulling(context))
        return read(html.page("", [verdict, *criteria.overview(context)]))

    return write


def test_it_opens_with_the_verdict_and_what_governs(solin):
    result = solved(shipped("solin/study.yaml"))
    assert solin.texts("h2")[:2] == ["1Verdict", "2The design that was judged"]
    first = solin.texts("section")[0]
    assert "Not feasible" in first
    assert result["governing"] == "slope: stern, laden"
    governing = "governed by slope against the bore: stern, laden"
    assert f"Margin {result['margin']:.3f}, {governing}" in first
    assert "Do not build it" in solin.texts("section")[1]


def test_every_check_is_listed_under_its_source(solin):
    study = shipped("solin/study.yaml")
    listed, band = [], None
    for row in solin.table("Every check")[1:]:
        if len(row) == 1:
            band = row[0]
        else:
            listed.append((band, *row[:2], row[3][0], row[6].startswith("met"), row[5]))
    expected = solved(study)["criteria"]
    assert len(listed) == len(expected)
    for (band, *row), check in zip(
        sorted(listed, key=lambda row: row[1:]), sorted(expected, key=_as_listed), strict=True
    ):
        assert tuple(row) == _as_listed(check)
        assert band.endswith(f"Limit: {check['source']}.")
        assert band.startswith(Names(study).criterion(check["label"]))


def _as_listed(check):
    sign = "≤" if check["bound"] == "max" else "≥"
    return check["subject"], check["condition"] or "", sign, check["met"], f"{check['margin']:.3f}"


def test_reactions_and_influence_are_those_of_the_solution(solin):
    result = solved(shipped("solin/study.yaml"))
    (_, *conditions), *rows, (_, *sums) = solin.table("Vertical reactions")
    # The sum of Vulic's published reactions, which no offset or pure moment changes.
    assert list(map(float, sums)) == pytest.approx([665.965] * len(conditions), abs=0.02)
    for bearing, *values in rows:
        expected = [result["conditions"][c]["bearings"][bearing]["reaction_kN"] for c in conditions]
        assert [float(v.lstrip("✗")) for v in values] == pytest.approx(expected, abs=0.005)
    influence = np.array([row[1:] for row in solin.table("is raised 1 mm")[1:]], dtype=float)
    assert influence == pytest.approx(np.array(result["influence_kN_mm"]), abs=0.005)


def test_each_condition_is_drawn_and_only_turns_in_the_side_plane(solin):
    def drawn(plane):
        found = (re.search(rf"{plane}.*?: (.*?)\.", text) for text in solin.texts("figcaption"))
        return [name for match in found if match for name in match[1].split(", ")]

    assert sorted(drawn("Vertical plane")) == sorted(shipped("solin/study.yaml").conditions)
    assert drawn("Horizontal plane") == ["turn_port", "turn_starboard"]


def test_inputs_tell_the_given_from_defaults_and_assumptions(solin):
    values = {row[0]: row[1:] for row in solin.table("Single values")}
    assert values["shear_modulus_MPa"] == ["79235", "the study"]
    assert values["seawater_density_kg_m3"][0] == "1025"
    assert values["seawater_density_kg_m3"][1].startswith("Default. ")
    segments = solin.table("shaft.segments")
    assert (len(segments) - 1, segments[-1][-1]) == (48, "18074")
    materials = {row[0]: row[1:] for row in solin.table("Materials and their sources")}
    assert materials["poisson_ratio"][1].startswith("assumed")
    assert "ClassNK" in materials["max_pressure_MPa"][1]


def test_it_needs_no_other_file_and_its_links_lead_somewhere(solin):
    ids = [value for name, value in solin.attributes if name == "id"]
    links = [value for name, value in solin.attributes if name in ("href", "xlink:href", "src")]
    links += re.findall(r"url\((.*?)\)", solin.source)
    assert len(ids) == len(set(ids))
    assert {link for link in links if not link.startswith("data:")} <= {f"#{id}" for id in ids}
    assert len(solin.texts("li")) == solin.tags["section"]


def test_names_stay_text(awkward, awkward_names):
    assert awkward.tags["script"] == 0
    assert ("id", "x") not in awkward.attributes
    assert awkward.texts("h1") == [" ".join(awkward_names)]
    assert [row[0] for row in awkward.table("The bearings as set")[1:]] == awkward_names
    assert {"=1+1", "$x$", "[red]", "船尾管軸受"} <= set(awkward.texts("text"))


def test_a_dotted_path_may_break_at_its_dots_and_stays_text():
    source = html.page("", [Section("s", [Table("", ["a"], [["bearings.b<i>.offset_mm 1.5"]])])])
    assert "bearings.<wbr>b&lt;i&gt;.offset_mm 1.5" in source


def test_control_codes_are_shown_and_do_not_act():
    source = html.page("a\x1b[31m", [Section("s", [Paragraph("\u202e12.5\x00\ud800")])])
    assert "<p>\ufffd12.5\ufffd\ufffd</p>" in source
    assert "\x1b" not in source


def test_a_failing_optional_check_is_counted_and_listed(opening):
    # By statics the fore bearing carries 40 / 3 kN on 200 x 250 mm.
    optional = {"check": "pressure", "max_MPa": 0.2, "required": False}
    first = opening(criteria=[{"check": "bearing_load", "min_kN": 10}, optional])
    assert {"Feasible", "Optional checks that fail: 1 of 1."} <= set(first.texts("p"))
    assert first.table("where it is worst")[2] == [
        "Mean bearing pressure: fore, rest [pressure]",
        *("0.267", "≤ 0.200", "MPa", "-0.333", "fails (optional)"),
    ]


def test_a_design_without_a_required_check_is_not_called_feasible(opening):
    words = opening(criteria=[]).texts("p")
    assert "Not judged" in words
    assert "Feasible" not in words


def test_a_pulling_bearing_and_a_doubtful_unit_are_warned_of(opening):
    first = opening(
        shaft=SPAN["shaft"] | {"density_kg_m3": 7.85},
        loads={"wheel": {"x_mm": 4000, "weight_kN": 40}},
        criteria=[],
    )
    unit, pulling = (text for text in first.texts("p") if text.startswith("Warning"))
    assert "negative (aft in rest)" in pulling
    assert "density_kg_m3" in unit


def test_a_limit_on_pressure_is_drawn_as_a_load_and_the_tightest_limit_counts():
    checks = [
        {"check": "pressure", "max_MPa": 0.2},
        {"check": "bearing_load", "min_kN": 5, "max_kN": 30},
    ]
    found = reactions.reactions_of(context_of(study_of(**SPAN, criteria=checks)))["rest"]
    assert vars(found["aft"]) == pytest.approx(
        {"vertical": 80 / 3, "resultant": 80 / 3, "least": 5, "most": 30, "met": True}
    )
    assert (found["fore"].most, found["fore"].met) == (pytest.approx(0.2 * 200 * 250 / 1000), False)


def test_of_many_conditions_the_one_that_fails_is_drawn():
    conditions = {f"c{n}": {} for n in range(30)}
    checks = [{"check": "bearing_load", "conditions": ["c17"], "min_kN": 20}]
    context = context_of(study_of(**SPAN, conditions=conditions, criteria=checks))
    (plot,) = (b for b in next(reactions.sections(context)).blocks if isinstance(b, Plot))
    (axes,) = plot.figure.axes
    (failing,) = (line for line in axes.lines if line.get_label() == "fails")
    assert failing.get_ydata() == pytest.approx([40 / 3])


def test_a_long_lines_influence_is_a_band_from_aft_to_fore():
    # By the three-moment equation, raising one of endless supports a span L apart adds
    # (36 sqrt(3) - 48) EI / L^3 to its reaction.
    segments = [{"length_mm": 48000, "aft_diameter_mm": 200}]
    study = study_of(
        shaft={"segments": segments, "youngs_modulus_MPa": 2e5, "shear_coefficient": "none"},
        bearings={f"b{n}": {"x_mm": 2000 * n} for n in [*range(1, 25), 0]},
    )
    table = next(reactions.sections(context_of(study))).blocks[1]
    assert [row[0] for row in table.rows] == [f"b{n}" for n in range(25)]
    own = (36 * 3**0.5 - 48) * 2e5 * np.pi * 200**4 / 64 / 2000**3 / 1000
    assert table.rows[12][table.headers.index("Its own")] == pytest.approx(own)
    assert table.rows[0][1:5] == [None] * 4


def test_of_very_many_checks_each_is_listed_where_it_is_worst(read):
    conditions = {f"c{n}": {} for n in range(250)}
    checks = [{"check": "bearing_load", "min_kN": 20}]
    context = context_of(study_of(**SPAN, conditions=conditions, criteria=checks))
    _, _, aft, fore = read(html.page("", criteria.sections(context))).table("Every check")
    assert (aft[1], aft[-1]) == ("c0", "met")
    assert (fore[1], fore[-1]) == ("c0 (and 249 more)", "FAILS")


def test_tooth_loads_account_for_the_reactions_under_way():
    context = context_of(shipped("geared/study.yaml"))
    (teeth,) = (b for b in loads.section(context).blocks if "teeth" in b.title)
    up = next(row[2] for row in teeth.rows if row[1] == "ahead")
    warm, ahead = (
        sum(b.reaction_kN for b in context.line.conditions[c].bearings.values())
        for c in ("warm", "ahead")
    )
    assert ahead - warm == pytest.approx(-up)


def test_only_the_works_that_it_cites_are_listed(solin):
    works = solin.texts("section")[-1]
    assert "Izbor statvenog kliznog ležaja" in works
    assert "Buoti" not in works


def test_a_section_that_cannot_be_made_is_a_warning_on_the_first_page(monkeypatch, report_of):
    def refuse(context):
        raise SolveError("the shaft tips over")

    monkeypatch.setattr(page, "writers", lambda _: {"Jacks": refuse})
    report = report_of(study_of(**SPAN))
    assert len(report.texts("section")) == 2
    assert all("the shaft tips over" in text for text in report.texts("section"))


def test_the_first_page_points_to_a_warning_further_on(monkeypatch, report_of):
    hot = Section("Bearings", [Note("It runs hot.", warning=True)])
    monkeypatch.setattr(page, "writers", lambda _: {"Bearings": lambda context: [hot]})
    assert "warnings under: Bearings" in report_of(study_of(**SPAN)).texts("section")[0]


def test_solve_reports_a_foundation_alone(cli, read, tmp_path):
    finished = cli("solve", STUDIES / "g95/published.yaml", "--report", tmp_path / "new/g95.html")
    assert finished.returncode == 0, finished.stderr
    report = read((tmp_path / "new/g95.html").read_text(encoding="utf-8"))
    assert "Feasible" in report.texts("p")
    assert "3Foundation" in report.texts("h2")
    assert "Model: linear" not in report.source


@pytest.mark.slow
def test_sixty_bearings_in_thirty_conditions(report_of, awkward_line):
    report = report_of(awkward_line(bearings=60, conditions=30))
    assert sum(len(row) > 1 for row in report.table("Every check")[1:]) == 60 + 60 + 1
    assert len(report.source) < 6e6
