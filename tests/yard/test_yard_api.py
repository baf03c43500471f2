"""The boring sheet, what the reverse calculation assumes, corrections, and the API's readings."""

import csv

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from ship_lines import LINED, curve, line

import shaftline
from shaftline.workflow.analyses.yard.sheets import write_sheets
from support import STUDIES, json_of, reactions, solved, study_of, with_values

LOW_MIDDLE = [{"quantity": "reaction_kN", "at": "middle", "value": 15.41, "uncertainty": 0.2}]


def bored(offset_of="shaft", **more):
    """700 mm long with 0.7 mm of clearance, and a knuckle 210 mm from its aft end."""
    stern = LINED | {
        "aft_slope_mrad": 0.9,
        "knuckle_fraction": 0.3,
        "offset_mm": 0.2,
        "wear_mm": 0.4,
    }
    stern |= {"offset_of": offset_of, "side_offset_mm": -0.1, "side_slope_mrad": 0.2}
    return study_of(**line(stern=stern | more, conditions={"cold": {"rise_mm": {"stern": 1}}}))


@pytest.mark.parametrize(("offset_of", "centre"), [("shaft", 0.55), ("bore", 0.2)])
def test_a_bores_heights_by_hand(offset_of, centre):
    bore = shaftline.boring(bored(offset_of)).bearings["stern"]
    knuckle = centre - 0.3 * 0.14
    assert list(bore.points) == ["aft_end", "knuckle", "fore_end"]
    x, heights, sides, bottoms = np.array(
        [(p.x_mm, p.centre_mm, p.side_mm, p.bottom_mm) for p in bore.points.values()]
    ).T
    assert x == approx([650, 860, 1350])
    assert heights == approx([knuckle - 0.9 * 0.21, knuckle, centre + 0.3 * 0.35])
    assert sides == approx([-0.17, -0.128, -0.03])
    assert heights - bottoms == approx(bore.bore_diameter_mm / 2) == approx(180.35)


def test_a_blend_lies_under_its_knuckle_by_an_eighth_of_its_length_times_the_bend():
    sharp, blended = (
        shaftline.boring(bored(knuckle_blend_mm=blend)).bearings["stern"].points
        for blend in (0, 200)
    )
    assert [p.from_aft_end_mm for p in blended.values()] == approx([0, 110, 210, 310, 700])
    assert sharp["knuckle"].centre_mm - blended["knuckle"].centre_mm == approx(0.2 * 0.6 / 8)


@pytest.mark.parametrize("model", ["linear", "contact"])
def test_a_bore_lined_to_the_shaft_is_bored_without_the_hulls_tilt(model):
    follows = {"length_mm": 300, "liner": "white_metal", "follows_shaft": True}
    level, tilted = (
        study_of(**line(middle=follows, conditions={"cold": condition}))
        for condition in ({}, {"hull_deflection": curve(lambda x: 0.4 * x)})
    )
    slope = solved(level, model)["conditions"]["cold"]["bearings"]["middle"]["bore_slope_mrad"]
    bore = shaftline.boring(tilted, model=model).bearings["middle"]
    assert bore.points["fore_end"].centre_mm == approx(0.15 * slope, abs=1e-5) != 0


def test_the_boring_sheet_is_printed_drawn_and_written(cli, tmp_path):
    shaftline.save_study(study := bored(), path := tmp_path / "study.yaml")
    printed = json_of(cli("boring", path, "--json", "--plot", tmp_path / "bore.svg"))
    assert printed == shaftline.boring(study).to_dict()
    assert all(text in (tmp_path / "bore.svg").read_text("utf-8") for text in ("+0.319", "490"))
    write_sheets(study, tmp_path)
    with (tmp_path / "boring.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["centre_mm"] for row in csv.DictReader(file)] == ["0.319", "0.508", "0.655"]


def test_a_hold_down_is_asked_for_in_all_or_in_addition():
    """By moments about b: q 6 m (3 m - 2 m), against levers of 2 m and of 1 m."""
    moment = 7850 * 9.80665 * np.pi * 0.15**2 * 6 / 1e3

    def refusal(**hold_downs):
        study = study_of(
            shaft={"segments": [{"length_mm": 12000, "aft_diameter_mm": 300}]},
            bearings={
                n: {"x_mm": x} for n, x in zip("abcd", (500, 2000, 7000, 12000), strict=True)
            },
            flanges={"f": {"x_mm": 6000}},
            yard={"hold_downs": hold_downs},
        )
        with pytest.raises(shaftline.InputError) as error:
            shaftline.gapsag(study)
        return str(error.value)

    def up(force):
        return np.ceil(force * 10) / 10

    assert refusal().endswith(f"at least {up(moment / 2)} kN at 0 mm in all")
    assert refusal(strap={"x_mm": 1000, "force_kN": 10}).endswith(
        f"at least {up((moment - 10) / 2)} kN at 0 mm in addition to the 10 kN of 'strap', "
        f"or raise 'strap' to at least {up(moment)} kN in all"
    )


def with_a_margin_that_no_shim_changes(least_ratio=2):
    return study_of(
        shaft={"segments": [{"length_mm": 10000, "aft_diameter_mm": 300}]},
        propeller={"x_mm": 300, "weight_kN": 20},
        bearings={
            "stern": {"x_mm": 1200, "length_mm": 600},
            "middle": {"x_mm": 5500},
            "fore": {"x_mm": 9800},
        },
        criteria=[
            {"check": "bearing_load", "bearings": ["middle"], "min_kN": 18},
            {"check": "length_ratio", "bearings": ["stern"], "min": least_ratio},
        ],
        yard={"movable": ["middle"]},
    )


@pytest.mark.parametrize("model", ["linear", "contact"])
def test_a_margin_that_no_move_changes_is_left_out_and_named(model):
    """Finite elements give a shim of 0.75 mm."""
    study = with_a_margin_that_no_shim_changes()
    result = shaftline.reverse(study, LOW_MIDDLE, keep_margin=0.1, step_mm=0.05, model=model)
    correction = result.correction
    assert (correction.found, correction.moves["middle"].move_mm) == (True, approx(0.75))
    assert correction.left_out == ["length_ratio: stern"]
    assert any("no allowed move changes length_ratio: stern" in w for w in result.built.warnings)


@pytest.mark.parametrize(("least_ratio", "reach_mm"), [(2, 0.1), (2.5, 5)])
def test_no_correction_is_listed_when_none_is_found(least_ratio, reach_mm):
    study = with_a_margin_that_no_shim_changes(least_ratio)
    printed = shaftline.reverse(study, LOW_MIDDLE, max_move_mm=reach_mm).to_dict()["correction"]
    assert (printed["found"], printed["feasible"], printed["moves"], printed["values"]) == (
        False,
        False,
        {},
        {},
    )


def test_what_is_fixed_lets_fewer_readings_settle_the_rest():
    design = study_of(**line(criteria=[]))

    def offsets(changes, names, **keys):
        built = with_values(design, {f"bearings.{n}.offset_mm": v for n, v in changes.items()})
        loads = dict(zip(design.bearings, reactions(solved(built), "cold"), strict=True))
        rows = [
            {"quantity": "reaction_kN", "at": n, "value": loads[n], "uncertainty": 0.1}
            for n in names
        ]
        found = shaftline.reverse(design, rows, **keys).built.offsets
        return [(own.status, own.change_mm) for own in found.values()]

    assert offsets({"middle": 0.2}, ["middle"])[1] == ("undetermined", None)
    assert offsets({"middle": 0.2}, ["middle"], fixed="gear_aft")[1:3] == [
        ("measured", approx(0.2)),
        ("fixed", 0),
    ]
    # Two that are fixed are the datum, so the foremost bearing is free to be found.
    found = offsets(
        {"gear_aft": 0.1, "gear_fore": 0.15}, ["middle", "gear_aft"], fixed=["stern", "middle"]
    )
    assert found == [
        ("datum", 0),
        ("datum", 0),
        ("measured", approx(0.1)),
        ("measured", approx(0.15)),
    ]
    assert offsets({}, ["middle"], fixed=list(design.bearings))[1] == ("fixed", 0)
    with pytest.raises(shaftline.InputError, match="did you mean 'middle'"):
        offsets({}, ["middle"], fixed=["midle"])


def test_readings_are_a_file_a_frame_or_mappings(aligned):
    path = STUDIES / "solin/simulated/gauges.csv"
    frame = pd.read_csv(path, comment="#").assign(strain_microstrain=np.nan)
    from_file = shaftline.gauges(aligned, path).measured
    assert shaftline.gauges(aligned, frame).measured == from_file
    rows = frame.drop(columns="strain_microstrain").to_dict("records")
    assert shaftline.gauges(aligned, rows).measured == from_file
    with pytest.raises(shaftline.InputError, match="readings, line 2: angle_deg"):
        shaftline.gauges(aligned, [rows[0], rows[1] | {"angle_deg": "top"}])
    with pytest.raises(shaftline.InputError, match="no readings"):
        shaftline.gauges(aligned, [])
    with pytest.raises(TypeError, match="load_study"):
        shaftline.gauges("study.yaml")
