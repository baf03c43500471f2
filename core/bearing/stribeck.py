"""One bearing's friction from standstill upward, beside a test's."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from pydantic import Field

from shaftline.core.bearing.single import SingleBearing, solve_bearing
from shaftline.core.sections.fields import Section
from shaftline.core.units import KN, MM

_POINTS = 24
_LEAST_RANGE, _MOST_RANGE = 1e2, 1e5
_MOST_MEASURED_SPEEDS = 30
_KEYS = ("regime", "min_film_um", "contact_share", "temperature_C", "friction_torque_Nm")


class MeasuredTorque(Section):
    """A row of a test. Signs are dropped: the bearing's own speed gives the direction."""

    speed_rpm: float = Field(ge=-1e6, le=1e6)
    torque_Nm: float = Field(ge=-1e12, le=1e12)


def stribeck_curve(
    given: SingleBearing, lift_off_rpm: float | None, measured: Sequence[MeasuredTorque] = ()
) -> tuple[list[dict[str, Any]], list[str]]:
    """A row for each speed under the same load and tilt, and the warnings on any of them."""
    rows, warnings = [], list[str]()
    lever = given.load_kN * KN * given.diameter_mm / 2 * MM
    for speed in _speeds(abs(given.speed_rpm), lift_off_rpm, measured):
        turning = math.copysign(speed, given.speed_rpm)
        solved = solve_bearing(given.model_copy(update={"speed_rpm": turning}))
        row = {"speed_rpm": speed} | {key: solved.readings[key] for key in _KEYS}
        row["friction_coefficient"] = row["friction_torque_Nm"] / lever if lever else None
        rows.append(row)
        warnings += solved.warnings
    return rows, list(dict.fromkeys(warnings))


def compared(
    curve: Sequence[dict[str, Any]], measured: Sequence[MeasuredTorque]
) -> list[dict[str, float]]:
    """The curve holds the speeds of a short test; for a long one it is interpolated."""
    speeds, torques = ([row[key] for row in curve] for key in ("speed_rpm", "friction_torque_Nm"))
    return [
        {
            "speed_rpm": abs(row.speed_rpm),
            "torque_Nm": abs(row.torque_Nm),
            "model_torque_Nm": float(np.interp(abs(row.speed_rpm), speeds, torques)),
        }
        for row in measured
    ]


def _speeds(
    running: float, lift_off: float | None, measured: Sequence[MeasuredTorque]
) -> list[float]:
    """From rest, through boundary friction far below lift-off, to beyond any speed in question."""
    tested = {abs(row.speed_rpm) for row in measured}
    top = max(1.5 * running, 1.5 * (lift_off or 0), *tested) or 100.0
    slowest = float(np.clip((lift_off or top) / 300, top / _MOST_RANGE, top / _LEAST_RANGE))
    if len(tested) > _MOST_MEASURED_SPEEDS:
        tested = set()
    return sorted({0.0, running, *tested, *np.geomspace(slowest, top, _POINTS).tolist()})
