"""The result of `shaftline reverse`, for a person."""

from collections.abc import Iterator

from shaftline.core.results.as_built import AsBuilt
from shaftline.core.yard.boring import lined_bearings
from shaftline.core.yard.estimates import FittedReading, LoadEstimate
from shaftline.optim.correction import Correction
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.formatting import margin_text, uncapitalised
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.presentation.verdict import checks_table, chosen_checks, say_verdict

_OFFSETS = {
    "design_mm": "Design\nmm",
    "offset_mm": "As built\nmm",
    "change_mm": "Change\nmm",
    "uncertainty_mm": "±\nmm",
    "status": "Status",
}
_SLOPES = {
    "change_mrad": "Change\nmrad",
    "uncertainty_mrad": "±\nmrad",
    "side_change_mrad": "Side change\nmrad",
    "side_uncertainty_mrad": "±\nmrad",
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
    terminal.say(f"{built.study.name} ({built.model} model; ± is at 95 %)", "bold")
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
    if built.model != "linear" and lined_bearings(built.study):
        how = "taken as designed" if built.bore_slopes is None else "fitted to the readings"
        text = f"{aft} and {fore} are the datum. The lined bores' slope against it is {how}."
    return text if built.side_offsets else f"{text} Side offsets are taken as designed."


def _tables(built: AsBuilt, every_row: bool) -> Iterator[Table]:
    for title, offsets in (("Offsets", built.offsets), ("Side offsets", built.side_offsets)):
        if offsets:
            yield Table.by_name(title, "Bearing", _OFFSETS, offsets.items())
    if slopes := built.bore_slopes:
        entry = ", ".join(slopes.bearings), slopes
        yield Table.by_name("Bores' slope against the datum", "Bearings", _SLOPES, [entry])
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
    governing, moves = correction.governing, correction.moves
    if correction.found and not moves:
        terminal.say("No correction is needed.")
        return
    beyond = [c for c in correction.verdict.checks if c.title in correction.left_out and not c.met]
    if beyond or governing is None:
        titles = "; ".join(uncapitalised(check.plain_title) for check in beyond)
        terminal.say(f"No correction is enough: no allowed move changes {titles}.", "bold red")
        return
    title = uncapitalised(governing.plain_title)
    reached = f"margin {margin_text(governing.margin)}, governed by {title}"
    if not correction.found:
        exists = "is enough" if correction.proved else "was found that is enough"
        terminal.say(f"No correction within reach {exists}; the best gives {reached}.", "bold red")
        return
    title = "Smallest correction" + " found" * (not correction.proved)
    columns = {key: _MOVES[key] for key in _MOVES if any(getattr(m, key) for m in moves.values())}
    terminal.show(Table.by_name(title, "Bearing", columns, moves.items()))
    terminal.say(f"\nOnce corrected: {reached}.", "bold green")
