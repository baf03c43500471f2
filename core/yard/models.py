"""The line as the yard has it, in any of the three models."""

from collections.abc import Callable, Iterable

from shaftline.core.alignment.lining import clearance_of
from shaftline.core.batch import Batch
from shaftline.core.errors import ShaftlineError
from shaftline.core.sections.fields import Model
from shaftline.core.yard.point_supported import on_points
from shaftline.core.yard.setups import UNMOVED, Equilibrium, Moves, Setup

USE_CONTACT = "; use --model contact"


def equilibrium_of(batch: Batch, model: Model, setup: Setup, moves: Moves = UNMOVED) -> Equilibrium:
    """Of one design. At rest the film model is the contact model."""
    if model == "linear":
        return on_points(batch, setup).solve(setup, moves)
    # Imported here, since it brings in SciPy and the linear model must start quickly.
    from shaftline.core.yard.bedded import Bedded

    running = model == "film" and batch.study.operation(setup.condition).running
    return batch.once(Bedded, running).solve(setup, moves)


def against_contact(
    batch: Batch, model: Model, differences: Callable[[], Iterable[str]]
) -> list[str]:
    """Warnings for a sheet that was worked out on point supports. `differences` solves the contact
    model, and says where that differs by more than the sheet's tolerance."""
    study = batch.study
    if model != "linear" or all(clearance_of(study, b, 1.0) is None for b in study.bearings):
        return []
    try:
        return [difference + USE_CONTACT for difference in differences()]
    except ShaftlineError as error:
        return [f"point supports could not be compared with the contact model: {error}"]
