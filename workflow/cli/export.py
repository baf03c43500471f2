"""`shaftline export`: results as spreadsheets."""

from pathlib import Path
from typing import Annotated

import typer

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.core.sections.fields import unknown
from shaftline.workflow.arguments.guards import spare_inputs
from shaftline.workflow.arguments.options import AsJson, ModelOption, model_of
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.spreadsheets import table_files, write_tables
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.report.sheets import solution_tables


def command(
    source: Annotated[
        Path,
        typer.Argument(metavar="SOURCE", help="A study file, or the output folder of a run."),
    ],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="A workbook (.xlsx), or .csv for a file a table.")
    ],
    tables: Annotated[
        list[str] | None,
        typer.Option("--table", metavar="NAME", help="Only this table; may be repeated."),
    ] = None,
    model: ModelOption = None,
    best: Annotated[int, typer.Option(min=1, help="How many designs of a run's sweep.")] = 1000,
    as_json: AsJson = False,
) -> None:
    """Write a study's or a run's result tables as XLSX or CSV."""
    if source.is_dir():
        # Imported here, since they bring in Arrow, which a study's tables can do without.
        from shaftline.workflow.pipeline.run_tables import run_tables
        from shaftline.workflow.run_results import Results

        results = Results(source)
        asked = None if model is None else model_of(results.given, model)
        sheets = run_tables(results, asked, best if "sweep" in (tables or ["sweep"]) else 0)
        swept = results.rows("sweep") if "sweep" in results.tables else 0
    else:
        study = load_study(source)
        sheets, swept = solution_tables(Batch(study), model_of(study, model)), 0
    sheets = _chosen(sheets, tables) if tables else sheets
    spare_inputs(table_files(out, sheets), study=None if source.is_dir() else source)
    files = write_tables(out, sheets)
    names = [sheet.title for sheet in sheets]
    if "sweep" in names and swept > best:
        terminal.warn(f"the table sweep has the best {best:,} of {swept:,} designs; see --best")
    if as_json:
        terminal.print_json({"format": FORMAT, "files": list(map(str, files)), "tables": names})
    elif len(files) == 1:
        terminal.say(f"Wrote {out}: {', '.join(names)}")
    else:
        terminal.say("\n".join(f"Wrote {file}" for file in files))


def _chosen(sheets: list[Table], names: list[str]) -> list[Table]:
    known = {sheet.title: sheet for sheet in sheets}
    for name in names:
        if name not in known:
            raise InputError(f"--table: {unknown('table', name, known)}")
    return [known[name] for name in dict.fromkeys(names)]
