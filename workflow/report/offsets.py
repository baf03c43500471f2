"""The report's account of the offsets: how sure they are, their windows, and the tolerances."""

from collections.abc import Iterator

from shaftline.optim.offsets import wording
from shaftline.optim.offsets.wording import Data, percent
from shaftline.workflow.report.blocks import (
    Block,
    Cell,
    Heading,
    Note,
    Paragraph,
    Section,
    Table,
    margin_mark,
)
from shaftline.workflow.report.context import Context

_RANGE_ENDS = "its range ends"


def sections(context: Context) -> list[Section]:
    explanation = None if context.run is None else context.run.winner.get("offsets")
    return sections_of(explanation) if explanation else []


def sections_of(explanation: Data) -> list[Section]:
    offsets: list[Block] = [Note(f"{text}.", warning=True) for text in explanation["warnings"]]
    if (optimum := explanation["optimum"]) is not None:
        offsets.append(Paragraph(" ".join(wording.optimum_sentences(optimum))))
    if windows := explanation["windows"]:
        offsets.append(_windows(windows))
    for number, conflict in enumerate(explanation["conflicts"], 1):
        offsets += _conflict(number, conflict)
    found = [Section("Offsets", offsets)] if offsets else []
    if (robustness := explanation["robustness"]) is not None:
        found.append(Section("Tolerances", list(_robustness(robustness))))
    return found


def _windows(windows: Data) -> Table:
    def row(path: str, window: Data) -> list[Cell]:
        free = window["others_free"]
        return [
            path,
            window["value"],
            window["min"],
            window["max"],
            window["below"] or _RANGE_ENDS,
            window["above"] or _RANGE_ENDS,
            None if free is None else f"{free['min']:.3f} to {free['max']:.3f}",
        ]

    return Table(
        ["Offset", "Chosen", "From", "To", "Fails below", "Fails above", "Others free"],
        [row(path, window) for path, window in windows.items()],
        "The window in which every required criterion holds, in each offset's own unit, with the "
        "other offsets as chosen. Windows do not add up: two offsets near their ends may fail "
        "together. The last column is the window if the others are set anew to suit.",
        model="linear",
        decimals=dict.fromkeys(("Chosen", "From", "To"), 3),
    )


def _conflict(number: int, conflict: Data) -> Iterator[Block]:
    yield Heading(f"Conflict {number}: {' against '.join(conflict['criteria'])}")
    yield Paragraph(wording.conflict_opening(conflict))
    yield Table(
        ["Check", "Limit if it alone gives", "Limit if all give alike", "Unit"],
        [
            [wording.demand(each), each["limit_alone"], each["limit_together"], each["unit"]]
            for each in conflict["checks"]
        ],
        "Where each limit would have to move to end this conflict.",
        model="linear",
    )
    if sentences := wording.conflict_sentences(conflict):
        yield Paragraph(" ".join(sentences))


def _robustness(robustness: Data) -> Iterator[Block]:
    designs = robustness["designs"]
    names = [f"{k.capitalize()}{' (winner)' * (k == robustness['winner'])}" for k in designs]
    yield from map(Paragraph, wording.robustness_sentences(robustness))
    if paths := designs[robustness["winner"]]["values"]:
        rows = [[path, *(each["values"][path] for each in designs.values())] for path in paths]
        yield Table(["Offset", *names], rows, "The two designs.", decimals=dict.fromkeys(names, 3))
    yield _tolerances(robustness)
    for name, design in zip(names, designs.values(), strict=True):
        yield _criteria(name, design, robustness)


def _tolerances(robustness: Data) -> Table:
    worst = robustness["designs"][robustness["winner"]]["worst_case"]
    return Table(
        ["Field", "From", "To", "Distribution", "In the worst case"],
        [
            [
                each["path"],
                each["min"],
                each["max"],
                f"with {each['shared_with']}" if each["shared_with"] else each["distribution"],
                worst[each["path"]],
            ]
            for each in robustness["tolerances"]
        ],
        "What is in doubt about the winner, in each field's own unit. The doubts are independent.",
        decimals=dict.fromkeys(("From", "To", "In the worst case"), 3),
    )


def _criteria(name: str, design: Data, robustness: Data) -> Table:
    def row(label: str, found: Data) -> list[Cell]:
        chance = found["chance"]
        return [
            label if found.get("required", True) else f"{label} (optional)",
            margin_mark(found["margin"]),
            margin_mark(found["worst_margin"]),
            {True: "exact", False: "searched", None: None}[found["exact"]],
            percent(chance["estimate"]),
            f"{percent(chance['low'])} to {percent(chance['high'])}",
        ]

    return Table(
        ["Criterion", "Margin", "Worst margin", "Worst case", "Passes\n%", "Interval\n%"],
        [row("All required", design), *(row(*each) for each in design["criteria"].items())],
        f"{name}: {design['samples']:,} built lines drawn with seed {robustness['seed']}, none of "
        f"them seen by the optimiser. Intervals are Clopper and Pearson's, at "
        f"{100 * robustness['confidence']:g} % confidence. A searched worst case may miss a worse "
        "one.",
        model="linear",
    )
