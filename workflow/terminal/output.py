"""Printing for people and for programs. Text is never read as markup or as control codes."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from shaftline.workflow.formatting import CONTROL_CODES, number

_PIPED_WIDTH = 200


def text(words: object, style: str = "") -> Text:
    return Text(CONTROL_CODES.sub(lambda found: ascii(found[0])[1:-1], str(words)), style=style)


def console(*, stderr: bool = False) -> Console:
    screen = Console(stderr=stderr, highlight=False, markup=False, emoji=False)
    if not screen.is_terminal:
        screen.width = _PIPED_WIDTH
    return screen


def say(words: object = "", style: str = "") -> None:
    console().print(text(words, style), soft_wrap=True)


def warn(*warnings: object) -> None:
    for words in warnings:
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


def _cell(value: object) -> Text:
    if isinstance(value, Text):
        return value
    return text(number(value) if isinstance(value, float) else "" if value is None else value)
