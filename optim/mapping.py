"""How work is handed to whoever runs it: this process, or a cluster."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

from threadpoolctl import threadpool_limits

Mapper: TypeAlias = Callable[[Callable[[Any], Any], Sequence[Any]], list[Any]]
"""Gives `function(item)` for each item, in order. The function and the items can be pickled."""


def in_turn(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    return [function(item) for item in items]


class Pool:
    """Does the work in this process. A subclass hands it to a cluster."""

    shares_files = True
    """Whether its workers see the folders that this process sees."""

    def each(
        self, function: Callable[[Any], Any], items: Sequence[Any]
    ) -> Iterator[tuple[int, Any]]:
        """Each item's index and result as it is finished, with few of them held at a time."""
        with threadpool_limits(1):
            yield from enumerate(map(function, items))

    def map(self, function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
        """A `Mapper`."""
        results = dict(self.each(function, items))
        return [results[index] for index in range(len(items))]
