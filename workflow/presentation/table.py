"""The one table type. `terminal`, `html` and `spreadsheets` render it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Literal, Self, TypeAlias

Tone: TypeAlias = Literal["good", "bad", "caution", "quiet", "strong", "plain"]


@dataclass(frozen=True)
class Mark:
    """A value that stands out. Colour is lost in print, so the words must say it too."""

    value: str | float
    tone: Tone = "plain"


@dataclass(frozen=True)
class Band:
    """A row across a table, heading the rows under it."""

    title: str
    text: str = ""


Cell: TypeAlias = str | float | bool | Mark | None
Columns: TypeAlias = Mapping[str, str | tuple[str, int]]
"""For each key its header, or its header and its decimals."""


@dataclass(frozen=True)
class Table:
    """Values under headers. What follows a line break in a header is its unit."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell] | Band]
    _: KW_ONLY
    note: str = ""
    """Sentences that explain the table, after its title."""
    model: str = ""
    """The calculation behind it: a model of the shaft, or any words."""
    decimals: Mapping[str, int] = field(default_factory=dict)
    """By header. Other columns show about four figures, and files keep every digit."""
    name: str = ""
    """Of its sheet or file, if not the title."""
    keys: Sequence[str] = ()
    """The names of its columns in a file, if not the headers."""

    @classmethod
    def of(
        cls,
        title: str,
        columns: Columns,
        records: Iterable[object],
        *,
        note: str = "",
        model: str = "",
        name: str = "",
    ) -> Self:
        """A row for each record, which has the keys of `columns` as attributes or as items."""
        headers = [each if isinstance(each, str) else each[0] for each in columns.values()]
        decimals = dict(each for each in columns.values() if not isinstance(each, str))
        rows = [[_entry(record, key) for key in columns] for record in records]
        keys = list(columns)
        return cls(
            title, headers, rows, note=note, model=model, decimals=decimals, name=name, keys=keys
        )

    @classmethod
    def by_name(
        cls,
        title: str,
        first: str,
        columns: Columns,
        records: Iterable[tuple[str, object]],
        *,
        note: str = "",
        model: str = "",
    ) -> Self:
        """Like `of`, with each record's name under `first`, and without the empty columns."""
        named = list(records)
        table = cls.of(title, columns, (record for _, record in named), note=note, model=model)
        rows = [[name, *row] for (name, _), row in zip(named, table.body, strict=True)]
        keys, headers = [first.lower(), *table.keys], [first, *table.headers]
        return replace(table, keys=keys, headers=headers, rows=rows).without_empty_columns()

    @classmethod
    def of_keys(cls, name: str, records: Iterable[Mapping[str, object]]) -> Self:
        """For a file: a column for each key that any record has."""
        rows = list(records)
        return cls.of(name, {key: key for row in rows for key in row}, rows)

    @property
    def body(self) -> list[Sequence[Cell]]:
        """The rows without the bands."""
        return [row for row in self.rows if not isinstance(row, Band)]

    def with_columns(self, kept: Sequence[int]) -> Self:
        return replace(
            self,
            headers=[self.headers[i] for i in kept],
            keys=self.keys and [self.keys[i] for i in kept],
            rows=[row if isinstance(row, Band) else [row[i] for i in kept] for row in self.rows],
        )

    def without_empty_columns(self) -> Self:
        """The first column always stays."""
        body, others = self.body, range(1, len(self.headers))
        return self.with_columns([0, *(i for i in others if any(r[i] is not None for r in body))])


def value_of(cell: Cell) -> str | float | None:
    return cell.value if isinstance(cell, Mark) else cell


def _entry(record: object, key: str) -> Cell:
    value: Cell = record.get(key) if isinstance(record, Mapping) else getattr(record, key)
    return value
