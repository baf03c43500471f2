"""The criteria and the verdict of `core.solution.verdict`."""

from collections.abc import Mapping, Sequence
from typing import Any

from rich.text import Text

from shaftline.workflow.formatting import margin_text, number
from shaftline.workflow.listings.criteria import Row, worst_rows
from shaftline.workflow.terminal import output

_HEADERS = ("check", "subject", "condition", "value", "limit", "unit", "margin", "result")


def print_verdict(result: Mapping[str, Any], *, every_row: bool = False) -> None:
    title, rows = telling_rows(result["criteria"], every_row=every_row)
    if rows:
        output.print_table(title, _HEADERS, map(_cells, rows))
    output.warn(*result.get("warnings", ()))
    output.say()
    say_verdict(result)


def say_verdict(result: Mapping[str, Any]) -> None:
    output.say(verdict_line(result), "bold green" if result["feasible"] else "bold red")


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


def outcome_of(row: Row) -> Text:
    outcome = output.text("met", "green") if row["met"] else output.text("FAILS", "red")
    return outcome.append(" (optional)" * (not row["required"]), "dim")


def _cells(row: Row) -> list[object]:
    where = row["label"], row["subject"], row["condition"]
    return [*where, row["value"], limit_of(row), row["unit"], row["margin"], outcome_of(row)]
