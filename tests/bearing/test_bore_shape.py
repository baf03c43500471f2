"""Double-slope bores, their blend, and what the `slope` check makes of them."""

import numpy as np
import pytest
from bearing_cases import WEIGHTLESS, solin
from pytest import approx

from shaftline.core.alignment.line import line_of
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from support import solved, study_of

SLOPE = [{"check": "slope", "bearings": ["stern"], "max_mrad": 0.3}]
METAL = {"liner": "white_metal", "offset_of": "shaft"}


def straight(**stern):
    """A shaft that lies level and unbent in the linear model, since its load is on the bearing."""
    return study_of(
        shaft=WEIGHTLESS,
        loads={"wheel": {"x_mm": 1000, "weight_kN": 60}},
        bearings={"stern": {"x_mm": 1000, "length_mm": 600, **stern}, "fore": {"x_mm": 5000}},
        criteria=SLOPE,
    )


def two_slopes(aft, main, knuckle=0.25, **more):
    return {"aft_slope_mrad": aft, "slope_mrad": main, "knuckle_fraction": knuckle, **more}


def slope(study, model="linear"):
    return solved(study, model)["criteria"][0]["value"]


def stern_at_rest(**stern):
    result = solved(solin("rest", criteria=SLOPE, **METAL, **stern), "contact")
    return result["conditions"]["rest"]["bearings"]["stern"] | result["criteria"][0]


def test_a_blend_is_the_parabola_that_touches_both_slopes():
    along = np.linspace(-0.3, 0.3, 601)[None, :]
    sharp, blended = (
        line_of(Batch(straight(**two_slopes(1.0, 0.2, knuckle_blend_mm=blend))))
        .seats["stern"]
        .bore_axis(along)[0][0]
        for blend in (0, 200)
    )
    outside = np.abs(along[0] + 0.15) >= 0.1
    assert blended[outside] == approx(sharp[outside], abs=1e-15)
    # As a road's vertical curve: the change of slope times the length, over eight.
    assert (sharp - blended).max() == approx(0.8e-3 * 0.2 / 8)
    assert np.diff(blended, 2)[51:249] / 1e-6 == approx(-0.8e-3 / 0.2)


def test_a_blend_needs_a_knuckle():
    with pytest.raises(InputError, match="a blend needs a knuckle"):
        straight(knuckle_blend_mm=50)


def test_a_longer_blend_eases_the_pressure_on_a_knuckle():
    peaks = [
        stern_at_rest(**two_slopes(1.3, 0.3, knuckle_blend_mm=blend))["peak_pressure_MPa"]
        for blend in (0, 1, 50, 150, 400)
    ]
    assert peaks == sorted(peaks, reverse=True)
    assert peaks[1] == approx(peaks[0], rel=0.01)
    assert peaks[-1] < peaks[0] / 2


def test_a_knuckle_that_bends_the_wrong_way_gets_a_warning():
    assert not solved(straight(**two_slopes(0.5, 0.2)))["warnings"]
    (warning,) = solved(straight(**two_slopes(0.2, 0.5)))["warnings"]
    assert "the knuckle of 'stern' bends the wrong way" in warning


@pytest.mark.parametrize(
    ("bore", "expected"),
    [
        (two_slopes(-0.1, -0.9), 0.1),  # on the aft edge
        (two_slopes(0.9, 0.2), 0.2),  # on the fore edge
        (two_slopes(0.5, -0.4), 0.4),  # on the knuckle, and fitting neither part
        (two_slopes(-0.7, 0.0), 0.7),  # hollow, so that the level part does not carry
        (two_slopes(0.0, -1.0, knuckle=0.01), 0.9),  # a level part of 6 mm is an edge
    ],
)
def test_slope_is_judged_on_the_part_that_carries(bore, expected):
    assert slope(straight(**bore)) == approx(expected, abs=1e-6)


@pytest.mark.parametrize("model", ["linear", "contact"])
def test_two_slopes_that_are_nearly_equal_are_judged_as_one(model):
    one = slope(solin("rest", criteria=SLOPE, **METAL, slope_mrad=0.6), model)
    for aft in (0.6, 0.6 - 1e-4, 0.6 + 1e-4):
        two = slope(solin("rest", criteria=SLOPE, **METAL, **two_slopes(aft, 0.6)), model)
        assert two == approx(one, abs=1e-3)


def test_a_journal_on_one_edge_gains_nothing_in_the_contact_model():
    for bore in (0.0, 0.45, 0.8, 1.0, 1.5):
        stern = stern_at_rest(slope_mrad=bore)
        on_a_point = slope(solin("rest", criteria=SLOPE, **METAL, slope_mrad=bore))
        assert stern["value"] == approx(on_a_point, rel=0.12, abs=0.04)
        if bore == 0.45:
            # The edge has bent the journal into line with the bore.
            assert stern["support_point_fraction"] < 0.05
            assert abs(stern["relative_slope_mrad"]) < 0.3
            assert not stern["met"]
