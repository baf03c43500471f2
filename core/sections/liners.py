"""Liners and lubricants, as a study changes or adds them."""

from typing import Literal, TypeAlias

from pydantic import Field

from shaftline.core.sections.catalogue import Material
from shaftline.core.sections.fields import NonNegative, Number, Positive

Grooves: TypeAlias = Literal["sides", "top", "none", "even", "upper"]


class Liner(Material):
    lubricant: str | None = None
    youngs_modulus_MPa: Positive | None = None
    """In compression. Without it the liner is rigid, and so are journal and housing."""
    poisson_ratio: NonNegative | None = None
    backing_modulus_MPa: Positive | None = None
    """Young's modulus of the journal and the housing, which yield with the liner. Assumed to be
    steel's 206,000 if omitted."""
    wall_mm: Positive | None = None
    """Its true thickness, without the shell behind it, unless the bearing gives its own."""
    roughness_um: Positive | None = None
    """Root mean square, of liner and journal together."""
    asperity_factor: Positive | None = None
    """Greenwood and Tripp's K, which scales the asperities' pressure. Assumed 0.003 if omitted."""
    friction_coefficient: NonNegative | None = None
    """Sliding on the journal, wet, without a film."""
    grooves: Grooves | None = None
    """Unless the bearing gives its own."""
    clearance_per_diameter: NonNegative | None = None
    """Diametral clearance is this times the journal's diameter, plus `clearance_base_mm`."""
    clearance_base_mm: NonNegative | None = None
    max_pressure_MPa: Positive | None = None
    """On the load over diameter times length."""
    max_peak_pressure_MPa: Positive | None = None
    max_temperature_C: Number | None = None
    min_length_ratio: Positive | None = None
    max_length_ratio: Positive | None = None


class Lubricant(Material):
    kind: Literal["oil", "water"] | None = None
    temperature_C: Number | None = None
    """As supplied. The film model adds the heat of friction; the others do not."""
    viscosities: list[tuple[float, Positive]] | None = Field(default=None, min_length=2)
    """Pairs of temperature in C and viscosity in Pa s, by rising temperature."""
    density_kg_m3: Positive | None = None
    specific_heat_J_kg_K: Positive | None = None
