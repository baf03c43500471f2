"""One mean temperature for a film: its friction against what the flow and the metal carry off."""

import math
from dataclasses import dataclass

from shaftline.core.alignment.lining import viscosity_at
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.friction import contact_torque, viscous_torque
from shaftline.core.sections.liners import Lubricant


@dataclass(frozen=True)
class Cooling:
    lubricant: Lubricant
    supply_C: float
    flow: float
    """Pumped through the bearing. The film draws its own if that is more."""
    heat_transfer: float
    sets_viscosity: bool

    def temperature(self, film: Film) -> float:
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
