"""A lined bearing as the contact and film models see it."""

from collections.abc import Callable
from dataclasses import dataclass

from shaftline.core.arrays import Array
from shaftline.core.bearing.elasticity import Foundation
from shaftline.core.bearing.grooves import Land
from shaftline.core.bearing.materials import ASPERITY_FACTOR

_SOFT = 1e-12
"""In m/Pa."""


@dataclass(frozen=True)
class Bore:
    """Places along it are measured from its centre, and angles from its bottom."""

    radius: float
    length: float
    clearance: float
    """Radial."""
    lands: tuple[Land, ...] | None
    """None without grooves: the film then starts at its thickest point."""
    foundation: Foundation
    roughness: float
    """Root mean square, of journal and liner together."""
    contact_modulus: float
    friction: float
    """Where asperities slide on each other."""
    axis: Callable[[Array], Array]
    """Up and to starboard of its centre at some places, shaped (2, places)."""
    knuckle: float | None = None
    asperity_factor: float = ASPERITY_FACTOR

    @property
    def compliance(self) -> float:
        """How far liner, journal and housing yield under a unit of pressure."""
        return self.foundation.compliance

    @property
    def is_soft(self) -> bool:
        """Whether its film has a long flat and a sharp inlet, as a polymer's does."""
        return self.foundation.liner > _SOFT

    @property
    def projected_area(self) -> float:
        return 2 * self.radius * self.length
