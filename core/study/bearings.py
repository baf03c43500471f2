"""Bearings, and the rigid beds that groups of them share."""

from typing import Literal

from shaftline.core.study.fields import Fraction, NonNegative, Number, Positive, Section

MAX_BEARINGS = 200


class Bearing(Section):
    x_mm: Number | None = None
    """Its centre. Give this or `aft_end_mm`."""
    aft_end_mm: Number | None = None
    length_mm: Positive | None = None
    length_ratio: Positive | None = None
    """Length over the journal's diameter, in place of `length_mm`."""
    group: str | None = None
    offset_mm: Number = 0
    side_offset_mm: Number = 0
    stiffness_kN_mm: Positive | None = None
    """Of its support, in both planes. Rigid if omitted."""
    slope_mrad: Number = 0
    """Of the bore, about its centre."""
    side_slope_mrad: Number = 0
    aft_slope_mrad: Number | None = None
    """Of a double-slope bore, aft of the knuckle."""
    knuckle_fraction: Fraction | None = None
    """The knuckle's distance from the aft end over the bearing's length."""
    liner: str | None = None
    lubricant: str | None = None
    """The liner's own if omitted."""
    clearance_mm: Positive | None = None
    """Diametral. The liner's own if omitted."""
    viscosity_Pa_s: Positive | None = None
    temperature_C: Number | None = None
    """Of the lubricant in the film, to find its viscosity from."""
    wall_mm: Positive | None = None
    """The liner's thickness."""
    grooves: Literal["sides", "top", "none"] | None = None
    wear_mm: NonNegative = 0
    """Wear-down: how far the shaft lies below where it lay when new."""

    @property
    def has_length(self) -> bool:
        return self.length_mm is not None or self.length_ratio is not None


class Group(Section):
    """A rigid bed. Its position adds to its bearings' offsets, and its tilt to their slopes."""

    offset_mm: Number = 0
    """At its aftmost bearing."""
    tilt_mrad: Number = 0
    side_offset_mm: Number = 0
    side_tilt_mrad: Number = 0
