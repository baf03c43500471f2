"""Warnings about how a study's variables are set up, found by solving the designs in question."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.errors import SolveError
from shaftline.core.sections.paths import locate
from shaftline.core.sections.search import Variable, is_margin
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.samples import required_criteria, sample
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.local.tangents import linearise
from shaftline.optim.objectives import MARGIN, objectives_of
from shaftline.optim.records import Window
from shaftline.optim.search.trial import LocalSearch, Row, with_offsets
from shaftline.optim.space import Design, space_of, with_design

_FELT = 1e-6
"""A smaller change of a margin is rounding."""
_SLOPED = 1e-2
_AT_END = 1e-3
_BEYOND = 0.1
"""Of a range: how far past its end to look."""
_WORTH_SAYING = 0.005
"""A gain in margin, or as a share of any other objective."""


def narrow_windows(study: Study, windows: Mapping[str, Window]) -> Iterator[str]:
    for path, window in windows.items():
        width, step = window.max - window.min, study.variables[path].step
        if step is not None and width < step:
            yield (
                f"the window of {path}, {window.min:.3f} to {window.max:.3f}, is narrower than its "
                f"step of {step:g}, so it may not be possible to set it; use a finer step"
            )


def idle_variables(study: Study, design: Design) -> list[str]:
    """One that has no slope at the design is tried at its ends and its middle, or in its other
    choices, with the rest held."""
    line, axes = with_design(study, design), space_of(study).axes
    criteria = required_criteria(line) | Secondary(tuple(objectives_of(line))).criteria(line)
    found, sloped = [], _sloped(line, design, criteria)
    for path in design if criteria else ():
        axis = axes[path]
        controls = any(path in other.when for other in axes.values())
        values = axis.spread(len(axis.choices) or 3)
        with suppress(SolveError):
            if len(values) > 1 and not controls and path not in sloped:
                margins = sample(line, {path: values}, criteria).margins
                if np.ptp(margins, axis=0).max(initial=0) <= _FELT:
                    found.append(
                        f"no required check responds to {path}, and no objective does; remove the "
                        "variable, or add the check that should decide it"
                    )
    return found


def _sloped(line: Study, design: Design, criteria: Mapping[str, Criterion]) -> set[str]:
    axes = space_of(line).axes
    box = Box.of(line, {path: line.variables[path] for path in design if axes[path].real})
    with suppress(SolveError):
        slopes = linearise(line, box, criteria).near(box.given).table[1:]
        change = np.abs(slopes).max(axis=(1, 2), initial=0) * box.scale
        return set(compress(box.paths, change > _SLOPED))
    return set()


def held_back(study: Study, design: Design, tie: float) -> list[str]:
    """Where the first objective gains more than the tie, once ranges whose ends the design lies at
    or near are widened. Steps play no part, and nor do the tolerances."""
    axes = space_of(study).axes
    ranges = {p: study.variables[p] for p in design if axes[p].real and axes[p].levels != 1}
    box = Box.of(study, ranges).without_steps()
    if not _at_ends(box, design, _BEYOND).any():
        return []
    inside = _optimised(study, box, design)
    if inside["error"] is not None or not (ends := _at_ends(box, inside, _AT_END)).any():
        return []
    beyond = _optimised(study, _widened(study, box, ends), inside)
    if beyond["error"] is not None:
        return []
    first = objectives_of(study)[0] if inside["feasible"] else MARGIN
    name, sign = first.response, 1 if first.maximised else -1
    before, after = inside[name], beyond[name]
    size = 1.0 if is_margin(name) else abs(before or 0)
    if before is None or sign * (after - before) <= max(tie, _WORTH_SAYING) * size:
        return []
    point = np.array([beyond[path] for path in box.paths])
    passed = np.maximum(box.low - point, point - box.high) > _AT_END * box.scale
    return [
        f"the winner is held back by the end of the range of {path}, at {inside[path]:g}: with "
        f"{beyond[path]:.4g} the best {name} as drawn goes from {before:.4g} to {after:.4g}"
        for path, past in zip(box.paths, passed, strict=True)
        if past
    ]


def _at_ends(box: Box, design: Mapping[str, Any], within: float) -> Array:
    """-1 at the low end, 1 at the high end, and 0 between."""
    share = (np.array([design[path] for path in box.paths], dtype=float) - box.low) / box.scale
    return np.select([share <= within, share >= 1 - within], [-1.0, 1.0])


def _widened(study: Study, box: Box, ends: Array) -> Box:
    """But not to a value that the field does not allow."""
    wider = box.high.copy(), box.low.copy()
    for index in np.flatnonzero(ends):
        side = wider[int(ends[index] < 0)]
        value = side[index] + ends[index] * _BEYOND * box.scale[index]
        if not locate(study, box.paths[index]).rejects(np.array([value])).any():
            side[index] = value
    return replace(box, high=wider[0], low=wider[1])


def _optimised(study: Study, box: Box, start: Mapping[str, Any]) -> Row:
    ranges = {
        path: Variable(min=low, max=high)
        for path, low, high in zip(box.paths, box.low.tolist(), box.high.tolist(), strict=True)
    }
    loose = study.model_copy(update={"variables": study.variables | ranges, "tolerances": {}})
    design = space_of(loose).design(start)
    return with_offsets(loose, design, box.paths, LocalSearch().secondary(loose), known=design)
