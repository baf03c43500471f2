"""How far each offset may lie from its value before a required criterion fails."""

from dataclasses import dataclass, replace

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.study import Study
from shaftline.optim.offsets.goals import Reach
from shaftline.optim.offsets.plan import keeping
from shaftline.optim.offsets.samples import is_slow, required_criteria
from shaftline.optim.offsets.successive import Effort, effort_for, pursue
from shaftline.optim.offsets.surface import Surface, sampler_of, survey
from shaftline.optim.offsets.variables import Box

_BEYOND = 1e-5
"""Of a range: a look past a window's end, to see what fails there."""


@dataclass(frozen=True)
class Window:
    min: float
    max: float
    below: str | None
    """The check that fails below `min`; None if none does as far as was looked."""
    above: str | None


def window_alone(line: Study, box: Box, index: int) -> Window:
    """With every other offset as `line`, which must pass, has it. A yard's error heeds neither
    steps nor the variable's range, so this looks as far again beyond each end of it."""
    required = required_criteria(line)
    own = box.only(index).without_steps()
    own = replace(own, low=own.low - own.roomy_width, high=own.high + own.roomy_width)
    surface = survey(sampler_of(line, own), own, required)
    return _window(surface, own, 0, effort_for(thorough=True, slow=is_slow(required)))


def window_at_most(surface: Surface, box: Box, index: int, effort: Effort) -> Window:
    """With the other offsets set anew to suit, and all within their ranges."""
    return _window(surface, box.without_steps(), index, effort)


def _window(surface: Surface, box: Box, index: int, effort: Effort) -> Window:
    start = box.given
    floors = keeping(0, surface.margins(start))
    along = np.eye(len(start))[index]
    ends = [pursue(Reach(floors, sign * along), surface, box, start, effort) for sign in (-1, 1)]
    beyond = _BEYOND * box.width * along
    below = _failing(surface, box, ends[0], -beyond)
    above = _failing(surface, box, ends[1], beyond)
    return Window(float(ends[0][index]), float(ends[1][index]), below, above)


def _failing(surface: Surface, box: Box, end: Array, step: Array) -> str | None:
    if not step.any() or (end + step < box.low).any() or (end + step > box.high).any():
        return None
    planes = surface.near(end)
    here, there = planes.margins_at(end), planes.margins_at(end + step)
    # The first to reach zero, which need not be the lowest: that one may not move at all.
    falling = there < here
    steps_left = np.where(falling, here / np.where(falling, here - there, 1), np.inf)
    return planes.checks[steps_left.argmin()].title
