"""One mean temperature for a film: its friction against what the flow and the metal carry off."""

import math
from dataclasses import dataclass
from typing import Self

from shaftline.core.arrays import scalar
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.friction import contact_torque, viscous_torque
from shaftline.core.bearing.lining import Lining
from shaftline.core.bearing.materials import WATER_L_MIN_PER_MM, viscosity_at
from shaftline.core.sections.liners import Lubricant
from shaftline.core.units import L_MIN, MM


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
        density, specific_heat = self.lubricant.density_kg_m3, self.lubricant.specific_heat_J_kg_K
        assert density is not None
        assert specific_heat is not None
        carried = float(density * specific_heat) * max(self.flow, film.flow.side_flow)
        conducted = self.heat_transfer * math.pi * film.bore.projected_area
        power = abs(film.spin) * (viscous_torque(film) + contact_torque(film))
        return self.supply_C + power / (carried + conducted)

    def viscosity(self, temperature_C: float) -> float:
        return float(viscosity_at(self.lubricant, temperature_C)[0][0])


class HeatBalance:
    """Seeks the viscosity at which a film is as warm as that viscosity needs, in logarithms."""

    def __init__(self, cooling: Cooling | None) -> None:
        self._cooling = cooling
        self._last: tuple[float, float] | None = None

    def misfit(self, film: Film) -> float:
        cooling = self._cooling
        if cooling is None or not cooling.sets_viscosity:
            return 0.0
        return math.log(cooling.viscosity(cooling.temperature(film)) / film.viscosity)

    def next_viscosity(self, film: Film) -> float:
        """By the secant method, kept from running against the misfit or far beyond it."""
        here, misfit = math.log(film.viscosity), self.misfit(film)
        slope = -1.2
        if self._last is not None and here != self._last[0]:
            slope = min((misfit - self._last[1]) / (here - self._last[0]), -0.2)
        self._last = here, misfit
        return film.viscosity * math.exp(min(max(-misfit / slope, -0.7), 0.7))
