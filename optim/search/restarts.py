"""Further starts of the local optimiser in a higher model, where the trials made too few."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from shaftline.core.sections.search import Search
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.mapping import Mapper
from shaftline.optim.objectives import row_passes
from shaftline.optim.search.trial import Row, applying, with_offsets
from shaftline.optim.space import Design, space_of

STARTS, STARTS_WHILE_NONE_PASSES = 4, 16

_SLOPE_SCATTER_MRAD = 0.15
_OFFSET_SCATTER = 0.05
"""Of a range."""


def restarted(
    study: Study,
    best: Row,
    made: int,
    paths: Sequence[str],
    secondary: Secondary | None,
    mapper: Mapper,
) -> list[Row]:
    """Rows with the choices of the `best` one, after `made` starts. They come in fixed rounds, so
    that they do not depend on the workers."""
    rows: list[Row] = []
    design = space_of(study).design(best)
    if not (paths := applying(study, design, paths)):
        return rows
    for first in range(0, STARTS_WHILE_NONE_PASSES, STARTS):
        numbers = range(max(first, made), first + STARTS)
        rows += mapper(partial(_from_start, study, design, paths, secondary), numbers)
        if any(map(row_passes, [best, *rows])):
            break
    return [row | {"source": "restart", "design": None} for row in rows]


def _from_start(
    study: Study, design: Design, paths: Sequence[str], secondary: Secondary | None, number: int
) -> Row:
    """From the study's own values, or from scattered ones. Of most starts only the geometry and the
    bores' slopes are drawn, and the linear model sets the heights to suit."""
    box = Box.of(study, {path: study.variables[path] for path in paths})
    if number == 1:
        return with_offsets(study, design, paths, secondary, known=box.values(box.given))
    rng = np.random.default_rng([(study.search or Search()).seed, number])
    slopes = np.array([path.endswith("slope_mrad") for path in paths])
    spread = np.where(slopes, _SLOPE_SCATTER_MRAD, _OFFSET_SCATTER * box.scale)
    near = np.array([design[path] for path in paths]) + spread * rng.normal(size=len(paths))
    point = np.where(box.offsets, near, rng.uniform(box.low, box.high))
    drawn = ~box.offsets | (slopes & (number > 0))
    if number and not (drawn.any() and number % 4):
        drawn[:] = True
    return with_offsets(study, design, paths, secondary, known=box.only(drawn).values(point[drawn]))
