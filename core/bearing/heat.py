"""A film's mean temperature, from its friction against what carries it off, and its hottest."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, scalar
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.lining import Lining
from shaftline.core.bearing.materials import WATER_L_MIN_PER_MM
from shaftline.core.bearing.viscosity import viscosity_at
from shaftline.core.sections.liners import Lubricant
from shaftline.core.units import L_MIN, MM

_STEP_K = 1e-3
_JOURNAL_HEAT_CAPACITY = 3.6e6
"""In J/(m3 K). Steel, stainless steel and bronze all lie within a tenth of it."""


@dataclass(frozen=True)
class Cooling:
    lubricant: Lubricant
    supply_C: float
    flow: float
    """Pumped through the bearing. The film draws its own if that is more."""
    heat_transfer: float
    journal_conductivity: float
    sets_viscosity: bool

    @classmethod
    def of(cls, lining: Lining, bore: Bore) -> Self | None:
        """None if the film's temperature is given, or nothing is known of its lubricant."""
        bearing, lubricant = lining.bearing, lining.lubricant.values
        if bearing.temperature_C is not None or lubricant.kind is None:
            return None
        flow = bearing.cooling_flow_l_min
        if flow is None:
            flow = WATER_L_MIN_PER_MM * 2 * bore.radius / MM if lubricant.kind == "water" else 0.0
        return cls(
            lubricant,
            supply_C=scalar(lining.temperature_C),
            flow=scalar(flow) * L_MIN,
            heat_transfer=scalar(bearing.heat_transfer_W_m2_K),
            journal_conductivity=scalar(bearing.journal_conductivity_W_m_K),
            sets_viscosity=bearing.viscosity_Pa_s is None,
        )

    def temperature(self, film: Film) -> float:
        """The mean, by a lumped heat balance: T = T_supply + P / (rho c Q + h pi D L)."""
        if not film.spin:
            return self.supply_C
        return self.supply_C + abs(film.spin) * film.torque / self._conductance(film)

    def peak_temperature(self, film: Film) -> float:
        """An estimate of the hottest spot. The lubricant warms on its way round, so it ends twice
        as far above the supply as its mean. The flash temperature of the surfaces adds to that."""
        if not film.spin:
            return self.supply_C
        flash = flash_temperature(film, self.journal_conductivity)
        return 2 * self.temperature(film) - self.supply_C + flash

    def misfit(self, film: Film) -> tuple[float, Array]:
        """The logarithm of the viscosity at the film's temperature over the one that it has, and
        its derivatives by the film's torque and side flow."""
        conductance, temperature = self._conductance(film), self.temperature(film)
        here, warmer = viscosity_at(self.lubricant, np.array([temperature, temperature + _STEP_K]))[
            0
        ]
        by_power = math.log(warmer / here) / _STEP_K / conductance
        by_flow = -by_power * (temperature - self.supply_C) * self._heat_capacity
        gradient = by_power * abs(film.spin), by_flow if film.side_flow > self.flow else 0.0
        return math.log(here / film.viscosity), np.array(gradient)

    @property
    def _heat_capacity(self) -> float:
        """Of a unit of volume."""
        density, specific_heat = self.lubricant.density_kg_m3, self.lubricant.specific_heat_J_kg_K
        assert density is not None
        assert specific_heat is not None
        return float(density * specific_heat)

    def _conductance(self, film: Film) -> float:
        """The heat carried and conducted away for each kelvin."""
        carried = self._heat_capacity * max(self.flow, film.side_flow)
        return carried + self.heat_transfer * math.pi * film.bore.projected_area


def flash_temperature(film: Film, conductivity: float) -> float:
    """How much the journal's surface warms in one pass, where along the bore that is most.

    It is Blok's fast band source (Johnson, Contact Mechanics, section 12.2), with all the heat of
    shear and rubbing going into the journal: 2 sqrt(integral of q^2 dx / (pi k rho c U)). That is
    exact for an even heat flux q, and 6 % high for Hertz's.
    """
    bore, gap = film.bore, film.gap
    sliding = abs(film.spin) * bore.radius
    shear = film.viscosity * sliding / np.maximum(gap.film, film.roughness)
    shear += bore.friction * gap.contact
    squares = float((film.mesh.arcs @ (shear * shear)).max())
    return 2 * math.sqrt(squares * sliding / (math.pi * conductivity * _JOURNAL_HEAT_CAPACITY))
