"""A sensitivity study's files: tables, figures for a paper, and a note on the methods."""

import platform
import re
from collections import Counter
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from shaftline.optim.sensitivity.analysis import INDEX_COLUMNS, KINDS, SensitivityResult
from shaftline.optim.space import Axis
from shaftline.workflow.analyses.sensitivity.figures import drawings
from shaftline.workflow.analyses.sensitivity.wording import cautions, methods
from shaftline.workflow.files import write_text
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.presentation.spreadsheets import write_csv
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.writing.parquet import Provenance, write_parquet

_FIRST = ("response", "variable", "setting", "choice")
_SECOND = ("second_variable", "second_setting", "second_choice")
_FOUND = ("value", "margin", "feasible", "note", "model")
_TABLES = {
    "centre": ("centre.csv", (*_FIRST, *_FOUND)),
    "curve": ("curves.csv", (*_FIRST, *_FOUND)),
    "map": ("maps.csv", (*_FIRST, *_SECOND, *_FOUND)),
    "indices": ("indices.csv", ("response", "variable", *INDEX_COLUMNS, "note", "model")),
}
_LIBRARIES = ("shaftline", "numpy", "scipy", "matplotlib")


def write_sensitivity(analysis: SensitivityResult, out: Path, provenance: Provenance) -> None:
    """`sensitivity.parquet` and the folder `sensitivity`, both in `out`."""
    table, folder = pd.DataFrame(analysis.table), out / "sensitivity"
    for kind, (name, columns) in _TABLES.items():
        if len(rows := table.loc[table.analysis == kind, list(columns)]):
            write_csv(folder / name, Table(kind, columns, list(rows.itertuples(index=False))))
    captions, made = {}, Counter[str]()
    for drawing in drawings(table, Names(analysis.study), analysis.settings.confidence):
        stem = f"{drawing.kind}-{_file_word(drawing.response)}"
        made[stem] += 1
        stem += f"-{made[stem]}" if made[stem] > 1 else ""
        captions[stem] = drawing.caption
        for suffix in ("svg", "pdf"):
            style.save(drawing.figure, folder / f"{stem}.{suffix}")
    write_text(
        folder / "methods.txt", "\n".join(_methods_note(analysis, table, captions, provenance))
    )
    write_parquet(out / "sensitivity.parquet", analysis.table, KINDS, provenance)


def _methods_note(
    analysis: SensitivityResult,
    table: pd.DataFrame,
    captions: dict[str, str],
    provenance: Provenance,
) -> Iterator[str]:
    versions = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    parts = {
        "Methods": methods(analysis.settings, table),
        "Variables": [f"{path}: {_range(axis)}" for path, axis in analysis.space.axes.items()],
        "Designs unsolved or in doubt": cautions(table) or ["None."],
        "Figures, 88 mm wide, as SVG and PDF": [
            f"{stem}: {text}" for stem, text in captions.items()
        ],
        "Versions": [
            f"Python {platform.python_version()}, {versions}",
            f"Table format {provenance.format}, study hash {provenance.study_hash}",
        ],
    }
    yield from (f"Sensitivity study: {analysis.study.name}", "")
    for heading, lines in parts.items():
        yield from (heading, "-" * len(heading), *lines, "")


def _range(axis: Axis) -> str:
    if axis.choices:
        return ", ".join(map(str, axis.choices))
    return f"{axis.low:g} to {axis.high:g}" + (f" in steps of {axis.step:g}" if axis.step else "")


def _file_word(name: str) -> str:
    """Safe on any file system, including those that ignore case."""
    return re.sub(r"[^a-z0-9]+", "_", name.lower())[-80:].strip("_")
