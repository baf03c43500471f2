"""Bearings, and the rigid beds that groups of them share."""

from typing import Literal

from pydantic import Field

from shaftline.core.sections.fields import Fraction, NonNegative, Number, Positive, Section
from shaftline.core.sections.liners import Grooves

MAX_BEARINGS = 200


class Bearing(Section):
    """Without a liner a bearing is a point in every model, which only pushes in the contact and
    film models. With a `clearance_mm` the shaft can then meet its top shell or climb its side;
    without one it has no top shell and no play sideways."""

    x_mm: Number | None = None
    """The position of its centre. Give this or `aft_end_mm`."""
    aft_end_mm: Number | None = None
    """The position of its aft end, which stays in place when its length varies."""
    length_mm: Positive | None = None
    """Its length. Without this or `length_ratio` it is a point."""
    length_ratio: Positive | None = None
    """Its length over the journal's diameter at its centre, in place of `length_mm`."""
    group: str | None = None
    """The rigid bed that it stands on, such as the engine."""
    offset_mm: Number = 0
    """Its height over the reference line, positive up. Its group's position adds to it."""
    side_offset_mm: Number = 0
    """Its distance from the reference line, positive to starboard."""
    offset_of: Literal["bore", "shaft"] = "bore"
    """What the offset of a lined bearing places in the higher models: the centre of its bore, or
    the shaft as it lies on the bottom shell, half a clearance lower."""
    stiffness_kN_mm: Positive | None = None
    """The stiffness of its support, which is rigid if omitted. A long bearing moves on it without
    turning."""
    side_stiffness_kN_mm: Positive | None = None
    """The stiffness of its support sideways. It is `stiffness_kN_mm` if omitted."""
    support_point_fraction: Fraction | None = None
    """Where a long bearing supports the shaft as a point, from its aft end over its length; 0.5 if
    omitted. The point lies on the bore, so the bore's slope raises or lowers it. The contact and
    film models find that of a lined bearing for themselves."""
    follows_shaft: bool = False
    """It is lined to the shaft in the yard's condition, so its slopes are results. A tolerance on
    `slope_mrad` or `side_slope_mrad` is then an error in that lining."""
    slope_mrad: Number = 0
    """The slope of the bore about its centre, positive rising forward."""
    side_slope_mrad: Number = 0
    """The same in plan, positive to starboard going forward."""
    aft_slope_mrad: Number | None = None
    """The slope aft of the knuckle in a double-slope bore. It is above `slope_mrad` in a bore that
    falls away under a drooping propeller; a lesser one gets a warning."""
    knuckle_fraction: Fraction | None = None
    """The knuckle's distance from the aft end over the bearing's length."""
    knuckle_blend_mm: NonNegative = 0
    """The length, centred on the knuckle, over which the two slopes run into each other along a
    parabola. 0 is a sharp knuckle."""
    liner: str | None = None
    """`white_metal`, `compac`, `sxl`, `xl`, `rigid`, or one of your own `liners`. It brings a
    lubricant, a clearance and limits, and it needs a length."""
    lubricant: str | None = None
    """`iso_vg_100`, `iso_vg_150`, `seawater`, `fresh_water`, or one of your own `lubricants`. It is
    the liner's if omitted."""
    clearance_mm: Positive | None = None
    """The diametral clearance. It is the liner's if omitted."""
    viscosity_Pa_s: Positive | None = None
    """The film's viscosity. It follows from the temperature if omitted."""
    temperature_C: Number | None = None
    """The film's temperature, in place of a heat balance."""
    supply_temperature_C: Number | None = None
    """The lubricant's temperature as it reaches the bearing. It is the lubricant's own if
    omitted."""
    cooling_flow_l_min: NonNegative | None = None
    """The flow that is pumped through the bearing. If omitted there is none of oil, and 0.15 l/min
    of water for each mm of diameter (Bugarin)."""
    heat_transfer_W_m2_K: Positive = 250
    """Conduction from the bore's surface to shaft and housing, which are at the supply temperature.
    The default is assumed."""
    journal_conductivity_W_m_K: Positive = 45
    """The thermal conductivity of the journal or its sleeve, for the hottest spot. The default is
    assumed: carbon steel's."""
    wall_mm: Positive | None = None
    """The liner's thickness. The liner's own if omitted."""
    grooves: Grooves | None = None
    """`sides`: at 3 and 9 o'clock. `top`: at 12 o'clock. `none`: the film starts at its thickest
    point. `even`: all round, with a land at the bottom. `upper`: in the upper half. The liner's
    own if omitted."""
    groove_count: int = Field(default=10, ge=2, le=60)
    """The number of `even` grooves, of which `upper` has those in the upper half. The default is
    assumed."""
    groove_width_mm: Positive | None = None
    """Of each groove, round the bore. If omitted: 30 degrees for `sides` (assumed), none for `top`,
    and 7 mm (Bugarin) but at most a quarter of the pitch for `even` and `upper`."""
    run_in: str | None = None
    """Names a condition. In the contact and film models the bore has then worn to the journal's
    shape in that condition, about the same centre."""
    wear_mm: NonNegative = 0
    """Wear-down, which lowers the whole bore, top shell too. A condition's own `wear_mm` adds to
    it, and widens the clearance instead."""

    @property
    def has_length(self) -> bool:
        return self.length_mm is not None or self.length_ratio is not None


class Group(Section):
    """A rigid bed. Its position adds to its bearings' offsets, and its tilt to their slopes."""

    offset_mm: Number = 0
    """The bed's height at its aftmost bearing, positive up."""
    tilt_mrad: Number = 0
    """Its slope about that bearing, positive rising forward."""
    side_offset_mm: Number = 0
    """Its side position at that bearing, positive to starboard."""
    side_tilt_mrad: Number = 0
    """Its angle in plan, positive to starboard going forward."""
