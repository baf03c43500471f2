"""The solved shaft in one condition."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from shaftline.core.alignment.loading import Turns
from shaftline.core.arrays import Array
from shaftline.core.bearing.results import BearingMap, ContactResult, FilmResult, PointContact
from shaftline.core.sections.fields import Model
from shaftline.core.shaft.bending import Bending


@dataclass(frozen=True)
class ShaftState:
    model: Model
    up: Bending
    side: Bending
    reactions: Array
    """Shaped (designs, bearings), in the study's order."""
    side_reactions: Array
    turns: Turns = field(default_factory=dict, kw_only=True)
    """What the hull's deflection and `follows_shaft` add to the seats' slopes."""
    points: Mapping[str, PointContact] = field(default_factory=dict)
    """The bearings that are points to a higher model. This and the rest are by name."""
    contacts: Mapping[str, ContactResult] = field(default_factory=dict)
    """The lined bearings, in either higher model."""
    films: Mapping[str, FilmResult] = field(default_factory=dict)
    """The lined bearings, in the film model."""
    maps: Mapping[str, BearingMap] = field(default_factory=dict)
    """Only in a batch of one. In one of many, each field of the records above is an array."""
    bore_ends: Mapping[str, Array] = field(default_factory=dict)
    """Of each lined bore's axis, from its centre: (designs, planes, ends)."""

    def load(self, index: int) -> Array:
        """The resultant on one bearing."""
        return np.hypot(self.reactions[:, index], self.side_reactions[:, index])
