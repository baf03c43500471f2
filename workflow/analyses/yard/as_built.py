"""The result of `shaftline reverse`, for a person."""

from collections.abc import Iterator

from shaftline.core.results.as_built import AsBuilt
from shaftline.core.yard.estimates import FittedReading, LoadEstimate
from shaftline.optim.correction import Correction
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.formatting import margin_text
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.presentation.verdict import checks_table, chosen_checks, say_verdict

_OFFSETS = {
    "design_mm": "Design\nmm",
    "offset_mm": "As built\nmm",
    "change_mm": "Change\nmm",
    "uncertainty_mm": "±\nmm",
    "status": "Status",
}
_LOADS = {
    "design_kN": "Design\nkN",
    "reaction_kN": "As built\nkN",
    "uncertainty_kN": "±\nkN",
    "side_reaction_kN": "Side\nkN",
    "side_uncertainty_kN": "±\nkN",
    "status": "Status",
}
_READINGS = {
    "line": "Line",
    "value": "Measured",
    "uncertainty": "±",
    "fitted": "Fitted",
    "implied_by_the_rest": "The rest\nimply",
    "remark": "",
}
_MOVES = {"move_mm": "Up\nmm", "side_move_mm": "To starboard\nmm"}


def print_as_built(built: AsBuilt, correction: Correction | None, *, every_row: bool) -> None:
    terminal.say(f"{built.study.name} (± is at 95 %)", "bold")
    terminal.show(*_tables(built, every_row))
    terminal.say(f"\n{basis(built)}")
    say_verdict(built.verdict)
    required = [check.determined for check in built.criteria if check.required]
    if not all(required):
        terminal.say(f"The readings settle {sum(required)} of the {len(required)} required checks.")
    if correction is not None:
        _print_correction(correction)
    elif not built.verdict.feasible:
        terminal.say("Name the bearings that can be moved, with --move, to find a correction.")
    terminal.warn(*built.warnings)


def basis(built: AsBuilt) -> str:
    aft, fore = built.datum
    text = f"No reading shows a shift or turn of the whole line, so {aft} and {fore} are the datum."
    return text if built.side_offsets else f"{text} Side offsets are taken as designed."


def _tables(built: AsBuilt, every_row: bool) -> Iterator[Table]:
    for title, offsets in (("Offsets", built.offsets), ("Side offsets", built.side_offsets)):
        if offsets:
            yield Table.by_name(title, "Bearing", _OFFSETS, offsets.items())
    for condition, loads in built.loads.items():
        entries = ((name, vars(load) | {"status": _status(load)}) for name, load in loads.items())
        yield Table.by_name(f"Loads in {condition}", "Bearing", _LOADS, entries)
    readings = ((each.title, vars(each) | {"remark": _remark(each)}) for each in built.readings)
    yield Table.by_name("Readings", "Reading", _READINGS, readings)
    if built.criteria:
        title, checks = chosen_checks(built.verdict, every_row=every_row)
        table, unknown = checks_table(title, checks), Mark("not measured", "caution")
        spread = {
            c.title: c.margin_uncertainty if c.determined else unknown for c in built.criteria
        }
        rows = [[*row, spread[c.title]] for row, c in zip(table.body, checks, strict=True)]
        yield Table(title, [*table.headers, "Margin ±"], rows)


def _status(load: LoadEstimate) -> str:
    if load.reaction_kN is None:
        return "undetermined"
    return "if the bed is rigid" if load.assumes_rigid_bed else "measured"


def _remark(reading: FittedReading) -> Cell:
    if reading.suspect:
        return Mark("DISAGREES", "bad")
    return "not checked by others" if reading.score is None else None


def _print_correction(correction: Correction) -> None:
    verdict, moves = correction.verdict, correction.moves
    if verdict.margin is None or (correction.found and not moves):
        terminal.say("No correction is needed.")
        return
    reached = f"margin {margin_text(verdict.margin)}, governed by {verdict.governing}"
    if not correction.found:
        exists = "is enough" if correction.proved else "was found that is enough"
        terminal.say(f"No correction within reach {exists}; the best gives {reached}.", "bold red")
        return
    title = "Smallest correction" + " found" * (not correction.proved)
    columns = {key: _MOVES[key] for key in _MOVES if any(getattr(m, key) for m in moves.values())}
    terminal.show(Table.by_name(title, "Bearing", columns, moves.items()))
    terminal.say(f"\nOnce corrected: {reached}.", "bold green")
