"""The ship's keys as variables and tolerances: a batch gives what each design gives alone."""

import numpy as np
import pandas as pd
import pytest
from ship_lines import LINED, MODELS, curve, line

import shaftline
from shaftline.core.batch import Batch
from shaftline.core.records import flattened
from shaftline.core.results.responses import response_of
from support import solved, study_of, tangent, with_values

SHIP = line(
    stern=LINED | {"support_point_fraction": 0.4, "side_stiffness_kN_mm": 300},
    middle={"length_mm": 300, "liner": "white_metal", "follows_shaft": True, "offset_of": "shaft"},
    flexible={"angular_stiffness_kNm_mrad": 5, "radial_stiffness_kN_mm": 40},
    hull_flexibility={"bearings": ["stern", "middle"], "mm_per_kN": [[4e-3, 1e-3], [1e-3, 3e-3]]},
    conditions={
        "cold": {},
        "sea": {"speed_rpm": 150, "hull_deflection": curve(lambda x: 0.004 * x**2, np.sin)},
    },
    criteria=[{"check": "coupling_misalignment", "max_mrad": 2, "max_mm": 0.5}],
)
RANGES = {
    "conditions.sea.hull_deflection.2.rise_mm": (0, 0.3),
    "conditions.sea.hull_deflection.1.x_mm": (2800, 3300),
    "conditions.sea.hull_origin_mm": (-300, 200),
    "conditions.sea.rise_factor": (0.3, 0.6),
    "conditions.sea.wear_mm.stern": (0, 0.3),
    "hull_flexibility.factor": (0.5, 2),
    "hull_flexibility.mm_per_kN.0.1": (0, 2e-3),
    "bearings.stern.support_point_fraction": (0.3, 0.5),
    "bearings.stern.side_stiffness_kN_mm": (100, 900),
    "flanges.coupling.x_mm": (7000, 8500),
    "flanges.coupling.flexible.angular_stiffness_kNm_mrad": (0, 20),
    "flanges.coupling.flexible.radial_stiffness_kN_mm": (10, 90),
}
RESPONSES = [
    "conditions.sea.bearings.stern.reaction_kN",
    "conditions.sea.bearings.stern.min_film_um",
    "conditions.sea.bearings.middle.side_reaction_kN",
    "conditions.sea.bearings.middle.bore_slope_mrad",
    "conditions.sea.couplings.coupling.angle_mrad",
    "conditions.sea.couplings.coupling.side_offset_mm",
]


@pytest.mark.parametrize("model", MODELS)
def test_a_batch_gives_what_each_design_gives_alone(model):
    study, designs = study_of(**SHIP), pd.DataFrame(RANGES)
    scores = shaftline.score(study, designs, model=model, responses=RESPONSES)
    for values, (_, row) in zip(designs.to_dict("records"), scores.iterrows(), strict=True):
        alone = flattened(solved(with_values(study, values), model))
        expected = [alone[key] for key in ("margin", *RESPONSES)]
        assert list(row[["margin", *RESPONSES]]) == pytest.approx(expected, rel=2e-3, abs=1e-4)


def test_each_key_moves_the_result_alone_and_takes_a_tolerance():
    study = study_of(**SHIP, tolerances={p: {"min": a, "max": b} for p, (a, b) in RANGES.items()})
    for path, ends in RANGES.items():
        scores = shaftline.score(study, pd.DataFrame({path: ends}), responses=RESPONSES)
        assert scores[RESPONSES].diff().abs().max().max() > 1e-3, path


def test_only_the_design_that_is_a_mechanism_is_refused():
    study = study_of(**line(flexible={"angular_stiffness_kNm_mrad": 0}))
    scores = shaftline.score(study, pd.DataFrame({"flanges.coupling.x_mm": [8000, 500, 7000]}))
    assert ["mechanism" in str(error) for error in scores["error"]] == [False, True, False]


def test_a_couplings_misalignment_is_that_of_both_planes():
    result = solved(study_of(**SHIP))
    own = result["conditions"]["sea"]["couplings"]["coupling"]
    values = {c["subject"]: c["value"] for c in result["criteria"] if c["condition"] == "sea"}
    assert values == pytest.approx(
        {
            "coupling angle": np.hypot(own["moment_kNm"], own["side_moment_kNm"]) / 5,
            "coupling offset": np.hypot(own["shear_kN"], own["side_shear_kN"]) / 40,
        }
    )


def test_a_gear_case_sinks_with_the_hull():
    """The wheel's tilt is that on rigid seats set as low as the hull lets them sink."""
    bearings = ["gear_aft", "gear_fore"]
    geared = {
        "gears": {"wheel": {"x_mm": 10_750, "pitch_diameter_mm": 900}},
        "criteria": [{"check": "gear_tilt", "gear": "wheel", "bearings": bearings, "max_mrad": 1}],
    }
    hull = {"bearings": ["gear_aft"], "mm_per_kN": [[0.02]]}
    soft = solved(study_of(**line(**geared, hull_flexibility=hull)))
    sunk = -0.02 * soft["conditions"]["cold"]["bearings"]["gear_aft"]["reaction_kN"]
    rigid = solved(study_of(**line(**geared, gear_aft={"offset_mm": sunk})))
    assert soft["margin"] == pytest.approx(rigid["margin"])


@pytest.mark.parametrize("model", ["contact", "film"])
def test_derivatives_take_in_the_lining_the_hull_and_the_coupling(model):
    """Against a parabola through whole solves, which averages out their meshes' noise."""
    steps = {
        "bearings.gear_aft.offset_mm": (0, 0.02),
        "conditions.sea.rise_factor": (0.5, 0.02),  # near 1, the reaction is at its peak
        "hull_flexibility.factor": (1, 0.05),
        "flanges.coupling.flexible.angular_stiffness_kNm_mrad": (5, 0.2),
    }
    study, responses = study_of(**SHIP), [RESPONSES[0], *RESPONSES[3:5]]

    def evaluate(batch):
        return np.column_stack([response_of(batch, model, name) for name in responses])

    for path, (value, step) in steps.items():
        _, (rates,) = tangent(study, path, value, evaluate)
        moves = step * np.linspace(-2, 2, 9)
        solves = [evaluate(Batch(with_values(study, {path: value + s})))[0] for s in moves]
        assert rates == pytest.approx(np.polyfit(moves, solves, 2)[1], rel=0.03, abs=1e-3), path
