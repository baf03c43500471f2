"""One bearing's friction from standstill upward, beside a test's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from pydantic import Field

from shaftline.core.bearing.results import Regime
from shaftline.core.bearing.single import SingleBearing, SolvedBearing, lift_off_rpm, solve_bearing
from shaftline.core.records import INLINE
from shaftline.core.sections.fields import Section
from shaftline.core.units import KN, MM

_POINTS = 24
_LEAST_RANGE, _MOST_RANGE = 1e2, 1e5
_MOST_MEASURED_SPEEDS = 30


class MeasuredTorque(Section):
    """A row of a test. Signs are dropped: the bearing's own speed gives the direction."""

    speed_rpm: float = Field(ge=-1e6, le=1e6)
    torque_Nm: float = Field(ge=-1e12, le=1e12)


@dataclass(frozen=True)
class StribeckPoint:
    speed_rpm: float
    regime: Regime
    min_film_um: float
    contact_share: float
    temperature_C: float | None
    friction_torque_Nm: float
    friction_coefficient: float | None
    """The torque over load times radius; None without a load."""


@dataclass(frozen=True)
class ComparedTorque:
    speed_rpm: float
    torque_Nm: float
    model_torque_Nm: float


@dataclass(frozen=True)
class BearingAnalysis:
    """What `shaftline film` prints."""

    solved: SolvedBearing = field(metadata=INLINE)
    lift_off_rpm: float | None
    stribeck: tuple[StribeckPoint, ...] | None = None
    measured: tuple[ComparedTorque, ...] | None = None
    """The curve holds the speeds of a short test; for a long one it is interpolated."""
    warnings: tuple[str, ...] = ()


def analyse_bearing(
    given: SingleBearing, *, stribeck: bool = False, measured: Sequence[MeasuredTorque] = ()
) -> BearingAnalysis:
    """For the Stribeck curve it is solved at a range of speeds, under the same load and tilt."""
    solved, (lift_off, warnings) = solve_bearing(given), lift_off_rpm(given)
    warnings, points = [*solved.warnings, *warnings], []
    lever = given.load_kN * KN * given.diameter_mm / 2 * MM
    speeds = _speeds(abs(given.speed_rpm), lift_off, measured) if stribeck or measured else []
    for speed in speeds:
        turning = math.copysign(speed, given.speed_rpm)
        there = solve_bearing(given.model_copy(update={"speed_rpm": turning}))
        film, torque = there.film, there.film.friction_torque_Nm
        state = film.regime, film.min_film_um, film.contact_share, film.temperature_C
        points.append(StribeckPoint(speed, *state, torque, torque / lever if lever else None))
        warnings += [f"on the Stribeck curve, {w}" for w in there.warnings if w not in warnings]
    torques = [point.friction_torque_Nm for point in points]
    test = [(abs(row.speed_rpm), abs(row.torque_Nm)) for row in measured]
    beside = tuple(ComparedTorque(n, own, float(np.interp(n, speeds, torques))) for n, own in test)
    return BearingAnalysis(
        solved, lift_off, tuple(points) or None, beside or None, tuple(dict.fromkeys(warnings))
    )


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
