"""The jack's curve in the contact model, which bends as the shaft beds otherwise into its bores.

The jack is raised in steps, and Brent's method finds each change of contact within a step.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np
from scipy.optimize import brentq

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.mounting import mounting_of
from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.units import KN, MM
from shaftline.core.yard.bedded import Bedded
from shaftline.core.yard.jack_curve import JACK, PAST_THE_TOP, SPRING, CurvePoint, reach_of
from shaftline.core.yard.pivoting import Change
from shaftline.core.yard.setups import UNMOVED, Equilibrium, Moves, Prop, Setup

_STEPS_A_REACH = 4
_MOST_STEPS = 200
_RESOLUTION = 2e-8
"""Of the jack's stroke, in metres: 20 N on its spring."""
_CHANGES: dict[tuple[int, bool], Change] = {
    (0, False): "unloads",
    (0, True): "lands",
    (1, False): "leaves_top",
    (1, True): "touches_top",
}
"""By the shell, bottom or top, and whether the shaft now touches it."""


def bedded_curve(
    batch: Batch, condition: str, bearing: str, x: float, moves: Moves = UNMOVED
) -> Iterator[CurvePoint]:
    """Up to a little past the first top shell, or until the bearing is well clear."""
    line, at = batch.once(Bedded, False), line_of(batch).at(x)
    before = line.solve(Setup(condition), moves)
    zero = before.up.deflection(at).item(), before.side.deflection(at).item()
    setup = Setup(condition, props=(Prop(JACK, x, *zero, compliance=SPRING),))
    own, count = before.names.index(bearing), len(before.names)
    reach = reach_of(scalar(mounting_of(batch, condition).supports[bearing].clearance))
    most = np.array([np.inf if before.on_bottom[own] else reach, np.inf])

    @cache
    def solved(stroke: float) -> tuple[Array, Array]:
        """The lift and the load, and the gaps to the shells."""
        if not stroke:
            return np.zeros(2), _gaps(before)
        state = line.solve(setup, moves.with_prop(JACK, stroke), exactly=True)
        load = state.reactions[-1]
        return np.array([max(stroke - load * SPRING, 0), load]), _gaps(state)[:, :count]

    def distances(stroke: float) -> Array:
        place, gaps = solved(stroke)
        return np.append(gaps, np.minimum((most - place) * (1, SPRING), reach))

    stroke, step = 0.0, reach / _STEPS_A_REACH
    yield CurvePoint(0.0, 0.0)
    for _ in range(_MOST_STEPS):
        touched = solved(stroke)[1] < 0
        seated = abs(before.reactions[own]) * SPRING * touched[0, own]
        stroke = _first_change(distances, stroke, stroke + step + seated)
        (lift, load), gaps = solved(stroke)
        point = partial(CurvePoint, float(lift) / MM, float(load) / KN)
        ends, changed = lift >= most[0] or load >= most[1], np.argwhere(touched != (gaps < 0))
        if not len(changed):
            yield point()
        for shell, index in changed.tolist():
            yield point(before.names[index], change := _CHANGES[shell, not touched[shell, index]])
            if index == own and change == "unloads":
                most[0] = min(most[0], lift + reach)
            if change == "touches_top":
                most[1] = min(most[1], load * PAST_THE_TOP)
        if ends or (lift > _STEPS_A_REACH * reach and touched[0, own]):
            return
    raise SolveError(f"the jack for '{bearing}' finds no end to its curve; check where it stands")


def _gaps(state: Equilibrium) -> Array:
    """To the bottom and the top shells. A load on a shell counts as a negative gap, so that each
    passes through zero as the contact changes."""
    gaps = np.clip([state.lifts, state.headroom], _RESOLUTION, 1)
    pressed = -np.abs(state.reactions) * SPRING - _RESOLUTION
    return np.where([state.on_bottom, state.on_top], pressed, gaps)


def _first_change(distances: Callable[[float], Array], start: float, end: float) -> float:
    """Just past the first stroke at which one of the distances changes its sign, or else `end`."""
    signs = np.sign(distances(start))

    def least(stroke: float) -> float:
        return float((signs * distances(stroke))[changing].min())

    changing = signs * distances(end) < 0
    if not changing.any():
        return end
    return min(float(brentq(least, start, end, xtol=_RESOLUTION)) + 2 * _RESOLUTION, end)
