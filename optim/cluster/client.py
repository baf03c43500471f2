"""Handing work to a Dask cluster, and saying plainly when it cannot do it."""

import asyncio
import inspect
import json
import logging
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

from distributed import Client, Future, KilledWorker, Security
from distributed.comm.core import connect
from distributed.versions import VersionMismatchWarning

from shaftline.core.errors import InputError, ShaftlineError
from shaftline.optim.cluster import guard
from shaftline.optim.cluster.local import LocalCluster
from shaftline.optim.mapping import Pool

_CONNECT_S = 10.0
_START_S = 120.0
_POLL_S = 1.0
_TASKS_A_THREAD = 4
_UNENCRYPTED: dict[str, Any] = {"require_encryption": False} | dict.fromkeys(
    ("tls_ca_file", "tls_client_cert", "tls_client_key")
)
_EVALUATE = partial(eval, "exec(source, globals()) or guarded(*arguments)")
"""What a worker is given to call. A function of ours could not reach a scheduler or a worker that
lacks Shaftline, and a closure's bytecode can crash another version of Python."""


class ClusterError(ShaftlineError):
    """The cluster failed, which says nothing of the designs that it was given."""


@contextmanager
def connected(scheduler: str | LocalCluster, *, wait_s: float) -> Iterator["DaskPool"]:
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    own = scheduler if isinstance(scheduler, LocalCluster) else None
    address = _address(scheduler)
    try:
        if not own:
            _greet(address)
        with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
            client = Client(
                address,
                timeout=_START_S if own else _CONNECT_S,
                set_as_default=False,
                direct_to_workers=own is not None,
                security=Security(**_UNENCRYPTED) if own else None,
            )
    except ValueError as error:
        raise InputError(
            f"'{scheduler}' is not a scheduler's address ({error}); write it as tcp://HOST:PORT"
        ) from None
    except (OSError, RuntimeError, MemoryError) as error:  # another server's answer may seem huge
        if "encryption" in str(error):
            raise ClusterError(
                f"your Dask settings require encryption, and {address} has none; give a tls:// "
                "address, or leave it out to work on this machine"
            ) from None
        raise ClusterError(
            f"no Dask scheduler answers at {address}; start one there, mend the address, or leave "
            "it out to work on this machine"
        ) from None
    with client:
        pool = DaskPool(client, address, own, _START_S if own else wait_s)
        pool.check_workers()
        yield pool


class DaskPool(Pool):
    def __init__(
        self, client: Client, address: str, own: LocalCluster | None, wait_s: float
    ) -> None:
        self.shares_files, self._own = own is not None, own
        self._client, self._address, self._wait_s = client, address, wait_s
        self._threads, self._counted_at = 0, 0.0
        self._news = threading.Event()

    def check_workers(self) -> None:
        """Refuse the cluster at once if any worker has other code. Each task checks again, for
        workers that join later."""
        with self._explained():
            self._await_workers()
            if not self.shares_files:
                self._refuse_misfits()

    def each(
        self, function: Callable[[Any], Any], items: Sequence[Any]
    ) -> Iterator[tuple[int, Any]]:
        waiting = enumerate(items)
        running: dict[Future[Any], int] = {}
        with self._explained():
            while True:
                room = _TASKS_A_THREAD * self._await_workers() - len(running)
                if fresh := dict(islice(waiting, max(room, 0))):
                    work = [_packed(function, item) for item in fresh.values()]
                    futures = self._client.map(_EVALUATE, work, pure=False)
                    for future, index in zip(futures, fresh, strict=True):
                        future.add_done_callback(lambda _: self._news.set())
                        running[future] = index
                if not running:
                    return
                for future in self._finished(list(running)):
                    yield running.pop(future), self._result(future)

    def _finished(self, futures: "list[Future[Any]]") -> "list[Future[Any]]":
        """Those that are, after a short wait if none is. Dask's `wait` needs a global client."""
        self._news.clear()
        if not any(future.done() for future in futures):
            self._news.wait(_POLL_S)
        return [future for future in futures if future.done()]

    def _result(self, future: "Future[Any]") -> Any:
        """Its worker may die before handing it over, and then another must make it again."""
        while not self._finished([future]):
            self._await_workers()
        misfit, result = future.result()
        future.release()
        if misfit:
            self._refuse_misfits()  # by name, unless it has left
            raise _refused([f"a worker has {misfit}"])
        return result

    def _refuse_misfits(self) -> None:
        answers = self._client.run(_EVALUATE, _packed(bool, 0), on_error="ignore")
        if misfits := {address: has for address, (has, _) in answers.items() if has}:
            known = self._client.scheduler_info(n_workers=-1)["workers"]
            names = {address: known.get(address, {}).get("name", address) for address in misfits}
            raise _refused([f"worker '{names[at]}' at {at} has {misfits[at]}" for at in misfits])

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
                _check_alive(self._own)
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


def _packed(function: Callable[[Any], Any], item: Any) -> dict[str, Any]:
    """The work goes as bytes, so that a worker is checked before it unpickles anything of ours."""
    source, versions = _guard()
    return {"source": source, "arguments": [*versions, pickle.dumps((function, item))]}


@cache
def _guard() -> tuple[str, list[str]]:
    return inspect.getsource(guard), [guard.python_version(), guard.shaftline_version()]


def _refused(refusals: list[str]) -> ClusterError:
    python, shaftline = _guard()[1]
    return ClusterError(
        f"{'; '.join(sorted(refusals))}; but this is {shaftline} on {python}. Install the same on "
        "every worker and start them again"
    )


def _check_alive(cluster: LocalCluster | None) -> None:
    if cluster is not None and (failure := cluster.failure()):
        raise ClusterError(f"{failure}. With --workers 1 no cluster is needed")


def _greet(address: str) -> None:
    """Dask's client would wait for ever at a port that accepts and says nothing."""

    async def handshake() -> None:
        async with asyncio.timeout(_CONNECT_S):
            settings = Security().get_connection_args("client")
            (await connect(address, timeout=_CONNECT_S, **settings)).abort()

    with ThreadPoolExecutor(1) as thread:  # a notebook's own thread has an event loop already
        thread.submit(asyncio.run, handshake()).result()


def _address(scheduler: str | LocalCluster) -> str:
    """A scheduler file may be yet to appear, or half written."""
    if isinstance(scheduler, str) and not scheduler.endswith(".json"):
        return scheduler
    own = scheduler if isinstance(scheduler, LocalCluster) else None
    file = own.file if own else Path(str(scheduler))
    deadline = time.monotonic() + (_START_S if own else _CONNECT_S)
    while time.monotonic() < deadline:
        _check_alive(own)
        try:
            return str(json.loads(file.read_bytes())["address"])
        except (OSError, ValueError, KeyError, TypeError):
            time.sleep(_POLL_S / 20)
    raise ClusterError(f"no Dask scheduler has written its address to {file}")
