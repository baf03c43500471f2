"""The three models of the bearings, behind one call."""

from shaftline.core.alignment.linear import solve_linear
from shaftline.core.alignment.state import ShaftState
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model


def state_of(batch: Batch, model: Model, condition: str) -> ShaftState:
    """The higher models take a batch of one design."""
    if model == "linear":
        return batch.once(solve_linear, condition)
    # Imported here, since they bring in SciPy and the linear model must start quickly.
    from shaftline.core.alignment.coupled import solve_coupled

    return batch.once(solve_coupled, model, condition)
