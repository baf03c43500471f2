"""The shaft and its bearings as built, before any condition loads or moves them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from shaftline.core.alignment.hull import HullCompliance
from shaftline.core.arrays import Array, Real, column, columns, per_design
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.bearings import Group
from shaftline.core.shaft.beam import Beam
from shaftline.core.shaft.bearing_geometry import (
    BearingGeometry,
    geometry_of,
    profile_of,
    support_point,
)
from shaftline.core.shaft.modes import Modes
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import KN, MM, MRAD


@dataclass(frozen=True)
class Seat(BearingGeometry):
    """A bearing on its seating in the ship, with its group's position added in."""

    index: int
    offset: Array
    side_offset: Array
    slope: Array
    side_slope: Array
    aft_slope: Array
    knuckle: Array
    """From the centre."""
    blend: Array
    support_x: Array
    """Where it acts in a model that takes it as a point."""
    compliance: Array
    side_compliance: Array

    def bore_axis(self, along: Array) -> tuple[Array, Array]:
        """Up and to starboard of its centre, at (designs, places) distances from the centre."""
        knuckle, blend = column(self.knuckle), column(self.blend)
        aft_of_knuckle = _ramp(along - knuckle, blend) - _ramp(-knuckle, blend)
        up = self.slope * along.T + (self.aft_slope - self.slope) * aft_of_knuckle.T
        return up.T, (self.side_slope * along.T).T


def _ramp(x: Array, blend: Array) -> Array:
    """min(x, 0), with its corner rounded by a parabola `blend` long."""
    within = np.maximum(blend / 2 - np.abs(x), 0)
    return np.asarray(np.minimum(x, 0) - within * within / (2 * blend + _TINY))


@dataclass(frozen=True)
class Line:
    beam: Beam
    seats: Mapping[str, Seat]
    """In the study's order, as are the columns of every array over bearings."""
    centres: Stations
    supports: Stations
    """Where the linear model holds the shaft: the centres, unless a support point is given."""
    modes: Modes
    hull: HullCompliance | None

    @cached_property
    def compliance(self) -> tuple[Array, Array]:
        own = {name: (seat.compliance, seat.side_compliance) for name, seat in self.seats.items()}
        return compliance_matrices(own, self.hull)

    def at(self, *x: Real) -> Stations:
        return Stations(self.beam, columns(x))


def line_of(batch: Batch) -> Line:
    return batch.once(_build)


def compliance_matrices(
    springs: Mapping[str, tuple[Real, Real]], hull: HullCompliance | None
) -> tuple[Array, Array]:
    """How far each support yields under each one's reaction, up and sideways, from their own
    springs and the hull. Each is shaped (designs, supports, supports)."""
    planes = zip(*springs.values(), strict=True)
    up, side = (columns(own)[:, None] * np.eye(len(springs)) for own in planes)
    return (up if hull is None else up + hull.among(list(springs))), side


def geometries_of(batch: Batch) -> dict[str, BearingGeometry]:
    profile = profile_of(batch.study)
    return {name: geometry_of(profile, bearing) for name, bearing in batch.study.bearings.items()}


beam_of = lru_cache(maxsize=1)(Beam)
_NO_BED = Group()
_TINY = 1e-30


def _build(batch: Batch) -> Line:
    study = batch.study
    beam = beam_of(profile_of(study))
    places = batch.once(geometries_of)
    seats = {name: _seat(study, name, index, places) for index, name in enumerate(places)}
    for name, seat in seats.items():
        batch.flag(
            seat.aft_slope < seat.slope,
            f"the knuckle of '{name}' bends the wrong way, so the shaft rests on the bore's edges: "
            "aft_slope_mrad should be above slope_mrad, for the aft part to fall away",
        )
    supports = centres = Stations(beam, columns(seat.x for seat in seats.values()))
    if any(bearing.support_point_fraction is not None for bearing in study.bearings.values()):
        supports = Stations(beam, columns(seat.support_x for seat in seats.values()))
    hull = None if study.hull_flexibility is None else HullCompliance.of(study.hull_flexibility)
    return Line(beam, seats, centres, supports, Modes.of(study), hull)


def _seat(study: BaseStudy, name: str, index: int, places: Mapping[str, BearingGeometry]) -> Seat:
    bearing, own = study.bearings[name], places[name]
    bed = study.groups.get(bearing.group or "") or _NO_BED
    mates = [name] if bearing.group is None else study.members(bearing.group)
    lever = own.x - columns(places[mate].x for mate in mates).min(axis=1)
    tilt, side_tilt = bed.tilt_mrad * MRAD, bed.side_tilt_mrad * MRAD
    aft_slope = bearing.slope_mrad if bearing.aft_slope_mrad is None else bearing.aft_slope_mrad
    knuckle = 0 if bearing.knuckle_fraction is None else bearing.knuckle_fraction
    stiffness = np.inf if bearing.stiffness_kN_mm is None else bearing.stiffness_kN_mm * KN / MM
    side = (
        stiffness
        if bearing.side_stiffness_kN_mm is None
        else bearing.side_stiffness_kN_mm * KN / MM
    )
    return Seat(
        **vars(own),
        index=index,
        offset=(bearing.offset_mm - bearing.wear_mm + bed.offset_mm) * MM + tilt * lever,
        side_offset=(bearing.side_offset_mm + bed.side_offset_mm) * MM + side_tilt * lever,
        slope=per_design(bearing.slope_mrad * MRAD + tilt),
        side_slope=per_design(bearing.side_slope_mrad * MRAD + side_tilt),
        aft_slope=per_design(aft_slope * MRAD + tilt),
        knuckle=(knuckle - 0.5) * own.length,
        blend=per_design(bearing.knuckle_blend_mm * MM),
        support_x=support_point(bearing, own),
        compliance=per_design(1 / stiffness),
        side_compliance=per_design(1 / side),
    )
