"""What to build, with a tolerance on each dimension."""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from shaftline.core.results.assessment import needs_higher_model
from shaftline.optim.allocation import Dimension, allocate, required_only, stated_ends
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Note, Section
from shaftline.workflow.presentation.table import Band, Cell, Mark, Table
from shaftline.workflow.report.dimensions import Item, items_of

TITLES = ("What to build", "The design that was judged")
"""Of a design that passes, and of one that fails."""

_Pairs: TypeAlias = Mapping[str, tuple[float, float]]

_FINEST = 0.01
_MOST_IN_HIGHER_MODELS = 30
"""Dimensions to allocate tolerances to, since each takes up to four solves."""


def sections(context: Context) -> list[Section]:
    groups = items_of(context)
    items = [item for own in groups.values() for item in own]
    if not items:
        return []
    ends = stated_ends(context.study, context.given.tolerances)
    stated = {path: pair for each in ends for path, pair in each.items()}
    found, notes = _allocated(context, [i for i in items if i.widest and i.path not in stated])
    rows = list(_rows(groups, stated, found))
    note = ""
    if context.study.shaft is not None:
        note = "Heights are as set in the yard, and slopes rise going forward; 1 mm/m is 1 mrad."
    if found is not None and (found or stated):
        note += " The required checks pass at the worst corners of all these tolerances together"
        others = [context.names.words(p) for p in stated if p not in {i.path for i in items}]
        note += f", and of the study's on the {', the '.join(others)}." if others else "."
        if found:
            note += " This calculation shares out the play; to hold looser ones, give `tolerances`."
    feasible = context.solution.verdict.feasible
    headers = ["What", "Build to" if feasible else "Value", "Unit", "Tolerance", "Tolerance from"]
    table = Table("The winner" if context.is_optimised else "The design", headers, rows, note=note)
    return [Section(TITLES[not feasible], [*notes, table.without_empty_columns()])]


def _allocated(context: Context, items: list[Item]) -> tuple[_Pairs | None, list[Note]]:
    """The tolerances that the study does not state, or why there are none."""
    verdict, tolerances = context.solution.verdict, context.given.tolerances
    if not verdict.feasible:
        return None, [Note("This design fails a required check. Do not build it.", warning=True)]
    if verdict.margin is None or not items:
        return None, []
    is_higher = needs_higher_model(required_only(context.study), context.model)
    if is_higher and len(items) > _MOST_IN_HIGHER_MODELS:
        return None, [
            Note("So many dimensions get no tolerances in this model; give `tolerances`.")
        ]
    wanted = {item.path: Dimension(item.as_printed, item.widest, item.scale) for item in items}
    found = allocate(context.batch, context.model, wanted, tolerances)
    if found is None and tolerances:
        text = "A required check can fail within the study's tolerances, so no others are given."
    elif found is None:
        text = "No tolerances were found within which the required checks pass."
    elif any(sum(found[path]) < 2 * _FINEST for path in found if path.endswith("offset_mm")):
        text = (
            f"A height must be held closer than the {_FINEST:g} mm that a dial gauge shows, either "
            "way. The design lies too near a limit to be built."
        )
    else:
        return found, []
    return found, [Note(text, warning=True)]


def _rows(
    groups: Mapping[Band, list[Item]], stated: _Pairs, found: _Pairs | None
) -> Iterator[list[Cell] | Band]:
    for band, items in groups.items():
        yield band
        for item in items:
            tolerance: list[Cell] = [None, item.remark]
            if item.path in stated and not isinstance(item.value, str):
                low, high = ((end - item.value) * item.scale for end in stated[item.path])
                tolerance = [_plus_minus(-low, high), "the study"]
            elif found and item.path in found:
                tolerance = [_plus_minus(*found[item.path]), "this calculation"]
            yield [item.words, Mark(item.text, "strong"), item.unit or None, *tolerance]


def _plus_minus(minus: float, plus: float) -> Mark:
    if minus > 0 and f"{minus:.3g}" == f"{plus:.3g}":
        return Mark(f"± {plus:.3g}")
    return Mark(" / ".join(f"{end:+.3g}" if end else "0" for end in (plus, -minus)))
