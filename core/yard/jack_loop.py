"""A bearing's reaction from a measured jack-up loop. Points are rows of mm and kN, as read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.errors import InputError
from shaftline.core.records import HIDDEN
from shaftline.core.sections.fields import Number, Section
from shaftline.core.sections.yard import Jack
from shaftline.core.units import BAR, KN, MM, PERCENT
from shaftline.core.yard.jack_lines import NO_LOAD, Branch, branch_warnings, free_lines
from shaftline.core.yard.jack_up import JackUpTest
from shaftline.core.yard.straight_parts import noise_of

MOST_READINGS = 20_000

_REVERSAL = 0.2
"""Of the whole loop: going back further than this is no noise."""


class JackReading(Section):
    """One step of a jack-up test: the dial's lift, and the jack's force or pressure."""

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
class MeasuredJackUp:
    """The reaction that a loop of readings shows. Uncertainties are at 95 %."""

    jack_load_kN: float
    jack_load_uncertainty_kN: float
    reaction_kN: float
    uncertainty_kN: float
    hysteresis_kN: float | None
    deviation_pct: float | None
    within_tolerance: bool
    conclusive: bool
    """Whether it lies further from the tolerance's edge than its uncertainty."""
    branches: Mapping[str, Branch]
    warnings: list[str] = field(metadata=HIDDEN)
    loop: Mapping[str, Array] = field(repr=False, compare=False, metadata=HIDDEN)
    """The readings of each branch, from the bottom up."""


def load_kN(reading: JackReading, jack: Jack) -> float:
    """A force is taken before a pressure."""
    if reading.force_kN is not None:
        return float(reading.force_kN)
    if reading.pressure_bar is None:
        raise InputError("give force_kN or pressure_bar")
    if jack.piston_area_mm2 is None:
        raise InputError("a pressure needs the piston's area: give piston_area_mm2")
    return float(reading.pressure_bar * BAR * jack.piston_area_mm2 * MM**2) / KN


def measured_jack_up(
    test: JackUpTest,
    jack: Jack,
    readings: Sequence[JackReading],
    between_mm: tuple[float, float] | None = None,
) -> MeasuredJackUp:
    """The jack load is the mean of the lifting and the lowering line at zero lift, which cancels
    the jack's friction (Orsulic and Covo, 1999). `between_mm` gives the lifts of the straight
    parts, in place of finding them."""
    points, warnings = _zeroed(jack, readings)
    scale = np.ptp(points, axis=0)
    loop = _split(points, [reading.branch for reading in readings])
    noise = noise_of([rows / scale for rows in loop.values()])
    branches = free_lines(test, loop, scale, noise, between_mm)
    at_zero = {name: branch.zero_lift_load_kN for name, branch in branches.items()}
    load = float(np.mean(list(at_zero.values())))
    stiffness = float(np.mean([branch.stiffness_kN_mm for branch in branches.values()]))
    bias = abs(float(np.mean([_bias(test, branch) for branch in branches.values()])))
    errors = [
        _fit_uncertainty(branches, noise * np.hypot(scale[1], stiffness * scale[0])),
        float(jack.load_uncertainty_pct) * PERCENT * load,
        float(jack.lift_uncertainty_mm) * stiffness,
    ]
    uncertainty, factor = bias + float(np.linalg.norm(errors)), test.correction_factor
    hysteresis = at_zero["lifting"] - at_zero["lowering"] if len(branches) > 1 else None
    warnings += branch_warnings(test, loop, branches)
    warnings += _loop_warnings(test, next(iter(branches)), load, hysteresis, bias)
    reaction, design = load * factor, test.reaction_kN
    excess = abs(reaction - design) - test.tolerance_pct * PERCENT * abs(design)
    return MeasuredJackUp(
        jack_load_kN=load,
        jack_load_uncertainty_kN=uncertainty,
        reaction_kN=reaction,
        uncertainty_kN=uncertainty * factor,
        hysteresis_kN=hysteresis,
        deviation_pct=(reaction / design - 1) / PERCENT if design else None,
        within_tolerance=excess <= 0,
        conclusive=abs(excess) > uncertainty * factor,
        branches=branches,
        warnings=warnings,
        loop=loop,
    )


def _zeroed(jack: Jack, readings: Sequence[JackReading]) -> tuple[Array, list[str]]:
    if len(readings) > MOST_READINGS:
        raise InputError(f"there are more than {MOST_READINGS:,} readings; thin them out")
    points = np.array([(reading.lift_mm, load_kN(reading, jack)) for reading in readings], float)
    if not np.ptp(points, axis=0).all():
        raise InputError("the lift or the load never changes; give a reading for each step")
    lift, load = points[0]
    warnings = []
    if abs(load) <= NO_LOAD * points[:, 1].max() and abs(lift) > jack.lift_uncertainty_mm:
        points[:, 0] -= lift
        warnings.append(f"the dial read {lift:g} mm without load; lifts are taken from there")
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


def _fit_uncertainty(branches: Mapping[str, Branch], noise: float) -> float:
    """Student's interval for the mean of the intercepts. A part was chosen for being straight, so
    its own scatter may understate the noise."""
    from scipy.special import stdtrit

    freedom = max(sum(branch.points - 2 for branch in branches.values()), 1)
    variance = max(sum(branch.sum_of_squares for branch in branches.values()) / freedom, noise**2)
    leverage = sum(branch.leverage for branch in branches.values()) / len(branches) ** 2
    return float(stdtrit(freedom, 0.975) * np.sqrt(variance * leverage))


def _bias(test: JackUpTest, branch: Branch) -> float:
    """What the same fit gets wrong on the predicted curve, where that bends too gently to see."""
    free = next((point.lift_mm for point in test.curve if point.bearing == test.bearing), 0.0)
    top = test.curve[-1].lift_mm if test.top_shell_lift_mm is None else test.top_shell_lift_mm
    lift = np.clip(branch.fitted[:, 0], free, max(top, free))
    if not np.ptp(lift):
        return 0.0
    load = np.interp(lift, *np.array([(p.lift_mm, p.load_kN) for p in test.curve]).T)
    return float(np.polyfit(lift, load, 1)[1]) - test.jack_load_kN


def _loop_warnings(
    test: JackUpTest, first_branch: str, load: float, hysteresis: float | None, bias: float
) -> Iterator[str]:
    load = max(abs(load), abs(test.jack_load_kN))
    if hysteresis is None:
        error = "high" if first_branch == "lifting" else "low"
        yield (
            f"only the {first_branch} branch has a straight part: friction makes the "
            f"result too {error}, by an amount that its uncertainty does not include"
        )
    elif hysteresis < -NO_LOAD * load:
        yield "the lowering line lies above the lifting line, which friction cannot cause"
    elif hysteresis / 2 > test.tolerance_pct * PERCENT * load:
        yield "the jack's friction is greater than the tolerance; check that it stands square"
    if bias > NO_LOAD * load:
        yield (
            "the lines run past a corner of the predicted curve, which adds "
            f"{bias:.2f} kN to the uncertainty; take more readings at small lifts"
        )
