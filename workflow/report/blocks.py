"""What a section of the report is made of. All text is plain text: the page escapes it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from matplotlib.figure import Figure

Tone: TypeAlias = Literal["good", "bad", "caution", "quiet", "strong"]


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
class Table:
    """What follows a line break in a header is its unit. A column of numbers is set to the right,
    with one count of decimals: `decimals[header]`, or four figures in its largest number."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str
    model: str = ""
    decimals: dict[str, int] | None = None


@dataclass(frozen=True)
class Plot:
    """`model` names the calculation behind the figure: a model of the shaft, or any words."""

    figure: Figure
    caption: str
    model: str


Block: TypeAlias = Heading | Paragraph | Note | Facts | Table | Plot


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


def outcome(met: bool, required: bool = True) -> Mark:
    if met:
        return Mark("met" if required else "met (optional)", "good")
    return Mark("FAILS", "bad") if required else Mark("fails (optional)", "caution")


def margin_mark(margin: float | None) -> Mark | None:
    """Three decimals, and never a failure rounded to zero."""
    if margin is None:
        return None
    text = f"{margin:.1e}" if -0.0005 < margin < 0 else f"{margin:.3f}"
    return Mark(text, "bad" if margin < 0 else "good")
