"""A Dask cluster on this machine's loopback.

Dask's own `LocalCluster` imports the caller's main module again in each worker, so it cannot be
started from a Snakefile or from a plain script. These nodes are programs of their own.
"""

import os
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from shaftline.optim.cluster.processes import ONE_THREAD, PYTHON, end_tree

_RESTARTS_A_WORKER = 5
_POLL_S = 0.2


@contextmanager
def local_cluster(workers: int, log: Path | None = None, at: Path | None = None) -> Iterator[Path]:
    """Gives at once the file in which the scheduler will put its address, in a new folder under
    `at`. A worker that dies is replaced."""
    folder = Path(tempfile.mkdtemp(prefix="shaftline-cluster-", dir=at)).absolute()
    scheduler_file = folder / "scheduler.json"
    nodes: list[subprocess.Popen[bytes]] = []
    closing = threading.Event()
    if log is not None:
        log.unlink(missing_ok=True)

    def start(role: str) -> subprocess.Popen[bytes]:
        module = "shaftline.optim.cluster.node"
        command = [*PYTHON, "-m", module, role, str(scheduler_file), str(os.getpid())]
        with (log or Path(os.devnull)).open("ab") as stream:
            environment = os.environ | ONE_THREAD
            return subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stderr=stream, env=environment
            )

    def replace_dead_workers() -> None:
        restarts = _RESTARTS_A_WORKER * workers
        while not closing.wait(_POLL_S):
            for index, node in enumerate(nodes[1:], start=1):
                if restarts and node.poll() is not None:
                    nodes[index] = start("worker")
                    restarts -= 1

    keeper = threading.Thread(target=replace_dead_workers, daemon=True)
    keeper.start()
    try:
        nodes.extend(map(start, ["scheduler", *["worker"] * workers]))
        yield scheduler_file
    finally:
        closing.set()
        keeper.join()
        for node in reversed(nodes):
            if node.poll() is None:
                end_tree(node.pid)
            node.wait()
        shutil.rmtree(folder, ignore_errors=True)
