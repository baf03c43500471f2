"""What makes one design better than another, and the columns that record it."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shaftline.core.arrays import Array, Mask
from shaftline.core.sections.search import Objective, is_margin
from shaftline.core.study import Study
from shaftline.optim.batches import Rows
from shaftline.optim.scoring import TEXT_COLUMNS, score_columns
from shaftline.optim.space import Kind, Table, space_of

MARGIN = Objective(response="margin")
SAFE_MARGIN = 1e-6
"""What an optimiser leaves of a margin that it spends, so that rounding cannot make it fail."""
TIE = 1e-5
"""Margins this close count as equal, as do other objectives that are this share apart."""

_BEST_OVERALL = 8
_MOST_FAMILIES = 32
_MOST_ON_FRONT = 500
"""In a shortlist. Where objectives conflict along one variable, a whole sweep is on the front."""


def objectives_of(study: Study) -> list[Objective]:
    return study.objectives or [MARGIN]


def responses_of(study: Study) -> list[str]:
    """What the result tables record beside variables and margins: pass it to `score`."""
    extra = [] if study.sweep is None else study.sweep.responses
    names = [*(objective.response for objective in study.objectives), *extra]
    return [name for name in dict.fromkeys(names) if name not in study.variables]


def column_kinds(study: Study) -> dict[str, Kind]:
    """The columns of a result table in order, with their types."""
    kinds: dict[str, Kind] = {"design": "int", **space_of(study).kinds}
    for name in score_columns(study, responses_of(study)):
        kinds[name] = (
            "bool" if name == "feasible" else "string" if name in TEXT_COLUMNS else "float"
        )
    return kinds


def deciding_margin(scores: Mapping[str, Any]) -> Any:
    """Of one row or of a table: its robustness against the tolerances, where that is known."""
    return scores.get("robustness", scores["margin"])


def passes(table: Table) -> Mask:
    return np.where(deciding_margin(table) < 0, False, table["feasible"]).astype(bool)


def row_passes(row: Mapping[str, Any]) -> bool:
    return bool(row["feasible"]) and (deciding_margin(row) or 0) >= 0


def losses(study: Study, table: Table) -> Array:
    """Shaped (designs, objectives), each turned so that less is better; infinite if unknown."""
    figures = table | {"margin": deciding_margin(table)}
    return np.column_stack([_loss(figures[o.response], o.maximised) for o in objectives_of(study)])


def ranked(study: Study, table: Table) -> Rows:
    """Rows from best to worst: the feasible by each objective in turn and then by margin, the
    others by margin, the unsolved last. Equals keep their order."""
    loss = np.hstack([_levelled(study, table), losses(study, table)])
    return _order(passes(table), _margin_loss(table), loss)


def pareto_front(study: Study, table: Table) -> Rows:
    """The feasible rows that no other equals or beats in every objective, best first."""
    order = ranked(study, table)
    return np.fromiter(_unbeaten(_levelled(study, table), order[passes(table)[order]]), np.intp)


def family_leaders(study: Study, table: Table, order: Rows) -> Rows:
    """The first in `order` of each combination of choices."""
    family = np.zeros(len(table["feasible"]), dtype=np.intp)
    for path, variable in study.variables.items():
        if variable.choices is not None:
            codes = pd.factorize(table[path])[0] + 1
            family = pd.factorize(family * (len(variable.choices) + 1) + codes)[0]
    return order[~pd.Index(family[order]).duplicated()][:_MOST_FAMILIES]


def shortlist(study: Study, table: Table) -> Rows:
    """The rows that the search and the choice of a winner have a use for, in the table's order:
    the best few, the best of each combination of choices, and the Pareto front.

    The shortlist of parts' shortlists, joined in order, is the shortlist of the whole, unless the
    front is so long that it is thinned.
    """
    loss, passing, by_margin = losses(study, table), passes(table), _margin_loss(table)
    rows = _contenders(study, passing, by_margin)
    order = rows[_order(passing[rows], by_margin[rows], loss[rows])]
    feasible = order[passing[order]]
    front = np.fromiter(islice(_unbeaten(loss, feasible), _MOST_ON_FRONT + 1), np.intp)
    if len(front) > _MOST_ON_FRONT:
        front = feasible[_thinned_front(loss[feasible])]
    kept = [order[:_BEST_OVERALL], family_leaders(study, table, order), front]
    return np.unique(np.concatenate(kept))


def _contenders(study: Study, feasible: Mask, by_margin: Array) -> Rows:
    """Sorting is dear, and a row that fails is only kept as one of the best, or of its family."""
    if len(by_margin) <= _BEST_OVERALL or any(v.choices for v in study.variables.values()):
        return np.arange(len(by_margin))
    last = np.partition(by_margin, _BEST_OVERALL)[_BEST_OVERALL]
    return np.flatnonzero(feasible | (by_margin <= last))


def _margin_loss(table: Table) -> Array:
    return _loss(deciding_margin(table), maximised=True)


def _order(feasible: Mask, by_margin: Array, loss: Array) -> Rows:
    return np.lexsort([by_margin, *np.where(feasible, loss.T, 0.0)[::-1], ~feasible])


def _unbeaten(loss: Array, order: Rows) -> Iterator[int]:
    """In this order no row is beaten by a later one, so the first one left is on the front."""
    left = order
    while len(left):
        yield left[0]
        left = left[(loss[left] < loss[left[0]]).any(axis=1)]


def _thinned_front(loss: Array) -> Rows:
    """Of rows that are best first: the best in each objective, and the first in each cell of a
    grid that no other cell beats. All are on the true front."""
    cells = int(_MOST_ON_FRONT ** (1 / (loss.shape[1] - 1)))
    known = np.where(np.isinf(loss), 0.0, loss)
    spans = np.ptp(known, axis=0)
    places = (known - known.min(axis=0)) / np.where(spans > 0, spans, 1.0)
    grid = np.minimum(np.floor(places * cells), cells - 1)
    occupied, firsts = np.unique(grid, axis=0, return_index=True)
    kept = list(_unbeaten(occupied, np.arange(len(occupied))))
    return np.concatenate([loss.argmin(axis=0), firsts[kept]])


def _levelled(study: Study, table: Table) -> Array:
    """The losses, with those that tie made equal, so that what an optimiser left unconverged in
    one objective does not outrank a real gain in the next."""
    loss = losses(study, table)
    counted = np.flatnonzero(passes(table))
    for values, objective in zip(loss.T, objectives_of(study), strict=True):
        least_size = 1.0 if is_margin(objective.response) else 0.0
        level = tied_up_to = -np.inf
        for row in counted[np.argsort(values[counted])]:
            if values[row] > tied_up_to:
                level = values[row]
                tied_up_to = level + TIE * max(abs(level), least_size)
            values[row] = level
    return loss


def _loss(column: NDArray[Any], maximised: bool) -> Array:
    values = np.asarray(column, dtype=np.float64)
    return np.where(np.isnan(values), np.inf, -values if maximised else values)
