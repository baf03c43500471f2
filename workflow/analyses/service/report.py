"""How far each lined bearing may wear."""

from shaftline.core.results.wear import wear_allowances
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.service.tables import allowances
from shaftline.workflow.presentation.blocks import Section

_MOST_IN_MAIN_PART = 8


def sections(context: Context) -> list[Section]:
    found = wear_allowances(context.batch, context.model)
    if not found:
        return []
    return [Section("Wear in service", [allowances(found)], len(found) > _MOST_IN_MAIN_PART)]
