"""Peaks found from factors, against those of the full table."""

import numpy as np
import pytest
from pytest import approx

from shaftline.core.low_rank import LowRank, greatest_resultant


@pytest.mark.parametrize("spread", [1e-3, 0.3, 30])
@pytest.mark.parametrize("side_designs", [1, 3000])
def test_leaving_places_out_changes_no_peak(spread, side_designs):
    rng = np.random.default_rng(0)
    weights = 1 + spread * rng.normal(size=(3000, 2)) @ rng.normal(size=(2, 6))
    weights[-1] += rng.normal(size=6)  # unlike the first designs, which set the axes
    up = LowRank(weights, rng.normal(size=(6, 80)))
    side = LowRank(1 + spread * rng.normal(size=(side_designs, 3)), rng.normal(size=(3, 80)))
    expected = np.hypot(up.table(), side.table()).max(axis=1)
    assert greatest_resultant([up, side]) == approx(expected, rel=1e-12)


def test_a_design_without_numbers_spoils_no_other():
    rng = np.random.default_rng(1)
    up = LowRank(rng.normal(size=(3000, 4)), rng.normal(size=(4, 30)))
    up.weights[5] = np.nan
    side = LowRank(np.ones((1, 1)), rng.normal(size=(1, 30)))
    expected = np.hypot(up.table(), side.table()).max(axis=1)
    assert greatest_resultant([up, side]) == approx(expected, nan_ok=True)
