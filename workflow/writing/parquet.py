"""Result tables as Parquet, with a declared schema and a record of where they came from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Model
from shaftline.optim.space import Kind, Table
from shaftline.workflow.files import FORMAT, check_format, write_bytes

MODEL = "model"
"""The last column. It repeats the metadata, which a data frame or a spreadsheet would lose."""

_PREFIX = "shaftline."
_TYPES = {"float": pa.float64(), "int": pa.int64(), "string": pa.string(), "bool": pa.bool_()}
_ROWS_AT_ONCE = 65_536
_LOOKED_AT = 64
_FILTERED = ["design", "feasible", "margin"]
"""Only these get the statistics by which a reader skips rows, since those take time."""


@dataclass(frozen=True)
class Provenance:
    """A table's file metadata."""

    study_hash: str
    """Of those sections of the study on which the table depends."""
    seed: int
    model: Model | None = None
    """The model that scored every row."""
    version: str = field(default_factory=lambda: version("shaftline"))
    format: int = FORMAT


def encoded(table: Table, kinds: Mapping[str, Kind], provenance: Provenance) -> bytes:
    """The columns named in `kinds` as a Parquet file. Empty cells become nulls of their type."""
    metadata = {_PREFIX + k: str(v) for k, v in asdict(provenance).items() if v is not None}
    columns = {name: _arrow(table[name], kind) for name, kind in kinds.items()}
    if provenance.model is not None:
        columns[MODEL] = pa.repeat(provenance.model, len(table[next(iter(kinds))]))
    # Real numbers seldom repeat, and looking for repeats would take longer than scoring them.
    texts = [name for name, column in columns.items() if column.type == _TYPES["string"]]
    sink = pa.BufferOutputStream()
    # Nor do they compress, unless they are much alike.
    packing = {name: "snappy" if _repeats(column) else "none" for name, column in columns.items()}
    whole = pa.table(columns, metadata=metadata)
    pq.write_table(
        whole, sink, use_dictionary=texts, compression=packing, write_statistics=_FILTERED
    )
    return bytes(sink.getvalue())


def _arrow(cells: Any, kind: Kind) -> Any:
    # A column of errors or warnings is mostly empty, which is quicker seen than converted.
    if kind == "string" and not np.count_nonzero(cells):
        return pa.nulls(len(cells), _TYPES[kind])
    return pa.array(cells, _TYPES[kind], from_pandas=True)


def _repeats(column: Any) -> bool:
    first = column[:_LOOKED_AT]
    return bool(column.type != _TYPES["float"] or len(first.unique()) < len(first))


def write_parquet(
    path: Path, table: Table, kinds: Mapping[str, Kind], provenance: Provenance
) -> None:
    write_bytes(path, encoded(table, kinds, provenance))


def read_parquet(path: Path, columns: Sequence[str] | None = None) -> Table:
    """The whole of one file."""
    with _opened(path) as file:
        return _as_table(_named(file.read(columns, use_threads=False), columns))


def read_in_pieces(path: Path, columns: Sequence[str] | None = None) -> Iterator[Table]:
    """A file or a dataset in order, in pieces of bounded size."""
    for part in _files_of(path):
        with _opened(part) as file:
            for piece in file.iter_batches(_ROWS_AT_ONCE, columns=columns, use_threads=False):
                yield _as_table(_named(piece, columns))


def row_count(path: Path) -> int:
    def rows(part: Path) -> int:
        with _opened(part) as file:
            return int(file.metadata.num_rows)

    return sum(map(rows, _files_of(path)))


def _files_of(path: Path) -> list[Path]:
    return sorted(path.glob("part-*.parquet")) if path.is_dir() else [path]


def _opened(path: Path) -> pq.ParquetFile:
    try:
        file = pq.ParquetFile(path)
    except pa.ArrowInvalid:
        raise InputError(f"{path} is not a whole Parquet file; delete it and run again") from None
    try:
        found = (file.schema_arrow.metadata or {}).get(f"{_PREFIX}format".encode(), b"")
        if not found.isdigit():
            raise InputError(f"{path} is not a result table of Shaftline: it has no format")
        check_format(path, int(found))
    except InputError:
        file.close()  # or Windows would not let it be replaced
        raise
    return file


def _named(arrow: pa.Table, columns: Sequence[str] | None) -> pa.Table:
    """Parquet takes a name for a prefix too, and passes over one that it lacks in silence."""
    return arrow if columns is None else arrow.select(list(columns))


def _as_table(arrow: pa.Table) -> Table:
    return {
        name: column.to_numpy(zero_copy_only=False)
        for name, column in zip(arrow.schema.names, arrow.columns, strict=True)
    }
