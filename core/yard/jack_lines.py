"""The line of each branch of a measured jack-up loop, along which the bearing is free.

Points are rows of lift in mm and load in kN, as they were read.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.errors import InputError
from shaftline.core.records import HIDDEN
from shaftline.core.yard.jack_up import JackUpTest
from shaftline.core.yard.straight_parts import Index, straight_part

# These decide which readings are fitted, and what is warned of or refused.
NO_LOAD = 0.01
_ENOUGH_POINTS = 4
_MUCH_STIFFER = 3
_UNLIKE = 1.5
_CREDIBLE_STIFFNESS = (1 / 30, 10)
_SEATED = 0.25


@dataclass(frozen=True)
class Branch:
    """The least-squares line through the straight part of the lifting or the lowering branch."""

    zero_lift_load_kN: float
    stiffness_kN_mm: float
    points: int
    from_mm: float
    to_mm: float
    fitted: Array = field(repr=False, compare=False, metadata=HIDDEN)

    @property
    def sum_of_squares(self) -> float:
        lift, load = self.fitted.T
        return float(np.sum((load - self.zero_lift_load_kN - self.stiffness_kN_mm * lift) ** 2))

    @property
    def leverage(self) -> float:
        """The variance of the load at zero lift over that of one reading."""
        lift = self.fitted[:, 0]
        return float(np.mean(lift**2) / (self.points * np.var(lift)))


def free_lines(
    test: JackUpTest,
    loop: Mapping[str, Array],
    scale: Array,
    noise: float,
    between_mm: tuple[float, float] | None,
) -> dict[str, Branch]:
    """Of the branches that have one. `noise` is a share of `scale`, the ranges of lift and load."""
    branches = {}
    for name, rows in loop.items():
        if between_mm is None:
            part = straight_part(rows / scale, noise, test.stiffness_kN_mm * scale[0] / scale[1])
            part = _before_the_corner(test, rows, part)
        else:
            part = np.flatnonzero((rows[:, 0] >= between_mm[0]) & (rows[:, 0] <= between_mm[1]))
        if (branch := _line(rows, part)) and (between_mm or _is_free(test, branch)):
            branches[name] = branch
    if not branches and between_mm:
        raise InputError("no branch has two readings between the lifts given; widen the range")
    if not branches:
        raise InputError(
            "the readings have no straight part with the bearing free, which should rise by about "
            f"{test.stiffness_kN_mm:.1f} kN/mm; check the units, or lift further and take at "
            f"least {_ENOUGH_POINTS} readings each way once the shaft rises easily"
        )
    return branches


def branch_warnings(
    test: JackUpTest, loop: Mapping[str, Array], branches: Mapping[str, Branch]
) -> Iterator[str]:
    for name, line in branches.items():
        if (count := line.points) < _ENOUGH_POINTS:
            yield f"too few points: the straight part of the {name} branch has {count}; take more"
        if not _as_expected(test, line):
            cause = "a neighbour may be unloaded, or the supports softer than the study has them"
            if line.stiffness_kN_mm > test.stiffness_kN_mm:
                cause = "the bearing may not be free yet"
            yield (
                f"the {name} line has {line.stiffness_kN_mm:.1f} kN/mm where "
                f"{test.stiffness_kN_mm:.1f} is expected: {cause}; check the units too"
            )
    if (up := branches.get("lifting")) and _ends_flat(loop["lifting"], up):
        yield (
            f"the curve goes flat at about {loop['lifting'][-1, 0]:.2f} mm: the shaft has touched "
            "a top shell; do not raise the pressure further"
        )


def _ends_flat(rows: Array, line: Branch) -> bool:
    """Whether the load goes on rising while the shaft hardly does."""
    lift, load = rows.T
    rise, gain = np.maximum(lift[-1] - lift, 0), load[-1] - load
    beyond = np.arange(len(rows)) >= np.flatnonzero(load == line.fitted[-1, 1])[0]
    least = max(6 * np.sqrt(line.sum_of_squares / line.points), NO_LOAD * load[-1])
    return bool((gain > _MUCH_STIFFER * max(line.stiffness_kN_mm, 0) * rise + least)[beyond].any())


def _before_the_corner(test: JackUpTest, rows: Array, part: Index | None) -> Index | None:
    """Beside an engine bearing the straight part may hold just two readings. They are a better
    guide than a long line of another slope, taken once a neighbour has unloaded."""
    start, end, found = test.straight_from_mm, test.straight_to_mm, _line(rows, part)
    if start is None or end is None or found is None or _as_expected(test, found):
        return part
    early = np.flatnonzero((rows[:, 0] > start) & (rows[:, 0] < min(end, found.from_mm)))
    line = _line(rows, early)
    return early if line and _as_expected(test, line) else part


def _as_expected(test: JackUpTest, line: Branch) -> bool:
    expected = test.stiffness_kN_mm
    return not expected or 1 / _UNLIKE < line.stiffness_kN_mm / expected < _UNLIKE


def _line(rows: Array, part: Index | None) -> Branch | None:
    if part is None or len(set(rows[part, 0])) < 2:
        return None
    lift, load = rows[part].T
    stiffness, at_zero = map(float, np.polyfit(lift, load, 1))
    return Branch(at_zero, stiffness, len(lift), float(lift.min()), float(lift.max()), rows[part])


def _is_free(test: JackUpTest, line: Branch) -> bool:
    """Not the shaft still in its bearing, nor the knee after that, nor a slip of the units."""
    expected, (least, most) = test.stiffness_kN_mm, _CREDIBLE_STIFFNESS
    stiffer = line.stiffness_kN_mm > _MUCH_STIFFER * expected
    if stiffer and line.zero_lift_load_kN < _SEATED * line.fitted[:, 1].max():
        return False
    return not expected or least < line.stiffness_kN_mm / expected < most
