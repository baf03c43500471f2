import pytest
from pipeline.runs import run_here, saved


@pytest.fixture
def study(tmp_path):
    return saved(tmp_path / "study")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def begun(study, out):
    """The output folder as it is before the sweep, which saves a run its first two jobs."""
    run_here(study, out, until="baseline")
    return out


@pytest.fixture(scope="session")
def reference(tmp_path_factory):
    """The folder of an unbroken run of the small study, in one process."""
    folder = tmp_path_factory.mktemp("reference")
    run_here(saved(folder), folder / "out")
    return folder / "out"
