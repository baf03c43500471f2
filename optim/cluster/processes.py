"""Child processes that end with the one they work for, however that ends."""

import os
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress

import psutil

PYTHON = (sys.executable, "-P")
"""`-P` keeps a user's `numpy.py` in the working folder from being imported."""

ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
"""The work is already spread over processes, and sums in one order give the same last digit."""

_BYTES_A_WORKER = 500_000_000
_POLL_S = 0.1
_DYING_S = 5.0


def default_workers() -> int:
    """One for each core that a batch system or `taskset` has left us, as far as memory allows."""
    affinity = getattr(psutil.Process(), "cpu_affinity", None)
    cores = len(affinity()) if affinity else os.cpu_count() or 1
    return max(min(cores, psutil.virtual_memory().available // _BYTES_A_WORKER), 1)


def end_with(owner: int) -> None:
    """End this process and all below it as soon as the process `owner` has gone."""

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(owner)
            while is_alive(process):
                time.sleep(_POLL_S)
        end_all(psutil.Process().children(recursive=True))
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def end_tree(pid: int) -> None:
    with suppress(psutil.NoSuchProcess):
        top = psutil.Process(pid)
        end_all([top, *top.children(recursive=True)])


def end_all(processes: Iterable[psutil.Process]) -> None:
    """At once, since every file is written so that a kill leaves it whole or absent."""
    doomed = list(processes)
    for process in doomed:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    deadline = time.monotonic() + _DYING_S
    while any(map(is_alive, doomed)) and time.monotonic() < deadline:
        time.sleep(_POLL_S / 10)


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
