"""What a surveyor has measured, and what the line would show for each reading."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Model, Number, Positive, Section
from shaftline.core.units import KN, KNM, MICROSTRAIN, MM
from shaftline.core.yard import gauges, plan
from shaftline.core.yard.jack_up import jack_up, require_beside, zero_lift_load
from shaftline.core.yard.models import equilibrium_of
from shaftline.core.yard.setups import UNMOVED, Equilibrium, Moves, Setup
from shaftline.core.yard.stages import layout_of

_MOST_WEIGHTS = 2
"""A load of more than so many times the weight of the whole line is a slip of the unit."""


class Measurement(Section):
    """One reading for the reverse calculation. A jack load is at zero lift, before correction."""

    synonyms: ClassVar[dict[str, tuple[str, ...]]] = {"at": ("name", "place")}

    quantity: Literal[
        "jack_load_kN",
        "reaction_kN",
        "moment_kNm",
        "side_moment_kNm",
        "strain_microstrain",
        "side_strain_microstrain",
        "gap_mm",
        "sag_mm",
        "side_gap_mm",
        "side_sag_mm",
    ]
    at: str
    """A bearing, a gauge or a flange."""
    value: Number
    uncertainty: Positive
    """Either way, at 95 %, in the quantity's unit."""
    x_mm: Number | None = None
    """Of the jack or the gauge; as in the study if omitted."""
    condition: str | None = None
    stage: str | None = None


@dataclass(frozen=True)
class Observation:
    """Reads one measurement off the coupled line in a condition, or off a stage."""

    measurement: Measurement
    state: str
    """The name of that condition or stage."""
    setup: Setup
    read: Callable[[Equilibrium], float]
    jack_x: float | None = None
    """Of a jack in the contact model, whose load takes a solution of its own."""

    @property
    def at_flange(self) -> bool:
        return bool(self.setup.open_flanges)

    @property
    def title(self) -> str:
        return f"{self.measurement.quantity} at '{self.measurement.at}' ({self.state})"


@dataclass(frozen=True)
class Seating:
    """How the coupled line meets its bearings."""

    held: bool
    """They pull as well as push."""
    clear: frozenset[tuple[str, str]] = frozenset()
    """Pairs of a condition and a bearing that is left out in it, if the others are held."""

    def setup(self, condition: str) -> Setup:
        clear = frozenset(bearing for state, bearing in self.clear if state == condition)
        return Setup(condition, clear=clear, held=self.held)


PUSHING, HELD = Seating(held=False), Seating(held=True)


def observation_of(
    batch: Batch, model: Model, measurement: Measurement, moves: Moves = UNMOVED
) -> Observation:
    """On point supports, a jack's correction factor is that of the line with these moves."""
    study, quantity, name = batch.study, measurement.quantity, measurement.at
    at_flange = quantity.endswith(("gap_mm", "sag_mm"))
    unused = ["x_mm", "condition"] if at_flange else ["stage"]
    for key in unused + ["x_mm"] * (quantity == "reaction_kN"):
        if getattr(measurement, key) is not None:
            raise InputError(f"{key} does not apply to {quantity}; leave it empty")
    if at_flange:
        stage = plan.stage_with_open(study, name, measurement.stage)
        layout = batch.once(layout_of, model, stage)
        return Observation(
            measurement, stage, layout.setup, lambda s: getattr(layout.openings(s)[name], quantity)
        )
    at_rest = quantity == "jack_load_kN"
    condition = plan.condition_of(study, measurement.condition, at_rest=at_rest)
    if quantity not in ("jack_load_kN", "reaction_kN"):
        return Observation(measurement, condition, Setup(condition), _gauge(batch, measurement))
    return _load(batch, model, measurement, condition, moves)


def predict(
    batch: Batch, model: Model, observations: Iterable[Observation], moves: Moves, seating: Seating
) -> Array:
    states: dict[Setup, Equilibrium] = {}
    values = []
    for each in observations:
        setup = each.setup if each.at_flange else seating.setup(each.state)
        if each.jack_x is not None:
            values.append(
                zero_lift_load(batch, setup, each.measurement.at, each.jack_x, moves) / KN
            )
            continue
        if setup not in states:
            states[setup] = equilibrium_of(batch, model, setup, moves)
        values.append(each.read(states[setup]))
    return np.array(values)


def jack_warnings(
    batch: Batch, model: Model, observations: Iterable[Observation], moves: Moves
) -> Iterator[str]:
    for each in observations:
        if (reading := each.measurement).quantity != "jack_load_kN":
            continue
        jack = plan.jack_of(batch, reading.at, x_mm=reading.x_mm)
        test = jack_up(batch, reading.at, jack, each.state, model, moves)
        if abs(bias := test.apparent_load_kN - test.jack_load_kN) > reading.uncertainty / 2:
            yield (
                f"as built, the jack disturbs another bearing before '{reading.at}' is free, which "
                f"puts its curve off by {bias:+.1f} kN; widen its uncertainty, or move the jack "
                "nearer"
            )


def _load(
    batch: Batch, model: Model, measurement: Measurement, condition: str, moves: Moves
) -> Observation:
    name, value = measurement.at, float(measurement.value)
    index, unit, jack_x = plan.named("bearing", name, line_of(batch).seats).index, KN, None
    if measurement.quantity == "jack_load_kN":
        if value < -measurement.uncertainty:
            raise InputError("a jack cannot pull; give its load as positive")
        jack = plan.jack_of(batch, name, x_mm=measurement.x_mm)
        if model == "linear":
            unit *= jack_up(batch, name, jack, condition, model, moves).correction_factor
        else:
            require_beside(batch, name, jack)
            jack_x = float(jack.x_mm) * MM
    weight = batch.once(equilibrium_of, "linear", HELD.setup(condition)).reactions.sum()
    if 0 < _MOST_WEIGHTS * weight < abs(value) * unit:
        raise InputError(f"the whole line weighs {weight / KN:.0f} kN; give the load in kN")
    return Observation(
        measurement, condition, Setup(condition), lambda s: s.reactions[index] / unit, jack_x
    )


def _gauge(batch: Batch, measurement: Measurement) -> Callable[[Equilibrium], float]:
    x_mm, quantity = measurement.x_mm, measurement.quantity
    if x_mm is None:
        x_mm = plan.named("gauge", measurement.at, plan.yard_of(batch.study).gauges).x_mm
    plan.require_on_shaft(batch.study, "the gauge", x_mm)
    at, unit = line_of(batch).at(x_mm * MM), KNM
    if quantity.endswith("microstrain"):
        unit = MICROSTRAIN / gauges.strain_per_moment(batch, float(x_mm))
    side = quantity.startswith("side_")
    return lambda state: float((state.side if side else state.up).moment(at).item()) / unit
