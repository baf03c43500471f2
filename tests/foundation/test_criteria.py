"""Each check passes on the skid, and fails at a value worked by hand."""

import pytest

from shaftline.core.criteria.foundation.criterion import FoundationCriterion
from shaftline.core.criteria.kinds import KINDS

approx = pytest.approx


def test_a_complete_study_gets_every_usual_check_and_passes(skid):
    result = skid.solved()
    assert result["unchecked"] == {}
    kinds = {kind.check_name() for kind in KINDS if issubclass(kind, FoundationCriterion)}
    assert {row["check"] for row in result["criteria"]} == kinds - {"curing_time"}
    assert all(row["met"] for row in result["criteria"])


@pytest.mark.parametrize(
    ("check", "changes", "value", "limit"),
    [
        ("weight_pressure", {"machine.mass_kg": 60_000}, 0.75, 0.7),
        ("total_pressure", {"bolts.preload_kN": 190}, 2.4, 2.5),
        ("total_pressure", {"bolts.preload_kN": 460}, 5.1, 5.0),
        ("total_preload", {"bolts.preload_kN": 120}, 2.4, 2.5),
        ("bolt_safety", {"bolts.yield_strength_MPa": 400}, 1.21056, 1.25),
        ("bolt_service_safety", {"bolts.yield_strength_MPa": 400}, 1.21056, 1.25),
        ("bolt_shank", {"bolts.smallest_diameter_mm": 29}, 29 / 36.479, 0.8),
        ("chock_temperature", {"machine.temperature_C": 85}, 85, 80),
        ("chock_height", {"chocks.height_mm": 30}, 30, 35),
        ("chock_height", {"chocks.height_mm": 71}, 71, 70),
        ("chock_height", {"chocks.height_mm": 19, "machine.duty": "auxiliary"}, 19, 20),
        ("chock_length", {"chocks.length_mm": 760}, 760, 750),
        ("settlement", {"chocks.height_mm": 60}, 0.06, 0.05),
        ("chock_fit", {"chocks.width_mm": 420}, -10, 0),
        ("chock_fit", {"chocks.y_mm": 920}, -7.5, 0),
        ("chock_fit", {"bolts.pitch_mm": 1220}, -30, 0),
        ("chock_gap", {"bolts.pitch_mm": 410}, 10, 20),
        ("chock_bolt", {"chocks.y_mm": 1100, "bolts.hole_diameter_mm": 45}, 5, 10),
        ("nut_room", {"bolts.pitch_mm": 100, "chocks.length_mm": 90}, -5, 0),
        ("nut_room", {"bolts.y_mm": 840}, -12.5, 0),
        ("chock_pressure", {"bolts.preload_kN": 460}, 5.1, 5.0),
    ],
)
def test_a_check_fails(skid, check, changes, value, limit):
    (failed,) = [row for row in skid.but(changes).rows(check) if not row["met"]]
    assert (failed["value"], failed["limit"]) == (approx(value, rel=1e-4), limit)


@pytest.mark.parametrize(
    "changes",
    [
        {"chocks.height_mm": 35},
        {"chocks.height_mm": 70},
        {"chocks.length_mm": 750, "chocks.width_mm": 140},
        {"chocks.width_mm": 400, "chocks.length_mm": 255},
        {"bolts.smallest_diameter_mm": None, "bolts.shank_ratio": 0.8},
        {"bolts.pitch_mm": 420},
        {"bolts.pitch_mm": 1200},
    ],
)
def test_a_size_exactly_on_its_limit_is_feasible(skid, changes):
    result = skid.but(changes).solved()
    assert (result["feasible"], result["margin"]) == (True, approx(0, abs=1e-9))


def test_a_chock_without_a_bolt_fails(planned):
    bolts = planned.sections["foundation"]["bolts"]["plan"]
    draft = planned.but({"bolts.plan": bolts[1:], "bolts.hole_diameter_mm": 46})
    assert draft.rows("chock_bolt")[0]["value"] == approx(200 - 1000 - 23)
    assert "holds no bolt" in draft.solved()["warnings"][0]


def test_one_side_alone_draws_a_warning(planned):
    foundation = planned.sections["foundation"]
    port = {f"{part}.plan": foundation[part]["plan"][::2] for part in ("chocks", "bolts")}
    result = planned.but(port).solved()
    assert "both sides" in result["warnings"][0]
    assert not result["feasible"]


def test_listed_criteria_are_the_only_ones_and_may_bring_their_own_limits(skid):
    checks = [{"check": "weight_pressure", "max_MPa": 0.4}, {"check": "curing_time", "max_h": 30}]
    result = skid.but({"pouring.temperature_C": 15}, criteria=checks).solved()
    assert [row["margin"] for row in result["criteria"]] == approx([-0.25, -0.6])
    assert result["unchecked"]["bolt_safety"] == "not among the study's criteria"
