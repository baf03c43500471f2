"""What is in doubt about the line as built and sailed, and what to do about it."""

from typing import Any, Literal

from pydantic import Field

from shaftline.core.arrays import Real
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.conditions import lineage
from shaftline.core.sections.fields import Section
from shaftline.core.sections.paths import Slot
from shaftline.core.units import MM, PERCENT

_WHEN_UNSET = {
    "thrust_offset_factor": 1.0,
    "thrust_offset_turn_deg": 0.0,
    "speed_rpm": 0.0,
    "thrust_fraction": 0.0,
    "immersion": 1.0,
    "heel_deg": 0.0,
    "trim_deg": 0.0,
    "hull_origin_mm": 0.0,
}


class Tolerance(Section):
    """The range of one field. Give `plus_minus`, `plus_minus_pct`, `minus` and `plus`, `min` and
    `max`, or `standard_deviation`."""

    plus_minus: float | None = Field(default=None, gt=0)
    """Either side of the design's value, in the field's unit."""
    plus_minus_pct: float | None = Field(default=None, gt=0)
    """Either side of the design's value, in per cent of it."""
    minus: float | None = Field(default=None, ge=0)
    """Below the design's value, in the field's unit; 0 if only `plus` is given."""
    plus: float | None = Field(default=None, ge=0)
    """Above the design's value, in the field's unit; 0 if only `minus` is given."""
    min: float | None = None
    """The field's own least value, whatever the design's is. Not for a variable."""
    max: float | None = None
    """The field's own greatest value, which goes with `min`."""
    standard_deviation: float | None = Field(default=None, gt=0)
    """Of a normal error about the design's value, in the field's unit."""
    distribution: Literal["uniform", "triangular", "normal"] | None = None
    """Over the range, and symmetric about its middle. If omitted: `normal` with a
    `standard_deviation`, and otherwise `uniform`."""
    sigmas: float = Field(default=3, ge=0.1, le=8)
    """How many standard deviations lie between a normal range's middle and its ends, where the
    distribution is cut off."""
    shared_with: list[str] = []
    """Other paths that stand at the same place in their ranges: one error, several fields."""

    @property
    def shape(self) -> str:
        return self.distribution or ("uniform" if self.standard_deviation is None else "normal")

    def ends(self, value: Real | None) -> tuple[Real, Real]:
        """Of the range, for a design that has this value."""
        if self.min is not None and self.max is not None:
            return self.min, self.max
        assert value is not None
        if self.plus_minus_pct is not None:
            share = self.plus_minus_pct * PERCENT
            return value * (1 - share), value * (1 + share)
        half = self.plus_minus or self.sigmas * (self.standard_deviation or 0)
        return value - (self.minus or half), value + (self.plus or half)


class Robustness(Section):
    """How the `tolerances` are used."""

    optimise: Literal["worst_case", "nominal"] = "worst_case"
    """Which margin the search raises. Either way, both designs' chances are reported."""
    narrow: bool = True
    """Where no design passes over the whole ranges, seek the one that passes over the greatest
    share of them. If false, seek the one whose worst case fails by least."""
    samples: int | None = Field(default=None, ge=10, le=10_000_000)
    """Built lines drawn to find the chance of passing. If omitted 20,000, or 200 where a
    criterion asks for a higher model."""
    seed: int = Field(default=0, ge=0)
    """The seed of the draws."""
    confidence: float = Field(default=0.95, gt=0, lt=1)
    """The confidence of the interval on the chance of passing."""


def value_in_force(study: BaseStudy, slot: Slot) -> Any:
    """A field's value, inherited or implied if the study leaves it out. None if it is neither."""
    if slot.value is not None or slot.keys[0] != "conditions":
        return slot.value
    _, name, key, *inside = map(str, slot.keys)
    if key == "wear_mm":
        return study.operation(name).wear.get(inside[0], 0.0) / MM
    if inside:
        return 0.0  # no rise or shift of this seat in this condition
    inherited = (getattr(study.conditions[c], key) for c in lineage(study.conditions, name))
    return next((value for value in inherited if value is not None), _WHEN_UNSET.get(key))
