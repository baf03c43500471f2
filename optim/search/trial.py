"""One trial, as a worker makes it: offsets solved, real variables polished, the design scored."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np

from shaftline.core.results.assessment import needs_higher_model
from shaftline.core.study import Study, is_robust
from shaftline.optim.local.box import is_offset
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.objectives import (
    MARGIN,
    SAFE_MARGIN,
    column_kinds,
    deciding_margin,
    objectives_of,
    responses_of,
)
from shaftline.optim.offsets.best import Offsets, best_offsets
from shaftline.optim.sampling import sobol
from shaftline.optim.scoring import score
from shaftline.optim.search.offset_objectives import OffsetObjectives
from shaftline.optim.space import Design, Kind, rows_of, space_of

Row: TypeAlias = dict[str, Any]
"""One row of a result table, with None in an empty cell."""
Origin: TypeAlias = Literal["given", "sweep", "neighbour", "sampler"]

_ROBUST = ("robustness", "worst_margin", "tolerance_share")
_PROBES, _COUPLED_PROBES = 64, 16


@dataclass(frozen=True)
class LocalSearch:
    """The objective `lead` is improved first, then each other at no cost to those before."""

    lead: int = 0
    anchored: bool = False
    """No objective may get worse, so the design moves to its own part of the Pareto front."""

    def secondary(self, study: Study) -> Secondary | None:
        first, *others = sorted(objectives_of(study), key=objectives_of(study)[self.lead].__ne__)
        if first == MARGIN and not others:
            return None
        return Secondary((first, *others), SAFE_MARGIN, at_once=True, anchored=self.anchored)


@dataclass(frozen=True)
class Proposal:
    values: Design
    """Every variable but the offsets, and the settings of `OffsetObjectives`."""
    origin: Origin
    polish: LocalSearch | None


def trial_kinds(study: Study) -> dict[str, Kind]:
    """The columns of the table of trials in order, with their types."""
    worst: dict[str, Kind] = dict.fromkeys(_ROBUST if is_robust(study) else (), "float")
    how: dict[str, Kind] = {"origin": "string", "polished": "bool", "offsets": "string"}
    return column_kinds(study) | worst | how


def in_higher_model(study: Study) -> bool:
    """Whether the study as a whole is judged by the contact or the film model."""
    model = study.deciding_model()
    return model != "linear" and needs_higher_model(study, model)


def polishing(study: Study, sought: OffsetObjectives) -> bool:
    """False where a polish is not wanted, or where the offsets' programme does it all."""
    wanted = None if study.search is None else study.search.polish
    if wanted is None:
        wanted = in_higher_model(study) or not (is_robust(study) or needs_higher_model(study))
    real = {p for p, axis in space_of(study).axes.items() if axis.real and axis.levels != 1}
    return wanted and bool(real - set(sought.offsets) if sought.exact else real)


def smooth_paths(study: Study, sought: OffsetObjectives) -> tuple[str, ...]:
    """What the local optimiser may move."""
    if not polishing(study, sought):
        return sought.offsets
    return tuple(path for path, axis in space_of(study).axes.items() if axis.real)


def make_trial(study: Study, sought: OffsetObjectives, proposal: Proposal) -> Row:
    design, secondary = space_of(study).design(proposal.values), sought.secondary(proposal.values)
    how = {"origin": proposal.origin, "polished": False}
    coupled = in_higher_model(study) and polishing(study, sought)
    if coupled and proposal.polish is not None:
        row = _polished_in_higher_model(study, sought, secondary, design, proposal.polish)
        if row["error"] is None:
            return row | how | {"polished": True}
    row = with_offsets(study, design, sought.offsets, secondary, screening=coupled)
    if proposal.polish is None or coupled:
        return row | how
    better = _polished(study, sought, secondary, row, proposal.polish)
    # Rounding to steps, or the tolerances, can undo what the polish gained.
    if better["error"] is not None or _shortfall(better) > _shortfall(row):
        return row | how
    return better | how | {"polished": True}


def with_offsets(
    study: Study,
    design: Design,
    offsets: Sequence[str],
    secondary: Secondary | None = None,
    *,
    thorough: bool = False,
    screening: bool = False,
    known: Row | None = None,
) -> Row:
    """The design's row of scores, after these offsets, or other smooth variables, have been solved.
    `known` holds the values to start from."""
    paths = applying(study, design, offsets)
    fixed = {path: value for path, value in design.items() if path not in paths}
    solved = best_offsets(
        study,
        fixed,
        paths=paths,
        secondary=secondary,
        thorough=thorough,
        screening=screening,
        responses=responses_of(study),
        known=known,
    )
    return row_of(study, fixed, solved)


def applying(study: Study, design: Design, paths: Sequence[str]) -> list[str]:
    axes = space_of(study).axes
    return [path for path in paths if axes[path].applies(design)]


def row_of(study: Study, design: Design, solved: Offsets) -> Row:
    row = rows_of(space_of(study).table([design | solved.values]) | solved.scores)[0]
    row["offsets"] = solved.status if any(map(is_offset, solved.values)) else None
    if is_robust(study):
        row |= {name: getattr(solved, name) for name in _ROBUST}
    # It may solve as given and yet not at some end of its tolerances.
    return row | ({} if solved.error is None else {"error": solved.error, "feasible": False})


def _polished_in_higher_model(
    study: Study,
    sought: OffsetObjectives,
    secondary: Secondary | None,
    start: Design,
    plan: LocalSearch,
) -> Row:
    """All smooth variables at once, and the tolerances with them."""
    if plan.anchored:
        start = space_of(study).design(with_offsets(study, start, sought.offsets, secondary))
    paths = smooth_paths(study, sought)
    row = with_offsets(study, start, paths, plan.secondary(study), known=start)
    if row["error"] is not None and (other := _nearest_solvable(study, row | start, paths)):
        row = with_offsets(study, other, paths, plan.secondary(study), known=other)
    return row


def _polished(
    study: Study, sought: OffsetObjectives, secondary: Secondary | None, row: Row, plan: LocalSearch
) -> Row:
    """Without tolerances, and without the offsets' steps. The exact programme then sees to both."""
    space, paths = space_of(study), smooth_paths(study, sought)
    start = space.design(row)
    if row["error"] is not None:
        start = _nearest_solvable(study, row, paths) or start
    stepless = {p: study.variables[p].model_copy(update={"step": None}) for p in sought.offsets}
    variables = study.variables | stepless if sought.exact else study.variables
    loose = study.model_copy(update={"variables": variables, "tolerances": {}})
    found = with_offsets(loose, start, paths, plan.secondary(study), known=start)
    if found["error"] is not None:
        return found
    if not sought.exact:
        return with_offsets(study, space.design(found), ())
    if secondary is not None and sought.traded:
        secondary = replace(secondary, keep=max(found["margin"] or 0, SAFE_MARGIN), share=0.0)
    return with_offsets(study, space.design(found), sought.offsets, secondary)


def _nearest_solvable(study: Study, row: Row, paths: Sequence[str]) -> Design | None:
    """Among some designs spread over the ranges of all but the offsets."""
    space = space_of(study)
    design = space.design(row)
    axes = {p: space.axes[p] for p in applying(study, design, paths) if not is_offset(p)}
    if not axes:
        return None
    count = _COUPLED_PROBES if in_higher_model(study) else _PROBES
    unit = sobol(len(axes), 0, 0, count)
    probes = {p: axis.at(at) for (p, axis), at in zip(axes.items(), unit, strict=True)}
    held = {path: np.full(count, value) for path, value in design.items()}
    errors = score(study, held | probes, model=study.deciding_model())["error"]
    away = sum(((probes[p] - design[p]) / (a.high - a.low or 1)) ** 2 for p, a in axes.items())
    nearest = min(np.flatnonzero(errors == None), key=np.asarray(away).item, default=None)  # noqa: E711
    return None if nearest is None else design | rows_of(probes)[nearest]


def _shortfall(row: Row) -> float:
    return float("inf") if row["error"] is not None else max(-(deciding_margin(row) or 0.0), 0.0)
