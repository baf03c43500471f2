"""The result of `shaftline reverse`, for a person."""

import textwrap
from typing import Any

from shaftline.workflow.cli import output
from shaftline.workflow.formatting import number
from shaftline.workflow.yard.tables import listing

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
    output.say(f"{result['name']}, as built (± is at 95 %)", "bold")
    for key, title in (("offsets", "Offsets"), ("side_offsets", "Side offsets")):
        if result[key]:
            output.print_table(*listing(title, "Bearing", _OFFSETS, result[key].items()))
    output.say(f"\n{_basis(result)}")
    for condition, loads in result["loads"].items():
        entries = ((name, load | {"status": _status(load)}) for name, load in loads.items())
        output.print_table(*listing(f"Loads in {condition}", "Bearing", _LOADS, entries))
    readings = ((row["title"], row | {"remark": _remark(row)}) for row in result["readings"])
    output.print_table(*listing("Readings", "Reading", _READINGS, readings))
    _print_criteria(result["criteria"], every_row)
    output.say(
        f"\n{output.verdict_line(result)}", "bold green" if result["feasible"] else "bold red"
    )
    required = [row["determined"] for row in result["criteria"] if row["required"]]
    if not all(required):
        output.say(f"The readings settle {sum(required)} of the {len(required)} required checks.")
    if result["correction"] is not None:
        _print_correction(result["correction"])
    elif not result["feasible"]:
        output.say("Name the bearings that can be moved, with --move, to find a correction.")
    for warning in result["warnings"]:
        output.warn(warning)


def preamble(result: dict[str, Any]) -> str:
    """The comment at the head of a study that was worked back."""
    notes = [f"Worked back from measurements. {_basis(result)}"]
    if result["unseen_directions"] or result["may_be_unloaded"]:
        notes.append("Offsets that the readings do not determine are filled in from the design.")
    notes += [f"Warning: {warning}." for warning in result["warnings"]]
    plain = (ascii(note)[1:-1] if not note.isprintable() else note for note in notes)
    return "".join(f"# {line}\n" for note in plain for line in textwrap.wrap(note, 98))


def _basis(result: dict[str, Any]) -> str:
    aft, fore = result["datum"]
    basis = (
        f"No reading shows a shift or turn of the whole line, so {aft} and {fore} are the datum."
    )
    return basis if result["side_offsets"] else f"{basis} Side offsets are taken as designed."


def _status(load: dict[str, Any]) -> str:
    if load["reaction_kN"] is None:
        return "undetermined"
    return "if the bed is rigid" if load["assumes_rigid_bed"] else "measured"


def _remark(reading: dict[str, Any]) -> object:
    if reading["suspect"]:
        return output.text("DISAGREES", "red")
    return "not checked by others" if reading["score"] is None else None


def _print_criteria(rows: list[dict[str, Any]], every_row: bool) -> None:
    by_margin = sorted(rows, key=lambda row: -row["margin"])
    worst = {row["label"]: row for row in by_margin}
    entries = [
        (row["title"], row | {"limit": _limit(row), "result": _outcome(row)})
        for row in rows
        if every_row or not row["met"] or row is worst[row["label"]]
    ]
    if entries:
        title = "Criteria" if every_row else "Criteria: each where it is worst, and all that fail"
        output.print_table(*listing(title, "Check", _CRITERIA, entries))


def _limit(row: dict[str, Any]) -> str:
    return f"{'<=' if row['bound'] == 'max' else '>='} {number(row['limit'])}"


def _outcome(row: dict[str, Any]) -> object:
    outcome = output.text("met", "green") if row["met"] else output.text("FAILS", "red")
    outcome.append(" (optional)" * (not row["required"]), "dim")
    return outcome.append(" (not measured)" * (not row["determined"]), "yellow")


def _print_correction(correction: dict[str, Any]) -> None:
    if correction["margin"] is None or (correction["found"] and not correction["moves"]):
        output.say("No correction is needed.")
        return
    reached = f"margin {correction['margin']:.3f}, governed by {correction['governing']}"
    if not correction["found"]:
        exists = "is enough" if correction["proved"] else "was found that is enough"
        output.say(f"No correction within reach {exists}; the best gives {reached}.", "bold red")
        return
    title = "Smallest correction" + " found" * (not correction["proved"])
    moves = correction["moves"]
    columns = {key: _MOVES[key] for key in _MOVES if any(move[key] for move in moves.values())}
    output.print_table(*listing(title, "Bearing", columns, moves.items()))
    output.say(f"\nOnce corrected: {reached}.", "bold green")
