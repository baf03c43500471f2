"""One holding-down bolt: its sections, its stiffness, and what it takes to tighten it."""

from dataclasses import dataclass

import numpy as np

from shaftline.core.arrays import Array, Real, columns, per_design
from shaftline.core.foundation.materials import foundation_of
from shaftline.core.foundation.threads import Thread, thread_named
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.foundation import Bolts, BoltStep
from shaftline.core.units import KN, MM, MPA

ASSUMED_PER_DIAMETER = {"hole_diameter_mm": 1.1, "nut_diameter_mm": 1.5, "tool_diameter_mm": 2.5}
_ENGAGED_SHARE = 0.25


def circle_area(diameter: Real) -> Array:
    return per_design(np.pi / 4 * diameter**2)


@dataclass(frozen=True)
class Bolt:
    """In SI; arrays are shaped (designs,)."""

    given: Bolts

    @property
    def thread(self) -> Thread:
        thread = thread_named(self.given.thread)
        assert thread is not None
        return thread

    @property
    def preload(self) -> Array:
        return per_design(self.given.preload_kN * KN)

    @property
    def hole_diameter(self) -> Array:
        return self._sized("hole_diameter_mm")

    @property
    def nut_diameter(self) -> Array:
        return self._sized("nut_diameter_mm")

    @property
    def tool_diameter(self) -> Array:
        return self._sized("tool_diameter_mm")

    @property
    def shank_diameter(self) -> Array:
        if self.given.shank_ratio is not None:
            return per_design(self.given.shank_ratio * self.thread.minor_diameter)
        shank_mm = self.given.smallest_diameter_mm
        return per_design(self.thread.diameter if shank_mm is None else shank_mm * MM)

    @property
    def waist_diameter(self) -> Array:
        """The thinnest of the shank and its steps."""
        steps = [s.diameter_mm * MM for s in self.given.steps or () if s.diameter_mm is not None]
        return np.asarray(columns([self.shank_diameter, *steps]).min(axis=1))

    @property
    def smallest_diameter(self) -> Array:
        """The waist, or the thread's root where that is thinner."""
        return np.minimum(self.waist_diameter, self.thread.minor_diameter)

    @property
    def stiffness(self) -> Array | None:
        """Steps in series: Buotic (2024), equation 22, with its two areas put right."""
        if self.given.stiffness_kN_mm is not None:
            return per_design(self.given.stiffness_kN_mm * KN / MM)
        if self.given.steps is None:
            return None
        slenderness = columns(map(self._length_per_area, self.given.steps)).sum(axis=1)
        return per_design(self.given.youngs_modulus_MPa * MPA / slenderness)

    @property
    def tightening_torque(self) -> Array:
        """Buotic (2024), equation 2."""
        mean_nut_diameter = (self.nut_diameter + self.hole_diameter) / 2
        return self._thread_torque + self.preload * self.given.friction * mean_nut_diameter / 2

    @property
    def wrench_stress(self) -> Array:
        """Von Mises, with the twist that the thread's friction puts in while the nut is turned."""
        shear = 16 * self._thread_torque / (np.pi * self.smallest_diameter**3)
        return np.sqrt(self.stress(self.preload) ** 2 + 3 * shear**2)

    @property
    def tensioner_pressure(self) -> Array | None:
        if (area_mm2 := self.given.tensioner_area_mm2) is None:
            return None
        return self.preload * self.given.tensioner_factor / (area_mm2 * MM**2)

    def stress(self, force: Array) -> Array:
        return force / circle_area(self.smallest_diameter)

    def safety(self, force: Array) -> Array:
        """On yield."""
        return self.given.yield_strength_MPa * MPA / self.stress(force)

    @property
    def _thread_torque(self) -> Array:
        thread = self.thread
        return self.preload * (
            0.16 * thread.pitch + self.given.friction * thread.pitch_diameter / 2
        )

    def _sized(self, key: str) -> Array:
        size_mm = getattr(self.given, key)
        assumed = ASSUMED_PER_DIAMETER[key] * self.thread.diameter
        return per_design(assumed if size_mm is None else size_mm * MM)

    def _length_per_area(self, step: BoltStep) -> Array:
        usual = self.shank_diameter if step.kind == "shank" else self.thread.pitch_diameter
        diameter = usual if step.diameter_mm is None else step.diameter_mm * MM
        share = _ENGAGED_SHARE if step.kind == "engaged" else 1.0
        return share * step.length_mm * MM / circle_area(diameter)


def bolt_of(study: BaseStudy) -> Bolt:
    return Bolt(foundation_of(study).bolts)
