"""Objectives as the smooth pieces that they are the worst of.

A design's margin has a kink wherever another check takes over, and an optimum lies on such
kinks. Each check at each place is smooth, so those are what a local method should follow.
"""

from collections.abc import Sequence

import numpy as np

from shaftline.core.arrays import Array, column, columns, pick, side_by_side
from shaftline.core.batch import Batch
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import SolveError
from shaftline.core.results.assessment import Assessed, assess, needs_higher_model
from shaftline.core.results.responses import response_of
from shaftline.core.sections.search import Objective
from shaftline.core.study import Study
from shaftline.optim.batches import Rejected, batches, design_count
from shaftline.optim.space import Table


def loss_pieces(study: Study, designs: Table, objectives: Sequence[Objective]) -> list[Array]:
    """For each objective a (designs, pieces) table; its loss is the greatest entry of a row.

    The row of a design that cannot be solved is NaN.
    """
    count = design_count(designs)
    tables: list[Array] = []
    for rows, batch in batches(study, designs, coupled=needs_higher_model(study)):
        if isinstance(batch, Rejected):
            continue
        try:
            with np.errstate(all="ignore"):
                found = [batch.once(_pieces, each.response, each.maximised) for each in objectives]
        except (SolveError, np.linalg.LinAlgError):
            continue
        tables = tables or [np.full((count, pieces.shape[1]), np.nan) for pieces in found]
        for pieces in found:
            batch.refuse(~np.isfinite(pieces).all(axis=1), "not finite")
        refused = np.any(list(batch.refusals.values()), axis=0)
        if [table.shape[1] for table in tables] == [pieces.shape[1] for pieces in found]:
            for table, pieces in zip(tables, found, strict=True):
                table[rows] = np.where(np.reshape(refused, (-1, 1)), np.nan, pieces)
    return tables or [np.full((count, 1), np.nan) for _ in objectives]


def _assessed(batch: Batch[Study]) -> list[Assessed]:
    return list(assess(batch))


def _pieces(batch: Batch[Study], name: str, maximised: bool) -> Array:
    sign = -1.0 if maximised else 1.0
    kind, _, label = name.partition("_")
    if kind not in ("margin", "value"):
        return sign * column(response_of(batch, "linear", name))
    assessed = batch.once(_assessed)
    findings = [
        a.finding for a in assessed if (a.label == label if label else a.criterion.required)
    ]
    if not findings:
        # Without a check there is nothing to fail.
        return column(-1.0)
    if kind == "margin" and maximised:
        return -side_by_side(*map(_margin_at_each_place, findings))
    margins = columns(finding.margin for finding in findings)
    values = margins if kind == "margin" else columns(finding.value for finding in findings)
    return sign * pick(values, margins.argmin(axis=1)[:, None])


def _margin_at_each_place(finding: Finding) -> Array:
    terms = [term.reshape(len(term), -1) for term in finding.terms]
    value = terms[0] if len(terms) == 1 else np.sqrt(sum(term * term for term in terms))
    return finding.margin_of(value, column(finding.limit))
