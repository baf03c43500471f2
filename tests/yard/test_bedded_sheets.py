"""The sheets in the contact model, against separate solutions of the jacked line and its pieces."""

import numpy as np
import pytest
from pytest import approx
from ship_lines import LINED, curve, line
from yard_lines import bedded_curves, bedded_line, jacked_apart, opened_apart

import shaftline
from shaftline.core.batch import Batch
from shaftline.core.yard.models import equilibrium_of
from shaftline.core.yard.setups import Setup
from support import changed, reactions, solved, study_of

SEEDS = [0, 1, 2, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 30))]

LONG_BEARING = {
    "shaft": {
        "segments": [
            {"length_mm": length, "aft_diameter_mm": diameter}
            for length, diameter in ((10000, 800), (10000, 680), (4000, 800))
        ]
    },
    "loads": {
        "propeller": {"x_mm": 1400, "weight_kN": 600},
        "crank": {"x_mm": 22500, "weight_kN": 400},
    },
    "bearings": {
        "stern": {"aft_end_mm": 2800, "length_mm": 1800, "liner": "white_metal"}
        | {"offset_of": "shaft", "slope_mrad": 0.3},
        "intermediate": {"x_mm": 13000, "offset_mm": -2},
        "engine_aft": {"x_mm": 21000, "offset_mm": -6},
        "engine_fore": {"x_mm": 24000, "offset_mm": -7.2},
    },
    "criteria": [{"check": "bearing_load", "min_kN": 20}],
    "flanges": {"coupling": {"x_mm": 20000, "diameter_mm": 1400}},
    "yard": {"jacks": {"intermediate": {"x_mm": 13500}}, "gauges": {"aft": {"x_mm": 9000}}},
}


def flange_of(sheet):
    (flange,) = sheet.stages["open"].flanges.values()
    return flange


@pytest.mark.parametrize("seed", SEEDS)
def test_jack_loads_and_curves_are_those_of_the_jacked_line(seed):
    sections = bedded_line(seed)
    study = study_of(**sections | {"criteria": []})
    for name, test in shaftline.jack(study, model="contact").jacks.items():
        assert test.jack_load_kN == approx(jacked_apart(sections, name), rel=1e-3)
        x_mm, zero_mm = test.x_mm, bedded_curves(study, test.x_mm)["deflection_mm"]
        for point in (test.curve[1], test.curve[-1]):
            loads = sections["loads"] | {"jack": {"x_mm": x_mm, "weight_kN": -point.load_kN}}
            lifted = bedded_curves(changed(study, loads=loads), x_mm)["deflection_mm"]
            assert point.lift_mm == approx(lifted - zero_mm, abs=0.002)
        assert any((p.bearing, p.change) == (name, "unloads") for p in test.curve)


@pytest.mark.parametrize("seed", SEEDS)
def test_gap_and_sag_are_those_of_the_pieces(seed):
    sections = bedded_line(seed) | {"criteria": []}
    sections["bearings"]["forward"]["side_offset_mm"] = 0.1 * (seed % 3 - 1)
    sections["bearings"]["stern"]["offset_of"] = "shaft" if seed % 4 else "bore"
    flange = flange_of(shaftline.gapsag(study_of(**sections), model="contact"))
    for key, value in opened_apart(sections).items():
        assert getattr(flange, key) == approx(value, abs=0.005)


def test_without_a_lined_bearing_the_curve_is_that_of_pivoting():
    sections = bedded_line(0) | {"criteria": []}
    sections["bearings"]["stern"] = {"x_mm": sections["bearings"]["stern"]["aft_end_mm"] * 1.2}
    pivoted, traced = (
        shaftline.jack(study_of(**sections), "middle", model=model).jacks["middle"]
        for model in ("linear", "contact")
    )
    corners = [point for point in traced.curve if point.change]
    assert [p.change for p in corners] == [p.change for p in pivoted.curve[1:-1]] != ["unloads"]
    for found, exact in zip([*corners, traced.curve[-1]], pivoted.curve[1:], strict=True):
        assert (found.lift_mm, found.load_kN) == approx((exact.lift_mm, exact.load_kN), rel=5e-3)
    for key in ("jack_load_kN", "stiffness_kN_mm", "straight_to_mm"):
        assert getattr(traced, key) == approx(getattr(pivoted, key), rel=1e-3)


def test_a_long_bearing_follows_the_studys_model_and_point_supports_say_that_they_are_off():
    """Finite elements on a rigid shell give 182.7 kN, a gap of 1.872 and a sag of 7.760 mm. The
    shell's steel yields, which moves them by some per cent."""
    on_points, bedded = (study_of(**LONG_BEARING, model=model) for model in ("linear", "film"))
    sheets = [call(bedded) for call in (shaftline.jack, shaftline.gapsag, shaftline.gauges)]
    assert [(sheet.model, sheet.warnings) for sheet in sheets] == [("film", [])] * 3
    test, flange, gauge = (
        sheets[0].jacks["intermediate"],
        flange_of(sheets[1]),
        sheets[2].gauges["aft"],
    )
    assert (test.reaction_kN, flange.gap_mm, flange.sag_mm) == approx(
        (182.7, 1.872, 7.76), rel=0.08
    )
    assert test.reaction_kN == approx(reactions(solved(bedded, "contact"), "rest")[1], rel=1e-4)
    assert gauge.moment_kNm == approx(bedded_curves(bedded, 9000)["moment_kNm"], rel=1e-3)
    assert f"but {test.reaction_kN:.1f} kN" in shaftline.jack(on_points).warnings[0]
    assert f"a sag of {flange.sag_mm:.3f} mm, not 10.277" in shaftline.gapsag(on_points).warnings[0]
    assert f"but {gauge.moment_kNm:.1f} kNm" in shaftline.gauges(on_points).warnings[0]


@pytest.mark.parametrize("command", ["jack", "gapsag", "gauges"])
def test_where_no_model_is_named_a_wrong_sheet_gives_way_to_the_right_one(command):
    call = getattr(shaftline, command)
    sheet, bedded = call(study_of(**LONG_BEARING)), call(study_of(**LONG_BEARING), model="contact")
    assert sheet.to_dict() | {"warnings": []} == bedded.to_dict()
    assert sheet.warnings[0].endswith("so the contact model is used")
    assert call(study_of(**LONG_BEARING), model="linear").model == "linear"


def test_point_supports_within_the_tolerances_say_nothing():
    flanges = {
        "coupling": LONG_BEARING["flanges"]["coupling"]
        | {"gap_tolerance_mm": 0.6, "sag_tolerance_mm": 2.6}
    }
    sheet = shaftline.gapsag(study_of(**LONG_BEARING | {"flanges": flanges}))
    assert not any("contact" in warning for warning in sheet.warnings)


def test_a_top_shell_holds_a_shaft_that_would_tip():
    sections = bedded_line(0) | {"criteria": [], "yard": {}}
    d = sections["shaft"]["segments"][0]["aft_diameter_mm"]
    sections["shaft"]["segments"] = [{"length_mm": n * d, "aft_diameter_mm": d} for n in (7, 36)]
    sections["flanges"]["f"]["x_mm"] = 7 * d
    with pytest.raises(shaftline.InputError, match="would tip aft about 'stern'"):
        shaftline.gapsag(study_of(**sections))
    sheet = shaftline.gapsag(study_of(**sections), model="contact")
    # A study needs two bearings, so the piece gets one that it never touches.
    sections["bearings"]["low"] = {"x_mm": 6.5 * d, "offset_mm": -1}
    assert flange_of(sheet).sag_mm == approx(opened_apart(sections)["sag_mm"], abs=0.005)
    assert "presses on the top shell of 'stern'" in sheet.warnings[0]
    assert any("but for a top shell" in w and w.endswith("in all") for w in sheet.warnings)


@pytest.mark.parametrize("model", ["linear", "contact", "film"])
def test_the_yard_heeds_the_hull_and_every_kind_of_support(model):
    """Its line is that of `solve`, at rest and running."""
    wave = curve(lambda x: 0.3 * np.sin(x / 3), lambda x: 0.05 * np.cos(x / 2))
    sections = line(
        stern=LINED | {"support_point_fraction": 0.35, "side_stiffness_kN_mm": 300},
        middle={
            "length_mm": 300,
            "liner": "white_metal",
            "follows_shaft": True,
            "offset_of": "shaft",
        },
        flexible={"angular_stiffness_kNm_mrad": 5, "radial_stiffness_kN_mm": 50},
        hull_flexibility={
            "bearings": ["middle", "gear_aft"],
            "mm_per_kN": [[4e-3, 2e-3], [2e-3, 3e-3]],
        },
        conditions={
            "cold": {"hull_deflection": wave, "wear_mm": {"stern": 0.1}},
            "ahead": {"based_on": "cold", "speed_rpm": 150},
        },
    )
    study = study_of(**sections)
    batch, expected = Batch(study), solved(study, model)
    for condition in ("cold", "ahead"):
        state = equilibrium_of(batch, model, Setup(condition))
        assert state.reactions / 1e3 == approx(reactions(expected, condition), abs=0.02)
        side = reactions(expected, condition, "side_reaction_kN")
        assert state.side_reactions / 1e3 == approx(side, abs=0.02)


@pytest.mark.parametrize("model", ["linear", "contact"])
def test_open_pieces_sink_together_on_a_flexible_hull(model):
    """Each piece is determinate, so the hull only lowers its bearings by C R."""
    matrix, names = np.array([[4e-3, 2e-3], [2e-3, 3e-3]]), ["middle", "gear_aft"]
    sections = line(flanges={"f": {"x_mm": 9000}}, criteria=[])
    hull = {"bearings": names, "mm_per_kN": matrix.tolist()}
    sheet = shaftline.gapsag(study_of(**sections, hull_flexibility=hull), model=model)
    sinking = matrix @ [sheet.stages["open"].supports[name].load_kN for name in names]
    for name, down in zip(names, sinking, strict=True):
        sections["bearings"][name]["offset_mm"] = -down
    lowered = flange_of(shaftline.gapsag(study_of(**sections)))
    assert (flange_of(sheet).gap_mm, flange_of(sheet).sag_mm) == approx(
        (lowered.gap_mm, lowered.sag_mm), abs=1e-5
    )


def test_a_stage_that_would_fold_at_a_hinge_is_refused_by_name():
    sections = line(flexible={"angular_stiffness_kNm_mrad": 0}, criteria=[])
    sections["flanges"]["f"] = {"x_mm": 9000}
    sections["yard"] = {"stages": {"s": {"coupled": ["coupling"]}}}
    with pytest.raises(shaftline.InputError, match="would fold at 'coupling'"):
        shaftline.gapsag(study_of(**sections))
