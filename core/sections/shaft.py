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
    """A cylinder or a cone. Material values that it leaves out are the shaft's."""

    length_mm: Positive
    """Its length along the shaft."""
    aft_diameter_mm: Positive
    """The outside diameter at its aft end, without any sleeve."""
    fore_diameter_mm: Positive | None = None
    """The outside diameter at its fore end. It is the aft diameter if omitted."""
    bore_mm: NonNegative = 0
    """The inside diameter of a hollow shaft. The bore stays dry."""
    medium: Literal["air", "seawater", "half_seawater", "oil", "weightless"] = "air"
    """What surrounds it. Seawater and oil buoy it. `weightless` suits an equivalent crankshaft,
    whose weight is given as loads."""
    line_load_kN_m: Number = 0
    """A load along it, positive down. It adds to the segment's own weight, and acts on a
    `weightless` one too."""
    youngs_modulus_MPa: Positive | None = None
    """Its own Young's modulus. Given alone, it keeps the shaft's Poisson's ratio."""
    shear_modulus_MPa: Positive | None = None
    """Its own shear modulus."""
    density_kg_m3: Positive | None = None
    """Its own density."""
    tensile_strength_MPa: Positive | None = None
    """Its own tensile strength, for the `shaft_diameter` check."""
    sleeve_thickness_mm: NonNegative = 0
    """The radial thickness of a sleeve, which adds weight, buoyancy and journal diameter."""
    sleeve_density_kg_m3: Positive = 8800
    """The sleeve's density. The default is assumed, for cast bronze."""
    sleeve_youngs_modulus_MPa: NonNegative = 0
    """Give it to count the sleeve's bending stiffness."""


class Shaft(Section):
    segments: list[Segment] = Field(min_length=1, max_length=MAX_SEGMENTS)
    """The cylinders and cones from aft to fore, as a list or as the name of a table beside the
    study."""
    youngs_modulus_MPa: Positive = 206_010
    """The default is that of forged steel in the m/v Solin calculation."""
    shear_modulus_MPa: Positive | None = None
    """It is Young's modulus over 2.6 if omitted."""
    density_kg_m3: Positive = 7850
    """The density of the shaft's material."""
    tensile_strength_MPa: Positive | None = None
    """The material's tensile strength, for the `shaft_diameter` check."""
    shear_coefficient: Positive | Literal["none"] | None = None
    """Timoshenko's coefficient, or `none` for no shear deformation. Each section takes Cowper's
    value if it is omitted."""
    rake_deg: Inclination = 0
    """The shaft's inclination to the waterline, positive rising forward."""
    seawater_density_kg_m3: Positive = 1025
    """It buoys the segments in seawater, and a propeller given by its mass."""
    oil_density_kg_m3: Positive = 930
    """It buoys the segments in oil. The default is that of the m/v Solin calculation."""


class Drive(Section):
    """The rating of the engine, which gives the rated torque."""

    power_kW: Positive
    """The rated power."""
    speed_rpm: Positive
    """The propeller shaft's speed at that power."""
    x_mm: Number | None = None
    """Torque and thrust act from the propeller up to here, or to the fore end if it is omitted."""


class EntrainedWater(Section):
    """The water that vibrates with a wholly immersed propeller, as shares of its values in air.
    All three are assumed: ask the propeller's maker."""

    mass: NonNegative = 0.15
    """The share that is added to the mass."""
    polar: NonNegative = 0.30
    """The share that is added to the polar inertia."""
    diametral: NonNegative = 0.60
    """The share that is added to the diametral inertia."""


class Propeller(Section):
    x_mm: Number
    """Its centre of gravity, where its weight and moment act."""
    diameter_mm: Positive | None = None
    """Its diameter, which a thrust offset needs."""
    rotation: Literal["right", "left"] = "right"
    """`right` turns clockwise seen from astern when going ahead."""
    weight_kN: NonNegative | None = None
    """Its weight as it acts on the shaft in every condition, so with any buoyancy taken off."""
    mass_kg: Positive | None = None
    """Its mass in air. With `density_kg_m3` it stands in place of `weight_kN`, and buoyancy then
    follows each condition. Beside `weight_kN` it counts for whirling alone."""
    density_kg_m3: Positive | None = None
    """The density of its material, from which its buoyancy follows."""
    blades: int | None = Field(default=None, ge=2, le=12)
    """The number of blades, which is the order of the propeller's excitation."""
    polar_inertia_kg_m2: NonNegative | None = None
    """Its inertia in air about the shaft's axis, which is a quarter of the maker's GD^2. Whirling
    needs it."""
    diametral_inertia_kg_m2: NonNegative | None = None
    """Its inertia in air about a diameter. It is half the polar inertia if omitted."""
    entrained_water: EntrainedWater = EntrainedWater()
    """The water that vibrates with it, which each condition's `immersion` scales."""
    thrust_kN: NonNegative | None = None
    """The thrust at rated power. It is estimated from the ship's speed if omitted."""
    ship_speed_kn: Positive | None = None
    """The ship's speed at rated power. The thrust is then taken as 1760 N for each kW, over the
    knots (Buotic)."""
    wake_fraction: ProperFraction | None = None
    """With this w, both efficiencies and the ship's speed v, the thrust is the power times the
    efficiencies over v (1 - w) (Sitic)."""
    open_water_efficiency: PositiveFraction | None = None
    """The propeller's efficiency in open water, for that estimate of thrust."""
    shaft_efficiency: PositiveFraction | None = None
    """The share of the power that reaches the propeller, for that estimate of thrust."""


class Load(Section):
    """Forces and moments at one point of the shaft."""

    x_mm: Number
    """Where it acts."""
    weight_kN: Number = 0
    """A vertical force, positive down."""
    side_force_kN: Number = 0
    """A side force, positive to starboard."""
    moment_kNm: Number = 0
    """A positive moment lifts the aft end: it adds sagging moment forward of the load."""
    side_moment_kNm: Number = 0
    """A positive moment turns the aft end to starboard."""
    mass_kg: NonNegative | None = None
    """The mass that vibrates. If omitted, its weight over g, and none for a force that lifts."""
    polar_inertia_kg_m2: NonNegative | None = None
    """Its inertia about the shaft's axis, for whirling. It has none if omitted."""
    diametral_inertia_kg_m2: NonNegative | None = None
    """Its inertia about a diameter. It is half the polar inertia if omitted."""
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
    """A gear wheel on the shaft. Its tooth forces follow each condition's torque, in both planes.
    Give its weight as a load of its own.

    Forward of the wheel the shaft carries the propeller's torque times one less the shares engaged
    there, so a power take-off raises it.
    """

    x_mm: Number
    """The middle of the wheel."""
    pitch_diameter_mm: Positive
    """The diameter of its pitch circle."""
    pressure_angle_deg: Inclination = 20
    """The pressure angle in the normal plane. The default is the basic rack of ISO 53."""
    helix_angle_deg: Inclination = 0
    """It is positive for a right-handed wheel. The axial force at the mesh bends the shaft."""
    double_helical: bool = False
    """If true there is no axial force, and the hand of the helix does not matter."""
    meshes: dict[str, Mesh] = Field(default={"pinion": Mesh()}, min_length=1)
    """The pinions and power take-offs. If omitted there is one pinion, at the top."""
