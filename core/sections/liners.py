"""Liners and lubricants, as a study changes or adds them."""

from typing import Literal, TypeAlias

from pydantic import Field

from shaftline.core.sections.catalogue import Material
from shaftline.core.sections.fields import NonNegative, Number, Positive

Grooves: TypeAlias = Literal["sides", "top", "none", "even", "upper"]


class Liner(Material):
    """A bearing's surface layer. An entry under a catalogue's name changes that entry, and one
    under a new name is your own."""

    lubricant: str | None = None
    """The lubricant that it runs in, unless the bearing gives its own."""
    youngs_modulus_MPa: Positive | None = None
    """Its modulus in compression. Without one the liner is rigid, and so are journal and
    housing."""
    poisson_ratio: NonNegative | None = None
    """Its Poisson's ratio. A liner that cannot spread grows stiffer as this nears 0.5."""
    backing_modulus_MPa: Positive | None = None
    """Young's modulus of the journal and the housing, which yield with the liner. Assumed to be
    steel's 206,000 if omitted."""
    wall_mm: Positive | None = None
    """Its true thickness, without the shell behind it, unless the bearing gives its own."""
    roughness_um: Positive | None = None
    """The root mean square roughness of liner and journal together. It decides whether a thin film
    counts as whole, so give your own."""
    asperity_factor: Positive | None = None
    """Greenwood and Tripp's K, which scales the asperities' pressure. Assumed 0.003 if omitted."""
    friction_coefficient: NonNegative | None = None
    """Sliding on the journal, wet, without a film."""
    static_friction_coefficient: NonNegative | None = None
    """Wet, for the breakaway torque. The sliding one counts if this is omitted or less."""
    grooves: Grooves | None = None
    """Its pattern of grooves, unless the bearing gives its own."""
    clearance_per_diameter: NonNegative | None = None
    """Diametral clearance is this times the journal's diameter, plus `clearance_base_mm`."""
    clearance_base_mm: NonNegative | None = None
    """The part of the diametral clearance that does not grow with the diameter."""
    max_pressure_MPa: Positive | None = None
    """The limit of the `pressure` check, on the load over diameter times length."""
    max_peak_pressure_MPa: Positive | None = None
    """The limit of the `peak_pressure` check."""
    max_temperature_C: Number | None = None
    """The limit of the `temperature` check."""
    min_length_ratio: Positive | None = None
    """The least length over diameter, for the `length_ratio` check."""
    max_length_ratio: Positive | None = None
    """The greatest length over diameter, for the `length_ratio` check."""


class Lubricant(Material):
    """An oil or a water. An entry under a catalogue's name changes that entry, and one under a new
    name is your own."""

    kind: Literal["oil", "water"] | None = None
    """Water is pumped through a bearing by default, and oil is not."""
    temperature_C: Number | None = None
    """Its temperature as supplied. The film model adds the heat of friction; the others do not."""
    viscosities: list[tuple[float, Positive]] | None = Field(default=None, min_length=2)
    """Pairs of temperature in C and viscosity in Pa s, by rising temperature. An oil's follow
    ASTM D341 between them and on to 120 C, so a data sheet's two are enough."""
    density_kg_m3: Positive | None = None
    """Its density, for the heat balance."""
    specific_heat_J_kg_K: Positive | None = None
    """Its specific heat, for the heat balance."""
