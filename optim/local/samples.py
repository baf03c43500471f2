"""The criteria's findings at some designs, in the one form that the programmes work with.

Each place of each finding is a row of three numbers, and its margin is the first less the length
of the other two. A signed quantity has only the first; a resultant's components are the others.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array, Mask, column
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import Criterion, LineCriterion
from shaftline.core.criteria.finding import Finding, margin_scale
from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import criteria_of
from shaftline.core.study import Study
from shaftline.optim.batches import Designs, Rejected, Rows, batches

_AFFINE = 1e-9
"""Of a row's largest number: how far rounding may set it off a plane."""


class Check(NamedTuple):
    """Names one finding of one criterion."""

    label: str
    position: int
    """Among that criterion's findings."""
    subject: str
    condition: str | None
    bound: Literal["max", "min"]
    unit: str
    worst_case: bool = False
    """Whether it stands for the worst case over the tolerances."""
    displaced: bool = False
    """Whether it stands for the design with one offset at the end of its play."""

    @property
    def title(self) -> str:
        return f"{self.label}: {', '.join(filter(None, (self.subject, self.condition)))}"


@dataclass(frozen=True)
class Samples:
    checks: tuple[Check, ...]
    owner: NDArray[np.intp]
    """Each row's check."""
    table: Array
    """Shaped (designs, rows, 3)."""

    def only(self, wanted: Mask) -> Self:
        """The rows of the checks that `wanted` marks."""
        rows = wanted[self.owner]
        checks = tuple(check for check, kept in zip(self.checks, wanted, strict=True) if kept)
        return type(self)(checks, (np.cumsum(wanted) - 1)[self.owner[rows]], self.table[:, rows])

    def least(self, by_row: Array) -> Array:
        """For each check, the least of its rows' entries, which run along the last axis."""
        least = np.full((len(self.checks), *by_row.shape[:-1]), np.inf)
        np.minimum.at(least, self.owner, by_row.T)
        return least.T

    @property
    def margins(self) -> Array:
        """Shaped (designs, checks)."""
        return self.least(row_margins(self.table))

    def agree_with(self, predicted: Array) -> Mask:
        """Which checks have this table at every design, but for rounding."""
        allowed = _AFFINE * (1 + np.abs(self.table).max(axis=(0, 2)))
        return self.least(allowed - np.abs(self.table - predicted).max(axis=(0, 2))) >= 0


def row_margins(table: Array) -> Array:
    return np.asarray(table[..., 0] - np.hypot(table[..., 1], table[..., 2]))


def judged_criteria(study: Study) -> dict[str, Criterion]:
    """By label, each naming the model that judges it in this study."""
    model = study.deciding_model()
    return {
        label: c.model_copy(update={"model": c.model_under(model)})
        if isinstance(c, LineCriterion)
        else c
        for label, c in criteria_of(study).items()
    }


def required_criteria(study: Study) -> dict[str, Criterion]:
    return {label: each for label, each in judged_criteria(study).items() if each.required}


def is_coupled(criteria: Mapping[str, Criterion]) -> bool:
    """Whether any is judged by the contact or the film model, whose solves are dear."""
    return any(criterion.model_under("linear") != "linear" for criterion in criteria.values())


def by_model(
    criteria: Mapping[str, Criterion],
) -> tuple[dict[str, Criterion], dict[str, Criterion]]:
    """Those that the linear model judges, and the others."""
    linear = {label: c for label, c in criteria.items() if not is_coupled({label: c})}
    return linear, {label: c for label, c in criteria.items() if label not in linear}


def sample(
    study: Study,
    designs: Designs,
    criteria: Mapping[str, Criterion],
    *,
    near: Batch | None = None,
    linearised: bool = False,
) -> Samples:
    """Raises a SolveError if any of the designs cannot be solved."""
    parts = batches(study, designs, coupled=is_coupled(criteria), near=near, linearised=linearised)
    return samples_of(parts, criteria)


def samples_of(
    parts: Iterable[tuple[Rows, Batch[Study] | Rejected]], criteria: Mapping[str, Criterion]
) -> Samples:
    tables: dict[Check, list[Array]] = {}
    order = []
    for rows, batch in parts:
        if isinstance(batch, Rejected):
            raise SolveError(batch.reason)
        for check, finding in findings(batch, criteria).items():
            tables.setdefault(check, []).append(_rows(finding, batch.size))
        order.append(rows)
    count = sum(map(len, order))
    blocks = [_padded(own) for own in tables.values()]
    if any(len(block) != count for block in blocks):
        raise SolveError("the checks that apply change within the ranges; list the `criteria`")
    found = _of_blocks(tuple(tables), blocks, count)
    if not np.isfinite(found.table).all():
        raise SolveError("a result is not a finite number")
    return replace(found, table=found.table[np.argsort(np.concatenate(order))])


def findings(batch: Batch[Study], criteria: Mapping[str, Criterion]) -> dict[Check, Finding]:
    # The batch's own copy of a criterion goes first, since a limit may be among what varies.
    own = criteria_of(batch.study)
    found = {}
    try:
        with np.errstate(all="ignore"):
            for label, given in criteria.items():
                model = given.model_under("linear")
                for n, f in enumerate(own.get(label, given).findings(batch, model)):
                    found[Check(label, n, f.subject, f.condition, f.bound, f.unit)] = f
    except np.linalg.LinAlgError as error:
        raise SolveError(str(error)) from None
    if batch.refusals:
        raise SolveError(next(iter(batch.refusals)))
    return found


def _of_blocks(checks: tuple[Check, ...], blocks: Sequence[Array], designs: int) -> Samples:
    owner = np.repeat(np.arange(len(blocks)), [block.shape[1] for block in blocks])
    return Samples(checks, owner, np.concatenate([np.empty((designs, 0, 3)), *blocks], axis=1))


def _rows(finding: Finding, designs: int) -> Array:
    limit = column(finding.limit)
    terms = [term.reshape(len(term), -1) for term in finding.terms]
    if len(terms) == 1:
        numbers = [finding.margin_of(terms[0], limit)]
    elif len(terms) == 2 and finding.bound == "max":
        scale = margin_scale(limit)
        numbers = [limit / scale, terms[0] / scale, terms[1] / scale]
    else:
        numbers = [column(finding.margin)]
    rows = np.zeros((designs, max(number.shape[1] for number in numbers), 3))
    for index, number in enumerate(numbers):
        rows[:, :, index] = number
    return rows


def _padded(parts: Sequence[Array]) -> Array:
    """Batches with different shafts may differ in their places; the last one is repeated."""
    if len(parts) == 1:
        return parts[0]
    places = np.arange(max(part.shape[1] for part in parts))
    return np.concatenate([part.take(places, axis=1, mode="clip") for part in parts])
