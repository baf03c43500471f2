"""Docstrings and tables as Markdown."""

import inspect
import re
from collections.abc import Iterable, Sequence


def own_docstring(thing: object) -> str:
    """Not an inherited one, nor the signature that a dataclass puts in its place."""
    text = inspect.cleandoc(getattr(thing, "__doc__", None) or "")
    return "" if text.startswith(f"{getattr(thing, '__name__', '')}(") else text


def table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Nothing if there are no rows."""
    body = list(rows)
    lines = (" | ".join(map(_cell, row)) for row in (headers, ["---"] * len(headers), *body))
    return "\n".join(f"| {line} |" for line in lines) if body else ""


def value_text(value: object) -> str:
    """As it is typed in a study file."""
    if isinstance(value, bool):
        return f"`{str(value).lower()}`"
    if isinstance(value, float | int):
        return f"{value:.10g}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(value_text, value))}]"
    return f"`{value}`"


def _cell(text: str) -> str:
    """Within backticks a bar is safe as it is."""
    parts = re.split(r"(`[^`]*`)", " ".join(text.split()))
    return "".join(part if part.startswith("`") else part.replace("|", r"\|") for part in parts)
