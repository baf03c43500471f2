"""A lined bearing as the contact and film models see it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.elasticity import Foundation
from shaftline.core.bearing.materials import ASPERITY_FACTOR
from shaftline.core.sections.liners import Grooves

Land: TypeAlias = tuple[float, float]
"""The angles at which the liner begins and ends between two grooves."""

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


def lands_between(grooves: Grooves, count: int, width: float) -> tuple[Land, ...] | None:
    """`count` grooves of angle `width` go round the bore if `even`, with a land at the bottom.
    `upper` spreads half as many, at much the same pitch, from 9 over 12 to 3 o'clock."""
    if grooves == "none":
        return None
    layouts: dict[str, tuple[Array | list[float], float]] = {
        "top": ([math.pi], width),
        "sides": ([math.pi / 2, 3 * math.pi / 2], width),
        "even": ((np.arange(count) + 0.5) * math.tau / count, width),
        "upper": (np.linspace(math.pi / 2, 3 * math.pi / 2, count // 2 + 1), width),
    }
    centres, width = layouts[grooves]
    behind = [centres[-1] - math.tau, *centres[:-1]]
    return tuple((a + width / 2, b - width / 2) for a, b in zip(behind, centres, strict=True))
