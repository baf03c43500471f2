"""The catalogue of resins, with steel for comparison."""

from functools import cache
from typing import Any

from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import ASSUMED, Catalogue, Entry
from shaftline.core.sections.foundation import Foundation, Resin

REGISTER = "Croatian Register of Shipping, in Buotic (2024)"
RECOMMENDED_HEIGHT_MM = {"main": 45.0, "auxiliary": 25.0}

_TABLE_3 = "Buotic (2024), table 3"
_ORANGE_MODULUS_MPA = 3674.9

# The Register's limits are those of the resins it had approved, not of each product below.
_REGISTER_RULES = {
    "max_weight_pressure_MPa": 0.7,
    "min_total_pressure_MPa": 2.5,
    "max_total_pressure_MPa": 5.0,
    "max_temperature_C": 80.0,
    "max_length_mm": 750.0,
    "settlement_per_height": 0.001,
    "max_settlement_mm": 0.05,
    "curing": [(14.0, 48.0), (17.0, 36.0), (20.0, 24.0), (70.0, 2.0)],
}


def _epoxy(modulus_MPa: float, source: str = _TABLE_3) -> dict[str, dict[str, Any]]:
    return {
        REGISTER: _REGISTER_RULES,
        ASSUMED: {"friction": 0.3},
        source: {"youngs_modulus_MPa": modulus_MPa},
    }


RESINS = Catalogue(
    Resin,
    {
        "epocast_36": _epoxy(_ORANGE_MODULUS_MPA, f"{ASSUMED}, as for Chockfast Orange"),
        "chockfast_orange": _epoxy(_ORANGE_MODULUS_MPA),
        "chockfast_black": _epoxy(5515.8),
        "chockfast_blue": _epoxy(11_307.0),
        "chockfast_red": _epoxy(13_790.0),
        "chockfast_red_sg": _epoxy(13_583.0),
        "chockfast_red_versaflow": _epoxy(11_032.0),
        "escoweld_7505": _epoxy(12_410.0),
        "cwc_604": _epoxy(26_200.0),
        "steel": {
            ASSUMED: {
                "poured": False,
                "youngs_modulus_MPa": 210_000.0,
                "friction": 0.15,
                "max_total_pressure_MPa": 100.0,
            }
        },
    },
)


def foundation_of(study: BaseStudy) -> Foundation:
    assert study.foundation is not None
    return study.foundation


def resin_of(study: BaseStudy) -> Entry[Resin]:
    name = foundation_of(study).chocks.resin
    return RESINS.look_up(study.resins, name) if name in study.resins else _as_shipped(name)


def is_poured(study: BaseStudy) -> bool:
    return resin_of(study).values.poured is not False


@cache
def _as_shipped(name: str) -> Entry[Resin]:
    # Every criterion asks for it, in every step of a search.
    return RESINS.look_up({}, name)
