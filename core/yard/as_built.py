"""Working back from measurements to the line as built."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.criteria.assessment import assess
from shaftline.core.shaft.line import line_of
from shaftline.core.solution import verdict
from shaftline.core.study.study import Study
from shaftline.core.units import KN, MM
from shaftline.core.yard import plan
from shaftline.core.yard.doubts import doubts
from shaftline.core.yard.least_squares import DEVIATIONS, Fit, determined, fit
from shaftline.core.yard.measurements import Measurement, Probe, predict, probe_of
from shaftline.core.yard.pieces import whole_line
from shaftline.core.yard.unknowns import Unknowns

_MARGIN_STEP_MM = 0.01
"""Well above the noise of a criterion that is judged by an iterated model."""


@dataclass(frozen=True)
class AsBuilt:
    """`pushing` is the answer. In it a bearing that carries nothing drops out, though that may
    only be where the design left it; so nothing counts as known unless `held` knows it too."""

    design: Batch
    unknowns: Unknowns
    probes: list[Probe]
    held: Fit
    pushing: Fit

    @property
    def study(self) -> Study:
        """What the readings do not determine is as near to the design as they allow."""
        built = self.unknowns.applied(self.pushing.values)
        return built.model_copy(update={"name": f"{built.name}, as built"})

    def summary(self) -> dict[str, Any]:
        loads = {condition: self._loads(condition) for condition in self._conditions()}
        result = {
            "datum": list(self.unknowns.datum),
            **self._offsets(loads),
            "loads": loads,
            "readings": self._readings(),
            "unseen_directions": self.pushing.unseen.shape[1],
            "degrees_of_freedom": self.pushing.freedom,
            "chi_square": self.pushing.chi_square,
            "consistent": self.pushing.consistent(),
            **self._verdict(),
        }
        return result | {"warnings": [*doubts(result), *result["warnings"]]}

    def _conditions(self) -> list[str]:
        coupled = [probe.state for probe in self.probes if probe.read is not None]
        return list(dict.fromkeys(coupled)) or [plan.condition_of(self.design.study)]

    def _known(self, response: Callable[[bool, Array], Array]) -> list[tuple[Any, Any]]:
        """Each entry's value and uncertainty, both None unless the readings determine it."""
        models = (self.held, partial(response, True)), (self.pushing, partial(response, False))
        spread = np.max([each.spread(of) for each, of in models], axis=0)
        known = determined(np.max([each.leak(of) for each, of in models], axis=0), spread)
        entries = zip(response(False, self.pushing.values), spread, known, strict=True)
        return [(float(v) + 0.0, float(u)) if k else (None, None) for v, u, k in entries]

    def _loads(self, condition: str) -> dict[str, dict[str, Any]]:
        line = self.design.once(whole_line, condition)
        found = self._known(
            lambda held, values: (
                line.rest(self.unknowns.moves(values), held=held).contact.reactions / KN
            )
        )
        designed = line.rest().contact.reactions / KN
        return {
            name: {"design_kN": float(design), "reaction_kN": load, "uncertainty_kN": spread}
            for name, design, (load, spread) in zip(line.names, designed, found, strict=True)
        }

    def _offsets(self, loads: dict[str, dict[str, dict[str, Any]]]) -> dict[str, Any]:
        unknowns, seats = self.unknowns, line_of(self.design).seats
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
                elif change is not None and not plane and self._may_hang_clear(name, loads):
                    status = "at_most"
                table[name] = {
                    "status": status,
                    "design_mm": design,
                    "offset_mm": None if change is None else design + change,
                    "change_mm": change,
                    "uncertainty_mm": spread,
                }
        return tables

    def _may_hang_clear(self, name: str, loads: dict[str, dict[str, dict[str, Any]]]) -> bool:
        """A bearing that carries nothing could lie any lower and give the same readings."""
        alone = any(list(freedom.shape) == [name] for freedom in self.unknowns.freedoms)
        own = [table[name] for table in loads.values()]
        idle = all(
            e["reaction_kN"] is not None and e["reaction_kN"] <= e["uncertainty_kN"] for e in own
        )
        return alone and idle and any(probe.read is not None for probe in self.probes)

    def _readings(self) -> list[dict[str, Any]]:
        found, suspects = self.pushing, self.pushing.suspects()
        rows = []
        for index, probe in enumerate(self.probes):
            reading, checked = probe.measurement, bool(found.checked[index])
            misfit = float(found.misfits[index] * reading.uncertainty / DEVIATIONS)
            share = float(found.redundancy[index, index])
            rows.append(
                {
                    "title": probe.title,
                    "quantity": reading.quantity,
                    "at": reading.at,
                    "stage" if probe.read is None else "condition": probe.state,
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
        def margins(values: Array) -> Array:
            batch = Batch(self.unknowns.applied(values))
            return np.array([each.finding.margin.item() for each in assess(batch)])

        built, values = Batch(self.study), self.pushing.values
        result = verdict(built, list(assess(built)))
        spread = self.pushing.spread(margins, _MARGIN_STEP_MM)
        # A margin is the worst of many places, so a move that is not seen is tried at full size.
        unseen = np.hstack([self.unknowns.rigid(), self.held.unseen, self.pushing.unseen])
        tried = np.array([margins(values + way) for way in (*unseen.T, *-unseen.T)])
        known = determined(np.abs(tried - margins(values)).max(axis=0), spread)
        for row, uncertainty, is_known in zip(result["criteria"], spread, known, strict=True):
            row["determined"] = bool(is_known)
            row["margin_uncertainty"] = float(uncertainty) if is_known else None
        return result


def work_back(
    batch: Batch,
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
    unknowns = Unknowns.of(batch, temporary, datum, side=side, each_bearing=each_bearing)
    measured, uncertainty = np.array([(m.value, m.uncertainty) for m in measurements]).T
    allowed = unknowns.allowed()

    def fitted(probes: list[Probe], start: Array, *, held: bool) -> Fit:
        def misfit(values: Array) -> Array:
            predicted = predict(batch, probes, unknowns.moves(values), held=held)
            return np.asarray((predicted - measured) / uncertainty * DEVIATIONS)

        return fit(misfit, start, allowed)

    # Bearings that may pull feel every reading, wherever the design has them: a sure start.
    held = fitted(probes, np.zeros(len(allowed)), held=True)
    pushing = fitted(probes, held.values, held=False)
    # A jack's correction factor depends on which of the other bearings carry load.
    probes = [probe_of(batch, m, unknowns.moves(pushing.values)) for m in measurements]
    return AsBuilt(batch, unknowns, probes, held, fitted(probes, pushing.values, held=False))
