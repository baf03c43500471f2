"""A sensitivity study's files: tables, figures for a paper, and a note on the methods."""

import platform
import re
from collections import Counter
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from shaftline.core.study.sensitivity import Sensitivity
from shaftline.optim.sensitivity.analysis import INDEX_COLUMNS, KINDS, Analysis
from shaftline.optim.sensitivity.indices import RESAMPLES
from shaftline.optim.space import Axis
from shaftline.workflow.figures import style
from shaftline.workflow.figures.responses import Names
from shaftline.workflow.figures.sensitivity import drawings
from shaftline.workflow.files import write_text
from shaftline.workflow.writing.spreadsheets import write_csv
from shaftline.workflow.writing.tables import Provenance, write_parquet

_FIRST = ("response", "variable", "setting", "choice")
_SECOND = ("second_variable", "second_setting", "second_choice")
_FOUND = ("value", "margin", "feasible", "note")
_TABLES = {
    "centre": ("centre.csv", (*_FIRST, *_FOUND)),
    "curve": ("curves.csv", (*_FIRST, *_FOUND)),
    "map": ("maps.csv", (*_FIRST, *_SECOND, *_FOUND)),
    "indices": ("indices.csv", ("response", "variable", *INDEX_COLUMNS, "note")),
}
_LIBRARIES = ("shaftline", "numpy", "scipy", "matplotlib")


def write_sensitivity(analysis: Analysis, out: Path, provenance: Provenance) -> None:
    """`sensitivity.parquet` and the folder `sensitivity`, both in `out`."""
    table, folder = pd.DataFrame(analysis.table), out / "sensitivity"
    for kind, (name, columns) in _TABLES.items():
        if len(rows := table.loc[table.analysis == kind, list(columns)]):
            write_csv(folder / name, columns, rows.itertuples(index=False))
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


def methods(settings: Sensitivity, table: pd.DataFrame) -> list[str]:
    """Paragraphs on how the figures of a sensitivity table were found."""
    count, kinds = table.variable.nunique(), set(table.analysis)
    design = "winning" if settings.about == "winner" else "given"
    paragraphs = [
        f"The {design} design was varied and solved with the {settings.model} model, without "
        "optimising it again. Each curve moves one variable"
        f"{', and each map two,' if 'map' in kinds else ''} through at most {settings.points} even "
        "steps of its range, or through all its choices, while the others keep their values."
    ]
    if "indices" in kinds:
        paragraphs.append(
            f"Sobol indices take the {count} variables as independent and uniform over their "
            f"ranges. They come from {settings.samples} base samples of a scrambled Sobol sequence "
            f"with seed {settings.seed}, which is {settings.samples * (count + 2)} designs, by the "
            "saltelli_2010 estimators of scipy.stats.sobol_indices. The "
            f"{100 * settings.confidence:g} % intervals are percentiles of {RESAMPLES} bootstrap "
            "resamples of the base samples, drawn with the same seed."
        )
    return paragraphs


def cautions(table: pd.DataFrame) -> list[str]:
    """Every unsolved or doubtful design of a sensitivity table is counted here."""
    noted = table[table.note.notna()]
    indices = noted[noted.analysis == "indices"].drop_duplicates("response")
    lines = [f"Indices of {row.response}: {row.note}" for row in indices.itertuples()]
    points = table[
        table.analysis.isin(["curve", "map"]) & (table.response == table.response.iloc[0])
    ]
    solved = points.value.notna()
    for notes, what in (
        (points.note[~solved], "could not be solved"),
        (points.note[solved], "carry a warning"),
    ):
        if count := notes.count():
            where = f"{count} of the {len(points)} designs on the curves and maps"
            lines.append(f"{where} {what} ({notes.mode().iloc[0]}).")
    return lines


def _methods_note(
    analysis: Analysis, table: pd.DataFrame, captions: dict[str, str], provenance: Provenance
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
