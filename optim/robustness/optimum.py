"""The design whose worst case over the tolerances is best.

Where every design fails somewhere in the ranges, the one that fails by least is a poor choice:
it gives up sound margins to ease a corner that is rarely met. The share of the ranges to be
survived then joins the programme as one more variable, and is raised instead.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.sections.tolerances import Robustness
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.plan import Optimum, Plan, keeping
from shaftline.optim.local.programme import NO_FLOOR
from shaftline.optim.local.subproblems import ALIKE, Extreme
from shaftline.optim.local.successive import solve_successively
from shaftline.optim.robustness.scenarios import SHARE, Round, Scenarios
from shaftline.optim.robustness.worst_case import WorstCases

_RETREATS = (0.9999, 0.99, 0.95, 0.8, 0.5, 0.5, 0.0)
_PASSING = 0.05
"""A margin as drawn from which to turn to the worst case, where every step is dear."""


@dataclass(frozen=True)
class Survival:
    """How a design stands up to the tolerances."""

    worst: WorstCases | None
    """Over the whole ranges. None if a design that was only screened fails as drawn."""
    share: float | None
    """Of every range, about its middle, within which it passes. None if that was not sought."""


def robust_optimum(
    line: Study, plan: Plan, constraints: Constraints, starts: Sequence[Array | None]
) -> tuple[Optimum, Survival]:
    """Among the designs that pass as drawn. Where there is none, the nominal optimum."""
    narrow, scenarios = (line.robustness or Robustness()).narrow, Scenarios(line, plan)
    drawn = _passing(plan, constraints, starts)
    planes = constraints.at(drawn.point)
    required, margins = plan.judged(planes), planes.margins_at(drawn.point)
    if margins[required].min() < 0:
        if narrow and not plan.effort.rounds:
            return drawn, Survival(None, 0.0)
        optimum = plan.solve(constraints, [drawn.point])
        return optimum, Survival(scenarios.worst_at(optimum.point), 0.0 if narrow else None)
    floors = zip(planes.checks, keeping(0, margins), strict=True)
    plan = replace(plan, nominal_floors=dict(compress(floors, required)))

    def hopeless(optimum: Optimum) -> bool:
        return narrow and optimum.bound is not None and optimum.bound < 0

    def solve(robust: Constraints, near: Array) -> Optimum:
        # Steps and ties are not worth their cost where the ranges will have to be narrowed.
        rough = plan.without_steps().highest(Constraints(robust.affine), [None])
        return replace(rough, point=near) if hopeless(rough) else plan.solve(robust, [near])

    last = Round(drawn, scenarios.worst_at(drawn.point))
    rounds = [last] if plan.effort.local and plan.box.holds(drawn.point) else []
    for last in scenarios.rounds(constraints, drawn.point, last.worst, solve):  # noqa: B020
        rounds.append(last)
        if hopeless(last.optimum):
            break
    best = last if plan.secondary else max(reversed(rounds), key=lambda r: r.worst.margin // ALIKE)
    optimum = replace(best.optimum, bound=last.optimum.bound)
    if best.worst.margin >= 0 or not narrow:
        return optimum, Survival(best.worst, 1.0 if best.worst.margin >= 0 else None)
    if plan.effort.resolution and not plan.effort.thorough:
        return optimum, Survival(best.worst, _survived(scenarios, constraints, best))
    start = optimum.point if plan.effort.local else drawn.point
    point, share = _widest(line, plan, constraints, start)
    return replace(optimum, point=point, unspent=None), Survival(scenarios.worst_at(point), share)


def _passing(plan: Plan, constraints: Constraints, starts: Sequence[Array | None]) -> Optimum:
    """The best margin as drawn, or any that passes where the rest of the way is dear."""
    if not plan.effort.local:
        return plan.highest(constraints, starts)
    if not plan.effort.draw_rounds:
        return plan.solve(constraints, starts)
    return plan.without_steps().highest(constraints, starts, _PASSING)


def _survived(scenarios: Scenarios, nominal: Constraints, design: Round) -> float:
    """A share of the ranges within which this design passes, by the secant method from above."""
    point, worst, share = design.optimum.point, design.worst, 1.0
    by_check = nominal.at(point).by_check(point)
    drawn = np.array([by_check[check] for check in worst.checks])
    for retreat in _RETREATS[1:4] if drawn.min() >= 0 else ():
        share *= (
            retreat * (drawn / np.maximum(drawn - worst.margins, ALIKE))[worst.margins < 0].min()
        )
        if (worst := replace(scenarios, share=share).worst_at(point)).margin >= 0:
            return float(share)
    return 0.0


def _widest(line: Study, plan: Plan, nominal: Constraints, start: Array) -> tuple[Array, float]:
    """The design that passes over the greatest share of the ranges, and that share."""
    share = 1.0
    if plan.effort.resolution:
        # From a share that passes, where no bearing has lifted or begun to rub.
        quick = Scenarios(line, replace(plan, effort=replace(plan.effort, thorough=False)))
        at_start = Round(Optimum(start, None, None, linear=False), quick.worst_at(start))
        share = _survived(quick, nominal, at_start) if at_start.worst.margin < 0 else 1.0
    plan = replace(plan, box=plan.box.with_shares([SHARE], np.ones(1)))
    upward, scenarios = np.append(np.zeros(len(start)), 1.0), Scenarios(line, plan)

    def widen_in(box: Box, constraints: Constraints, near: Array) -> Optimum:
        kept, checks = plan.nominal_floors or {}, constraints.at(near).checks
        floors = np.array([kept.get(c._replace(worst_case=False), NO_FLOOR) for c in checks])
        point = solve_successively(
            Extreme(floors, upward), constraints, box, box.nearest(near), plan.effort
        )
        if plan.effort.local:
            return Optimum(point, None, None, linear=False)
        return replace(plan, box=box.holding(upward > 0, point)).solve(constraints, [point])

    def widen(constraints: Constraints, near: Array) -> Optimum:
        ideal = widen_in(plan.box.without_steps(), constraints, near)
        if not plan.box.stepped.any():
            return ideal
        # A search over all the steps would move the engine by millimetres for a hair of share.
        return widen_in(plan.box.about(ideal.point), constraints, ideal.point)

    first = np.append(start, max(share, _PASSING))
    *_, last = scenarios.rounds(nominal.with_idle_paths(1), first, scenarios.worst_at(first), widen)
    point, worst = last.optimum.point.copy(), last.worst
    # Rounds that ran out have claimed too much, and only a share that passes is handed on.
    for retreat in _RETREATS:
        if worst.margin >= 0:
            return point[:-1], float(point[-1])
        point[-1] *= retreat
        worst = scenarios.worst_at(point)
    return start, 0.0
