"""Of the designs that tie with the best, the one that a yard would build."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.errors import SolveError
from shaftline.core.sections.search import Buildability, is_margin
from shaftline.core.study import Study, is_robust
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.effort import effort_for
from shaftline.optim.local.plan import Optimum, Plan, keeping
from shaftline.optim.local.play import Settling
from shaftline.optim.local.samples import is_coupled, required_criteria
from shaftline.optim.local.secondary import Secondary, normalised
from shaftline.optim.local.subproblems import ALIKE
from shaftline.optim.local.tangents import linearise
from shaftline.optim.objectives import objectives_of
from shaftline.optim.offsets.best import Offsets, judged
from shaftline.optim.robustness.optimum import Survival
from shaftline.optim.robustness.scenarios import Scenarios
from shaftline.optim.space import with_design


@dataclass(frozen=True)
class Tied:
    """What a design must keep, to count as equal to the best."""

    margin: float
    """In the worst case over `share` of the tolerances, unless that is None."""
    share: float | None = None


def most_buildable(
    study: Study,
    design: Mapping[str, Any],
    paths: Sequence[str],
    tied: Tied,
    wanted: Buildability,
    responses: Sequence[str] = (),
) -> tuple[Offsets, Array]:
    """From a design that is tied, with `paths` moved for the most play up to what is wanted, and
    then for the least move from the study's own values. Each objective but the margin is first
    made as good as the tie allows, and kept so. Also gives the plays, as shares of that wanted."""
    box = Box.of(study, {path: study.variables[path] for path in paths})
    line = with_design(study, {path: value for path, value in design.items() if path not in paths})
    required, secondary = required_criteria(line), Secondary(tuple(objectives_of(study)))
    criteria = required | secondary.criteria(line)
    effort = effort_for(thorough=True, coupled=is_coupled(criteria), geometry=box.geometry)
    plan = Plan(box, frozenset(required), replace(effort, levels=0), secondary)
    start = np.array([design[path] for path in paths], dtype=np.float64)
    nominal = normalised(linearise(line, box, criteria), start)
    if tied.share is not None:
        drawn = nominal.at(start).by_check(start)
        passes = {
            c: float(keeping(0, np.array(m))) for c, m in drawn.items() if c.label in required
        }
        plan = replace(plan, nominal_floors=passes)
    plays: list[Array] = []

    def settle(constraints: Constraints, near: Array) -> Optimum:
        near, floors = _with_objectives_held(plan, constraints, near, tied, wanted)
        checks, window = constraints.at(near).checks, wanted.window_mm * (tied.margin >= 0)
        passing = nominal.only(lambda check: check.label in required)
        held = dict(zip(checks, floors.tolist(), strict=True))
        settled = Settling(constraints, held, passing, box, window, effort).settle(near)
        plays.append(settled.plays)
        return Optimum(settled.point, None, None, linear=False)

    if tied.share is None:
        optimum = settle(nominal, start)
        survival = None
        if is_robust(line) and required:
            survival = Survival(Scenarios(line, plan).worst_at(optimum.point), None)
        return judged(line, box, optimum, survival, responses), plays[-1]
    scenarios = Scenarios(line, plan, tied.share)
    for last in scenarios.rounds(nominal, start, scenarios.worst_at(start), settle):
        if last.worst.margin >= tied.margin - ALIKE:
            point = last.optimum.point
            worst = last.worst if tied.share == 1 else Scenarios(line, plan).worst_at(point)
            survival = Survival(worst, tied.share if tied.margin >= 0 else None)
            return judged(line, box, last.optimum, survival, responses), plays[-1]
    raise SolveError("no design with more play was found that ties in its worst case")


def _with_objectives_held(
    plan: Plan, constraints: Constraints, start: Array, tied: Tied, wanted: Buildability
) -> tuple[Array, Array]:
    assert plan.secondary is not None
    planes = constraints.at(start)
    judged_checks, margins = plan.judged(planes), planes.margins_at(start)
    # A check that no variable moves may lie right on the margin that is to be kept.
    kept = np.maximum(keeping(tied.margin, margins), tied.margin)
    floors, point = np.where(judged_checks, kept, plan.floors(planes)), start
    for objective, label in zip(plan.secondary.objectives, plan.secondary.labels, strict=True):
        if label is not None and tied.margin >= 0:
            point = plan.improved(constraints, point, floors.copy(), label)
            give = wanted.margin_tie if is_margin(objective.response) else 0.0
            plan.hold(floors, plan.of_objective(planes, label), constraints.margins(point), give)
    return point, floors
