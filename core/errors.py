"""The ways a calculation can end without an answer."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shaftline.core.arrays import Mask

Keys: TypeAlias = tuple[str | int, ...]


class ShaftlineError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(ShaftlineError, ValueError):
    """The input is wrong. The message says where, and how to mend it."""


class SolveError(ShaftlineError):
    """Valid input led to no trustworthy result."""


class DesignError(InputError, SolveError):
    """A fault that shows only as a design is solved: bad input when typed, a row in a sweep."""


class InputWarning(UserWarning):
    """The input is valid, but looks like a slip, such as a value in the wrong unit."""


@dataclass(frozen=True)
class Problem:
    """Something wrong at one place in a study; `where` marks the designs it holds for."""

    keys: Keys
    message: str
    where: bool | np.bool_ | Mask = True

    def under(self, *keys: str | int) -> "Problem":
        return Problem((*keys, *self.keys), self.message, self.where)

    def __str__(self) -> str:
        path = ".".join(map(str, self.keys))
        return f"{path}: {self.message}" if path else self.message
