"""The report's sections on the shaft line."""

from shaftline.workflow.analyses.alignment import line, reactions
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Section


def sections(context: Context) -> list[Section]:
    return [*line.layout(context), *reactions.sections(context), *line.bending(context)]
