"""The designs of a sweep. Any range of rows is made on its own, and is the same in any chunking."""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array
from shaftline.core.sections.search import Sweep, Value
from shaftline.core.study import Study
from shaftline.optim.space import Axis, Space, Table, space_of

_SOBOL_BITS = 52
_SOBOL_STRIDE = 2**14
_FEISTEL_ROUNDS = 6

_Bits: TypeAlias = NDArray[np.int64]


def sweep_size(study: Study) -> int:
    """How many designs the sweep has; none without a `sweep` section or without variables."""
    if study.sweep is None or not study.variables:
        return 0
    if study.sweep.method != "grid":
        return study.sweep.designs
    return sum(math.prod(points.values()) for _, points in _grid_blocks(study, study.sweep))


def sweep_designs(study: Study, start: int, stop: int) -> Table:
    """A column for each variable, holding the designs numbered from `start` up to `stop`."""
    sweep, space, size = study.sweep, space_of(study), sweep_size(study)
    stop = min(stop, size)
    if sweep is None or start >= stop:
        return space.table([])
    if sweep.method == "grid":
        return _grid(study, sweep, space, start, stop)
    if sweep.method == "sobol":
        return space.at(sobol(len(space.axes), sweep.seed, start, stop))
    return space.at(latin_hypercube(len(space.axes), sweep.seed, size, start, stop))


def sobol(dimensions: int, seed: int, start: int, stop: int) -> Array:
    """These points of SciPy's scrambled Sobol sequence, shaped (dimensions, points).

    SciPy can only walk to `start` from the first point. A point is the exclusive or of the
    direction numbers that its index's Gray code picks, so it can be reached at once (Antonov and
    Saleev, "An economic method of computing LP-tau sequences").
    """
    shift, directions = _direction_numbers(dimensions, seed, (stop - 1).bit_length())
    gray = start ^ (start >> 1)
    picked = [bit for bit in range(gray.bit_length()) if gray >> bit & 1]
    first = shift ^ np.bitwise_xor.reduce(directions[:, picked], axis=1)
    later = np.arange(start + 1, stop)
    flipped = np.bitwise_count((later & -later) - 1)
    changes = np.column_stack([first, directions[:, flipped]])
    return np.asarray(np.bitwise_xor.accumulate(changes, axis=1) * 2.0**-_SOBOL_BITS)


@lru_cache
def _direction_numbers(dimensions: int, seed: int, count: int) -> tuple[_Bits, _Bits]:
    """The first point, and so many direction numbers. Number k is what points 2^k - 1 and 2^k
    differ by, so a process walks the sequence once, at about 1 ns a coordinate."""
    from scipy.stats import qmc

    engine = qmc.Sobol(dimensions, bits=_SOBOL_BITS, rng=seed)

    @cache
    def point(index: int) -> _Bits:
        """They are asked for in rising order."""
        while (left := index - engine.num_generated) > 0:
            engine.random(min(left, _SOBOL_STRIDE))
        return np.asarray(engine.random(1)[0] * 2.0**_SOBOL_BITS, dtype=np.int64)

    shift = point(0)
    directions = np.empty((dimensions, count), dtype=np.int64)
    for bit in range(count):
        directions[:, bit] = point(2**bit - 1) ^ point(2**bit)
    return shift, directions


def latin_hypercube(dimensions: int, seed: int, size: int, start: int, stop: int) -> Array:
    """These points of one hypercube of `size` points, shaped (dimensions, points)."""
    jitter_seed, *keys = np.random.SeedSequence(seed).spawn(dimensions + 1)
    stream = np.random.PCG64(jitter_seed).advance(start * dimensions)
    jitter = np.random.Generator(stream).random((stop - start, dimensions)).T
    strata = np.array([_shuffled(np.arange(start, stop), size, key) for key in keys])
    return np.asarray((strata + jitter) / size)


def _shuffled(rows: NDArray[np.int64], size: int, key: np.random.SeedSequence) -> NDArray[np.int64]:
    """Where a keyed permutation of 0 .. size - 1 sends these rows.

    A Feistel network permutes the least square that holds `size`. A row that lands outside is
    sent through it again until it is back inside, which keeps the map one to one.
    """
    side = math.isqrt(size - 1) + 1
    tables = np.random.default_rng(key).integers(side, size=(_FEISTEL_ROUNDS, side))
    places = rows.copy()
    moving = np.arange(len(rows))
    while len(moving):
        left, right = np.divmod(places[moving], side)
        for table in tables:
            left, right = right, (left + table[right]) % side
        places[moving] = left * side + right
        moving = moving[places[moving] >= size]
    return places


def _grid(study: Study, sweep: Sweep, space: Space, start: int, stop: int) -> Table:
    parts: list[Table] = []
    first = 0
    for chosen, points in _grid_blocks(study, sweep):
        size = math.prod(points.values())
        rows = np.arange(max(start, first), min(stop, first + size)) - first
        first += size
        if len(rows):
            part = {p: np.repeat(c, len(rows)) for p, c in space.table([chosen]).items()}
            for path in reversed(points):
                rows, index = np.divmod(rows, points[path])
                part[path] = _grid_values(space.axes[path], points[path], index)
            parts.append(part)
    return {path: np.concatenate([part[path] for part in parts]) for path in space.axes}


def _grid_values(axis: Axis, points: int, index: NDArray[np.int64]) -> NDArray[np.generic]:
    """Evenly from end to end; a single point is the middle."""
    if points == axis.levels:
        return axis.level(index)
    fraction = index / (points - 1) if points > 1 else np.full(len(index), 0.5)
    if axis.levels is None:
        return np.where(fraction == 1, axis.high, axis.at(fraction))
    return axis.level(np.round(fraction * (axis.levels - 1)).astype(np.int64))


def _grid_blocks(study: Study, sweep: Sweep) -> list[tuple[dict[str, Value], dict[str, int]]]:
    """The choices on which other variables depend, and with each the points of those that apply.

    A variable that does not apply adds no rows, so no design is repeated.
    """
    axes = space_of(study).axes
    controls = [path for path in axes if any(path in axis.when for axis in axes.values())]
    settled = {path: _settled_points(study.variables[path].points, axes[path]) for path in axes}

    def blocks(shared: int) -> Iterator[tuple[dict[str, Value], dict[str, int]]]:
        for choices in product(*(axes[path].choices for path in controls)):
            chosen = dict(zip(controls, choices, strict=True))
            applying = (p for p in axes if p not in chosen and axes[p].applies(chosen))
            yield chosen, {path: settled[path] or shared for path in applying}

    # The most points for each remaining variable that keep within `designs`, and at least two.
    least, most = 2, max(sweep.designs, 2)
    while least < most:
        middle = (least + most + 1) // 2
        fits = sum(math.prod(points.values()) for _, points in blocks(middle)) <= sweep.designs
        least, most = (middle, most) if fits else (least, middle - 1)
    return list(blocks(least))


def _settled_points(asked: int | None, axis: Axis) -> int | None:
    return min(filter(None, (asked, axis.levels)), default=None)
