"""Bolt forces, chock pressures and the hold against sliding, in one condition."""

import numpy as np

from shaftline.core.arrays import Array, Real, per_design
from shaftline.core.batch import Batch
from shaftline.core.foundation.joint import Joint, joint_of
from shaftline.core.foundation.loads import Loads, loads_in
from shaftline.core.sections.foundation import Stoppers
from shaftline.core.units import KN

_BALANCE = 1e-6
"""Of the force on the chocks."""


class JointState:
    """Forces and pressures are those at full preload, unless they are called settled."""

    def __init__(self, joint: Joint, loads: Loads) -> None:
        self.joint, self.loads = joint, loads
        # The planes by which it has moved since the bolts were tightened, and since the pouring.
        self.change = joint.yielding(loads.pressing - joint.at_rest.pressing)
        self.settled = joint.tightened + joint.settling + self.change
        self.bolt_forces = joint.preload - joint.bolt_stiffness * joint.at_bolts(self.change)
        slackening = joint.bolt_stiffness * joint.at_bolts(joint.settling)
        self.settled_bolt_forces = self.bolt_forces - slackening
        self.mean_pressures, corner = joint.pressures(joint.tightened + self.change)
        self.greatest_pressure: Array = (self.mean_pressures + corner).max(axis=1)
        self.least_pressure: Array = (self.mean_pressures - corner).min(axis=1)
        # The joint opens where this reaches zero.
        mean, corner = joint.pressures(self.settled, joint.settlement)
        self.least_settled_pressure: Array = (mean - corner).min(axis=1)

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
    state = JointState(joint_of(batch), loads_in(batch.study, batch.study.operation(condition)))
    layout = state.joint.layout
    carried = (state.mean_pressures * layout.areas).sum(axis=1)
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
