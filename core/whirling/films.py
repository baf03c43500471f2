"""The stiffness of a lined bearing's film and liner, from the Jacobian of its static solution."""

import numpy as np

from shaftline.core.alignment.coupled import solved_designs
from shaftline.core.alignment.held_shaft import STATIONS, lined_and_points
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.state import ShaftState
from shaftline.core.arrays import Array, columns, per_design
from shaftline.core.batch import Batch
from shaftline.core.bearing.tangent import Tangent
from shaftline.core.sections.fields import Model


def film_compliance(batch: Batch, state: ShaftState, condition: str, bearing: str) -> Array:
    """Up and sideways, shaped (designs, 2); infinite where the bearing has no stiffness.

    An undamped model has no place for a film's cross-coupling. So the direct stiffnesses along the
    load and across it are taken, and resolved into the ship's planes. A journal that rests on its
    liner is as stiff across the load as along it, since friction holds it.
    """
    matrix = _film_stiffness(batch, state.model, condition, bearing)
    index = line_of(batch).seats[bearing].index
    angle = np.arctan2(state.side_reactions[:, index], state.reactions[:, index])
    cos, sin = np.cos(angle), np.sin(angle)
    axes = np.array([[cos, sin], [-sin, cos]])
    along, across = np.einsum("aid,dij,ajd->ad", axes, matrix, axes)
    floats = (state.model == "film") & (per_design(batch.study.operation(condition).speed) != 0)
    across = np.where(floats, np.maximum(across, 0), along)
    direct = columns([along * cos**2 + across * sin**2, along * sin**2 + across * cos**2])
    return np.asarray(np.divide(1, direct, out=np.full_like(direct, np.inf), where=direct > 0))


def _film_stiffness(batch: Batch, model: Model, condition: str, bearing: str) -> Array:
    """Against a move of the whole journal at a fixed viscosity: (designs, 2, 2)."""
    index = batch.once(lined_and_points)[0].index(bearing)
    films = (design.state.films[index] for design in solved_designs(batch, model, condition))
    rates = np.array([Tangent(film).rates[:-2, :-1] for film in films])
    return np.asarray(-rates.reshape(batch.size, 2, STATIONS, 2, STATIONS).sum(axis=(2, 4)))
