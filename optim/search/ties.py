"""Which designs count as equal to the best, and which of those a yard would build."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile

import numpy as np

from shaftline.core.errors import SolveError
from shaftline.core.sections.paths import locate
from shaftline.core.sections.search import Buildability, Objective, Search
from shaftline.core.study import Study
from shaftline.optim.local.box import is_offset
from shaftline.optim.local.play import PLAY_TIE
from shaftline.optim.mapping import Mapper
from shaftline.optim.objectives import (
    TIE,
    deciding_margin,
    objectives_of,
    responses_of,
    row_passes,
)
from shaftline.optim.offsets.buildable import Tied, most_buildable
from shaftline.optim.search.trial import Row, applying, row_of
from shaftline.optim.space import space_of

_AFRESH = 1e-4
"""How far a margin may differ when its design is solved again from cold."""


@dataclass(frozen=True)
class Built:
    place: int
    """Of the row that it was moved from."""
    row: Row
    play: float
    """Of the offset that has least, as a share of the play wanted."""


def buildable_winner(
    study: Study, ordered: list[Row], paths: Sequence[str], wanted: Buildability, mapper: Mapper
) -> Built:
    """Of rows that are best first. The given design, and the best of each combination of choices
    and whole numbers, are moved if they tie, the nearest to the study's own values first."""
    best, fixed = ordered[0], [p for p in study.variables if p not in paths]
    leaders: dict[object, int] = {}
    for place, row in enumerate(ordered):
        if _ties(study, row, best, wanted.margin_tie):
            family = "given" if row["source"] == "given" and place else _choices(study, row, fixed)
            leaders.setdefault(family, place)
    places = sorted(leaders.values(), key=lambda place: _move(study, ordered[place], fixed))
    places = places[: (study.search or Search()).finalists]
    moved = mapper(partial(_built, study, best, paths, wanted), [(p, ordered[p]) for p in places])
    built: list[Built] = moved
    for objective in objectives_of(study) if row_passes(best) else ():
        if objective.response != "margin":
            least = min(_loss(each.row, objective) for each in built)
            built = [b for b in built if _loss(b.row, objective) <= least + TIE * abs(least)]
    most_play = max(each.play for each in built)
    roomy = (each for each in built if each.play >= most_play - PLAY_TIE)
    return min(roomy, key=lambda each: _move(study, each.row, list(study.variables)))


def _ties(study: Study, row: Row, best: Row, tie: float) -> bool:
    """Equal in the objectives that come before the margin, and within the tie in that."""
    earlier = takewhile(lambda objective: objective.response != "margin", objectives_of(study))
    return (
        (row["feasible"], row_passes(row)) == (best["feasible"], row_passes(best))
        and deciding_margin(row) >= deciding_margin(best) - tie
        and all(
            _loss(row, each) <= _loss(best, each) + max(TIE * abs(_loss(best, each)), tie * same)
            for each in (earlier if row_passes(best) else ())
            for same in [each.response.startswith("margin_")]
        )
    )


def _built(
    study: Study, best: Row, paths: Sequence[str], wanted: Buildability, start: tuple[int, Row]
) -> Built:
    """As it was, if no better design is borne out by a fresh solve."""
    place, row = start
    design = space_of(study).design(row)
    if not (paths := applying(study, design, paths)):
        return Built(place, row, 0.0)
    tied = _tied(best, wanted.margin_tie)
    try:
        solved, plays = most_buildable(study, design, paths, tied, wanted, responses_of(study))
    except SolveError:
        return Built(place, row, 0.0)
    moved = row | row_of(study, design, solved)
    if moved["error"] is not None or row_passes(moved) != row_passes(row):
        return Built(place, row, 0.0)
    if moved["feasible"] != row["feasible"] or not (
        deciding_margin(best) - deciding_margin(moved) <= wanted.margin_tie + _AFRESH
    ):
        return Built(place, row, 0.0)
    if row.get("offsets") and abs(deciding_margin(moved) - deciding_margin(row)) <= TIE:
        moved["offsets"] = row["offsets"]
    elif moved["offsets"]:
        moved["offsets"] = "tied"
    return Built(place, moved, float(plays.min(initial=1.0)))


def _tied(best: Row, tie: float) -> Tied:
    def less_the_tie(margin: float) -> float:
        return max(margin - tie, 0.0) if margin >= 0 else margin - tie

    share = best.get("tolerance_share")
    if not best["feasible"] or best.get("worst_margin") is None or share == 0:
        return Tied(less_the_tie(best["margin"]))
    if share in (None, 1):
        return Tied(less_the_tie(best["worst_margin"]), share=1.0)
    return Tied(0.0, max(share - tie, share / 2))


def _loss(row: Row, objective: Objective) -> float:
    value = row[objective.response]
    return np.inf if value is None else float(-value if objective.maximised else value)


def _choices(study: Study, row: Row, paths: Sequence[str]) -> tuple[object, ...]:
    axes = space_of(study).axes
    return tuple(row[path] for path in paths if not axes[path].real)


def _move(study: Study, row: Row, paths: Sequence[str]) -> float:
    """From the study's own values. 1 mrad counts as 1 mm, as do another choice and the whole range
    of any other number."""
    size, axes = 0.0, space_of(study).axes
    for path in paths:
        axis, own = axes[path], locate(study, path).value
        if row[path] is None or not axis.fits(own):
            continue
        if axis.choices:
            size += row[path] != axis.plain(own)
        else:
            size += abs(row[path] - own) / (1 if is_offset(path) else axis.high - axis.low or 1)
    return size
