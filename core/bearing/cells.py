"""The cells along a bore, drawn together at its ends, at its knuckle and where the load is high."""

import math

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.bore import Bore

_SHORTEST_END, _LONGEST_END = 0.002, 1 / 16
_SPREAD = np.cos(np.linspace(0, math.pi, 257))


def cells_of(bore: Bore, count: int, density: tuple[Array, Array] | None) -> tuple[Array, Array]:
    """Their faces and places. The end cells are the foundation's `edge_length` on any mesh."""
    half = bore.length / 2
    end = min(
        max(bore.foundation.edge_length, _SHORTEST_END * bore.length), _LONGEST_END * bore.length
    )
    samples = (end - half) * _SPREAD
    from_end, parts = half - np.abs(samples), [np.ones_like(samples)]
    if bore.knuckle is not None:
        parts.append(1 / (np.abs(samples - bore.knuckle) + 3 * end))
    if density is None:
        parts.append(1 / (from_end + end))
    else:
        # A loaded edge decides the least film, and changes within a few end cells.
        loaded = np.interp(samples, *density)
        parts += [loaded / from_end, loaded * loaded / np.sqrt(from_end)]
    total = sum(share / share[-1] for share in (integral(samples, part) for part in parts))
    running = np.asarray(total) * ((count - 2) / len(parts))
    if bore.knuckle is not None:
        running = _centred(running, float(np.interp(bore.knuckle, samples, running)))
    faces = np.concatenate([[-half], divided(samples, running, count - 2), [half]])
    places = (faces[:-1] + faces[1:]) / 2
    if bore.knuckle is not None:
        places[np.abs(places - bore.knuckle).argmin()] = bore.knuckle
    places[[0, -1]] = faces[[0, -1]]
    return faces, places


def _centred(running: Array, knuckle: float) -> Array:
    """A running count of cells, stretched so that the knuckle is in the middle of one. Results
    then hardly jump when a moving knuckle passes to the next cell."""
    if not 1 < knuckle < running[-1] - 1:
        return running
    known, wanted = [0, knuckle, running[-1]], [0, math.floor(knuckle) + 0.5, running[-1]]
    return np.asarray(np.interp(running, known, wanted))


def integral(x: Array, density: Array) -> Array:
    return np.concatenate([[0], np.cumsum((x[1:] - x[:-1]) * (density[1:] + density[:-1]) / 2)])


def divided(x: Array, running: Array, parts: int) -> Array:
    return np.asarray(np.interp(np.arange(parts + 1) * (running[-1] / parts), running, x))
