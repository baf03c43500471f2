"""How far each offset may lie from its value before a required criterion fails."""

from dataclasses import replace

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.effort import Effort, effort_for
from shaftline.optim.local.plan import keeping
from shaftline.optim.local.samples import is_coupled, required_criteria
from shaftline.optim.local.subproblems import Extreme
from shaftline.optim.local.successive import solve_successively
from shaftline.optim.local.tangents import linearise
from shaftline.optim.records import Interval, Window

_RESOLUTION, _FIRST_STEP = 1e-4, 0.1
"""In mm or mrad, in a higher model."""
_ROUNDS_TO_WIDEN, _COARSE_RESOLUTION = 4, 5e-3
_BEYOND = 1e-5
"""Of a range: a look past a window's end, to see what fails there."""


def window_alone(line: Study, box: Box, index: int) -> Window:
    """With every other offset as `line`, which must pass, has it. A yard's error heeds neither
    steps nor the variable's range, so this looks as far again beyond each end of it."""
    required = required_criteria(line)
    own = box.only(np.arange(len(box.paths)) == index).without_steps()
    own = replace(own, low=own.low - own.roomy_width, high=own.high + own.roomy_width)
    effort = effort_for(thorough=True, coupled=is_coupled(required))
    if effort.local:
        # Short steps at first, so that none leaps over a stretch that fails.
        effort = replace(effort, resolution=_RESOLUTION, radius=_FIRST_STEP / float(own.scale[0]))
    return _window(linearise(line, own, required), own, 0, effort)


def window_at_most(constraints: Constraints, box: Box, index: int, effort: Effort) -> Interval:
    """With the other offsets set anew to suit, and all within their ranges."""
    window = _window(constraints, box.without_steps(), index, effort)
    return Interval(window.min, window.max)


def local_window_at_most(line: Study, box: Box, index: int) -> Interval:
    """The same in a higher model, where it is as wide as a few rounds find it. Its ends pass."""
    effort = replace(effort_for(thorough=False, coupled=True), rounds=_ROUNDS_TO_WIDEN)
    effort = replace(effort, resolution=_COARSE_RESOLUTION)
    return window_at_most(linearise(line, box, required_criteria(line)), box, index, effort)


def _window(constraints: Constraints, box: Box, index: int, effort: Effort) -> Window:
    start = box.given
    floors = keeping(0, constraints.margins(start))
    along = np.eye(len(start))[index]
    ends = [
        solve_successively(Extreme(floors, sign * along), constraints, box, start, effort)
        for sign in (-1, 1)
    ]
    beyond = _BEYOND * box.width * along
    below = _failing(constraints, box, ends[0], -beyond)
    above = _failing(constraints, box, ends[1], beyond)
    return Window(float(ends[0][index]), float(ends[1][index]), float(start[index]), below, above)


def _failing(constraints: Constraints, box: Box, end: Array, step: Array) -> str | None:
    if not step.any() or (end + step < box.low).any() or (end + step > box.high).any():
        return None
    planes = constraints.near(end)
    here, there = planes.margins_at(end), planes.margins_at(end + step)
    # The first to reach zero, which need not be the lowest: that one may not move at all.
    falling = there < here
    steps_left = np.where(falling, here / np.where(falling, here - there, 1), np.inf)
    return planes.checks[steps_left.argmin()].title
