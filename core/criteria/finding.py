"""What one check finds for one subject in one condition, for every design of a batch."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from shaftline.core.arrays import Array, Real, per_design

ZERO_LIMIT_SCALE = 1.0
"""The margin to a limit of zero is counted in the finding's own unit: 1 kN, 1 mrad."""


@dataclass(frozen=True)
class Finding:
    """A quantity against its limit, in the unit shown to the user.

    Each of `terms` is shaped (designs,) or (designs, places). One term is a signed quantity;
    several are the components of a resultant. The value is that of the worst place. Terms are
    kept, and absolute values left to the resultant, so that an optimiser can see which of them
    are affine.
    """

    subject: str
    condition: str | None
    terms: tuple[Array, ...]
    bound: Literal["max", "min"]
    limit: Real
    unit: str
    source: str
    """Where the limit comes from: a publication, "assumed" or "the study"."""

    @cached_property
    def value(self) -> Array:
        worst = np.max if self.bound == "max" else np.min
        first, *others = (term.reshape(len(term), -1) for term in self.terms)
        if not others:
            return np.asarray(worst(first, axis=1))
        squares = first * first
        for term in others:
            squares = squares + term * term
        return np.asarray(np.sqrt(worst(squares, axis=1)))

    @cached_property
    def margin(self) -> Array:
        limit = per_design(self.limit)
        spare = limit - self.value if self.bound == "max" else self.value - limit
        return spare / np.where(limit == 0, ZERO_LIMIT_SCALE, np.abs(limit))
