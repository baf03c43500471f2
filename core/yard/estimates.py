"""What a set of readings determines of a line: its offsets and loads, with their intervals."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal, TypeAlias

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Array, Mask
from shaftline.core.units import KN, MM
from shaftline.core.yard.least_squares import (
    COVERAGE_FACTOR,
    Fit,
    Response,
    determined,
    plausible,
)
from shaftline.core.yard.measurements import PUSHING, Seating
from shaftline.core.yard.survey import Survey

_Interval: TypeAlias = tuple[float | None, float | None]


@dataclass(frozen=True)
class OffsetEstimate:
    status: Literal["datum", "fixed", "measured", "undetermined"]
    design_mm: float
    offset_mm: float | None
    change_mm: float | None
    uncertainty_mm: float | None


@dataclass(frozen=True)
class SlopeEstimate:
    """How far the lined bores are turned against the datum, beyond their design. A plane that the
    readings do not determine is None."""

    bearings: list[str]
    change_mrad: float | None
    uncertainty_mrad: float | None
    side_change_mrad: float | None = None
    side_uncertainty_mrad: float | None = None


@dataclass(frozen=True)
class LoadEstimate:
    design_kN: float
    reaction_kN: float | None
    uncertainty_kN: float | None
    side_reaction_kN: float | None
    side_uncertainty_kN: float | None
    assumes_rigid_bed: bool
    """It follows only if the bearing's bed has kept its shape."""


@dataclass(frozen=True)
class FittedReading:
    title: str
    quantity: str
    at: str
    condition: str | None
    stage: str | None
    value: float
    uncertainty: float
    fitted: float
    implied_by_the_rest: float | None
    """None if no other reading checks it."""
    score: float | None
    """How far it lies above that, in standard errors."""
    suspect: bool
    line: int | None = None
    """In the file of readings."""


@dataclass(frozen=True)
class Estimate:
    survey: Survey
    fit: Fit
    alternatives: Sequence[Array] = ()
    """Other values of the unknowns that explain the readings about as well."""

    def offsets(self) -> list[dict[str, OffsetEstimate]]:
        """For each plane that was measured."""
        unknowns, seats = self.survey.unknowns, line_of(self.survey.design).seats
        found = iter(self._intervals(lambda _, values: unknowns.rises_mm(values).ravel()))

        def estimate(plane: str, name: str, change: _Interval) -> OffsetEstimate:
            design = getattr(seats[name], f"{plane}offset").item() / MM
            if name in unknowns.datum:
                return OffsetEstimate("datum", design, design, 0.0, None)
            if name in unknowns.fixed:
                return OffsetEstimate("fixed", design, design, 0.0, None)
            if change[0] is None:
                return OffsetEstimate("undetermined", design, None, None, None)
            return OffsetEstimate("measured", design, design + change[0], *change)

        return [
            {
                n: estimate(plane, n, c)
                for n, c in zip(unknowns.x, found, strict=False)
                if n in seats
            }
            for plane in unknowns.planes
        ]

    def with_bores(self) -> "Estimate":
        """The same line, with intervals that allow for the bores' slope being unknown."""
        survey = self.survey.with_bores()
        if survey.unknowns.bores == self.survey.unknowns.bores:
            return self
        planes = len(survey.unknowns.planes)
        values, *others = (
            np.pad(own.reshape(planes, -1), ((0, 0), (0, 1))).ravel()
            for own in (self.fit.values, *self.alternatives)
        )
        return Estimate(survey, survey.around(PUSHING, values), others)

    def slopes(self) -> SlopeEstimate | None:
        """None unless they were fitted."""
        unknowns = self.survey.unknowns
        if not unknowns.bores:
            return None
        planes = self._intervals(lambda _, values: unknowns.turns_mrad(values))
        return SlopeEstimate(list(unknowns.bores), *(each for plane in planes for each in plane))

    def loads(self, condition: str) -> dict[str, LoadEstimate]:
        survey, names = self.survey, list(self.survey.design.study.bearings)
        designed = self._loads_kN(condition, 0, PUSHING, np.zeros(len(self.fit.values))).tolist()
        up = loose = self._intervals(partial(self._loads_kN, condition, 0))
        if survey.unknowns.rigid_beds:
            loosened, values = survey.loosened(self.fit.values)
            bending = Estimate(loosened, loosened.around(PUSHING, values))
            loose = bending._intervals(partial(bending._loads_kN, condition, 0))
        side: list[_Interval] = [(None, None)] * len(names)
        if "side_" in survey.unknowns.planes:
            side = self._intervals(partial(self._loads_kN, condition, 1))
        return {
            name: LoadEstimate(designed[i], *up[i], *side[i], loose[i][0] is None is not up[i][0])
            for i, name in enumerate(names)
        }

    def may_be_unloaded(self) -> list[str]:
        pairs = self._idle.union(*map(self.survey.unloaded, self.alternatives))
        return [b for b in self.survey.design.study.bearings if any(b == n for _, n in pairs)]

    def readings(self) -> Iterator[FittedReading]:
        fit, suspects = self.fit, self.fit.suspects()
        for index, observation in enumerate(self.survey.observations):
            reading, checked = observation.measurement, bool(fit.checked[index])
            value, share = float(reading.value), float(fit.redundancy[index, index])
            residual = float(fit.residuals[index] * reading.uncertainty / COVERAGE_FACTOR)
            yield FittedReading(
                title=observation.title,
                quantity=reading.quantity,
                at=reading.at,
                condition=None if observation.at_flange else observation.state,
                stage=observation.state if observation.at_flange else None,
                value=value,
                uncertainty=float(reading.uncertainty),
                fitted=value + residual,
                implied_by_the_rest=value + residual / share if checked else None,
                score=-float(fit.scores[index]) if checked else None,
                suspect=index in suspects,
            )

    def reading_warnings(self) -> Iterator[str]:
        fit, suspects = self.fit, [reading for reading in self.readings() if reading.suspect]
        titles = ", ".join(reading.title for reading in suspects)
        advice = "every result here includes it, so measure again or leave it out"
        if suspects and not plausible(fit.chi_square_without_worst, fit.degrees_of_freedom - 1):
            yield (
                f"the readings disagree, most of all {titles}, and no one of them explains it: "
                "check their signs and units, and the weights in the study; trust no result here "
                "until then"
            )
        elif len(suspects) == 1:
            value, implied = suspects[0].value, suspects[0].implied_by_the_rest
            values = f"it reads {value:g} where they imply {implied:.4g}"
            yield f"{titles} disagrees with the rest: {values}; {advice}"
        elif suspects:
            yield f"one of {titles} disagrees with the rest, and they cannot tell which; {advice}"
        elif not fit.consistent():
            yield (
                "the readings scatter more than their uncertainties allow: intervals are too narrow"
            )
        elif not fit.degrees_of_freedom:
            yield "no reading is checked by another, so a wrong one would not show"

    @cached_property
    def linearisations(self) -> dict[Seating, Fit]:
        """What the readings observe changes where a bearing lifts off, so a result counts as known
        only if it is known on both sides of that: as fitted, with every bearing held, and with
        the idle ones clear. Each of these is linear, and so has no corner to stumble on."""
        survey, values = self.survey, self.fit.values
        fitted = survey.unloaded(values)
        seatings = (Seating(held=True, clear=clear) for clear in (fitted, frozenset(), self._idle))
        return {seating: survey.around(seating, values) for seating in dict.fromkeys(seatings)}

    def undisputed(self, response: Response, uncertainty: Array) -> Mask:
        """Where no alternative's interval, taken to be as wide, lies clear of this one's."""
        found = np.array([response(values) for values in (self.fit.values, *self.alternatives)])
        return determined(np.abs(found - found[0]).max(axis=0) - 2 * uncertainty, uncertainty)

    @cached_property
    def _idle(self) -> frozenset[tuple[str, str]]:
        """Each measured condition with a bearing whose load there cannot be told from zero."""
        idle = set()
        for condition in self.survey.conditions:
            loads = partial(self._loads_kN, condition, 0, PUSHING)
            light = np.abs(loads(self.fit.values)) <= self.fit.uncertainty(loads)
            names = zip(self.survey.design.study.bearings, light, strict=True)
            idle |= {(condition, name) for name, is_light in names if is_light}
        return frozenset(idle)

    def _intervals(self, response: Callable[[Seating, Array], Array]) -> list[_Interval]:
        """Each entry's value and uncertainty, both None unless the readings determine it."""
        fits = [(fit, partial(response, seating)) for seating, fit in self.linearisations.items()]
        widths = np.array([fit.uncertainty(of) for fit, of in fits])
        # A wide interval in one seating must not hide what another leaves open.
        ambiguities = np.array([fit.ambiguity(of) for fit, of in fits])
        known = determined(ambiguities, np.maximum(widths, widths[0])).all(axis=0)
        uncertainty = widths.max(axis=0)
        known &= self.undisputed(partial(response, PUSHING), uncertainty)
        entries = zip(response(PUSHING, self.fit.values), uncertainty, known, strict=True)
        return [(float(v) + 0.0, float(u)) if k else (None, None) for v, u, k in entries]

    def _loads_kN(self, condition: str, plane: int, seating: Seating, values: Array) -> Array:
        state = self.survey.solve(condition, seating, values)
        return (state.side_reactions if plane else state.reactions) / KN
