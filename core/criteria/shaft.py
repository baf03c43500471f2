"""Checks on the shaft itself: stress, diameter, and the load on the engine's flange."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from pydantic import Field

from shaftline.core import propulsion
from shaftline.core.alignment import stress
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array, apply, column, pick, side_by_side
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import LineCriterion
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import FROM_STUDY
from shaftline.core.sections.fields import Model, Number, Positive
from shaftline.core.shaft import sizing
from shaftline.core.shaft.bearing_geometry import profile_of
from shaftline.core.shaft.positions import off_shaft
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import KN, KNM, KW, MM, MPA, RPM


class _Stretch(LineCriterion):
    """A check along the shaft, or along a part of it."""

    from_mm: Number | None = None
    """The aft end of the part that is checked, or the shaft's if omitted."""
    to_mm: Number | None = None
    """The fore end of the part that is checked, or the shaft's if omitted."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        yield from off_shaft(study, ("from_mm",), self.from_mm)
        yield from off_shaft(study, ("to_mm",), self.to_mm)
        if self.from_mm is not None and self.to_mm is not None:
            yield Problem(("to_mm",), "it must lie forward of from_mm", self.to_mm <= self.from_mm)

    def stations(self, batch: Batch, model: Model) -> list[Stations]:
        aft, fore = (None if x is None else x * MM for x in (self.from_mm, self.to_mm))
        return stress.peak_stations(batch, model, aft, fore)


class BendingStress(_Stretch):
    """The greatest nominal bending stress, both planes combined."""

    title = "Bending stress"
    check: Literal["bending_stress"]
    max_MPa: Positive
    """The limit on that stress."""

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        stations = self.stations(batch, model)
        for condition in self.chosen_conditions(batch.study):
            state = state_of(batch, model, condition)
            terms = stress.bending_stress_MPa(state, stations)
            yield Finding("shaft", condition, terms, "max", self.max_MPa, "MPa", FROM_STUDY)


class EquivalentStress(_Stretch):
    """The greatest von Mises stress from bending, thrust and torque."""

    title = "Equivalent stress"
    check: Literal["equivalent_stress"]
    max_MPa: Positive
    """The limit on that stress."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        if study.drive is None or propulsion.rated_thrust(study) is None:
            yield Problem(("check",), "it needs a `drive` for torque, and the propeller's thrust")

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        stations = self.stations(batch, model)
        for condition in self.chosen_conditions(batch.study):
            state = state_of(batch, model, condition)
            parts = (stress.equivalent_stress(batch, state, condition, at) for at in stations)
            terms = (side_by_side(*parts) / MPA,)
            yield Finding("shaft", condition, terms, "max", self.max_MPa, "MPa", FROM_STUDY)


class ShaftDiameter(_Stretch):
    """The diameter against the least for the rated power, where it comes nearest to that.

    The least is 100 k cbrt(P / n x 560 / (Rm + 160) / (1 - (bore / d)^4)) in mm, with the power P
    in kW, the speed n in rpm and the tensile strength Rm in MPa (IACS UR M68, as Sitic quotes it).
    """

    title = "Shaft diameter"
    check: Literal["shaft_diameter"]
    shaft: Literal["propeller", "intermediate"]
    """Which shaft the stretch is part of."""
    factor: Positive | None = None
    """The rule's k; 1.22 for a propeller shaft and 1 for an intermediate one if omitted."""
    tensile_strength_MPa: Positive | None = None
    """The steel's tensile strength, or that of the shaft or its segments if omitted."""
    steel: sizing.Steel = "carbon"
    """It sets the greatest tensile strength that counts: 760 MPa for `carbon` and 800 MPa for
    `alloy`, as in Lloyd's Register's rules."""
    max_tensile_strength_MPa: Positive | None = None
    """A cap in place of the steel's, where class accepts more or asks for less."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        if study.drive is None:
            yield Problem(("check",), "it needs a `drive` with the rated power and speed")
        unstated = study.shaft is not None and self.tensile_strength_MPa is None
        if unstated and np.isnan(profile_of(study).tensile_strength).any():
            yield Problem(("check",), "give tensile_strength_MPa here or under `shaft`")

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        drive = batch.study.drive
        assert drive is not None
        at = self.stations(batch, "linear")[0]
        factor = sizing.SHAFT_FACTORS[self.shaft] if self.factor is None else self.factor
        needed = sizing.least_diameter(
            column(drive.power_kW * KW),
            column(drive.speed_rpm * RPM),
            self._counted_strength(batch, at),
            column(sizing.DRIVE_FACTOR * factor),
            at.sections.bore / at.sections.diameter,
        )
        diameter, least = np.broadcast_arrays(at.sections.diameter / MM, needed / MM)
        worst = np.argmin(diameter / least, axis=1)[:, None]
        value, limit = pick(diameter, worst)[:, 0], pick(least, worst)[:, 0]
        subject = f"{self.shaft} shaft"
        yield Finding(subject, None, (value,), "min", limit, "mm", sizing.DIAMETER_SOURCE)

    def _counted_strength(self, batch: Batch, at: Stations) -> Array:
        profile, cap = at.beam.profile, (self.steel, self.max_tensile_strength_MPa)
        strength = pick(profile.tensile_strength, profile.segment_at(at.x, at.aft))
        if self.tensile_strength_MPa is not None:
            strength = column(self.tensile_strength_MPa * MPA)
        most = column(sizing.strength_cap_MPa(*cap) * MPA)
        warning = sizing.cap_warning(*cap, "max_tensile_strength_MPa")
        batch.flag((strength > most).any(axis=1), warning)
        return np.minimum(strength, most)


class Envelope:
    """A polygon, given by its corners in either direction."""

    def __init__(self, corners: Sequence[tuple[float, float]]) -> None:
        points = np.array(corners, dtype=np.float64)
        # A diagram is often closed by typing its first corner again.
        self.corners = points[(points != np.roll(points, -1, axis=0)).any(axis=1)]
        self._next = np.roll(self.corners, -1, axis=0)

    @property
    def convex(self) -> bool:
        """Whether it encloses an area, with every corner on one side of every edge."""
        edges = self._next - self.corners
        sides = _cross(edges[:, None], self.corners[None, :] - self.corners[:, None])
        slack = 1e-12 * np.abs(sides).max(initial=0)
        return bool(slack > 0 and ((sides >= -slack).all() or (sides <= slack).all()))

    def reach(self, moment: Array, shear: Array) -> Array:
        """How far (designs, 1) points lie from the centroid towards each edge; 1 is on the edge."""
        twice_areas = _cross(self.corners, self._next)
        centroid = twice_areas @ (self.corners + self._next) / (3 * twice_areas.sum())
        edges = self._next - self.corners
        normals = edges / _cross(edges, self.corners - centroid)[:, None]
        from_centroid = side_by_side(shear - centroid[1], centroid[0] - moment)
        return apply(normals[None], from_centroid)


def _cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


class FlangeLoad(LineCriterion):
    """Vertical moment and shear just aft of a flange, inside the engine maker's diagram. The value
    is 0 at the diagram's centroid and 1 on its edge.

    Moment is positive sagging, and shear is the sum of the upward forces aft of the flange, so a
    shaft that hangs on the engine has negative shear. Makers' diagrams differ in sign, and some
    count the turning wheel's weight: convert the corners.
    """

    title = "Flange load"
    check: Literal["flange_load"]
    x_mm: Number
    """The position of the flange."""
    envelope: list[tuple[float, float]] = Field(min_length=3, max_length=1000)
    """The corners of a convex diagram in turn, as [moment kNm, shear kN]."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        yield from off_shaft(study, ("x_mm",), self.x_mm)
        if not Envelope(self.envelope).convex:
            message = "the corners must go once round a convex area; list them in turn"
            yield Problem(("envelope",), message)

    def loads(self, batch: Batch, model: Model, condition: str) -> tuple[Array, Array]:
        """Moment in kNm and shear in kN, each shaped (designs, 1)."""
        at = Stations(line_of(batch).beam, column(self.x_mm * MM), aft=True)
        up = state_of(batch, model, condition).up
        return up.moment(at) / KNM, up.shear(at) / KN

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        envelope = Envelope(self.envelope)
        for condition in self.chosen_conditions(batch.study):
            reach = envelope.reach(*self.loads(batch, model, condition))
            yield Finding("flange", condition, (reach,), "max", 1.0, "", FROM_STUDY)
