"""One holding-down bolt: its sections, its stiffness, and what it takes to tighten it.

Threads have the basic profile of ISO 68-1, and the coarse pitches of ISO 261.
"""

import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shaftline.core.arrays import Array, Real, columns, per_design
from shaftline.core.sections.foundation import Bolts, BoltStep
from shaftline.core.units import KN, MM, MPA

ASSUMED_PER_DIAMETER = {"hole_diameter_mm": 1.1, "nut_diameter_mm": 1.5, "tool_diameter_mm": 2.5}
_ENGAGED_SHARE = 0.25
_DESIGNATION = re.compile(
    r"\s*M\s*(\d{1,3}(?:\.\d+)?)\s*(?:[x\N{MULTIPLICATION SIGN}]\s*(\d{1,2}(?:\.\d+)?)\s*)?", re.I
)
_COARSE_SIZES_MM = {
    1.0: (6,),
    1.25: (8,),
    1.5: (10,),
    1.75: (12,),
    2.0: (14, 16),
    2.5: (18, 20, 22),
    3.0: (24, 27),
    3.5: (30, 33),
    4.0: (36, 39),
    4.5: (42, 45),
    5.0: (48, 52),
    5.5: (56, 60),
    6.0: (64, 68),
}
_TRIANGLE_PER_PITCH = math.sqrt(3) / 2


@dataclass(frozen=True)
class Thread:
    diameter: float
    pitch: float

    @property
    def pitch_diameter(self) -> float:
        return self.diameter - 3 / 4 * _TRIANGLE_PER_PITCH * self.pitch

    @property
    def minor_diameter(self) -> float:
        """Of the bolt, at the rounded root."""
        return self.diameter - 17 / 12 * _TRIANGLE_PER_PITCH * self.pitch


def thread_named(name: str) -> Thread | None:
    """`M68x6`, or `M48` for the coarse pitch; None if that is no thread."""
    if (found := _DESIGNATION.fullmatch(name)) is None:
        return None
    diameter_mm = float(found[1])
    coarse = (pitch for pitch, sizes in _COARSE_SIZES_MM.items() if diameter_mm in sizes)
    pitch_mm = float(found[2]) if found[2] else next(coarse, 0.0)
    return Thread(diameter_mm * MM, pitch_mm * MM) if 0 < pitch_mm <= diameter_mm / 4 else None


def circle_area(diameter: Real) -> Array:
    return per_design(np.pi / 4 * diameter**2)


class Bolt:
    """In SI; arrays are shaped (designs,)."""

    def __init__(self, given: Bolts) -> None:
        thread = thread_named(given.thread)
        assert thread is not None
        self.given, self.thread = given, thread
        self.preload = per_design(given.preload_kN * KN)
        self.hole_diameter, self.nut_diameter, self.tool_diameter = (
            per_design(ratio * thread.diameter if (mm := getattr(given, key)) is None else mm * MM)
            for key, ratio in ASSUMED_PER_DIAMETER.items()
        )
        shank_mm, ratio = given.smallest_diameter_mm, given.shank_ratio
        shank = thread.diameter if shank_mm is None else shank_mm * MM
        self.shank_diameter = per_design(shank if ratio is None else ratio * thread.minor_diameter)
        steps = [s.diameter_mm * MM for s in given.steps or () if s.diameter_mm is not None]
        self.waist_diameter: Array = columns([self.shank_diameter, *steps]).min(axis=1)
        self.smallest_diameter: Array = np.minimum(self.waist_diameter, thread.minor_diameter)
        lever = 0.16 * thread.pitch + given.friction * thread.pitch_diameter / 2
        self._thread_torque = self.preload * lever

    @cached_property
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

    def _length_per_area(self, step: BoltStep) -> Array:
        usual = self.shank_diameter if step.kind == "shank" else self.thread.pitch_diameter
        diameter = usual if step.diameter_mm is None else step.diameter_mm * MM
        share = _ENGAGED_SHARE if step.kind == "engaged" else 1.0
        return share * step.length_mm * MM / circle_area(diameter)
