"""The shaft, its drive, and what it carries."""

from typing import Literal

from pydantic import Field

from shaftline.core.sections.fields import (
    Inclination,
    NonNegative,
    Number,
    Positive,
    PositiveFraction,
    ProperFraction,
    Section,
)

MAX_SEGMENTS = 20_000


class Segment(Section):
    """A cylinder or cone. Material left out is the shaft's."""

    length_mm: Positive
    aft_diameter_mm: Positive
    fore_diameter_mm: Positive | None = None
    """The aft diameter if omitted."""
    bore_mm: NonNegative = 0
    medium: Literal["air", "seawater", "half_seawater", "oil", "weightless"] = "air"
    line_load_kN_m: Number = 0
    """Added to the segment's own weight, positive down."""
    youngs_modulus_MPa: Positive | None = None
    shear_modulus_MPa: Positive | None = None
    density_kg_m3: Positive | None = None
    tensile_strength_MPa: Positive | None = None
    sleeve_thickness_mm: NonNegative = 0
    """Radial. A sleeve adds weight, buoyancy and journal diameter."""
    sleeve_density_kg_m3: Positive = 8800
    """Assumed: cast bronze."""
    sleeve_youngs_modulus_MPa: NonNegative = 0
    """Give it to count the sleeve's bending stiffness."""


class Shaft(Section):
    segments: list[Segment] = Field(min_length=1, max_length=MAX_SEGMENTS)
    """Aft to fore."""
    youngs_modulus_MPa: Positive = 206_010
    """Forged steel, as in the m/v Solin calculation."""
    shear_modulus_MPa: Positive | None = None
    """Young's modulus / 2.6 if omitted."""
    density_kg_m3: Positive = 7850
    tensile_strength_MPa: Positive | None = None
    shear_coefficient: Positive | Literal["none"] | None = None
    """`none` for no shear deformation; Cowper's value of each section if omitted."""
    rake_deg: Inclination = 0
    """The shaft's inclination to the waterline, positive rising forward."""
    seawater_density_kg_m3: Positive = 1025
    oil_density_kg_m3: Positive = 930
    """As in the m/v Solin calculation."""


class Drive(Section):
    """Rated power, and the shaft's speed at that power."""

    power_kW: Positive
    speed_rpm: Positive
    x_mm: Number | None = None
    """Torque and thrust act from the propeller up to here; to the fore end if omitted."""


class EntrainedWater(Section):
    """The water that vibrates with a wholly immersed propeller, as shares of its values in air.
    All three are assumed: ask the propeller's maker."""

    mass: NonNegative = 0.15
    polar: NonNegative = 0.30
    diametral: NonNegative = 0.60


class Propeller(Section):
    x_mm: Number
    diameter_mm: Positive | None = None
    rotation: Literal["right", "left"] = "right"
    """`right` turns clockwise seen from astern when going ahead."""
    weight_kN: NonNegative | None = None
    """As it acts on the shaft, in every condition."""
    mass_kg: Positive | None = None
    """In air. With `density_kg_m3` it stands in place of `weight_kN`, and buoyancy then follows
    each condition. Beside `weight_kN` it counts for whirling alone."""
    density_kg_m3: Positive | None = None
    blades: int | None = Field(default=None, ge=2, le=12)
    """Their number, which is the order of the propeller's excitation."""
    polar_inertia_kg_m2: NonNegative | None = None
    """In air, about the shaft's axis: a quarter of the maker's GD^2. Whirling needs it."""
    diametral_inertia_kg_m2: NonNegative | None = None
    """In air, about a diameter; half the polar inertia if omitted."""
    entrained_water: EntrainedWater = EntrainedWater()
    """Each condition's `immersion` scales it."""
    thrust_kN: NonNegative | None = None
    """At rated power. Estimated from the ship's speed if omitted."""
    ship_speed_kn: Positive | None = None
    wake_fraction: ProperFraction | None = None
    open_water_efficiency: PositiveFraction | None = None
    shaft_efficiency: PositiveFraction | None = None


class Load(Section):
    """Forces and moments at one point of the shaft."""

    x_mm: Number
    weight_kN: Number = 0
    """Positive down."""
    side_force_kN: Number = 0
    """Positive to starboard."""
    moment_kNm: Number = 0
    """Positive lifts the aft end: it adds sagging moment forward of the load."""
    side_moment_kNm: Number = 0
    """Positive turns the aft end to starboard."""
    mass_kg: NonNegative | None = None
    """The mass that vibrates. If omitted, its weight over g, and none for a force that lifts."""
    polar_inertia_kg_m2: NonNegative | None = None
    """About the shaft's axis, for whirling; none if omitted."""
    diametral_inertia_kg_m2: NonNegative | None = None
    """About a diameter; half the polar inertia if omitted."""
    conditions: list[str] | None = Field(default=None, min_length=1)
    """It acts in these conditions and those based on them; in all if omitted."""


class Mesh(Section):
    """A pinion that drives a gear, or a power take-off that the gear drives."""

    position_deg: Number = 0
    """Where it meets the wheel, clockwise from the top seen from astern."""
    torque_share: Number = 1
    """Its torque on the wheel over the propeller's torque; negative for a power take-off."""
    conditions: list[str] | None = Field(default=None, min_length=1)
    """It is engaged in these conditions and those based on them; in all if omitted."""


class Gear(Section):
    """A gear wheel on the shaft. Its weight is a load of its own."""

    x_mm: Number
    pitch_diameter_mm: Positive
    pressure_angle_deg: Inclination = 20
    """In the normal plane. 20 is the standard basic rack of ISO 53."""
    helix_angle_deg: Inclination = 0
    """Positive for a right-handed wheel; its hand does not matter if `double_helical`."""
    double_helical: bool = False
    meshes: dict[str, Mesh] = Field(default={"pinion": Mesh()}, min_length=1)
