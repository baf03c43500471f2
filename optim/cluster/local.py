"""A Dask cluster on this machine's loopback.

Dask's own `LocalCluster` imports the caller's main module again in each worker, so it cannot be
started from a Snakefile or from a plain script. These nodes are programs of their own.
"""

import os
import re
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from shaftline.optim.cluster.processes import ONE_THREAD, PYTHON, end_tree

_RESTARTS_A_WORKER = 5
_POLL_S = 0.2
_ERROR = re.compile(r"[\w.]+Error\b")


@dataclass(frozen=True)
class LocalCluster:
    file: Path
    """In which the scheduler will put its address."""
    log: Path
    nodes: list[subprocess.Popen[bytes]]
    """The scheduler, then the workers."""
    given_up: threading.Event
    """Set once dead workers are no longer replaced."""

    def failure(self) -> str | None:
        """Why it cannot work, if its scheduler has ended or none of its workers is left."""
        scheduler, *workers = (node.poll() is not None for node in self.nodes)
        if not scheduler and not (all(workers) and self.given_up.is_set()):
            return None
        lines = self.log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
        errors = [line for line in lines if _ERROR.match(line)] or lines
        who = "scheduler" if scheduler else "workers"
        return f"the local Dask {who} stopped: {errors[-1] if errors else 'no reason was logged'}"


@contextmanager
def local_cluster(
    workers: int, log: Path | None = None, at: Path | None = None
) -> Iterator[LocalCluster]:
    """It is given at once, and comes up in a new folder under `at`. A dead worker is replaced."""
    folder = Path(tempfile.mkdtemp(prefix="shaftline-cluster-", dir=at)).absolute()
    scheduler_file = folder / "scheduler.json"
    nodes: list[subprocess.Popen[bytes]] = []
    closing = threading.Event()
    cluster = LocalCluster(scheduler_file, log or folder / "log", nodes, threading.Event())
    cluster.log.unlink(missing_ok=True)

    def start(role: str) -> subprocess.Popen[bytes]:
        module = "shaftline.optim.cluster.node"
        command = [*PYTHON, "-m", module, role, str(scheduler_file), str(os.getpid())]
        with cluster.log.open("ab") as stream:
            environment = os.environ | ONE_THREAD
            return subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stderr=stream, env=environment
            )

    def replace_dead_workers() -> None:
        restarts = _RESTARTS_A_WORKER * workers
        while restarts and not closing.wait(_POLL_S):
            for index, node in enumerate(nodes[1:], start=1):
                if restarts and node.poll() is not None:
                    nodes[index] = start("worker")
                    restarts -= 1
        cluster.given_up.set()

    keeper = threading.Thread(target=replace_dead_workers, daemon=True)
    keeper.start()
    try:
        nodes.extend(map(start, ["scheduler", *["worker"] * workers]))
        yield cluster
    finally:
        closing.set()
        keeper.join()
        for node in reversed(nodes):
            if node.poll() is None:
                end_tree(node.pid)
            node.wait()
        shutil.rmtree(folder, ignore_errors=True)
