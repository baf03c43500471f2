"""The catalogues of liners and lubricants."""

from typing import Any

from shaftline.core.sections.catalogue import ASSUMED, Catalogue
from shaftline.core.sections.liners import Liner, Lubricant

_SITIC = "Sitic (2024), tables 5.1 and 5.2"
_SITIC_RANGES = "Sitic (2024), table 5.3"
_BUGARIN = "Bugarin (2023)"
_M52 = "IACS UR M52, from a summary"
_STRENGTH = "assumed: the liner's tensile strength"

FULL_FILM_RATIO = 3.0
"""The film ratio (lambda, film over roughness) that parts the asperities. Assumed, as is usual."""
ROUGHNESS_UM = 1.0
FRICTION_COEFFICIENT = 0.15
ASPERITY_FACTOR = 0.003
"""All three assumed, for a liner that gives none."""
STEEL_MPA = 206_000.0
SIDE_GROOVE_DEG = 30.0
"""Both assumed: the modulus of journal and housing, and the width of a groove at the side."""
GROOVE_WIDTH_MM = 7.0
WATER_L_MIN_PER_MM = 0.15
"""Both from Bugarin (2023), the flow for each mm of the shaft's diameter."""

_METAL_FRICTION = {"friction_coefficient": FRICTION_COEFFICIENT, "static_friction_coefficient": 0.2}
_OIL_BEARING: dict[str, dict[str, Any]] = {
    _SITIC: {"lubricant": "iso_vg_100", "clearance_per_diameter": 0.001, "clearance_base_mm": 0.3},
    _SITIC_RANGES: {"max_temperature_C": 60.0},
    "ClassNK guidelines (2006), from a summary": {"max_pressure_MPa": 0.8},
    _M52: {"min_length_ratio": 1.5},
}


def _thordon(strength_MPa: float, **own: float | str) -> dict[str, dict[str, Any]]:
    """Each friction is the middle of its wet range, and the wall that of the worked example."""
    return {
        _SITIC: {
            "lubricant": "seawater",
            "clearance_per_diameter": 0.0025,
            "clearance_base_mm": 1.9,
        },
        _BUGARIN: {
            "poisson_ratio": 0.45,
            "max_pressure_MPa": 0.6,
            "max_temperature_C": 60.0,
            **own,
        },
        _M52: {"min_length_ratio": 2.0},
        _STRENGTH: {"max_peak_pressure_MPa": strength_MPa},
        ASSUMED: {"wall_mm": 25.0, "roughness_um": ROUGHNESS_UM},
    }


LINERS = Catalogue(
    Liner,
    {
        "white_metal": {
            **_OIL_BEARING,
            _BUGARIN: {"youngs_modulus_MPa": 33_500.0},
            _STRENGTH: {"max_peak_pressure_MPa": 57.0},
            ASSUMED: {
                "poisson_ratio": 0.33,
                "wall_mm": 3.0,
                "roughness_um": ROUGHNESS_UM,
                **_METAL_FRICTION,
                "grooves": "sides",
            },
        },
        "compac": _thordon(
            37.5,
            youngs_modulus_MPa=440.0,
            friction_coefficient=0.15,
            static_friction_coefficient=0.3,
            grooves="upper",
            max_length_ratio=3.0,
        ),
        "sxl": _thordon(
            37.5,
            youngs_modulus_MPa=440.0,
            friction_coefficient=0.15,
            static_friction_coefficient=0.275,
            grooves="even",
        ),
        "xl": _thordon(
            35.0,
            youngs_modulus_MPa=490.0,
            friction_coefficient=0.225,
            static_friction_coefficient=0.35,
            grooves="even",
        ),
        # All but smooth, like the bearing of the tables.
        "rigid": {
            **_OIL_BEARING,
            ASSUMED: {
                "roughness_um": 0.01,
                **_METAL_FRICTION,
                "grooves": "none",
            },
        },
    },
)


def _lubricant(
    kind: str, density_kg_m3: float, viscosities: dict[float, float]
) -> dict[str, dict[str, Any]]:
    return {
        _SITIC: {
            "kind": kind,
            "density_kg_m3": density_kg_m3,
            "viscosities": list(viscosities.items()),
        },
        _SITIC_RANGES: {"temperature_C": 50.0 if kind == "oil" else 20.0},
        ASSUMED: {"specific_heat_J_kg_K": 2000.0 if kind == "oil" else 4000.0},
    }


LUBRICANTS = Catalogue(
    Lubricant,
    {
        "iso_vg_100": _lubricant("oil", 885, {20: 0.295, 40: 0.098, 50: 0.057, 60: 0.037}),
        "iso_vg_150": _lubricant("oil", 893, {20: 0.466, 40: 0.136, 50: 0.079, 60: 0.057}),
        "fresh_water": _lubricant("water", 998.2, {0.5: 1.79e-3, 20: 1.003e-3, 32: 0.78e-3}),
        "seawater": _lubricant("water", 1024.8, {0.5: 1.88e-3, 20: 1.08e-3, 32: 0.87e-3}),
    },
)
