"""The report's section on the chocks and holding-down bolts."""

from collections.abc import Mapping
from typing import Any

from shaftline.core.records import to_json
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.foundation.figures import plan
from shaftline.workflow.analyses.foundation.tables import foundation_tables
from shaftline.workflow.presentation.blocks import Block, Paragraph, Plot, Section

MODEL = "a rigid machine on elastic chocks and preloaded bolts"


def sections(context: Context) -> list[Section]:
    if (foundation := context.study.foundation) is None:
        return []
    readings = to_json(context.solution.foundation)
    shown = _telling_conditions(readings["conditions"])
    blocks: list[Block] = [
        Paragraph(f"The model throughout this section is {MODEL}."),
        Plot(plan(foundation, readings, shown), _caption(readings, shown), MODEL),
        *foundation_tables(readings),
    ]
    return [Section("Foundation", blocks)]


def _telling_conditions(conditions: Mapping[str, Mapping[str, Any]]) -> list[str]:
    """The first, and those with the greatest and the least pressure."""
    greatest = max(conditions, key=lambda name: conditions[name]["greatest_pressure_MPa"])
    least = min(conditions, key=lambda name: conditions[name]["least_pressure_MPa"])
    return list(dict.fromkeys([next(iter(conditions)), greatest, least]))


def _caption(readings: Mapping[str, Any], shown: list[str]) -> str:
    caption = "The chocks from above, coloured by the pressure of preload and external load."
    if len(shown) < len(readings["conditions"]):
        caption += " Shown are the first condition and those with the extreme pressures."
    if readings["layout"] == "strips":
        caption += " The strips are drawn along their bolts, whatever their given length."
    return caption
