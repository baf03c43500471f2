"""The report's section on the chocks and holding-down bolts."""

from collections.abc import Mapping
from typing import Any

from shaftline.workflow.figures.foundation import plan
from shaftline.workflow.listings.foundation import figures, tables
from shaftline.workflow.listings.listing import Listing
from shaftline.workflow.report.blocks import Block, Facts, Paragraph, Plot, Section, Table
from shaftline.workflow.report.context import Context

MODEL = "a rigid machine on elastic chocks and preloaded bolts"


def sections(context: Context) -> list[Section]:
    if (foundation := context.study.foundation) is None:
        return []
    readings = context.solution["foundation"]
    shown = _telling_conditions(readings["conditions"])
    blocks: list[Block] = [
        Paragraph(f"The model throughout this section is {MODEL}."),
        Plot(plan(foundation, readings, shown), _caption(readings, shown), MODEL),
        *(
            Facts([(name.replace("mm2", "mm²"), value) for name, value in named], title)
            for title, named in figures(readings).items()
        ),
        *map(_table, tables(readings)),
    ]
    return [Section("Foundation", blocks)]


def _table(listing: Listing) -> Table:
    heights = [header for header in listing.headers[1:] if header.endswith("\nmm")]
    decimals = dict.fromkeys(heights, 3) if listing.headers[0] == "Bearing" else None
    return Table(listing.headers, listing.rows, f"{listing.title}.", decimals=decimals)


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
