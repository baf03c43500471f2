"""Checks on what drives the shaft: a gear wheel, or the engine's crankshaft."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
from pydantic import Field, field_validator

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.models import seating_heights, state_of
from shaftline.core.arrays import Array, columns, per_design
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import LineCriterion
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import FROM_STUDY
from shaftline.core.sections.fields import Model, Number, Positive, Section, unknown_names
from shaftline.core.shaft.positions import off_shaft
from shaftline.core.units import KN, KNM, MM, MRAD


class _WheelCriterion(LineCriterion):
    bearings: tuple[str, str]
    """The two bearings that carry the wheel, by their own names and not their group's."""

    @field_validator("bearings", mode="before")
    @classmethod
    def _one_by_one(cls, names: object) -> object:
        if isinstance(names, list) and len(names) != 2:
            raise ValueError("name the two bearings that carry the wheel, not their group")
        return names

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        yield from unknown_names(("bearings",), "bearing", self.bearings, study.bearings)
        if self.bearings[0] == self.bearings[1]:
            yield Problem(("bearings",), "name the two different bearings that carry the wheel")

    def difference(self, batch: Batch, table: Array) -> Array:
        """Between the two bearings' columns of a (designs, bearings) table."""
        first, second = (line_of(batch).seats[name].index for name in self.bearings)
        return table[:, first] - table[:, second]


class GearLoadDifference(_WheelCriterion):
    """The difference between the loads on the wheel's bearings, both planes combined."""

    title = "Load difference at the gear"
    check: Literal["gear_load_difference"]
    max_kN: Positive
    """The gearbox maker's limit on that difference."""

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        subject = " and ".join(self.bearings)
        for condition in self.chosen_conditions(batch.study):
            state = state_of(batch, model, condition)
            planes = state.reactions, state.side_reactions
            terms = tuple(self.difference(batch, plane) / KN for plane in planes)
            yield Finding(subject, condition, terms, "max", self.max_kN, "kN", FROM_STUDY)


class GearTilt(_WheelCriterion):
    """The wheel's tilt against the line through its bearings, to which the pinions are parallel."""

    title = "Gear wheel tilt"
    check: Literal["gear_tilt"]
    gear: str
    """The wheel's name under `gears`."""
    max_mrad: Positive
    """The gearbox maker's limit on that tilt."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        yield from unknown_names(("gear",), "gear", self.gear, study.gears)

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        line = line_of(batch)
        wheel = line.at(batch.study.gears[self.gear].x_mm * MM)
        apart = self.difference(batch, line.centres.x)
        for condition in self.chosen_conditions(batch.study):
            state, loading = state_of(batch, model, condition), loading_of(batch, condition)
            heights = seating_heights(batch, model, condition)
            planes = (state.up, heights), (state.side, loading.side_positions)
            terms = tuple(
                (plane.slope(wheel)[:, 0] - self.difference(batch, at) / apart) / MRAD
                for plane, at in planes
            )
            yield Finding(self.gear, condition, terms, "max", self.max_mrad, "mrad", FROM_STUDY)


class Throw(Section):
    """The engine maker's coefficients for one crank, in the maker's sign of web deflection. The
    deflection is the sum of their three parts."""

    x_mm: Number | None = None
    """Where the moment is taken; needed with `mm_per_kNm`."""
    mm_per_kNm: Number | None = None
    """Web deflection for a unit sagging moment."""
    mm_per_mm: dict[str, Number] = {}
    """Web deflection for a unit rise of each of these bearings."""
    base_mm: Number = 0
    """What is there without any of these."""


class CrankWebDeflection(LineCriterion):
    """The size of each crank's vertical web deflection."""

    title = "Crank web deflection"
    check: Literal["crank_web_deflection"]
    throws: dict[str, Throw] = Field(min_length=1)
    """The coefficients of each crank."""
    max_mm: Positive
    """The engine maker's limit on the deflection."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        for name, throw in self.throws.items():
            keys = ("throws", name)
            if (throw.x_mm is None) != (throw.mm_per_kNm is None):
                yield Problem(keys, "give x_mm and mm_per_kNm together")
            elif throw.x_mm is not None:
                yield from off_shaft(study, (*keys, "x_mm"), throw.x_mm)
            elif not throw.mm_per_mm:
                yield Problem(keys, "give x_mm with mm_per_kNm, or mm_per_mm, or both")
            yield from unknown_names(
                (*keys, "mm_per_mm"), "bearing", throw.mm_per_mm, study.bearings
            )

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        for name, throw in self.throws.items():
            for condition in self.chosen_conditions(batch.study):
                opening = _web_deflection_mm(batch, model, condition, throw)
                terms = (columns([opening, np.negative(opening)]),)
                yield Finding(name, condition, terms, "max", self.max_mm, "mm", FROM_STUDY)


def _web_deflection_mm(batch: Batch, model: Model, condition: str, throw: Throw) -> Array:
    line, heights = line_of(batch), seating_heights(batch, model, condition)
    total = per_design(throw.base_mm)
    for bearing, coefficient in throw.mm_per_mm.items():
        total = total + coefficient * heights[:, line.seats[bearing].index] / MM
    if throw.x_mm is not None and throw.mm_per_kNm is not None:
        moment = state_of(batch, model, condition).up.moment(line.at(throw.x_mm * MM))[:, 0]
        total = total + throw.mm_per_kNm * moment / KNM
    return total
