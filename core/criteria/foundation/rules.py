"""The Croatian Register of Shipping's rules for chocks and bolts, as Buotic (2024) gives them."""

from collections.abc import Iterator
from typing import ClassVar, Literal, Self

from shaftline.core.arrays import Array, per_design
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import given, given_or, within
from shaftline.core.criteria.finding import Finding
from shaftline.core.criteria.foundation.criterion import (
    ChockRule,
    FoundationCriterion,
    Range,
    lacks_single_chocks,
)
from shaftline.core.foundation.installation import curing_hours
from shaftline.core.foundation.joint import free_settlement, joint_of
from shaftline.core.foundation.layout import has_heights
from shaftline.core.foundation.materials import REGISTER, foundation_of, is_poured, resin_of
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import Model, Number, Positive
from shaftline.core.units import MM, MPA

LEAST_BOLT_SAFETY = 1.25
_HEIGHT_RANGE_MM = {"main": (35.0, 70.0), "auxiliary": (20.0, None)}
_DECIMALS = 11
"""A size that is exactly on its limit must not fail by the last bit."""


class WeightPressure(ChockRule):
    """The machine's weight over the chocks' net area."""

    title = "Chock pressure from weight"
    check: Literal["weight_pressure"]
    max_MPa: Positive | None = None
    """The resin's own if omitted."""
    unit: ClassVar[str] = "MPa"
    resin_keys: ClassVar = None, "max_weight_pressure_MPa"

    def values(self, batch: Batch) -> Iterator[tuple[None, Array]]:
        yield None, joint_of(batch).weight_pressure / MPA


class TotalPressure(ChockRule):
    """Weight and preload over the chocks' net area."""

    title = "Chock pressure with preload"
    check: Literal["total_pressure"]
    min_MPa: Positive | None = None
    """The resin's own if omitted."""
    max_MPa: Positive | None = None
    """The resin's own if omitted."""
    unit: ClassVar[str] = "MPa"
    resin_keys: ClassVar = "min_total_pressure_MPa", "max_total_pressure_MPa"

    def values(self, batch: Batch) -> Iterator[tuple[None, Array]]:
        yield None, joint_of(batch).total_pressure / MPA


class TotalPreload(FoundationCriterion):
    """The preload of all bolts over the machine's weight."""

    title = "Preload over weight"
    check: Literal["total_preload"]
    min_ratio: Positive | None = None
    """The Register's 2.5 if omitted."""

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        least = given_or(self.min_ratio, 2.5, REGISTER)
        return within("bolts", None, joint_of(batch).preload_ratio, "", least=least)


class BoltSafety(FoundationCriterion):
    """Yield strength over the stress of the preload, at the smallest section."""

    title = "Bolt safety at preload"
    check: Literal["bolt_safety"]
    min_safety: Positive | None = None
    """The Register's 1.25 if omitted."""

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        bolt = joint_of(batch).bolt
        least = given_or(self.min_safety, LEAST_BOLT_SAFETY, REGISTER)
        return within("bolts", None, bolt.safety(bolt.preload), "", least=least)


class BoltShank(FoundationCriterion):
    """The shank's diameter over the thread's minor diameter."""

    title = "Bolt shank diameter"
    check: Literal["bolt_shank"]
    min_ratio: Positive | None = None
    """The Register's 0.8 if omitted."""

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        bolt = joint_of(batch).bolt
        ratio = (bolt.waist_diameter / bolt.thread.minor_diameter).round(_DECIMALS)
        return within("bolts", None, ratio, "", least=given_or(self.min_ratio, 0.8, REGISTER))


class ChockTemperature(ChockRule):
    """The bedplate's temperature at the chocks."""

    title = "Chock temperature"
    check: Literal["chock_temperature"]
    max_C: Number | None = None
    """The resin's own if omitted."""
    unit: ClassVar[str] = "C"
    resin_keys: ClassVar = None, "max_temperature_C"

    def lacks(self, study: BaseStudy) -> str | None:
        unknown = foundation_of(study).machine.temperature_C is None
        return "foundation.machine.temperature_C" if unknown else super().lacks(study)

    def values(self, batch: Batch) -> Iterator[tuple[None, Array]]:
        temperature = foundation_of(batch.study).machine.temperature_C
        assert temperature is not None
        yield None, per_design(temperature)


class _HeightRule(ChockRule):
    unit: ClassVar[str] = "mm"

    def lacks(self, study: BaseStudy) -> str | None:
        known = has_heights(foundation_of(study).chocks)
        return super().lacks(study) if known else "foundation.chocks.height_mm"


class ChockHeight(_HeightRule):
    """35 to 70 mm under a main engine, and 20 mm or more under other machines."""

    title = "Chock height"
    check: Literal["chock_height"]
    min_mm: Positive | None = None
    """The least height, in place of the rule's."""
    max_mm: Positive | None = None
    """The greatest height, in place of the rule's."""

    def limits(self, study: BaseStudy) -> Range:
        usual = _HEIGHT_RANGE_MM[foundation_of(study).machine.duty]
        least, most = ((mm, REGISTER) if mm and is_poured(study) else None for mm in usual)
        return given(self.min_mm) or least, given(self.max_mm) or most

    def values(self, batch: Batch) -> Iterator[tuple[None, Array]]:
        yield None, (joint_of(batch).layout.pads.height / MM).round(_DECIMALS)


class ChockLength(ChockRule):
    """The longest chock."""

    title = "Chock length"
    check: Literal["chock_length"]
    max_mm: Positive | None = None
    """The resin's own if omitted."""
    unit: ClassVar[str] = "mm"
    resin_keys: ClassVar = None, "max_length_mm"

    def lacks(self, study: BaseStudy) -> str | None:
        return lacks_single_chocks(study) or super().lacks(study)

    def values(self, batch: Batch) -> Iterator[tuple[None, Array]]:
        yield None, (joint_of(batch).layout.pads.length / MM).round(_DECIMALS)


class Settlement(_HeightRule):
    """The resin's settlement, taken in proportion to the height without a ceiling. It is optional
    in the default set, since as a requirement it would forbid the heights from 50 to 70 mm that the
    same rules recommend."""

    title = "Chock settlement"
    check: Literal["settlement"]
    max_mm: Positive | None = None
    """The resin's own if omitted."""

    @classmethod
    def usual(cls) -> Self:
        return cls(check="settlement", required=False)

    def lacks(self, study: BaseStudy) -> str | None:
        unknown = resin_of(study).values.settlement_per_height is None
        return "the resin's settlement_per_height" if unknown else super().lacks(study)

    def limits(self, study: BaseStudy) -> Range:
        own = given(self.max_mm) if is_poured(study) else None
        return None, own or resin_of(study).limit("max_settlement_mm")

    def values(self, batch: Batch) -> Iterator[tuple[None, Array]]:
        settlement = free_settlement(
            resin_of(batch.study).values, joint_of(batch).layout.pads.height
        )
        yield None, (settlement / MM).round(_DECIMALS)


class CuringTime(ChockRule):
    """How long the resin must cure at the pouring temperature. It is not in the default set."""

    title = "Curing time"
    check: Literal["curing_time"]
    max_h: Positive
    """The longest time that the yard can wait."""
    unit: ClassVar[str] = "h"

    @classmethod
    def usual(cls) -> None:
        """No rule limits it."""

    def lacks(self, study: BaseStudy) -> str | None:
        unknown = curing_hours(study) is None
        return "foundation.pouring.temperature_C and the resin's curing" if unknown else None

    def limits(self, study: BaseStudy) -> Range:
        return None, given(self.max_h) if is_poured(study) else None

    def values(self, batch: Batch) -> Iterator[tuple[None, Array]]:
        hours = curing_hours(batch.study)
        assert hours is not None
        yield None, hours
