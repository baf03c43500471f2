"""The jack-up test: what a jack beside a bearing should read as it lifts the shaft."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, ShaftlineError
from shaftline.core.sections.yard import Jack
from shaftline.core.units import BAR, KN, MM, PERCENT
from shaftline.core.yard import plan
from shaftline.core.yard.pieces import UNMOVED, Moves, Support, whole_line
from shaftline.core.yard.pivoting import WORDS, Change, Contact

_SPRING = 1e-9
"""m/N. The jack stands on a spring, whose shortening is taken off the lift again, so that it may
stand at the very centre of a bearing."""
_LEAST_REACH = 1 * MM
_PAST_THE_TOP = 1.1
"""The curve ends at this many times the load at which a top shell is touched."""
_SHORT_STRAIGHT_MM = 0.05
"""Five divisions of a common dial."""
_UNREADABLE_KN = 0.1


@dataclass(frozen=True)
class CurvePoint:
    """A point of the lift curve, with any change of contact that happens there."""

    lift_mm: float
    load_kN: float
    bearing: str | None = None
    change: Change | None = None


@dataclass(frozen=True)
class JackUpTest:
    """What a jack beside one bearing should read."""

    bearing: str
    condition: str
    x_mm: float
    reaction_kN: float
    correction_factor: float
    """The reaction over the jack load."""
    jack_load_kN: float
    """The straight part of the curve, produced back to zero lift."""
    tolerance_pct: float
    min_jack_load_kN: float
    max_jack_load_kN: float
    pressure_bar: float | None
    stiffness_kN_mm: float
    """Of the straight part, where the jack has taken the place of this bearing alone."""
    straight_from_mm: float | None
    """None if another bearing's contact changes before this one is free."""
    straight_to_mm: float | None
    top_shell_lift_mm: float | None
    curve: list[CurvePoint]
    warnings: list[str]

    @property
    def apparent_load_kN(self) -> float:
        """What the curve gives at zero lift if it is read just after the bearing is free. It is the
        jack load, unless another bearing has changed by then."""
        for free, beyond in pairwise(self.curve):
            if free.bearing == self.bearing and self.reaction_kN and beyond.lift_mm > free.lift_mm:
                slope = (beyond.load_kN - free.load_kN) / (beyond.lift_mm - free.lift_mm)
                return free.load_kN - free.lift_mm * slope
        return self.jack_load_kN


def jack_up(
    batch: Batch, bearing: str, jack: Jack, condition: str | None = None, moves: Moves = UNMOVED
) -> JackUpTest:
    """The jack is one more support, raised by pivoting on the influence coefficients K. With b the
    bearing and j the jack, the correction factor is -K[b, b] / K[j, b] (Orsulic and Covo, 1999)."""
    condition = plan.condition_of(batch.study, condition)
    plan.require_on_shaft(batch.study, "the jack", jack.x_mm)
    line, x = batch.once(whole_line, condition), float(jack.x_mm) * MM
    own, before = line.names.index(bearing), line.solve(moves).contact
    _require_beside(line.supports[own], x, list(line.supports))
    jacked = line.on(Support("", x, 0.0, compliance=_SPRING)).solve(held=True).contact
    contact = Contact(
        jacked.influence,
        np.append(before.reactions, 0.0),
        np.append(before.clearances, np.inf),
        np.append(before.lifts, 0.0),
        np.append(before.free, False),
    )
    factor, stiffness = _in_place_of(contact, own)
    if not factor > 0:
        raise InputError(
            f"a jack at {x / MM:g} mm cannot take the load of '{bearing}'; move it nearer"
        )
    curve, reaction = list(_lift_curve(contact, own, line.names)), float(before.reactions[own])
    straight = curve[:2] if not reaction else curve[1:3] if curve[1].bearing == bearing else []
    load_kN, area = reaction / factor / KN, jack.piston_area_mm2
    allowed_kN = float(jack.tolerance_pct) * PERCENT * abs(load_kN)
    test = JackUpTest(
        bearing=bearing,
        condition=condition,
        x_mm=float(jack.x_mm),
        reaction_kN=reaction / KN,
        correction_factor=factor,
        jack_load_kN=load_kN,
        tolerance_pct=float(jack.tolerance_pct),
        min_jack_load_kN=load_kN - allowed_kN,
        max_jack_load_kN=load_kN + allowed_kN,
        pressure_bar=None if area is None else load_kN * KN / (float(area) * MM**2) / BAR,
        stiffness_kN_mm=stiffness * MM / KN,
        straight_from_mm=straight[0].lift_mm if straight else None,
        straight_to_mm=straight[1].lift_mm if straight else None,
        top_shell_lift_mm=next((p.lift_mm for p in curve if p.change == "touches_top"), None),
        curve=curve,
        warnings=[],
    )
    return replace(test, warnings=list(_warnings(batch, test, before)))


def planned_jack_up(
    batch: Batch, bearing: str, jack: Jack, condition: str | None = None
) -> JackUpTest:
    """With a warning if the reaction depends much on where the shaft beds into a long bearing."""
    test = jack_up(batch, bearing, jack, condition)
    if all(each.liner is None for each in batch.study.bearings.values()):
        return test
    try:
        state = state_of(batch, "contact", test.condition)
    except ShaftlineError as error:
        warning = f"the reactions could not be compared with the contact model's: {error}"
        return replace(test, warnings=[*test.warnings, warning])
    bedded_kN = float(state.reactions[0, line_of(batch).seats[bearing].index]) / KN
    allowed_kN = max(test.tolerance_pct * PERCENT * abs(test.reaction_kN) / 2, _UNREADABLE_KN)
    if abs(bedded_kN - test.reaction_kN) <= allowed_kN:
        return test
    warning = (
        f"'{bearing}' carries {test.reaction_kN:.1f} kN on point supports, but "
        f"{bedded_kN:.1f} kN if the shaft beds into the long bearings as in the contact model"
    )
    return replace(test, warnings=[*test.warnings, warning])


def _require_beside(own: Support, x: float, supports: list[Support]) -> None:
    for other in supports:
        if other is not own and min(own.x, x) <= other.x <= max(own.x, x):
            raise InputError(
                f"'{other.name}' stands between '{own.name}' and the jack at {x / MM:g} mm; "
                f"put the jack beside '{own.name}', which is at {own.x / MM:g} mm"
            )


def _in_place_of(contact: Contact, own: int) -> tuple[float, float]:
    """The correction factor and the stiffness, with the jack carrying for one bearing."""
    jack = len(contact.lifts) - 1
    others = contact.free.copy()
    others[own] = False
    _, gain = contact.rates(own, others)
    others[own] = True
    sprung = contact.rates(jack, others)[1][jack]
    unsprung = 1 - sprung * _SPRING
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(-gain[own] / gain[jack] * unsprung), float(sprung / unsprung)


def _lift_curve(contact: Contact, own: int, names: list[str]) -> Iterator[CurvePoint]:
    """Up to a little past the first top shell, or until the bearing is well clear."""
    jack = len(names)
    clearance = float(contact.clearances[own])
    reach = max(_LEAST_REACH, 2 * clearance) if np.isfinite(clearance) else _LEAST_REACH
    # The jack's own stroke is a shell that ends the curve.
    contact.clearances[jack] = np.abs(contact.reactions).sum() * 2 * _SPRING + 100 * reach
    last, most = np.zeros(2), np.array([reach if contact.free[own] else np.inf, np.inf])
    yield CurvePoint(0.0, 0.0)
    for support, change in contact.raising(jack):
        load = float(contact.reactions[jack])
        here = np.array([max(contact.lifts[jack] - load * _SPRING, 0.0), load])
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
            most[1] = min(most[1], load * _PAST_THE_TOP)


def _warnings(batch: Batch, test: JackUpTest, before: Contact) -> Iterator[str]:
    seats, name = line_of(batch).seats, test.bearing
    for other, seat in seats.items():
        if before.free[seat.index]:
            yield (
                f"'{other}' carries nothing in '{test.condition}': the shaft lies "
                f"{before.lifts[seat.index] / MM:.3f} mm above it, so loads differ from the "
                "linear model's"
            )
        elif before.on_top[seat.index]:
            yield f"the shaft presses on the top shell of '{other}' in '{test.condition}'"
    if abs(test.x_mm * MM - seats[name].x.item()) < seats[name].length.item() / 2:
        yield f"the jack stands within the length of '{name}'"
    if test.straight_from_mm is None or test.straight_to_mm is None:
        first = test.curve[1]
        cause = f"'{first.bearing}' {WORDS[first.change]}" if first.change else "the curve ends"
        yield (
            f"{cause} before '{name}' is free, so no straight part gives the reaction of "
            f"'{name}' alone: the curve would show {test.apparent_load_kN:.1f} kN for "
            f"{test.jack_load_kN:.1f}; move the jack nearer to it"
        )
    elif (length := test.straight_to_mm - test.straight_from_mm) < _SHORT_STRAIGHT_MM:
        yield f"the straight part for '{name}' is only {length:.3f} mm long: read it finely"
