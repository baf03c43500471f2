"""The report's section on the chocks and holding-down bolts."""

from collections.abc import Mapping

from shaftline.core.results.foundation import JointResult
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.foundation.figures import plan
from shaftline.workflow.analyses.foundation.tables import foundation_tables
from shaftline.workflow.presentation.blocks import Paragraph, Plot, Section

MODEL = "a rigid machine on elastic chocks and preloaded bolts"


def sections(context: Context) -> list[Section]:
    foundation, result = context.study.foundation, context.solution.foundation
    if foundation is None or result is None:
        return []
    shown = _telling_conditions(result.conditions)
    caption = "The chocks from above, coloured by the pressure of preload and external load."
    if len(shown) < len(result.conditions):
        caption += " Shown are the first condition and those with the extreme pressures."
    if result.layout == "strips":
        caption += " The strips are drawn along their bolts, whatever their given length."
    model = Paragraph(f"The model throughout this section is {MODEL}.")
    figure = Plot(plan(foundation, result, shown), caption, MODEL)
    return [Section("Foundation", [model, figure, *foundation_tables(result)])]


def _telling_conditions(conditions: Mapping[str, JointResult]) -> list[str]:
    """The first, and those with the greatest and the least pressure."""
    greatest = max(conditions, key=lambda name: conditions[name].greatest_pressure_MPa.item())
    least = min(conditions, key=lambda name: conditions[name].least_pressure_MPa.item())
    return list(dict.fromkeys([next(iter(conditions)), greatest, least]))
