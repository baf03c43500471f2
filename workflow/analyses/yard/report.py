"""For the yard: how to bore, what to set at the flanges, and what jacks and gauges should read."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from shaftline.core.yard import plan
from shaftline.core.yard.boring import lined_bearings
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.yard import figures, results, tables
from shaftline.workflow.analyses.yard.bore_sketch import sketches
from shaftline.workflow.analyses.yard.results import GapSagSheet, JackSheet
from shaftline.workflow.presentation.blocks import (
    Block,
    Heading,
    Paragraph,
    Plot,
    Section,
    warning_note,
)
from shaftline.workflow.presentation.formatting import capitalised, sentence
from shaftline.workflow.presentation.table import Table

_MOST_DRAWN = 4
_MOST_SKETCHES = 2
"""In the main part."""


def sections(context: Context) -> list[Section]:
    model = "point supports that only push" if context.model == "linear" else "contact"
    found = []
    for title, blocks, appendix in (
        ("Installing and checking", _main_part(context), False),
        ("The yard's figures in detail", _appendix(context), True),
    ):
        if named := [replace(b, model=model) if isinstance(b, Table | Plot) else b for b in blocks]:
            found.append(Section(title, named, appendix))
    return found


def cautions(context: Context) -> list[str]:
    """One sentence a sheet; the section has the figures."""
    found = []
    for words, sheet in (("gap and sag", _stages(context)), ("jack", _jacks(context))):
        if sheet is None:
            continue
        if sheet.refused:
            found.append(f"the {words} sheet is not whole: see “Installing and checking”")
        if (check := sheet.tolerance_check) and check.can_fail and check.safe:
            found.append(f"a line set within the {words} tolerances can fail: use the safe ones")
    return [sentence(capitalised(text)) for text in found]


def _stages(context: Context) -> GapSagSheet | None:
    return (
        context.batch.once(results.gap_sag_sheet, context.model) if context.study.flanges else None
    )


def _jacks(context: Context) -> JackSheet | None:
    wanted = plan.yard_of(context.study).jacks
    return context.batch.once(results.planned_jacks, context.model) if wanted else None


def _main_part(context: Context) -> Iterator[Block]:
    if lined_bearings(context.study):
        bores = results.boring_sheet(context.batch, context.model)
        yield from (Heading("Boring"), tables.bores(bores), tables.boring(bores))
        yield from _sketches(bores, slice(_MOST_SKETCHES))
    if stages := _stages(context):
        yield Heading("Gap and sag")
        if stages.stages:
            yield Paragraph(f"{tables.SIGNS} {tables.safe_words(stages.tolerance_check)}")
            yield from (tables.flanges(stages), *tables.equipment(stages))
        yield from _notes([*stages.refused.values(), *stages.warnings])
    if jacks := _jacks(context):
        yield Heading("Jack-up tests")
        if jacks.jacks:
            yield Paragraph(
                "Produce the straight parts of the lifting and the lowering branch back to zero "
                "lift. Their mean is the jack load, and that times the factor is the reaction. "
                + tables.safe_words(jacks.tolerance_check)
            )
            yield tables.jack_loads(jacks)
        yield from _notes([*jacks.refused.values(), *jacks.warnings])
    if stations := plan.yard_of(context.study).gauges:
        gauges = results.gauge_sheet(context.batch, context.model, stations)
        yield from (Heading("Strain gauges"), *tables.gauges(gauges), *_notes(gauges.warnings))


def _appendix(context: Context) -> Iterator[Block]:
    if len(lined_bearings(context.study)) > _MOST_SKETCHES:
        bores = results.boring_sheet(context.batch, context.model)
        for first in range(_MOST_SKETCHES, len(bores.bearings), 2 * _MOST_DRAWN):
            yield from _sketches(bores, slice(first, first + 2 * _MOST_DRAWN))
    if (stages := _stages(context)) and stages.stages:
        yield from tables.supports(stages)
        drawn = figures.stages(context.batch, context.model, list(stages.stages)[:_MOST_DRAWN])
        yield Plot(drawn, f"The shafts as they lie in each stage{_left_out(len(stages.stages))}.")
    if (jacks := _jacks(context)) and jacks.jacks:
        yield tables.straight_parts(jacks)
        curves = figures.lift_curves(list(jacks.jacks.values())[:_MOST_DRAWN])
        yield Plot(curves, f"Predicted lift curves{_left_out(len(jacks.jacks))}.")


def _sketches(sheet: results.BoringSheet, which: slice) -> Iterator[Plot]:
    own = replace(sheet, bearings=dict(list(sheet.bearings.items())[which]))
    caption = "Heights of the bore's centre over the reference line, in mm. Not to scale."
    yield Plot(sketches(own.bearings), caption, name="boring", data=tables.boring(own))


def _notes(warnings: Iterable[object]) -> Iterable[Block]:
    lines = (line for warning in warnings for line in str(warning).splitlines())
    return map(warning_note, dict.fromkeys(lines))


def _left_out(count: int) -> str:
    return f" (the first {_MOST_DRAWN} of {count})" * (count > _MOST_DRAWN)
