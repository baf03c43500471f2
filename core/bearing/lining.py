"""One bearing's liner, clearance and lubricant, with the catalogue's defaults filled in."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shaftline.core.arrays import Array, Mask, Real, per_design, scalar
from shaftline.core.bearing import materials
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.elasticity import Foundation, compliance_of
from shaftline.core.bearing.grooves import Land, lands_between
from shaftline.core.bearing.viscosity import viscosity_at
from shaftline.core.errors import DesignError
from shaftline.core.sections.bearings import Bearing
from shaftline.core.sections.catalogue import Entry
from shaftline.core.sections.liners import Grooves, Liner, Lubricant
from shaftline.core.units import DEG, MM, MPA, UM

_STEEL = materials.STEEL_MPA * MPA / (1 - 0.3**2)
"""The journal's modulus in plane strain, for its asperities."""


@dataclass(frozen=True)
class Lining:
    """`liners` and `lubricants` are the user's own. A number may hold one value a design."""

    name: str
    bearing: Bearing
    liners: Mapping[str, Liner]
    lubricants: Mapping[str, Lubricant]
    wear: Real = 0.0
    """The wear-down, by which the bore is wider than when new."""

    @cached_property
    def liner(self) -> Entry[Liner]:
        """All values are None for a bearing without a liner."""
        return materials.LINERS.look_up(self.liners, self.bearing.liner or "")

    @cached_property
    def lubricant(self) -> Entry[Lubricant]:
        """All values are None for a bearing without a lubricant."""
        name = self.bearing.lubricant or self.liner.values.lubricant
        return materials.LUBRICANTS.look_up(self.lubricants, name or "")

    @property
    def roughness(self) -> Array:
        return per_design(_first(self.liner.values.roughness_um, materials.ROUGHNESS_UM) * UM)

    @property
    def friction(self) -> Real:
        return _first(self.liner.values.friction_coefficient, materials.FRICTION_COEFFICIENT)

    @property
    def static_friction(self) -> Real:
        """A journal that is to turn must overcome the sliding friction as well."""
        return np.maximum(_first(self.liner.values.static_friction_coefficient, 0), self.friction)

    @property
    def wall_mm(self) -> Real | None:
        return self.liner.values.wall_mm if self.bearing.wall_mm is None else self.bearing.wall_mm

    @property
    def temperature_C(self) -> Real:
        """Of the film if that is given, or else of the supply."""
        given, own = self.bearing, self.lubricant.values
        return _first(given.temperature_C, given.supply_temperature_C, own.temperature_C)

    def viscosity(self) -> tuple[Array, Mask | bool]:
        """Without a heat balance, and where it is extrapolated."""
        if self.bearing.viscosity_Pa_s is not None:
            return per_design(self.bearing.viscosity_Pa_s), False
        return viscosity_at(self.lubricant.values, self.temperature_C)

    @property
    def extrapolation_warning(self) -> str:
        return (
            f"the temperature in '{self.name}' lies outside its lubricant's viscosities, which are "
            "extrapolated; add a point to them"
        )

    def clearance(self, diameter: Real) -> Array | None:
        """Diametral; None for a bearing that has no top shell."""
        if self.bearing.clearance_mm is not None:
            return per_design(self.bearing.clearance_mm * MM + self.wear)
        share, base = self.liner.values.clearance_per_diameter, self.liner.values.clearance_base_mm
        if share is None and base is None:
            return None
        return per_design(_first(share, 0) * diameter + _first(base, 0) * MM + self.wear)

    @property
    def grooves(self) -> Grooves:
        return self.bearing.grooves or self.liner.values.grooves or "none"

    def groove_angle(self, diameter: Real) -> Array:
        """The width of each groove."""
        if self.bearing.groove_width_mm is not None:
            return per_design(2 * self.bearing.groove_width_mm * MM / diameter)
        if self.grooves in ("even", "upper"):
            usual = per_design(2 * materials.GROOVE_WIDTH_MM * MM / diameter)
            return np.minimum(usual, math.tau / self.bearing.groove_count / 4)
        return per_design(materials.SIDE_GROOVE_DEG * DEG if self.grooves == "sides" else 0.0)

    def compliance(self, diameter: Real) -> Array:
        """Of liner, journal and housing together, in m/Pa."""
        liner, wall = self.liner.values, self.wall_mm
        if liner.youngs_modulus_MPa is None or liner.poisson_ratio is None or wall is None:
            return per_design(0.0)
        backing = _first(liner.backing_modulus_MPa, materials.STEEL_MPA) * MPA
        modulus, poisson = liner.youngs_modulus_MPa * MPA, liner.poisson_ratio
        return per_design(sum(compliance_of(diameter, wall * MM, modulus, poisson, backing)))

    def bore(
        self,
        diameter: float,
        length: float,
        axis: Callable[[Array], Array],
        knuckle: float | None = None,
    ) -> Bore:
        """For the contact and film models, which take one design."""
        liner = self.liner.values
        foundation, contact_modulus = Foundation(), _STEEL
        if liner.youngs_modulus_MPa is not None:
            modulus, poisson = scalar(liner.youngs_modulus_MPa) * MPA, scalar(liner.poisson_ratio)
            backing = scalar(_first(liner.backing_modulus_MPa, materials.STEEL_MPA)) * MPA
            foundation = Foundation.of(
                diameter, scalar(self.wall_mm) * MM, modulus, poisson, backing
            )
            contact_modulus = 1 / (1 / _STEEL + (1 - poisson**2) / modulus)
        clearance = scalar(self.clearance(diameter))
        if clearance > diameter / 10:
            raise DesignError(
                f"the clearance of '{self.name}' is over a tenth of its diameter; check both"
            )
        return Bore(
            radius=diameter / 2,
            length=length,
            clearance=clearance / 2,
            lands=self._lands(diameter),
            foundation=foundation,
            roughness=scalar(self.roughness),
            contact_modulus=contact_modulus,
            friction=scalar(self.friction),
            axis=axis,
            knuckle=knuckle,
            asperity_factor=scalar(_first(liner.asperity_factor, materials.ASPERITY_FACTOR)),
        )

    def _lands(self, diameter: float) -> tuple[Land, ...] | None:
        angle = scalar(self.groove_angle(diameter))
        lands = lands_between(self.grooves, self.bearing.groove_count, angle)
        if any(end <= start for start, end in lands or ()):
            raise DesignError(
                f"the grooves of '{self.name}' leave no liner; make them fewer or narrower"
            )
        return lands


def _first(*choices: Real | None) -> Real:
    return next(choice for choice in choices if choice is not None)
