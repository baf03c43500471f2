"""Objectives other than the margin, written as criteria so that the programmes can raise them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Array, columns, pick
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.criteria.finding import Finding
from shaftline.core.results.assessment import criteria_of
from shaftline.core.results.responses import response_of
from shaftline.core.sections.fields import Model
from shaftline.core.sections.search import Objective
from shaftline.core.study import Study
from shaftline.core.units import MM
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.samples import judged_criteria

_SIZE = "offset_size_mm"
_OBJECTIVE = "objective "


@dataclass(frozen=True)
class Secondary:
    """Objectives to improve while the margin keeps a floor: the epsilon-constraint method."""

    objectives: tuple[Objective, ...]
    """Each is improved at no cost to those before it."""
    keep: float = 0.0
    """The margin that must be left, if so much can be had."""
    share: float = 0.0
    """Of what can be had above `keep`, the part that must be left too."""
    at_once: bool = False
    """Whether to turn to them as soon as the design passes, without seeking the best margin."""
    anchored: bool = False
    """No objective may get worse, so the design moves to its own part of the Pareto front."""

    @property
    def labels(self) -> list[str | None]:
        return [label_of(objective) for objective in self.objectives]

    def floor(self, best: float) -> float:
        return min(best, self.keep + self.share * (best - self.keep))

    def criteria(self, study: Study) -> dict[str, Criterion]:
        """By their labels."""
        own, found = judged_criteria(study), {}
        for label, each in zip(self.labels, self.objectives, strict=True):
            if label is not None:
                model = _model_of(study, each.response)
                response = _Response(check=each.response, maximise=each.maximised, model=model)
                found[label] = own.get(label, response)
        return found


def label_of(objective: Objective) -> str | None:
    """Of the criterion whose margin rises as the objective improves; None for the margin itself."""
    kind, _, label = objective.response.partition("_")
    if kind == "margin" and objective.maximised:
        return label or None
    return f"{_OBJECTIVE}{objective.response}"


def normalised(constraints: Constraints, point: Array) -> Constraints:
    """With each response as a share of its size at this point, where that is more than 1."""
    sizes: dict[str, float] = {}
    margins = constraints.at(point).by_check(point)
    for check, margin in margins.items():
        if check.label.startswith(_OBJECTIVE):
            sizes[check.label] = max(sizes.get(check.label, 1.0), abs(margin))
    factors = {check: 1 / sizes[check.label] for check in margins if check.label in sizes}
    return constraints.changed(lambda planes: planes.scaled(factors)) if sizes else constraints


def _model_of(study: Study, response: str) -> Model:
    """The linear model wherever the response is the same in all, since it is the quickest."""
    kind, _, label = response.partition("_")
    if kind in ("margin", "value") and label:
        return criteria_of(study)[label].model_under(study.deciding_model())
    solved = response.startswith(("conditions.", "friction_loss", "margin"))
    return study.deciding_model() if solved else "linear"


class _Response(Criterion):
    """A response against a limit of zero, so that its margin is the response or its negative.
    One that is the worst of several smooth pieces is given as those, since it has kinks."""

    maximise: bool
    model: Model

    def model_under(self, run: Model) -> Model:
        return self.model

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        whole = cast(Batch[Study], batch)
        own = Finding(self.check, None, (), "min" if self.maximise else "max", 0.0, "", "")
        if self.check.partition("_")[0] in ("margin", "value"):
            yield from self._of_criteria(whole, own)
        elif self.check == _SIZE and not self.maximise:
            yield replace(own, parts=_offsets_mm(batch))
        else:
            yield replace(own, parts=(response_of(whole, model, self.check),))

    def _of_criteria(self, batch: Batch[Study], own: Finding) -> Iterator[Finding]:
        kind, _, label = self.check.partition("_")
        criteria = judged_criteria(batch.study)
        named = [criteria[label]] if label else [c for c in criteria.values() if c.required]
        found = [f for each in named for f in each.findings(batch, each.model_under("linear"))]
        alike = (f.bound == own.bound and np.array_equal(f.limit, found[0].limit) for f in found)
        if kind == "value" and all(alike):
            yield from (replace(finding, limit=0.0) for finding in found)
        elif found:
            margins = columns(finding.margin for finding in found)
            values = margins if kind == "margin" else columns(finding.value for finding in found)
            yield replace(own, parts=(pick(values, margins.argmin(axis=1)[:, None]),))


def _offsets_mm(batch: Batch) -> tuple[Array, ...]:
    seats = line_of(batch).seats.values()
    return columns(s.offset / MM for s in seats), columns(s.side_offset / MM for s in seats)
