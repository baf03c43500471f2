"""A (designs, places) table kept as its two factors, for when only its peak is wanted."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from shaftline.core.arrays import Array, side_by_side

_CACHED_NUMBERS = 60_000
_MANY_DESIGNS = 2048
_SAMPLE = 32
_ROUNDING = 1e-12


@dataclass(frozen=True)
class LowRank:
    weights: Array
    """Shaped (designs, rank)."""
    basis: Array
    """Shaped (rank, places), and the same for every design."""

    @classmethod
    def sum(cls, parts: Sequence[Self]) -> Self:
        """What all designs share is gathered into one row of the basis."""
        own = [part for part in parts if len(part.weights) > 1]
        shared = [part.table() for part in parts if len(part.weights) == 1]
        weights = side_by_side(np.ones((1, 1)), *(part.weights for part in own))
        first = np.sum([np.zeros((1, parts[0].basis.shape[1])), *shared], axis=0)
        return cls(weights, np.concatenate([first, *(part.basis for part in own)]))

    def table(self) -> Array:
        return np.asarray(self.basis.T @ self.weights.T).T

    def scaled(self, row: Array) -> Self:
        return type(self)(self.weights, self.basis * row)

    def beside(self, table: Array) -> Self:
        """With a few more places, given in full."""
        (rank, places), more = self.basis.shape, table.shape[1]
        basis = np.zeros((rank + more, places + more))
        basis[:rank, :places], basis[rank:, places:] = self.basis, np.eye(more)
        return type(self)(side_by_side(self.weights, table), basis)

    def on_principal_axes(self) -> tuple[Self, Array, Array]:
        """The same table without the directions in which no design differs, and bounds on each
        place's absolute value over the designs, from a box around the weights. Any box gives true
        bounds, and one along their principal axes gives close ones."""
        sample = np.nan_to_num(self.weights[:_SAMPLE], posinf=0, neginf=0)
        axes = np.linalg.svd(sample - sample[0], full_matrices=len(sample) < len(self.basis))[2]
        along, basis = axes @ self.weights.T, axes @ self.basis
        low, high = along.min(axis=1), along.max(axis=1)
        middle, spread = (high + low) / 2, (high - low)[:, None] / 2 * np.abs(basis)
        size, reach = np.abs(middle @ basis), spread.sum(axis=0)
        # The last axes of the decomposition are those in which the designs differ least.
        varied = np.flatnonzero(~(spread.max(axis=1) <= _ROUNDING * (size + reach).max()))
        rank, reduced = int(varied.max(initial=-1)) + 1, self
        if rank + 1 < len(basis):
            along[rank] = 1
            basis[rank] = middle[rank:] @ basis[rank:]
            reduced = type(self)(along[: rank + 1].T, basis[: rank + 1])
        return reduced, np.maximum(size - reach, 0), size + reach


def greatest_resultant(components: Sequence[LowRank]) -> Array:
    """Over the places, formed a few designs at a time so that it stays in the processor's cache."""
    designs = max(len(c.weights) for c in components)
    if designs >= _MANY_DESIGNS:
        components = _pruned(components)
    places = components[0].basis.shape[1]
    own = [(c.basis.T.copy(), c.weights.T) for c in components if len(c.weights) == designs]
    shared = sum(c.table().T ** 2 for c in components if len(c.weights) < designs)
    needs_squares = len(own) > 1 or np.any(shared)
    step = max(_CACHED_NUMBERS // places, 8)
    peaks = np.empty(designs)
    for start in range(0, designs, step):
        rows = slice(start, start + step)
        first, *others = (basis @ weights[:, rows] for basis, weights in own)
        if needs_squares:
            np.square(first, out=first)
            first += sum((np.square(other, out=other) for other in others), shared)
            np.sqrt(first.max(axis=0), out=peaks[rows])
        else:
            np.abs(first, out=first).max(axis=0, out=peaks[rows])
    return peaks


def _pruned(components: Sequence[LowRank]) -> list[LowRank]:
    """Leaves out each place that is, in every design, below what another always reaches."""
    reduced, *bounds = zip(*(each.on_principal_axes() for each in components), strict=True)
    least, most = np.linalg.norm(bounds, axis=1)
    kept = ~(most < 0.999 * least.max())
    return [LowRank(each.weights, each.basis[:, kept]) for each in reduced]
