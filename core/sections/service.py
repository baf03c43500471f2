"""What is watched in service, and the user's limits on it."""

from pydantic import Field

from shaftline.core.sections.fields import Section


class Measures(Section):
    """What Orsulic and Covo (1999, section 6) ask to be watched. Shaftline has no limit of its own
    for any: those on oil come from the oil's maker."""

    wear_mm: float | None = None
    """Wear-down since the bearing was new."""
    temperature_C: float | None = None
    """The bearing's temperature."""
    oil_consumption_l_day: float | None = Field(default=None, ge=0)
    """The oil that is lost in a day."""
    water_pct: float | None = Field(default=None, ge=0, le=100)
    """Water in the oil."""
    chlorides_ppm: float | None = Field(default=None, ge=0)
    """Chlorides in the oil, which show that the water is seawater."""
    sodium_ppm: float | None = Field(default=None, ge=0)
    """Sodium in the oil."""
    metals_ppm: float | None = Field(default=None, ge=0)
    """All wear metals in the oil together."""
    iron_ppm: float | None = Field(default=None, ge=0)
    """Iron in the oil."""
    copper_ppm: float | None = Field(default=None, ge=0)
    """Copper in the oil."""
    tin_ppm: float | None = Field(default=None, ge=0)
    """Tin in the oil."""
    lead_ppm: float | None = Field(default=None, ge=0)
    """Lead in the oil."""
    antimony_ppm: float | None = Field(default=None, ge=0)
    """Antimony in the oil."""
    nickel_ppm: float | None = Field(default=None, ge=0)
    """Nickel in the oil."""
    chromium_ppm: float | None = Field(default=None, ge=0)
    """Chromium in the oil."""
    silicon_ppm: float | None = Field(default=None, ge=0)
    """Silicon in the oil."""
    oxidation_abs_cm: float | None = Field(default=None, ge=0)
    """The oil's oxidation, as infrared absorbance."""
    oxidation_stability_min: float | None = Field(default=None, ge=0)
    """Minutes in the pressure vessel test. It falls as the oil ages."""
    acid_number_mgKOH_g: float | None = Field(default=None, ge=0)
    """The oil's total acid number."""
    viscosity_cSt: float | None = Field(default=None, gt=0)
    """The oil's kinematic viscosity, at the temperature that your laboratory uses."""


class WatchedBearing(Section):
    """One bearing's gauge, and limits that replace the general ones."""

    gauge_when_new_mm: float | None = None
    """What its wear-down gauge read when it was new. Later readings are greater by the wear."""
    max: Measures = Measures()
    """Upper limits for this bearing."""
    min: Measures = Measures()
    """Lower limits for this bearing."""


class Service(Section):
    """The limits that `shaftline service` sets a log against."""

    max: Measures = Measures()
    """Upper limits, for every bearing."""
    min: Measures = Measures()
    """Lower limits, for every bearing."""
    bearings: dict[str, WatchedBearing] = {}
    """The gauges and limits of single bearings."""
    analysis_interval_months: int = Field(default=6, ge=1, le=120)
    """The longest time between oil analyses (Orsulic and Covo 1999, section 6)."""
    confidence_pct: float = Field(default=90, ge=50, le=99.9)
    """The confidence of the interval on the day when the wear allowance is used up."""
