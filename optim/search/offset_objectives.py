"""What the offsets are solved for inside a trial, given the study's objectives."""

from dataclasses import dataclass

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.sections.search import Objective
from shaftline.core.study import Study
from shaftline.optim.local.box import offset_paths
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.objectives import SAFE_MARGIN, objectives_of
from shaftline.optim.sampling import sobol
from shaftline.optim.scoring import score
from shaftline.optim.space import Axis, Design, Table, space_of

OBJECTIVE = "(objective for the offsets)"
SHARE = "(share of the best margin kept)"
"""Settings that Optuna chooses beside the variables; no path looks like these."""

_PROBES = 8


@dataclass(frozen=True)
class OffsetObjectives:
    """The objectives, apart from the margin, that the offsets can change."""

    offsets: tuple[str, ...]
    maximised: dict[str, bool]
    """By the response that the offsets' programme is given."""
    traded: bool
    """Whether they are traded against the margin, or against each other."""
    margin_first: bool
    exact: bool
    """Whether one programme can serve all objectives."""

    @property
    def settings(self) -> list[Axis]:
        secondary = [Axis(OBJECTIVE, "string", choices=tuple(self.maximised))] * (
            len(self.maximised) > 1
        )
        return secondary + [Axis(SHARE, "float", 0.0, 1.0)] * self.traded

    @property
    def leading(self) -> Design:
        """The settings that serve the objectives in their order."""
        first: Design = {OBJECTIVE: next(iter(self.maximised), ""), SHARE: float(self.margin_first)}
        return {axis.path: first[axis.path] for axis in self.settings}

    def secondary(self, settings: Design) -> Secondary | None:
        if not self.maximised:
            return None
        response = str(settings.get(OBJECTIVE, next(iter(self.maximised))))
        share = float(settings.get(SHARE, 0.0))
        objective = Objective(response=response, goal="max" if self.maximised[response] else "min")
        return Secondary((objective,), keep=SAFE_MARGIN, share=share)


def offset_objectives(study: Study) -> OffsetObjectives:
    offsets, objectives = tuple(offset_paths(study)), objectives_of(study)
    others = [objective for objective in objectives if objective.response != "margin"]
    changes = _changes(study, offsets, others) if offsets and others else {}
    moved = [o for o in others if np.any(changes.get(o.response, 0.0))]
    maximised = dict(filter(None, (_as_secondary(objective, changes) for objective in moved)))
    order = [o.response for o in objectives if o in moved or o.response == "margin"]
    return OffsetObjectives(
        offsets,
        maximised,
        traded=bool(maximised) and len(order) > 1,
        margin_first=order[:1] == ["margin"],
        exact=len(moved) == len(maximised) <= 1,
    )


def _as_secondary(objective: Objective, changes: dict[str, Array]) -> tuple[str, bool] | None:
    """The programme can only raise a criterion's margin, which must then help the objective."""
    if (margin := _margin_behind(objective)) is None:
        return objective.response, objective.maximised
    together = float(changes[objective.response] @ changes[margin])
    return (margin, True) if (together > 0) == objective.maximised else None


def _margin_behind(objective: Objective) -> str | None:
    kind, _, label = objective.response.partition("_")
    return f"margin_{label}" if kind in ("margin", "value") else None


def _changes(study: Study, offsets: tuple[str, ...], among: list[Objective]) -> dict[str, Array]:
    """How each response differs between some pairs of designs that differ only in offsets."""
    space = space_of(study)
    names = [name for o in among for name in (o.response, _margin_behind(o)) if name is not None]
    here, elsewhere = np.split(sobol(len(space.axes), 0, 0, 2 * _PROBES), 2, axis=1)
    is_offset = np.array([[path in offsets] for path in space.axes])

    def at(unit: Array) -> Table:
        return score(study, space.at(unit), model=study.deciding_model(), responses=names)

    before, after = at(here), at(np.where(is_offset, elsewhere, here))
    same = {n: np.isclose(before[n], after[n], rtol=1e-9, atol=1e-12) for n in names}
    return {n: np.where(same[n], 0.0, np.nan_to_num(after[n] - before[n])) for n in names}
