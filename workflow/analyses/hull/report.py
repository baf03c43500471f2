"""What the hull does to the line, and where and how the supports hold it."""

from collections.abc import Iterator

from shaftline.core.results.hull import hull_margins
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.hull import margins, supports
from shaftline.workflow.analyses.hull.deflection import deflection_curves
from shaftline.workflow.presentation.blocks import Block, Section


def sections(context: Context) -> list[Section]:
    if context.study.shaft is None:
        return []
    return [Section("Hull and supports", list(_blocks(context)))]


def _blocks(context: Context) -> Iterator[Block]:
    yield from deflection_curves(context.batch)
    # A higher model takes a dozen solves for each condition, so it keeps to those at rest.
    conditions = [] if context.model == "linear" else context.study.conditions_when(running=False)
    yield margins.least(hull_margins(context.batch, context.model, conditions))
    yield from supports.tables(context)
