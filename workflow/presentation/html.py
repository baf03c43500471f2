"""Sections as one HTML page."""

from collections.abc import Iterator, Sequence
from itertools import count, product
from pathlib import Path
from string import ascii_uppercase
from typing import get_args

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from shaftline.core.sections.fields import Model
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.blocks import Banner, Section
from shaftline.workflow.presentation.cells import across_the_page, shown
from shaftline.workflow.presentation.formatting import CONTROL_CODES, sentence
from shaftline.workflow.presentation.table import Cell

_LONGEST_FOOTER = 80


def page(
    title: str,
    sections: Sequence[Section],
    subtitle: str = "",
    *,
    title_block: Sequence[Sequence[tuple[str, str | None]]] = (),
    opening: int = 1,
    models_in: str = "",
) -> str:
    """So many sections come before the contents. The section titled `models_in` explains the
    models. Appendices are lettered."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"shown": shown, "parts": across_the_page, "sentence": sentence}
    environment.filters |= {"svg": style.inline_svg, "width": style.width_of, "brief": _is_brief}
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.tests["verdict"] = lambda block: isinstance(block, Banner)
    numbers, letters = map(str, count(1)), _letters()
    numbered = [(next(letters if each.appendix else numbers), each) for each in sections]
    text = environment.get_template("page.html").render(
        title=title,
        subtitle=subtitle,
        footer=_css_string(style.label(title, _LONGEST_FOOTER)),
        sections=numbered,
        opening=opening,
        title_block=title_block,
        models_at=next((mark for mark, each in numbered if each.title == models_in), None),
        column=style.PAGE / 2,
        models=get_args(Model),
        next_figure=count(1).__next__,
        next_table=count(1).__next__,
    )
    return CONTROL_CODES.sub("\N{REPLACEMENT CHARACTER}", text)


def _letters() -> Iterator[str]:
    return ("".join(each) for size in count(1) for each in product(ascii_uppercase, repeat=size))


def _is_brief(facts: Sequence[tuple[str, Cell]]) -> bool:
    """Whether they are many and short enough to be set in two columns."""
    return len(facts) > 5 and all(len(n) <= 42 and len(shown(v).text) <= 16 for n, v in facts)


def _css_string(text: str) -> str:
    """Every character as a code, so that none can end the string or the style sheet."""
    return "".join(f"\\{ord(character):06x}" for character in text)
