"""A small line on four bearings, loaded in both planes, for the tests of hull and supports."""

import numpy as np
from frame_model import MATERIAL

from support import reactions

NAMES = ("stern", "middle", "gear_aft", "gear_fore")
PLACES = np.array([1000, 5500, 10_000, 11_500])
LINED = {"length_mm": 700, "liner": "white_metal", "clearance_mm": 0.7, "slope_mrad": 0.3}
MODELS = ("linear", "contact", "film")
PLANES = ("reaction_kN", "side_reaction_kN")


def line(*, each=None, flexible=None, **given):
    """Its sections. A keyword is a section, or the further keys of one bearing."""
    segments = [(4000, 360), (5000, 300), (3000, 280)]
    sections = {
        "gravity_m_s2": 10,
        "shaft": MATERIAL
        | {"segments": [{"length_mm": a, "aft_diameter_mm": d} for a, d in segments]},
        "loads": {
            "propeller": {"x_mm": 300, "weight_kN": 40, "side_force_kN": 6, "side_moment_kNm": 3},
            "disc": {"x_mm": 8000, "weight_kN": 5, "side_force_kN": -4, "moment_kNm": 2},
            "wheel": {"x_mm": 10_750, "weight_kN": 30, "side_force_kN": 9},
        },
        "bearings": {
            name: {"x_mm": x} | (each or {}) | given.pop(name, {})
            for name, x in zip(NAMES, PLACES.tolist(), strict=True)
        },
        "conditions": {"cold": {}},
    }
    if flexible is not None:
        sections["flanges"] = {"coupling": {"x_mm": 8000, "diameter_mm": 500, "flexible": flexible}}
    return sections | given


def both_planes(result, condition="cold"):
    return np.array([reactions(result, condition, key) for key in PLANES])


def curve(rise, side_shift=lambda x: 0.0, places=(0, 3000, 5000, 9000, 12_000)):
    """A hull deflection from functions of metres that give millimetres."""
    return [
        {"x_mm": x, "rise_mm": rise(x / 1000), "side_shift_mm": side_shift(x / 1000)}
        for x in places
    ]
