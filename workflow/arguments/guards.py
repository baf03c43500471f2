"""The files that a command is given: errors that name their place, and no result over them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Section
from shaftline.workflow.reading.study_file import referenced_files
from shaftline.workflow.reading.tables import Row, file_and_sheet

_Kind = TypeVar("_Kind", bound=Section)
_Result = TypeVar("_Result")

_MOST_FAULTS = 10


def each_row(rows: Sequence[Row[_Kind]], work: Callable[[_Kind], _Result]) -> list[_Result]:
    """Raises one error that lists each fault at the first row that has it."""
    results: list[_Result] = []
    faults: dict[str, str] = {}
    for row in rows:
        try:
            results.append(work(row.value))
        except InputError as error:
            faults.setdefault(str(error), row.where)
    if faults:
        lines = [f"{where}: {fault}" for fault, where in faults.items()]
        raise InputError("\n".join(lines[:_MOST_FAULTS]))
    return results


@contextmanager
def blamed_on(path: Path | str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def require_readings(readings: Path | None, *, check: bool) -> None:
    if check and readings is None:
        raise InputError("--check has nothing to judge; give --readings")


def spare_inputs(
    outputs: Sequence[Path | None], *, study: Path | None = None, readings: Path | None = None
) -> None:
    inputs = [] if study is None else referenced_files(study)
    inputs += [] if readings is None else [file_and_sheet(readings)[0]]
    wanted = [path for path in outputs if path is not None]
    for path in wanted:
        if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
            raise InputError(f"{path} is one of the inputs; write to another file")
    if len({path.resolve() for path in wanted}) < len(wanted):
        raise InputError("two results would go to the same file; give each its own")
