"""The three models of the bearings, behind one call."""

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import solve_linear
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.state import ShaftState
from shaftline.core.arrays import Array, apply
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model


def state_of(batch: Batch, model: Model, condition: str) -> ShaftState:
    if model == "linear":
        return batch.once(solve_linear, condition)
    # Imported here, since they bring in SciPy and the linear model must start quickly.
    from shaftline.core.alignment.coupled import solve_coupled

    return batch.once(solve_coupled, model, condition)


def seating_heights(batch: Batch, model: Model, condition: str) -> Array:
    """Of the bearings' centres once the hull has yielded, which takes a gear case or a bedplate
    with it. Their own springs are left out. Shaped (designs, bearings)."""
    line, heights = line_of(batch), loading_of(batch, condition).heights
    if line.hull is None:
        return heights
    reactions = state_of(batch, model, condition).reactions
    return heights - apply(line.hull.among(list(line.seats)), reactions)
