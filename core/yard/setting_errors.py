"""The lines that a yard may build within its tolerances, as moves of the bearings.

A vector of errors holds each as a share of its tolerance, from -1 to 1.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model
from shaftline.core.units import MM, PERCENT
from shaftline.core.yard import plan
from shaftline.core.yard.least_squares import jacobian
from shaftline.core.yard.models import equilibrium_of
from shaftline.core.yard.setups import Moves, Setup
from shaftline.core.yard.unknowns import Assumptions, Unknowns, freedoms_of

_UNSEEN = 1e-3
"""Of the jacks' greatest response: a move that they feel less is not one that they set."""
_CHORD_STEPS, _NEAR_ENOUGH = 6, 2e-3


class SettingErrors(Protocol):
    count: int
    sideways: Sequence[int]
    """The errors whose worse sign no derivative shows, since a line is often alike either way."""

    def moves(self, errors: Array) -> Moves: ...

    def worst(self, rates: Array) -> Array:
        """The errors that make least of a quantity with these derivatives."""


class FlangeErrors:
    """Of gap, sag, side gap and side sag at each flange. Each moves all the bearings forward of the
    flange as a rigid body, and turns their bores."""

    def __init__(self, batch: Batch, flanges: Sequence[str]) -> None:
        self._batch, self._flanges = batch, flanges
        self.count = 4 * len(flanges)
        self.sideways: Sequence[int] = [index for index in range(self.count) if index % 4 > 1]

    def moves(self, errors: Array) -> Moves:
        batch = self._batch
        x = np.array([scalar(seat.x) for seat in line_of(batch).seats.values()])
        shifts, turns = np.zeros((2, 2, len(x)))
        for name, own in zip(self._flanges, errors.reshape(-1, 2, 2), strict=True):
            flange = batch.study.flanges[name]
            lever = x - float(flange.x_mm) * MM
            turn = own[:, :1] * flange.gap_tolerance_mm * MM / plan.flange_diameter(batch, name)
            shifts += (lever > 0) * (own[:, 1:] * flange.sag_tolerance_mm * MM + turn * lever)
            turns += (lever > 0) * turn
        names = batch.study.bearings
        return Moves(*(dict(zip(names, row.tolist(), strict=True)) for row in (*shifts, *turns)))

    def worst(self, rates: Array) -> Array:
        return np.where(rates > 0, -1.0, 1.0)


class JackErrors:
    """Of the reaction of each jacked bearing. They come of the least moves of those bearings, or of
    their beds, that give them."""

    sideways: Sequence[int] = ()

    def __init__(
        self, batch: Batch, model: Model, condition: str, tolerances_pct: Mapping[str, float]
    ) -> None:
        self._batch, self._model = batch, model
        self._setup = Setup(condition, held=model == "linear")
        bearings = batch.study.bearings
        self._design = batch.once(equilibrium_of, model, self._setup).reactions
        # A bearing that carries nothing has no tolerance.
        loaded = [n for n in tolerances_pct if self._design[list(bearings).index(n)] > 0]
        self._rows = [list(bearings).index(name) for name in loaded]
        self._allowed = self._design[self._rows] * [tolerances_pct[n] * PERCENT for n in loaded]
        self.count = len(loaded)
        seats = dict.fromkeys(bearings[name].group or name for name in tolerances_pct)
        freedoms = [freedom for seat in seats for freedom in freedoms_of(batch, seat)]
        every = Unknowns.of(batch, {}, Assumptions(), side=False)
        self._unknowns = replace(every, freedoms=freedoms)
        rates = jacobian(self._errors, np.zeros(len(freedoms)), np.eye(len(freedoms)))
        # On two bearings no move changes a load, and the rates are rounding alone.
        rates[np.abs(rates) < _UNSEEN**2] = 0
        self._inverse = np.linalg.pinv(rates, rcond=_UNSEEN)
        self._impossible = np.eye(self.count) - rates @ self._inverse

    def moves(self, errors: Array) -> Moves:
        """By the chord method, since a bedded shaft's loads are not linear in the moves."""
        values = self._inverse @ errors
        if self._model == "linear" or np.abs(errors).max(initial=0) < _NEAR_ENOUGH:
            return self._unknowns.moves(values)
        wanted, tried = errors - self._impossible @ errors, []
        for _ in range(_CHORD_STEPS):
            left = wanted - self._errors(values)
            tried.append((np.abs(left).max(), values))
            if tried[-1][0] < _NEAR_ENOUGH:
                break
            values = values + self._inverse @ left
        return self._unknowns.moves(min(tried, key=lambda each: each[0])[1])

    def worst(self, rates: Array) -> Array:
        """Where statics ties the reactions together, that is a linear programme."""
        if np.abs(self._impossible).max() < _UNSEEN:
            return np.where(rates > 0, -1.0, 1.0)
        from scipy.optimize import linprog

        ties = np.linalg.svd(self._impossible)[2][: round(np.trace(self._impossible))]
        return np.asarray(linprog(rates, A_eq=ties, b_eq=np.zeros(len(ties)), bounds=(-1, 1)).x)

    def _errors(self, values: Array) -> Array:
        state = equilibrium_of(self._batch, self._model, self._setup, self._unknowns.moves(values))
        return np.asarray((state.reactions - self._design)[self._rows] / self._allowed)
