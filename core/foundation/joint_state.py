"""Bolt forces, chock pressures and the hold against sliding, in one condition."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shaftline.core.arrays import Array, Real, per_design
from shaftline.core.batch import Batch
from shaftline.core.foundation.joint import Joint, joint_of
from shaftline.core.foundation.loads import Loads, loads_in
from shaftline.core.sections.foundation import Stoppers
from shaftline.core.units import KN

_BALANCE = 1e-6
"""Of the force on the chocks."""


@dataclass(frozen=True)
class JointState:
    """Forces and pressures are those at full preload, unless they are called settled."""

    joint: Joint
    loads: Loads

    @cached_property
    def change(self) -> Array:
        """The plane by which it has moved since the bolts were tightened."""
        return self.joint.yielding(self.loads.pressing - self.joint.at_rest.pressing)

    @cached_property
    def bolt_forces(self) -> Array:
        return self.joint.preload - self.joint.bolt_stiffness * self.joint.at_bolts(self.change)

    @cached_property
    def pressures(self) -> tuple[Array, Array]:
        """Each pad's mean pressure, and by how much its corners differ from that."""
        return self.joint.pressures(self.joint.tightened + self.change)

    @property
    def greatest_pressure(self) -> Array:
        return np.asarray(np.add(*self.pressures).max(axis=1))

    @property
    def least_pressure(self) -> Array:
        return np.asarray(np.subtract(*self.pressures).min(axis=1))

    @property
    def settled(self) -> Array:
        """The plane, from where it was when the chocks were poured."""
        return self.joint.tightened + self.joint.settling + self.change

    @cached_property
    def settled_bolt_forces(self) -> Array:
        joint = self.joint
        return self.bolt_forces - joint.bolt_stiffness * joint.at_bolts(joint.settling)

    @cached_property
    def least_settled_pressure(self) -> Array:
        """The joint opens where this reaches zero."""
        mean, corner = self.joint.pressures(self.settled, self.joint.settlement)
        return np.asarray((mean - corner).min(axis=1))

    @property
    def load_per_bolt(self) -> Array:
        """The external load, weight included, on each bolt with its share of its chock."""
        joint, layout = self.joint, self.joint.layout
        plane = joint.yielding(self.loads.pressing)
        sunk, mates = joint.at_bolts(plane), layout.at_bolts(layout.held)
        # Bolts share their chock's whole load, the one that sinks further taking more.
        beyond_mates = sunk - layout.at_bolts(layout.summed(sunk)) / mates
        pressed = layout.at_bolts(joint.at_pads(plane)) + beyond_mates
        return layout.at_bolts(joint.pad_stiffness) / mates * pressed + joint.bolt_stiffness * sunk

    def grip(self, friction: Real) -> Array:
        """The force that friction can hold once the resin has settled."""
        pulls = np.maximum(self.settled_bolt_forces, 0) * self.joint.layout.bolts.count
        return per_design(friction * (self.loads.down + pulls.sum(axis=1)))

    def sliding_force(self, stoppers: Stoppers) -> Array:
        """What the stoppers leave to friction."""
        along = np.maximum(np.abs(self.loads.forward) - stoppers.end_kN * KN, 0)
        across = np.maximum(np.abs(self.loads.starboard) - stoppers.side_kN * KN, 0)
        return per_design(np.hypot(along, across))


def joint_state_of(batch: Batch, condition: str) -> JointState:
    return batch.once(_solve, condition)


def _solve(batch: Batch, condition: str) -> JointState:
    state = JointState(joint_of(batch), loads_in(batch.study, condition))
    layout = state.joint.layout
    carried = (state.pressures[0] * layout.areas).sum(axis=1)
    applied = state.loads.down + (state.bolt_forces * layout.bolts.count).sum(axis=1)
    batch.refuse(
        ~(np.abs(carried - applied) <= _BALANCE * np.abs(applied)),
        "the foundation's forces do not balance: check its sizes and their units",
    )
    batch.flag(
        (state.least_settled_pressure < 0) | (state.settled_bolt_forces.min(axis=1) < 0),
        f"a chock lifts or a bolt goes slack in '{condition}': the foundation's forces assume "
        "that neither does, and understate the true ones",
    )
    return state
