"""What one check finds for one subject in one condition, for every design of a batch."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from shaftline.core.arrays import Array, Real, may_be_nonzero, per_design
from shaftline.core.low_rank import LowRank, greatest_resultant


def margin_scale(limit: Array) -> Array:
    """What a margin is a share of: the limit, or for a limit of zero one of its unit (1 kN)."""
    return np.where(limit == 0, 1.0, np.abs(limit))


@dataclass(frozen=True)
class Finding:
    """A quantity against its limit, in the unit shown to the user.

    Each of `parts` is shaped (designs,) or (designs, places). One part is a signed quantity;
    several are the components of a resultant. The value is that of the worst place. Parts are
    kept, and absolute values left to the resultant, so that an optimiser can see which of them
    are affine.
    """

    subject: str
    condition: str | None
    parts: tuple[Array | LowRank, ...]
    bound: Literal["max", "min"]
    limit: Real
    unit: str
    source: str
    """Where the limit comes from: a publication, "assumed" or "the study"."""
    note: str | None = None
    """What people read in place of the value, such as "lifted by 1.4 mm". Only of one design."""

    def title(self, label: str) -> str:
        """As in the `governing` column: `slope: stern, cold`."""
        return f"{label}: {', '.join(filter(None, (self.subject, self.condition)))}"

    @cached_property
    def terms(self) -> tuple[Array, ...]:
        """The parts, each as a full table."""
        return tuple(part.table() if isinstance(part, LowRank) else part for part in self.parts)

    @cached_property
    def value(self) -> Array:
        products = [part for part in self.parts if isinstance(part, LowRank)]
        if len(products) > 1 and self.bound == "max":
            return greatest_resultant(products)
        first, *others = self.terms
        if not others:
            return self._worst(first)
        if not any(may_be_nonzero(term) for term in others):
            return self._worst(np.abs(first))
        squares = first * first
        for term in others:
            squares = squares + term * term
        return np.sqrt(self._worst(squares))

    @cached_property
    def margin(self) -> Array:
        return self.margin_of(self.value, per_design(self.limit))

    def margin_of(self, value: Array, limit: Array) -> Array:
        """For any table of values, given the limit in a shape that suits it."""
        spare = limit - value if self.bound == "max" else value - limit
        spare /= margin_scale(limit)
        return spare

    def _worst(self, table: Array) -> Array:
        if table.ndim == 1:
            return table
        return np.asarray(table.max(axis=1) if self.bound == "max" else table.min(axis=1))
