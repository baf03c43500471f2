"""Printing for people and for programs. Text is never read as markup or as control codes.

Lines break between words, and a table that is too wide goes on below, so no number is split.
"""

import json
import os
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len, chop_cells
from rich.console import Console
from rich.text import Text

from shaftline.core.records import to_json
from shaftline.workflow.presentation.blocks import Block, Facts, Heading, Note, Paragraph
from shaftline.workflow.presentation.cells import in_parts, shown
from shaftline.workflow.presentation.formatting import CONTROL_CODES, number
from shaftline.workflow.presentation.table import Band, Cell, Mark, Table, value_of

_PIPED_WIDTH = 200
_GAP = 2
_LONGEST_WORD = 30
"""A longer name may be broken in a table."""
_ASCII = str.maketrans({"≤": "<=", "≥": ">="})
_STYLES = {"good": "green", "bad": "red", "caution": "yellow", "quiet": "dim", "strong": "bold"}


def text(words: object, style: str = "") -> Text:
    return Text(CONTROL_CODES.sub(lambda found: ascii(found[0])[1:-1], str(words)), style=style)


def console(*, stderr: bool = False) -> Console:
    screen = Console(stderr=stderr, highlight=False, markup=False, emoji=False, soft_wrap=True)
    if not _has_width(screen):
        screen.width = _PIPED_WIDTH
    return screen


def say(
    words: object = "", style: str = "", *, stderr: bool = False, whole_in_logs: bool = False
) -> None:
    screen, lines = console(stderr=stderr), text(words).plain.split("\n")
    if screen.is_terminal if whole_in_logs else _has_width(screen):
        lines = [part for line in lines for part in _in_lines(line, screen.width)]
    screen.print(Text("\n".join(lines), style))


def warn(*warnings: object) -> None:
    for words in warnings:
        say(f"warning: {words}", "yellow", stderr=True)


def complain(words: object) -> None:
    """In a log, a fault stays on one line with its file, for whoever searches it."""
    say(f"error: {words}", "red", stderr=True, whole_in_logs=True)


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


def _has_width(screen: Console) -> bool:
    return screen.is_terminal or os.environ.get("COLUMNS", "").isdigit()


def _in_lines(line: str, width: int) -> list[str]:
    """Under the line's own indent. A command stays whole, so that it can be copied."""
    words = line.lstrip(" ")
    if cell_len(line) <= width or words.startswith("shaftline "):
        return [line]
    indent = line.removesuffix(words)
    return [indent + part for part in _wrapped(words, width - len(indent))]


def _wrapped(words: str, width: int) -> Iterator[str]:
    for paragraph in words.split("\n"):
        line, *others = paragraph.split(" ")
        for word in others:
            if cell_len(f"{line} {word}") > width and line.strip():
                yield line
                line = word
            else:
                line += f" {word}"
        yield line


def _print_table(table: Table) -> None:
    screen = console()
    say(f"\n{table.title}", "bold")
    least = [_Column(table, index).least_width for index in range(len(table.headers))]
    for count, share in enumerate(in_parts([w + _GAP for w in least], screen.width + _GAP)):
        if count:
            say()
        screen.print(Text("\n").join(_lines(table.with_columns(share), screen.width)))
    if table.note:
        say(table.note)


class _Column:
    def __init__(self, table: Table, index: int) -> None:
        header, cells = table.headers[index], [row[index] for row in table.body]
        numeric = [shown(cell).numeric for cell in cells]
        self.right = any(numeric)
        self.cells = [text(header, "bold"), *(_cell(c, table.decimals.get(header)) for c in cells)]
        texts = [cell.plain for cell in self.cells]
        self.width = max(cell_len(line) for each in texts for line in each.split("\n"))
        words = (min(cell_len(word), _LONGEST_WORD) for each in texts for word in each.split())
        numbers = (cell_len(each) for each, whole in zip(texts[1:], numeric, strict=True) if whole)
        self.least_width = max([1, *words, *numbers])

    def lines(self, row: int) -> list[Text]:
        cell, width = self.cells[row], max(self.width, 1)
        lines = list(_wrapped(cell.plain, width))
        if row and lines[1:] and width - _GAP >= self.least_width:
            # What goes on in the next line is indented, so that it is not taken for a new row.
            lines[1:] = (" " * _GAP + line for line in _wrapped(" ".join(lines[1:]), width - _GAP))
        parts = (part for line in lines for part in chop_cells(line, width) or [""])
        return [self.padded(part, str(cell.style)) for part in parts]

    def padded(self, words: str = "", style: str = "") -> Text:
        space = " " * (self.width - cell_len(words))
        return Text(space + words if self.right else words + space, style)


def _lines(table: Table, width: int) -> Iterator[Text]:
    columns = [_Column(table, index) for index in range(len(table.headers))]
    while _width(columns) > width:
        loosest = max(columns, key=lambda column: column.width - column.least_width)
        if loosest.width <= loosest.least_width:
            break
        loosest.width -= 1

    def across(row: int) -> Iterator[Text]:
        for parts in zip_longest(*(column.lines(row) for column in columns)):
            filled = (part or c.padded() for part, c in zip(parts, columns, strict=True))
            line = Text(" " * _GAP).join(filled)
            line.rstrip()
            yield line

    yield from across(0)
    yield Text(("─" if console().encoding.startswith("utf") else "-") * _width(columns))
    numbers = iter(range(1, len(table.rows) + 1))
    for row in table.rows:
        if isinstance(row, Band):
            band = text(f"{row.title} {row.text}".rstrip()).plain
            yield Text("\n".join(_wrapped(band, width)), "bold")
        else:
            yield from across(next(numbers))


def _width(columns: Sequence[_Column]) -> int:
    return sum(column.width + _GAP for column in columns) - _GAP


def _cell(cell: Cell, decimals: int | None) -> Text:
    value = value_of(cell)
    if isinstance(value, bool):
        value = "yes" if value else "no"
    elif isinstance(value, float):
        value = number(value) if decimals is None else f"{value:z.{decimals}f}"
    style = _STYLES.get(cell.tone, "") if isinstance(cell, Mark) else ""
    return text("" if value is None else str(value).translate(_ASCII), style)
