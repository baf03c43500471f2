"""The unit that a key's name ends in, and the units in which a table may give it instead."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from shaftline.core.spelling import normalised

# All exact by definition, but for the angles, and psi and lb/in3 to 16 digits.
_LENGTH = {"mm": "1", "m": "1000", "cm": "10", "um": "0.001", "in": "25.4", "ft": "304.8"}
_FORCE = {"kN": "1", "N": "0.001", "MN": "1000", "kgf": "0.00980665", "tf": "9.80665"}
_GAUGE_PRESSURE = {"kgf/cm2": "0.0980665", "kg/cm2": "0.0980665", "psi": "0.006894757293168361"}
_PRESSURE = {"MPa": "1", "GPa": "1000", "kPa": "0.001", "Pa": "1e-6", "N/mm2": "1", "bar": "0.1"}
_OLD_STRESS = {"kgf/mm2": "9.80665", "kp/mm2": "9.80665", "ksi": "6.894757293168361"}
_DENSITY = {"kg/m3": "1", "t/m3": "1000", "g/cm3": "1000", "kg/dm3": "1000"}
_FAMILIES: tuple[dict[str, str], ...] = (
    _LENGTH | {"1/100 mm": "0.01", "0.01 mm": "0.01", "mil": "0.0254", "thou": "0.0254"},
    {"mm2": "1", "cm2": "100", "m2": "1e6", "in2": "645.16"},
    _FORCE | {"t": "9.80665", "lbf": "0.0044482216152605"},
    {"kNm": "1", "Nm": "0.001", "Nmm": "1e-6", "kgf m": "0.00980665"},
    {"kN/m": "1", "N/m": "0.001", "N/mm": "1", "kN/mm": "1000", "MN/m": "1000", "N/um": "1000"},
    _PRESSURE
    | _GAUGE_PRESSURE
    | {"kN/mm2": "1000", "N/m2": "1e-6", "kN/m2": "0.001"}
    | _OLD_STRESS,
    {"kg": "1", "t": "1000", "lb": "0.45359237"},
    _DENSITY | {"kg/mm3": "1e9", "t/mm3": "1e12", "lb/in3": "27679.90471020312"},
    {"kg m2": "1", "t m2": "1000", "kg mm2": "1e-6"},
    {"mrad": "1", "rad": "1000", "urad": "0.001", "mm/m": "1", "deg": "17.453292519943295"},
    {"C": "1", "deg C": "1"},
    {"rpm": "1", "1/min": "1", "r/min": "1", "min-1": "1", "1/s": "60", "rev/s": "60"},
    {"pct": "1", "percent": "1", "vol pct": "1", "wt pct": "1", "ppm": "1e-4", "mg/kg": "1e-4"},
    {"l/day": "1", "l/d": "1", "l/24 h": "1", "l/h": "24", "l/week": "0.14285714285714285"},
    {"abs/cm": "1", "A/cm": "1", "abs/0.1 mm": "100"},
    {"mgKOH/g": "1"},
    {"cSt": "1", "mm2/s": "1"},
    {"microstrain": "1", "ustrain": "1", "um/m": "1", "ue": "1"},
    {"mV/V": "1", "uV/V": "0.001"},
    {"ohm": "1"},
    {"Pa s": "1", "mPa s": "0.001", "cP": "0.001"},
    {"kW": "1", "W": "0.001", "MW": "1000"},
)
_SPELT_OUT = {
    **dict.fromkeys(("inch", "inches"), "in"),
    **dict.fromkeys(("feet", "foot"), "ft"),
    **dict.fromkeys(("metre", "metres", "meter", "meters"), "m"),
    **dict.fromkeys(("millimetre", "millimetres", "millimeter", "millimeters"), "mm"),
    **dict.fromkeys(("micron", "microns"), "um"),
    **dict.fromkeys(("degree", "degrees"), "deg"),
}
_UNITS = {normalised(unit) for family in _FAMILIES for unit in family}
# Longest first, so that `line_load_kN_m` is not taken to be in metres.
_ENDINGS = sorted(
    (
        ("_" + unit.replace("/", "_").replace(" ", "_"), unit, family)
        for family in _FAMILIES
        for unit in family
    ),
    key=lambda ending: -len(ending[0]),
)


@dataclass(frozen=True)
class Quantity:
    """`line_load_kN_m` is the `line load` in `kN/m`. A key without a unit is all name."""

    name: str
    unit: str | None
    factors: dict[str, Decimal]
    """What one of each other unit is in this one."""

    def factor(self, unit: str) -> Decimal | None:
        letters = _letters(unit)
        return next((f for known, f in self.factors.items() if _letters(known) == letters), None)


def quantity(key: str) -> Quantity:
    for ending, unit, family in _ENDINGS:
        if key.endswith(ending):
            factors = {other: Decimal(s) / Decimal(family[unit]) for other, s in family.items()}
            return Quantity(key.removesuffix(ending).replace("_", " "), unit, factors)
    return Quantity(key.replace("_", " "), None, {})


def is_unit(text: str) -> bool:
    return _letters(text) in _UNITS


def number_and_unit(text: str) -> tuple[str, str]:
    """`1.25 m` apart. What follows the number may be no unit."""
    found = re.fullmatch(r"(.*\d)\s*([^\d\s.,].{0,12})", text)
    return (found[1], found[2]) if found else (text, "")


@lru_cache(maxsize=4096)
def _letters(unit: str) -> str:
    letters = normalised(unit)
    return _SPELT_OUT.get(letters, letters)


def converted(value: float, factor: Decimal) -> float:
    """In decimal, so that 0.259 m is the very number that 259 mm is."""
    return value if factor == 1 else float(Decimal(repr(value)) * factor)
