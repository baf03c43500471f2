"""A run's results as tables."""

from collections.abc import Iterable, Iterator

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Model
from shaftline.core.sections.paths import locate
from shaftline.optim.space import Table
from shaftline.workflow.pipeline.results import Results
from shaftline.workflow.writing.solution_tables import solution_tables
from shaftline.workflow.writing.spreadsheets import Sheet


def run_tables(results: Results, model: Model, best: int) -> list[Sheet]:
    """The winner's tables, then the run's own. Of the sweep, so many of the `best` designs."""
    sheets = []
    if (results.folder / "best.yaml").exists():
        sheets += solution_tables(Batch(results.best), model)
        if results.given.variables:
            sheets.insert(1, _winner(results))
    for name in filter(results.rows, results.tables):
        headers = list(next(results.pieces(name)))
        pieces = _leaders(results, best) if name == "sweep" else results.pieces(name)
        sheets.append(Sheet(name, headers, _rows(pieces, headers)))
    if not sheets:
        mend = "name a study file, or the output folder of `shaftline run`"
        raise InputError(f"{results.folder} holds no results; {mend}")
    return sheets


def _winner(results: Results) -> Sheet:
    rows = [
        [path, locate(results.given, path).value, locate(results.best, path).value]
        for path in results.given.variables
    ]
    return Sheet("winner", ("variable", "as_given", "winner"), rows)


def _leaders(results: Results, count: int) -> Iterator[Table]:
    """A generator, so that a long sweep is read only if its table is asked for."""
    yield results.ranking("sweep", count)


def _rows(pieces: Iterable[Table], headers: list[str]) -> Iterator[tuple[object, ...]]:
    for piece in pieces:
        yield from zip(*(piece[header].tolist() for header in headers), strict=True)
