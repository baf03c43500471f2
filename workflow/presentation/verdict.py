"""The checks on a design and its verdict, as the terminal and the report show them."""

from collections.abc import Iterable

from shaftline.core.results.verdict import Check, Verdict
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.blocks import margin_mark
from shaftline.workflow.presentation.formatting import (
    margin_text,
    number,
    printed_unit,
    uncapitalised,
)
from shaftline.workflow.presentation.table import Cell, Mark, Table

HEADERS = ("Value", "Limit", "Unit", "Margin", "Result")


def checks_table(title: str, checks: Iterable[Check], model: str = "") -> Table:
    """Each criterion's key stands beside its first check."""
    rows, keyed = [], set()
    for check in checks:
        key = "" if check.label in keyed else f" [{check.label}]"
        rows.append([check.plain_title + key, *cells_of(check)])
        keyed.add(check.label)
    return Table(title, ["Check", *HEADERS], rows, model=model)


def cells_of(check: Check) -> list[Cell]:
    against = Mark(check.note or number(check.value)), limit_of(check), printed_unit(check.unit)
    return [*against, margin_mark(check.margin), outcome_of(check)]


def limit_of(check: Check) -> Mark:
    return Mark(f"{'≤' if check.bound == 'max' else '≥'} {number(check.limit)}")


def outcome_of(check: Check) -> Mark:
    if check.met:
        return Mark("met" if check.required else "met (optional)", "good")
    return Mark("FAILS", "bad") if check.required else Mark("fails (optional)", "caution")


def chosen_checks(verdict: Verdict, *, every_row: bool) -> tuple[str, list[Check]]:
    """Those that the terminal lists, with the title of their table."""
    if every_row:
        return "Criteria", list(verdict.checks)
    worst = verdict.worst
    shown = [check for check in verdict.checks if not check.met or check is worst[check.label]]
    return "Criteria: each where it is worst, and all that fail", shown


def print_verdict(verdict: Verdict, *, every_row: bool = False) -> None:
    if verdict.checks:
        terminal.show(checks_table(*chosen_checks(verdict, every_row=every_row)))
    terminal.warn(*verdict.warnings)
    terminal.say()
    say_verdict(verdict)


def say_verdict(verdict: Verdict) -> None:
    optional = sum(not (check.met or check.required) for check in verdict.checks)
    governing = verdict.governing and verdict.ranked[0].plain_title
    line = verdict_line(verdict.margin, governing, optional)
    terminal.say(line, "bold green" if verdict.feasible else "bold red")


def verdict_line(margin: float | None, governing: str | None, optional_failing: int = 0) -> str:
    if margin is None:
        return "No required criterion was applied."
    word = "Feasible" if margin >= 0 else "Not feasible"
    line = f"{word}: margin {margin_text(margin)}, governed by {uncapitalised(governing or '')}."
    return f"{line} Optional checks that fail: {optional_failing}." if optional_failing else line
