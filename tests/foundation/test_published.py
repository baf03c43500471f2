"""The 8G95ME-C9 of Buotic (2024)."""

import numpy as np
import pytest

from support import STUDIES, json_of

PUBLISHED = STUDIES / "g95/published.yaml"
STEPS = [
    {"length_mm": 66, "kind": "engaged"},
    {"length_mm": 417, "diameter_mm": 54},
    {"length_mm": 44, "kind": "thread"},
    {"length_mm": 68, "kind": "engaged"},
]
# Recomputed from its equations 12 to 20 by a separate solver; its own tables 11 and 16 are wrong.
LOADS_KN = {
    "stopped": [230.48, 225.24, 218.26, 212.72, 207.49, 200.50, 196.39],
    "ahead": [194.99, 201.05, 209.14, 215.54, 221.60, 229.69, 234.45],
}


def test_the_check_is_met_to_its_printed_digits(cli):
    """Section 5.2."""
    result = json_of(cli("chocks", PUBLISHED, "--json", "--check"))
    assert round(result["net_area_mm2"]) == 23_205_307
    keys = ("weight_pressure_MPa", "total_pressure_MPa", "bolt_stress_MPa", "bolt_safety")
    assert [round(result[key], 2) for key in keys] == [0.68, 4.01, 394.87, 1.42]
    assert result["feasible"]
    assert result["margin"] == pytest.approx(1 - 15_838_264.62 / 23_205_307 / 0.7)


@pytest.mark.parametrize("condition", LOADS_KN)
def test_bolt_loads_are_the_recomputed_ones(published, condition):
    loads = published.solved()["conditions"][condition]["load_per_bolt_kN"]
    np.testing.assert_allclose(loads, LOADS_KN[condition], atol=0.01, rtol=0)


def test_the_stepped_bolt_has_the_published_stiffness(published):
    """Equation 22, with the areas as its appendix has them."""
    result = published.but({"bolts.stiffness_kN_mm": None, "bolts.steps": STEPS}).solved()
    assert result["bolt_stiffness_kN_mm"] == pytest.approx(1018.962, abs=0.001)
    assert result["bolt_stretch_mm"] == pytest.approx(1043.273 / 1018.962, rel=1e-6)


@pytest.mark.parametrize("change", [{"bolts.smallest_diameter_mm": 54}, {"bolts.steps": STEPS}])
def test_a_54_mm_shank_fails_on_safety(published, change, cli, tmp_path):
    draft = published.but(change)
    (row,) = draft.rows("bolt_safety")
    assert (round(row["value"], 2), row["met"]) == (1.23, False)
    assert cli("chocks", draft.saved(tmp_path)).returncode == 0
    assert cli("chocks", draft.saved(tmp_path), "--check").returncode == 1


def test_rules_without_data_are_unchecked_and_not_passed(published):
    result = published.solved()
    assert {"chock_length", "chock_height", "chock_temperature"} <= set(result["unchecked"])
    assert not set(result["unchecked"]) & {row["check"] for row in result["criteria"]}
    assert "left out" in result["assumed"]["foundation.machine.torque_kNm"]


def test_its_27_m_of_chock_do_not_fit_a_15_m_bed(published):
    assert "much longer" in published.solved()["warnings"][0]
    bed = {"length_mm": 15_148, "width_mm": 5400, "foot_width_mm": 500}
    along, across = published.but({"bedplate": bed}).rows("chock_fit")
    assert (along["value"], along["met"]) == (pytest.approx((15_148 - 27_334) / 2), False)
    assert across["value"] == pytest.approx((500 - 432.5) / 2)


def test_the_tables_name_the_verdict_and_what_was_not_checked(cli):
    printed = cli("chocks", PUBLISHED).stdout
    for words in ("23205307", "394.87", "230.48", "Not checked", "chock_length", "Feasible"):
        assert words in printed
