"""One trial, as a worker makes it: offsets solved, real variables polished, the design scored."""

from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from shaftline.core.results.assessment import needs_higher_model
from shaftline.core.study import Study, is_robust
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.objectives import SAFE_MARGIN, column_kinds, deciding_margin, responses_of
from shaftline.optim.offsets.best import best_offsets
from shaftline.optim.search.offset_objectives import OffsetObjectives
from shaftline.optim.search.polish import LocalSearch, polished
from shaftline.optim.space import Axis, Design, Kind, rows_of, space_of

Row: TypeAlias = dict[str, Any]
"""One row of a result table, with None in an empty cell."""
Origin: TypeAlias = Literal["given", "sweep", "neighbour", "sampler"]

_ROBUST = ("robustness", "worst_margin", "tolerance_share")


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


def smooth_axes(study: Study, sought: OffsetObjectives) -> list[Axis]:
    """What a polish moves; nothing where it is not wanted, or where the programme does it all."""
    wanted = None if study.search is None else study.search.polish
    if wanted is None:
        wanted = not (is_robust(study) or needs_higher_model(study))
    axes = [axis for axis in space_of(study).axes.values() if axis.real and axis.levels != 1]
    if not wanted or (sought.exact and all(axis.path in sought.offsets for axis in axes)):
        return []
    # The programme that follows the polish puts the offsets on their steps.
    return [replace(a, step=None) if sought.exact and a.path in sought.offsets else a for a in axes]


def make_trial(study: Study, sought: OffsetObjectives, proposal: Proposal) -> Row:
    space, secondary = space_of(study), sought.secondary(proposal.values)
    row = with_offsets(study, space.design(proposal.values), sought.offsets, secondary)
    better = None
    if proposal.polish is not None:
        better = _polished(study, sought, secondary, space.design(row), proposal.polish)
    # Rounding to steps, or the tolerances, can undo what the polish gained.
    if better is None or _shortfall(better) > _shortfall(row):
        return row | {"origin": proposal.origin, "polished": False}
    return better | {"origin": proposal.origin, "polished": True}


def with_offsets(
    study: Study,
    design: Design,
    offsets: tuple[str, ...],
    secondary: Secondary | None = None,
    *,
    thorough: bool = False,
    known: Row | None = None,
) -> Row:
    """The design's row of scores, after these offsets have been solved. `known` is its row from an
    earlier solve."""
    space = space_of(study)
    paths = [path for path in offsets if space.axes[path].applies(design)]
    fixed = {path: value for path, value in design.items() if path not in paths}
    responses = responses_of(study)
    solved = best_offsets(
        study,
        fixed,
        paths=paths,
        secondary=secondary,
        thorough=thorough,
        responses=responses,
        known=known,
    )
    row = rows_of(space.table([fixed | solved.values]) | solved.scores)[0]
    row["offsets"] = solved.status if paths else None
    if is_robust(study):
        row |= {name: getattr(solved, name) for name in _ROBUST}
        # It may solve as given and yet not at some end of its tolerances.
        row |= {} if solved.error is None else {"error": solved.error, "feasible": False}
    return row


def _polished(
    study: Study,
    sought: OffsetObjectives,
    secondary: Secondary | None,
    start: Design,
    plan: LocalSearch,
) -> Row | None:
    axes = [axis for axis in smooth_axes(study, sought) if axis.path in start]
    if not axes or (found := polished(study, start, axes, plan)) is None:
        return None
    design, margin = found
    if not sought.exact:
        return with_offsets(study, design, ())
    if secondary is not None and sought.traded:
        secondary = replace(secondary, keep=max(margin, SAFE_MARGIN), share=0.0)
    return with_offsets(study, design, sought.offsets, secondary)


def _shortfall(row: Row) -> float:
    return float("inf") if row["error"] is not None else max(-(deciding_margin(row) or 0.0), 0.0)
