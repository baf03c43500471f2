"""A lined bearing as the contact and film models see it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.materials import ASPERITY_FACTOR
from shaftline.core.sections.liners import Grooves
from shaftline.core.units import DEG

Land: TypeAlias = tuple[float, float]
"""The angles at which the liner begins and ends between two grooves."""

_SIDE_GROOVE = 30 * DEG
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
    wall: float
    compliance: float
    """How far the liner yields under a unit of pressure."""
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
    def is_soft(self) -> bool:
        """Whether its film has a long flat and a sharp inlet, as a polymer's does."""
        return self.compliance > _SOFT

    @property
    def projected_area(self) -> float:
        return 2 * self.radius * self.length


def winkler_compliance(wall: float, youngs_modulus: float, poisson_ratio: float) -> float:
    """Of a Winkler foundation that stands for a thin layer bonded to a rigid shell.

    The shell keeps it from spreading, so it yields by t (1 + v) (1 - 2 v) / (E (1 - v)) a pascal.
    """
    confined = (1 + poisson_ratio) * (1 - 2 * poisson_ratio) / (1 - poisson_ratio)
    return wall * confined / youngs_modulus


def lands_between(grooves: Grooves, count: int, width: float) -> tuple[Land, ...] | None:
    """`count` grooves of angle `width` go round the bore if `even`, with a land at the bottom.
    `upper` spreads half as many, at much the same pitch, from 9 over 12 to 3 o'clock."""
    if grooves == "none":
        return None
    layouts: dict[str, tuple[Array | list[float], float]] = {
        "top": ([math.pi], 0.0),
        "sides": ([math.pi / 2, 3 * math.pi / 2], _SIDE_GROOVE),
        "even": ((np.arange(count) + 0.5) * math.tau / count, width),
        "upper": (np.linspace(math.pi / 2, 3 * math.pi / 2, count // 2 + 1), width),
    }
    centres, width = layouts[grooves]
    behind = [centres[-1] - math.tau, *centres[:-1]]
    return tuple((a + width / 2, b - width / 2) for a, b in zip(behind, centres, strict=True))
