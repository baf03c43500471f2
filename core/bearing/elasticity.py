"""How liner, journal and housing yield: a Winkler foundation, and the peak that it smears out.

The methods are from Johnson, Contact Mechanics (1985): the elastic foundation of section 4.3 and
the blunt wedge of section 5.2. Three ratios are fitted to solutions by three-dimensional
elasticity, which the tests repeat on other bearings.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, Real

_BACKING_POISSON = 0.3
_BACKING_DEPTH = 0.15
"""Of the diameter: journal and housing yield as much as a column this deep. Fitted."""
_EDGE_LENGTH = 1 / 150
"""Of the diameter: over this length a metal's edge sinks with the pressure beside it. Fitted."""
_KINK_REACH = 1 / 9
"""Of the contact's half-width: so far along the bore a kink raises the pressure. Fitted."""
_LINE_CONTACT = 1.18
"""Johnson's modulus of a foundation under a cylinder, in E* over the contact's half-width."""
_POLYMER, _METAL = 2e9, 20e9
"""Young's moduli, between which the edge's length passes from that of one to that of the other."""


def compliance_of(
    diameter: Real, wall: Real, modulus: Real, poisson: Real, backing_modulus: Real
) -> tuple[Real, Real]:
    """Of the liner, and of journal and housing. A liner bonded to its shell cannot spread, so it
    yields by t (1 + v) (1 - 2 v) / (E (1 - v)) a pascal."""
    confined = (1 + poisson) * (1 - 2 * poisson) / (1 - poisson)
    return wall * confined / modulus, _BACKING_DEPTH * diameter / backing_modulus


@dataclass(frozen=True)
class Foundation:
    """Each point of the bore yields by `compliance` times its own pressure. Rigid by default."""

    liner: float = 0.0
    """In m/Pa, as is `backing`."""
    backing: float = 0.0
    """Of journal and housing."""
    backing_modulus: float = math.inf
    """Hertz's E* of the two."""
    edge_length: float = 0.0
    """A real edge is carried by the pressure beside it, and a column only by its own. So the
    pressure counts as even over this length from each end, whatever the mesh."""

    @classmethod
    def of(
        cls, diameter: float, wall: float, modulus: float, poisson: float, backing_modulus: float
    ) -> Self:
        """A polymer spreads a load over its wall, and a metal on its backing."""
        liner, backing = compliance_of(diameter, wall, modulus, poisson, backing_modulus)
        metal = _EDGE_LENGTH * diameter
        softness = min(max(math.log(_METAL / modulus) / math.log(_METAL / _POLYMER), 0), 1)
        return cls(
            liner=float(liner),
            backing=float(backing),
            backing_modulus=backing_modulus / (2 * (1 - _BACKING_POISSON**2)),
            edge_length=metal + softness * max(wall - metal, 0),
        )

    @property
    def compliance(self) -> float:
        return self.liner + self.backing

    def concentrated(self, places: Array, peaks: Array, asperities: Array, curve: float) -> Array:
        """The greatest contact pressure at each place along the bore, given that on the columns.

        The backing's columns suit a film or a broad patch. A narrow patch is stiffer, as Hertz
        says, and a kink in the indentation, at an edge or a knuckle, adds the logarithmic peak of
        a wedge. Liner and asperities (`asperities`, in m/Pa) blunt both. `curve` is the relative
        radius of journal and bore.
        """
        sunk, cushion = self.compliance * peaks, self.liner + asperities
        half_widths = np.sqrt(2 * curve * sunk)
        narrow = cushion + half_widths / (_LINE_CONTACT * self.backing_modulus)
        hertz = peaks * np.cbrt((self.compliance + asperities) / narrow)
        # Each end mirrors the indentation, so that a level journal has no kink there.
        slopes = np.concatenate([[0], np.diff(sunk) / np.diff(places), [0]])
        images = np.concatenate([places, 2 * places[0] - places, 2 * places[-1] - places])
        blunted = (places[:, None] - images) ** 2 + (
            cushion[:, None] * self.backing_modulus / 2
        ) ** 2
        spread = np.log1p((_KINK_REACH * half_widths[:, None]) ** 2 / blunted)
        wedges = self.backing_modulus / (4 * math.pi) * spread @ np.tile(-np.diff(slopes), 3)
        return np.asarray(np.maximum(hertz + wedges, 0))
