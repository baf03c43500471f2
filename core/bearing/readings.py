"""Placeholder: the film of a running bearing in the linear and contact models."""

from typing import Any

import numpy as np

from shaftline.core.batch import Batch, Model
from shaftline.core.shaft import journal
from shaftline.core.units import UM


def aligned_readings(batch: Batch, model: Model, condition: str, bearing: str) -> dict[str, Any]:
    film = journal.film_thickness(batch, model, condition, bearing)
    bent = np.hypot(*journal.journal_deflection(batch, model, condition, bearing)).max(axis=1)
    return {
        "min_film_um": film / UM,
        "regime": np.where(bent <= film, "hydrodynamic", "mixed"),
        "friction_power_kW": 0 * film,
    }
