"""A layout that cannot stand is an error when typed, and a row with its reason in a sweep."""

import numpy as np
import pytest

from shaftline.core.errors import InputError
from shaftline.optim.scoring import score
from support import STUDIES, json_of, solved, with_values

STRIPS = {"chocks.bolts_per_chock": None, "chocks.length_mm": 2000}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bolts.count": None}, "foundation.bolts: there are no bolts"),
        ({"bolts.count": 0}, "there are no bolts"),
        ({"bolts.count": None, "bolts.rows": []}, "there are no bolts"),
        ({"bolts.count": None, "bolts.plan": []}, "there are no bolts"),
        ({"bolts.count": 7}, "even number"),
        ({"chocks.bolts_per_chock": 3}, "multiple of 6"),
        ({"chocks.hole_area_mm2": 900_000}, "holes are larger than the chock"),
        (STRIPS | {"chocks.hole_area_mm2": 2e6}, "holes are larger than the chock"),
        ({"chocks.width_mm": 40}, "wholly inside"),
        ({"chocks.bolts_per_chock": 2}, "wholly inside"),
        ({"chocks.length_mm": 1001}, "the chocks overlap"),
        ({"bolts.y_mm": 100}, "the chocks overlap"),
        (STRIPS | {"bolts.pitch_mm": 40}, "runs into another"),
        (STRIPS | {"bolts.count": 2}, "at one x"),
        ({"chocks.width_mm": None}, "give width_mm"),
        ({"bedplate": None}, "y_mm"),
        ({"bedplate": None, "bolts.y_mm": 900}, "give pitch_mm"),
        ({"bedplate.foot_width_mm": 1300}, "wider than the bedplate"),
        ({"bolts.thread": "M70"}, "as in M68x6"),
        ({"bolts.smallest_diameter_mm": 50}, "wider than its hole"),
        ({"bolts.shank_ratio": 0.9}, "not both"),
        ({"bolts.hole_diameter_mm": 40}, "does not pass"),
        ({"bolts.hole_diameter_mm": 70}, "does not cover"),
        ({"chocks.resin": "epocast36"}, "did you mean 'epocast_36'"),
        ({"pouring.temperature_C": 13}, "does not cure below 14 C"),
        ({"prices": {"per_litre": 40}}, "'M42' has no price"),
        ({"machine.bearings": ["engine"]}, "no bearing or group 'engine'"),
    ],
)
def test_typed(skid, changes, words):
    with pytest.raises(InputError, match=words):
        skid.but(changes).study()


@pytest.mark.parametrize(
    ("changes", "condition", "words"),
    [
        ({"machine.thrust_kN": None}, {"thrust_fraction": 1}, "thrust_kN"),
        ({"machine.shaft_height_mm": None}, {"thrust_fraction": 1}, "shaft_height_mm"),
        ({}, {"torque_fraction": 1}, "torque_kNm"),
        ({"machine.centre_height_mm": 5000}, {"heel_deg": 5}, "bolts.y_mm"),
        ({}, {"trim_deg": 5}, "centre_height_mm"),
    ],
)
def test_a_load_is_never_zero_for_want_of_data(published, changes, condition, words):
    with pytest.raises(InputError, match=f"conditions.c.*{words}"):
        published.but(changes, conditions={"c": condition}).study()


def test_a_listed_check_without_its_data_is_refused(published):
    with pytest.raises(InputError, match=r"'chock_height' needs foundation\.chocks\.height_mm"):
        published.but(criteria=[{"check": "chock_height"}]).study()


def test_a_plan_from_tables_names_the_row_at_fault(planned, cli, tmp_path):
    places = [(x, y) for y in (-1000, 1000) for x in (500, 1500, 2500, 3500)]
    table = "X [mm];Y [mm]\n" + "".join(f"{x};{y}\n" for x, y in places)
    for name in ("bolts", "chocks"):
        (tmp_path / f"{name}.csv").write_text(table)
    study = planned.but({"chocks.plan": "chocks.csv", "bolts.plan": "bolts.csv"}).saved(tmp_path)
    assert json_of(cli("chocks", study, "--json"))["net_area_mm2"] == pytest.approx(800_000)
    (tmp_path / "chocks.csv").write_text(f"{table}800;-900\n")
    refused = cli("chocks", study)
    assert refused.returncode == 2
    assert "chocks.csv, line 10" in refused.stderr
    assert "overlaps" in refused.stderr


def test_a_study_without_a_foundation_is_refused(cli):
    refused = cli("chocks", STUDIES / "solin/published.yaml")
    assert (refused.returncode, "no `foundation`" in refused.stderr) == (2, True)


def test_swept(skid):
    designs = {
        "foundation.bolts.count": [8, 0, 8, 8, 7, 8],
        "foundation.chocks.length_mm": [400, 400, 1200, 400, 400, 400],
        "foundation.chocks.hole_area_mm2": [16_000, 16_000, 16_000, 1e6, 16_000, 16_000],
        "foundation.bolts.thread": ["M42"] * 5 + ["M70"],
    }
    scores = score(skid.study(), designs)
    assert scores["feasible"].tolist() == [True] + [False] * 5
    reasons = ("no bolts", "overlap", "holes are larger", "even number", "no ISO metric thread")
    for reason, error in zip(reasons, scores["error"][1:], strict=True):
        assert reason in error


COMMON = {
    "machine.mass_kg": (30e3, 50e3),
    "machine.centre_x_mm": (1500, 2500),
    "machine.centre_y_mm": (-100, 100),
    "machine.thrust_kN": (0, 500),
    "machine.temperature_C": (30, 90),
    "bedplate.length_mm": (3800, 4400),
    "bedplate.foot_width_mm": (300, 500),
    "chocks.length_mm": (380, 900),
    "chocks.width_mm": (200, 300),
    "chocks.height_mm": (30, 75),
    "bolts.smallest_diameter_mm": (28, 40),
    "bolts.preload_kN": (200, 400),
    "bolts.stiffness_kN_mm": (300, 1500),
    "bolts.hole_diameter_mm": (43, 50),
    "pouring.temperature_C": (14, 30),
    "stoppers.end_kN": (0, 200),
    "prices.per_litre": (10, 50),
}
ONE_CHOCK = {"chocks.plan.2.y_mm": (-1050, -950), "bolts.plan.3.x_mm": (1400, 1600)}
RESPONSES = [
    "foundation.cost",
    "foundation.curing_time_h",
    "foundation.conditions.c.sliding_margin",
    "foundation.conditions.c.least_bolt_force_kN",
]


@pytest.mark.parametrize("layout", ["strips", "generated", "plan"])
def test_a_batch_scores_each_design_as_it_is_solved_alone(skid, planned, layout):
    """Each variable alone, since arrays of one design and of many must broadcast; then all."""
    draft = {"strips": skid.but(STRIPS), "generated": skid, "plan": planned}[layout]
    extras = {"prices": {"per_litre": 40, "per_bolt": 90}, "pouring.temperature_C": 20}
    study = draft.but(extras, conditions={"c": {"thrust_fraction": 1, "heel_deg": 15}}).study()
    ranges = COMMON | (ONE_CHOCK if layout == "plan" else {"bolts.pitch_mm": (920, 1100)})
    rng = np.random.default_rng(1)
    for paths in [*([path] for path in ranges), ranges]:
        designs = {f"foundation.{path}": rng.uniform(*ranges[path], 3) for path in paths}
        scores = score(study, designs, responses=RESPONSES)
        alone = solved(with_values(study, {path: column[2] for path, column in designs.items()}))
        for label in {row["label"] for row in alone["criteria"]}:
            least = min(row["margin"] for row in alone["criteria"] if row["label"] == label)
            assert scores[f"margin_{label}"][2] == pytest.approx(least), (paths, label)
        for response in RESPONSES:
            value = alone
            for key in response.split("."):
                value = value[key]
            assert scores[response][2] == pytest.approx(value), (paths, response)
