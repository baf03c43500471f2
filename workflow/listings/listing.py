"""A table for people to read."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

Entries: TypeAlias = Mapping[str, Mapping[str, Any]]


class Listing(NamedTuple):
    """What follows a line break in a header is its unit."""

    title: str
    headers: list[str]
    rows: list[list[Any]]


def listing(
    title: str,
    first: str,
    columns: Mapping[str, str],
    entries: Iterable[tuple[str, Mapping[str, Any]]],
) -> Listing:
    """`columns` gives each key its header. One without any value is left out."""
    rows = list(entries)
    keys = [key for key in columns if any(entry.get(key) is not None for _, entry in rows)]
    cells = [[name, *(entry.get(key) for key in keys)] for name, entry in rows]
    return Listing(title, [first, *(columns[key] for key in keys)], cells)
