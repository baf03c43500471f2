"""`python -m benchmarks [peers] [profile] [quick] [scale] [optimisers] [design]`, or else all."""

import os
import platform
import sys

from threadpoolctl import threadpool_limits

from benchmarks import design, films, optimisers, quick, scale, sweeps, whirling
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.presentation.terminal import show


def peers() -> None:
    headers = ("work, on one core", "Shaftline", "peer", "", "ratio", "goal", "agreement")
    races = [*sweeps.races(), *films.races(), *whirling.races()]
    show(Table("Beside the peers", headers, [race.row() for race in races]))


PARTS = {
    "peers": peers,
    "profile": sweeps.print_profile,
    "quick": quick.main,
    "scale": scale.main,
    "optimisers": optimisers.main,
    "design": design.main,
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(__doc__)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for part in sys.argv[1:] or PARTS:
        with threadpool_limits(1):
            PARTS[part]()
