"""ISO metric threads: the basic profile of ISO 68-1, and the coarse pitches of ISO 261."""

import math
import re
from dataclasses import dataclass

from shaftline.core.units import MM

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
