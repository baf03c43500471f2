"""Whoever does the work: this process, a local cluster or the user's."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from threadpoolctl import threadpool_limits

from shaftline.core.errors import InputError
from shaftline.optim.cluster.local import local_cluster
from shaftline.optim.cluster.processes import default_workers

WAIT_S = 60.0
"""How long a cluster may be without a worker."""


class Pool(ABC):
    shares_files = True
    """Whether its workers see the folders that this process sees."""

    @abstractmethod
    def each(
        self, function: Callable[[Any], Any], items: Sequence[Any]
    ) -> Iterator[tuple[int, Any]]:
        """Each item's index and result as it is finished, with few of them held at a time."""

    def map(self, function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
        """A `Mapper`."""
        results = dict(self.each(function, items))
        return [results[index] for index in range(len(items))]


class ThisProcess(Pool):
    def each(
        self, function: Callable[[Any], Any], items: Sequence[Any]
    ) -> Iterator[tuple[int, Any]]:
        with threadpool_limits(1):
            yield from enumerate(map(function, items))


@contextmanager
def open_pool(
    workers: int | None = None, scheduler: str | None = None, *, wait_s: float = WAIT_S
) -> Iterator[Pool]:
    """The running cluster at `scheduler`, an address or a scheduler file, or else a local one of
    so many workers, a worker a core if None. One worker needs no cluster."""
    workers = default_workers() if workers is None else workers
    if workers < 1:
        raise InputError(f"the number of workers must be at least 1, not {workers}")
    if scheduler is None and workers == 1:
        yield ThisProcess()
        return
    with ExitStack() as stack:
        own = scheduler is None
        address = str(stack.enter_context(local_cluster(workers))) if own else scheduler
        from shaftline.optim.cluster.client import connected

        yield stack.enter_context(connected(str(address), own=own, wait_s=wait_s))
