"""A process of the local cluster: `python -m shaftline.optim.cluster.node ROLE FILE OWNER`."""

import asyncio
import gc
import signal
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from shaftline.optim.cluster.processes import end_with

_HOST = "127.0.0.1"
# Dask serves HTTP on every interface unless told this, whatever `host` says.
_ON_LOOPBACK = {"host": _HOST, "protocol": "tcp", "dashboard_address": f"{_HOST}:0"}


async def _serve(role: str, scheduler_file: Path) -> None:
    import dask

    # The user's settings are for their own clusters. This one has no certificates, for example.
    dask.config.refresh(paths=[], env={})
    from distributed import Scheduler, Worker

    dask.config.set(
        {
            # Nobody reads these gauges here, and they take a few per cent of a core in each node.
            "distributed.worker.profile.enabled": False,
            "distributed.admin.tick.interval": "1s",
            "distributed.admin.system-monitor.interval": "10s",
            "distributed.scheduler.http.routes": [],
            "distributed.worker.http.routes": [],
            "temporary-directory": str(scheduler_file.parent),
        }
    )
    settings: dict[str, Any] = _ON_LOOPBACK | {"scheduler_file": str(scheduler_file)}
    node: Any
    if role == "scheduler":
        node = Scheduler(port=0, dashboard=False, **settings)
    else:
        import_module("shaftline.optim.sweep")  # while the scheduler is starting
        gc.freeze()  # what is loaded stays, and need not be searched for garbage
        node = Worker(nthreads=1, memory_limit=0, **settings)
    async with node:
        await node.finished()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the owner to act on
    end_with(int(sys.argv[3]))
    asyncio.run(_serve(sys.argv[1], Path(sys.argv[2])))
