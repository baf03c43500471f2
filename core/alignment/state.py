"""The solved shaft in one condition."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from shaftline.core.arrays import Array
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
    readings: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """What a higher model adds for each bearing, under names that carry their units."""
    pressures: Mapping[str, Any] = field(default_factory=dict)
    """A higher model's film and pressure over each long bearing, for drawing."""

    def load(self, index: int) -> Array:
        """The resultant on one bearing."""
        return np.hypot(self.reactions[:, index], self.side_reactions[:, index])
