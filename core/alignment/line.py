"""The shaft and its bearings as built, before any condition loads or moves them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from shaftline.core.arrays import Array, Real, column, columns, per_design
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.bearings import Group
from shaftline.core.shaft.beam import Beam
from shaftline.core.shaft.bearing_geometry import BearingGeometry, geometry_of, profile_of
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
    compliance: Array

    def bore_axis(self, along: Array) -> tuple[Array, Array]:
        """Up and to starboard of its centre, at (designs, places) distances from the centre."""
        knuckle = column(self.knuckle)
        aft_of_knuckle = np.minimum(along - knuckle, 0) - np.minimum(-knuckle, 0)
        up = self.slope * along.T + (self.aft_slope - self.slope) * aft_of_knuckle.T
        return up.T, (self.side_slope * along.T).T


@dataclass(frozen=True)
class Line:
    beam: Beam
    seats: Mapping[str, Seat]
    """In the study's order, as are the columns of every array over bearings."""
    centres: Stations

    def at(self, *x: Real) -> Stations:
        return Stations(self.beam, columns(x))


def line_of(batch: Batch) -> Line:
    return batch.once(_build)


def geometries_of(batch: Batch) -> dict[str, BearingGeometry]:
    profile = profile_of(batch.study)
    return {name: geometry_of(profile, bearing) for name, bearing in batch.study.bearings.items()}


_beam = lru_cache(maxsize=1)(Beam)
_NO_BED = Group()


def _build(batch: Batch) -> Line:
    study = batch.study
    beam = _beam(profile_of(study))
    places = batch.once(geometries_of)
    seats = {name: _seat(study, name, index, places) for index, name in enumerate(places)}
    return Line(beam, seats, Stations(beam, columns(seat.x for seat in seats.values())))


def _seat(study: BaseStudy, name: str, index: int, places: Mapping[str, BearingGeometry]) -> Seat:
    bearing, own = study.bearings[name], places[name]
    bed = study.groups.get(bearing.group or "") or _NO_BED
    mates = [name] if bearing.group is None else study.members(bearing.group)
    lever = own.x - columns(places[mate].x for mate in mates).min(axis=1)
    tilt, side_tilt = bed.tilt_mrad * MRAD, bed.side_tilt_mrad * MRAD
    aft_slope = bearing.slope_mrad if bearing.aft_slope_mrad is None else bearing.aft_slope_mrad
    knuckle = 0 if bearing.knuckle_fraction is None else bearing.knuckle_fraction
    stiffness = np.inf if bearing.stiffness_kN_mm is None else bearing.stiffness_kN_mm * KN / MM
    return Seat(
        **vars(own),
        index=index,
        offset=(bearing.offset_mm - bearing.wear_mm + bed.offset_mm) * MM + tilt * lever,
        side_offset=(bearing.side_offset_mm + bed.side_offset_mm) * MM + side_tilt * lever,
        slope=per_design(bearing.slope_mrad * MRAD + tilt),
        side_slope=per_design(bearing.side_slope_mrad * MRAD + side_tilt),
        aft_slope=per_design(aft_slope * MRAD + tilt),
        knuckle=(knuckle - 0.5) * own.length,
        compliance=per_design(1 / stiffness),
    )
