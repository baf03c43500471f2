"""The yard's tolerances against the criteria, by closed forms and by building the corners."""

from copy import deepcopy
from itertools import product

import numpy as np
import pytest
from pytest import approx
from yard_lines import bedded_line

import shaftline
from support import reactions, solved, study_of

WEIGHT, STIFFNESS = 7850 * 9.80665 * np.pi * 0.15**2 / 1e3, 206.01e6 * np.pi * 0.3**4 / 64


def two_spans(least_kN, **yard):
    """The middle bearing has 5 q l / 4, and loses 3 EI / l^3 for each unit that an end rises."""
    return study_of(
        shaft={
            "segments": [{"length_mm": 8000, "aft_diameter_mm": 300}],
            "shear_coefficient": "none",
        },
        bearings={"a": {"x_mm": 0}, "b": {"x_mm": 4000}, "c": {"x_mm": 8000}},
        flanges={"f": {"x_mm": 5000, "diameter_mm": 500}},
        criteria=[{"check": "bearing_load", "bearings": ["b"], "min_kN": least_kN}],
        yard={"temporary_supports": {"t": {"x_mm": 5500}}, **yard},
    )


def test_the_safe_gap_and_sag_use_up_the_spare_load():
    load, loss = 5 * WEIGHT, 3 * STIFFNESS / 4**3 * (0.05 + 0.05 * 3000 / 500) / 1e3
    sheet = shaftline.gapsag(two_spans(load - 0.51 * loss))
    check = sheet.tolerance_check
    assert (check.can_fail, check.governing) == (True, "bearing_load: b, rest")
    assert check.margin == approx((load - loss) / (load - 0.51 * loss) - 1)
    assert (check.safe["f"].gap_tolerance_mm, check.safe["f"].sag_tolerance_mm) == (0.025, 0.025)
    assert "can fail" in sheet.warnings[-1]
    assert "safe: gap ±0.025 and sag ±0.025 mm at 'f'" in sheet.warnings[-1]
    sheet = shaftline.gapsag(two_spans(load - 1.01 * loss))
    assert (sheet.tolerance_check.can_fail, sheet.warnings) == (False, [])


def test_the_safe_jack_tolerance_is_the_spare_load():
    load = 5 * WEIGHT
    sheet = shaftline.jack(two_spans(0.9 * load, jacks={"b": {"x_mm": 4200}}))
    assert sheet.tolerance_check.margin == approx(0.8 / 0.9 - 1)
    assert sheet.tolerance_check.safe["b"] == approx(9.9, abs=0.1)
    assert "jack tolerances can fail" in sheet.warnings[-1]


def test_a_jack_on_another_bearing_narrows_what_statics_ties_to_it():
    """An end carries 3 q l / 8 and gains half of what the middle loses: 20 % there is 12 % here."""
    jacks = {"a": {"x_mm": 200}, "b": {"x_mm": 4200}}
    check = shaftline.jack(two_spans(0.87 * 5 * WEIGHT, jacks=jacks)).tolerance_check
    assert (check.can_fail, check.margin) == (False, approx(0.88 / 0.87 - 1))


def test_no_tolerance_is_safe_for_a_design_that_fails():
    sheet = shaftline.gapsag(two_spans(6 * WEIGHT))
    assert (sheet.tolerance_check.can_fail, sheet.tolerance_check.safe) == (True, None)
    assert "the design itself fails" in sheet.warnings[-1]


@pytest.mark.parametrize("model", ["linear", "contact"])
def test_every_corner_of_the_safe_tolerances_passes_and_little_more_would_fail(model):
    sections = bedded_line(0)
    design = reactions(solved(study_of(**sections), model), "rest")
    sections["criteria"] = [
        {"check": "bearing_load", "bearings": ["middle"], "min_kN": 0.99 * design[2]},
        {"check": "bearing_load", "bearings": ["engine_aft"], "max_kN": 1.02 * design[3]},
    ]
    safe = shaftline.gapsag(study_of(**sections), model=model).tolerance_check.safe["f"]
    flange = sections["flanges"]["f"]

    def least_margin(more_mm):
        margins = []
        for gap, sag in product((-1, 1), repeat=2):
            built = deepcopy(sections)
            turn = gap * (safe.gap_tolerance_mm + more_mm) / flange["diameter_mm"]
            for own in (built["bearings"][name] for name in ("engine_aft", "engine_fore")):
                own["offset_mm"] += sag * (safe.sag_tolerance_mm + more_mm)
                own["offset_mm"] += turn * (own["x_mm"] - flange["x_mm"])
            margins.append(solved(study_of(**built), model)["margin"])
        return min(margins)

    assert least_margin(0.002) < 0 <= least_margin(0)


def test_a_jack_tolerance_is_met_exactly_in_the_contact_model():
    sections = bedded_line(0)
    load = reactions(solved(study_of(**sections), "contact"), "rest")[1]
    sections["criteria"] = [
        {"check": "bearing_load", "bearings": ["forward"], "min_kN": 0.85 * load}
    ]
    check = shaftline.jack(study_of(**sections), model="contact").tolerance_check
    assert check.margin == approx(0.8 / 0.85 - 1, abs=2e-3)
    assert check.safe["forward"] == approx(14.9, abs=0.15)


def test_errors_sideways_count_too():
    """Sideways the middle bearing takes as much as it does upward, at right angles."""
    load, change = 5 * WEIGHT, 3 * STIFFNESS / 4**3 * (0.05 + 0.05 * 3000 / 500) / 1e3
    study = shaftline.change(
        two_spans(1), {"criteria": [{"check": "bending_stress", "max_MPa": 50}]}
    )
    moments = WEIGHT * 4**2 / 8 + change * 2, change * 2
    stress = np.hypot(*moments) / (np.pi * 0.3**3 / 32) / 1e3
    assert load > change
    assert shaftline.gapsag(study).tolerance_check.margin == approx(1 - stress / 50, abs=1e-6)
