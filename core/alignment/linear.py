"""The linear model: every bearing is a point that pushes and pulls."""

import numpy as np

from shaftline.core.alignment import following
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import Turns, added, loading_of, support_positions, wear_down
from shaftline.core.alignment.state import ShaftState
from shaftline.core.arrays import Array, apply, columns
from shaftline.core.batch import Batch
from shaftline.core.shaft.bending import Bending
from shaftline.core.shaft.supports import PointSupports

_SMALL_DISPLACEMENT = 0.05
"""Assumed: a coupling's greatest kink in radians, and step in metres, that still count as small."""


def supports_of(batch: Batch) -> PointSupports:
    """In the vertical plane."""
    return batch.once(_supports)[0]


def solve_linear(batch: Batch, condition: str) -> ShaftState:
    turns = bore_turns(batch, condition)
    positions = support_positions(batch, condition, turns)
    (up, reactions), (side, side_reactions) = _planes(batch, condition, *positions)
    supports = supports_of(batch)
    batch.refuse(
        supports.unbalanced(up, reactions) | supports.unbalanced(side, side_reactions),
        "the reactions do not balance the loads: check the sizes and their units",
    )
    for name in up.modes.couplings:
        batch.flag(
            np.abs(columns([*up.jumps(name), *side.jumps(name)])).max(axis=1) > _SMALL_DISPLACEMENT,
            f"the coupling '{name}' gives way by over 50 mrad or 50 mm, beyond the theory of small "
            "deflections: check its stiffness, and that bearings carry both its halves",
        )
    return ShaftState("linear", up, side, reactions, side_reactions, turns=turns)


def bore_turns(batch: Batch, condition: str) -> Turns:
    """The hull's, with those of the bearings that were lined to the shaft on point supports."""
    return added(loading_of(batch, condition).turns, batch.once(lining_turns))


def lining_turns(batch: Batch) -> Turns:
    """How far each bearing that follows the shaft is turned to lie along it, before any wear.

    Turning a bore about its centre moves a support point that is off the centre, and with it the
    shaft. With G the slopes that this adds for unit turns, (I - G) turns = the misalignments.
    """
    if not (names := following.bearings_that_follow(batch.study)):
        return {}
    line, condition = line_of(batch), batch.study.yard_condition()
    heights, sides = support_positions(batch, condition, loading_of(batch, condition).turns)
    solved = _planes(batch, condition, heights + wear_down(batch, condition), sides)
    own = np.eye(len(line.seats))[[line.seats[name].index for name in names]]
    moves = [(line.supports.x - line.centres.x) * row for row in own]
    turns = []
    for plane, (supports, (shaft, _)) in enumerate(zip(batch.once(_supports), solved, strict=True)):
        gains = [following.journal_slopes(batch, supports.solve(Bending(), m)[0]) for m in moves]
        matrix = np.eye(len(names)) - np.stack(np.broadcast_arrays(*gains), axis=2)
        misalignments = following.misalignments(batch, plane, shaft)
        turns.append(apply(np.asarray(np.linalg.inv(matrix)), misalignments))
    return following.by_name(batch, *turns)


def _planes(batch: Batch, condition: str, *positions: Array) -> list[tuple[Bending, Array]]:
    loading = loading_of(batch, condition)
    planes = zip(batch.once(_supports), (loading.up, loading.side), positions, strict=True)
    return [supports.solve(applied, at) for supports, applied, at in planes]


def _supports(batch: Batch) -> tuple[PointSupports, PointSupports]:
    line = line_of(batch)
    up, side = PointSupports.in_both_planes(line.supports, line.compliance, line.modes)
    batch.refuse(
        up.ill_conditioned() if side is up else up.ill_conditioned() | side.ill_conditioned(),
        "the reactions are lost in rounding: look for a hair-thin segment or bearings that "
        "almost coincide",
    )
    return up, side
