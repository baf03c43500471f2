"""What is watched in service, and the user's limits on it."""

from pydantic import Field

from shaftline.core.sections.fields import Section


class Measures(Section):
    """What Orsulic and Covo (1999, section 6) ask to be watched. Shaftline has no limit of its own
    for any: those on oil come from the oil's maker."""

    wear_mm: float | None = None
    """Wear-down since the bearing was new."""
    temperature_C: float | None = None
    """Of the bearing."""
    oil_consumption_l_day: float | None = Field(default=None, ge=0)
    water_pct: float | None = Field(default=None, ge=0, le=100)
    """In the oil, as is all that follows."""
    chlorides_ppm: float | None = Field(default=None, ge=0)
    sodium_ppm: float | None = Field(default=None, ge=0)
    metals_ppm: float | None = Field(default=None, ge=0)
    """All wear metals together."""
    iron_ppm: float | None = Field(default=None, ge=0)
    copper_ppm: float | None = Field(default=None, ge=0)
    tin_ppm: float | None = Field(default=None, ge=0)
    lead_ppm: float | None = Field(default=None, ge=0)
    antimony_ppm: float | None = Field(default=None, ge=0)
    nickel_ppm: float | None = Field(default=None, ge=0)
    chromium_ppm: float | None = Field(default=None, ge=0)
    silicon_ppm: float | None = Field(default=None, ge=0)
    oxidation_abs_cm: float | None = Field(default=None, ge=0)
    """Infrared absorbance."""
    oxidation_stability_min: float | None = Field(default=None, ge=0)
    """Minutes in the pressure vessel test. It falls as the oil ages."""
    acid_number_mgKOH_g: float | None = Field(default=None, ge=0)
    viscosity_cSt: float | None = Field(default=None, gt=0)


class WatchedBearing(Section):
    """One bearing's gauge, and limits that replace the general ones."""

    gauge_when_new_mm: float | None = None
    """What its wear-down gauge read when it was new. Later readings are greater by the wear."""
    max: Measures = Measures()
    min: Measures = Measures()


class Service(Section):
    """For `shaftline service`."""

    max: Measures = Measures()
    """Upper limits, for every bearing."""
    min: Measures = Measures()
    """Lower limits, for every bearing."""
    bearings: dict[str, WatchedBearing] = {}
    analysis_interval_months: int = Field(default=6, ge=1, le=120)
    """The longest time between oil analyses (Orsulic and Covo 1999, section 6)."""
    confidence_pct: float = Field(default=90, ge=50, le=99.9)
    """Of the interval on the day when the wear allowance is used up."""
