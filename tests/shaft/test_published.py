"""Published results, and values recomputed for the same ships by separately written solvers."""

import numpy as np
import pytest
from pytest import approx

from support import changed, reactions, shipped, solved, with_values

# Vulic's S04MarShAl results for m/v Solin, in N, as quoted in a 2018 thesis at Split.
LEVEL = [229368.53, 7255.10, 199095.16, -91566.02, 94245.13, 87596.92, 108029.83, 31939.63]
DESIGN = [215650.72, 47156.90, 31299.50, 50362.37, 93864.02, 87674.30, 108014.72, 31941.75]
NO_OFFSETS = {"bearings.intermediate.offset_mm": 0, "groups.engine.tilt_mrad": 0}


@pytest.fixture(scope="module")
def solin():
    return shipped("solin/published.yaml")


@pytest.mark.parametrize(("values", "published"), [(NO_OFFSETS, LEVEL), ({}, DESIGN)])
def test_solin_reactions_within_100_newtons(solin, values, published):
    result = solved(with_values(solin, values))
    assert reactions(result, "cold") * 1000 == approx(published, abs=100)


@pytest.mark.parametrize(("coefficient", "error_N"), [(None, 330), ("none", 8400)])
def test_solin_misses_by_the_recomputed_amount_with_other_shear(solin, coefficient, error_N):
    study = with_values(solin, {"shaft.shear_coefficient": coefficient})
    errors = [
        reactions(solved(with_values(study, values)), "cold") * 1000 - published
        for values, published in ((NO_OFFSETS, LEVEL), ({}, DESIGN))
    ]
    assert np.abs(errors).max() == approx(error_N, rel=0.05)


def test_solin_influence_and_slope_as_recomputed(solin):
    result = solved(solin)
    influence = np.array(result["influence_kN_mm"])
    assert influence[:4, 1] == approx([-9.640, 24.525, -83.469, 68.757], abs=1e-3)
    stern = result["conditions"]["cold"]["bearings"]["stern"]
    assert stern["relative_slope_mrad"] == approx(0.98, abs=0.005)


def test_solin_at_full_thrust_astern_as_recomputed(solin):
    astern = {"rise_mm": {"engine": 0.25}, "thrust_fraction": -1, "thrust_offset_pct": {"up": 4}}
    study = changed(with_values(solin, {"propeller.thrust_kN": 899.72}), conditions={"c": astern})
    assert reactions(solved(study), "c")[:4] == approx([269.84, -19.50, 88.91, 5.13], abs=0.01)


def test_solin_study_as_given_fails_on_slope():
    result = solved(shipped("solin/study.yaml"))
    assert not result["feasible"]
    assert result["governing"].startswith("slope: stern")


def test_rtflex40_as_published_by_sitic():
    result = solved(shipped("rtflex40/published.yaml"))
    stern = {name: c["bearings"]["stern"] for name, c in result["conditions"].items()}
    assert stern["rest"]["reaction_kN"] * 1000 == approx(138956.68, abs=10)
    deflections = [stern[c]["journal_deflection_mm"] for c in ("ahead", "turning", "astern")]
    assert deflections == approx([0.047, 0.303, 0.427], rel=0.02)
    assert [row["met"] for row in result["criteria"]] == [True, False, False]
