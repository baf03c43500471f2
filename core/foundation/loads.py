"""What the machine puts on its foundation: weight, thrust and the reaction of its torque."""

from dataclasses import dataclass

import numpy as np

from shaftline.core import propulsion
from shaftline.core.arrays import Array, Real, columns, per_design
from shaftline.core.foundation.materials import foundation_of
from shaftline.core.foundation.pattern import has_breadth
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.conditions import Operation
from shaftline.core.units import DEG, KN, KNM, MM


@dataclass(frozen=True)
class Loads:
    """Moments are about the chocks' top, on the shaft's axis, abreast of the centre of gravity."""

    down: Real
    forward: Real
    starboard: Real
    pitch: Real
    """Positive presses the fore end down."""
    roll: Real
    """Positive presses the starboard side down."""

    @property
    def pressing(self) -> Array:
        """Shape (designs, 3): heave, pitch and roll."""
        return columns([self.down, self.pitch, self.roll])


def weight_of(study: BaseStudy) -> Array:
    return per_design(foundation_of(study).machine.mass_kg * study.gravity_m_s2)


def rated_thrust(study: BaseStudy) -> Real | None:
    given_kN = foundation_of(study).machine.thrust_kN
    return propulsion.rated_thrust(study) if given_kN is None else given_kN * KN


def rated_torque(study: BaseStudy) -> Real | None:
    given_kNm = foundation_of(study).machine.torque_kNm
    return propulsion.rated_torque(study) if given_kNm is None else given_kNm * KNM


def counts_torque(study: BaseStudy) -> bool:
    return rated_torque(study) is not None and has_breadth(foundation_of(study))


def rake_of(study: BaseStudy) -> Real:
    """The bed is inclined with the shaft."""
    return 0.0 if study.shaft is None else study.shaft.rake_deg * DEG


def loads_in(study: BaseStudy, operation: Operation) -> Loads:
    thrust = _or_zero(rated_thrust(study)) * operation.thrust_fraction
    torque = _or_zero(rated_torque(study)) * operation.torque_fraction * counts_torque(study)
    machine, weight = foundation_of(study).machine, weight_of(study)
    heel, slope = operation.heel, operation.trim + rake_of(study)
    centre_height = _or_zero(machine.centre_height_mm) * MM
    down = weight * np.cos(slope) * np.cos(heel)
    aft, starboard = weight * np.sin(slope), weight * np.cos(slope) * np.sin(heel)
    hand = {"right": 1, "left": -1, None: propulsion.hand(study)}[machine.rotation]
    return Loads(
        down=down,
        forward=thrust - aft,
        starboard=starboard,
        pitch=thrust * _or_zero(machine.shaft_height_mm) * MM - aft * centre_height,
        # The frame is turned against the shaft: a right-handed engine leans to port going ahead.
        roll=down * machine.centre_y_mm * MM + starboard * centre_height - hand * torque,
    )


def _or_zero(value: Real | None) -> Real:
    """Where a value left out would matter, `problems` asks for it."""
    return 0.0 if value is None else value
