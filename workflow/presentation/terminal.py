"""Printing for people and for programs. Text is never read as markup or as control codes."""

import json

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from shaftline.core.records import to_json
from shaftline.workflow.presentation.blocks import Block, Facts, Heading, Note, Paragraph
from shaftline.workflow.presentation.cells import shown
from shaftline.workflow.presentation.formatting import CONTROL_CODES, number
from shaftline.workflow.presentation.table import Band, Cell, Mark, Table

_PIPED_WIDTH = 200
_ASCII = str.maketrans({"≤": "<=", "≥": ">="})
_STYLES = {"good": "green", "bad": "red", "caution": "yellow", "quiet": "dim", "strong": "bold"}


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


def print_json(*parts: object) -> None:
    """One object, with the keys of these records or mappings."""
    merged = {key: value for part in parts for key, value in to_json(part).items()}
    print(json.dumps(merged, indent=2, allow_nan=False))


def show(*blocks: Block) -> None:
    """Print what the report would show, but for its figures. Warnings go to standard error."""
    for block in blocks:
        match block:
            case Table():
                _print_table(block)
            case Facts(items, caption):
                _print_table(Table(caption, ["Quantity", "Value"], items))
            case Heading(words):
                say(f"\n{words}", "bold")
            case Note(words, warning=True):
                warn(words)
            case Paragraph(words) | Note(words):
                say(words)


def _print_table(table: Table) -> None:
    """Columns of numbers are set to the right."""
    printed = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, header in enumerate(table.headers):
        numeric = any(shown(row[index]).numeric for row in table.body)
        printed.add_column(text(header), justify="right" if numeric else "left", overflow="fold")
    decimals = [table.decimals.get(header) for header in table.headers]
    for row in table.rows:
        cells = [Mark(row.title, "strong")] if isinstance(row, Band) else row
        printed.add_row(*map(_cell, cells, decimals))
    say(f"\n{table.title}", "bold")
    console().print(printed)
    if table.note:
        say(table.note)


def _cell(cell: Cell, decimals: int | None) -> Text:
    value, tone = (cell.value, cell.tone) if isinstance(cell, Mark) else (cell, "plain")
    if isinstance(value, float):
        value = number(value) if decimals is None else f"{value:z.{decimals}f}"
    return text("" if value is None else str(value).translate(_ASCII), _STYLES.get(tone, ""))
