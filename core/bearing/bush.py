"""Machining sizes of a polymer bush with an interference fit, after Bugarin (2023), chapter 3.

A workshop calculation, so it stays in the millimetres of the drawing.
"""

from dataclasses import dataclass, replace

from pydantic import Field

from shaftline.core.arrays import scalar
from shaftline.core.bearing.materials import LINERS, WATER_L_MIN_PER_MM
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Section, unknown

SOURCE = "Bugarin (2023)"
_EXPANSION_PER_K = {"sxl": 151e-6, "compac": 151e-6, "xl": 148e-6}
_GROOVE_DEPTH_MM = 7.0
_GROOVE_FROM_SHAFT_MM = 400.0
_DRY_ICE_UP_TO_K = 40.0


class Bush(Section):
    """What a bush is sized from."""

    material: str = "sxl"
    """The polymer: sxl, compac or xl."""
    shaft_mm: float = Field(gt=0)
    """The journal's greatest diameter."""
    shaft_tolerance_mm: float = Field(default=0.1, ge=0)
    """How much thinner the journal may be."""
    housing_mm: float = Field(gt=0)
    """The housing's least diameter."""
    housing_tolerance_mm: float = Field(default=0.1, ge=0)
    """How much wider the housing may be."""
    length_mm: float = Field(gt=0)
    """The housing's length."""
    min_temperature_C: float = Field(default=-2, ge=-60)
    """The coldest temperature in service."""
    max_temperature_C: float = Field(default=45, le=105)
    """The warmest temperature in service."""
    shop_temperature_C: float = Field(default=21, ge=-20, le=60)
    """The temperature at which the bush is machined."""
    load_kN: float | None = Field(default=None, ge=0)
    """The bearing's load, to check its pressure."""
    axial_swell_factor: float = Field(default=0.005, ge=0, lt=0.1)
    """The share of its length by which it grows in water."""
    interference_mm: float | None = Field(default=None, gt=0)
    """From the maker's chart. If omitted it is estimated in proportion to the housing, plus the
    shrinkage from the shop's temperature to the coldest."""
    closure_factor: float | None = Field(default=None, gt=0)
    """The bore's closure over the interference, from the maker's chart. If omitted, its excess over
    1 is estimated in proportion to the wall over the shaft."""
    running_clearance_mm: float | None = Field(default=None, gt=0)
    """From the maker's chart. If omitted it is estimated in proportion to the shaft."""
    swell_factor: float | None = Field(default=None, ge=0, lt=0.1)
    """The clearance lost to swelling over the wall, from the maker's chart. It is estimated as
    0.0124 if omitted."""
    machining_tolerance_mm: float | None = Field(default=None, ge=0)
    """The tolerance of both diameters, from the maker's chart. It is estimated as 0.13 if
    omitted."""
    length_tolerance_mm: float | None = Field(default=None, ge=0)
    """The tolerance of the length, from the maker's chart. It is estimated as 1 if omitted."""
    groove_depth_mm: float | None = Field(default=None, gt=0)
    """From the maker's chart. If omitted it is 7, as published for shafts from 400 mm, but at most
    half the wall."""

    @property
    def wall_mm(self) -> float:
        return (self.housing_mm - self.shaft_mm) / 2

    @property
    def cooling_K(self) -> float:
        return max(self.shop_temperature_C - self.min_temperature_C, 0)


@dataclass(frozen=True)
class ChartValues:
    """What the maker's charts give, under the names of the inputs."""

    interference_mm: float
    closure_factor: float
    running_clearance_mm: float
    swell_factor: float
    machining_tolerance_mm: float
    length_tolerance_mm: float
    groove_depth_mm: float


@dataclass(frozen=True)
class BushSizes:
    """What `shaftline bush` finds."""

    outside_diameter_mm: float
    """The widest housing plus the interference."""
    bore_mm: float
    """The thickest shaft, plus the bore's closure, plus the fitted clearance."""
    length_mm: float
    """The housing's length, less what the bush grows with heat and in water."""
    diameter_tolerance_mm: float
    """How much greater both diameters may be machined."""
    length_tolerance_mm: float
    """How much shorter the bush may be machined."""
    bore_closure_mm: float
    """The closure factor times the mean interference."""
    thermal_allowance_mm: float
    """The clearance that is lost as the wall grows with heat."""
    swell_allowance_mm: float
    """The clearance that is lost as the wall swells in water."""
    fitted_clearance_mm: float
    """The running clearance plus both allowances."""
    tightest_clearance_mm: float
    """The fitted clearance with all tolerances tight."""
    loosest_clearance_mm: float
    """The fitted clearance with all tolerances loose."""
    wall_mm: float
    """Half the difference between housing and shaft."""
    length_ratio: float
    """The housing's length over the shaft's diameter."""
    shape_factor: float
    """The length over twice the wall."""
    stiffness_kN_mm: float
    """Length times diameter times Young's modulus, over the wall."""
    groove_depth_mm: float
    """The depth of the grooves."""
    cooling_water_l_min: float
    """The least flow, which is 0.15 l/min for each mm of shaft."""
    coolant: str
    """What to freeze it in for fitting: dry ice if the shop is at most 40 K warmer than the coldest
    service, and otherwise liquid nitrogen."""
    pressure_MPa: float | None
    """The load over diameter times length, if a load is given."""


def chart_values(bush: Bush) -> tuple[ChartValues, list[str]]:
    """As given or else estimated, and the names of those estimated."""
    _require_sound(bush)
    estimates = _estimates(bush)
    given = bush.model_dump(include=set(vars(estimates)), exclude_none=True)
    published = ["groove_depth_mm"] if bush.shaft_mm >= _GROOVE_FROM_SHAFT_MM else []
    return replace(estimates, **given), [
        k for k in vars(estimates) if k not in [*given, *published]
    ]


def size_bush(bush: Bush, charts: ChartValues) -> BushSizes:
    """The bore is the shaft, plus what the fit closes, plus the clearance hot and swollen."""
    warming = max(bush.max_temperature_C - bush.shop_temperature_C, 0)
    growth, tolerance = _EXPANSION_PER_K[bush.material] * warming, charts.machining_tolerance_mm
    spread = (bush.housing_tolerance_mm + tolerance) / 2 * charts.closure_factor
    closure = charts.interference_mm * charts.closure_factor + spread
    thermal, swell = 2 * bush.wall_mm * growth, charts.swell_factor * bush.wall_mm
    fitted = charts.running_clearance_mm + thermal + swell
    outside = bush.housing_mm + bush.housing_tolerance_mm + charts.interference_mm
    if bush.shaft_mm + closure + fitted + tolerance >= outside:
        raise InputError("the clearances leave no wall; the housing must be wider")
    modulus_MPa = scalar(LINERS.look_up({}, bush.material).values.youngs_modulus_MPa)
    area_mm2 = bush.shaft_mm * bush.length_mm
    return BushSizes(
        outside_diameter_mm=outside,
        bore_mm=bush.shaft_mm + closure + fitted,
        length_mm=bush.length_mm * (1 - growth - bush.axial_swell_factor),
        diameter_tolerance_mm=tolerance,
        length_tolerance_mm=charts.length_tolerance_mm,
        bore_closure_mm=closure,
        thermal_allowance_mm=thermal,
        swell_allowance_mm=swell,
        fitted_clearance_mm=fitted,
        tightest_clearance_mm=fitted - spread,
        loosest_clearance_mm=fitted + spread + tolerance + bush.shaft_tolerance_mm,
        wall_mm=bush.wall_mm,
        length_ratio=bush.length_mm / bush.shaft_mm,
        shape_factor=bush.length_mm / (2 * bush.wall_mm),
        stiffness_kN_mm=area_mm2 * modulus_MPa / bush.wall_mm / 1000,
        groove_depth_mm=charts.groove_depth_mm,
        cooling_water_l_min=WATER_L_MIN_PER_MM * bush.shaft_mm,
        coolant="dry ice" if bush.cooling_K <= _DRY_ICE_UP_TO_K else "liquid nitrogen",
        pressure_MPa=None if bush.load_kN is None else bush.load_kN * 1000 / area_mm2,
    )


def _require_sound(bush: Bush) -> None:
    if bush.material not in _EXPANSION_PER_K:
        raise InputError(unknown("polymer", bush.material, _EXPANSION_PER_K))
    if bush.wall_mm <= 0:
        raise InputError("the housing must be wider than the shaft")
    if bush.min_temperature_C > bush.max_temperature_C:
        raise InputError("the least temperature is above the greatest; swap them")


def _estimates(bush: Bush) -> ChartValues:
    """Only one point of each chart is published: a 250 mm shaft in a 300 mm housing, 23 K colder
    in service than in the shop. Each estimate passes through it and scales by an assumed law."""
    grip = 1.85 / 300 - 23 * _EXPANSION_PER_K["sxl"]
    shrinkage = bush.cooling_K * _EXPANSION_PER_K[bush.material]
    return ChartValues(
        interference_mm=bush.housing_mm * (grip + shrinkage),
        closure_factor=1 + 0.147 * (bush.housing_mm / bush.shaft_mm - 1) / (300 / 250 - 1),
        running_clearance_mm=0.96 * bush.shaft_mm / 250,
        swell_factor=0.0124,
        machining_tolerance_mm=0.13,
        length_tolerance_mm=1.0,
        groove_depth_mm=min(_GROOVE_DEPTH_MM, bush.wall_mm / 2),
    )
