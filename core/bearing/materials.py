"""The catalogues of liners and lubricants."""

from typing import Any

from shaftline.core.study.catalogue import ASSUMED, Catalogue
from shaftline.core.study.liners import Liner, Lubricant

_SITIC = "Sitic (2024), tables 5.1 and 5.2"
_BUGARIN = "Bugarin (2023)"
_M52 = "IACS UR M52, from a summary"

_OIL_BEARING: dict[str, dict[str, Any]] = {
    _SITIC: {"lubricant": "iso_vg_100", "clearance_per_diameter": 0.001, "clearance_base_mm": 0.3},
    "ClassNK guidelines (2006), from a summary": {"max_pressure_MPa": 0.8},
    _M52: {"min_length_ratio": 1.5},
}


def _thordon(**own: float) -> dict[str, dict[str, Any]]:
    return {
        _SITIC: {
            "lubricant": "seawater",
            "clearance_per_diameter": 0.0025,
            "clearance_base_mm": 1.9,
        },
        _BUGARIN: {"poisson_ratio": 0.45, "max_pressure_MPa": 0.6, **own},
        _M52: {"min_length_ratio": 2.0},
    }


LINERS = Catalogue(
    Liner,
    {
        "white_metal": {
            **_OIL_BEARING,
            _BUGARIN: {"youngs_modulus_MPa": 33_500.0},
            ASSUMED: {"poisson_ratio": 0.33},
        },
        "compac": _thordon(youngs_modulus_MPa=440.0, max_length_ratio=3.0),
        "sxl": _thordon(youngs_modulus_MPa=440.0),
        "xl": _thordon(youngs_modulus_MPa=490.0),
        "rigid": _OIL_BEARING,
    },
)


def _lubricant(
    kind: str, temperature_C: float, density_kg_m3: float, viscosities: dict[float, float]
) -> dict[str, dict[str, Any]]:
    return {
        _SITIC: {
            "kind": kind,
            "density_kg_m3": density_kg_m3,
            "viscosities": list(viscosities.items()),
        },
        "Sitic (2024), table 5.3": {"temperature_C": temperature_C},
    }


LUBRICANTS = Catalogue(
    Lubricant,
    {
        "iso_vg_100": _lubricant("oil", 50, 885, {20: 0.295, 40: 0.098, 50: 0.057, 60: 0.037}),
        "iso_vg_150": _lubricant("oil", 50, 893, {20: 0.466, 40: 0.136, 50: 0.079, 60: 0.057}),
        "fresh_water": _lubricant("water", 20, 998.2, {0.5: 1.79e-3, 20: 1.003e-3, 32: 0.78e-3}),
        "seawater": _lubricant("water", 20, 1024.8, {0.5: 1.88e-3, 20: 1.08e-3, 32: 0.87e-3}),
    },
)
