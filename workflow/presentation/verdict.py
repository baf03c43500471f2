"""The checks and the verdict on a design."""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.formatting import margin_text, number
from shaftline.workflow.presentation.table import Cell, Mark, Table

Row: TypeAlias = Mapping[str, Any]
"""An entry of a solution's `criteria`."""

_HEADERS = ("check", "subject", "condition", "value", "limit", "unit", "margin", "result")


def print_verdict(result: Mapping[str, Any], *, every_row: bool = False) -> None:
    title, rows = telling_rows(result["criteria"], every_row=every_row)
    if rows:
        terminal.show(Table(title, _HEADERS, list(map(_cells, rows))))
    terminal.warn(*result.get("warnings", ()))
    terminal.say()
    say_verdict(result)


def say_verdict(result: Mapping[str, Any]) -> None:
    terminal.say(verdict_line(result), "bold green" if result["feasible"] else "bold red")


def verdict_line(result: Mapping[str, Any]) -> str:
    if result["margin"] is None:
        return "No required criterion was applied."
    word = "Feasible" if result["feasible"] else "Not feasible"
    line = f"{word}: margin {margin_text(result['margin'])}, governed by {result['governing']}."
    optional = sum(not (row["met"] or row["required"]) for row in result["criteria"])
    return f"{line} Optional checks that fail: {optional}." if optional else line


def telling_rows(rows: Sequence[Row], *, every_row: bool) -> tuple[str, list[Row]]:
    """With the title of their table."""
    if every_row:
        return "Criteria", list(rows)
    worst = worst_rows(rows)
    shown = [row for row in rows if not row["met"] or row is worst[row["label"]]]
    return "Criteria: each where it is worst, and all that fail", shown


def limit_of(row: Row) -> str:
    return f"{'<=' if row['bound'] == 'max' else '>='} {number(row['limit'])}"


def outcome_of(row: Row) -> Mark:
    words = ("met" if row["met"] else "FAILS") + " (optional)" * (not row["required"])
    return Mark(words, "good" if row["met"] else "bad")


def worst_rows(rows: Iterable[Row]) -> dict[str, Row]:
    """Each criterion where its margin is least, by label."""
    worst: dict[str, Row] = {}
    for row in rows:
        worst[row["label"]] = min(worst.get(row["label"], row), row, key=itemgetter("margin"))
    return worst


def _cells(row: Row) -> list[Cell]:
    where = row["label"], row["subject"], row["condition"]
    return [*where, row["value"], limit_of(row), row["unit"], row["margin"], outcome_of(row)]
