"""Bearings, and the rigid beds that groups of them share."""

from typing import Literal

from pydantic import Field

from shaftline.core.sections.fields import Fraction, NonNegative, Number, Positive, Section
from shaftline.core.sections.liners import Grooves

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
    offset_of: Literal["bore", "shaft"] = "bore"
    """What the offset of a lined bearing places in the higher models: the centre of its bore, or
    the shaft as it lies on the bottom shell, half a clearance lower."""
    stiffness_kN_mm: Positive | None = None
    """Of its support. Rigid if omitted."""
    side_stiffness_kN_mm: Positive | None = None
    """Of its support sideways; `stiffness_kN_mm` if omitted."""
    support_point_fraction: Fraction | None = None
    """Where a long bearing supports the shaft as a point, from its aft end over its length; 0.5 if
    omitted. The point lies on the bore, so the bore's slope raises or lowers it. The contact and
    film models find that of a lined bearing for themselves."""
    follows_shaft: bool = False
    """It is lined to the shaft in the yard's condition, so its slopes are results. A tolerance on
    `slope_mrad` or `side_slope_mrad` is then an error in that lining."""
    slope_mrad: Number = 0
    """Of the bore, about its centre."""
    side_slope_mrad: Number = 0
    aft_slope_mrad: Number | None = None
    """Of a double-slope bore, aft of the knuckle. It is above `slope_mrad` in a bore that falls
    away under a drooping propeller; a lesser one gets a warning."""
    knuckle_fraction: Fraction | None = None
    """The knuckle's distance from the aft end over the bearing's length."""
    knuckle_blend_mm: NonNegative = 0
    """The length, centred on the knuckle, over which the two slopes run into each other along a
    parabola. 0 is a sharp knuckle."""
    liner: str | None = None
    lubricant: str | None = None
    """The liner's own if omitted."""
    clearance_mm: Positive | None = None
    """Diametral. The liner's own if omitted."""
    viscosity_Pa_s: Positive | None = None
    temperature_C: Number | None = None
    """Of the film, to find its viscosity from without a heat balance."""
    supply_temperature_C: Number | None = None
    """Of the lubricant as it reaches the bearing. The lubricant's own if omitted."""
    cooling_flow_l_min: NonNegative | None = None
    """Pumped through the bearing. If omitted: none of oil; of water, 0.15 a mm of diameter."""
    heat_transfer_W_m2_K: Positive = 250
    """From the bore's surface to the shaft and housing, at the supply temperature. Assumed."""
    wall_mm: Positive | None = None
    """The liner's thickness. The liner's own if omitted."""
    grooves: Grooves | None = None
    """`sides`: at 3 and 9 o'clock. `top`: at 12 o'clock. `none`: the film starts at its thickest
    point. `even`: all round, with a land at the bottom. `upper`: in the upper half. The liner's
    own if omitted."""
    groove_count: int = Field(default=10, ge=2, le=60)
    """Of `even` grooves; `upper` has those of the upper half. Assumed."""
    groove_width_mm: Positive | None = None
    """Of each groove, round the bore. If omitted: 30 degrees for `sides` (assumed), none for `top`,
    and 7 mm (Bugarin) but at most a quarter of the pitch for `even` and `upper`."""
    run_in: str | None = None
    """A condition: the bore has worn to the journal's shape in it. For the higher models."""
    wear_mm: NonNegative = 0
    """Wear-down: how far the shaft lies below where it lay when new. A condition's own
    `wear_mm` adds to it, and widens the clearance as well."""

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
