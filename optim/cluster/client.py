"""Handing work to a Dask cluster, and saying plainly when it cannot do it."""

import asyncio
import json
import logging
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from importlib import import_module, metadata
from itertools import islice
from pathlib import Path
from typing import Any

from distributed import Client, Future, KilledWorker, Security
from distributed.comm.core import connect
from distributed.versions import VersionMismatchWarning

from shaftline.core.errors import InputError, ShaftlineError
from shaftline.optim.cluster.identity import identity
from shaftline.optim.mapping import Pool

_CONNECT_S = 10.0
_START_S = 120.0
_POLL_S = 1.0
_TASKS_A_THREAD = 4


class ClusterError(ShaftlineError):
    """The cluster failed, which says nothing of the designs that it was given."""


@contextmanager
def connected(scheduler: str, *, own: bool, wait_s: float) -> Iterator["DaskPool"]:
    """`own` is the cluster that `local_cluster` is starting, with this very code."""
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    address = _address(scheduler, _START_S if own else _CONNECT_S)
    try:
        if not own:
            _greet(address)
        with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
            client = Client(
                address,
                timeout=_START_S if own else _CONNECT_S,
                set_as_default=False,
                direct_to_workers=own,
            )
    except ValueError as error:
        raise InputError(
            f"'{scheduler}' is not a scheduler's address ({error}); write it as tcp://HOST:PORT"
        ) from None
    except (OSError, RuntimeError, MemoryError):  # another kind of server, read as a huge message
        raise ClusterError(
            f"no Dask scheduler answers at {address}; start one there, mend the address, or leave "
            "it out to work on this machine"
        ) from None
    with client:
        pool = DaskPool(client, address, own, _START_S if own else wait_s)
        pool.check_workers()
        yield pool


class DaskPool(Pool):
    def __init__(self, client: Client, address: str, own: bool, wait_s: float) -> None:
        self.shares_files = own
        self._client, self._address, self._wait_s = client, address, wait_s
        self._task = _task(None if own else identity())
        self._threads, self._counted_at = 0, 0.0
        self._news = threading.Event()

    def check_workers(self) -> None:
        """Refuse the cluster at once if any worker has other code. Each task checks again, for
        workers that join later."""
        with self._explained():
            self._await_workers()
            if not self.shares_files:
                answers = self._client.run(self._task, pickle.dumps((bool, 0)), on_error="ignore")
                if refusals := sorted(refusal for refusal, _ in answers.values() if refusal):
                    raise _refused(refusals)

    def each(
        self, function: Callable[[Any], Any], items: Sequence[Any]
    ) -> Iterator[tuple[int, Any]]:
        waiting = enumerate(items)
        running: dict[Future[Any], int] = {}
        with self._explained():
            while True:
                room = _TASKS_A_THREAD * self._await_workers() - len(running)
                if fresh := dict(islice(waiting, max(room, 0))):
                    # As bytes, so that the scheduler needs no Shaftline, and a worker can be
                    # checked before it unpickles anything of ours.
                    work = [pickle.dumps((function, item)) for item in fresh.values()]
                    futures = self._client.map(self._task, work, pure=False)
                    for future, index in zip(futures, fresh, strict=True):
                        future.add_done_callback(lambda _: self._news.set())
                        running[future] = index
                if not running:
                    return
                for future in self._finished(list(running)):
                    yield running.pop(future), self._result(future)

    def _finished(self, futures: list[Future[Any]]) -> list[Future[Any]]:
        """Those that are, after a short wait if none is. Dask's `wait` needs a global client."""
        self._news.clear()
        if not any(future.done() for future in futures):
            self._news.wait(_POLL_S)
        return [future for future in futures if future.done()]

    def _result(self, future: Future[Any]) -> Any:
        """Its worker may die before handing it over, and then another must make it again."""
        while not self._finished([future]):
            self._await_workers()
        refusal, result = future.result()
        future.release()
        if refusal:
            raise _refused([refusal])
        return result

    def _await_workers(self) -> int:
        """How many threads the cluster has, once it has any."""
        since = time.monotonic()
        while not self._threads or time.monotonic() > self._counted_at + _POLL_S:
            if self._client.status != "running":
                raise CancelledError
            try:
                self._threads = sum(self._client.nthreads().values())
            except OSError:
                raise CancelledError from None
            self._counted_at = time.monotonic()
            if not self._threads:
                if self._counted_at > since + self._wait_s:
                    raise ClusterError(
                        f"the Dask scheduler at {self._address} has had no worker for "
                        f"{self._wait_s:g} s; start some, or allow longer with --wait-s"
                    )
                time.sleep(_POLL_S / 10)
        return self._threads

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except KilledWorker as error:
            raise ClusterError(
                f"one piece of work ended {error.allowed_failures + 1} workers in turn, the last "
                f"at {error.last_worker.address}; they may be short of memory"
            ) from None
        except Exception as error:
            lost = isinstance(error, CancelledError) or self._client.status != "running"
            if isinstance(error, ShaftlineError) or not lost:
                raise
            raise ClusterError(
                f"the connection to the Dask scheduler at {self._address} was lost"
            ) from None


def _task(expected: str | None) -> Callable[..., tuple[str | None, Any]]:
    """What a worker runs. It is a closure so that it travels whole, and so runs even on a worker
    whose Shaftline is another version, or missing."""

    def shaftline(work: bytes, dask_worker: Any = None) -> tuple[str | None, Any]:
        if expected is not None:
            try:
                found = import_module("shaftline.optim.cluster.identity").identity()
            except ImportError:
                found = next((d.version for d in metadata.distributions(name="shaftline")), None)
            if found != expected:
                worker = dask_worker or import_module("distributed").get_worker()
                has = "no Shaftline" if found is None else f"Shaftline {found}"
                return f"worker '{worker.name}' at {worker.address} has {has}", None
        function, item = pickle.loads(work)
        if expected is not None:
            import_module("threadpoolctl").threadpool_limits(1)
        return None, function(item)

    return shaftline


def _refused(refusals: list[str]) -> ClusterError:
    return ClusterError(
        f"{'; '.join(refusals)}; but this is Shaftline {identity()}. Install the same on every "
        "worker and start them again"
    )


def _greet(address: str) -> None:
    """Dask's client would wait for ever at a port that accepts and says nothing."""

    async def handshake() -> None:
        async with asyncio.timeout(_CONNECT_S):
            settings = Security().get_connection_args("client")
            (await connect(address, timeout=_CONNECT_S, **settings)).abort()

    with ThreadPoolExecutor(1) as thread:  # a notebook's own thread has an event loop already
        thread.submit(asyncio.run, handshake()).result()


def _address(scheduler: str, patience_s: float) -> str:
    """A scheduler file may be yet to appear, or half written."""
    if not scheduler.endswith(".json"):
        return scheduler
    deadline = time.monotonic() + patience_s
    while time.monotonic() < deadline:
        try:
            return str(json.loads(Path(scheduler).read_bytes())["address"])
        except (OSError, ValueError, KeyError, TypeError):
            time.sleep(_POLL_S / 20)
    raise ClusterError(f"no Dask scheduler has written its address to {scheduler}")
