"""The film of a running bearing in the linear and contact models: that of an aligned journal."""

import math
from typing import NamedTuple

import numpy as np

from shaftline.core.alignment import journal
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import lining_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array, per_design
from shaftline.core.batch import Batch
from shaftline.core.bearing.aligned import aligned_film, aligned_friction
from shaftline.core.bearing.grooves import groove_centres, share_of_plain_film
from shaftline.core.bearing.materials import FULL_FILM_RATIO
from shaftline.core.bearing.results import AlignedFilm
from shaftline.core.sections.fields import Model
from shaftline.core.units import KW, UM

_VALLEYS = 0.1
"""Of the roughness: less than its valleys hold when the surfaces touch."""
_CUT = 0.5
"""A film that grooves leave less than this share of is flagged as a lower bound."""


class _Running(NamedTuple):
    clearance: Array
    """Diametral."""
    speed: Array
    viscosity: Array
    sommerfeld: Array
    """Zero in a design that is at rest."""
    pressure: Array


def film_thickness(batch: Batch, model: Model, condition: str, bearing: str) -> Array:
    """The least film that a straight, aligned journal would have under the same load."""
    running = _running(batch, model, condition, bearing)
    clearance, speed = running.clearance, running.speed
    gap, outside = aligned_film(running.sommerfeld, line_of(batch).seats[bearing].length_ratio)
    batch.flag(
        outside & (speed > 0),
        f"the film in '{bearing}' lies outside the table (L/D 0.25 to 4, eccentricity to "
        "0.9999); a lower bound is used",
    )
    share = _left_by_grooves(batch, model, condition, bearing, running, gap)
    batch.flag(
        (share < _CUT) & (speed > 0),
        f"the grooves of '{bearing}' cut its loaded film, so a lower bound is used; the film "
        "model solves it",
    )
    return np.where(speed > 0, clearance / 2 * gap * share, 0)


def _left_by_grooves(
    batch: Batch, model: Model, condition: str, bearing: str, running: _Running, plain: Array
) -> Array:
    seat, lining = line_of(batch).seats[bearing], lining_of(batch.study, bearing, condition)
    if lining.grooves == "none":
        return np.ones(1)
    state, radial = state_of(batch, model, condition), running.clearance / 2
    hand = np.sign(per_design(loading_of(batch, condition).spin))
    share = share_of_plain_film(
        groove_centres(lining.grooves, lining.bearing.groove_count),
        lining.groove_angle(seat.diameter),
        hand * np.arctan2(state.side_reactions[:, seat.index], state.reactions[:, seat.index]),
        plain,
        running.sommerfeld,
        seat.length_ratio,
        running.pressure * (lining.compliance(seat.diameter) / radial),
    )
    return np.asarray(np.clip(_VALLEYS * lining.roughness / radial / plain, share, 1))


def aligned_result(batch: Batch, model: Model, condition: str, bearing: str) -> AlignedFilm:
    seat = line_of(batch).seats[bearing]
    clearance, speed, viscosity, sommerfeld, _ = _running(batch, model, condition, bearing)
    petroff = math.pi / 2 * viscosity * speed * seat.diameter**3 * seat.length / clearance
    torque = petroff * aligned_friction(sommerfeld, seat.length_ratio)
    film = film_thickness(batch, model, condition, bearing)
    bent = np.hypot(*journal.journal_deflection(batch, model, condition, bearing)).max(axis=1)
    whole = (bent <= film) & (film >= FULL_FILM_RATIO * lining_of(batch.study, bearing).roughness)
    return AlignedFilm(
        min_film_um=film / UM,
        regime=np.where(speed > 0, np.where(whole, "hydrodynamic", "mixed"), "boundary"),
        sommerfeld=sommerfeld,
        eccentricity=1 - 2 * film / clearance,
        viscosity_Pa_s=viscosity,
        friction_torque_Nm=torque,
        friction_power_kW=torque * speed / KW,
    )


def _running(batch: Batch, model: Model, condition: str, bearing: str) -> _Running:
    seat = line_of(batch).seats[bearing]
    lining = lining_of(batch.study, bearing, condition)
    clearance = lining.clearance(seat.diameter)
    assert clearance is not None
    speed = np.abs(per_design(loading_of(batch, condition).spin))
    viscosity, extrapolated = lining.viscosity()
    batch.flag(extrapolated, lining.extrapolation_warning)
    pressure = state_of(batch, model, condition).load(seat.index) / (seat.diameter * seat.length)
    drag = viscosity * np.where(speed > 0, speed, np.inf)
    sommerfeld = pressure * (clearance / seat.diameter) ** 2 / drag
    return _Running(clearance, speed, viscosity, sommerfeld, pressure)
