"""A bearing's reaction from a measured loop of jack load against lift.

The jack load is the mean of the lifting and the lowering line at zero lift, which cancels the
jack's friction (Orsulic and Covo, 1999).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np
from scipy.special import stdtrit

from shaftline.core.arrays import Array
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Number, Section
from shaftline.core.sections.yard import Jack
from shaftline.core.units import BAR, KN, MM, PERCENT
from shaftline.core.yard.jack_doubts import loop_doubts
from shaftline.core.yard.jack_lines import NO_LOAD, Branch, free_lines, hysteresis_of
from shaftline.core.yard.jacking import JackTest
from shaftline.core.yard.straight_parts import noise_of

MOST_READINGS = 20_000

_REVERSAL = 0.2
"""Of the whole loop: going back further than this is no noise."""


class JackReading(Section):
    synonyms: ClassVar[dict[str, tuple[str, ...]]] = {
        "lift_mm": ("displacement", "dial"),
        "force_kN": ("load", "jack_load"),
        "branch": ("direction",),
    }

    lift_mm: Number
    force_kN: Number | None = None
    pressure_bar: Number | None = None
    branch: Literal["up", "down", "lifting", "lowering"] | None = None
    """Without it the rows are one loop in the order taken."""


@dataclass(frozen=True)
class Loop:
    test: JackTest
    readings: dict[str, Array]
    """Rows of (lift, load) by branch, from the bottom up."""
    branches: dict[str, Branch]
    jack_load: float
    uncertainty: float
    """Of the jack load, at 95 %."""
    warnings: list[str]

    def summary(self) -> dict[str, Any]:
        test, factor = self.test, self.test.correction_factor
        reaction, hysteresis = self.jack_load * factor, hysteresis_of(self.branches)
        allowed = float(test.jack.tolerance_pct) * PERCENT * abs(test.reaction)
        return {
            "jack_load_kN": self.jack_load / KN,
            "jack_load_uncertainty_kN": self.uncertainty / KN,
            "reaction_kN": reaction / KN,
            "uncertainty_kN": self.uncertainty * factor / KN,
            "hysteresis_kN": None if hysteresis is None else hysteresis / KN,
            "deviation_pct": (reaction / test.reaction - 1) / PERCENT if test.reaction else None,
            "within_tolerance": bool(abs(reaction - test.reaction) <= allowed),
            "conclusive": bool(
                abs(abs(reaction - test.reaction) - allowed) > self.uncertainty * factor
            ),
            "branches": {
                name: {
                    "zero_lift_load_kN": branch.at_zero / KN,
                    "stiffness_kN_mm": branch.stiffness * MM / KN,
                    "points": len(branch.lift),
                    "from_mm": float(branch.lift.min()) / MM,
                    "to_mm": float(branch.lift.max()) / MM,
                }
                for name, branch in self.branches.items()
            },
        }


def load_of(reading: JackReading, jack: Jack) -> float:
    """A force is taken before a pressure."""
    if reading.force_kN is not None:
        return float(reading.force_kN) * KN
    if reading.pressure_bar is None:
        raise InputError("give force_kN or pressure_bar")
    if jack.piston_area_mm2 is None:
        raise InputError("a pressure needs the piston's area: give piston_area_mm2")
    return float(reading.pressure_bar * BAR * jack.piston_area_mm2 * MM**2)


def evaluate(
    test: JackTest, readings: Sequence[JackReading], between: tuple[float, float] | None = None
) -> Loop:
    """`between` gives the lifts of the straight parts, in place of finding them."""
    points, warnings = _zeroed(test.jack, readings)
    scale = np.ptp(points, axis=0)
    split = _split(points, [reading.branch for reading in readings])
    noise = noise_of([rows / scale for rows in split.values()])
    branches = free_lines(test, split, scale, noise, between)
    stiffness = float(np.mean([branch.stiffness for branch in branches.values()]))
    load = float(np.mean([branch.at_zero for branch in branches.values()]))
    bias = abs(float(np.mean([_bias(test, branch) for branch in branches.values()])))
    uncertainty = bias + np.linalg.norm(
        [
            _fit_uncertainty(branches, noise * np.hypot(scale[1], stiffness * scale[0])),
            float(test.jack.load_uncertainty_pct) * PERCENT * load,
            float(test.jack.lift_uncertainty_mm) * MM * stiffness,
        ]
    )
    warnings += loop_doubts(test, split, branches, load, bias)
    return Loop(test, split, branches, load, float(uncertainty), warnings)


def _zeroed(jack: Jack, readings: Sequence[JackReading]) -> tuple[Array, list[str]]:
    if len(readings) > MOST_READINGS:
        raise InputError(f"there are more than {MOST_READINGS:,} readings; thin them out")
    points = np.array([(reading.lift_mm * MM, load_of(reading, jack)) for reading in readings])
    if not np.ptp(points, axis=0).all():
        raise InputError("the lift or the load never changes; give a reading for each step")
    lift, load = points[0]
    warnings = []
    if abs(load) <= NO_LOAD * points[:, 1].max() and abs(lift) > jack.lift_uncertainty_mm * MM:
        points[:, 0] -= lift
        warnings.append(f"the dial read {lift / MM:g} mm without load; lifts are taken from there")
    for name, values in zip(("lifts", "loads"), points.T, strict=True):
        if values.max() < -values.min():
            raise InputError(f"the {name} are negative; give them positive up")
    return points, warnings


def _split(points: Array, named: Sequence[str | None]) -> dict[str, Array]:
    progress = (points / np.ptp(points, axis=0)).sum(axis=1)
    if all(named):
        order = np.argsort(progress)
        up = np.isin(np.array(named), ("up", "lifting"))[order]
        rows = {"lifting": order[up], "lowering": order[~up]}
    elif any(named):
        raise InputError("give the branch in every row, or in none")
    else:
        top, index = int(progress.argmax()), np.arange(len(points))
        rows = {"lifting": index[: top + 1], "lowering": index[:top:-1]}
        for along in (progress[index] for index in rows.values()):
            if (np.maximum.accumulate(along) - along > _REVERSAL * np.ptp(progress)).any():
                raise InputError(
                    "the rows are not one loop, up and then down; put them in the order taken, "
                    "or add a column `branch` with up or down"
                )
    return {name: points[index] for name, index in rows.items() if len(index) > 1}


def _fit_uncertainty(branches: dict[str, Branch], noise: float) -> float:
    """A part was chosen for being straight, so its own scatter may understate the noise."""
    freedom = max(sum(len(branch.lift) - 2 for branch in branches.values()), 1)
    variance = max(sum(branch.scatter for branch in branches.values()) / freedom, noise**2)
    leverage = sum(branch.leverage for branch in branches.values()) / len(branches) ** 2
    return float(stdtrit(freedom, 0.975) * np.sqrt(variance * leverage))


def _bias(test: JackTest, branch: Branch) -> float:
    """What the same fit gets wrong on the predicted curve, where that bends too gently to see."""
    free = next((c.lift for c in test.curve if c.bearing == test.bearing), 0.0)
    top = test.curve[-1].lift if test.top_shell is None else test.top_shell
    lift = np.clip(branch.lift, free, max(top, free))
    if not np.ptp(lift):
        return 0.0
    load = np.interp(lift, *np.array([(c.lift, c.load) for c in test.curve]).T)
    return float(np.polyfit(lift, load, 1)[1]) - test.jack_load
