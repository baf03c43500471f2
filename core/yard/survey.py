"""The reverse calculation: the offsets that explain a set of readings, whichever bearings carry."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.yard import plan
from shaftline.core.yard.least_squares import COVERAGE_FACTOR, Fit, gauss_newton, linearised
from shaftline.core.yard.measurements import (
    HELD,
    PUSHING,
    Measurement,
    Observation,
    Seating,
    observation_of,
    predict,
)
from shaftline.core.yard.pieces import Equilibrium
from shaftline.core.yard.unknowns import Unknowns

_AS_GOOD = COVERAGE_FACTOR**2
"""Of the sum of squares: a fit that is worse by less than this cannot be ruled out at 95 %."""
_BETTER = 0.1
_WORTH_TRYING = 25


@dataclass(frozen=True)
class Survey:
    """A design, what may lie otherwise in it, and what was measured on it."""

    design: Batch
    unknowns: Unknowns
    observations: list[Observation]

    @classmethod
    def of(
        cls, batch: Batch, readings: Sequence[Measurement], datum: tuple[str, str] | None
    ) -> Self:
        observations = [observation_of(batch, reading) for reading in readings]
        stages = (plan.stages_of(batch.study)[o.state] for o in observations if o.read is None)
        temporary = dict.fromkeys(name for stage in stages for name in stage.temporary_supports)
        side = any(reading.quantity.startswith("side_") for reading in readings)
        return cls(batch, Unknowns.of(batch, list(temporary), datum, side=side), observations)

    @property
    def conditions(self) -> list[str]:
        """In which the coupled line was measured."""
        return list(dict.fromkeys(o.state for o in self.observations if o.read is not None))

    def loosened(self, values: Array) -> tuple[Self, Array]:
        """With every bearing free of its bed, and the same heights in those unknowns."""
        heights = self.unknowns.rises_mm(values).ravel()
        return replace(self, unknowns=self.unknowns.loosened()), heights

    def solve(self, condition: str, seating: Seating, values: Array) -> Equilibrium:
        return seating.solve(self.design, condition, self.unknowns.moves(values))

    def unloaded(self, values: Array) -> frozenset[tuple[str, str]]:
        """Each measured condition with a bearing that the shaft does not touch there."""
        names = list(self.design.study.bearings)
        return frozenset(
            (condition, names[index])
            for condition in self.conditions
            for index in np.flatnonzero(self.solve(condition, PUSHING, values).contact.free)
        )

    def residuals(self, seating: Seating, values: Array) -> Array:
        readings = [observation.measurement for observation in self.observations]
        measured, uncertainty = np.array([(r.value, r.uncertainty) for r in readings]).T
        predicted = predict(self.design, self.observations, self.unknowns.moves(values), seating)
        return np.asarray((predicted - measured) / uncertainty * COVERAGE_FACTOR)

    def fit(self, seating: Seating, start: Array) -> Fit:
        return gauss_newton(partial(self.residuals, seating), start, self.unknowns.allowed)

    def around(self, seating: Seating, values: Array) -> Fit:
        return linearised(partial(self.residuals, seating), values, self.unknowns.allowed)


def best_fits(survey: Survey, *, each_bearing: bool) -> list[tuple[Survey, Fit]]:
    """Weighted least squares from several starts. The best fit comes first, and then any with a
    bearing unloaded that the readings cannot rule out."""
    # Bearings that may pull feel every reading, wherever the design has them: a sure start.
    held = survey.fit(HELD, np.zeros(len(survey.unknowns.allowed))).values
    if each_bearing:
        # From the rigid beds, so that a stiff crankshaft is bent only as far as the readings show.
        survey, held = survey.loosened(held)
        held = survey.fit(HELD, held).values
    first = _fitted(survey, held)
    found = [first, *(_fitted(survey, start) for start in _lifted_off(survey, first[1]))]
    best = min(found, key=lambda each: each[1].chi_square + _BETTER * (each is not first))
    limit = best[1].chi_square + _AS_GOOD
    return [best, *(each for each in found if each is not best and each[1].chi_square < limit)]


def _fitted(survey: Survey, start: Array) -> tuple[Survey, Fit]:
    values = survey.fit(PUSHING, start).values
    # A jack's correction factor depends on which of the other bearings carry load.
    moves = survey.unknowns.moves(values)
    anew = [observation_of(survey.design, o.measurement, moves) for o in survey.observations]
    survey = replace(survey, observations=anew)
    return survey, survey.fit(PUSHING, values)


def _lifted_off(survey: Survey, first: Fit) -> Iterator[Array]:
    """Other starts. A load that grows as its neighbour unloads may fall again once that one is
    free, so a fit that only goes downhill can stop on the wrong side of the corner."""
    for name in survey.design.study.bearings if survey.conditions else ():
        clear = frozenset((condition, name) for condition in survey.conditions)
        trial = survey.around(Seating(held=True, clear=clear), first.values)
        if trial.residuals @ trial.redundancy @ trial.residuals < first.chi_square + _WORTH_TRYING:
            start = first.values + trial.step
            if clear & survey.unloaded(start):
                yield start
