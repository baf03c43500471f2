"""A table's values as text: decimals, alignment, and what fits across a page."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from shaftline.workflow.presentation.formatting import number, text_width
from shaftline.workflow.presentation.table import Band, Cell, Mark, Table, value_of

_NUMBER = (int, float, np.integer, np.floating)
_FIGURES = 4
_NOISE = 1e-9
_NUMERAL = re.compile(r"([≤≥<>±] ?|FAILS )?[-+]?[\d.]+(e[-+]\d+)?( ?%| / [-+]?[\d.]+)?")
_AFTER_A_DOT = re.compile(r"(?<=\w\.)(?=[^\W\d])")
# Widths are counted in digits of the tables' type.
_PAGE, _PADDING, _SLIM = 112, 2, 50
_SHORT = 16
"""Text up to this length stays on one line, and no word is broken into shorter pieces."""


@dataclass(frozen=True)
class Shown:
    text: str
    tone: str = "plain"
    numeric: bool = False
    heads: bool = False

    @property
    def wraps(self) -> bool:
        return self.heads or not (self.numeric or len(self.text) <= _SHORT)

    @property
    def least_width(self) -> int:
        """Without breaking a word."""
        words = re.split(r"[\s\N{ZERO WIDTH SPACE}]", " ".join(self.pieces))
        return math.ceil(max(map(text_width, words if self.wraps else [self.text])))

    @property
    def pieces(self) -> list[str]:
        """A dotted path may go on in the next line after any of its dots."""
        return _AFTER_A_DOT.split(self.text)


@dataclass(frozen=True)
class Part:
    """As much of a table as fits across the page."""

    headers: list[Shown]
    rows: list[list[Shown] | Band]
    longest_word: int
    """Longer ones are broken."""
    slim: bool
    """Whether it would be mostly gaps if it took the page's width."""


def shown(cell: Cell, decimals: int | None = None) -> Shown:
    value, tone = (cell.value, cell.tone) if isinstance(cell, Mark) else (cell, "plain")
    if isinstance(value, bool | np.bool_):
        return Shown("yes" if value else "no", tone)
    if isinstance(value, int | np.integer):
        return _numeral(f"{int(value)}{'.' + '0' * decimals if decimals else ''}", tone)
    if isinstance(value, _NUMBER):
        if math.isnan(value):
            return Shown("", tone)
        size = float(value)
        return _numeral(number(size) if decimals is None else f"{size:z.{decimals}f}", tone)
    text = "" if value is None else str(value)
    if isinstance(cell, Mark) and _NUMERAL.fullmatch(text):
        return _numeral(text, tone)
    return Shown(text, tone)


def across_the_page(table: Table) -> list[Part]:
    """A table too wide for the page goes on below, with its first column again."""
    body = table.body
    columns = [
        _column(header, [row[index] for row in body], table.decimals.get(header))
        for index, header in enumerate(table.headers)
    ]
    widths = [max(cell.least_width for cell in column) for column in columns]
    natural = sum(max(len(cell.text) for cell in column) + _PADDING for column in columns)
    longest = next((n for n in (48, 36, 24) if _fits(widths, n)), _SHORT)
    parts = []
    for share in in_parts([min(width, longest) + _PADDING for width in widths], _PAGE):
        headers, *rows = map(list, zip(*(columns[index] for index in share), strict=True))
        filled = iter(rows)
        banded = [row if isinstance(row, Band) else next(filled) for row in table.rows]
        parts.append(Part(headers, banded, longest, natural <= _SLIM))
    return parts


def _numeral(text: str, tone: str) -> Shown:
    return Shown(re.sub(r"(?<!e)-", "\N{MINUS SIGN}", text), tone, numeric=True)


def _column(header: str, cells: Sequence[Cell], decimals: int | None) -> list[Shown]:
    """With its header first."""
    if decimals is None:
        decimals = _shared_decimals(
            [float(v) for v in map(value_of, cells) if isinstance(v, _NUMBER)]
        )
    body = [shown(cell, decimals) for cell in cells]
    return [Shown(header, numeric=any(cell.numeric for cell in body), heads=True), *body]


def _shared_decimals(values: list[float]) -> int | None:
    """None where the sizes differ so much that the small ones would be lost."""
    sizes = [abs(value) for value in values if _NOISE < abs(value) < math.inf]
    if not sizes:
        return 0
    for_largest = max(_FIGURES - 1 - math.floor(math.log10(max(sizes))), 0)
    for_smallest = 1 - math.floor(math.log10(min(sizes)))
    if for_smallest > for_largest + 2 or for_largest > 6 or max(sizes) >= 1e9:
        return None
    most = max(for_largest, for_smallest)
    exact = (d for d in range(most) if all(abs(round(size, d) - size) < _NOISE for size in sizes))
    return next(exact, most)


def _fits(widths: Iterable[int], longest_word: int) -> bool:
    return sum(min(width, longest_word) + _PADDING for width in widths) <= _PAGE


def in_parts(widths: Sequence[int], room: int) -> list[list[int]]:
    """Even shares of the columns, as few as will fit, each led by the first column."""
    others = range(1, len(widths))
    for count in others:
        shares = [[0, *map(int, share)] for share in np.array_split(others, count)]
        if all(sum(widths[index] for index in share) <= room for share in shares):
            return shares
    return [[0, index] for index in others] or [[0]]
