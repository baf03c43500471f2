"""First sizes of a shaft line, by the rules quoted in Sitic (2024), section 6.1."""

import numpy as np

from shaftline.core.arrays import Real
from shaftline.core.units import KW, MM, MPA, RPM

DIAMETER_SOURCE = "IACS UR M68, as quoted by Sitic (2024)"
SPAN_SOURCE = "Croatian Register of Shipping, as quoted by Sitic (2024)"
SHAFT_FACTORS = {"propeller": 1.22, "intermediate": 1.0}
DRIVE_FACTOR = 100.0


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
