"""The film of a straight journal in a plain rigid bush, from the table that `tabulate` writes."""

from functools import cache
from pathlib import Path

import numpy as np

from shaftline.core.arrays import Array, Mask

TABLE = Path(__file__).with_name("aligned.npy")
SOMMERFELDS = (1e-5, 2e4)
LENGTH_RATIOS = (0.25, 4.0)
_LEAST_GAP = 1e-4


def aligned_film(sommerfeld: Array, length_ratio: Array) -> tuple[Array, Mask]:
    """Least film over radial clearance (1 - eccentricity), and where it lies outside the table.

    It is interpolated in the logarithms of the Sommerfeld number and L/D. Outside the table it is
    a lower bound: capacity grows with length, but no faster than its square, and the film thins no
    faster than the load grows.
    """
    sommerfeld, excess = _within(sommerfeld, length_ratio)
    gap = np.exp(_looked_up(0, sommerfeld, length_ratio)) / excess
    shortest, longest = LENGTH_RATIOS
    return gap, (gap < _LEAST_GAP) | ((length_ratio < shortest) | (length_ratio > longest))


def aligned_friction(sommerfeld: Array, length_ratio: Array) -> Array:
    """The friction torque over that of a centred journal (Petroff's)."""
    sommerfeld, excess = _within(sommerfeld, length_ratio)
    return np.asarray(np.exp(_looked_up(1, sommerfeld, length_ratio)) * np.sqrt(excess))


def _within(sommerfeld: Array, length_ratio: Array) -> tuple[Array, Array]:
    """The nearest load in the table, and how many times heavier the real one is."""
    sommerfeld = sommerfeld * np.maximum(LENGTH_RATIOS[0] / length_ratio, 1) ** 2
    return np.clip(sommerfeld, *SOMMERFELDS), np.maximum(sommerfeld / SOMMERFELDS[1], 1)


def _looked_up(quantity: int, sommerfeld: Array, length_ratio: Array) -> Array:
    table = _table()[quantity]
    rows, width = table.shape
    row, down = _cell(sommerfeld, SOMMERFELDS, rows)
    column, across = _cell(length_ratio, LENGTH_RATIOS, width)
    if column.size == 1:
        line = table[:, column.item()] * (1 - across) + table[:, column.item() + 1] * across
        return np.asarray(line.take(row) + np.diff(line).take(row) * down)
    corner, flat = row * width + column, table.ravel()
    a, b, c, d = (flat[offset:].take(corner) for offset in (0, 1, width, width + 1))
    upper = a + (b - a) * across
    return np.asarray(upper + (c + (d - c) * across - upper) * down)


def _cell(value: Array, ends: tuple[float, float], points: int) -> tuple[np.ndarray, Array]:
    """On a grid that is even in the logarithm. NaN goes to the first cell, and stays NaN."""
    place = np.log(value / ends[0]) * ((points - 1) / np.log(ends[1] / ends[0]))
    index = np.fmin(np.fmax(place, 0), points - 2).astype(np.intp)
    return index, np.clip(place - index, 0, 1)


@cache
def _table() -> Array:
    return np.asarray(np.load(TABLE), dtype=np.float64)
