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
from shaftline.core.yard.installing import stage_with_open
from shaftline.core.yard.jacking import jack_of, jack_test
from shaftline.core.yard.pieces import UNMOVED, Moves, Rest, whole_line
from shaftline.core.yard.stages import OPENINGS, layout_of

_MOST_WEIGHTS = 2
"""A load of more than so many times the weight of the whole line is a slip of the unit."""


class Measurement(Section):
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
class Probe:
    """Reads one measurement off the coupled line in a condition, or off a stage."""

    measurement: Measurement
    state: str
    read: Callable[[Rest], float] | None
    """None at an open flange."""
    caution: str | None = None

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

    def rest(self, batch: Batch, condition: str, moves: Moves) -> Rest:
        clear = [bearing for state, bearing in self.clear if state == condition]
        return batch.once(whole_line, condition).rest(moves, held=self.held, clear=clear)


PUSHING, HELD = Seating(held=False), Seating(held=True)


def probe_of(batch: Batch, measurement: Measurement, moves: Moves = UNMOVED) -> Probe:
    """A jack's correction factor is that of the line with these moves."""
    study, quantity, name = batch.study, measurement.quantity, measurement.at
    unused = ["x_mm", "condition"] if quantity in OPENINGS else ["stage"]
    for key in unused + ["x_mm"] * (quantity == "reaction_kN"):
        if getattr(measurement, key) is not None:
            raise InputError(f"{key} does not apply to {quantity}; leave it empty")
    if quantity in OPENINGS:
        stage = stage_with_open(study, name, measurement.stage)
        batch.once(layout_of, stage)
        return Probe(measurement, stage, None)
    condition = plan.condition_of(study, measurement.condition, at_rest=False)
    if quantity not in ("jack_load_kN", "reaction_kN"):
        return Probe(measurement, condition, _gauge(batch, measurement))
    return _load_probe(batch, measurement, condition, moves)


def predict(batch: Batch, probes: Iterable[Probe], moves: Moves, seating: Seating) -> Array:
    rests: dict[str, Rest] = {}
    openings: dict[str, dict[str, dict[str, float]]] = {}
    values = []
    for probe in probes:
        if probe.read is not None:
            if probe.state not in rests:
                rests[probe.state] = seating.rest(batch, probe.state, moves)
            values.append(probe.read(rests[probe.state]))
            continue
        if probe.state not in openings:
            layout = batch.once(layout_of, probe.state)
            openings[probe.state] = layout.openings(layout.rest(moves))
        values.append(openings[probe.state][probe.measurement.at][probe.measurement.quantity])
    return np.array(values)


def _load_probe(batch: Batch, measurement: Measurement, condition: str, moves: Moves) -> Probe:
    name, value = measurement.at, float(measurement.value)
    index, unit, caution = plan.named("bearing", name, line_of(batch).seats).index, KN, None
    if measurement.quantity == "jack_load_kN":
        if value < -measurement.uncertainty:
            raise InputError("a jack cannot pull; give its load as positive")
        test = jack_test(batch, name, jack_of(batch, name, x_mm=measurement.x_mm), condition, moves)
        unit *= test.correction_factor
        bias = (test.apparent_load - test.jack_load) / KN
        if abs(bias) > measurement.uncertainty / 2:
            caution = (
                f"as built, the jack disturbs another bearing before '{name}' is free, which puts "
                f"its curve off by {bias:+.1f} kN; widen its uncertainty, or move the jack nearer"
            )
    weight = HELD.rest(batch, condition, UNMOVED).contact.reactions.sum()
    if 0 < _MOST_WEIGHTS * weight < abs(value) * unit:
        raise InputError(f"the whole line weighs {weight / KN:.0f} kN; give the load in kN")
    return Probe(measurement, condition, lambda rest: rest.contact.reactions[index] / unit, caution)


def _gauge(batch: Batch, measurement: Measurement) -> Callable[[Rest], float]:
    x_mm, quantity = measurement.x_mm, measurement.quantity
    if x_mm is None:
        x_mm = plan.named("gauge", measurement.at, plan.yard_of(batch.study).gauges).x_mm
    plan.require_on_shaft(batch.study, "the gauge", x_mm)
    at, unit = line_of(batch).at(x_mm * MM), KNM
    if quantity.endswith("microstrain"):
        unit = MICROSTRAIN / gauges.strain_per_moment(batch, float(x_mm))
    side = quantity.startswith("side_")
    return lambda rest: float((rest.side if side else rest.up).moment(at).item()) / unit
