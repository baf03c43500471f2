"""Imports run one way, and each layer keeps to its job."""

import ast

import pytest

from support import ROOT

PLOTTING_AND_CLUSTERS = ("dask", "distributed", "optuna", "matplotlib", "snakemake", "pandas")
FILES = ("yaml", "openpyxl", "typer", "rich", "jinja2")
FORBIDDEN = {
    "core": ("shaftline.optim", "shaftline.workflow", *PLOTTING_AND_CLUSTERS, *FILES),
    "optim": ("shaftline.workflow", "matplotlib", "snakemake", *FILES),
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_a_layer_imports_nothing_from_above(layer):
    found = {
        (str(path.relative_to(ROOT)), name)
        for path in (ROOT / layer).rglob("*.py")
        for name in imports(path)
    }
    assert any(name.startswith("numpy") for _, name in found)
    assert not {(path, name) for path, name in found if name.startswith(FORBIDDEN[layer])}


def test_studies_hold_no_code():
    assert [path.name for path in (ROOT / "studies").rglob("*.py")] == ["__init__.py"]
