"""The shaft's cross-sections along its length."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array, Mask, Real, column, columns, pick, side_by_side
from shaftline.core.sections.shaft import Segment, Shaft
from shaftline.core.units import KN, MM, MPA

_STEEL_E_OVER_G = 2.6
_IN_SEAWATER = {"seawater": 1.0, "half_seawater": 0.5}


@dataclass(frozen=True, eq=False)
class _Wall:
    """What stays the same along a segment."""

    bore: Array
    sleeve: Array
    youngs_modulus: Array
    sleeve_modulus: Array
    shear_modulus: Array
    shear_coefficient: Array
    """NaN for Cowper's value, infinite for no shear deformation."""


@dataclass(frozen=True, eq=False)
class Sections(_Wall):
    """Cross-sections, each field shaped (designs, places)."""

    diameter: Array

    @property
    def journal_diameter(self) -> Array:
        return self.diameter + 2 * self.sleeve

    @property
    def area(self) -> Array:
        return np.pi / 4 * (self.diameter**2 - self.bore**2)

    @property
    def second_moment(self) -> Array:
        return self.area * (self.diameter**2 + self.bore**2) / 16

    @property
    def bending_stiffness(self) -> Array:
        stiffness = self.youngs_modulus * self.second_moment
        if self.sleeve_modulus.any():
            sleeve = np.pi / 64 * (self.journal_diameter**4 - self.diameter**4)
            return stiffness + self.sleeve_modulus * sleeve
        return stiffness

    @property
    def shear_stiffness(self) -> Array:
        given = self.shear_coefficient
        return (self._cowper() if np.isnan(given).any() else given) * self.shear_modulus * self.area

    @property
    def section_modulus(self) -> Array:
        """Bending moment over the stress at the shaft's own surface, under any sleeve."""
        return self.bending_stiffness / (self.youngs_modulus * self.diameter / 2)

    @property
    def polar_modulus(self) -> Array:
        return 4 * self.second_moment / self.diameter

    def _cowper(self) -> Array:
        """Cowper, "The shear coefficient in Timoshenko's beam theory": the hollow circle."""
        poisson = self.youngs_modulus / (2 * self.shear_modulus) - 1
        hollow = (self.bore / self.diameter) ** 2
        wall = (1 + hollow) ** 2
        return 6 * (1 + poisson) * wall / ((7 + 6 * poisson) * wall + (20 + 12 * poisson) * hollow)


@dataclass(frozen=True, eq=False)
class Profile(_Wall):
    """Cylinders and cones end to end. Each field is shaped (designs, segments)."""

    start: Array
    end: Array
    aft_diameter: Array
    fore_diameter: Array
    tensile_strength: Array
    """NaN where the study gives none."""
    specific_weight: Array
    sleeve_specific_weight: Array
    oil_lift: Array
    """The weight of oil, and below of seawater, displaced by a unit of volume."""
    seawater_lift: Array
    line_load: Array

    @classmethod
    def of(cls, shaft: Shaft, gravity: Real) -> Self:
        segments = shaft.segments

        def own(key: str, default: Real | None = None) -> Array:
            fallback = np.nan if default is None else default
            return columns(fallback if (v := getattr(s, key)) is None else v for s in segments)

        # Summed in millimetres, so that a step falls exactly on a position typed for it.
        end = np.cumsum(own("length_mm"), axis=1) * MM
        weighs = columns(float(s.medium != "weightless") for s in segments) * column(gravity)
        return cls(
            start=side_by_side(np.zeros((1, 1)), end[:, :-1]),
            end=end,
            aft_diameter=own("aft_diameter_mm") * MM,
            fore_diameter=columns(fore_diameter_mm(segment) for segment in segments) * MM,
            bore=own("bore_mm") * MM,
            sleeve=own("sleeve_thickness_mm") * MM,
            youngs_modulus=own("youngs_modulus_MPa", shaft.youngs_modulus_MPa) * MPA,
            sleeve_modulus=own("sleeve_youngs_modulus_MPa") * MPA,
            shear_modulus=columns(_shear_modulus_MPa(shaft, s) for s in segments) * MPA,
            shear_coefficient=column(_shear_coefficient(shaft)) * np.ones(len(segments)),
            tensile_strength=own("tensile_strength_MPa", shaft.tensile_strength_MPa) * MPA,
            specific_weight=own("density_kg_m3", shaft.density_kg_m3) * weighs,
            sleeve_specific_weight=own("sleeve_density_kg_m3") * weighs,
            oil_lift=columns(float(s.medium == "oil") for s in segments)
            * column(shaft.oil_density_kg_m3 * gravity),
            seawater_lift=columns(_IN_SEAWATER.get(s.medium, 0.0) for s in segments)
            * column(shaft.seawater_density_kg_m3 * gravity),
            line_load=own("line_load_kN_m") * KN,
        )

    @property
    def length(self) -> Array:
        """Of the whole shaft, shaped (designs, 1)."""
        return self.end[:, -1:]

    def segment_at(self, x: Array, aft: bool | Mask = False) -> NDArray[np.intp]:
        """The segment just forward of each x, or just aft of it where `aft`."""
        x = just_aft(x, aft)
        last = self.start.shape[1] - 1
        if len(self.start) == 1:
            return np.searchsorted(self.start[0, 1:], x.T, side="right").T
        index = np.zeros(np.broadcast_shapes(x.shape, self.length.shape), dtype=np.intp)
        for bit in reversed(range(last.bit_length())):
            further = np.minimum(index + (1 << bit), last)
            index = np.where(pick(self.start, further) <= x, further, index)
        return index

    def select(self, index: NDArray[np.intp]) -> Self:
        """These segments, side by side."""
        tables = (getattr(self, field.name) for field in fields(self))
        return type(self)(
            *(
                table[:, :1] if uniform and len(index) > 1 else pick(table, index)
                for table, uniform in zip(tables, self._uniform, strict=True)
            )
        )

    @cached_property
    def _uniform(self) -> list[bool]:
        """Which fields are the same all along, and need no looking up for each design."""
        tables = (np.nan_to_num(getattr(self, field.name)) for field in fields(self))
        return [bool((table == table[:, :1]).all()) for table in tables]

    def sections(self, x: Array) -> Sections:
        """Each segment's section at its own x."""
        along = (x - self.start) / (self.end - self.start)
        diameter = self.aft_diameter + along * (self.fore_diameter - self.aft_diameter)
        return Sections(diameter=diameter, **{f.name: getattr(self, f.name) for f in fields(_Wall)})

    def sections_at(self, x: Array, aft: bool | Mask = False) -> Sections:
        return self.select(self.segment_at(x, aft)).sections(x)

    def journal_diameter_at(self, x: Array) -> Array:
        """Over any sleeve; on a step, the smaller one."""
        behind, ahead = (self.sections_at(x, aft).journal_diameter for aft in (True, False))
        return np.minimum(behind, ahead)

    def thinnest(self, aft: Array, fore: Array) -> Array:
        """The least diameter between two positions, each shaped (designs,)."""
        low, high = np.maximum(self.start, column(aft)), np.minimum(self.end, column(fore))
        least = np.minimum(self.sections(low).diameter, self.sections(high).diameter)
        return np.asarray(np.where(high > low, least, np.inf).min(axis=1))

    def weights(self, x: Array) -> tuple[Array, Array]:
        """Each segment's weight a metre at its own x: in dock, and what seawater takes off it."""
        section = self.sections(x)
        displaced = np.pi / 4 * section.journal_diameter**2
        sleeve_area = displaced - np.pi / 4 * section.diameter**2
        weight = self.specific_weight * section.area + self.sleeve_specific_weight * sleeve_area
        return weight + self.line_load - self.oil_lift * displaced, self.seawater_lift * displaced


def just_aft(x: Array, where: bool | Mask) -> Array:
    """Moved aft by the last bit, so that what lies exactly at x is forward of it."""
    return x if where is False else np.where(where, x - (1e-300 + 3e-16 * np.abs(x)), x)


def fore_diameter_mm(segment: Segment) -> Real:
    return segment.aft_diameter_mm if segment.fore_diameter_mm is None else segment.fore_diameter_mm


def _shear_modulus_MPa(shaft: Shaft, segment: Segment) -> Real:
    if segment.shear_modulus_MPa is not None:
        return segment.shear_modulus_MPa
    modulus = segment.youngs_modulus_MPa
    if shaft.shear_modulus_MPa is None:
        return (shaft.youngs_modulus_MPa if modulus is None else modulus) / _STEEL_E_OVER_G
    # A segment with a modulus of its own keeps the shaft's Poisson's ratio.
    return shaft.shear_modulus_MPa * (1 if modulus is None else modulus / shaft.youngs_modulus_MPa)


def _shear_coefficient(shaft: Shaft) -> Real:
    if shaft.shear_coefficient is None:
        return np.nan
    return np.inf if isinstance(shaft.shear_coefficient, str) else shaft.shear_coefficient
