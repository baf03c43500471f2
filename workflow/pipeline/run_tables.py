"""A run's results as tables."""

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Model
from shaftline.core.sections.paths import locate
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.report.sheets import solution_tables
from shaftline.workflow.run_results import Results


def run_tables(results: Results, model: Model | None, best: int) -> list[Table]:
    """The winner's tables, then the run's own. Of the sweep, so many of the `best` designs."""
    sheets = []
    if (results.folder / "best.yaml").exists():
        sheets += solution_tables(Batch(results.best), results.best.deciding_model(model))
        if results.given.variables:
            sheets.insert(1, _winner(results))
    for name in filter(results.rows, results.tables):
        headers = list(next(results.pieces(name)))
        pieces = results.pieces(name)
        if name == "sweep":
            pieces = iter([results.ranking(name, best)] if best else [])
        columns = ([piece[header].tolist() for header in headers] for piece in pieces)
        rows = [row for piece in columns for row in zip(*piece, strict=True)]
        sheets.append(Table(name, headers, rows))
    if not sheets:
        mend = "name a study file, or the output folder of `shaftline run`"
        raise InputError(f"{results.folder} holds no results; {mend}")
    return sheets


def _winner(results: Results) -> Table:
    rows = [
        [path, locate(results.given, path).value, locate(results.best, path).value]
        for path in results.given.variables
    ]
    return Table("winner", ("variable", "as_given", "winner"), rows)
