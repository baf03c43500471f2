"""The winner, its finalists and the Pareto front, from all the designs that were scored."""

from collections import Counter
from dataclasses import dataclass
from functools import partial

import numpy as np

from shaftline.core.errors import SolveError
from shaftline.core.sections.paths import locate
from shaftline.core.sections.search import EXACT, Buildability, Search
from shaftline.core.study import Study, is_robust, sweep_model
from shaftline.optim.local.box import offset_paths
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.mapping import Mapper, in_turn
from shaftline.optim.objectives import (
    deciding_margin,
    losses,
    objectives_of,
    pareto_front,
    passes,
    ranked,
)
from shaftline.optim.search.offset_objectives import OffsetObjectives, offset_objectives
from shaftline.optim.search.restarts import restarted
from shaftline.optim.search.ties import buildable_winner
from shaftline.optim.search.trial import (
    LocalSearch,
    Row,
    in_higher_model,
    smooth_paths,
    trial_kinds,
    with_offsets,
)
from shaftline.optim.space import (
    Axis,
    Design,
    Kind,
    Table,
    given_design,
    rows_of,
    space_of,
    table_of,
    with_design,
)

_DISTINCT = 0.1
"""The share of a real variable's range by which finalists must differ."""
_TIE = 1e-6
_OUT_OF_REACH = 0.25
"""In a higher model, a finalist whose margin is this far behind the best is not solved again."""


@dataclass(frozen=True)
class Candidate:
    source: str
    """`trial`, `sweep`, `given`, or `restart` for a further start of the local optimiser."""
    design: int | None
    """Its number in that table. Its offsets have been solved again since."""
    values: Design
    scores: Row
    study: Study
    """With these values set."""


@dataclass(frozen=True)
class Outcome:
    finalists: list[Candidate]
    """Best first."""
    front: Table | None
    """With several objectives, the feasible designs that no other beats in all of them."""
    note: str

    @property
    def winner(self) -> Candidate:
        return self.finalists[0]


def front_kinds(study: Study) -> dict[str, Kind]:
    return {"source": "string", **trial_kinds(study)}


def choose(
    study: Study,
    *,
    sweep: Table | None = None,
    trials: Table | None = None,
    mapper: Mapper = in_turn,
    buildability: Buildability = EXACT,
) -> Outcome:
    """`sweep` is the sweep's shortlist. Where nothing is feasible the winner is the nearest.
    `buildability` holds the defaults for what the study's `search` leaves out."""
    rows = _candidates(study, sweep, trials, mapper)
    solved = _best_first(study, [row for row in rows if row["error"] is None])
    if not solved:
        reason = Counter(row["error"] for row in rows).most_common(1)[0][0]
        raise SolveError(f"no design could be solved; the commonest reason: {reason}")
    sought, wanted = offset_objectives(study), buildability.overridden(study.search)
    paths = sought.offsets if trials is None else smooth_paths(study, sought)
    moved, secondary = sought.offsets, sought.secondary(sought.leading)
    if in_higher_model(study):
        if paths != sought.offsets:
            moved, secondary = paths, LocalSearch().secondary(study)
        made = sum(
            bool(row.get("polished" if paths != sought.offsets else "origin")) for row in rows
        )
        more = restarted(study, solved[0], made, moved, secondary, mapper)
        solved = _best_first(study, solved + [row for row in more if row["error"] is None])
    places = _distinct(study, sought, solved)
    refine = partial(_refined, study, moved, secondary, solved[0])
    for place, row in zip(places, mapper(refine, [solved[p] for p in places]), strict=True):
        solved[place] = row
    places = [places[index] for index in ranked(study, _table(study, [solved[p] for p in places]))]
    finalists, best = [solved[place] for place in places], solved[places[0]]
    if wanted.wanted and best["margin"] is not None:
        order = [*places, *(place for place in range(len(solved)) if place not in places)]
        built = buildable_winner(study, [solved[p] for p in order], paths, wanted, mapper)
        solved[order[built.place]] = built.row
        others = [row for rank, row in enumerate(finalists) if rank != built.place]
        axes = [a for a in space_of(study).axes.values() if a.path not in sought.offsets]
        finalists = [built.row, *(row for row in others if _differ(axes, row, built.row))]
        finalists = finalists[: len(places)]
    front = None
    if len(objectives_of(study)) > 1:
        table = _table(study, solved)
        on_front = pareto_front(study, table)
        front = {name: column[on_front] for name, column in table.items()}
    note = _note(study, sought, finalists[0], best, wanted)
    return Outcome([_candidate(study, row) for row in finalists], front, note)


def _candidates(
    study: Study, sweep: Table | None, trials: Table | None, mapper: Mapper
) -> list[Row]:
    """The given design competes if it lies within the variables' ranges, or has no rival."""
    space = space_of(study)
    rows = [row | {"source": "trial"} for row in rows_of(trials or {})]
    swept = rows_of(sweep or {})
    if in_higher_model(study) and rows:
        swept = []  # They were the trials' starts.
    if is_robust(study) or sweep_model(study) != study.deciding_model():
        worst = mapper(partial(with_offsets, study, offsets=()), list(map(space.design, swept)))
        swept = [row | own for row, own in zip(swept, worst, strict=True)]
    rows += [row | {"source": "sweep"} for row in swept]
    if (given := given_design(study)) is not None or not rows:
        # Offsets outside their ranges, or off their steps, must not outdo those that are allowed.
        offsets = tuple(offset_paths(study)) if given is None else ()
        given = given or space.design({path: locate(study, path).value for path in space.axes})
        rows.append(with_offsets(study, given, offsets) | {"source": "given", "design": None})
    return rows


def _distinct(study: Study, sought: OffsetObjectives, ordered: list[Row]) -> list[int]:
    """Where the finalists are: the best of each combination of choices and whole numbers, then
    others that lie apart."""
    axes = [axis for axis in space_of(study).axes.values() if axis.path not in sought.offsets]
    wanted = (study.search or Search()).finalists
    picked: list[int] = []
    for among in ([axis for axis in axes if not axis.real], axes):
        for place, row in enumerate(ordered):
            if len(picked) < wanted and all(_differ(among, row, ordered[p]) for p in picked):
                picked.append(place)
    return picked


def _differ(axes: list[Axis], one: Row, other: Row) -> bool:
    def apart(axis: Axis) -> bool:
        a, b = one[axis.path], other[axis.path]
        if axis.real and a is not None and b is not None:
            return bool(abs(a - b) > _DISTINCT * (axis.high - axis.low))
        return bool(a != b)

    return any(map(apart, axes))


def _refined(
    study: Study, paths: tuple[str, ...], secondary: Secondary | None, best: Row, row: Row
) -> Row:
    """Solved thoroughly and with its ties broken, unless that costs more than a rounding error."""
    higher = in_higher_model(study)
    if higher and (deciding_margin(row) or 0) < (deciding_margin(best) or 0) - _OUT_OF_REACH:
        return row
    if not (paths or (higher and is_robust(study))):
        return row
    design = space_of(study).design(row)
    known = design if higher or row.get("offsets") else None
    refined = row | with_offsets(study, design, paths, secondary, thorough=True, known=known)
    if refined["error"] is not None:
        return row
    if higher and is_robust(study) and refined["feasible"]:
        # A trial solves only the likeliest corners, so its worst case may have been too kind.
        return refined
    pair = _table(study, [row, refined])
    if passes(pair).all():
        before, after = losses(study, pair)
        differing = np.flatnonzero(~np.isclose(before, after, rtol=_TIE, atol=_TIE))
        worse = len(differing) and after[differing[0]] > before[differing[0]]
    else:
        lost = (deciding_margin(row) or 0.0) - (deciding_margin(refined) or 0.0)
        worse = passes(pair)[0] or lost > _TIE
    return row if worse else refined


def _best_first(study: Study, rows: list[Row]) -> list[Row]:
    return [rows[index] for index in ranked(study, _table(study, rows))]


def _table(study: Study, rows: list[Row]) -> Table:
    return table_of(rows, front_kinds(study))


def _candidate(study: Study, row: Row) -> Candidate:
    values = space_of(study).design(row)
    aside = {"source", "design", "origin", "polished", *study.variables}
    scores = {name: cell for name, cell in row.items() if name not in aside}
    return Candidate(row["source"], row["design"], values, scores, with_design(study, values))


def _note(
    study: Study, sought: OffsetObjectives, winner: Row, best: Row, wanted: Buildability
) -> str:
    if study.sweep is None and study.search is None and len(sought.offsets) < len(study.variables):
        solved = " with its offsets solved" if sought.offsets else ""
        return f"The study has no `sweep` or `search`, so this is the given design{solved}."
    if not winner["feasible"]:
        found = "No feasible design was found; this is the nearest"
        return f"{found if study.variables else 'The given design is not feasible'}."
    if (deciding_margin(winner) or 0.0) < 0:
        return "It is feasible as drawn, but no design found passes over all of the tolerances."
    if not study.variables:
        return "The study has no variables, so this is the given design."
    ranking = [o for o in objectives_of(study) if winner[o.response] is not None]
    if not ranking:
        return "No criterion is required, so every design is feasible and none is better."
    first = ranking[0]
    measure = "worst-case margin" if first.response == "margin" and is_robust(study) else None
    most = "greatest" if first.maximised else "least"
    if wanted.margin_tie and first.response == "margin":
        play = "the most play, and then " if wanted.window_mm and sought.offsets else ""
        then = "".join(f"the best {each.response}, then " for each in ranking[1:])
        return (
            f"Of the feasible designs within {wanted.margin_tie:g} of the greatest "
            f"{measure or 'margin'} found, {deciding_margin(best):.3f}, this has {then}{play}"
            "the least move from the study's own values."
        )
    return f"Of the feasible designs found, this has the {most} {measure or first.response}."
