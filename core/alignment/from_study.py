"""A study's lined bearing, made ready for the contact and film models."""

import math
from collections.abc import Callable

from shaftline.core.alignment.lining import (
    clearance_of,
    liner_of,
    lubricant_of,
    nominal_temperature,
    nominal_viscosity,
    roughness_of,
)
from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.bearing.bore import Bore, Land, column_compliance, lands_between
from shaftline.core.bearing.equilibrium import Journal
from shaftline.core.bearing.heat import Cooling
from shaftline.core.bearing.materials import (
    ASPERITY_FACTOR,
    FRICTION_COEFFICIENT,
    GROOVE_WIDTH_MM,
    WATER_L_MIN_PER_MM,
)
from shaftline.core.errors import DesignError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.units import L_MIN, MM, MPA

_STEEL = 206e9 / (1 - 0.3**2)
"""The journal's modulus in plane strain, for its asperities."""


def bore_of(
    study: BaseStudy,
    name: str,
    diameter: float,
    length: float,
    axis: Callable[[Array], Array],
    knuckle: float | None = None,
) -> Bore:
    bearing, liner = study.bearings[name], liner_of(study, name).values
    wall, compliance, contact_modulus = 0.0, 0.0, _STEEL
    if liner.youngs_modulus_MPa is not None:
        modulus, poisson = scalar(liner.youngs_modulus_MPa) * MPA, scalar(liner.poisson_ratio)
        wall = scalar(liner.wall_mm if bearing.wall_mm is None else bearing.wall_mm) * MM
        compliance = column_compliance(wall, modulus, poisson)
        contact_modulus = 1 / (1 / _STEEL + (1 - poisson**2) / modulus)
    clearance, friction = scalar(clearance_of(study, name, diameter)), liner.friction_coefficient
    if clearance > diameter / 10:
        raise DesignError(f"the clearance of '{name}' is over a tenth of its diameter; check both")
    return Bore(
        radius=diameter / 2,
        length=length,
        clearance=clearance / 2,
        lands=_lands(study, name, diameter),
        wall=wall,
        compliance=compliance,
        roughness=scalar(roughness_of(study, name)),
        contact_modulus=contact_modulus,
        friction=FRICTION_COEFFICIENT if friction is None else scalar(friction),
        axis=axis,
        knuckle=knuckle,
        asperity_factor=scalar(liner.asperity_factor or ASPERITY_FACTOR),
    )


def journal_in(batch: Batch, name: str, bore: Bore, spin: float) -> Journal:
    viscosity = scalar(batch.once(nominal_viscosity, name)) if spin else 1.0
    return Journal(bore, spin, viscosity, _cooling(batch.study, name, bore))


def _lands(study: BaseStudy, name: str, diameter: float) -> tuple[Land, ...] | None:
    bearing = study.bearings[name]
    grooves = bearing.grooves or liner_of(study, name).values.grooves or "none"
    angle = min(2 * GROOVE_WIDTH_MM * MM / diameter, math.tau / bearing.groove_count / 4)
    if bearing.groove_width_mm is not None:
        angle = 2 * scalar(bearing.groove_width_mm) * MM / diameter
    lands = lands_between(grooves, bearing.groove_count, angle)
    if any(end <= start for start, end in lands or ()):
        raise DesignError(f"the grooves of '{name}' leave no liner; make them fewer or narrower")
    return lands


def _cooling(study: BaseStudy, name: str, bore: Bore) -> Cooling | None:
    """None if the film's temperature is given, or nothing is known of its lubricant."""
    bearing, lubricant = study.bearings[name], lubricant_of(study, name).values
    if bearing.temperature_C is not None or lubricant.kind is None:
        return None
    flow = bearing.cooling_flow_l_min
    if flow is None:
        flow = WATER_L_MIN_PER_MM * 2 * bore.radius / MM if lubricant.kind == "water" else 0.0
    return Cooling(
        lubricant,
        supply_C=scalar(nominal_temperature(study, name)),
        flow=scalar(flow) * L_MIN,
        heat_transfer=scalar(bearing.heat_transfer_W_m2_K),
        sets_viscosity=bearing.viscosity_Pa_s is None,
    )
