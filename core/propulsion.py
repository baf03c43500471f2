"""Rated thrust and torque, and the propeller's weight and moment in a condition."""

from shaftline.core.arrays import Real
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.conditions import Operation
from shaftline.core.units import KN, KNOT, KW, MM, RPM

_THRUST_N_KNOT_PER_KW = 1760


def thrust_from_efficiency(
    power: Real, ship_speed: Real, wake: Real, open_water_efficiency: Real, shaft_efficiency: Real
) -> Real:
    """Sitic (2024), equations 6.12 to 6.14."""
    return power * shaft_efficiency * open_water_efficiency / (ship_speed * (1 - wake))


def thrust_by_rule(power: Real, ship_speed: Real) -> Real:
    """The rule of thumb in Buotic (2024)."""
    return _THRUST_N_KNOT_PER_KW * (power / KW) / (ship_speed / KNOT)


def rated_thrust(study: BaseStudy) -> Real | None:
    """As given or estimated; None if the study allows neither."""
    propeller, drive = study.propeller, study.drive
    if propeller is None:
        return None
    if propeller.thrust_kN is not None:
        return propeller.thrust_kN * KN
    if drive is None or propeller.ship_speed_kn is None:
        return None
    power, speed = drive.power_kW * KW, propeller.ship_speed_kn * KNOT
    wake, open_water = propeller.wake_fraction, propeller.open_water_efficiency
    if wake is None or open_water is None or propeller.shaft_efficiency is None:
        return thrust_by_rule(power, speed)
    return thrust_from_efficiency(power, speed, wake, open_water, propeller.shaft_efficiency)


def rated_torque(study: BaseStudy) -> Real | None:
    drive = study.drive
    return None if drive is None else drive.power_kW * KW / (drive.speed_rpm * RPM)


def thrust_in(study: BaseStudy, operation: Operation) -> Real:
    rated = rated_thrust(study)
    return 0.0 if rated is None else rated * operation.thrust_fraction


def torque_in(study: BaseStudy, operation: Operation) -> Real:
    """Positive when it drives the propeller ahead."""
    rated = rated_torque(study)
    return 0.0 if rated is None else rated * operation.torque_fraction


def hand(study: BaseStudy) -> int:
    """1 if the shaft turns clockwise seen from astern when going ahead, else -1."""
    return -1 if study.propeller is not None and study.propeller.rotation == "left" else 1


def propeller_weight(study: BaseStudy, operation: Operation) -> Real:
    propeller = study.propeller
    assert propeller is not None
    assert study.shaft is not None
    if propeller.weight_kN is not None:
        return propeller.weight_kN * KN
    assert propeller.mass_kg is not None
    assert propeller.density_kg_m3 is not None
    buoyed = operation.immersion * study.shaft.seawater_density_kg_m3 / propeller.density_kg_m3
    return propeller.mass_kg * study.gravity_m_s2 * (1 - buoyed)


def propeller_moment(study: BaseStudy, operation: Operation) -> tuple[Real, Real]:
    """Up and to starboard: eccentric thrust, plus any moment given outright or by torque."""
    assert study.propeller is not None
    diameter_mm = study.propeller.diameter_mm
    lever = thrust_in(study, operation) * (0 if diameter_mm is None else diameter_mm * MM)
    torque = torque_in(study, operation)
    parts = operation.thrust_offset, operation.propeller_moment, operation.moment_per_torque
    up, side = (
        lever * at + given + torque * share for at, given, share in zip(*parts, strict=True)
    )
    return up, side
