"""The report's account of the offsets: how sure they are, their windows, and the tolerances."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from shaftline.optim.records import (
    Appraisal,
    Chance,
    Comparison,
    Conflict,
    CriterionAppraisal,
    Explanation,
    Shortfall,
    Window,
)
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.offsets import wording
from shaftline.workflow.analyses.offsets.wording import NOTHING_FAILS, inward, percent
from shaftline.workflow.presentation.blocks import (
    Block,
    Heading,
    Note,
    Paragraph,
    Section,
    margin_mark,
)
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.presentation.table import Cell, Mark, Table


def sections(context: Context) -> list[Section]:
    return [] if context.run is None else sections_of(context.run.winner.offsets, context.names)


def sections_of(explanation: Explanation, names: Names) -> list[Section]:
    offsets: list[Block] = [Note(f"{text}.", warning=True) for text in explanation.warnings]
    if (optimum := explanation.optimum) is not None:
        offsets.append(Paragraph(" ".join(wording.optimum_sentences(optimum, names))))
    if windows := explanation.windows:
        offsets.append(_windows(windows, names))
    for number, conflict in enumerate(explanation.conflicts, 1):
        offsets += _conflict(number, conflict, names)
    if shortfalls := explanation.shortfalls:
        offsets += [Heading("What would make this design pass"), _shortfalls(shortfalls, names)]
    robustness, model = explanation.robustness, " and ".join(explanation.models)
    parts = {
        "Offsets": offsets,
        "Tolerances": list(_robustness(robustness, names)) if robustness else [],
    }
    return [
        Section(
            title,
            [replace(b, model=model) if isinstance(b, Table) else b for b in blocks],
            appendix=True,
        )
        for title, blocks in parts.items()
        if blocks
    ]


def _windows(windows: Mapping[str, Window], names: Names) -> Table:
    def row(path: str, window: Window) -> list[Cell]:
        free = window.others_free
        return [
            names.title(path),
            window.value,
            *inward(window),
            names.check(window.below or NOTHING_FAILS),
            names.check(window.above or NOTHING_FAILS),
            None if free is None else "{:.3f} to {:.3f}".format(*inward(free)),
        ]

    return Table(
        "The window in which every required criterion holds, with the "
        "other offsets as chosen. Windows do not add up: two offsets near their ends may fail "
        "together. The last column is the window if the others are set anew to suit, all within "
        "their ranges.",
        ["Offset", "Chosen", "From", "To", "Fails below", "Fails above", "Others free"],
        [row(path, window) for path, window in windows.items()],
        decimals=dict.fromkeys(("Chosen", "From", "To"), 3),
    )


def _conflict(number: int, conflict: Conflict, names: Names) -> Iterator[Block]:
    yield Heading(f"Conflict {number}: {' against '.join(map(names.criterion, conflict.criteria))}")
    yield Paragraph(wording.conflict_opening(conflict))
    yield Table(
        "Where each limit would have to move to end this conflict.",
        ["Check", "Limit if it alone gives", "Limit if all give alike", "Unit"],
        [
            [wording.demand(each, names), each.limit_alone, each.limit_together, each.unit]
            for each in conflict.checks
        ],
    )
    if sentences := wording.conflict_sentences(conflict, names):
        yield Paragraph(" ".join(sentences))


def _shortfalls(shortfalls: list[Shortfall], names: Names) -> Table:
    return Table(
        "The required checks that this design fails, worst first. It passes if all of these "
        "limits move.",
        ["Check", "Limit needed", "Unit"],
        [[wording.demand(each, names), each.needed, each.unit] for each in shortfalls],
    )


def _robustness(robustness: Comparison, names: Names) -> Iterator[Block]:
    designs = robustness.designs
    columns = [f"{k.capitalize()}{' (winner)' * (k == robustness.winner)}" for k in designs]
    yield from map(Paragraph, wording.robustness_sentences(robustness, names))
    if paths := designs[robustness.winner].values:
        rows: list[list[Cell]] = [
            [names.title(path), *(each.values[path] for each in designs.values())] for path in paths
        ]
        caption = "The offsets of each design, which share one geometry."
        yield Table(caption, ["Offset", *columns], rows, decimals=dict.fromkeys(columns, 3))
    yield _tolerances(robustness, names)
    yield _chances(columns, robustness, names)
    yield _worst_margins(columns, robustness, names)


def _tolerances(robustness: Comparison, names: Names) -> Table:
    worst = robustness.designs[robustness.winner].worst_case
    return Table(
        "The winner's tolerances. They are independent of each other. "
        "The last column is the worst margin with only this tolerance.",
        ["Field", "From", "To", "Distribution", "In the worst case", "Margin, this alone"],
        [
            [
                names.title(each.path),
                each.min,
                each.max,
                f"with {names.words(each.shared_with)}" if each.shared_with else each.distribution,
                worst[each.path],
                margin_mark(each.margin_alone),
            ]
            for each in robustness.tolerances
        ],
        decimals=dict.fromkeys(("From", "To", "In the worst case"), 3),
    )


def _by_criterion(
    robustness: Comparison, names: Names
) -> Iterator[tuple[str, Sequence[Appraisal | CriterionAppraisal]]]:
    """A row's title, and what each design has in that row."""
    designs = list(robustness.designs.values())
    yield "All required", designs
    for label, found in designs[0].criteria.items():
        title = names.criterion(label).removesuffix(" (optional)")
        title += "" if found.required else " (optional)"
        yield title, [design.criteria[label] for design in designs]


def _chances(columns: list[str], robustness: Comparison, names: Names) -> Table:
    def cells(chance: Chance) -> list[Cell]:
        interval = f"{percent(chance.low)} to {percent(chance.high)}"
        return [Mark(percent(chance.estimate), "strong"), interval]

    samples = robustness.designs[robustness.winner].samples
    return Table(
        f"The chance of passing, from {samples:,} built lines drawn with seed "
        f"{robustness.seed}, none of them seen by the optimiser. Intervals are Clopper and "
        f"Pearson's, at {100 * robustness.confidence:g} % confidence.",
        ["Criterion", *(h for name in columns for h in (f"{name} passes\n%", "Interval\n%"))],
        [
            [title, *(cell for each in found for cell in cells(each.chance))]
            for title, found in _by_criterion(robustness, names)
        ],
    )


def _worst_margins(columns: list[str], robustness: Comparison, names: Names) -> Table:
    return Table(
        "Margins as drawn, and in each criterion's own worst case over the ranges. A search may "
        "miss a worse case.",
        [
            "Criterion",
            *(f"{n}\n{when}" for n in columns for when in ("as drawn", "worst")),
            "Found",
        ],
        [
            [
                title,
                *(margin_mark(m) for each in found for m in (each.margin, each.worst_margin)),
                "exactly" if all(each.exact for each in found) else "by search",
            ]
            for title, found in _by_criterion(robustness, names)
            if found[0].worst_margin is not None
        ],
    )
