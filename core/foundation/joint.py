"""The machine as a rigid body on its chocks and bolts, by the displacement method.

The model is that of Buotic (2024), section 5.3, with the chocks as springs too and with roll added.
Its underside stays a plane. A plane is an array shaped (designs, 3): how far it has sunk on the
shaft's axis abreast of the centre of gravity, and how much further for each metre forward and to
starboard. The bolts are tightened with the weight already on the chocks. From then on bolts and
chocks are springs side by side, and share every change of load by their stiffness.
"""

from functools import cached_property

import numpy as np

from shaftline.core.arrays import Array, Real, apply, column, columns
from shaftline.core.batch import Batch
from shaftline.core.foundation.bolt import Bolt
from shaftline.core.foundation.layout import lay_out
from shaftline.core.foundation.loads import loads_in, weight_of
from shaftline.core.foundation.materials import foundation_of, resin_of
from shaftline.core.sections.conditions import Condition, operation
from shaftline.core.sections.foundation import Resin
from shaftline.core.units import MM, MPA

_UPRIGHT = operation({"rest": Condition()}, "rest")
"""At rest and on an even keel, as when the bolts are tightened."""


class Joint:
    """Arrays over bolts or pads are shaped (designs, places); the others (designs, 1)."""

    def __init__(self, batch: Batch) -> None:
        foundation, resin = foundation_of(batch.study), resin_of(batch.study).values
        assert resin.youngs_modulus_MPa is not None
        self.layout, self.bolt = lay_out(foundation), Bolt(foundation.bolts)
        self.centre_x = column(foundation.machine.centre_x_mm * MM)
        self.modulus = column(resin.youngs_modulus_MPa * MPA)
        # Where the bolts' stiffness is unknown, the chocks take every change of load.
        self.bolt_stiffness = column(0.0 if self.bolt.stiffness is None else self.bolt.stiffness)
        self.preload = column(self.bolt.preload)
        ceiling = column(np.inf if resin.max_settlement_mm is None else resin.max_settlement_mm)
        self.settlement = np.minimum(free_settlement(resin, self.layout.pads.height), ceiling * MM)
        self.at_rest, self.weight = loads_in(batch.study, _UPRIGHT), weight_of(batch.study)

    @property
    def preload_ratio(self) -> Array:
        """The preload of all bolts over the machine's weight."""
        return self.bolt.preload * self.layout.bolts.total / self.weight

    @property
    def weight_pressure(self) -> Array:
        """With the total, the means that the rules limit: Buotic (2024), equations 6 to 8."""
        return self.weight / self.layout.net_area

    @property
    def total_pressure(self) -> Array:
        return self.weight_pressure * (1 + self.preload_ratio)

    @cached_property
    def pad_stiffness(self) -> Array:
        return self.modulus * self.layout.areas / self.layout.pads.height

    @cached_property
    def tightened(self) -> Array:
        """The plane at rest, with every bolt at its preload."""
        bolts = self.layout.bolts
        clamping = self._resultant(self.preload * bolts.count, bolts.x, bolts.y)
        return apply(
            np.asarray(np.linalg.inv(self._chock_matrix)), self.at_rest.pressing + clamping
        )

    @cached_property
    def settling(self) -> Array:
        """How much further it sinks as the resin settles, which slackens the bolts."""
        pads = self.layout.pads
        return self.yielding(self._resultant(self.pad_stiffness * self.settlement, pads.x, pads.y))

    @property
    def resin_share(self) -> Array:
        """Of a change in the vertical load."""
        chocks = self.pad_stiffness.sum(axis=1)
        return np.asarray(chocks / (chocks + self.bolt_stiffness[:, 0] * self.layout.bolts.total))

    def yielding(self, pressing: Array) -> Array:
        """The plane by which chocks and bolts together give way to a force and two moments."""
        return apply(self._flexibility, pressing)

    def sunk(self, plane: Array, x: Array, y: Real) -> Array:
        return plane[:, :1] + plane[:, 1:2] * (x - self.centre_x) + plane[:, 2:] * y

    def at_bolts(self, plane: Array) -> Array:
        return self.sunk(plane, self.layout.bolts.x, self.layout.bolts.y)

    def at_pads(self, plane: Array) -> Array:
        return self.sunk(plane, self.layout.pads.x, self.layout.pads.y)

    def pressures(self, plane: Array, settled: Real = 0.0) -> tuple[Array, Array]:
        """Each pad's mean pressure, and by how much its corners differ from that."""
        pads = self.layout.pads
        corner = np.abs(plane[:, 1:2]) * self.layout.extent + np.abs(plane[:, 2:]) * pads.width
        stiffness = self.modulus / pads.height
        return stiffness * (self.at_pads(plane) - settled), stiffness * corner / 2

    @cached_property
    def _chock_matrix(self) -> Array:
        pads, stiffness = self.layout.pads, self.pad_stiffness
        about_own_centres = columns(
            (stiffness * size**2 / 12).sum(axis=1) for size in (0.0, self.layout.extent, pads.width)
        )
        return self._matrix(stiffness, pads.x, pads.y) + about_own_centres[:, None] * np.eye(3)

    @cached_property
    def _flexibility(self) -> Array:
        bolts = self.layout.bolts
        bolt_matrix = self._matrix(self.bolt_stiffness * bolts.count, bolts.x, bolts.y)
        return np.asarray(np.linalg.inv(self._chock_matrix + bolt_matrix))

    def _resultant(self, forces: Array, x: Array, y: Array) -> Array:
        return columns((forces * lever).sum(axis=1) for lever in (1.0, x - self.centre_x, y))

    def _matrix(self, springs: Array, x: Array, y: Array) -> Array:
        rows = (self._resultant(springs * lever, x, y) for lever in (1.0, x - self.centre_x, y))
        return np.stack(np.broadcast_arrays(*rows), axis=1)


def joint_of(batch: Batch) -> Joint:
    return batch.once(Joint)


def free_settlement(resin: Resin, height: Array) -> Array:
    """In proportion to the height, before the resin's ceiling is applied."""
    share = resin.settlement_per_height
    return height * column(0.0 if share is None else share)
