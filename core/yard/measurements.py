"""What a surveyor has measured, and what the line would show for each reading."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Number, Positive, Section
from shaftline.core.units import KN, KNM, MICROSTRAIN, MM
from shaftline.core.yard import gauges, plan
from shaftline.core.yard.jack_up import jack_up
from shaftline.core.yard.pieces import UNMOVED, Equilibrium, Moves, whole_line
from shaftline.core.yard.stages import Opening, layout_of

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
    read: Callable[[Equilibrium], float] | None
    """None at an open flange."""
    warning: str | None = None


@dataclass(frozen=True)
class Seating:
    """How the coupled line meets its bearings."""

    held: bool
    """They pull as well as push."""
    clear: frozenset[tuple[str, str]] = frozenset()
    """Pairs of a condition and a bearing that is left out in it, if the others are held."""

    def solve(self, batch: Batch, condition: str, moves: Moves) -> Equilibrium:
        clear = [bearing for state, bearing in self.clear if state == condition]
        return batch.once(whole_line, condition).solve(moves, held=self.held, clear=clear)


PUSHING, HELD = Seating(held=False), Seating(held=True)


def observation_of(batch: Batch, measurement: Measurement, moves: Moves = UNMOVED) -> Observation:
    """A jack's correction factor is that of the line with these moves."""
    study, quantity, name = batch.study, measurement.quantity, measurement.at
    at_flange = quantity.endswith(("gap_mm", "sag_mm"))
    unused = ["x_mm", "condition"] if at_flange else ["stage"]
    for key in unused + ["x_mm"] * (quantity == "reaction_kN"):
        if getattr(measurement, key) is not None:
            raise InputError(f"{key} does not apply to {quantity}; leave it empty")
    if at_flange:
        stage = plan.stage_with_open(study, name, measurement.stage)
        batch.once(layout_of, stage)
        return Observation(measurement, stage, None)
    condition = plan.condition_of(study, measurement.condition, at_rest=False)
    if quantity not in ("jack_load_kN", "reaction_kN"):
        return Observation(measurement, condition, _gauge(batch, measurement))
    return _load(batch, measurement, condition, moves)


def predict(
    batch: Batch, observations: Iterable[Observation], moves: Moves, seating: Seating
) -> Array:
    states: dict[str, Equilibrium] = {}
    openings: dict[str, dict[str, Opening]] = {}
    values = []
    for observation in observations:
        if observation.read is not None:
            if observation.state not in states:
                states[observation.state] = seating.solve(batch, observation.state, moves)
            values.append(observation.read(states[observation.state]))
            continue
        if observation.state not in openings:
            layout = batch.once(layout_of, observation.state)
            openings[observation.state] = layout.openings(layout.solve(moves))
        reading = observation.measurement
        values.append(getattr(openings[observation.state][reading.at], reading.quantity))
    return np.array(values)


def _load(batch: Batch, measurement: Measurement, condition: str, moves: Moves) -> Observation:
    name, value = measurement.at, float(measurement.value)
    index, unit, warning = plan.named("bearing", name, line_of(batch).seats).index, KN, None
    if measurement.quantity == "jack_load_kN":
        if value < -measurement.uncertainty:
            raise InputError("a jack cannot pull; give its load as positive")
        test = jack_up(
            batch, name, plan.jack_of(batch, name, x_mm=measurement.x_mm), condition, moves
        )
        unit *= test.correction_factor
        bias = test.apparent_load_kN - test.jack_load_kN
        if abs(bias) > measurement.uncertainty / 2:
            warning = (
                f"as built, the jack disturbs another bearing before '{name}' is free, which puts "
                f"its curve off by {bias:+.1f} kN; widen its uncertainty, or move the jack nearer"
            )
    weight = HELD.solve(batch, condition, UNMOVED).contact.reactions.sum()
    if 0 < _MOST_WEIGHTS * weight < abs(value) * unit:
        raise InputError(f"the whole line weighs {weight / KN:.0f} kN; give the load in kN")
    return Observation(
        measurement, condition, lambda state: state.contact.reactions[index] / unit, warning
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
