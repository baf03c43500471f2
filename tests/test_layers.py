"""What the floors in .importlinter cannot say."""

import ast
from functools import cache

from support import ROOT, STUDIES

HEAVY = {
    *("dask", "distributed", "highspy", "jinja2", "matplotlib", "numba", "openpyxl", "optuna"),
    *("pandas", "pyarrow", "python_calamine", "scipy", "snakemake", "xlrd"),
}
"""Libraries that would slow the start of a command that does not need them."""

SOURCES = {
    ".".join(("shaftline", *path.relative_to(ROOT).with_suffix("").parts)): ast.parse(
        path.read_bytes()
    )
    for folder in ("core", "optim", "workflow")
    for path in (ROOT / folder).rglob("*.py")
}


def imported(node):
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if not isinstance(node, ast.ImportFrom):
        return []
    inner = (f"{node.module}.{alias.name}" for alias in node.names)
    return [name if name in SOURCES else node.module for name in inner]


@cache
def is_heavy(name):
    """Whether importing it loads one of the heavy libraries."""
    if name not in SOURCES:
        return name.partition(".")[0] in HEAVY
    return any(is_heavy(other) for node in SOURCES[name].body for other in imported(node))


def test_a_function_imports_only_for_the_sake_of_a_heavy_library():
    inside = {
        (module, name)
        for module, tree in SOURCES.items()
        for function in ast.walk(tree)
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        for name in imported(node)
    }
    assert inside
    assert sorted(each for each in inside if not is_heavy(each[1])) == []


def test_studies_hold_no_code():
    assert [path.name for path in STUDIES.rglob("*.py")] == ["__init__.py"]
