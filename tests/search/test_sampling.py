"""The designs of a sweep: grid, Sobol and Latin hypercube, over every kind of variable."""

from itertools import pairwise, product

import numpy as np
import pytest
from plain_beam import LINED, WEIGHT_KN, beam
from scipy.stats import qmc

from shaftline.optim.sampling import latin_hypercube, sobol, sweep_designs, sweep_size
from shaftline.optim.space import rows_of
from shaftline.optim.sweep import joined, sweep_table

METHODS = ["grid", "sobol", "latin_hypercube"]
X, OFFSET, LINER = "bearings.fore.x_mm", "bearings.fore.offset_mm", "bearings.aft.liner"
LENGTH, SHEAR = "bearings.aft.length_mm", "shaft.shear_coefficient"
MIXED = {
    X: {"min": 8000, "max": 10_000},
    OFFSET: {"min": -0.3, "max": 0.35, "step": 0.1},
    LINER: {"choices": ["white_metal", "compac", "sxl"]},
    LENGTH: {"min": 700, "max": 900, "when": {LINER: ["compac", "sxl"]}},
    SHEAR: {"choices": [0.9, "none"]},
}


def swept(variables, **sweep):
    study = beam(LINED, variables=variables, sweep=sweep)
    return sweep_designs(study, 0, sweep_size(study))


@pytest.mark.parametrize(("start", "stop"), [(0, 1), (0, 64), (1, 2), (37, 1000), (1023, 1024)])
def test_sobol_points_are_scipys(start, stop):
    expected = qmc.Sobol(5, bits=52, rng=3).random(1024)[start:stop].T
    np.testing.assert_array_equal(sobol(5, 3, start, stop), expected)


def test_sobol_points_far_down_the_sequence_are_still_stratified():
    """Any aligned run of 2^m points has one in each of 2^m equal parts of every axis."""
    for along in sobol(4, 0, 2**26, 2**26 + 256):
        assert sorted((along * 256).astype(int)) == list(range(256))


@pytest.mark.parametrize("size", [1, 2, 3, 17, 100, 1000, 4097])
def test_a_latin_hypercube_has_one_point_in_each_stratum(size):
    for along in latin_hypercube(3, 5, size, 0, size):
        assert sorted((along * size).astype(int)) == list(range(size))


def test_a_latin_hypercubes_axes_are_unrelated():
    """To each other and to the design's number: within four standard errors of no correlation."""
    size = 10_000
    points = np.vstack([latin_hypercube(6, 1, size, 0, size), np.arange(size)])
    assert np.abs(np.corrcoef(points) - np.eye(7)).max() < 4 / np.sqrt(size)


@pytest.mark.parametrize("method", METHODS)
def test_designs_do_not_depend_on_the_chunks(method):
    study = beam(LINED, variables=MIXED, sweep={"method": method, "designs": 1000, "seed": 2})
    size = sweep_size(study)
    parts = [sweep_designs(study, *ends) for ends in pairwise([0, 1, 7, 130, 131, 600, size + 50])]
    assert rows_of(joined(parts)) == rows_of(sweep_designs(study, 0, size))
    assert sum(len(part[X]) for part in parts) == size


@pytest.mark.parametrize("method", METHODS)
def test_designs_keep_to_ranges_steps_and_choices(method):
    designs = swept(MIXED, method=method, designs=1000)
    assert 8000 <= designs[X].min() < 8010
    assert 9990 < designs[X].max() <= 10_000
    assert set(designs[OFFSET]) == {-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3}
    assert set(designs[LINER]) == {"white_metal", "compac", "sxl"}
    assert set(designs[SHEAR]) == {"0.9", "none"}
    np.testing.assert_array_equal(np.isnan(designs[LENGTH]), designs[LINER] == "white_metal")


@pytest.mark.parametrize("method", METHODS[1:])
def test_the_end_steps_are_drawn_as_often_as_the_others(method):
    designs = swept({OFFSET: {"min": 0, "max": 0.3, "step": 0.1}}, method=method, designs=256)
    assert np.unique(designs[OFFSET], return_counts=True)[1].tolist() == [64] * 4


@pytest.mark.parametrize("method", METHODS[1:])
def test_the_seed_decides_the_designs(method):
    one, same, other = (swept(MIXED, method=method, designs=32, seed=s)[X] for s in (1, 1, 2))
    assert one.tolist() == same.tolist()
    assert not set(one) & set(other)


def test_a_grid_takes_every_step_and_choice_and_shares_out_the_rest():
    variables = {
        LINER: {"choices": ["compac", "sxl"]},
        OFFSET: {"min": 0, "max": 0.2, "step": 0.1},
        LENGTH: {"min": 700, "max": 900, "points": 2},
        X: {"min": 8000, "max": 10_000},
    }
    designs = swept(variables, method="grid", designs=70)
    expected = product(["compac", "sxl"], [0, 0.1, 0.2], [700, 900], range(8000, 10_001, 500))
    assert [tuple(row.values()) for row in rows_of(designs)] == list(expected)


def test_a_variable_that_does_not_apply_adds_no_rows_to_a_grid():
    variables = {
        LINER: {"choices": ["white_metal", "compac"]},
        LENGTH: {"min": 700, "max": 900, "points": 3, "when": {LINER: "compac"}},
    }
    rows = [tuple(row.values()) for row in rows_of(swept(variables, method="grid"))]
    assert rows == [("white_metal", None), ("compac", 700), ("compac", 800), ("compac", 900)]


@pytest.mark.parametrize("method", METHODS)
def test_each_row_is_scored_as_its_own_design(method):
    """By statics. Where the length does not vary it is the study's 600 mm."""
    sweep = {"method": method, "designs": 200}
    criteria = [{"check": "pressure", "max_MPa": 0.2}]
    table = sweep_table(beam(LINED, variables=MIXED, sweep=sweep, criteria=criteria))
    reaction_kN = WEIGHT_KN * (table[X] - 5000) / (table[X] - 1000)
    pressure_MPa = 1000 * reaction_kN / (400 * np.nan_to_num(table[LENGTH], nan=600))
    np.testing.assert_allclose(table["margin"], 1 - pressure_MPa / 0.2, atol=1e-9)
    np.testing.assert_array_equal(table["feasible"], pressure_MPa <= 0.2)
