"""The line of each branch of a jack's loop, along which the bearing is free."""

from dataclasses import dataclass

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.errors import InputError
from shaftline.core.units import KN, MM
from shaftline.core.yard.jacking import JackTest
from shaftline.core.yard.straight_parts import Index, straight_part

# These decide which readings are fitted, and what is warned of or refused.
ENOUGH_POINTS = 4
MUCH_STIFFER = 3
NO_LOAD = 0.01
_UNLIKE = 1.5
_CREDIBLE_STIFFNESS = (1 / 30, 10)
_SEATED = 0.25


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


def free_lines(
    test: JackTest,
    split: dict[str, Array],
    scale: Array,
    noise: float,
    between: tuple[float, float] | None,
) -> dict[str, Branch]:
    """Of the branches that have one. `noise` is a share of `scale`, the ranges of lift and load."""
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
            f"least {ENOUGH_POINTS} readings each way once the shaft rises easily"
        )
    return branches


def hysteresis_of(branches: dict[str, Branch]) -> float | None:
    return branches["lifting"].at_zero - branches["lowering"].at_zero if len(branches) > 1 else None


def _before_the_corner(test: JackTest, rows: Array, part: Index | None) -> Index | None:
    """Beside an engine bearing the straight part may hold just two readings. They are a better
    guide than a long line of another slope, taken once a neighbour has unloaded."""
    if (
        test.straight_part is None
        or (found := _line(rows, part)) is None
        or as_expected(test, found)
    ):
        return part
    start, end = test.straight_part
    early = np.flatnonzero((rows[:, 0] > start) & (rows[:, 0] < min(end, found.lift.min())))
    line = _line(rows, early)
    return early if line and as_expected(test, line) else part


def as_expected(test: JackTest, line: Branch) -> bool:
    return not test.stiffness or 1 / _UNLIKE < line.stiffness / test.stiffness < _UNLIKE


def _line(rows: Array, part: Index | None) -> Branch | None:
    if part is None or len(set(rows[part, 0])) < 2:
        return None
    lift, load = rows[part].T
    stiffness, at_zero = map(float, np.polyfit(lift, load, 1))
    return Branch(lift, load, at_zero, stiffness)


def _is_free(test: JackTest, line: Branch) -> bool:
    """Not the shaft still in its bearing, nor the knee after that, nor a slip of the units."""
    stiffer = line.stiffness > MUCH_STIFFER * test.stiffness
    if stiffer and line.at_zero < _SEATED * line.load.max():
        return False
    least, most = _CREDIBLE_STIFFNESS
    return not test.stiffness or least < line.stiffness / test.stiffness < most
