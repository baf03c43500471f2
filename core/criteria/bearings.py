"""Checks on the bearings' loads, slopes and proportions."""

from collections.abc import Iterator
from typing import Literal, Self

import numpy as np

from shaftline.core.alignment.lifting import lift_in_words, seating_reaction
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import clearance_of, lining_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.models import state_of
from shaftline.core.alignment.slope import carrying_slope
from shaftline.core.arrays import Array, columns, pick, side_by_side
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import (
    BearingCriterion,
    Limit,
    given,
    given_or,
    within,
)
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import Model, NonNegative, Number, Positive
from shaftline.core.shaft import sizing
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import fore_end
from shaftline.core.units import KN, MM, MPA, MRAD, RPM

_ORSULIC = "Orsulic and Covo (1999)"
_LENGTH = "a length_mm or length_ratio"
_JUST_AFT_OF_THE_SHAFT = -1e-9


class MinimumLoad(BearingCriterion):
    """The vertical reaction is at least a share of the weight in the spans either side.

    In the higher models a lifted shaft counts as the pull that would seat it again: minus its gap
    times the bearing's own influence number. One on the top shell counts as that and its reaction.
    """

    title = "Load against span weight"
    check: Literal["minimum_load"]
    fraction: NonNegative | None = None
    """The share of the weight in the spans or the overhang either side. If omitted it is 0.2
    (Orsulic and Covo). The limit is never below 0."""

    @classmethod
    def default(cls, study: BaseStudy) -> Self | None:
        return cls(check="minimum_load").applied(study, study.conditions_when(running=False))

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        fraction, source = given_or(self.fraction, 0.2, _ORSULIC)
        for bearing, condition in self.cases(batch.study):
            index = line_of(batch).seats[bearing].index
            limit = fraction * np.maximum(batch.once(_weight_either_side, condition)[:, index], 0)
            yield _least_load(batch, model, condition, bearing, (limit / KN, source))


class BearingLoad(BearingCriterion):
    """The vertical reaction is held to `min_kN`, and the resultant of both planes to `max_kN`. Give
    either or both."""

    title = "Bearing load"
    check: Literal["bearing_load"]
    min_kN: Number | None = None
    """The least vertical reaction. A lifted shaft counts as in `minimum_load`, and so fails even 0.
    A negative limit allows that much load on a top shell, and the lift that goes with it."""
    max_kN: Positive | None = None
    """The greatest resultant load."""

    @property
    def plain_title(self) -> str:
        if (self.min_kN is None) == (self.max_kN is None):
            return self.title
        return "Greatest bearing load" if self.min_kN is None else "Least bearing load"

    @classmethod
    def default(cls, study: BaseStudy) -> Self | None:
        """No bearing pulls under way."""
        return cls(check="bearing_load", min_kN=0).applied(
            study, study.conditions_when(running=True)
        )

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        if self.min_kN is None and self.max_kN is None:
            yield Problem(("check",), "give min_kN, max_kN or both")

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        for bearing, condition in self.cases(batch.study):
            if least := given(self.min_kN):
                yield _least_load(batch, model, condition, bearing, least)
            if most := given(self.max_kN):
                terms = _reaction(batch, model, condition, bearing, KN)
                yield Finding(bearing, condition, terms, "max", most[0], "kN", most[1])


class Pressure(BearingCriterion):
    """The resultant load over diameter times length."""

    title = "Mean bearing pressure"
    check: Literal["pressure"]
    max_MPa: Positive | None = None
    """The limit, which is the liner's if omitted. Orsulic and Covo give 0.2 MPa for water, 0.5 for
    an oil bath, 1.0 for forced oil, and 0.65 for an aft stern bearing in oil."""

    @classmethod
    def default(cls, study: BaseStudy) -> Self | None:
        return cls(check="pressure").applied(study)

    def lacks(self, study: BaseStudy, bearing: str) -> str | None:
        if not study.bearings[bearing].has_length:
            return _LENGTH
        return None if self._limit(study, bearing) else "max_MPa, or a liner that has a limit"

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        for bearing, condition in self.cases(batch.study):
            seat, limit = line_of(batch).seats[bearing], self._limit(batch.study, bearing)
            assert limit is not None
            terms = _reaction(batch, model, condition, bearing, seat.diameter * seat.length * MPA)
            yield Finding(bearing, condition, terms, "max", limit[0], "MPa", limit[1])

    def _limit(self, study: BaseStudy, bearing: str) -> Limit | None:
        return given(self.max_MPa) or lining_of(study, bearing).liner.limit("max_pressure_MPa")


class LengthRatio(BearingCriterion):
    """The bearing's length over the journal's diameter."""

    title = "Bearing length over diameter"
    check: Literal["length_ratio"]
    min: Positive | None = None
    """The least ratio, which is the liner's if omitted."""
    max: Positive | None = None
    """The greatest ratio, which is the liner's if omitted."""

    @classmethod
    def default(cls, study: BaseStudy) -> Self | None:
        return cls(check="length_ratio").applied(study)

    def lacks(self, study: BaseStudy, bearing: str) -> str | None:
        if not study.bearings[bearing].has_length:
            return _LENGTH
        return None if any(self._limits(study, bearing)) else "min or max, or a liner with a range"

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        for bearing in self.chosen_bearings(batch.study):
            least, most = self._limits(batch.study, bearing)
            ratio = line_of(batch).seats[bearing].length_ratio
            yield from within(bearing, None, ratio, "", least=least, most=most)

    def _limits(self, study: BaseStudy, bearing: str) -> tuple[Limit | None, Limit | None]:
        return (
            given(self.min) or lining_of(study, bearing).liner.limit("min_length_ratio"),
            given(self.max) or lining_of(study, bearing).liner.limit("max_length_ratio"),
        )


class Slope(BearingCriterion):
    """The journal's slope against the bore, both planes combined.

    In a double-slope bore it is taken against the part that carries the shaft. The higher models
    release the bearing's own moment first, since an edge bends the shaft towards the bore.
    """

    title = "Slope against the bore"
    check: Literal["slope"]
    max_mrad: Positive | None = None
    """The limit. If omitted it is half the diametral clearance over the length (Orsulic and Covo).
    A bearing without a length must be named and given one, and takes the shaft's rotation there."""

    @classmethod
    def default(cls, study: BaseStudy) -> Self | None:
        return cls(check="slope").applied(study, study.conditions_when(running=False))

    def lacks(self, study: BaseStudy, bearing: str) -> str | None:
        if not study.bearings[bearing].has_length and (
            self.bearings is None or self.max_mrad is None
        ):
            return _LENGTH
        if self.max_mrad is None and clearance_of(study, bearing, 1.0) is None:
            return "max_mrad, or a liner or clearance_mm on the bearing"
        return None

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        for bearing, condition in self.cases(batch.study):
            up, side = carrying_slope(batch, model, condition, bearing)
            limit, source = given(self.max_mrad) or self._by_clearance(batch, bearing, condition)
            yield Finding(
                bearing, condition, (up / MRAD, side / MRAD), "max", limit, "mrad", source
            )

    @staticmethod
    def _by_clearance(batch: Batch, bearing: str, condition: str) -> Limit:
        seat = line_of(batch).seats[bearing]
        clearance = clearance_of(batch.study, bearing, seat.diameter, condition)
        assert clearance is not None
        return 0.5 * clearance / seat.length / MRAD, _ORSULIC


class BearingSpan(BearingCriterion):
    """The distance from each bearing to the next one forward.

    Without `bearings` it leaves out the foremost bearing, and those in a group, since the rule is
    not meant for an engine's. Its limits follow from the thinnest diameter d in the span, in metres
    (Sitic).
    """

    title = "Span between bearings"
    check: Literal["bearing_span"]
    min_mm: NonNegative | None = None
    """The least span. It is 5.5 sqrt(d) if omitted."""
    max_mm: Positive | None = None
    """The greatest span. It is 14 sqrt(d) if omitted, or 300 sqrt(d / n) above a speed n of 500
    rpm."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        if self.max_mm is None and study.drive is None:
            yield Problem(("check",), "the greatest span depends on speed; add `drive` or max_mm")
        places = {
            name: place
            for name, bearing in study.bearings.items()
            if (place := bearing.aft_end_mm if bearing.x_mm is None else bearing.x_mm) is not None
        }
        if self.bearings is None and len(places) > 1:
            alone = [x for name, x in places.items() if study.bearings[name].group is None]
            aftmost = columns([np.inf, *alone]).min(axis=1)
            message = "every span begins at a bearing in a group; name those meant under `bearings`"
            yield Problem(("check",), message, columns(places.values()).max(axis=1) <= aftmost)
        for index, name in enumerate(self.bearings or ()):
            if name in places:
                foremost = columns(places.values()).max(axis=1) <= places[name]
                message = f"'{name}' has no span forward of it; name the bearing aft of the span"
                yield Problem(("bearings", index), message, foremost)

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        study, line = batch.study, line_of(batch)
        speed = 0.0 if study.drive is None else study.drive.speed_rpm * RPM
        for bearing in self.chosen_bearings(study):
            if self.bearings is None and study.bearings[bearing].group is not None:
                continue
            seat = line.seats[bearing]
            fore = batch.once(_neighbours)[1][:, seat.index]
            foremost = np.isinf(fore)
            if foremost.all():
                continue
            batch.refuse(foremost, f"'{bearing}' has no span forward of it to check")
            fore = np.where(foremost, line.beam.profile.length[:, 0], fore)
            least, most = sizing.span_range(line.beam.profile.thinnest(seat.x, fore), speed)
            yield from within(
                bearing,
                None,
                (fore - seat.x) / MM,
                "mm",
                least=given_or(self.min_mm, least / MM, sizing.SPAN_SOURCE),
                most=given_or(self.max_mm, most / MM, sizing.SPAN_SOURCE),
            )


def _least_load(batch: Batch, model: Model, condition: str, bearing: str, least: Limit) -> Finding:
    case, (limit, source) = (batch, model, condition, bearing), least
    load, note = seating_reaction(*case) / KN, lift_in_words(*case)
    allowed = np.less(limit, 0)
    if allowed.any() and clearance_of(batch.study, bearing, 1.0) is not None:
        load, note = np.where(allowed, _reaction(*case, KN)[0], load), None
    return Finding(bearing, condition, (load,), "min", limit, "kN", source, note)


def _reaction(
    batch: Batch, model: Model, condition: str, bearing: str, unit: float | Array
) -> tuple[Array, Array]:
    state, index = state_of(batch, model, condition), line_of(batch).seats[bearing].index
    return state.reactions[:, index] / unit, state.side_reactions[:, index] / unit


def _neighbours(batch: Batch) -> tuple[Array, Array]:
    """Where the next bearing aft and forward of each stands; infinitely far if there is none."""
    x = line_of(batch).centres.x
    order = np.argsort(x, axis=1)
    rank = np.argsort(order, axis=1)
    in_turn = side_by_side(columns([-np.inf]), pick(x, order), columns([np.inf]))
    return pick(in_turn, rank), pick(in_turn, rank + 2)


def _span_ends(batch: Batch) -> tuple[Stations, Stations]:
    """A load right on a neighbouring bearing is that bearing's alone."""
    line = line_of(batch)
    aft, fore = batch.once(_neighbours)
    return (
        Stations(line.beam, np.maximum(aft, _JUST_AFT_OF_THE_SHAFT)),
        Stations(line.beam, np.minimum(fore, fore_end(line.centres).x), aft=True),
    )


def _weight_either_side(batch: Batch, condition: str) -> Array:
    weight = loading_of(batch, condition).weight
    aft, fore = batch.once(_span_ends)
    return weight.shear(aft) - weight.shear(fore)
