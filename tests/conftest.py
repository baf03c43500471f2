import os

# Tests run side by side on few cores; this must be set before NumPy is first imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import subprocess

import pytest
from hypothesis import settings

from shaftline.workflow.cli.app import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_inherited_width(monkeypatch):
    """The test runner's own width would wrap what commands print."""
    monkeypatch.delenv("COLUMNS", raising=False)


@pytest.fixture
def cli(capsys):
    """The command in this process, which is quicker than `support.run` and returns the same."""

    def call(*arguments):
        with pytest.raises(SystemExit) as end:
            main([str(argument) for argument in arguments])
        return subprocess.CompletedProcess(arguments, end.value.code, *capsys.readouterr())

    return call
