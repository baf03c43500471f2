"""What makes one design better than another, and the columns that record it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shaftline.core.arrays import Array
from shaftline.core.study.search import Objective
from shaftline.core.study.study import Study
from shaftline.optim.batches import Rows
from shaftline.optim.scoring import TEXT_COLUMNS, score_columns
from shaftline.optim.space import Kind, space_of

_BEST_OVERALL = 8
_MOST_FAMILIES = 32


def objectives_of(study: Study) -> list[Objective]:
    return study.objectives or [Objective(response="margin")]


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


def losses(study: Study, table: Mapping[str, NDArray[Any]]) -> Array:
    """Shaped (designs, objectives), each turned so that less is better; infinite if unknown."""
    found = [_loss(table[o.response], o.maximised) for o in objectives_of(study)]
    return np.column_stack(found)


def ranked(study: Study, table: Mapping[str, NDArray[Any]]) -> Rows:
    """Rows from best to worst: the feasible by each objective in turn and then by margin, the
    others by margin, the unsolved last. Equals keep their order."""
    feasible = np.asarray(table["feasible"], dtype=bool)
    by_objective = np.where(feasible, losses(study, table).T, 0.0)
    return np.lexsort([_loss(table["margin"], True), *by_objective[::-1], ~feasible])


def pareto_front(study: Study, table: Mapping[str, NDArray[Any]]) -> Rows:
    """The feasible rows that no other equals or beats in every objective, best first."""
    return _front(study, table, ranked(study, table))


def shortlist(study: Study, table: Mapping[str, NDArray[Any]]) -> Rows:
    """The rows that the search and the choice of a winner have a use for, in the table's order:
    the best few, the best of each combination of choices, and the Pareto front.

    The shortlist of parts' shortlists, joined in order, is the shortlist of the whole.
    """
    order = ranked(study, table)
    family = np.zeros(len(order), dtype=np.intp)
    for path, variable in study.variables.items():
        if variable.choices is not None:
            codes = pd.factorize(table[path])[0] + 1
            family = pd.factorize(family * (len(variable.choices) + 1) + codes)[0]
    leaders = order[~pd.Index(family[order]).duplicated()][:_MOST_FAMILIES]
    return np.unique(np.concatenate([order[:_BEST_OVERALL], leaders, _front(study, table, order)]))


def _front(study: Study, table: Mapping[str, NDArray[Any]], order: Rows) -> Rows:
    """In ranked order no row is beaten by a later one, so the first one left is on the front."""
    loss = losses(study, table)
    left = order[np.asarray(table["feasible"], dtype=bool)[order]]
    front = []
    while len(left):
        front.append(left[0])
        left = left[(loss[left] < loss[left[0]]).any(axis=1)]
    return np.array(front, dtype=np.intp)


def _loss(column: NDArray[Any], maximised: bool) -> Array:
    values = np.asarray(column, dtype=np.float64)
    return np.where(np.isnan(values), np.inf, -values if maximised else values)
