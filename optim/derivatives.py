"""How results change with a design's variables, from its converged Jacobians.

By the implicit function theorem, a small change of the design moves the solution by one Newton
step with the Jacobian that the solve ended on. The criteria are then read as for any design, so
every smooth field has a derivative and no criterion needs one of its own.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from shaftline.core.arrays import Array, columns
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, SolveError
from shaftline.core.results.assessment import assess
from shaftline.core.sections.fields import Model
from shaftline.core.sections.paths import locate
from shaftline.core.study import Study
from shaftline.optim.batches import Designs, Rejected, batches

_STEP = 1e-6
"""Of a variable's value, or of its unit if that is more."""


@dataclass(frozen=True)
class Derivatives:
    values: Array
    rates: Array
    """Of each value with each variable, in that variable's own unit: (values, variables)."""
    batch: Batch[Study]
    """The design as solved, for the next one to start from."""


def derivatives(
    study: Study,
    design: Mapping[str, Any],
    paths: Sequence[str],
    evaluate: Callable[[Batch[Study]], Array],
    *,
    near: Batch | None = None,
) -> Derivatives:
    """Of `evaluate`, which gives (designs, values) for a batch, with the fields at `paths`.

    `design` holds the values that differ from the study's. At a kink, and at the end of a field's
    range, the derivative is one-sided. Raises a SolveError if the design cannot be solved.
    """
    ((_, base),) = batches(study, {p: [v] for p, v in design.items()}, coupled=True, near=near)
    if isinstance(base, Rejected):
        raise SolveError(base.reason)
    values = _evaluated(base, evaluate)[0]
    here = np.array([_number(base.study, path) for path in paths])
    steps = _STEP * np.maximum(np.abs(here), 1)
    rates = np.empty((len(values), len(paths)))
    left = np.arange(len(paths))
    for way in (1, -1):
        moved: Designs = dict(zip(paths, (here + way * np.diag(steps))[left].T, strict=True))
        refused: list[int] = []
        reason = ""
        for rows, batch in batches(base.study, moved, coupled=True, near=base, linearised=True):
            own = left[rows] if len(paths) else left
            if isinstance(batch, Rejected):
                refused, reason = [*refused, *own], batch.reason
            else:
                rates[:, own] = (_evaluated(batch, evaluate) - values).T / (way * steps[own])
        if not refused:
            return Derivatives(values, rates, base)
        left = np.array(refused)
    raise SolveError(f"'{paths[left[0]]}' can change neither way: {reason}")


def margin_derivatives(
    study: Study,
    design: Mapping[str, Any],
    paths: Sequence[str],
    *,
    model: Model,
    near: Batch | None = None,
) -> tuple[list[str], Derivatives]:
    """Of the margin of every check, with their titles."""

    def margins(batch: Batch[Study]) -> Array:
        return columns(each.finding.margin for each in assess(batch, model))

    found = derivatives(study, design, paths, margins, near=near)
    return [each.title for each in assess(found.batch, model)], found


def _evaluated(batch: Batch[Study], evaluate: Callable[[Batch[Study]], Array]) -> Array:
    try:
        with np.errstate(all="ignore"):
            values = evaluate(batch)
    except np.linalg.LinAlgError as error:
        raise SolveError(str(error)) from None
    batch.refuse(~np.isfinite(values).all(axis=1), "a result is not a finite number")
    if batch.refusals:
        raise SolveError(next(iter(batch.refusals)))
    return values


def _number(study: Study, path: str) -> float:
    slot = locate(study, path)
    if not slot.takes_array or slot.value is None:
        raise InputError(f"'{path}' has no derivative: it must hold a number that can vary freely")
    return float(slot.value)
