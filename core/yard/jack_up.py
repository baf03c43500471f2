"""The jack-up test: what a jack beside a bearing should read as it lifts the shaft."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import scalar
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Model
from shaftline.core.sections.yard import Jack
from shaftline.core.units import BAR, KN, MM, PERCENT
from shaftline.core.yard import plan
from shaftline.core.yard.jack_curve import (
    JACK,
    CurvePoint,
    Lifting,
    at_zero_lift_kN,
    lifting_on_points,
    once_free,
    slope_kN_mm,
)
from shaftline.core.yard.models import against_contact, equilibrium_of
from shaftline.core.yard.pivoting import WORDS
from shaftline.core.yard.setups import UNMOVED, Equilibrium, Moves, Prop, Setup

_SHORT_STRAIGHT_MM = 0.05
"""Five divisions of a common dial."""
_UNREADABLE_KN = 0.1
_MISREAD = 0.01
"""A part of the curve that misses the jack load by a greater share is not its straight part."""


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
    """None if another bearing's change of contact leaves no part that shows the jack load."""
    straight_to_mm: float | None
    top_shell_lift_mm: float | None
    curve: list[CurvePoint]
    warnings: list[str]

    @property
    def apparent_load_kN(self) -> float:
        """What the curve gives at zero lift if it is read just after the bearing is free. It is the
        jack load, unless another bearing has changed by then."""
        if not self.reaction_kN or (part := once_free(self.curve, self.bearing)) is None:
            return self.jack_load_kN
        return at_zero_lift_kN(*part)


def jack_up(
    batch: Batch,
    bearing: str,
    jack: Jack,
    condition: str | None = None,
    model: Model = "linear",
    moves: Moves = UNMOVED,
) -> JackUpTest:
    """Of the line with these moves."""
    condition, x = plan.condition_of(batch.study, condition), float(jack.x_mm) * MM
    require_beside(batch, bearing, jack)
    before = equilibrium_of(batch, model, Setup(condition), moves)
    reaction = float(before.reactions[before.names.index(bearing)])
    if model == "linear":
        lifting = lifting_on_points(batch, condition, before, bearing, x)
    else:
        lifting = _bedded_lifting(batch, condition, reaction, bearing, x, moves)
    if not lifting.factor > 0:
        raise InputError(
            f"a jack at {x / MM:g} mm cannot take the load of '{bearing}'; move it nearer"
        )
    curve, straight = lifting.curve, lifting.straight
    load_kN, area = reaction / lifting.factor / KN, jack.piston_area_mm2
    allowed_kN = float(jack.tolerance_pct) * PERCENT * abs(load_kN)
    test = JackUpTest(
        bearing=bearing,
        condition=condition,
        x_mm=float(jack.x_mm),
        reaction_kN=reaction / KN,
        correction_factor=lifting.factor,
        jack_load_kN=load_kN,
        tolerance_pct=float(jack.tolerance_pct),
        min_jack_load_kN=load_kN - allowed_kN,
        max_jack_load_kN=load_kN + allowed_kN,
        pressure_bar=None if area is None else load_kN * KN / (float(area) * MM**2) / BAR,
        stiffness_kN_mm=lifting.stiffness * MM / KN,
        straight_from_mm=straight[0].lift_mm if straight else None,
        straight_to_mm=straight[1].lift_mm if straight else None,
        top_shell_lift_mm=next((p.lift_mm for p in curve if p.change == "touches_top"), None),
        curve=curve,
        warnings=[],
    )
    return replace(test, warnings=list(_warnings(batch, test, before)))


def planned_jack_up(
    batch: Batch, bearing: str, jack: Jack, condition: str | None = None, model: Model = "linear"
) -> JackUpTest:
    """On point supports, with a warning if the contact model's reaction differs by more than half
    the tolerance."""
    test = jack_up(batch, bearing, jack, condition, model)

    def differences() -> Iterator[str]:
        state = batch.once(equilibrium_of, "contact", Setup(test.condition))
        bedded_kN = float(state.reactions[state.names.index(bearing)]) / KN
        allowed_kN = max(test.tolerance_pct * PERCENT * abs(test.reaction_kN) / 2, _UNREADABLE_KN)
        if abs(bedded_kN - test.reaction_kN) > allowed_kN:
            yield (
                f"'{bearing}' carries {test.reaction_kN:.1f} kN on point supports, but "
                f"{bedded_kN:.1f} kN if the shaft beds into the long bearings as in the contact "
                "model"
            )

    return replace(test, warnings=test.warnings + against_contact(batch, model, differences))


def zero_lift_load(batch: Batch, setup: Setup, bearing: str, x: float, moves: Moves) -> float:
    """In the contact model: the load on a jack that holds the shaft just where it lay, with the
    bearing away. A bearing that carries nothing gives a jack nothing."""
    before, at = equilibrium_of(batch, "contact", setup, moves), line_of(batch).at(x)
    if (reaction := float(before.reactions[before.names.index(bearing)])) <= 0:
        return reaction
    jacked = replace(setup, props=(Prop(JACK, x),), clear=setup.clear | {bearing})
    moves = moves.with_prop(
        JACK, before.up.deflection(at).item(), before.side.deflection(at).item()
    )
    return float(equilibrium_of(batch, "contact", jacked, moves).reactions[-1])


def require_beside(batch: Batch, bearing: str, jack: Jack) -> None:
    plan.require_on_shaft(batch.study, "the jack", jack.x_mm)
    places = {name: scalar(seat.support_x) / MM for name, seat in line_of(batch).seats.items()}
    own, x = places.pop(bearing), float(jack.x_mm)
    for other, place in places.items():
        if min(own, x) <= place <= max(own, x):
            raise InputError(
                f"'{other}' stands between '{bearing}' and the jack at {x:g} mm; "
                f"put the jack beside '{bearing}', which is at {own:g} mm"
            )


def _bedded_lifting(
    batch: Batch, condition: str, reaction: float, bearing: str, x: float, moves: Moves
) -> Lifting:
    from shaftline.core.yard.bedded_curve import bedded_curve

    if reaction > 0:
        load = zero_lift_load(batch, Setup(condition), bearing, x, moves)
        factor = reaction / load if load > 0 else 0.0
    else:
        # Two loads of zero have no ratio, so it is that of the shaft held on point supports.
        held = equilibrium_of(batch, "linear", Setup(condition, held=True))
        factor = lifting_on_points(batch, condition, held, bearing, x, trace=False).factor
    curve = list(bedded_curve(batch, condition, bearing, x, moves)) if factor > 0 else []
    corners = [point for point in curve if point.change or point in (curve[0], curve[-1])]
    part = (corners[0], corners[1]) if corners and not reaction else once_free(corners, bearing)
    if part is None:
        return Lifting(factor, 0.0, curve, None)
    # The load at zero lift allows for any bearing that the jack frees on the way.
    shown = at_zero_lift_kN(*(once_free(curve, bearing) or part)) * KN * factor
    is_true = abs(shown - reaction) <= _MISREAD * abs(reaction) or not reaction
    return Lifting(factor, slope_kN_mm(*part) * KN / MM, curve, part if is_true else None)


def _warnings(batch: Batch, test: JackUpTest, before: Equilibrium) -> Iterator[str]:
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
        changes = (f"'{p.bearing}' {WORDS[p.change]}" for p in test.curve if p.change)
        yield (
            f"{next(changes, 'the curve ends')} before '{name}' is free, so no straight part gives "
            f"the reaction of '{name}' alone: the curve would show {test.apparent_load_kN:.1f} kN "
            f"for {test.jack_load_kN:.1f}; move the jack nearer to it"
        )
    elif (length := test.straight_to_mm - test.straight_from_mm) < _SHORT_STRAIGHT_MM:
        yield f"the straight part for '{name}' is only {length:.3f} mm long: read it finely"
