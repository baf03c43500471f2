"""Reading the output folder of a run. Nothing here holds a whole sweep in memory."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from pydantic import TypeAdapter

from shaftline.core.errors import InputError
from shaftline.core.study import Study
from shaftline.optim.objectives import ranked
from shaftline.optim.space import Table
from shaftline.optim.sweep import joined, taken
from shaftline.workflow.files import FORMAT, check_format
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.run_records import Baseline, Winner
from shaftline.workflow.writing.parquet import read_in_pieces, row_count

TABLES = ("sweep", "trials", "pareto", "sensitivity", "comparison")

_Record = TypeVar("_Record")


@dataclass(frozen=True)
class Results:
    """A table is named without its suffix, as in `TABLES`."""

    folder: Path

    @cached_property
    def given(self) -> Study:
        """The study as it was run, with its variables."""
        return load_study(self._existing("given.yaml"))

    @cached_property
    def best(self) -> Study:
        return load_study(self._existing("best.yaml"))

    @cached_property
    def baseline(self) -> Baseline:
        return self._record("baseline.json", Baseline)

    @cached_property
    def winner(self) -> Winner:
        return self._record("winner.json", Winner)

    @property
    def tables(self) -> list[str]:
        """Those that this folder has."""
        return [name for name in TABLES if self.path(name).exists()]

    def path(self, table: str) -> Path:
        return self.folder / f"{table}.parquet"

    def rows(self, table: str) -> int:
        return row_count(self._existing(self.path(table).name))

    def pieces(self, table: str, columns: Sequence[str] | None = None) -> Iterator[Table]:
        """In the order of the designs, some tens of thousands of rows at a time."""
        return read_in_pieces(self._existing(self.path(table).name), columns)

    def ranking(self, table: str, count: int) -> Table:
        """The best designs of the sweep or of the trials, best first."""

        def leaders(*tables: Table) -> Table:
            both = joined(tables)
            return taken(both, ranked(self.given, both)[:count])

        return reduce(leaders, map(leaders, self.pieces(table)))

    def sample(self, table: str, count: int, columns: Sequence[str] | None = None) -> Table:
        """So many rows, the same each time. They are drawn at random, since every n-th row of a
        grid or of a Sobol sequence would miss whole regions."""
        size = self.rows(table)
        drawn = np.sort(np.random.default_rng(0).choice(size, min(count, size), replace=False))
        kept, start = [], 0
        for piece in self.pieces(table, columns):
            stop = start + len(next(iter(piece.values())))
            kept.append(taken(piece, drawn[(start <= drawn) & (drawn < stop)] - start))
            start = stop
        return joined(kept)

    def _record(self, name: str, kind: type[_Record]) -> _Record:
        path = self._existing(name)
        try:
            content: dict[str, Any] = dict(json.loads(path.read_bytes()))
            found = int(content["format"])
            if found <= FORMAT:
                # A verdict's keys stand beside its record's own.
                verdict = content | {"checks": content.get("criteria")}
                record = TypeAdapter(kind).validate_python(content | {"verdict": verdict})
        except (ValueError, TypeError, KeyError):
            raise InputError(f"{path} is not a result of Shaftline") from None
        check_format(path, found)
        return record

    def _existing(self, name: str) -> Path:
        if not (path := self.folder / name).exists():
            raise InputError(f"{self.folder} has no {name}; `shaftline run` writes it when asked")
        return path
