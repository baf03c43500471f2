"""What a command prints and the report shows. All text is plain text, which the page escapes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from shaftline.workflow.presentation.formatting import capitalised, margin_text, sentence
from shaftline.workflow.presentation.table import Cell, Mark, Table, Tone

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Note:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Facts:
    """Names and their values."""

    items: Sequence[tuple[str, Cell]]
    caption: str = ""


@dataclass(frozen=True)
class Plot:
    """`model` names the calculation behind the figure: a model of the shaft, or any words."""

    figure: "Figure"
    caption: str
    model: str = ""
    name: str = ""
    """Of its file, if not the caption's first words."""
    data: Table | None = None
    """Saved with it, if not the numbers that are read off its curves."""


@dataclass(frozen=True)
class Banner:
    """A verdict in one large word."""

    subject: str
    word: str
    tone: Tone
    lines: Sequence[str]


Block: TypeAlias = Heading | Paragraph | Note | Facts | Table | Plot | Banner


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    appendix: bool = False
    """Whether it follows the main part, which holds only what a class surveyor reads."""


def warning_note(message: str) -> Note:
    """Of a message that was worded to follow `warning:` in the terminal."""
    return Note(sentence(capitalised(message)), warning=True)


def margin_mark(margin: float | None) -> Mark | None:
    if margin is None or math.isnan(margin):
        return None
    return Mark(margin_text(margin), "bad" if margin < 0 else "good")
