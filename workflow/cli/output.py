"""Printing for people and for programs. Text is never read as markup or as control codes."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from shaftline.workflow.formatting import number

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_PIPED_WIDTH = 200


def text(words: object, style: str = "") -> Text:
    return Text(_CONTROL.sub(lambda found: ascii(found[0])[1:-1], str(words)), style=style)


def console(*, stderr: bool = False) -> Console:
    screen = Console(stderr=stderr, highlight=False, markup=False, emoji=False)
    if not screen.is_terminal:
        screen.width = _PIPED_WIDTH
    return screen


def say(words: object = "", style: str = "") -> None:
    console().print(text(words, style), soft_wrap=True)


def warn(words: object) -> None:
    console(stderr=True).print(text(f"warning: {words}", "yellow"), soft_wrap=True)


def complain(words: object) -> None:
    console(stderr=True).print(text(f"error: {words}", "red"), soft_wrap=True)


def print_json(result: Mapping[str, Any]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def print_table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns of numbers are set to the right; None is left blank."""
    body = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, header in enumerate(headers):
        numeric = any(isinstance(row[index], int | float) for row in body)
        table.add_column(text(header), justify="right" if numeric else "left", overflow="fold")
    for row in body:
        table.add_row(*(_cell(value) for value in row))
    say(f"\n{title}", "bold")
    console().print(table)


def print_verdict(result: Mapping[str, Any], *, every_row: bool = False) -> None:
    """The criteria and verdict of `core.solution.verdict`: each criterion where it is worst, and
    all that fails."""
    worst: dict[str, Mapping[str, Any]] = {}
    for row in result["criteria"]:
        worst[row["label"]] = min(worst.get(row["label"], row), row, key=lambda r: r["margin"])
    shown = [r for r in result["criteria"] if every_row or not r["met"] or r is worst[r["label"]]]
    if shown:
        title = "Criteria" if every_row else "Criteria: each where it is worst, and all that fail"
        headers = ("check", "subject", "condition", "value", "limit", "unit", "margin", "result")
        print_table(title, headers, map(_criterion_row, shown))
    for warning in result.get("warnings", ()):
        warn(warning)
    say()
    say(verdict_line(result), "bold green" if result["feasible"] else "bold red")


def verdict_line(result: Mapping[str, Any]) -> str:
    if result["margin"] is None:
        return "No required criterion was applied."
    word = "Feasible" if result["feasible"] else "Not feasible"
    line = f"{word}: margin {result['margin']:.3f}, governed by {result['governing']}."
    optional = sum(not (row["met"] or row["required"]) for row in result["criteria"])
    return f"{line} Optional checks that fail: {optional}." if optional else line


def exit_if_failed(result: Mapping[str, Any], check: bool) -> None:
    if check and not result["feasible"]:
        raise typer.Exit(1)


def _criterion_row(row: Mapping[str, Any]) -> list[object]:
    outcome = text("met", "green") if row["met"] else text("FAILS", "red")
    if not row["required"]:
        outcome.append(" (optional)", "dim")
    limit = f"{'<=' if row['bound'] == 'max' else '>='} {number(row['limit'])}"
    where = row["label"], row["subject"], row["condition"]
    return [*where, row["value"], limit, row["unit"], row["margin"], outcome]


def _cell(value: object) -> Text:
    if isinstance(value, Text):
        return value
    return text(number(value) if isinstance(value, float) else "" if value is None else value)
