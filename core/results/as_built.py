"""Working back from measurements to the line as built."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeAlias, cast

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Array, Mask
from shaftline.core.batch import Batch
from shaftline.core.records import to_json
from shaftline.core.results.assessment import assess
from shaftline.core.results.verdict import judge
from shaftline.core.study import Study
from shaftline.core.units import KN, MM
from shaftline.core.yard import plan
from shaftline.core.yard.doubts import doubts
from shaftline.core.yard.least_squares import DEVIATIONS, Fit, determined
from shaftline.core.yard.measurements import PUSHING, Measurement, Seating, probe_of
from shaftline.core.yard.survey import Survey, explanations
from shaftline.core.yard.unknowns import Unknowns

_Response: TypeAlias = Callable[[Seating, Array], Array]

_MARGIN_STEP_MM = 0.01
"""Well above the noise of a criterion that is judged by an iterated model."""


@dataclass(frozen=True)
class AsBuilt:
    survey: Survey
    fit: Fit
    rivals: list[Array]
    """Other values of the unknowns that explain the readings about as well."""

    @property
    def study(self) -> Study:
        """What the readings do not determine is as near to the design as they allow."""
        built = cast(Study, self.survey.unknowns.applied(self.fit.values))
        return built.model_copy(update={"name": f"{built.name}, as built"})

    def summary(self) -> dict[str, Any]:
        survey = self.survey
        conditions = survey.conditions or [plan.condition_of(survey.design.study)]
        result = {
            "datum": list(survey.unknowns.datum),
            "rigid_beds": survey.unknowns.rigid_beds,
            **self._offsets(),
            "loads": {condition: self._loads(condition) for condition in conditions},
            "may_be_unloaded": self._may_be_unloaded(),
            "readings": self._readings(),
            "unseen_directions": max(fit.unseen.shape[1] for fit in self._views.values()),
            "degrees_of_freedom": self.fit.freedom,
            "chi_square": self.fit.chi_square,
            "consistent": self.fit.consistent(),
            "model": "linear",
            **self._verdict(),
        }
        cautions = (probe.caution for probe in survey.probes if probe.caution)
        return result | {"warnings": [*doubts(result), *cautions, *result["warnings"]]}

    @cached_property
    def _idle(self) -> frozenset[tuple[str, str]]:
        """Each measured condition with a bearing whose load there cannot be told from zero."""
        idle = set()
        for condition in self.survey.conditions:
            loads = partial(self._reactions_kN, condition, PUSHING)
            light = np.abs(loads(self.fit.values)) <= self.fit.spread(loads)
            names = zip(self.survey.design.study.bearings, light, strict=True)
            idle |= {(condition, name) for name, is_light in names if is_light}
        return frozenset(idle)

    @cached_property
    def _views(self) -> dict[Seating, Fit]:
        """What the readings see changes where a bearing lifts off, so a result counts as known
        only if it is known on both sides of that: as fitted, with every bearing held, and with
        the idle ones clear. Each of these is linear, and so has no corner to stumble on."""
        survey, values = self.survey, self.fit.values
        fitted = survey.unloaded(values)
        seatings = (Seating(held=True, clear=clear) for clear in (fitted, frozenset(), self._idle))
        return {seating: survey.around(seating, values) for seating in dict.fromkeys(seatings)}

    @cached_property
    def _bending_beds(self) -> "AsBuilt":
        """The same line, with the bearings of each bed free to move on their own."""
        survey, values = self.survey.loosened(self.fit.values)
        return AsBuilt(survey, survey.around(PUSHING, values), [])

    def _known(self, response: _Response) -> list[tuple[Any, Any]]:
        """Each entry's value and uncertainty, both None unless the readings determine it."""
        views = [(fit, partial(response, seating)) for seating, fit in self._views.items()]
        spread = np.max([fit.spread(of) for fit, of in views], axis=0)
        known = determined(np.max([fit.leak(of) for fit, of in views], axis=0), spread)
        known &= self._undisputed(partial(response, PUSHING), spread)
        entries = zip(response(PUSHING, self.fit.values), spread, known, strict=True)
        return [(float(v) + 0.0, float(u)) if k else (None, None) for v, u, k in entries]

    def _undisputed(self, response: Callable[[Array], Array], spread: Array) -> Mask:
        """Where no rival's interval, taken to be as wide, lies clear of this one's."""
        here = response(self.fit.values)
        agree = [determined(np.abs(response(r) - here) - 2 * spread, spread) for r in self.rivals]
        return np.asarray(np.all([np.ones(len(here), bool), *agree], axis=0))

    def _reactions_kN(self, condition: str, seating: Seating, values: Array) -> Array:
        return self.survey.rest(condition, seating, values).contact.reactions / KN

    def _side_reactions_kN(self, condition: str, seating: Seating, values: Array) -> Array:
        return self.survey.rest(condition, seating, values).side_reactions / KN

    def _loads(self, condition: str) -> dict[str, dict[str, Any]]:
        unknowns, names = self.survey.unknowns, list(self.survey.design.study.bearings)
        designed = self._reactions_kN(condition, PUSHING, np.zeros(len(self.fit.values)))
        up = loose = self._known(partial(self._reactions_kN, condition))
        if unknowns.rigid_beds:
            bending = self._bending_beds
            loose = bending._known(partial(bending._reactions_kN, condition))
        side: list[tuple[Any, Any]] = [(None, None)] * len(names)
        if "side_" in unknowns.planes:
            side = self._known(partial(self._side_reactions_kN, condition))
        return {
            name: {
                "design_kN": float(designed[index]),
                "reaction_kN": up[index][0],
                "uncertainty_kN": up[index][1],
                "assumes_rigid_bed": up[index][0] is not None and loose[index][0] is None,
                "side_reaction_kN": side[index][0],
                "side_uncertainty_kN": side[index][1],
            }
            for index, name in enumerate(names)
        }

    def _offsets(self) -> dict[str, Any]:
        unknowns, seats = self.survey.unknowns, line_of(self.survey.design).seats
        found = iter(self._known(lambda _, values: unknowns.rises_mm(values).ravel()))
        tables: dict[str, Any] = {"offsets": {}, "side_offsets": None}
        for plane in unknowns.planes:
            table = tables[f"{plane}offsets"] = {}
            for name, (change, spread) in zip(unknowns.x, found, strict=False):
                if name not in seats:
                    continue
                design = getattr(seats[name], f"{plane}offset").item() / MM
                status = "undetermined" if change is None else "measured"
                if name in unknowns.datum:
                    status, change, spread = "datum", 0.0, None
                table[name] = {
                    "status": status,
                    "design_mm": design,
                    "offset_mm": None if change is None else design + change,
                    "change_mm": change,
                    "uncertainty_mm": spread,
                }
        return tables

    def _may_be_unloaded(self) -> list[str]:
        pairs = self._idle.union(*map(self.survey.unloaded, self.rivals))
        names = {name for _, name in pairs}
        return [name for name in self.survey.design.study.bearings if name in names]

    def _readings(self) -> list[dict[str, Any]]:
        found, suspects = self.fit, self.fit.suspects()
        rows = []
        for index, probe in enumerate(self.survey.probes):
            reading, checked = probe.measurement, bool(found.checked[index])
            misfit = float(found.misfits[index] * reading.uncertainty / DEVIATIONS)
            share = float(found.redundancy[index, index])
            rows.append(
                {
                    "title": probe.title,
                    "quantity": reading.quantity,
                    "at": reading.at,
                    "condition": None if probe.read is None else probe.state,
                    "stage": probe.state if probe.read is None else None,
                    "value": reading.value,
                    "uncertainty": reading.uncertainty,
                    "fitted": reading.value + misfit,
                    "implied_by_the_rest": reading.value + misfit / share if checked else None,
                    "score": -float(found.scores[index]) if checked else None,
                    "suspect": index in suspects,
                }
            )
        return rows

    def _verdict(self) -> dict[str, Any]:
        unknowns = self.survey.unknowns

        def margins(values: Array) -> Array:
            batch = Batch(cast(Study, unknowns.applied(values)))
            return np.array([each.finding.margin.item() for each in assess(batch)])

        built, values = Batch(self.study), self.fit.values
        result: dict[str, Any] = to_json(judge(built))
        spread = np.max([fit.spread(margins, _MARGIN_STEP_MM) for fit in self._views.values()], 0)
        # A margin is the worst of many places, so a move that is not seen is tried at full size.
        unseen = np.hstack([unknowns.rigid(), *(fit.unseen for fit in self._views.values())])
        tried = np.array([margins(values + way) for way in (*unseen.T, *-unseen.T)])
        known = determined(np.abs(tried - margins(values)).max(axis=0), spread)
        known &= self._undisputed(margins, spread)
        for row, uncertainty, is_known in zip(result["criteria"], spread, known, strict=True):
            row["determined"] = bool(is_known)
            row["margin_uncertainty"] = float(uncertainty) if is_known else None
        return result


def work_back(
    batch: Batch[Study],
    measurements: Sequence[Measurement],
    datum: tuple[str, str] | None = None,
    *,
    each_bearing: bool = False,
) -> AsBuilt:
    """Offsets are found against the line through the two `datum` bearings as designed: the
    aftmost and the foremost unless named. A group is a rigid bed unless `each_bearing`."""
    probes = [probe_of(batch, measurement) for measurement in measurements]
    stages = (plan.stages_of(batch.study)[p.state] for p in probes if p.read is None)
    temporary = list(dict.fromkeys(name for stage in stages for name in stage.temporary_supports))
    side = any(measurement.quantity.startswith("side_") for measurement in measurements)
    unknowns = Unknowns.of(batch, temporary, datum, side=side)
    best, *rivals = explanations(Survey(batch, unknowns, probes), each_bearing=each_bearing)
    return AsBuilt(best.survey, best.fit, [rival.fit.values for rival in rivals])
