"""The offsets whose worst case is best, by constraint generation.

At any one draw of the tolerances the criteria are as affine in the offsets as ever. So: solve for
the draws known so far, find each check's worst draw at that solution, add those that are news,
and repeat. Each solve bounds the worst margin from above, and each search from below.

Where every design fails somewhere in the ranges, the one that fails by least is a poor choice:
it gives up sound margins to ease a corner that is rarely met. The share of the ranges to be
survived then joins the programme as one more variable, and is raised instead.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.sections.paths import replaced
from shaftline.core.sections.tolerances import Robustness
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints, Sampler, linearise
from shaftline.optim.local.plan import Optimum, Plan, keeping
from shaftline.optim.local.programme import NO_FLOOR
from shaftline.optim.local.samples import Check, Samples, is_slow, required_criteria, sample
from shaftline.optim.local.subproblems import ALIKE, Extreme
from shaftline.optim.local.successive import solve_successively
from shaftline.optim.robustness.draws import as_built
from shaftline.optim.robustness.worst_case import CONTENDING, WorstCases, worst_cases

_SHARE = "share of the tolerances"
"""Stands in a box like a path."""
_RETREATS = (0.9999, 0.99, 0.95, 0.8, 0.5, 0.5, 0.0)


@dataclass(frozen=True)
class Survival:
    """How a design stands up to the tolerances."""

    worst: WorstCases
    """Over the whole ranges."""
    share: float | None
    """Of every range, about its middle, within which it passes. None if that was not sought."""


@dataclass(frozen=True)
class _Round:
    optimum: Optimum
    worst: WorstCases


def robust_optimum(
    line: Study, plan: Plan, constraints: Constraints, starts: Sequence[Array | None]
) -> tuple[Optimum, Survival]:
    """Among the designs that pass as drawn. Where there is none, the nominal optimum."""
    narrow = (line.robustness or Robustness()).narrow
    drawn = plan.highest(constraints, starts)
    planes = constraints.at(drawn.point)
    required, margins = plan.judged(planes), planes.margins_at(drawn.point)
    if margins[required].min() < 0:
        optimum = plan.solve(constraints, [drawn.point])
        return optimum, Survival(_worst_at(line, plan, optimum.point), 0.0 if narrow else None)
    floors = zip(planes.checks, keeping(0, margins), strict=True)
    plan = replace(plan, nominal_floors=dict(compress(floors, required)))

    def hopeless(optimum: Optimum) -> bool:
        return narrow and optimum.bound is not None and optimum.bound < 0

    def solve(robust: Constraints, near: Array) -> Optimum:
        # Steps and ties are not worth their cost where the ranges will have to be narrowed.
        rough = plan.without_steps().highest(Constraints(robust.affine), [None])
        return replace(rough, point=near) if hopeless(rough) else plan.solve(robust, [near])

    rounds = []
    for last in _rounds(line, plan, constraints, drawn.point, solve):
        rounds.append(last)
        if hopeless(last.optimum):
            break
    best = last if plan.secondary else max(reversed(rounds), key=lambda r: r.worst.margin // ALIKE)
    optimum = replace(best.optimum, bound=last.optimum.bound)
    if best.worst.margin >= 0:
        return optimum, Survival(best.worst, 1.0)
    if not narrow:
        return optimum, Survival(best.worst, None)
    point, share = _widest(line, plan, constraints, drawn.point)
    worst = _worst_at(line, plan, point)
    return replace(optimum, point=point, unspent=None), Survival(worst, share)


def _widest(line: Study, plan: Plan, nominal: Constraints, start: Array) -> tuple[Array, float]:
    """The offsets that pass over the greatest share of the ranges, and that share."""
    plan = replace(plan, box=plan.box.with_share(_SHARE))
    upward, slow = np.append(np.zeros(len(start)), 1.0), is_slow(required_criteria(line))

    def widen_in(box: Box, constraints: Constraints, near: Array) -> Optimum:
        kept, checks = plan.nominal_floors or {}, constraints.at(near).checks
        floors = np.array([kept.get(c._replace(worst_case=False), NO_FLOOR) for c in checks])
        point = solve_successively(
            Extreme(floors, upward), constraints, box, box.nearest(near), plan.effort
        )
        return replace(plan, box=box.holding(upward > 0, point)).solve(constraints, [point])

    def widen(constraints: Constraints, near: Array) -> Optimum:
        if slow and near[-1] == 1:
            # From the design as drawn, where no bearing has lifted and left a flat tangent.
            near = near - upward
        ideal = widen_in(plan.box.without_steps(), constraints, near)
        if not plan.box.stepped.any():
            return ideal
        # A search over all the steps would move the engine by millimetres for a hair of share.
        return widen_in(plan.box.about(ideal.point), constraints, ideal.point)

    *_, last = _rounds(line, plan, nominal.with_idle_path(), np.append(start, 1.0), widen)
    point, worst = last.optimum.point.copy(), last.worst
    # Rounds that ran out have claimed too much, and only a share that passes is handed on.
    for retreat in _RETREATS:
        if worst.margin >= 0:
            return point[:-1], float(point[-1])
        point[-1] *= retreat
        worst = _worst_at(line, plan, point)
    return start, 0.0


def _rounds(
    line: Study,
    plan: Plan,
    constraints: Constraints,
    point: Array,
    solve: Callable[[Constraints, Array], Optimum],
) -> Iterator[_Round]:
    """Until the programme knows every worst case that matters at its own solution."""
    required, worst = required_criteria(line), _worst_at(line, plan, point)
    # Each worst case costs a higher model a design at every step, so those far from failing wait.
    slow = np.array([is_slow({check.label: required[check.label]}) for check in worst.checks])
    news = ~slow | _contending(worst)
    for _ in range(plan.effort.draw_rounds):
        cases = {check: worst.draws[i] for i, check in enumerate(worst.checks) if news[i]}
        criteria = {check.label: required[check.label] for check in cases}
        constraints |= linearise(_sampler(line, plan.box, cases), plan.box, criteria)
        optimum = solve(constraints, point)
        point, worst = optimum.point, _worst_at(line, plan, optimum.point)
        yield _Round(optimum, worst)
        known = constraints.at(point).by_check(point)
        expected = np.array([known.get(c._replace(worst_case=True), np.inf) for c in worst.checks])
        news = (worst.margins < expected - ALIKE - plan.effort.resolution) & (
            ~slow | _contending(worst)
        )
        if not news.any() or (not plan.effort.thorough and worst.margin >= expected.min() - ALIKE):
            return


def _contending(worst: WorstCases) -> Mask:
    return worst.margins < max(worst.margin, 0) + CONTENDING


def _worst_at(line: Study, plan: Plan, point: Array) -> WorstCases:
    values = plan.box.values(point)
    share = values.pop(_SHARE, 1.0)
    return worst_cases(replaced(line, values), share=share, thorough=plan.effort.thorough)


def _sampler(line: Study, box: Box, cases: Mapping[Check, Array]) -> Sampler:
    """Each of these checks at its own draw."""

    def at(points: Array, criteria: Mapping[str, Criterion]) -> Samples:
        wanted = {check: draw for check, draw in cases.items() if check.label in criteria}
        draws = np.unique(list((wanted or cases).values()), axis=0)
        set_to = box.columns(np.tile(points, (len(draws), 1)))
        share = set_to.pop(_SHARE, 1.0)
        built = as_built(line, draws.repeat(len(points), axis=0), set_to, share)
        found = sample(line, built, criteria)
        found = found.only(np.array([check in wanted for check in found.checks], dtype=bool))
        own = [(draws == wanted[check]).all(axis=1).argmax() for check in found.checks]
        rows = np.arange(len(found.owner))
        by_draw = found.table.reshape(len(draws), len(points), len(rows), 3)
        table = by_draw[np.array(own, dtype=np.intp)[found.owner], :, rows]
        checks = tuple(check._replace(worst_case=True) for check in found.checks)
        return Samples(checks, found.owner, table.swapaxes(0, 1))

    return at
