"""The shaft's flexibility and weight, integrated from its aft end.

The shaft is a Timoshenko beam: with M the moment and V the shear, its section turns by
theta' = M / EI and its axis rises by v' = theta - V / (kappa G A). Every response is a sum of
running integrals of these. That is the method of initial parameters (Sitic, 2024, section 6.4),
here with Gauss quadrature for cones. No stiffness of a single segment is ever formed, so a very
short segment adds a very small term and costs no accuracy.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array, pick, side_by_side
from shaftline.core.shaft.profile import Profile

# Five points integrate a cylinder exactly, and a cone to rounding while its wall changes by
# no more than a tenth.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_TAPER_A_PIECE = 0.1
_ZERO = np.zeros((1, 1))


class Flexibility(NamedTuple):
    """Integrals from the aft end, over s, of 1/EI, s/EI, s^2/EI and 1/(kappa G A)."""

    zeroth: Array
    first: Array
    second: Array
    shear: Array


class _Distributed(NamedTuple):
    """An upward load q0 + q1 t + q2 t^2 along each piece, and at each piece's start the response
    of a beam whose aft end keeps its height and slope."""

    q0: Array
    q1: Array
    q2: Array
    shear: Array = _ZERO
    moment: Array = _ZERO
    slope: Array = _ZERO
    deflection: Array = _ZERO

    def select(self, index: NDArray[np.intp]) -> "_Distributed":
        return _Distributed(*(pick(part, index) for part in self))


class Beam:
    """Carries two distributed loads: the weight in dock, and the buoyancy of seawater."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self._pieces = pieces = _cut_cones(profile)
        span = pieces.end - pieces.start
        nodes = _Nodes(pieces, span)
        self._flexibility = Flexibility(*map(_before, nodes.flexibility()))
        samples = zip(*(pieces.weights(pieces.start + u * span) for u in (0, 0.5, 1)), strict=True)
        self._loads = [_accumulate(_quadratic(load, span), nodes, span) for load in samples]

    def statics(self, x: Array) -> list[tuple[Array, Array]]:
        """Shear and moment at x, under each distributed load."""
        index = self._pieces.segment_at(x)
        within = np.clip(x, 0, self.profile.length)
        reach = within - pick(self._pieces.start, index)
        found = (_statics(load.select(index), reach) for load in self._loads)
        return [(shear, moment + shear * (x - within)) for shear, moment in found]

    def flexure(self, x: Array) -> tuple[Flexibility, list[tuple[Array, Array]]]:
        """The flexibility up to x, and slope and deflection there under each distributed load."""
        index = self._pieces.segment_at(x)
        pieces = self._pieces.select(index)
        reach = x - pieces.start
        nodes = _Nodes(pieces, reach)
        parts = zip(self._flexibility, nodes.flexibility(), strict=True)
        flexibility = Flexibility(*(pick(before, index) + within for before, within in parts))
        shapes = []
        for load in (load.select(index) for load in self._loads):
            turn, rise = nodes.bending(load)
            shapes.append((load.slope + turn, load.deflection + load.slope * reach + rise))
        return flexibility, shapes


class _Nodes:
    """Gauss points over the first `reach` of each piece, along a new leading axis."""

    def __init__(self, pieces: Profile, reach: Array) -> None:
        self._reach = reach
        self._along = (_NODES[:, None, None] + 1) / 2 * reach
        self._x = pieces.start + self._along
        weight = _WEIGHTS[:, None, None] / 2 * reach
        sections = pieces.sections(self._x)
        self._bending = weight / sections.bending_stiffness
        self._shearing = weight / sections.shear_stiffness

    def flexibility(self) -> Flexibility:
        first = self._bending * self._x
        terms = self._bending, first, first * self._x, self._shearing
        return Flexibility(*(term.sum(axis=0) for term in terms))

    def bending(self, load: _Distributed) -> tuple[Array, Array]:
        """The slope and the deflection that the load adds over the reach."""
        shear, moment = _statics(load, self._along)
        curvature = moment * self._bending
        rise = curvature * (self._reach - self._along) - shear * self._shearing
        return curvature.sum(axis=0), rise.sum(axis=0)


def _statics(load: _Distributed, t: Array) -> tuple[Array, Array]:
    q0, q1, q2, shear, moment, *_ = load
    return (
        shear + t * (q0 + t * (q1 / 2 + t * (q2 / 3))),
        moment + t * (shear + t * (q0 / 2 + t * (q1 / 6 + t * (q2 / 12)))),
    )


def _accumulate(alone: _Distributed, nodes: _Nodes, span: Array) -> _Distributed:
    force, own_moment = _statics(alone, span)
    shear = _before(force)
    loaded = alone._replace(shear=shear, moment=_before(own_moment + shear * span))
    turn, rise = nodes.bending(loaded)
    slope = _before(turn)
    return loaded._replace(slope=slope, deflection=_before(rise + slope * span))


def _quadratic(values: tuple[Array, ...], span: Array) -> _Distributed:
    """The parabola through the load at each piece's start, middle and end."""
    aft, middle, fore = values
    bow = 2 * ((aft - middle) + (fore - middle))
    return _Distributed(aft, (fore - aft - bow) / span, bow / span**2)


def _before(increments: Array) -> Array:
    """The sum over all pieces aft of each piece."""
    return side_by_side(_ZERO, np.cumsum(increments[:, :-1], axis=1))


def _cut_cones(profile: Profile) -> Profile:
    """Cones in pieces whose walls grow in equal ratios."""
    ratio = (profile.fore_diameter - profile.bore) / (profile.aft_diameter - profile.bore)
    growth = np.log(ratio)
    counts = np.maximum(np.ceil(np.abs(growth).max(axis=0) / _TAPER_A_PIECE), 1).astype(np.intp)
    index = np.repeat(np.arange(len(counts)), counts)
    position = np.arange(len(index)) - np.repeat(np.cumsum(counts) - counts, counts)
    whole = profile.select(index[None, :])
    # A cylinder is the limit of a faint cone.
    growth = np.where(growth == 0, 1e-30, growth)[:, index]

    def cut(step: NDArray[np.intp]) -> tuple[Array, Array]:
        share = np.expm1(growth * (step / counts[index])) / np.expm1(growth)
        x = whole.start * (1 - share) + whole.end * share
        return x, whole.sections(x).diameter

    (start, aft), (end, fore) = cut(position), cut(position + 1)
    return replace(whole, start=start, end=end, aft_diameter=aft, fore_diameter=fore)
