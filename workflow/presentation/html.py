"""Sections as one HTML page."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import get_args

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from shaftline.core.sections.fields import Model
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.blocks import Banner, Section
from shaftline.workflow.presentation.cells import across_the_page, shown
from shaftline.workflow.presentation.formatting import CONTROL_CODES, sentence
from shaftline.workflow.presentation.table import Cell

_LONGEST_FOOTER = 80


def page(title: str, sections: Sequence[Section], subtitle: str = "") -> str:
    """The first section comes before the contents, so that the page opens with it."""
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
    text = environment.get_template("page.html").render(
        title=title,
        subtitle=subtitle,
        footer=_css_string(style.label(title, _LONGEST_FOOTER)),
        sections=sections,
        column=style.PAGE / 2,
        models=get_args(Model),
        next_figure=count(1).__next__,
        next_table=count(1).__next__,
    )
    return CONTROL_CODES.sub("\N{REPLACEMENT CHARACTER}", text)


def _is_brief(facts: Sequence[tuple[str, Cell]]) -> bool:
    """Whether they are many and short enough to be set in two columns."""
    return len(facts) > 5 and all(len(n) <= 42 and len(shown(v).text) <= 16 for n, v in facts)


def _css_string(text: str) -> str:
    """Every character as a code, so that none can end the string or the style sheet."""
    return "".join(f"\\{ord(character):06x}" for character in text)
