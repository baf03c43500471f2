"""What the bearings and the engine's flange carry, and how offsets change it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.criteria.shaft import FlangeLoad
from shaftline.core.results.assessment import criteria_of
from shaftline.core.results.verdict import Check
from shaftline.core.units import KN, MPA
from shaftline.workflow.analyses.alignment import limits
from shaftline.workflow.analyses.alignment.limits import Reaction
from shaftline.workflow.analyses.alignment.tables import by_bearing, decimals_for, influence
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.blocks import Block, Heading, Note, Plot, Section
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.presentation.verdict import cells_of

_ON_REACTIONS = ("minimum_load", "bearing_load", "pressure")
_MOST_SERIES = 7
_LARGEST_MATRIX, _NEIGHBOURS = 20, 4
_ROUNDING_KN = 1e-6


def sections(context: Context) -> Iterator[Section]:
    flanges = list(_flanges(context))
    title = "Bearing and flange loads" if flanges else "Bearing loads"
    yield Section(title, [*_influence(context), *_reactions(context), *(t for t, _ in flanges)])
    if flanges:
        yield Section("Flange diagram", [plot for _, plot in flanges], appendix=True)


def pulling(context: Context) -> list[str]:
    """A warning if the linear model needs a bearing to pull, which no bearing does."""
    places = [
        f"{bearing} in {condition}"
        for condition, solved in context.solution.conditions.items()
        for bearing, result in solved.bearings.items()
        if result.reaction_kN < -_ROUNDING_KN
    ]
    if context.model != "linear" or not places:
        return []
    named = "; ".join(places[:4]) + (f"; and {len(places) - 4} more" if places[4:] else "")
    return [
        f"A reaction is negative ({named}). The linear model holds the shaft down there, while a "
        "real shaft lifts off and shifts the other loads: see the contact model."
    ]


def reactions_of(context: Context) -> dict[str, dict[str, Reaction]]:
    """By condition and bearing, with the tightest limits that this model's checks put on them."""
    checks: dict[tuple[str | None, str], list[Check]] = defaultdict(list)
    for row in context.solution.verdict.checks:
        if row.check in _ON_REACTIONS and row.model == context.model:
            checks[row.condition, row.subject].append(row)

    def reaction(condition: str, bearing: str) -> Reaction:
        result = context.line.conditions[condition].bearings[bearing]
        seat, rows = line_of(context.batch).seats[bearing], checks[condition, bearing]
        in_kN = {"kN": 1.0, "MPa": (seat.diameter * seat.length).item() * MPA / KN}
        least, most = (
            [row.limit * in_kN[row.unit] for row in rows if row.bound == bound]
            for bound in ("min", "max")
        )
        return Reaction(
            vertical=result.reaction_kN,
            resultant=math.hypot(result.reaction_kN, result.side_reaction_kN),
            least=max(least, default=None),
            most=min(most, default=None),
            met=all(row.met for row in rows),
        )

    study = context.study
    return {c: {b: reaction(c, b) for b in study.bearings} for c in study.conditions}


def _reactions(context: Context) -> Iterator[Block]:
    found, model, conditions = reactions_of(context), context.model, list(context.study.conditions)
    caption = "Reactions, with the limits that the criteria put on them."
    series = {style.label(condition, 20): own for condition, own in found.items()}
    if len(found) > min(len(series), _MOST_SERIES):
        series = _nearest_their_limits(found)
        caption += " Of all conditions, each bearing has the two that come nearest to its limits."
    yield Heading("Reactions")
    if any(each.most is not None for own in found.values() for each in own.values()):
        caption += " A limit on pressure is drawn as the load that it allows; one above twice the"
        caption += " greatest reaction is left out."
    yield Plot(limits.reactions(series), caption, model, "reactions")
    failing = {(b, c) for c, own in found.items() for b, each in own.items() if not each.met}
    greatest = max(each.resultant for own in found.values() for each in own.values())
    decimals = decimals_for(greatest)
    caption = "Vertical reactions in kN." + (" ✗: outside a limit." if failing else "")
    table = by_bearing(context, "reaction_kN", conditions, caption, decimals, model, failing)
    sums = (Mark(sum(each.vertical for each in own.values()), "strong") for own in found.values())
    yield replace(table, rows=[*table.rows, [Mark("Sum", "strong"), *sums]])
    if sideways := list(filter(context.is_loaded_sideways, conditions)):
        caption = "Side reactions in kN, positive to starboard. Other conditions have none."
        yield by_bearing(context, "side_reaction_kN", sideways, caption, decimals, model)


def _nearest_their_limits(found: dict[str, dict[str, Reaction]]) -> dict[str, dict[str, Reaction]]:
    """Of too many conditions to draw, two for each bearing; one that fails is never left out."""

    def above_least(each: Reaction) -> tuple[bool, float]:
        spare = each.vertical - (each.least or 0)
        return each.least is None or spare >= 0, spare

    def below_most(each: Reaction) -> tuple[float, float]:
        return math.inf if each.most is None else each.most - each.resultant, -each.resultant

    bearings = next(iter(found.values()))
    return {
        name: {b: min((own[b] for own in found.values()), key=key) for b in bearings}
        for name, key in (
            ("lightest for its limit", above_least),
            ("heaviest for its limit", below_most),
        )
    }


def _influence(context: Context) -> Iterator[Block]:
    yield Heading("Influence numbers")
    count = len(context.study.bearings)
    if count == 2:
        yield Note("On two bearings the reactions follow from statics: offsets do not change them.")
    yield influence(context.line) if count <= _LARGEST_MATRIX else _influence_band(context)


def _influence_band(context: Context) -> Table:
    """The whole matrix of a long line would be pages of zeros."""
    order = np.argsort([seat.x.item() for seat in line_of(context.batch).seats.values()])
    matrix = context.line.influence_kN_mm[np.ix_(order, order)]
    names, steps = list(context.study.bearings), range(-_NEIGHBOURS, _NEIGHBOURS + 1)
    rows: list[list[Cell]] = [
        [names[index], *(matrix[n + s, n] if 0 <= n + s < len(names) else None for s in steps)]
        for n, index in enumerate(order)
    ]
    headers = [f"{abs(s)} {'aft' if s < 0 else 'fore'}" if s else "Its own" for s in steps]
    beyond = np.abs(np.triu(matrix, _NEIGHBOURS + 1)).max()
    caption = (
        "The change of each neighbour's reaction, in kN, when a bearing is raised 1 mm. "
        f"None further off changes by more than {beyond:.2g} kN; “shaftline export” has them all."
    )
    decimals = dict.fromkeys(headers, decimals_for(matrix))
    return Table(caption, ["Raised", *headers], rows, model="linear", decimals=decimals)


def _flanges(context: Context) -> Iterator[tuple[Table, Plot]]:
    for label, criterion in criteria_of(context.study).items():
        if not isinstance(criterion, FlangeLoad):
            continue
        model = criterion.model_under(context.model)
        loads, rows = {}, []
        for check in (row for row in context.solution.verdict.checks if row.label == label):
            condition = str(check.condition)
            moment, shear = (v.item() for v in criterion.loads(context.batch, model, condition))
            loads[condition] = moment, shear
            rows.append([condition, moment, shear, *cells_of(check)[-2:]])
        where = f"just aft of the flange at {criterion.x_mm:g} mm"
        caption = f"Vertical moment and shear {where}, in the maker's diagram."
        plot = Plot(limits.flange(criterion.envelope, loads), caption, model, "flange")
        headers = ["Condition", "Moment\nkNm", "Shear\nkN", "Margin", "Result"]
        caption = f"Loads {where}. The margin is 1 at the centroid of the maker's diagram."
        yield Table(caption, headers, rows, model=model), plot
