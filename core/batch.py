"""Many designs of one study, solved together."""

from collections.abc import Callable, Hashable, Sequence
from copy import copy
from dataclasses import fields, is_dataclass, replace
from typing import Any, Generic, Self, TypeVarTuple, cast

import numpy as np
from pydantic import BaseModel
from typing_extensions import TypeVar

from shaftline.core.arrays import Mask
from shaftline.core.errors import SolveError
from shaftline.core.sections.base import BaseStudy

_Study = TypeVar("_Study", bound=BaseStudy, default=BaseStudy, covariant=True)

_Result = TypeVar("_Result")
_Arguments = TypeVarTuple("_Arguments")


class Batch(Generic[_Study]):
    """A study whose numeric fields may hold one value a design, and what is known of it so far.

    `Batch(study)` is the one design as written, and raises when that cannot be solved.
    `Batch(study, size)` records the reason for each such design and carries on with the rest.

    The contact and film models start each design from the nearest one before it, here or in
    `near`. A `linearised` batch is not solved at all: each design takes one step with the converged
    Jacobian of `near`, which is one design, so its difference from that is a derivative.
    """

    def __init__(
        self,
        study: _Study,
        size: int | None = None,
        *,
        near: "Batch | None" = None,
        linearised: bool = False,
    ) -> None:
        if linearised and (near is None or near.size != 1):
            raise ValueError("a batch is linearised about one design")
        self.study = study
        self.size: int = 1 if size is None else size
        self.near = None if near is None else near._without_ancestors()
        self.linearised = linearised
        self.refusals: dict[str, Mask] = {}
        self.flags: dict[str, Mask] = {}
        self._raises = size is None
        self._known: dict[Hashable, Any] = {}

    def once(
        self, compute: Callable[[Self, *_Arguments], _Result], *arguments: *_Arguments
    ) -> _Result:
        """`compute(batch, *arguments)`, shared by all who ask for it, as is its SolveError."""
        key = (compute, *arguments)
        if key not in self._known:
            try:
                self._known[key] = compute(self, *arguments)
            except SolveError as error:
                self._known[key] = error
        if isinstance(known := self._known[key], SolveError):
            raise known
        return cast(_Result, known)

    def split(self, value: _Result) -> list[_Result]:
        """A record, or a part of the study, as each design has it."""
        return _split(value, self.size, in_study=False) or [value] * self.size

    def row(self, row: int) -> Mask:
        """Where to refuse or flag one design."""
        return np.asarray(np.arange(self.size) == row)

    def refuse(self, where: bool | np.bool_ | Mask, reason: str) -> None:
        """Mark designs whose results are not to be used."""
        if self._raises and np.any(where):
            raise SolveError(reason)
        self._mark(self.refusals, where, reason)

    def flag(self, where: bool | np.bool_ | Mask, warning: str) -> None:
        """Mark designs whose results must be read with a warning."""
        self._mark(self.flags, where, warning)

    def each(self, compute: Callable[[int], _Result]) -> list[_Result]:
        """`compute(row)` for every design. One that raises is refused, and another's result holds
        its place. If all raise, so does this."""
        found: dict[int, _Result] = {}
        for row in range(self.size):
            try:
                found[row] = compute(row)
            except SolveError as error:
                self._mark(self.refusals, self.row(row), str(error))
                if self._raises or (row == self.size - 1 and not found):
                    raise
        placeholder = next(iter(found.values()))
        return [found.get(row, placeholder) for row in range(self.size)]

    def _mark(self, marks: dict[str, Mask], where: bool | np.bool_ | Mask, text: str) -> None:
        if np.any(where):
            marks[text] = marks.get(text, np.zeros(self.size, dtype=bool)) | where

    def _without_ancestors(self) -> Self:
        """The same batch but for its own neighbour, or a chain of them would stay in memory."""
        twin = copy(self)
        twin.near = self.near if self.linearised else None
        return twin


def stacked(records: Sequence[_Result]) -> _Result:
    """One record a design, as one whose fields have a design axis. A single record stays as it is.
    A field is None if it is so in every design, and else NaN in those where it is."""
    first: Any = records[0]
    if len(records) > 1:
        table = {f.name: [getattr(record, f.name) for record in records] for f in fields(first)}
        first = replace(first, **{name: _column(values) for name, values in table.items()})
    return cast(_Result, first)


def _column(values: list[Any]) -> Any:
    if all(value is None for value in values):
        return None
    return np.array([np.nan if value is None else value for value in values])


def _split(value: Any, size: int, in_study: bool) -> list[Any] | None:
    """None if nothing in it differs by design. A field of the study becomes a number, and any
    other array keeps a design axis of length one."""
    if isinstance(value, np.ndarray):
        if in_study:
            return list(np.broadcast_to(value, size).tolist())
        return list(value[:, None]) if value.ndim and len(value) == size > 1 else None
    if value is None or isinstance(value, str | int | float):
        return None
    entries: dict[Any, Any] = {}
    if isinstance(value, BaseModel):
        entries, in_study = {name: vars(value)[name] for name in type(value).model_fields}, True
    elif isinstance(value, dict):
        entries = value
    elif isinstance(value, list | tuple):
        entries = dict(enumerate(value))
    elif is_dataclass(value):
        entries = {field.name: getattr(value, field.name) for field in fields(value)}
    parts = {key: own for key, entry in entries.items() if (own := _split(entry, size, in_study))}
    changes = ({key: own[row] for key, own in parts.items()} for row in range(size))
    return [_changed(value, change) for change in changes] if parts else None


def _changed(value: Any, changes: dict[Any, Any]) -> Any:
    if isinstance(value, BaseModel):
        return value.model_copy(update=changes)
    if isinstance(value, dict):
        return value | changes
    if isinstance(value, list | tuple):
        return type(value)(changes.get(index, entry) for index, entry in enumerate(value))
    return replace(value, **changes)
