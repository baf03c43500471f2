"""What a section of the report is made of. All text is plain text: the page escapes it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from matplotlib.figure import Figure

from shaftline.workflow.formatting import margin_text

Tone: TypeAlias = Literal["good", "bad", "caution", "quiet", "strong", "plain"]


@dataclass(frozen=True)
class Mark:
    """A value that stands out. Colour is lost in print, so the words must say it too."""

    value: str | float
    tone: Tone


Cell: TypeAlias = str | float | bool | Mark | None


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
class Band:
    """A row across a table, heading the rows under it."""

    title: str
    text: str = ""


@dataclass(frozen=True)
class Table:
    """What follows a line break in a header is its unit. A column of numbers is set to the right,
    with `decimals[header]` decimals, or enough for four figures. A table too wide for the page
    goes on below, with its first column again."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Cell] | Band]
    caption: str
    model: str = ""
    decimals: dict[str, int] | None = None


@dataclass(frozen=True)
class Plot:
    """`model` names the calculation behind the figure: a model of the shaft, or any words."""

    figure: Figure
    caption: str
    model: str


@dataclass(frozen=True)
class Verdict:
    subject: str
    word: str
    tone: Tone
    lines: Sequence[str]


Block: TypeAlias = Heading | Paragraph | Note | Facts | Table | Plot | Verdict


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


def outcome(met: bool, required: bool = True) -> Mark:
    if met:
        return Mark("met" if required else "met (optional)", "good")
    return Mark("FAILS", "bad") if required else Mark("fails (optional)", "caution")


def warning_note(message: str) -> Note:
    """Of a message that was worded to follow `warning:` in the terminal."""
    return Note(sentence(message[:1].upper() + message[1:]), warning=True)


def sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def margin_mark(margin: float | None) -> Mark | None:
    if margin is None or math.isnan(margin):
        return None
    return Mark(margin_text(margin), "bad" if margin < 0 else "good")
