"""The linear model: every bearing is a point that pushes and pulls."""

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.state import ShaftState
from shaftline.core.arrays import columns
from shaftline.core.batch import Batch
from shaftline.core.shaft.supports import PointSupports


def supports_of(batch: Batch) -> PointSupports:
    return batch.once(_supports)


def solve_linear(batch: Batch, condition: str) -> ShaftState:
    supports, loading = supports_of(batch), loading_of(batch, condition)
    up, reactions = supports.solve(loading.up, loading.heights)
    side, side_reactions = supports.solve(loading.side, loading.side_positions)
    batch.refuse(
        supports.unbalanced(up, reactions) | supports.unbalanced(side, side_reactions),
        "the reactions do not balance the loads: check the sizes and their units",
    )
    return ShaftState("linear", up, side, reactions, side_reactions)


def _supports(batch: Batch) -> PointSupports:
    line = line_of(batch)
    supports = PointSupports(line.centres, columns(s.compliance for s in line.seats.values()))
    batch.refuse(
        supports.ill_conditioned(),
        "the reactions are lost in rounding: look for a hair-thin segment or bearings that "
        "almost coincide",
    )
    return supports
