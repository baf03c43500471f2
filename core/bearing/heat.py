"""One mean temperature for a film: its friction against what the flow and the metal carry off."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, scalar
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.lining import Lining
from shaftline.core.bearing.materials import WATER_L_MIN_PER_MM, viscosity_at
from shaftline.core.sections.liners import Lubricant
from shaftline.core.units import L_MIN, MM

_STEP_K = 1e-3


@dataclass(frozen=True)
class Cooling:
    lubricant: Lubricant
    supply_C: float
    flow: float
    """Pumped through the bearing. The film draws its own if that is more."""
    heat_transfer: float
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
            sets_viscosity=bearing.viscosity_Pa_s is None,
        )

    def temperature(self, film: Film) -> float:
        """The mean, by a lumped heat balance: T = T_supply + P / (rho c Q + h pi D L)."""
        if not film.spin:
            return self.supply_C
        return self.supply_C + abs(film.spin) * film.torque / self._conductance(film)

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
