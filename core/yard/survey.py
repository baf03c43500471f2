"""The offsets that explain a set of readings, whichever bearings carry load."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.yard.least_squares import DEVIATIONS, Fit, fit, linearised
from shaftline.core.yard.measurements import HELD, PUSHING, Probe, Seating, predict, probe_of
from shaftline.core.yard.pieces import Rest
from shaftline.core.yard.unknowns import Unknowns

_AS_GOOD = DEVIATIONS**2
"""Of the sum of squares: a fit that is worse by less than this cannot be ruled out at 95 %."""
_BETTER = 0.1
_WORTH_TRYING = 25


@dataclass(frozen=True)
class Survey:
    design: Batch
    unknowns: Unknowns
    probes: list[Probe]

    @property
    def conditions(self) -> list[str]:
        """In which the coupled line was measured."""
        return list(dict.fromkeys(probe.state for probe in self.probes if probe.read is not None))

    def loosened(self, values: Array) -> tuple[Self, Array]:
        """With every bearing free of its bed, and the same heights in those unknowns."""
        heights = self.unknowns.rises_mm(values).ravel()
        return replace(self, unknowns=self.unknowns.loosened()), heights

    def rest(self, condition: str, seating: Seating, values: Array) -> Rest:
        return seating.rest(self.design, condition, self.unknowns.moves(values))

    def unloaded(self, values: Array) -> frozenset[tuple[str, str]]:
        """Each measured condition with a bearing that the shaft does not touch there."""
        names = list(self.design.study.bearings)
        return frozenset(
            (condition, names[index])
            for condition in self.conditions
            for index in np.flatnonzero(self.rest(condition, PUSHING, values).contact.free)
        )

    def misfit(self, seating: Seating, values: Array) -> Array:
        """Predicted less measured, in standard errors."""
        readings = [probe.measurement for probe in self.probes]
        measured, uncertainty = np.array([(r.value, r.uncertainty) for r in readings]).T
        predicted = predict(self.design, self.probes, self.unknowns.moves(values), seating)
        return np.asarray((predicted - measured) / uncertainty * DEVIATIONS)

    def fit(self, seating: Seating, start: Array) -> Fit:
        return fit(partial(self.misfit, seating), start, self.unknowns.allowed)

    def around(self, seating: Seating, values: Array) -> Fit:
        return linearised(partial(self.misfit, seating), values, self.unknowns.allowed)


@dataclass(frozen=True)
class Explanation:
    survey: Survey
    fit: Fit


def explanations(survey: Survey, *, each_bearing: bool) -> list[Explanation]:
    """The best, and then any with a bearing unloaded that the readings cannot rule out."""
    # Bearings that may pull feel every reading, wherever the design has them: a sure start.
    held = survey.fit(HELD, np.zeros(len(survey.unknowns.allowed))).values
    if each_bearing:
        # From the rigid beds, so that a stiff crankshaft is bent only as far as the readings show.
        survey, held = survey.loosened(held)
        held = survey.fit(HELD, held).values
    first = _settled(survey, held)
    found = [first, *(_settled(survey, start) for start in _lifted_off(survey, first.fit))]
    best = min(found, key=lambda each: each.fit.chi_square + _BETTER * (each is not first))
    limit = best.fit.chi_square + _AS_GOOD
    return [best, *(each for each in found if each is not best and each.fit.chi_square < limit)]


def _settled(survey: Survey, start: Array) -> Explanation:
    found = survey.fit(PUSHING, start)
    # A jack's correction factor depends on which of the other bearings carry load.
    moves = survey.unknowns.moves(found.values)
    probes = [probe_of(survey.design, probe.measurement, moves) for probe in survey.probes]
    survey = replace(survey, probes=probes)
    return Explanation(survey, survey.fit(PUSHING, found.values))


def _lifted_off(survey: Survey, first: Fit) -> Iterator[Array]:
    """Other starts. A load that grows as its neighbour unloads may fall again once that one is
    free, so a fit that only goes downhill can stop on the wrong side of the corner."""
    for name in survey.design.study.bearings:
        clear = frozenset((condition, name) for condition in survey.conditions)
        if not clear:
            return
        trial = survey.around(Seating(held=True, clear=clear), first.values)
        if trial.misfits @ trial.redundancy @ trial.misfits < first.chi_square + _WORTH_TRYING:
            start = first.values + trial.step
            if clear & survey.unloaded(start):
                yield start
