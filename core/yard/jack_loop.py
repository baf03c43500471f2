"""A bearing's reaction from a measured loop of jack load against lift.

The jack load is the mean of the lifting and the lowering line at zero lift, which cancels the
jack's friction (Orsulic and Covo, 1999).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np
from scipy.special import stdtrit

from shaftline.core.arrays import Array
from shaftline.core.errors import InputError
from shaftline.core.study.fields import Number, Section
from shaftline.core.study.yard import Jack
from shaftline.core.units import BAR, KN, MM, PERCENT
from shaftline.core.yard.jacking import JackTest
from shaftline.core.yard.straight_parts import Index, noise_of, straight_part

MOST_READINGS = 20_000

# These decide which readings are fitted, and what is warned of or refused.
_ENOUGH_POINTS = 4
_UNLIKE = 1.5
_MUCH_STIFFER = 3
_CREDIBLE_STIFFNESS = (1 / 30, 10)
_REVERSAL = 0.2
_NO_LOAD = 0.01
_SEATED = 0.25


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
class Branch:
    """The line through a straight part, whose points are `lift` and `load`."""

    lift: Array
    load: Array
    at_zero: float
    stiffness: float

    @property
    def scatter(self) -> float:
        return float(np.sum((self.load - self.at_zero - self.stiffness * self.lift) ** 2))

    @property
    def leverage(self) -> float:
        """The variance of the load at zero lift over that of one reading."""
        return float(np.mean(self.lift**2) / (len(self.lift) * np.var(self.lift)))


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
        reaction, hysteresis = self.jack_load * factor, _hysteresis(self.branches)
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
    branches = {}
    for name, rows in split.items():
        if between is None:
            part = straight_part(rows / scale, noise, test.stiffness * scale[0] / scale[1])
            part = _before_the_corner(test, rows, part)
        else:
            part = np.flatnonzero((rows[:, 0] >= between[0]) & (rows[:, 0] <= between[1]))
        if (branch := _line(rows, part)) and (between or _is_free(test, branch)):
            branches[name] = branch
    if not branches and between:
        raise InputError("no branch has two readings between the lifts given; widen the range")
    if not branches:
        raise InputError(
            "the readings have no straight part with the bearing free, which should rise by about "
            f"{test.stiffness * MM / KN:.1f} kN/mm; check the units, or lift further and take at "
            f"least {_ENOUGH_POINTS} readings each way once the shaft rises easily"
        )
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
    warnings += [
        *_of_the_branches(test, split, branches),
        *_of_the_loop(test, branches, load, bias),
    ]
    return Loop(test, split, branches, load, float(uncertainty), warnings)


def _zeroed(jack: Jack, readings: Sequence[JackReading]) -> tuple[Array, list[str]]:
    if len(readings) > MOST_READINGS:
        raise InputError(f"there are more than {MOST_READINGS:,} readings; thin them out")
    points = np.array([(reading.lift_mm * MM, load_of(reading, jack)) for reading in readings])
    if not np.ptp(points, axis=0).all():
        raise InputError("the lift or the load never changes; give a reading for each step")
    lift, load = points[0]
    warnings = []
    if abs(load) <= _NO_LOAD * points[:, 1].max() and abs(lift) > jack.lift_uncertainty_mm * MM:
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


def _before_the_corner(test: JackTest, rows: Array, part: Index | None) -> Index | None:
    """Beside an engine bearing the straight part may hold just two readings. They are a better
    guide than a long line of another slope, taken once a neighbour has unloaded."""
    if test.straight_part is None or (found := _line(rows, part)) is None or _alike(test, found):
        return part
    start, end = test.straight_part
    early = np.flatnonzero((rows[:, 0] > start) & (rows[:, 0] < min(end, found.lift.min())))
    line = _line(rows, early)
    return early if line and _alike(test, line) else part


def _alike(test: JackTest, line: Branch) -> bool:
    return not test.stiffness or 1 / _UNLIKE < line.stiffness / test.stiffness < _UNLIKE


def _line(rows: Array, part: Index | None) -> Branch | None:
    if part is None or len(set(rows[part, 0])) < 2:
        return None
    lift, load = rows[part].T
    stiffness, at_zero = map(float, np.polyfit(lift, load, 1))
    return Branch(lift, load, at_zero, stiffness)


def _is_free(test: JackTest, line: Branch) -> bool:
    """Not the shaft still in its bearing, nor the knee after that, nor a slip of the units."""
    stiffer = line.stiffness > _MUCH_STIFFER * test.stiffness
    if stiffer and line.at_zero < _SEATED * line.load.max():
        return False
    least, most = _CREDIBLE_STIFFNESS
    return not test.stiffness or least < line.stiffness / test.stiffness < most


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


def _hysteresis(branches: dict[str, Branch]) -> float | None:
    return branches["lifting"].at_zero - branches["lowering"].at_zero if len(branches) > 1 else None


def _of_the_branches(
    test: JackTest, split: dict[str, Array], branches: dict[str, Branch]
) -> Iterator[str]:
    for name, branch in branches.items():
        if (count := len(branch.lift)) < _ENOUGH_POINTS:
            yield f"too few points: the straight part of the {name} branch has {count}; take more"
        if not _alike(test, branch):
            cause = "a neighbour may be unloaded, or the supports softer than the study has them"
            if branch.stiffness > test.stiffness:
                cause = "the bearing may not be free yet"
            yield (
                f"the {name} line has {branch.stiffness * MM / KN:.1f} kN/mm where "
                f"{test.stiffness * MM / KN:.1f} is expected: {cause}; check the units too"
            )
    if (up := branches.get("lifting")) and (flat := _flat_end(split["lifting"], up)):
        yield (
            f"the curve goes flat at about {flat / MM:.2f} mm: the shaft has touched a top "
            "shell; do not raise the pressure further"
        )


def _flat_end(rows: Array, line: Branch) -> float | None:
    """The lift at which the load goes on rising while the shaft hardly does."""
    lift, load = rows.T
    noise = np.sqrt(line.scatter / len(line.lift))
    rise, gain = lift[-1] - lift, load[-1] - load
    beyond = np.arange(len(rows)) >= np.flatnonzero(load == line.load[-1])[0]
    least = max(6 * noise, _NO_LOAD * load[-1])
    flat = beyond & (gain > _MUCH_STIFFER * max(line.stiffness, 0) * np.maximum(rise, 0) + least)
    return float(lift[-1]) if flat.any() else None


def _of_the_loop(
    test: JackTest, branches: dict[str, Branch], load: float, bias: float
) -> Iterator[str]:
    load = max(abs(load), abs(test.jack_load))
    if (hysteresis := _hysteresis(branches)) is None:
        error = "high" if "lifting" in branches else "low"
        yield (
            f"only the {next(iter(branches))} branch has a straight part: friction makes the "
            f"result too {error}, by an amount that its uncertainty does not include"
        )
    elif hysteresis < -_NO_LOAD * load:
        yield "the lowering line lies above the lifting line, which friction cannot cause"
    elif hysteresis / 2 > test.jack.tolerance_pct * PERCENT * load:
        yield "the jack's friction is greater than the tolerance; check that it stands square"
    if bias > _NO_LOAD * load:
        yield (
            "the lines run past a corner of the predicted curve, which adds "
            f"{bias / KN:.2f} kN to the uncertainty; take more readings at small lifts"
        )
