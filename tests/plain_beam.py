"""A plain round shaft, 10 m by 400 mm, whose best designs can be found by hand."""

import math

import yaml

from shaftline.optim.search.driver import search
from shaftline.optim.sweep import sweep_shortlist
from shaftline.optim.winner import choose
from support import study_of

LENGTH_M, DIAMETER_M = 10.0, 0.4
LOAD_KN_M = 8000 * 10 * math.pi / 4 * DIAMETER_M**2 / 1000
WEIGHT_KN = LOAD_KN_M * LENGTH_M
STIFFNESS_KNM2 = 200e6 * math.pi / 64 * DIAMETER_M**4
MODULUS_M3 = math.pi / 32 * DIAMETER_M**3

AT_THE_ENDS = {"aft": {"x_mm": 0}, "fore": {"x_mm": 10_000}}
ON_THREE = AT_THE_ENDS | {"middle": {"x_mm": 5000}}
LINED = {
    "aft": {"x_mm": 1000, "length_mm": 600, "liner": "white_metal"},
    "fore": {"x_mm": 9000},
}
"""Each carries half of the weight."""


def sections_of(bearings=AT_THE_ENDS, **sections):
    shaft = {
        "segments": [{"length_mm": 10_000, "aft_diameter_mm": 400}],
        "youngs_modulus_MPa": 200_000,
        "density_kg_m3": 8000,
        "shear_coefficient": "none",
    }
    criteria = [{"check": "bearing_load", "max_kN": 60}]
    given = {"format": 1, "gravity_m_s2": 10, "shaft": shaft, "criteria": criteria}
    return given | {"bearings": bearings} | sections


def beam(bearings=AT_THE_ENDS, **sections):
    return study_of(**sections_of(bearings, **sections))


def saved(folder, bearings=AT_THE_ENDS, **sections):
    path = folder / "study.yaml"
    text = yaml.safe_dump(sections_of(bearings, **sections), sort_keys=False)
    path.write_text(text, encoding="utf-8")
    return path


def optimised(study):
    """The trials, and what is chosen from them and from the sweep."""
    starts = sweep_shortlist(study)
    trials = search(study, sweep=starts)
    return trials, choose(study, sweep=starts, trials=trials)
