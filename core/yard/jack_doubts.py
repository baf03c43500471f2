"""What a reader of a measured jack loop must be told before signing it."""

from collections.abc import Iterator

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.units import KN, MM, PERCENT
from shaftline.core.yard.jack_lines import (
    ENOUGH_POINTS,
    MUCH_STIFFER,
    NO_LOAD,
    Branch,
    as_expected,
    hysteresis_of,
)
from shaftline.core.yard.jacking import JackTest


def loop_doubts(
    test: JackTest, split: dict[str, Array], branches: dict[str, Branch], load: float, bias: float
) -> Iterator[str]:
    """`split` holds each branch's readings, and `bias` is what fitting past a corner gets wrong."""
    yield from _of_the_branches(test, split, branches)
    yield from _of_the_loop(test, branches, load, bias)


def _of_the_branches(
    test: JackTest, split: dict[str, Array], branches: dict[str, Branch]
) -> Iterator[str]:
    for name, branch in branches.items():
        if (count := len(branch.lift)) < ENOUGH_POINTS:
            yield f"too few points: the straight part of the {name} branch has {count}; take more"
        if not as_expected(test, branch):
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
    least = max(6 * noise, NO_LOAD * load[-1])
    flat = beyond & (gain > MUCH_STIFFER * max(line.stiffness, 0) * np.maximum(rise, 0) + least)
    return float(lift[-1]) if flat.any() else None


def _of_the_loop(
    test: JackTest, branches: dict[str, Branch], load: float, bias: float
) -> Iterator[str]:
    load = max(abs(load), abs(test.jack_load))
    if (hysteresis := hysteresis_of(branches)) is None:
        error = "high" if "lifting" in branches else "low"
        yield (
            f"only the {next(iter(branches))} branch has a straight part: friction makes the "
            f"result too {error}, by an amount that its uncertainty does not include"
        )
    elif hysteresis < -NO_LOAD * load:
        yield "the lowering line lies above the lifting line, which friction cannot cause"
    elif hysteresis / 2 > test.jack.tolerance_pct * PERCENT * load:
        yield "the jack's friction is greater than the tolerance; check that it stands square"
    if bias > NO_LOAD * load:
        yield (
            "the lines run past a corner of the predicted curve, which adds "
            f"{bias / KN:.2f} kN to the uncertainty; take more readings at small lifts"
        )
