"""Choosing who does the work: this process, a local cluster or the user's."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from shaftline.core.errors import InputError
from shaftline.optim.cluster.local import LocalCluster, local_cluster
from shaftline.optim.cluster.processes import default_workers
from shaftline.optim.mapping import Pool

WAIT_S = 60.0
"""How long a cluster may be without a worker."""


@contextmanager
def open_pool(
    workers: int | None = None,
    scheduler: str | LocalCluster | None = None,
    *,
    wait_s: float = WAIT_S,
) -> Iterator[Pool]:
    """The running cluster at `scheduler`, an address or a scheduler file, or else a local one of
    so many workers, a worker a core if None. One worker needs no cluster."""
    workers = default_workers() if workers is None else workers
    if workers < 1:
        raise InputError(f"the number of workers must be at least 1, not {workers}")
    if scheduler is None and workers == 1:
        yield Pool()
        return
    with ExitStack() as stack:
        if scheduler is None:
            scheduler = stack.enter_context(local_cluster(workers))
        from shaftline.optim.cluster.client import connected  # Dask loads while its nodes do

        yield stack.enter_context(connected(scheduler, wait_s=wait_s))
