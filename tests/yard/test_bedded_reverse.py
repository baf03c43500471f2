"""Working back in the contact model. Readings come from separate solutions of the line as built."""

from copy import deepcopy
from functools import cache

import numpy as np
import pytest
from pytest import approx
from yard_lines import bedded_curves, bedded_line, jacked_apart, opened_apart

import shaftline
from support import reactions, shipped, solved, study_of

MOVED = ("forward", "middle", "engine_aft")


def readings_of(built):
    study, scale = study_of(**built), built["loads"]["crank"]["weight_kN"] / 500
    rows = [("jack_load_kN", n, jacked_apart(built, n), 2 * scale) for n in built["yard"]["jacks"]]
    for name, gauge in built["yard"]["gauges"].items():
        moment = bedded_curves(study, gauge["x_mm"])["moment_kNm"]
        rows.append(("moment_kNm", name, moment, 2 * scale ** (4 / 3)))
    rows += [(key, "f", opened_apart(built)[key], 0.03) for key in ("gap_mm", "sag_mm")]
    return [dict(zip(("quantity", "at", "value", "uncertainty"), row, strict=True)) for row in rows]


@cache
def seeded(seed):
    """A design, the changes of its offsets as built, its loads then, and exact readings."""
    sections, rng = bedded_line(seed), np.random.default_rng(seed)
    built, changes = deepcopy(sections), dict(zip(MOVED, rng.uniform(-0.3, 0.3, 3), strict=True))
    for name, change in changes.items():
        built["bearings"][name]["offset_mm"] = built["bearings"][name].get("offset_mm", 0) + change
    loads = reactions(solved(study_of(**built), "contact"), "rest")
    return study_of(**sections, model="contact"), changes, loads, readings_of(built)


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(s, marks=pytest.mark.slow) for s in range(2, 30))]
)
def test_known_offsets_come_back(seed):
    design, changes, loads, readings = seeded(seed)
    built = shaftline.reverse(design, readings).built
    assert {name: built.offsets[name].change_mm for name in MOVED} == approx(changes, abs=0.002)
    # Two solutions differ by their meshes' error, which is a share of the long bearing's load.
    within = {"abs": 1e-3 * loads[0]}
    assert [load.reaction_kN for load in built.loads["rest"].values()] == approx(loads, **within)
    assert built.verdict.margin == approx(loads.min() - 1, **within)
    assert (built.model, built.bore_slopes) == ("contact", None)
    assert all("the jack disturbs another bearing" in warning for warning in built.warnings)


@pytest.mark.slow
@pytest.mark.parametrize(("lines", "surveys"), [(6, 25)])
def test_the_intervals_cover_the_truth_95_times_in_100(lines, surveys):
    """Within three standard errors, counting the offsets of one survey as two independent ones."""
    offsets, forces, alarms = [], [], []
    for seed in range(lines):
        (design, changes, loads, readings), rng = seeded(seed), np.random.default_rng(100 + seed)
        for _ in range(surveys):
            noisy = [
                r | {"value": rng.normal(r["value"], r["uncertainty"] / 1.96)} for r in readings
            ]
            built = shaftline.reverse(design, noisy).built
            found = [(built.offsets[name], change) for name, change in changes.items()]
            offsets += [abs(own.change_mm - true) <= own.uncertainty_mm for own, true in found]
            found = zip(built.loads["rest"].values(), loads, strict=True)
            forces += [abs(own.reaction_kN - true) <= own.uncertainty_kN for own, true in found]
            alarms.append(not built.consistent)
    error = np.sqrt(0.95 * 0.05 / (lines * surveys))
    print(
        f"offsets {np.mean(offsets):.3f}, loads {np.mean(forces):.3f}, alarms {np.mean(alarms):.3f}"
    )
    assert (np.mean(offsets), np.mean(forces)) == approx((0.95, 0.95), abs=3 * error / np.sqrt(2))
    assert np.mean(alarms) < 0.05 + 3 * error


def test_an_interval_is_how_far_the_readings_errors_move_the_offset():
    """With as many readings as unknowns, each one's error adds its own share, in squares."""
    design, _, _, readings = seeded(0)
    readings = readings[2:5]
    base = shaftline.reverse(design, readings).built.offsets
    shifts = []
    for wrong in readings:
        rows = [r | {"value": r["value"] + r["uncertainty"] * (r is wrong)} for r in readings]
        found = shaftline.reverse(design, rows).built.offsets
        shifts.append([found[name].offset_mm - base[name].offset_mm for name in MOVED])
    expected = np.linalg.norm(shifts, axis=0)
    assert [base[name].uncertainty_mm for name in MOVED] == approx(expected, rel=0.03)


def test_point_supports_say_that_their_offsets_are_false():
    design, _, _, readings = seeded(0)
    warning = shaftline.reverse(design, readings, model="linear").built.warnings[1]
    assert "would show false offsets" in warning
    assert warning.endswith("use --model contact")


def test_a_bore_off_its_slope_is_found_and_not_taken_for_offsets():
    sections = bedded_line(0)
    design = study_of(**sections, model="contact")
    sections["bearings"]["stern"]["slope_mrad"] += 0.15
    built = shaftline.reverse(design, readings_of(sections)).built
    assert built.bore_slopes.change_mrad == approx(0.15, abs=0.002)
    assert [built.offsets[name].change_mm for name in MOVED] == approx([0] * 3, abs=0.01)
    assert built.study.bearings["stern"].slope_mrad == approx(
        sections["bearings"]["stern"]["slope_mrad"], abs=0.002
    )
    assert "off its design against the datum" in built.warnings[0]


def test_one_wrong_reading_is_not_blamed_on_the_bore():
    design, _, _, readings = seeded(0)
    readings = [
        r | {"value": r["value"] + 10 * r["uncertainty"] * (r["at"] == "g20")} for r in readings
    ]
    built = shaftline.reverse(design, readings).built
    assert built.bore_slopes is None
    assert [reading.at for reading in built.readings if reading.suspect] == ["g20"]


def test_a_bearing_that_has_lifted_off_is_given_no_offset():
    sections = bedded_line(0)
    design = study_of(**sections, model="contact")
    sections["bearings"]["middle"] |= {"offset_mm": -6, "clearance_mm": None}
    study = study_of(**sections)
    loads = dict(zip(study.bearings, reactions(solved(study, "contact"), "rest"), strict=True))
    design = shaftline.change(design, {"bearings.middle.clearance_mm": None})
    rows = [
        {"quantity": "reaction_kN", "at": n, "value": loads[n], "uncertainty": 1} for n in MOVED
    ]
    built = shaftline.reverse(design, rows).built
    assert (built.may_be_unloaded, built.offsets["middle"].status) == (["middle"], "undetermined")
    assert built.loads["rest"]["stern"].reaction_kN == approx(loads["stern"], abs=0.5)


def test_the_tanker_goes_from_its_sheets_to_reverse_with_no_disagreement():
    tanker = shipped("tanker/study.yaml")
    jacks, gauges = shaftline.jack(tanker).jacks, shaftline.gauges(tanker).gauges
    rows = [("jack_load_kN", name, test.jack_load_kN, 3, None) for name, test in jacks.items()]
    rows += [("moment_kNm", name, gauge.moment_kNm, 3, None) for name, gauge in gauges.items()]
    for name, flange in shaftline.gapsag(tanker).stages["open"].flanges.items():
        rows += [(key, name, getattr(flange, key), 0.02, "open") for key in ("gap_mm", "sag_mm")]
    keys = ("quantity", "at", "value", "uncertainty", "stage")
    built = shaftline.reverse(tanker, [dict(zip(keys, row, strict=True)) for row in rows]).built
    assert built.consistent
    assert [each.change_mm for each in built.offsets.values()] == approx([0] * 11, abs=1e-3)


def test_a_correction_passes_in_the_model_that_judges():
    design, _, loads, readings = seeded(0)
    least_kN = loads[1] * 1.1
    criteria = [{"check": "bearing_load", "bearings": ["forward"], "min_kN": least_kN}]
    design = shaftline.change(design, {"criteria": criteria})
    result = shaftline.reverse(design, readings, move=["forward"], keep_margin=0.05)
    assert not result.built.verdict.feasible
    corrected = reactions(solved(result.correction.study, "contact"), "rest")
    assert corrected[1] == approx(1.05 * least_kN, rel=2e-3)
    assert list(result.correction.moves) == ["forward"]
