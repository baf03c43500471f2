"""Many designs of one study, solved together."""

from collections.abc import Callable, Hashable
from typing import Any, Generic, Self, TypeVarTuple, cast

import numpy as np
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
    """

    def __init__(self, study: _Study, size: int | None = None) -> None:
        self.study = study
        self.size = 1 if size is None else size
        self.refusals: dict[str, Mask] = {}
        self.flags: dict[str, Mask] = {}
        self._raises = size is None
        self._known: dict[Hashable, Any] = {}

    def once(
        self, compute: Callable[[Self, *_Arguments], _Result], *arguments: *_Arguments
    ) -> _Result:
        """`compute(batch, *arguments)`, shared by all who ask for it."""
        key = (compute, *arguments)
        if key not in self._known:
            self._known[key] = compute(self, *arguments)
        return cast(_Result, self._known[key])

    def refuse(self, where: bool | np.bool_ | Mask, reason: str) -> None:
        """Mark designs whose results are not to be used."""
        if self._raises and np.any(where):
            raise SolveError(reason)
        self._mark(self.refusals, where, reason)

    def flag(self, where: bool | np.bool_ | Mask, warning: str) -> None:
        """Mark designs whose results must be read with a warning."""
        self._mark(self.flags, where, warning)

    def _mark(self, marks: dict[str, Mask], where: bool | np.bool_ | Mask, text: str) -> None:
        if np.any(where):
            marks[text] = marks.get(text, np.zeros(self.size, dtype=bool)) | where
