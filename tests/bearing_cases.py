"""Bearings and lines that the tests of the contact and film models start from."""

import math

from shaftline.core.bearing.single import SingleBearing, solve_bearing
from support import changed, shipped, study_of

JAKEMAN = {
    "diameter_mm": 800,
    "length_mm": 1200,
    "clearance_mm": 1.4,
    "speed_rpm": 80,
    "viscosity_Pa_s": 0.125,
    "grooves": "sides",
    "tilt_mrad": 0.2,
    "load_kN": 770,
}
FERRON = {
    "diameter_mm": 100,
    "length_mm": 80,
    "clearance_mm": 0.304,
    "grooves": "top",
    "viscosities": "40:0.0277,60:0.01217",
    "supply_temperature_C": 40,
    "density_kg_m3": 860,
    "specific_heat_J_kg_K": 2000,
}
RIG = {"diameter_mm": 300, "length_mm": 600, "load_kN": 60}
WEIGHTLESS = {
    "segments": [{"length_mm": 5000, "aft_diameter_mm": 300, "medium": "weightless"}],
    "shear_coefficient": "none",
    "youngs_modulus_MPa": 200e3,
}


def bearing(refinement=1, **given):
    """The results of one bearing, by name."""
    solved = solve_bearing(SingleBearing(**given), refinement)
    return vars(solved) | vars(solved.film)


def at_sommerfeld(sommerfeld, length_ratio):
    """A plain bush of 400 mm with a radial clearance of 400 um, under 1 MPa."""
    return {
        "diameter_mm": 400,
        "length_mm": 400 * length_ratio,
        "clearance_mm": 0.8,
        "speed_rpm": 100,
        "viscosity_Pa_s": 1e6 * 0.002**2 / (100 * math.pi / 30) / sommerfeld,
        "load_kN": 160 * length_ratio,
    }


def on_two_bearings(load_kN, speed_rpm, criteria=(), **aft):
    """A straight shaft with all its load on `aft`, of the size of RIG, in the condition `c`."""
    return study_of(
        shaft=WEIGHTLESS,
        loads={"wheel": {"x_mm": 1000, "weight_kN": load_kN}},
        bearings={
            "aft": {"x_mm": 1000, "length_mm": 600, "offset_of": "shaft", **aft},
            "fore": {"x_mm": 5000, "clearance_mm": 1e-3},
        },
        conditions={"c": {"speed_rpm": speed_rpm}},
        criteria=list(criteria),
    )


def solin(*conditions, rotation="right", criteria=(), **stern):
    """As published, with the engine 0.25 mm up and full thrust 4 % off the axis."""

    def running(way, **offset):
        return {"speed_rpm": 110 * way, "thrust_fraction": way, "thrust_offset_pct": offset}

    known = {
        "rest": {},
        "ahead": running(1, up=4),
        "port": running(1, starboard=-4),
        "starboard": running(1, starboard=4),
        "astern": running(-1, up=4),
    }
    study = shipped("solin/published.yaml")
    given = study.model_dump(exclude_unset=True)
    return changed(
        study,
        propeller=given["propeller"] | {"thrust_kN": 899.72, "rotation": rotation},
        bearings=given["bearings"] | {"stern": {"x_mm": 2399, "length_mm": 950, **stern}},
        conditions={name: {"rise_mm": {"engine": 0.25}, **known[name]} for name in conditions},
        criteria=list(criteria),
    )
