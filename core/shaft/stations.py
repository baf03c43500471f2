"""Places along the shaft, and how forces at some of them bend it at others."""

from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.shaft.beam import Beam, Flexibility
from shaftline.core.shaft.profile import Sections, just_aft

Quantity: TypeAlias = Literal["shear", "moment", "slope", "deflection"]
Action: TypeAlias = Literal["force", "couple"]


class Stations:
    """Positions shaped (designs, places). What is worked out for them is kept.

    Shear is the sum of the upward forces aft of a station and moment is its integral, so sagging
    is positive. A load exactly at a station counts as aft of it, except where `aft` is set.
    Slope is the rotation of the cross-section. The side plane reads starboard for up.
    """

    def __init__(self, beam: Beam, x: Array, aft: bool | Mask = False) -> None:
        self.beam = beam
        self.x = np.atleast_2d(np.asarray(x, dtype=np.float64))
        self.aft = aft
        self._influences: dict[tuple[Quantity, Action, Stations | None], Array] = {}

    @cached_property
    def sections(self) -> Sections:
        return self.beam.profile.sections_at(self.x, self.aft)

    @cached_property
    def section_modulus(self) -> Array:
        return self.sections.section_modulus

    @cached_property
    def rigid_motion(self) -> Array:
        """The deflection here for a unit deflection and slope at x = 0: (designs, places, 2)."""
        return np.array([np.ones_like(self.x.T), self.x.T]).T

    def distributed(self, quantity: Quantity) -> list[Array]:
        """Here, under each of the beam's distributed loads taken as acting upward."""
        shapes = self._statics if quantity in ("shear", "moment") else self._flexure[1]
        return [shape[quantity in ("moment", "deflection")] for shape in shapes]

    def influence(self, quantity: Quantity, action: Action, sources: "Stations") -> Array:
        """Influence coefficients of a unit action at each source, (designs, places, sources).

        The aft end keeps its height and slope. A force acts upward; a couple adds sagging moment.
        """
        # Not keyed by self: that cycle would keep large arrays alive until a garbage collection.
        key = (quantity, action, None if sources is self else sources)
        if key not in self._influences:
            self._influences[key] = self._influence(quantity, action, sources)
        return self._influences[key]

    @cached_property
    def _statics(self) -> list[tuple[Array, Array]]:
        return self.beam.statics(self.x)

    @cached_property
    def _flexure(self) -> tuple[Flexibility, list[tuple[Array, Array]]]:
        return self.beam.flexure(self.x)

    def _influence(self, quantity: Quantity, action: Action, sources: "Stations") -> Array:
        x, a = self.x[:, :, None], sources.x[:, None, :]
        if (quantity, action) == ("moment", "force"):
            return np.maximum(x - a, 0)
        reached = just_aft(self.x, self.aft)[:, :, None] >= a
        if quantity in ("shear", "moment"):
            return np.where(reached, float((quantity, action) != ("shear", "couple")), 0.0)
        zeroth, first, second, shear = (
            here[:, :, None] - there[:, None, :]
            for here, there in zip(self._flexure[0], sources._flexure[0], strict=True)
        )
        if quantity == "slope":
            return reached * (zeroth if action == "couple" else first - a * zeroth)
        if action == "couple":
            return reached * (x * zeroth - first)
        return reached * ((x + a) * first - x * a * zeroth - second - shear)
