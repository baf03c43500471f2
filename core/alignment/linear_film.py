"""The film of a running bearing in the linear and contact models: that of an aligned journal."""

import math
from typing import Any, NamedTuple

import numpy as np

from shaftline.core.alignment import journal
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import (
    CLEAR_FILM,
    clearance_of,
    nominal_viscosity,
    roughness_of,
)
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array, per_design
from shaftline.core.batch import Batch
from shaftline.core.bearing.aligned import aligned_film, aligned_friction
from shaftline.core.sections.fields import Model
from shaftline.core.units import KW, UM


class _Duty(NamedTuple):
    clearance: Array
    """Diametral."""
    speed: Array
    viscosity: Array
    sommerfeld: Array
    """Zero in a design that is at rest."""


def film_thickness(batch: Batch, model: Model, condition: str, bearing: str) -> Array:
    """The least film that a straight, aligned journal would have under the same load."""
    clearance, speed, _, sommerfeld = _duty(batch, model, condition, bearing)
    gap, outside = aligned_film(sommerfeld, line_of(batch).seats[bearing].length_ratio)
    batch.flag(
        outside & (speed > 0),
        f"the film in '{bearing}' lies outside the table (L/D 0.25 to 4, eccentricity to "
        "0.9999); a lower bound is used",
    )
    return np.where(speed > 0, clearance / 2 * gap, 0)


def aligned_readings(batch: Batch, model: Model, condition: str, bearing: str) -> dict[str, Any]:
    """Friction is that of a whole film; only the film model adds the rubbing of `mixed`."""
    seat = line_of(batch).seats[bearing]
    clearance, speed, viscosity, sommerfeld = _duty(batch, model, condition, bearing)
    petroff = math.pi / 2 * viscosity * speed * seat.diameter**3 * seat.length / clearance
    torque = petroff * aligned_friction(sommerfeld, seat.length_ratio)
    film = film_thickness(batch, model, condition, bearing)
    bent = np.hypot(*journal.journal_deflection(batch, model, condition, bearing)).max(axis=1)
    whole = (bent <= film) & (film >= CLEAR_FILM * roughness_of(batch.study, bearing))
    return {
        "min_film_um": film / UM,
        "regime": np.where(speed > 0, np.where(whole, "hydrodynamic", "mixed"), "boundary"),
        "sommerfeld": sommerfeld,
        "eccentricity": 1 - 2 * film / clearance,
        "viscosity_Pa_s": viscosity,
        "friction_torque_Nm": torque,
        "friction_power_kW": torque * speed / KW,
    }


def _duty(batch: Batch, model: Model, condition: str, bearing: str) -> _Duty:
    seat = line_of(batch).seats[bearing]
    clearance = clearance_of(batch.study, bearing, seat.diameter)
    assert clearance is not None
    speed = np.abs(per_design(loading_of(batch, condition).spin))
    viscosity = batch.once(nominal_viscosity, bearing)
    pressure = state_of(batch, model, condition).load(seat.index) / (seat.diameter * seat.length)
    drag = viscosity * np.where(speed > 0, speed, np.inf)
    return _Duty(clearance, speed, viscosity, pressure * (clearance / seat.diameter) ** 2 / drag)
