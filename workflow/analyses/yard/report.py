"""For the yard: gap and sag by stage, jack loads and gauge strains."""

from dataclasses import replace

from shaftline.core.batch import Batch
from shaftline.core.errors import ShaftlineError
from shaftline.core.study import Study
from shaftline.core.yard import gauges, plan
from shaftline.core.yard.installing import stage_summary
from shaftline.core.yard.jacking import planned_test
from shaftline.core.yard.stages import layout_of
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.yard import figures, tables
from shaftline.workflow.presentation.blocks import (
    Block,
    Heading,
    Paragraph,
    Plot,
    Section,
    warning_note,
)
from shaftline.workflow.presentation.table import Table

_MODEL = "point supports that only push"
_MOST_DRAWN = 4
_WHOLE = dict.fromkeys(("x\nmm", "Diameter\nmm", "Jack at\nmm"), 0)
_DECIMALS = (
    _WHOLE
    | {"Factor": 4, "Load\nkN": 1, "Side load\nkN": 1}
    | {
        f"{name}\nmm": 3
        for name in ("Gap", "Sag", "Side gap", "Side sag", "Gap ±", "Sag ±", "Offset")
    }
    | {f"{name}\nmm": 3 for name in ("From lift", "To lift", "Top shell at")}
)


def sections(context: Context) -> list[Section]:
    batch, yard = context.batch, plan.yard_of(context.study)
    parts = ((context.study.flanges, _stages), (yard.jacks, _jacks), (yard.gauges, _gauges))
    blocks = [block for wanted, part in parts if wanted for block in part(batch)]
    return [Section("Installing and checking", blocks)] if blocks else []


def _stages(batch: Batch[Study]) -> list[Block]:
    blocks: list[Block] = [Heading("Gap and sag"), Paragraph(tables.SIGNS)]
    layouts = {}
    for name in plan.stages_of(batch.study):
        try:
            stage = batch.once(stage_summary, name)
        except ShaftlineError as error:
            blocks += _notes(str(error).splitlines())
            continue
        layouts[name] = batch.once(layout_of, name)
        if stage["flanges"]:
            blocks.append(_table(tables.openings(name, stage)))
        blocks += [_table(tables.supports(name, stage)), *_notes(stage["warnings"])]
    if layouts:
        drawn = dict(list(layouts.items())[:_MOST_DRAWN])
        caption = f"The shafts as they lie in each stage{_left_out(len(layouts))}."
        blocks.append(Plot(figures.stages(drawn), caption, _MODEL))
    return blocks


def _jacks(batch: Batch[Study]) -> list[Block]:
    tests, notes = [], []
    for bearing, jack in plan.yard_of(batch.study).jacks.items():
        try:
            tests.append(planned_test(batch, bearing, jack))
            notes += tests[-1].warnings
        except ShaftlineError as error:
            notes.append(str(error))
    blocks: list[Block] = [Heading("Jack tests"), *_notes(notes)]
    if tests:
        summaries = {test.bearing: test.summary() for test in tests}
        caption = f"Predicted lift curves{_left_out(len(tests))}."
        blocks += [
            Paragraph(
                "Produce the straight parts of the lifting and the lowering branch back to zero "
                "lift. Their mean is the jack load, and that times the factor is the reaction."
            ),
            _table(tables.jacks(summaries)),
            _table(tables.straight_parts(summaries)),
            Plot(figures.lift_curves(tests[:_MOST_DRAWN]), caption, _MODEL),
        ]
    return blocks


def _gauges(batch: Batch[Study]) -> list[Block]:
    stations = plan.yard_of(batch.study).gauges
    condition = plan.condition_of(batch.study, at_rest=False)
    expected = {name: gauges.expected(batch, gauge, condition) for name, gauge in stations.items()}
    title = f"Expected in {condition}; sagging is positive, and strain is that at the bottom"
    notes = [
        w for name, gauge in stations.items() for w in gauges.siting_warnings(batch, name, gauge)
    ]
    return [Heading("Strain gauges"), _table(tables.gauges(title, expected)), *_notes(notes)]


def _table(table: Table) -> Table:
    return replace(table, model=_MODEL, decimals=_DECIMALS)


def _notes(warnings: list[str]) -> list[Block]:
    return list(map(warning_note, dict.fromkeys(warnings)))


def _left_out(count: int) -> str:
    return f" (the first {_MOST_DRAWN} of {count})" * (count > _MOST_DRAWN)
