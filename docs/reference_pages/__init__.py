"""The manual's reference, written from the code's own docstrings as the site is built."""

from collections.abc import Callable, Iterable

from reference_pages import commands, keys, materials, python, results

PAGES: dict[str, Callable[[], Iterable[str]]] = {
    "reference/keys.md": keys.of_the_study,
    "reference/criteria.md": keys.of_the_criteria,
    "reference/materials.md": materials.page,
    "reference/commands.md": commands.page,
    "reference/results.md": results.page,
    "reference/python.md": python.page,
}
"""Each gives its paragraphs."""


def text_of(page: str) -> str:
    return "\n\n".join(filter(None, PAGES[page]())) + "\n"
