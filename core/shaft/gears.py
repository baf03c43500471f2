"""Tooth forces on a gear wheel, and the torque that it puts into the shaft."""

from typing import NamedTuple

import numpy as np

from shaftline.core.arrays import Real
from shaftline.core.sections.conditions import Operation
from shaftline.core.sections.shaft import Gear, Mesh
from shaftline.core.units import DEG, MM


class ToothLoad(NamedTuple):
    """On the shaft at the wheel. Couples are positive when they add sagging moment."""

    up: Real
    side: Real
    couple: Real
    side_couple: Real


def tooth_load(gear: Gear, clockwise_torque: Real, operation: Operation) -> ToothLoad:
    """Summed over the meshes that are engaged, for the propeller's torque as seen from astern."""
    radius = gear.pitch_diameter_mm * MM / 2
    helix = gear.helix_angle_deg * DEG
    total = ToothLoad(0.0, 0.0, 0.0, 0.0)
    for mesh in _engaged(gear, operation):
        # The mesh lies at (up, side) = radius * (cos, sin); clockwise there is (-sin, cos).
        cos, sin = np.cos(mesh.position_deg * DEG), np.sin(mesh.position_deg * DEG)
        tangential = clockwise_torque * mesh.torque_share / radius
        inward = np.abs(tangential) * np.tan(gear.pressure_angle_deg * DEG) / np.cos(helix)
        # A right-handed tooth advances as it goes clockwise, so a push normal to it points aft.
        forward = 0.0 if gear.double_helical else -tangential * np.tan(helix)
        total = ToothLoad(
            total.up - tangential * sin - inward * cos,
            total.side + tangential * cos - inward * sin,
            total.couple + forward * radius * cos,
            total.side_couple + forward * radius * sin,
        )
    return total


def torque_share(gear: Gear, operation: Operation) -> Real:
    """Of the propeller's torque, that enters the shaft at this wheel."""
    return sum((mesh.torque_share for mesh in _engaged(gear, operation)), 0.0)


def _engaged(gear: Gear, operation: Operation) -> list[Mesh]:
    return [mesh for mesh in gear.meshes.values() if operation.among(mesh.conditions)]
