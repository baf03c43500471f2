"""The reverse calculation: the offsets that explain a set of readings, whichever bearings carry."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, SolveError
from shaftline.core.sections.fields import Model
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
from shaftline.core.yard.models import against_contact, equilibrium_of
from shaftline.core.yard.setups import UNMOVED, Equilibrium
from shaftline.core.yard.unknowns import Assumptions, Unknowns

_AS_GOOD = COVERAGE_FACTOR**2
"""Of the sum of squares: a fit that is worse by less than this cannot be ruled out at 95 %."""
_BETTER = 0.1
_WORTH_TRYING = 25
_CREDIBLE_MM = 5
"""Assumed: an error of offset beyond this needs readings that a nearer line does not explain."""
_CONVERGED = {"linear": 1e-6, "contact": 1e-2, "film": 1e-2}
"""A step of so many standard errors ends a fit. The higher models' meshes follow the solution,
which leaves their results a little rough."""


@dataclass(frozen=True)
class Survey:
    """A design, what may lie otherwise in it, and what was measured on it."""

    design: Batch
    model: Model
    unknowns: Unknowns
    observations: list[Observation]

    @classmethod
    def of(
        cls, batch: Batch, model: Model, readings: Sequence[Measurement], assumptions: Assumptions
    ) -> Self:
        observations = [observation_of(batch, model, reading) for reading in readings]
        props = {prop.name: prop.x for each in observations for prop in each.setup.props}
        side = any(reading.quantity.startswith("side_") for reading in readings)
        return cls(batch, model, Unknowns.of(batch, props, assumptions, side=side), observations)

    @property
    def conditions(self) -> list[str]:
        """In which the coupled line was measured."""
        return list(dict.fromkeys(o.state for o in self.observations if not o.at_flange))

    def loosened(self, values: Array) -> tuple[Self, Array]:
        """With every bearing free of its bed, and the same heights in those unknowns."""
        unknowns, values = self.unknowns.loosened(values)
        return replace(self, unknowns=unknowns), values

    def with_bores(self) -> Self:
        """With the lined bores' slope as one more unknown, if the model feels it."""
        if self.model == "linear":
            return self
        return replace(self, unknowns=self.unknowns.with_bores(self.design.study))

    def model_warnings(self) -> list[str]:
        """Where point supports would be taken for errors in the offsets."""

        def differences() -> Iterator[str]:
            batch, own = self.design, self.observations
            bedded = [observation_of(batch, "contact", each.measurement) for each in own]
            on_points = predict(batch, "linear", own, UNMOVED, PUSHING)
            in_contact = predict(batch, "contact", bedded, UNMOVED, PUSHING)
            figures = [
                f"{each.title} {first:.4g}, not {second:.4g}"
                for each, first, second in zip(own, in_contact, on_points, strict=True)
                if abs(first - second) > each.measurement.uncertainty
            ]
            if figures:
                yield (
                    "point supports are off by more than the readings' uncertainties, and would "
                    f"show false offsets: as designed, the contact model gives "
                    f"{'; '.join(figures)}"
                )

        return against_contact(self.design, self.model, differences)

    def solve(self, condition: str, seating: Seating, values: Array) -> Equilibrium:
        return equilibrium_of(
            self.design, self.model, seating.setup(condition), self.unknowns.moves(values)
        )

    def unloaded(self, values: Array) -> frozenset[tuple[str, str]]:
        """Each measured condition with a bearing that the shaft does not touch there."""
        names = list(self.design.study.bearings)
        return frozenset(
            (condition, names[index])
            for condition in self.conditions
            for index in np.flatnonzero(self.solve(condition, PUSHING, values).free)
        )

    def residuals(self, seating: Seating, values: Array) -> Array:
        readings = [observation.measurement for observation in self.observations]
        measured, uncertainty = np.array([(r.value, r.uncertainty) for r in readings]).T
        predicted = predict(
            self.design, self.model, self.observations, self.unknowns.moves(values), seating
        )
        return np.asarray((predicted - measured) / uncertainty * COVERAGE_FACTOR)

    def fit(self, seating: Seating, start: Array) -> Fit:
        return gauss_newton(
            partial(self.residuals, seating), start, self.unknowns.allowed, _CONVERGED[self.model]
        )

    def around(self, seating: Seating, values: Array) -> Fit:
        return linearised(partial(self.residuals, seating), values, self.unknowns.allowed)


def best_fits(survey: Survey, assumptions: Assumptions) -> list[tuple[Survey, Fit]]:
    """The best fit comes first, and then any with a bearing unloaded that the readings cannot rule
    out. The bores' slope is fitted too if that is asked for, or if it explains readings that
    disagree better than a wrong one among them does."""
    turned = survey.with_bores()
    can_turn = bool(turned.unknowns.bores)
    if assumptions.fit_slopes and not can_turn:
        raise InputError(
            "only a lined bearing in the contact model feels the slope of its bore; leave out "
            "--fit-slopes, or use --model contact"
        )
    found = _fits(turned if assumptions.fit_slopes else survey, assumptions)
    first = found[0][1]
    if can_turn and not (assumptions.fit_slopes or first.consistent()):
        with suppress(SolveError):
            others = _fits(turned, assumptions)
            second = others[0][1]
            explains = second.degrees_of_freedom > 0 and second.consistent()
            if explains and second.chi_square + 1 < first.chi_square_without_worst:
                return others
    return found


def _fits(survey: Survey, assumptions: Assumptions) -> list[tuple[Survey, Fit]]:
    """Weighted least squares from several starts."""
    # Bearings that may pull feel every reading, wherever the design has them: a sure start.
    held = survey.fit(HELD, np.zeros(len(survey.unknowns.allowed))).values
    if assumptions.each_bearing:
        # From the rigid beds, so that a stiff crankshaft is bent only as far as the readings show.
        survey, held = survey.loosened(held)
        held = survey.fit(HELD, held).values
    first = _fitted(survey, held)
    found = [first, *(f for f in _lifted_off(survey, first[1]) if _is_credible(*f, first[1]))]
    best = min(found, key=lambda each: each[1].chi_square + _BETTER * (each is not first))
    limit = best[1].chi_square + _AS_GOOD
    return [best, *(each for each in found if each is not best and each[1].chi_square < limit)]


def _is_credible(survey: Survey, fit: Fit, first: Fit) -> bool:
    """Few readings often fit a second line too, with a bearing off by centimetres."""
    own, near = (np.abs(survey.unknowns.rises_mm(each.values)).max() for each in (fit, first))
    return bool(own < max(_CREDIBLE_MM, 2 * near) or fit.chi_square + _AS_GOOD < first.chi_square)


def _fitted(survey: Survey, start: Array) -> tuple[Survey, Fit]:
    values = survey.fit(PUSHING, start).values
    # A jack's correction factor depends on which of the other bearings carry load.
    batch, model, moves = survey.design, survey.model, survey.unknowns.moves(values)
    anew = [observation_of(batch, model, o.measurement, moves) for o in survey.observations]
    survey = replace(survey, observations=anew)
    return survey, survey.fit(PUSHING, values)


def _lifted_off(survey: Survey, first: Fit) -> Iterator[tuple[Survey, Fit]]:
    """From other starts. A load that grows as its neighbour unloads may fall again once that one is
    free, so a fit that only goes downhill can stop on the wrong side of the corner."""
    for name in survey.design.study.bearings if survey.conditions else ():
        clear = frozenset((condition, name) for condition in survey.conditions)
        # A line that finds no rest without this bearing has not lifted off it.
        with suppress(SolveError):
            trial = survey.around(Seating(held=True, clear=clear), first.values)
            left = trial.residuals @ trial.redundancy @ trial.residuals
            start = first.values + trial.step
            if left < first.chi_square + _WORTH_TRYING and clear & survey.unloaded(start):
                yield _fitted(survey, start)
