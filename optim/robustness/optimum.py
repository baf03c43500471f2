"""The offsets whose worst case is best.

With the doubts held at one draw, the criteria are as affine in the offsets as ever. So: solve for
the draws known so far, find each check's worst draw at that solution, add those that are news,
and repeat. Each solve bounds the worst margin from above, and each search from below.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.study.paths import replaced
from shaftline.core.study.study import Study
from shaftline.optim.offsets.goals import ALIKE
from shaftline.optim.offsets.plan import CLEAR, Plan, Summit
from shaftline.optim.offsets.programme import SLACK
from shaftline.optim.offsets.samples import Check, Samples, required_criteria, sample
from shaftline.optim.offsets.successive import QUICK
from shaftline.optim.offsets.surface import Sampler, Surface, survey
from shaftline.optim.offsets.variables import Box
from shaftline.optim.robustness.doubts import as_built
from shaftline.optim.robustness.worst_case import WorstCases, worst_cases


def robust_summit(
    line: Study, plan: Plan, surface: Surface, starts: list[Array | None]
) -> tuple[Summit, WorstCases]:
    """A design that fails as drawn is no answer where one passes, whatever its worst case."""
    box, thorough, required = plan.box, plan.effort.thorough, required_criteria(line)
    point = replace(plan, aim=None, effort=QUICK).carry_out(surface, starts).point
    planes = surface.near(point)
    nominal = float(planes.margins_at(point)[plan.judged(planes)].min())
    plan = replace(plan, nominal_floor=min(CLEAR, nominal - SLACK))
    worst = worst_cases(replaced(line, box.values(point)), thorough=thorough)
    news = np.ones(len(worst.checks), dtype=bool)
    tried: list[tuple[Summit, WorstCases]] = []
    for _ in range(plan.effort.draw_rounds):
        cases = {check: worst.draws[i] for i, check in enumerate(worst.checks) if news[i]}
        labels = {check.label for check in cases}
        criteria = {label: c for label, c in required.items() if label in labels}
        surface |= survey(_sampler(line, box, cases), box, criteria)
        summit = plan.carry_out(surface, [point])
        point = summit.point
        worst = worst_cases(replaced(line, box.values(point)), thorough=thorough)
        tried.append((summit, worst))
        planes = surface.near(point)
        known = dict(zip(planes.checks, planes.margins_at(point), strict=True))
        expected = np.array([known[check._replace(doubted=True)] for check in worst.checks])
        news = worst.margins < expected - ALIKE
        if not news.any() or (not thorough and worst.margin >= expected.min() - ALIKE):
            return summit, worst
    best, worst = max(reversed(tried), key=lambda each: each[1].margin)
    return replace(best, bound=summit.bound, unspent=None), worst


def _sampler(line: Study, box: Box, cases: Mapping[Check, Array]) -> Sampler:
    """Each of these checks at its own draw."""

    def at(points: Array, criteria: Mapping[str, Criterion]) -> Samples:
        wanted = {check: draw for check, draw in cases.items() if check.label in criteria}
        draws = np.unique(list((wanted or cases).values()), axis=0)
        set_to = box.columns(np.tile(points, (len(draws), 1)))
        found = sample(line, as_built(line, draws.repeat(len(points), axis=0), set_to), criteria)
        found = found.only(np.array([check in wanted for check in found.checks], dtype=bool))
        own = np.array(
            [(draws == wanted[check]).all(axis=1).argmax() for check in found.checks], dtype=np.intp
        )
        rows = np.arange(len(found.owner))
        table = found.table.reshape(len(draws), len(points), len(rows), 3)[
            own[found.owner], :, rows
        ]
        checks = tuple(check._replace(doubted=True) for check in found.checks)
        return Samples(checks, found.owner, table.swapaxes(0, 1))

    return at
