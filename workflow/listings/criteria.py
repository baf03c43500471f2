"""Which of a solution's checks to show."""

from collections.abc import Iterable, Mapping
from operator import itemgetter
from typing import Any, TypeAlias

Row: TypeAlias = Mapping[str, Any]
"""An entry of a solution's `criteria`."""


def worst_rows(rows: Iterable[Row]) -> dict[str, Row]:
    """Each criterion where its margin is least, by label."""
    worst: dict[str, Row] = {}
    for row in rows:
        worst[row["label"]] = min(worst.get(row["label"], row), row, key=itemgetter("margin"))
    return worst
