"""The ways the shaft can move without bending: as a whole, and at its flexible couplings."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shaftline.core.arrays import Array, Mask, Real, columns
from shaftline.core.sections.base import BaseStudy
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import KN, KNM, MM, MRAD


@dataclass(frozen=True)
class Coupling:
    """Springs between two flanges, alike in both planes. None is rigid, and 0 passes nothing.
    Whatever lies exactly at `x` is on the aft shaft."""

    x: Real
    angular_stiffness: Real | None = None
    radial_stiffness: Real | None = None


class Modes:
    """Translation, rotation about x = 0, and then each coupling's kink and step.

    A coupling's mode moves all that lies forward of it. By virtual work, the generalised force on
    each mode equals its stiffness times its displacement. So a spring, a hinge and an open flange
    are one case, and nothing is divided by a stiffness.
    """

    def __init__(self, couplings: Mapping[str, Coupling] | None = None) -> None:
        self.couplings = dict(couplings or {})
        springs = [
            (name, turns, coupling.x, stiffness)
            for name, coupling in self.couplings.items()
            for turns, stiffness in (
                (True, coupling.angular_stiffness),
                (False, coupling.radial_stiffness),
            )
            if stiffness is not None
        ]
        names, turns, x, stiffness = zip(
            (None, False, 0, 0), (None, True, 0, 0), *springs, strict=True
        )
        self.names: tuple[str | None, ...] = names
        self.turns: Mask = np.array(turns)
        self.x, self.stiffness = columns(x), columns(stiffness)
        self.of_couplings: Mask = np.arange(len(names)) >= 2

    @classmethod
    def of(cls, study: BaseStudy) -> "Modes":
        couplings = {}
        for name, flange in study.flanges.items():
            if (flexible := flange.flexible) is not None:
                angular, radial = (
                    flexible.angular_stiffness_kNm_mrad,
                    flexible.radial_stiffness_kN_mm,
                )
                couplings[name] = Coupling(
                    flange.x_mm * MM,
                    None if angular is None else angular * KNM / MRAD,
                    None if radial is None else radial * KN / MM,
                )
        return cls(couplings)

    def __len__(self) -> int:
        return len(self.names)

    def deflections(self, at: Stations) -> Array:
        """For a unit of each mode: (designs, places, modes)."""
        return self.deflections_at(at.x) if self.couplings else at.rigid_motion

    def deflections_at(self, x: Array) -> Array:
        return np.where(self.turns, x[:, :, None] - self.x[:, None], 1.0) * self._moved(x)

    def slopes(self, at: Stations) -> Array:
        return np.asarray(self._moved(at.x) * self.turns, dtype=np.float64)

    def _moved(self, x: Array) -> Mask:
        return (x[:, :, None] > self.x[:, None]) | ~self.of_couplings


RIGID = Modes()
