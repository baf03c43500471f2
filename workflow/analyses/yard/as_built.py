"""The result of `shaftline reverse`, for a person."""

from dataclasses import fields
from typing import Any

from shaftline.core.results.verdict import Check, Verdict
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.formatting import margin_text
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.presentation.verdict import (
    chosen_checks,
    limit_of,
    outcome_of,
    say_verdict,
)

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
_CRITERIA = {
    "value": "Value",
    "limit": "Limit",
    "unit": "Unit",
    "margin": "Margin",
    "margin_uncertainty": "±",
    "result": "Result",
}
_MOVES = {"move_mm": "Up\nmm", "side_move_mm": "To starboard\nmm"}


def print_as_built(result: dict[str, Any], *, every_row: bool) -> None:
    terminal.say(f"{result['name']}, as built (± is at 95 %)", "bold")
    for key, title in (("offsets", "Offsets"), ("side_offsets", "Side offsets")):
        if result[key]:
            terminal.show(Table.by_name(title, "Bearing", _OFFSETS, result[key].items()))
    terminal.say(f"\n{basis(result)}")
    for condition, loads in result["loads"].items():
        entries = ((name, load | {"status": _status(load)}) for name, load in loads.items())
        terminal.show(Table.by_name(f"Loads in {condition}", "Bearing", _LOADS, entries))
    readings = ((row["title"], row | {"remark": _remark(row)}) for row in result["readings"])
    terminal.show(Table.by_name("Readings", "Reading", _READINGS, readings))
    checks = {Check(**{f.name: r[f.name] for f in fields(Check)}): r for r in result["criteria"]}
    verdict = Verdict.of(checks)
    title, shown = chosen_checks(verdict, every_row=every_row)
    if rows := [(c.title, checks[c] | _judged(c, checks[c]["determined"])) for c in shown]:
        terminal.show(Table.by_name(title, "Check", _CRITERIA, rows))
    terminal.say()
    say_verdict(verdict)
    required = [row["determined"] for row in result["criteria"] if row["required"]]
    if not all(required):
        terminal.say(f"The readings settle {sum(required)} of the {len(required)} required checks.")
    if result["correction"] is not None:
        _print_correction(result["correction"])
    elif not result["feasible"]:
        terminal.say("Name the bearings that can be moved, with --move, to find a correction.")
    terminal.warn(*result["warnings"])


def basis(result: dict[str, Any]) -> str:
    aft, fore = result["datum"]
    text = f"No reading shows a shift or turn of the whole line, so {aft} and {fore} are the datum."
    return text if result["side_offsets"] else f"{text} Side offsets are taken as designed."


def _status(load: dict[str, Any]) -> str:
    if load["reaction_kN"] is None:
        return "undetermined"
    return "if the bed is rigid" if load["assumes_rigid_bed"] else "measured"


def _remark(reading: dict[str, Any]) -> Cell:
    if reading["suspect"]:
        return Mark("DISAGREES", "bad")
    return "not checked by others" if reading["score"] is None else None


def _judged(check: Check, determined: bool) -> dict[str, Cell]:
    mark = outcome_of(check)
    mark = mark if determined else Mark(f"{mark.value} (not measured)", "caution")
    return {"limit": limit_of(check), "result": mark}


def _print_correction(correction: dict[str, Any]) -> None:
    if correction["margin"] is None or (correction["found"] and not correction["moves"]):
        terminal.say("No correction is needed.")
        return
    reached = f"margin {margin_text(correction['margin'])}, governed by {correction['governing']}"
    if not correction["found"]:
        exists = "is enough" if correction["proved"] else "was found that is enough"
        terminal.say(f"No correction within reach {exists}; the best gives {reached}.", "bold red")
        return
    title = "Smallest correction" + " found" * (not correction["proved"])
    moves = correction["moves"]
    columns = {key: _MOVES[key] for key in _MOVES if any(move[key] for move in moves.values())}
    terminal.show(Table.by_name(title, "Bearing", columns, moves.items()))
    terminal.say(f"\nOnce corrected: {reached}.", "bold green")
