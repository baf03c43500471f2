"""Loaded by every process of a run under test, to hold it at a known point of its work.

A test that raced the run to strike "during the sweep" would fail whenever the machine was busy.
"""

import os
import sys
import time
from pathlib import Path

GATES = Path(os.environ["SHAFTLINE_TEST_GATES"])
PART, TRIALS = "part-000008", 11
"""The middle of the sweep, and of the search's second round."""


def hold(gate):
    if (GATES / gate).exists():
        (GATES / f"{gate}.reached").touch()
    while (GATES / gate).exists():
        time.sleep(0.05)


def watch(event, arguments):
    if event == "os.rename" and Path(arguments[1]).name.startswith(PART):
        hold("sweep")
    elif event == "open" and arguments[1] == "a" and str(arguments[0]).endswith("search.journal"):
        stored = Path(arguments[0]).read_bytes().count(b'"datetime_complete"')
        if stored >= TRIALS:
            hold("search")


sys.addaudithook(watch)
