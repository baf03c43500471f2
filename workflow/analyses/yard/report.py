"""For the yard: gap and sag by stage, jack loads and gauge strains."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from shaftline.core.batch import Batch
from shaftline.core.yard import gauges, plan
from shaftline.core.yard.stages import layout_of
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.yard import figures, sheets, tables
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


def sections(context: Context) -> list[Section]:
    batch, yard = context.batch, plan.yard_of(context.study)
    parts = ((context.study.flanges, _stages), (yard.jacks, _jacks), (yard.gauges, _gauges))
    found = [block for wanted, part in parts if wanted for block in part(batch)]
    blocks = [replace(b, model=_MODEL) if isinstance(b, Table | Plot) else b for b in found]
    return [Section("Installing and checking", blocks)] if blocks else []


def _stages(batch: Batch) -> Iterator[Block]:
    stages, faults = sheets.stages_of(batch)
    yield from (Heading("Gap and sag"), Paragraph(tables.SIGNS), *tables.stages(stages))
    yield from _notes([*faults.values(), *(w for stage in stages.values() for w in stage.warnings)])
    if drawn := {name: batch.once(layout_of, name) for name in list(stages)[:_MOST_DRAWN]}:
        caption = f"The shafts as they lie in each stage{_left_out(len(stages))}."
        yield Plot(figures.stages(drawn), caption)


def _jacks(batch: Batch) -> Iterator[Block]:
    tests, faults = sheets.jacks_of(batch)
    yield Heading("Jack-up tests")
    yield from _notes([*faults.values(), *(w for test in tests.values() for w in test.warnings)])
    if tests:
        yield Paragraph(
            "Produce the straight parts of the lifting and the lowering branch back to zero "
            "lift. Their mean is the jack load, and that times the factor is the reaction."
        )
        yield from tables.jacks(tests)
        caption = f"Predicted lift curves{_left_out(len(tests))}."
        yield Plot(figures.lift_curves(list(tests.values())[:_MOST_DRAWN]), caption)


def _gauges(batch: Batch) -> Iterator[Block]:
    stations = plan.yard_of(batch.study).gauges
    condition = plan.condition_of(batch.study, at_rest=False)
    expected = {name: gauges.expected_strain(batch, g, condition) for name, g in stations.items()}
    yield from (Heading("Strain gauges"), *tables.gauges(condition, expected, {}))
    yield from _notes(w for n, g in stations.items() for w in gauges.siting_warnings(batch, n, g))


def _notes(warnings: Iterable[object]) -> Iterable[Block]:
    lines = (line for warning in warnings for line in str(warning).splitlines())
    return map(warning_note, dict.fromkeys(lines))


def _left_out(count: int) -> str:
    return f" (the first {_MOST_DRAWN} of {count})" * (count > _MOST_DRAWN)
