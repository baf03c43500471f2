"""What a jack beside a bearing should read as it lifts the shaft."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Real
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, ShaftlineError
from shaftline.core.sections.yard import Jack
from shaftline.core.units import BAR, KN, MM, PERCENT
from shaftline.core.yard import plan
from shaftline.core.yard.pieces import UNMOVED, Moves, Support, whole_line
from shaftline.core.yard.resting import Change, Contact

_SPRING = 1e-9
"""m/N. The jack stands on a spring, whose shortening is taken off the lift again, so that it may
stand at the very centre of a bearing."""
_LEAST_REACH = 1 * MM
_PAST_THE_TOP = 1.1
"""The curve ends at this many times the load at which a top shell is touched."""
_SHORT_STRAIGHT = 0.05 * MM
"""Five divisions of a common dial."""
_UNREADABLE = 0.1 * KN

WORDS: dict[Change, str] = {
    "unloads": "unloads",
    "lands": "takes load",
    "touches_top": "touches its top shell",
    "leaves_top": "leaves its top shell",
}


@dataclass(frozen=True)
class Corner:
    """A point of the lift curve. The first and the last have no change of contact."""

    lift: float
    load: float
    bearing: str | None = None
    change: Change | None = None


@dataclass(frozen=True)
class JackTest:
    bearing: str
    condition: str
    jack: Jack
    reaction: float
    correction_factor: float
    """The reaction over the jack load."""
    stiffness: float
    """Of the straight part, where the jack has taken the place of this bearing alone."""
    curve: list[Corner]
    warnings: list[str]

    @property
    def jack_load(self) -> float:
        """The straight part, produced back to zero lift."""
        return self.reaction / self.correction_factor

    @property
    def straight_part(self) -> tuple[float, float] | None:
        """The lifts between which it lies; None if another bearing changes first."""
        if self.reaction == 0:
            return 0.0, self.curve[1].lift
        frees = self.curve[1].bearing == self.bearing
        return (self.curve[1].lift, self.curve[2].lift) if frees else None

    @property
    def apparent_load(self) -> float:
        """What the curve gives at zero lift if it is read just after the bearing is free. It is the
        jack load, unless another bearing has changed by then."""
        for free, beyond in pairwise(self.curve):
            if free.bearing == self.bearing and self.reaction and beyond.lift > free.lift:
                return free.load - free.lift * (beyond.load - free.load) / (beyond.lift - free.lift)
        return self.jack_load

    @property
    def top_shell(self) -> float | None:
        """The lift at which the shaft first touches one."""
        return next((c.lift for c in self.curve if c.change == "touches_top"), None)

    def summary(self) -> dict[str, Any]:
        jack, straight, top = self.jack, self.straight_part, self.top_shell
        area, spread = jack.piston_area_mm2, jack.tolerance_pct * PERCENT * abs(self.jack_load)
        return {
            "bearing": self.bearing,
            "condition": self.condition,
            "x_mm": jack.x_mm,
            "reaction_kN": self.reaction / KN,
            "correction_factor": self.correction_factor,
            "jack_load_kN": self.jack_load / KN,
            "tolerance_pct": jack.tolerance_pct,
            "min_jack_load_kN": (self.jack_load - spread) / KN,
            "max_jack_load_kN": (self.jack_load + spread) / KN,
            "pressure_bar": None if area is None else self.jack_load / (area * MM**2) / BAR,
            "stiffness_kN_mm": self.stiffness * MM / KN,
            "straight_from_mm": None if straight is None else straight[0] / MM,
            "straight_to_mm": None if straight is None else straight[1] / MM,
            "top_shell_lift_mm": None if top is None else top / MM,
            "curve": [
                {
                    "lift_mm": corner.lift / MM,
                    "load_kN": corner.load / KN,
                    "bearing": corner.bearing,
                    "change": corner.change,
                }
                for corner in self.curve
            ],
            "warnings": self.warnings,
        }


def jack_of(batch: Batch, bearing: str, **given: Real | None) -> Jack:
    """The study's jack for this bearing, with any keys of `Jack` given here in place of its own."""
    line_of(batch)
    plan.named("bearing", bearing, batch.study.bearings)
    own = plan.yard_of(batch.study).jacks.get(bearing)
    keys = {} if own is None else own.model_dump()
    keys |= {key: value for key, value in given.items() if value is not None}
    if "x_mm" not in keys:
        raise InputError(f"the jack for '{bearing}' has no position; give one, or add `yard.jacks`")
    return Jack.model_construct(**keys)


def jack_test(
    batch: Batch, bearing: str, jack: Jack, condition: str | None = None, moves: Moves = UNMOVED
) -> JackTest:
    condition = plan.condition_of(batch.study, condition)
    plan.require_on_shaft(batch.study, "the jack", jack.x_mm)
    line, x = batch.once(whole_line, condition), float(jack.x_mm) * MM
    own, rest = line.names.index(bearing), line.rest(moves)
    _require_beside(line.supports[own], x, list(line.supports))
    before = rest.contact
    influence = line.on(Support("", x, 0.0, compliance=_SPRING)).rest(held=True).contact.influence
    contact = Contact(
        influence,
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
    curve = list(_lift_curve(contact, own, line.names))
    test = JackTest(
        bearing, condition, jack, float(before.reactions[own]), factor, stiffness, curve, []
    )
    return replace(test, warnings=list(_warnings(batch, test, before)))


def planned_test(batch: Batch, bearing: str, jack: Jack, condition: str | None = None) -> JackTest:
    """With a warning if the reaction depends much on where the shaft beds into a long bearing."""
    test = jack_test(batch, bearing, jack, condition)
    if all(each.liner is None for each in batch.study.bearings.values()):
        return test
    try:
        state = state_of(batch, "contact", test.condition)
    except ShaftlineError as error:
        warning = f"the reactions could not be compared with the contact model's: {error}"
        return replace(test, warnings=[*test.warnings, warning])
    bedded = float(state.reactions[0, line_of(batch).seats[bearing].index])
    allowed = max(float(jack.tolerance_pct) * PERCENT * abs(test.reaction) / 2, _UNREADABLE)
    if abs(bedded - test.reaction) <= allowed:
        return test
    warning = (
        f"'{bearing}' carries {test.reaction / KN:.1f} kN on point supports, but "
        f"{bedded / KN:.1f} kN if the shaft beds into the long bearings as in the contact model"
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


def _lift_curve(contact: Contact, own: int, names: list[str]) -> Iterator[Corner]:
    """Up to a little past the first top shell, or until the bearing is well clear."""
    jack = len(names)
    clearance = float(contact.clearances[own])
    reach = max(_LEAST_REACH, 2 * clearance) if np.isfinite(clearance) else _LEAST_REACH
    # The jack's own stroke is a shell that ends the curve.
    contact.clearances[jack] = np.abs(contact.reactions).sum() * 2 * _SPRING + 100 * reach
    last, most_lift, most_load = Corner(0.0, 0.0), reach if contact.free[own] else np.inf, np.inf
    yield last
    for support, change in contact.raising(jack):
        load = float(contact.reactions[jack])
        corner = Corner(max(float(contact.lifts[jack]) - load * _SPRING, 0.0), load)
        limits = (last.lift, most_lift, corner.lift), (last.load, most_load, corner.load)
        share = min([1.0, *((most - a) / (b - a) for a, most, b in limits if b > most)])
        if share < 1 or support == jack:
            lift = last.lift + share * (corner.lift - last.lift)
            yield Corner(lift, last.load + share * (corner.load - last.load))
            return
        yield (last := replace(corner, bearing=names[support], change=change))
        if support == own:
            most_lift = min(most_lift, corner.lift + reach)
        if change == "touches_top":
            most_load = min(most_load, load * _PAST_THE_TOP)


def _warnings(batch: Batch, test: JackTest, before: Contact) -> Iterator[str]:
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
    if abs(float(test.jack.x_mm) * MM - seats[name].x.item()) < seats[name].length.item() / 2:
        yield f"the jack stands within the length of '{name}'"
    if (straight := test.straight_part) is None:
        first = test.curve[1]
        cause = f"'{first.bearing}' {WORDS[first.change]}" if first.change else "the curve ends"
        yield (
            f"{cause} before '{name}' is free, so no straight part gives the reaction of "
            f"'{name}' alone: the curve would show {test.apparent_load / KN:.1f} kN for "
            f"{test.jack_load / KN:.1f}; move the jack nearer to it"
        )
    elif (length := straight[1] - straight[0]) < _SHORT_STRAIGHT:
        yield f"the straight part for '{name}' is only {length / MM:.3f} mm long: read it finely"
