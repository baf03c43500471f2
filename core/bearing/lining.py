"""A bearing's liner, clearance and lubricant, with the catalogue's defaults filled in."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from shaftline.core.arrays import Array, Real, per_design
from shaftline.core.batch import Batch
from shaftline.core.bearing.materials import LINERS, LUBRICANTS
from shaftline.core.study.catalogue import Entry
from shaftline.core.study.liners import Liner, Lubricant
from shaftline.core.units import MM

if TYPE_CHECKING:
    from shaftline.core.study.study import Study


def liner_of(study: Study, bearing: str) -> Entry[Liner]:
    """All values are None for a bearing without a liner."""
    return LINERS.look_up(study.liners, study.bearings[bearing].liner or "")


def lubricant_of(study: Study, bearing: str) -> Entry[Lubricant]:
    """All values are None for a bearing without a lubricant."""
    name = study.bearings[bearing].lubricant or liner_of(study, bearing).values.lubricant
    return LUBRICANTS.look_up(study.lubricants, name or "")


def clearance_of(study: Study, bearing: str, diameter: Real) -> Array | None:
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


def film_lacks(study: Study, bearing: str) -> str | None:
    """What the bearing would need to have a film."""
    given = study.bearings[bearing]
    if not given.has_length:
        return "a length_mm or length_ratio"
    if clearance_of(study, bearing, 1.0) is None:
        return "a liner or a clearance_mm"
    if given.viscosity_Pa_s is None and lubricant_of(study, bearing).values.viscosities is None:
        return "a liner, a lubricant or a viscosity_Pa_s"
    return None


def nominal_viscosity(batch: Batch, bearing: str) -> Array:
    """As given, or the lubricant's at the bearing's temperature, without a heat balance."""
    given = batch.study.bearings[bearing]
    if given.viscosity_Pa_s is not None:
        return per_design(given.viscosity_Pa_s)
    lubricant = lubricant_of(batch.study, bearing).values
    temperature = lubricant.temperature_C if given.temperature_C is None else given.temperature_C
    assert temperature is not None
    assert lubricant.viscosities is not None
    known, values = np.array(lubricant.viscosities).T
    batch.refuse(
        (temperature < known[0]) | (temperature > known[-1]),
        f"the viscosity in '{bearing}' is known only from {known[0]:g} to {known[-1]:g} C",
    )
    return per_design(np.exp(np.interp(temperature, known, np.log(values))))
