"""The worst cases as constraints, added as they are found: constraint generation.

At any one draw of the tolerances the criteria are as smooth in the variables as ever. So: solve for
the draws known so far, find each check's worst draw at that solution, add those that are news, and
repeat. In a higher model every draw costs a solve at each step. There a check is only backed off by
what its worst case last took from it, until a thorough solve finds that this misleads.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import compress

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.sections.paths import replaced
from shaftline.core.study import Study
from shaftline.optim.batches import Designs
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.plan import Optimum, Plan
from shaftline.optim.local.samples import Check, Samples, by_model, required_criteria, sample
from shaftline.optim.local.subproblems import ALIKE
from shaftline.optim.local.tangents import CoupledTangent, in_linear_model
from shaftline.optim.robustness.draws import as_built
from shaftline.optim.robustness.worst_case import WorstCases, worst_cases

SHARE = "share of the tolerances"
"""May stand in a box like a path."""

_DRAWS_A_ROUND = 3
_GOVERNING = 0.1
"""In a higher model, only checks this near the least margin are solved at their own draws."""


@dataclass(frozen=True)
class Round:
    optimum: Optimum
    worst: WorstCases


@dataclass(frozen=True)
class Scenarios:
    line: Study
    plan: Plan
    share: float = 1.0
    """Of every range, unless the plan's box has it as a coordinate."""

    def worst_at(self, point: Array) -> WorstCases:
        values = self.plan.box.values(point)
        share, thorough = values.pop(SHARE, self.share), self.plan.effort.thorough
        return worst_cases(replaced(self.line, values), share=share, thorough=thorough)

    def rounds(
        self,
        nominal: Constraints,
        point: Array,
        worst: WorstCases,
        solve: Callable[[Constraints, Array], Optimum],
    ) -> Iterator[Round]:
        """Until the programme knows every worst case that matters at its own solution. `worst` is
        that of the point to start from."""
        effort, (linear, coupled) = self.plan.effort, by_model(required_criteria(self.line))
        dear = np.array([check.label in coupled for check in worst.checks])
        known, backed_off, news, tolerance = nominal, dear, ~dear, ALIKE + effort.resolution
        for _ in range(effort.draw_rounds):
            known |= self._in_linear_model(linear, worst, news & ~dear)
            for draw, own in _worst_draws(worst, news & dear & effort.thorough):
                known |= self._in_higher_model(coupled, worst, draw, own)
                backed_off = backed_off & ~own
            constraints = known | self._backed_off(nominal, point, worst, backed_off)
            optimum = solve(constraints, point)
            if not (dear.any() and np.array_equal(point, optimum.point)):
                point, worst = optimum.point, self.worst_at(optimum.point)
            yield Round(optimum, worst)
            assumed = constraints.at(point).by_check(point)
            expected = np.array([assumed[_as_worst(check)] for check in worst.checks])
            errors, lower = worst.margins - expected, np.minimum(worst.margins, expected)
            news = (errors < -tolerance) | (backed_off & (errors > tolerance))
            news &= ~dear | (lower < min(worst.margin, expected.min()) + _GOVERNING)
            as_expected = abs(worst.margin - expected.min()) <= tolerance
            if not news.any() or (as_expected and not (effort.thorough and effort.levels)):
                return

    def _backed_off(
        self, nominal: Constraints, point: Array, worst: WorstCases, own: Mask
    ) -> Constraints:
        """In proportion to the share of the ranges, if that is a coordinate."""
        if not own.any():
            return Constraints(nominal.curved().affine)
        drawn, shared = nominal.at(point).by_check(point), SHARE in self.plan.box.paths
        share = max(point[-1], ALIKE) if shared else 1.0
        checks = zip(compress(worst.checks, own), worst.margins[own], strict=True)
        lost = {check: (margin - drawn[check]) / share for check, margin in checks}
        chosen = nominal.only(lost.__contains__)
        return chosen.changed(lambda p: p.shifted(lost, times_last=shared)).renamed(_as_worst)

    def _built(self, points: Array, draws: Array) -> Designs:
        set_to = self.plan.box.columns(points)
        share = set_to.pop(SHARE, self.share)
        return as_built(
            self.line, np.broadcast_to(draws, (len(points), draws.shape[-1])), set_to, share
        )

    def _in_higher_model(
        self, criteria: Mapping[str, Criterion], worst: WorstCases, draw: Array, own: Mask
    ) -> Constraints:
        checks = {check for check, wanted in zip(worst.checks, own, strict=True) if wanted}
        named = {k: c for k, c in criteria.items() if any(k == check.label for check in checks)}
        tangent = CoupledTangent(self.line, lambda at: self._built(at, draw), self.plan.box, named)
        return tangent.constraints().only(checks.__contains__).renamed(_as_worst)

    def _in_linear_model(
        self, criteria: Mapping[str, Criterion], worst: WorstCases, own: Mask
    ) -> Constraints:
        """Each of these checks at its own draw, all in one batch."""
        cases = {check: worst.draws[i] for i, check in enumerate(worst.checks) if own[i]}

        def at(points: Array, criteria: Mapping[str, Criterion]) -> Samples:
            wanted = {check: draw for check, draw in cases.items() if check.label in criteria}
            draws = np.unique(list(wanted.values()), axis=0)
            built = self._built(np.tile(points, (len(draws), 1)), draws.repeat(len(points), axis=0))
            found = sample(self.line, built, criteria)
            found = found.only(np.array([check in wanted for check in found.checks], dtype=bool))
            draw_of = [(draws == wanted[check]).all(axis=1).argmax() for check in found.checks]
            rows = np.arange(len(found.owner))
            by_draw = found.table.reshape(len(draws), len(points), len(rows), 3)
            table = by_draw[np.array(draw_of, dtype=np.intp)[found.owner], :, rows]
            return Samples(tuple(map(_as_worst, found.checks)), found.owner, table.swapaxes(0, 1))

        return in_linear_model(at, self.plan.box, {c.label: criteria[c.label] for c in cases})


def _as_worst(check: Check) -> Check:
    return check._replace(worst_case=True)


def _worst_draws(worst: WorstCases, among: Mask) -> Iterator[tuple[Array, Mask]]:
    """The few worst draws of these checks, each with the checks whose worst it is."""
    left = among.copy()
    for _ in range(_DRAWS_A_ROUND):
        if left.any():
            draw = worst.draws[np.where(left, worst.margins, np.inf).argmin()]
            yield draw, (own := left & (worst.draws == draw).all(axis=1))
            left &= ~own
