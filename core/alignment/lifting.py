"""A bearing that the shaft has left, for the checks on its least load."""

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import supports_of
from shaftline.core.alignment.models import state_of
from shaftline.core.alignment.state import ShaftState
from shaftline.core.arrays import Array, per_design, scalar
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model
from shaftline.core.units import MM, UM

_IDLE = 0.1
"""Assumed: a film that bears less than this share of the force that would seat the shaft only
fills the gap, and does not carry it."""


def seating_reaction(batch: Batch, model: Model, condition: str, bearing: str) -> Array:
    """The vertical reaction, less the pull that would bring a lifted shaft back to its seat.

    That pull is the gap times the bearing's own influence number. So the value passes through zero
    at lift-off and goes on falling, as the linear model's reaction does.
    """
    state, index = state_of(batch, model, condition), line_of(batch).seats[bearing].index
    reaction = state.reactions[:, index]
    if model == "linear":
        return reaction
    pull = supports_of(batch).influence[:, index, index] * _gap(state, bearing)
    return np.asarray(reaction - np.maximum(pull - np.maximum(reaction, 0) / _IDLE, 0))


def lift_in_words(batch: Batch, model: Model, condition: str, bearing: str) -> str | None:
    """Such as "lifted by 1.4 mm", in a batch of one. None where the bearing carries the shaft."""
    if model == "linear" or batch.size > 1:
        return None
    if scalar(seating_reaction(batch, model, condition, bearing)) >= 0:
        return None
    state, index = state_of(batch, model, condition), line_of(batch).seats[bearing].index
    gap = scalar(_gap(state, bearing))
    afloat = bearing in state.films and state.films[bearing].min_film_um * UM > gap / 4
    if state.reactions[0, index] < 0 and not afloat:
        return "on the top shell"
    return f"lifted by {np.format_float_positional(gap / MM, 2, fractional=False, trim='-')} mm"


def _gap(state: ShaftState, bearing: str) -> Array:
    lined = state.contacts.get(bearing)
    return per_design(state.points[bearing].gap_mm if lined is None else lined.lift_mm) * MM
