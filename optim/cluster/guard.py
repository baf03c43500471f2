"""What a worker runs first. It is sent as source, so that it runs under any
Python, and where Shaftline is another version or is missing."""

import pickle
import sys
from importlib import import_module, metadata
from typing import Any


def python_version() -> str:
    """Pickled work is sure to mean the same only under the same minor version."""
    return "Python {}.{}".format(*sys.version_info[:2])


def shaftline_version() -> str:
    try:
        found = import_module("shaftline.optim.cluster.identity").identity()
    except ImportError:
        found = next((each.version for each in metadata.distributions(name="shaftline")), None)
    return "no Shaftline" if found is None else f"Shaftline {found}"


def guarded(python: str, shaftline: str, work: bytes) -> tuple[str | None, Any]:
    """What this worker has in place of what is expected; or None, and the work's result."""
    for expected, look_up in ((python, python_version), (shaftline, shaftline_version)):
        if (found := look_up()) != expected:
            return found, None
    function, item = pickle.loads(work)
    import_module("threadpoolctl").threadpool_limits(1)
    return None, function(item)
