"""One design's shaft as a rotor: its discs on the beam that the alignment uses."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from shaftline.core.alignment.hull import HullCompliance
from shaftline.core.alignment.line import beam_of, compliance_matrices
from shaftline.core.arrays import Array
from shaftline.core.errors import SolveError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.shaft.beam import Beam
from shaftline.core.shaft.bearing_geometry import profile_of
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.modes import Modes
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import PointSupports
from shaftline.core.whirling.inertia import Inertia, inertia_of
from shaftline.core.whirling.modes import PlaneModes, Rotor
from shaftline.core.whirling.supports import Support

_LEAST_CELLS, _CELLS_A_BEARING = 24, 4
"""With as many modes kept as there are cells, the lowest third are right within 0.5 %."""


@dataclass(frozen=True)
class FreeShaft:
    """The shaft with all that it carries, before its supports are chosen."""

    beam: Beam
    modes: Modes
    hull: HullCompliance | None
    inertia: Inertia
    cells: int

    @classmethod
    def of(cls, study: BaseStudy, condition: str, immersion: float, cells: int = 0) -> Self:
        profile, flexibility = profile_of(study), study.hull_flexibility
        cells = cells or max(_LEAST_CELLS, _CELLS_A_BEARING * len(study.bearings))
        hull = None if flexibility is None else HullCompliance.of(flexibility)
        inertia = inertia_of(study, profile, condition, immersion, cells)
        return cls(beam_of(profile), Modes.of(study), hull, inertia, cells)

    @cached_property
    def discs(self) -> Stations:
        return Stations(self.beam, self.inertia.x)

    def rotor(self, supports: Mapping[str, Support], stiffness_factor: float = 1) -> Rotor:
        """`stiffness_factor` scales the seatings and the hull, and leaves the films as they are."""
        up, side = self.held(supports, stiffness_factor)
        vertical = self._plane(up)
        return Rotor(self.inertia, vertical, vertical if side is up else self._plane(side))

    def held(
        self, supports: Mapping[str, Support], stiffness_factor: float = 1
    ) -> tuple[PointSupports, PointSupports]:
        """Up and sideways."""
        at = Stations(self.beam, np.array([support.x for support in supports.values()]))
        loose = self.modes.deflections(at)[0][:, self.modes.stiffness[0] == 0]
        if len(supports) < 2 or np.linalg.matrix_rank(loose) < loose.shape[1]:
            raise SolveError(
                "the bearings that carry load do not hold the shaft, so it has no whirling speeds: "
                "mend the alignment first"
            )
        seatings = compliance_matrices({n: s.compliance for n, s in supports.items()}, self.hull)
        films = np.array([support.film_compliance for support in supports.values()]).T
        up, side = (a / stiffness_factor + np.diag(b) for a, b in zip(seatings, films, strict=True))
        planes = PointSupports.in_both_planes(at, (up, side), self.modes)
        if any(plane.ill_conditioned().any() for plane in planes):
            raise SolveError("the whirling is lost in rounding: two supports almost coincide")
        return planes

    def bent(self, supports: PointSupports, loads: Array) -> Bending:
        """Under (cases, 2 x discs) forces and then moments that raise the discs' slopes."""
        forces, moments = np.hsplit(loads, 2)
        applied = PointLoads(self.discs, forces), PointLoads(self.discs, -moments, "couple")
        return supports.solve(Bending(loads=applied), np.zeros((1, supports.at.x.shape[1])))[0]

    def _plane(self, supports: PointSupports) -> PlaneModes:
        bent = self.bent(supports, np.eye(2 * len(self.inertia.x)))
        flexibility = np.hstack([bent.deflection(self.discs), bent.slope(self.discs)])
        return PlaneModes.of(flexibility.T, self.inertia, self.cells)
