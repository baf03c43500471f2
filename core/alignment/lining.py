"""A bearing's liner, clearance and lubricant, with the catalogue's defaults filled in."""

import numpy as np

from shaftline.core.arrays import Array, Mask, Real, per_design
from shaftline.core.batch import Batch
from shaftline.core.bearing.materials import LINERS, LUBRICANTS, ROUGHNESS_UM
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import Entry
from shaftline.core.sections.liners import Liner, Lubricant
from shaftline.core.units import MM, UM

CLEAR_FILM = 3.0
"""A film of this many roughnesses keeps the asperities apart. Assumed: the usual rule."""
_ZERO_C = 273.15


def liner_of(study: BaseStudy, bearing: str) -> Entry[Liner]:
    """All values are None for a bearing without a liner."""
    return LINERS.look_up(study.liners, study.bearings[bearing].liner or "")


def lubricant_of(study: BaseStudy, bearing: str) -> Entry[Lubricant]:
    """All values are None for a bearing without a lubricant."""
    name = study.bearings[bearing].lubricant or liner_of(study, bearing).values.lubricant
    return LUBRICANTS.look_up(study.lubricants, name or "")


def clearance_of(study: BaseStudy, bearing: str, diameter: Real) -> Array | None:
    """Diametral; None for a bearing that has no top shell."""
    if (given := study.bearings[bearing].clearance_mm) is not None:
        return per_design(given * MM)
    liner = liner_of(study, bearing).values
    share, base = liner.clearance_per_diameter, liner.clearance_base_mm
    if share is None and base is None:
        return None
    return per_design(
        (0 if share is None else share) * diameter + (0 if base is None else base) * MM
    )


def film_lacks(study: BaseStudy, bearing: str) -> str | None:
    """What the bearing would need to have a film."""
    given = study.bearings[bearing]
    if not given.has_length:
        return "a length_mm or length_ratio"
    if clearance_of(study, bearing, 1.0) is None:
        return "a liner or a clearance_mm"
    if given.viscosity_Pa_s is None and lubricant_of(study, bearing).values.viscosities is None:
        return "a liner, a lubricant or a viscosity_Pa_s"
    return None


def is_lined(study: BaseStudy, bearing: str) -> bool:
    """Whether the higher models see its length. Any other bearing is a point to the shaft."""
    return study.bearings[bearing].has_length and study.bearings[bearing].liner is not None


def roughness_of(study: BaseStudy, bearing: str) -> Array:
    given = liner_of(study, bearing).values.roughness_um
    return per_design((ROUGHNESS_UM if given is None else given) * UM)


def nominal_temperature(study: BaseStudy, bearing: str) -> Real | None:
    """Of the film if that is given, or else of the supply; None without a lubricant."""
    given, lubricant = study.bearings[bearing], lubricant_of(study, bearing).values
    choices = given.temperature_C, given.supply_temperature_C, lubricant.temperature_C
    return next((choice for choice in choices if choice is not None), None)


def nominal_viscosity(batch: Batch, bearing: str) -> Array:
    """As given, or the lubricant's at the nominal temperature, without a heat balance."""
    if (given := batch.study.bearings[bearing].viscosity_Pa_s) is not None:
        return per_design(given)
    temperature = nominal_temperature(batch.study, bearing)
    assert temperature is not None
    viscosity, outside = viscosity_at(lubricant_of(batch.study, bearing).values, temperature)
    batch.flag(outside, extrapolated(bearing))
    return viscosity


def viscosity_at(lubricant: Lubricant, temperature_C: Real) -> tuple[Array, Mask]:
    """Its logarithm is linear in 1 / T (Andrade's law) between the known points and beyond them;
    the mask says where it is beyond."""
    assert lubricant.viscosities is not None
    known, values = np.array(lubricant.viscosities).T
    wanted = per_design(temperature_C)
    below = np.clip(np.searchsorted(known, wanted) - 1, 0, len(known) - 2)
    low, high, at = (1 / (t + _ZERO_C) for t in (known[below], known[below + 1], wanted))
    viscosity = values[below] * (values[below + 1] / values[below]) ** ((at - low) / (high - low))
    return viscosity, (wanted < known[0]) | (wanted > known[-1])


def extrapolated(bearing: str) -> str:
    return (
        f"the temperature in '{bearing}' lies outside its lubricant's viscosities, which are "
        "extrapolated; add a point to them under `lubricants`"
    )
