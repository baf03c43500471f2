"""Sobol indices against cases whose indices are known in closed form."""

import numpy as np
import pandas as pd
import pytest
from plain_beam import beam

from shaftline.optim.sensitivity.analysis import analyse
from shaftline.optim.sensitivity.indices import saltelli_points, sobol_indices

REACTION = "conditions.rest.bearings.fore.reaction_kN"
WEIGHT, PLACE, OFFSET = "loads.wheel.weight_kN", "loads.wheel.x_mm", "bearings.fore.offset_mm"
WHEEL = {"wheel": {"x_mm": 5000, "weight_kN": 10}}


def ishigami(samples, seed):
    """sin x + 7 sin^2 y + 0.1 z^4 sin x, each from -pi to pi."""
    x, y, z = (2 * saltelli_points(3, samples, seed) - 1) * np.pi
    return (np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)).reshape(5, samples)


def ishigami_indices():
    of_x, of_y, of_xz = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.08 * np.pi**8 / 225
    return np.array([[of_x, of_y, 0], [of_x + of_xz, of_y, of_xz]]) / (of_x + of_y + of_xz)


def indices_of(variables, **settings):
    section = {"variables": variables, "responses": [REACTION], "points": 2} | settings
    table = pd.DataFrame(analyse(beam(loads=WHEEL, sensitivity=section), {}).table)
    return table[table.analysis == "indices"].set_index("variable")


def test_the_indices_of_ishigamis_function():
    found, exact = sobol_indices(ishigami(8192, 0), 0.95, 0), ishigami_indices()
    np.testing.assert_allclose(found.estimate, exact, atol=0.005)
    assert (found.low < exact).all()
    assert (exact < found.high).all()


def test_the_intervals_hold_the_exact_indices_as_often_as_they_say():
    exact = ishigami_indices()
    found = [sobol_indices(ishigami(128, seed), 0.9, seed) for seed in range(10)]
    assert np.mean([(each.low <= exact) & (exact <= each.high) for each in found]) >= 0.9


def test_the_intervals_narrow_with_the_root_of_the_samples_and_with_less_confidence():
    def width(samples, confidence):
        found = sobol_indices(ishigami(samples, 0), confidence, 0)
        return (found.high - found.low).mean()

    wide = width(256, 0.95)
    assert width(4096, 0.95) == pytest.approx(wide / 4, rel=0.15)
    # The normal distribution's quantiles.
    assert width(256, 0.68) == pytest.approx(wide / 1.96, rel=0.15)


def test_the_indices_of_a_reaction_are_those_of_a_product():
    """A wheel adds W x / L to the fore reaction, and on two bearings an offset adds nothing."""
    variables = {
        WEIGHT: {"min": 0, "max": 20},
        PLACE: {"min": 2000, "max": 8000},
        OFFSET: {"plus_minus": 1},
    }
    found = indices_of(variables, samples=4096)
    of_w, of_x, of_both = 20**2 / 12 * 5**2, 10**2 * 6**2 / 12, 20**2 / 12 * 6**2 / 12
    exact = {"first_order": [of_w, of_x, 0], "total": [of_w + of_both, of_x + of_both, 0]}
    for order, variances in exact.items():
        shares = np.divide(variances, of_w + of_x + of_both)
        np.testing.assert_allclose(found[order], shares, atol=0.002)
        assert (found[f"{order}_low"] <= shares + 1e-12).all()
        assert (found[f"{order}_high"] >= shares - 1e-12).all()
    assert found.note.isna().all()


def test_a_choice_has_its_share_too():
    """W is 5 or 15, with a variance of 25."""
    found = indices_of({WEIGHT: {"choices": [5, 15]}, PLACE: {"min": 2000, "max": 8000}})
    variances = np.array([25 * 5**2, 10**2 * 3])
    np.testing.assert_allclose(found.first_order, variances / (variances.sum() + 75), atol=0.005)


def test_a_single_variable_has_all_the_variance():
    found = indices_of({WEIGHT: {"min": 0, "max": 20}})
    assert [found.first_order[WEIGHT], found.total[WEIGHT]] == pytest.approx([1, 1], abs=0.005)


def test_the_seed_decides_the_indices_and_their_intervals():
    variables = {WEIGHT: {"min": 0, "max": 20}, PLACE: {"min": 2000, "max": 8000}}
    one, same, other = (indices_of(variables, samples=16, seed=seed) for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(one, same)
    assert (one.total_low != other.total_low).all()


def test_a_response_that_does_not_vary_has_no_indices():
    found = indices_of({OFFSET: {"plus_minus": 1}}, samples=16)
    assert found.total.isna().all()
    assert "does not vary" in found.note[OFFSET]


def test_a_few_unsolved_designs_are_left_out_and_counted():
    found = indices_of({PLACE: {"min": 0, "max": 10_020}})
    assert found.total[PLACE] == pytest.approx(1, abs=0.01)
    assert "could not be solved" in found.note[PLACE]
    assert "of 1024 base samples" in found.note[PLACE]


def test_many_unsolved_designs_give_no_indices():
    found = indices_of({PLACE: {"min": 0, "max": 12_000}}, samples=64)
    assert found.total.isna().all()
    assert "narrow the ranges" in found.note[PLACE]
