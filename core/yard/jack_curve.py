"""The curve of a jack's load against its lift, and that curve on point supports."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from shaftline.core.batch import Batch
from shaftline.core.units import KN, MM
from shaftline.core.yard.pivoting import Change, Contact
from shaftline.core.yard.point_supported import on_points
from shaftline.core.yard.setups import Equilibrium, Prop, Setup

JACK = ""
"""Its name as a prop, which no bearing can have."""
SPRING = 1e-9
"""m/N. The jack stands on a spring, whose shortening is taken off the lift again, so that it may
stand at the very centre of a bearing."""
PAST_THE_TOP = 1.1
"""The curve ends at this many times the load at which a top shell is touched."""
_LEAST_REACH = 1 * MM


@dataclass(frozen=True)
class CurvePoint:
    """A point of the lift curve, with any change of contact that happens there."""

    lift_mm: float
    load_kN: float
    bearing: str | None = None
    change: Change | None = None


@dataclass(frozen=True)
class Lifting:
    """A jack that takes the place of one bearing."""

    factor: float
    """The bearing's reaction over the jack's load at zero lift."""
    stiffness: float
    curve: list[CurvePoint]
    straight: tuple[CurvePoint, CurvePoint] | None
    """The ends of the part that gives the jack's load when it is produced back to zero lift."""


def once_free(curve: list[CurvePoint], bearing: str) -> tuple[CurvePoint, CurvePoint] | None:
    """The first stretch of the curve after the bearing's own change of contact."""
    own = ((start, end) for start, end in pairwise(curve) if start.bearing == bearing)
    return next(((start, end) for start, end in own if end.lift_mm > start.lift_mm), None)


def slope_kN_mm(start: CurvePoint, end: CurvePoint) -> float:
    rise = end.lift_mm - start.lift_mm
    return (end.load_kN - start.load_kN) / rise if rise > 0 else 0.0


def at_zero_lift_kN(start: CurvePoint, end: CurvePoint) -> float:
    return start.load_kN - start.lift_mm * slope_kN_mm(start, end)


def reach_of(clearance: float) -> float:
    """How far the curve goes on once the bearing is free, unless a top shell ends it."""
    return max(_LEAST_REACH, 2 * clearance) if np.isfinite(clearance) else _LEAST_REACH


def lifting_on_points(
    batch: Batch, condition: str, before: Equilibrium, bearing: str, x: float, *, trace: bool = True
) -> Lifting:
    """The jack is one more support, raised by pivoting on the influence coefficients K. With b the
    bearing and j the jack, the correction factor is -K[b, b] / K[j, b] (Orsulic and Covo, 1999).
    There is no curve unless that is positive, and `trace` is set."""
    jacked = on_points(batch, Setup(condition, props=(Prop(JACK, x, compliance=SPRING),))).held()
    contact = replace(
        jacked,
        reactions=np.append(before.reactions, 0.0),
        lifts=np.append(before.lifts, 0.0),
        free=np.append(before.free, False),
    )
    own = before.names.index(bearing)
    factor, stiffness = _in_place_of(contact, own)
    if not (trace and factor > 0):
        return Lifting(factor, stiffness, [], None)
    start, first, *rest = curve = list(_curve(contact, own, before.names))
    if not before.reactions[own]:
        return Lifting(factor, stiffness, curve, (start, first))
    return Lifting(factor, stiffness, curve, (first, rest[0]) if first.bearing == bearing else None)


def _in_place_of(contact: Contact, own: int) -> tuple[float, float]:
    """The correction factor and the stiffness, with the jack carrying for one bearing."""
    jack = len(contact.lifts) - 1
    others = contact.free.copy()
    others[own] = False
    _, gain = contact.rates(own, others)
    others[own] = True
    sprung = contact.rates(jack, others)[1][jack]
    unsprung = 1 - sprung * SPRING
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(-gain[own] / gain[jack] * unsprung), float(sprung / unsprung)


def _curve(contact: Contact, own: int, names: list[str]) -> Iterator[CurvePoint]:
    """Up to a little past the first top shell, or until the bearing is well clear."""
    jack, reach = len(names), reach_of(float(contact.clearances[own]))
    # The jack's own stroke is a shell that ends the curve.
    contact.clearances[jack] = np.abs(contact.reactions).sum() * 2 * SPRING + 100 * reach
    last, most = np.zeros(2), np.array([reach if contact.free[own] else np.inf, np.inf])
    yield CurvePoint(0.0, 0.0)
    for support, change in contact.raising(jack):
        load = float(contact.reactions[jack])
        here = np.array([max(contact.lifts[jack] - load * SPRING, 0.0), load])
        beyond = here > most
        share = ((most - last)[beyond] / (here - last)[beyond]).min(initial=1.0)
        last = last + share * (here - last)
        point = CurvePoint(float(last[0]) / MM, float(last[1]) / KN)
        if share < 1 or support == jack:
            yield point
            return
        yield replace(point, bearing=names[support], change=change)
        if support == own:
            most[0] = min(most[0], here[0] + reach)
        if change == "touches_top":
            most[1] = min(most[1], load * PAST_THE_TOP)
