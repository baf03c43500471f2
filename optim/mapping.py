"""How work is handed to whoever runs it: this process, or a cluster."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

Mapper: TypeAlias = Callable[[Callable[[Any], Any], Sequence[Any]], list[Any]]
"""Gives `function(item)` for each item, in order. The function and the items can be pickled."""


def in_turn(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    return [function(item) for item in items]
