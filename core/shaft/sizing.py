"""First sizes of a shaft line, by the rules quoted in Sitic (2024), section 6.1."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from pydantic import Field

from shaftline.core.arrays import Real
from shaftline.core.errors import InputError
from shaftline.core.propulsion import thrust_by_rule, thrust_from_efficiency
from shaftline.core.sections.fields import Section
from shaftline.core.units import KN, KNM, KNOT, KW, MM, MPA, RPM

DIAMETER_SOURCE = "IACS UR M68, as quoted by Sitic (2024)"
SPAN_SOURCE = "Croatian Register of Shipping, as quoted by Sitic (2024)"
SHAFT_FACTORS = {"propeller": 1.22, "intermediate": 1.0}
DRIVE_FACTOR = 100.0

Steel: TypeAlias = Literal["carbon", "alloy"]
STRENGTH_CAPS_MPA: dict[Steel, float] = {"carbon": 760, "alloy": 800}
"""The most that counts: Lloyd's Register's Rules for Ships, part 5, chapter 6, 2.1."""


def strength_cap_MPa(steel: Steel, given: Real | None) -> Real:
    return STRENGTH_CAPS_MPA[steel] if given is None else given


def cap_warning(steel: Steel, given: Real | None, key: str) -> str:
    """`key` is what the user writes to give another cap."""
    if given is not None:
        return f"the least diameter counts no tensile strength above the given {key}"
    return (
        f"the least diameter counts a tensile strength of only {STRENGTH_CAPS_MPA[steel]:g} MPa, "
        f"Lloyd's Register's cap for {steel} steel; if class accepts more, give {key}"
    )


def least_diameter(
    power: Real, speed: Real, tensile_strength: Real, factor: Real, bore_ratio: Real = 0.0
) -> Real:
    """`factor` is the rule's F times its k."""
    strength = 560 / (tensile_strength / MPA + 160)
    return factor * np.cbrt(power / KW / (speed / RPM) * strength / (1 - bore_ratio**4)) * MM


def span_range(diameter: Real, speed: Real) -> tuple[Real, Real]:
    """The least and greatest distance between bearings."""
    rpm = speed / RPM
    upper = np.where(rpm > 500, 300 / np.sqrt(np.maximum(rpm, 500)), 14)
    return 5.5 * np.sqrt(diameter), upper * np.sqrt(diameter)


class Duty(Section):
    """What is known before there is a line."""

    power_kW: float = Field(gt=0)
    speed_rpm: float = Field(gt=0)
    tensile_strength_MPa: float = Field(gt=0)
    steel: Steel = "carbon"
    max_tensile_strength_MPa: float | None = Field(default=None, gt=0)
    bore_ratio: float = Field(default=0, ge=0, lt=1)
    diameter_mm: float | None = Field(default=None, gt=0)
    drive_factor: float = Field(default=DRIVE_FACTOR, gt=0)
    ship_speed_kn: float | None = Field(default=None, gt=0)
    wake_fraction: float | None = Field(default=None, ge=0, lt=1)
    open_water_efficiency: float | None = Field(default=None, gt=0, le=1)
    shaft_efficiency: float | None = Field(default=None, gt=0, le=1)


@dataclass(frozen=True)
class FirstSizes:
    """What `shaftline size` finds."""

    torque_kNm: float
    """The rated torque."""
    propeller_shaft_mm: float
    """The least diameter of the propeller shaft."""
    intermediate_shaft_mm: float
    """The least diameter of the intermediate shaft."""
    span_diameter_mm: float
    """The spans are for this: the chosen diameter, or else the least intermediate shaft."""
    min_span_mm: float
    """The least distance between bearings."""
    max_span_mm: float
    """The greatest distance between bearings."""
    thrust_by_rule_kN: float | None
    """The thrust by Buotic's rule of thumb, if the ship's speed is given."""
    thrust_kN: float | None
    """The thrust from wake and efficiencies if they are given, and else by that rule."""
    counted_tensile_strength_MPa: float
    """The steel's tensile strength, or the cap if that is lower."""
    warnings: tuple[str, ...] = ()
    """It says so here when the cap applies."""


def first_sizes(duty: Duty) -> FirstSizes:
    power, speed = duty.power_kW * KW, duty.speed_rpm * RPM
    cap = duty.steel, duty.max_tensile_strength_MPa
    counted = min(duty.tensile_strength_MPa, float(strength_cap_MPa(*cap)))
    capped = counted < duty.tensile_strength_MPa
    warnings = (cap_warning(*cap, "--max-tensile-strength-MPa"),) if capped else ()
    propeller, intermediate = (
        float(least_diameter(power, speed, counted * MPA, duty.drive_factor * k, duty.bore_ratio))
        for k in SHAFT_FACTORS.values()
    )
    chosen = intermediate if duty.diameter_mm is None else duty.diameter_mm * MM
    least, most = (float(span / MM) for span in span_range(chosen, speed))
    sizes_mm = propeller / MM, intermediate / MM, chosen / MM, least, most
    return FirstSizes(power / speed / KNM, *sizes_mm, *_thrusts_kN(duty), counted, warnings)


def _thrusts_kN(duty: Duty) -> tuple[float | None, float | None]:
    """By the rule of thumb, and the best estimate that the data allow."""
    shares = duty.wake_fraction, duty.open_water_efficiency, duty.shaft_efficiency
    known = [share for share in shares if share is not None]
    if known and (len(known) < len(shares) or duty.ship_speed_kn is None):
        raise InputError(
            "thrust from efficiency needs the ship's speed, the wake fraction, and the open-water "
            "and shaft efficiencies; give all four"
        )
    if duty.ship_speed_kn is None:
        return None, None
    power, speed = duty.power_kW * KW, duty.ship_speed_kn * KNOT
    by_rule = float(thrust_by_rule(power, speed)) / KN
    return by_rule, float(thrust_from_efficiency(power, speed, *known)) / KN if known else by_rule
