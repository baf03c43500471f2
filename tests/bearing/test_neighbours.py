"""A solve from a neighbour ends where a cold one does, and its derivatives are its differences."""

import numpy as np
import pandas as pd
import pytest
from bearing_cases import on_two_bearings
from pytest import approx

import shaftline
from shaftline.core.batch import Batch
from shaftline.core.results.assessment import assess
from shaftline.core.sections.paths import locate
from support import shipped, tangent, with_values

BORE = {
    "bearings.stern.slope_mrad": 0.45,
    "bearings.stern.aft_slope_mrad": 1.5,
    "bearings.stern.knuckle_fraction": 0.21,
    "bearings.stern.knuckle_blend_mm": 100,
    "groups.engine.tilt_mrad": 0.19,
}
STEPS = {
    "bearings.intermediate.offset_mm": 0.05,
    "groups.engine.offset_mm": 0.05,
    "bearings.stern.slope_mrad": 0.02,
    "bearings.stern.aft_slope_mrad": 0.02,
    "bearings.stern.knuckle_fraction": 0.005,
    "bearings.stern.knuckle_blend_mm": 20,
    "bearings.stern.length_ratio": 0.03,
    "propeller.weight_kN": 3,
    "propeller.thrust_kN": 20,
}


@pytest.mark.parametrize("bore", [{}, BORE], ids=["rubbing", "whole film"])
def test_warm_and_cold_margins_agree(bore):
    study, rng = with_values(shipped("solin/regimes.yaml"), bore), np.random.default_rng(0)
    paths = list(STEPS)[:4]
    designs = pd.DataFrame(
        {p: locate(study, p).value + STEPS[p] * rng.normal(size=6) for p in paths}
    )
    warm = shaftline.score(study, designs).filter(like="margin")
    cold = pd.concat(shaftline.score(study, designs[n : n + 1]) for n in range(len(designs)))
    assert warm.to_numpy() == approx(cold[warm.columns].to_numpy(), abs=0.01)


def test_a_neighbour_that_has_overheated_does_not_lead_a_sound_design_astray():
    """The first designs rub on an edge and heat their oil, and the later ones float."""
    criteria = [{"check": "min_film"}, {"check": "temperature"}]
    study = on_two_bearings(130, 60, criteria, liner="white_metal")
    designs = pd.DataFrame({"bearings.aft.slope_mrad": np.linspace(1.2, 0.2, 21)})
    warm = shaftline.score(study, designs, model="film")
    cold = [shaftline.score(study, designs[n : n + 1], model="film") for n in range(len(designs))]
    assert warm["margin"].min() < 0 < warm["margin"].max()
    assert list(warm["margin"]) == approx([each["margin"].item() for each in cold], abs=0.01)


@pytest.mark.parametrize("path", STEPS)
def test_the_margins_derivatives_are_their_central_differences(path):
    study = with_values(shipped("solin/regimes.yaml"), BORE)
    value, step = locate(study, path).value, STEPS[path]

    def margins(batch):
        return np.array([each.finding.margin[0] for each in assess(batch, "film")])

    here, rates = tangent(study, path, value, margins)
    low, high = (margins(Batch(with_values(study, {path: value + s}))) for s in (-step, step))
    # A margin with a kink between the two ends has no one slope; its bend allows for it.
    bend = np.abs(high + low - 2 * here)
    change, foretold = high - low, 2 * step * rates
    assert np.abs(change).max() > 0.05
    assert (np.abs(change - foretold) <= 0.05 * np.abs(change) + bend + 0.01).all()
