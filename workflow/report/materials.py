"""The catalogue's values that the calculation took, with their sources."""

from collections.abc import Iterator, Mapping
from typing import Any

from shaftline.core.alignment.lining import lining_of
from shaftline.core.foundation.materials import resin_of
from shaftline.core.sections.catalogue import ASSUMED, Entry
from shaftline.core.study import Study
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Block, Section
from shaftline.workflow.presentation.table import Band, Cell, Mark, Table
from shaftline.workflow.report.inputs import written


def sections(context: Context) -> list[Section]:
    blocks = list(_materials(context.study))
    return [Section("Materials", blocks, appendix=True)] if blocks else []


def _materials(study: Study) -> Iterator[Block]:
    used: dict[str, Entry[Any]] = {}
    for name, bearing in study.bearings.items():
        liner = lining_of(study, name).liner
        if bearing.liner is not None:
            used[f"Liner {bearing.liner}"] = liner
        if (lubricant := bearing.lubricant or liner.values.lubricant) is not None:
            used[f"Lubricant {lubricant}"] = lining_of(study, name).lubricant
    if study.foundation is not None:
        used[f"Chocks of {study.foundation.chocks.resin}"] = resin_of(study)
    if used:
        caption = "Materials and their sources."
        caption += " A value given on a bearing itself comes first." if study.bearings else ""
        yield Table(caption, ["Key", "Value", "Source"], list(_material_rows(used)))


def _material_rows(used: Mapping[str, Entry[Any]]) -> Iterator[list[Cell] | Band]:
    for title, entry in used.items():
        yield Band(title)
        for key, value in entry.values:
            if key in entry.sources and key != "source":
                source = entry.sources[key]
                assumed = source.lower().startswith(ASSUMED)
                yield [key, written(value), Mark(source, "caution") if assumed else source]
