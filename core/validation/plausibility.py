"""Values that are allowed, but look as if they were given in another unit.

The ranges are assumed. They span a launch to the largest ship, and only ever draw a warning.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from shaftline.core.errors import Keys, Problem
from shaftline.core.sections.fields import Section
from shaftline.core.shaft.positions import shaft_length_mm
from shaftline.core.study import Study
from shaftline.core.units import KN, MM
from shaftline.core.validation.ineffective_keys import ineffective_keys

_Number = tuple[Keys, str, float]


@dataclass(frozen=True)
class _Usual:
    """The sizes met in practice, and the unit that a smaller or a larger one may be in."""

    least: float = 0
    most: float = math.inf
    if_smaller: str = ""
    if_larger: str = ""


_SHAFT_DIAMETER = _Usual(15, 5000, "m or inches", "um")
_SHAFT_MODULUS = _Usual(3000, 700_000, "GPa", "Pa, kPa, psi or kgf/cm2")
_DENSITY = _Usual(500, 25_000, "t/m3", "N/m3")
_MOVE = _Usual(most=100, if_larger="um")
_SLOPE = _Usual(most=20, if_larger="urad")
_STRENGTH = _Usual(50, 3000, "GPa or kgf/mm2", "Pa, kPa or psi")
_FORCE = _Usual(most=20_000, if_larger="N or kg")
_MOMENT = _Usual(most=50_000, if_larger="Nm")
_SUPPORT_STIFFNESS = _Usual(0.1, 1e7, "MN/mm", "N/m")
_PLACES = ("x_mm", "aft_end_mm", "from_mm", "to_mm")
_LEAST_HULL_DEFLECTION_MM = 0.02
_LIGHTEST_PROPELLER = 20
"""In kg over the cube of its diameter in m. One of bronze has about a hundred."""

# By key, or by a study's section and a key anywhere in it, which counts first.
_USUAL: dict[str | tuple[str, str], _Usual] = {
    "gravity_m_s2": _Usual(9, 11, "multiples of g", "ft/s2 or mm/s2"),
    ("shaft", "aft_diameter_mm"): _SHAFT_DIAMETER,
    ("shaft", "fore_diameter_mm"): _SHAFT_DIAMETER,
    ("shaft", "length_mm"): _Usual(most=100_000, if_larger="um, or in mm under a header in m"),
    ("shaft", "bore_mm"): _Usual(2, if_smaller="m"),
    ("shaft", "youngs_modulus_MPa"): _SHAFT_MODULUS,
    ("shaft", "shear_modulus_MPa"): _Usual(1000, 300_000, "GPa", _SHAFT_MODULUS.if_larger),
    ("liners", "youngs_modulus_MPa"): _Usual(2, 700_000, "GPa", "Pa"),
    "line_load_kN_m": _Usual(most=10_000, if_larger="N/m"),
    "density_kg_m3": _DENSITY,
    "sleeve_density_kg_m3": _DENSITY,
    "seawater_density_kg_m3": _Usual(900, 1300, "t/m3", "N/m3"),
    "oil_density_kg_m3": _Usual(600, 1300, "t/m3", "N/m3"),
    "tensile_strength_MPa": _STRENGTH,
    "yield_strength_MPa": _STRENGTH,
    "power_kW": _Usual(15, 150_000, "MW", "W"),
    ("drive", "speed_rpm"): _Usual(20, 10_000, "rev/s or rad/s", "degrees a second"),
    ("propeller", "diameter_mm"): _Usual(200, 15_000, "m or inches", "um"),
    ("propeller", "weight_kN"): _Usual(most=2500, if_larger="N or kg"),
    ("propeller", "mass_kg"): _Usual(2, 250_000, "tonnes", "grams"),
    ("foundation", "mass_kg"): _Usual(30, 5e6, "tonnes", "N or grams"),
    ("loads", "weight_kN"): _Usual(most=5000, if_larger="N or kg"),
    "side_force_kN": _FORCE,
    "thrust_kN": _FORCE,
    "preload_kN": _FORCE,
    "moment_kNm": _MOMENT,
    "side_moment_kNm": _MOMENT,
    "propeller_moment_kNm": _MOMENT,
    ("bearings", "length_mm"): _Usual(15, if_smaller="m or inches"),
    ("bearings", "stiffness_kN_mm"): _SUPPORT_STIFFNESS,
    "side_stiffness_kN_mm": _SUPPORT_STIFFNESS,
    "mm_per_kN": _Usual(most=0.5, if_larger="um/kN or mm/MN, or is it a stiffness"),
    "angular_stiffness_kNm_mrad": _Usual(most=1e5, if_larger="Nm/rad"),
    "radial_stiffness_kN_mm": _Usual(most=1e7, if_larger="N/m"),
    ("conditions", "wear_mm"): _Usual(most=20, if_larger="um"),
    ("bearings", "clearance_mm"): _Usual(0.02, 15, "m", "um"),
    ("conditions", "height_mm"): _Usual(20, if_smaller="m"),
    "viscosity_Pa_s": _Usual(1e-4, 3, "m2/s", "mPa s or cSt"),
    "temperature_C": _Usual(most=200, if_larger="kelvin"),
    "expansion_per_K": _Usual(most=1e-3, if_larger="um/m per K"),
    "pitch_diameter_mm": _Usual(30, if_smaller="m"),
    "max_MPa": _Usual(most=3000, if_larger="Pa or kPa"),
    "max_mrad": _Usual(0.005, 20, "rad", "urad"),
    **dict.fromkeys(("offset_mm", "side_offset_mm", "rise_mm", "side_shift_mm"), _MOVE),
    **dict.fromkeys(("slope_mrad", "side_slope_mrad", "tilt_mrad", "side_tilt_mrad"), _SLOPE),
}


def input_warnings(study: Study) -> list[Problem]:
    """One for each kind of value: a whole column in the wrong unit draws one warning."""
    alike: dict[tuple[str | int, str], list[Problem]] = {}
    numbers = list(_numbers(study, (), ""))
    for keys, key, value in numbers:
        usual = _USUAL.get((str(keys[0]), key)) or _USUAL.get(key)
        if usual and value != 0 and (abs(value) < usual.least or abs(value) > usual.most):
            small = abs(value) < usual.least
            size, unit = ("small", usual.if_smaller) if small else ("large", usual.if_larger)
            message = f"{value:g} is unusually {size} for the unit of {key}; is it in {unit}?"
            alike.setdefault((keys[0], key), []).append(Problem(keys, message))
    found = [
        Problem(first.keys, f"{first.message} So are {len(rest)} more.") if rest else first
        for first, *rest in alike.values()
    ]
    return [
        *found,
        *_proportions(study, numbers),
        *_light_propeller(study),
        *_flat_hull_curves(study),
        *_odd_inertia(study),
        *ineffective_keys(study),
    ]


def _numbers(value: object, keys: Keys, key: str) -> Iterator[_Number]:
    """Each real number, with the nearest key above it that may carry its unit."""
    if isinstance(value, float):
        yield keys, key, value
    elif isinstance(value, Section):
        for name, entry in value:
            yield from _numbers(entry, (*keys, name), key if name in ("up", "starboard") else name)
    elif isinstance(value, dict | list):
        for step, entry in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _numbers(entry, (*keys, step), key)


def _proportions(study: Study, numbers: list[_Number]) -> Iterator[Problem]:
    """Lengths and positions have no usual size, but they have one beside the shaft's."""
    if study.shaft is None or not study.shaft.segments:
        return
    length_mm = shaft_length_mm(study.shaft)
    diameter_mm = min(segment.aft_diameter_mm for segment in study.shaft.segments)
    if length_mm < 2 * diameter_mm:
        message = f"the shaft is only {length_mm:g} mm long; are the lengths in m or inches?"
        yield Problem(("shaft", "segments"), message)
    for keys, key, x_mm in numbers:
        # In metres, even rounded up, any place on the shaft lies within its first thousandth.
        if (
            key in _PLACES
            and keys[0] not in ("foundation", "conditions")
            and 0 < x_mm < length_mm / 1000 + 1
        ):
            yield Problem(keys, f"{x_mm:g} mm is at the very end of the shaft; is it in m?")


def _light_propeller(study: Study) -> Iterator[Problem]:
    """Tonnes, or 5.200 for 5200, would pass for the mass of a launch's propeller."""
    propeller, usual = study.propeller, _USUAL["propeller", "diameter_mm"]
    if propeller is None or not 0 < (diameter_mm := propeller.diameter_mm or 0) <= usual.most:
        return
    least_kg = _LIGHTEST_PROPELLER * (diameter_mm * MM) ** 3
    for key, least in (("mass_kg", least_kg), ("weight_kN", least_kg * study.gravity_m_s2 / KN)):
        if 0 < (value := getattr(propeller, key) or 0) < least:
            message = f"{value:g} is unusually light for a propeller of {diameter_mm:g} mm"
            yield Problem(("propeller", key), f"{message}; is it in tonnes?")


def _odd_inertia(study: Study) -> Iterator[Problem]:
    """A propeller's radius of gyration is a fifth to a quarter of its diameter (assumed), so the
    maker's GD^2, which is four times the inertia, stands out as well as tonnes do."""
    propeller = study.propeller
    if propeller and propeller.polar_inertia_kg_m2 and propeller.mass_kg and propeller.diameter_mm:
        radius = (propeller.polar_inertia_kg_m2 / propeller.mass_kg) ** 0.5
        if not 0.1 < (share := radius / (propeller.diameter_mm * MM)) < 0.35:
            message = f"it gives a radius of gyration of {share:.2g} of the diameter; "
            message += "is it in t m2?" if share < 0.2 else "is it GD^2, or with entrained water?"
            yield Problem(("propeller", "polar_inertia_kg_m2"), message)


def _flat_hull_curves(study: Study) -> Iterator[Problem]:
    """A hull model often exports metres, and a curve of those would pass for a stiff hull."""
    for name, condition in study.conditions.items():
        points = condition.hull_deflection or ()
        greatest = max((math.hypot(p.rise_mm, p.side_shift_mm) for p in points), default=0)
        if (
            0
            < greatest * max(condition.rise_factor, -condition.rise_factor, 1)
            < _LEAST_HULL_DEFLECTION_MM
        ):
            message = f"the hull deflects by {greatest:g} mm at most; is the curve in m?"
            yield Problem(("conditions", name, "hull_deflection"), message)
