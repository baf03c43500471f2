"""The linear structure that bearings hold: a shaft, its pieces, or one rigid journal."""

from dataclasses import dataclass

import numpy as np

from shaftline.core.arrays import Array, Real


@dataclass(frozen=True)
class Structure:
    """Its places are the journals' stations and then the point bearings. In each plane (the first
    axis: up, starboard), forces f and rigid displacements q put them at
    `free + flexibility @ f + rigid_modes @ q`. Balance is
    `f @ rigid_modes - mode_stiffness * q == loads`."""

    free: Array
    flexibility: Array
    """Shaped (2, places, places)."""
    rigid_modes: Array
    """Shaped (2, places, modes). The first mode, if there is any, is a translation."""
    loads: Array
    clearances: Array
    """Radial, of each point bearing. If infinite, it has no top shell and no play sideways."""
    mode_stiffness: Real = 0.0
    """Of the spring that resists each mode, as in a flexible coupling; alike in both planes."""

    def positions(self, forces: Array, rigid_displacements: Array) -> Array:
        moved = (
            self.flexibility @ forces[..., None] + self.rigid_modes @ rigid_displacements[..., None]
        )
        return np.asarray(self.free + moved[..., 0])
