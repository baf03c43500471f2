"""Writes aligned.npy from the Reynolds solution: `python -m shaftline.core.bearing.tabulate`."""

import math

import numpy as np
from scipy.interpolate import CubicSpline

from shaftline.core.arrays import Array
from shaftline.core.bearing.aligned import LENGTH_RATIOS, SOMMERFELDS, TABLE
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.elasticity import Foundation
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.mesh import mesh_of

_SHAPE = (384, 49)
_MESHES = ((24, 8), (48, 12), (96, 24), (192, 48))
_CLEARANCE = 1e-3


def aligned_bush(eccentricity: float, length_ratio: float) -> Array:
    """The Sommerfeld number, and friction over Petroff's, extrapolated from the finest meshes."""
    bore = Bore(
        radius=1,
        length=2 * length_ratio,
        clearance=_CLEARANCE,
        lands=None,
        foundation=Foundation(),
        roughness=1e-9 * _CLEARANCE,
        contact_modulus=1,
        friction=0,
        axis=lambda along: np.zeros((2, 1)),
    )
    position = np.array([[-eccentricity * _CLEARANCE], [0]])
    film = Film.on(mesh_of(bore, _MESHES[0]), bore, 1, 1, position)
    results = []
    for size in (_MESHES[0], *_MESHES):
        solved = film.remeshed(size).with_pressure_solved(1e-7, 100)
        assert solved is not None
        film = solved
        load = np.hypot(*film.forces.sum(axis=1))
        petroff = math.tau * bore.length / _CLEARANCE
        results.append([load / bore.projected_area * _CLEARANCE**2, film.torque / petroff])
    coarse, fine = np.array(results[-2:])
    return np.asarray(fine + (fine - coarse) / 3)


def table() -> Array:
    """The logarithms of 1 - eccentricity and of friction, on the grid that `aligned` reads."""
    odds = np.concatenate([np.linspace(-13, -4, 4), np.linspace(-3, 10.5, 19)])
    gaps = 1 / (1 + np.exp(odds))
    ratios, wanted = _logarithms(LENGTH_RATIOS, 9), _logarithms(SOMMERFELDS, _SHAPE[0])
    by_ratio = []
    for ratio in np.exp(ratios):
        sommerfeld, friction = np.log([aligned_bush(1 - gap, ratio) for gap in gaps]).T
        by_ratio.append(CubicSpline(sommerfeld, np.column_stack([odds, friction]))(wanted))
    odds, friction = CubicSpline(ratios, by_ratio)(_logarithms(LENGTH_RATIOS, _SHAPE[1])).T
    return np.array([-np.log1p(np.exp(odds)), friction])


def _logarithms(ends: tuple[float, float], count: int) -> Array:
    return np.linspace(math.log(ends[0]), math.log(ends[1]), count)


if __name__ == "__main__":
    np.save(TABLE, table().astype(np.float32))
