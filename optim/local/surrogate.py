"""The linear model as a surrogate that leads the higher ones to a good start.

A check's margins in the two differ mostly by a shift, which one solve of the higher model measures.
The linear model knows nothing of a tilted film. In place of such checks it lays the bore along the
journal, and so it leads out of a start that rubs, where the true tangents say little.
"""

from collections.abc import Iterator
from contextlib import suppress

from shaftline.core.alignment.journal import journal_deflection
from shaftline.core.arrays import Array, Mask
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import BearingCriterion, Criterion
from shaftline.core.criteria.film import Film, MinFilm
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import SolveError
from shaftline.core.sections.fields import Model
from shaftline.core.sections.paths import replaced
from shaftline.core.sections.search import Objective
from shaftline.core.study import Study
from shaftline.core.units import MM
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints
from shaftline.optim.local.effort import QUICK
from shaftline.optim.local.plan import Plan
from shaftline.optim.local.samples import Check, is_coupled, required_criteria
from shaftline.optim.local.secondary import Secondary
from shaftline.optim.local.subproblems import LeastMove
from shaftline.optim.local.successive import solve_successively
from shaftline.optim.local.tangents import linearise

_FIT = "journal in its bore"
_FITTED = Secondary((Objective(response=f"margin_{_FIT}"),), share=0.8)
_GIVE = 1e-3
"""Of every margin, for a smaller move."""


class _Fit(Criterion):
    """The journal's distance from the bore's axis at the bearing's ends, as a share of 0.1 mm."""

    cases: tuple[tuple[str, str], ...]

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        for bearing, condition in self.cases:
            up, side = journal_deflection(batch, model, condition, bearing)
            yield Finding(bearing, condition, (up / MM, side / MM), "max", 0.1, "mm", "")


def surrogate_optimum(
    line: Study, box: Box, real: Constraints, start: Array, free: Mask, corrections: int
) -> Array:
    """`start`, with the offsets that `free` marks set by the linear model. Each correction
    shifts its margins by what the higher models found at its last answer."""
    criteria, fit = _in_linear_model(line)
    if not (free.any() and (criteria or fit)):
        return start
    held = replaced(line, box.only(~free).values(start[~free]))
    held = held.model_copy(update={"criteria": list(criteria.values()), "model": None})
    plan = Plan(
        box.only(free).without_steps(), frozenset(criteria), QUICK, _FITTED if fit else None
    )
    linear = linearise(held, plan.box, criteria | fit)
    shifts: dict[Check, float] = {}
    point = start.copy()
    for done in range(corrections + 1):
        if done:
            with suppress(SolveError):
                found, assumed = real.at(point).by_check(point), linear.at(point[free])
                shifts = {c: found.get(c, m) - m for c, m in assumed.by_check(point[free]).items()}
        point[free] = _nearest_optimum(plan, linear.shifted(shifts))
    return point


def _nearest_optimum(plan: Plan, constraints: Constraints) -> Array:
    """Turning the whole line changes no margin, so the optimum is not one point."""
    point, box = plan.solve(constraints, [None]).point, plan.box
    stay = LeastMove(constraints.margins(point) - _GIVE, box.given, box.weights)
    return solve_successively(stay, constraints, box, point, QUICK)


def _in_linear_model(line: Study) -> tuple[dict[str, Criterion], dict[str, Criterion]]:
    """The required criteria that it can stand in for, and the fit that takes the others' place."""
    criteria, cases = {}, list[tuple[str, str]]()
    for label, criterion in required_criteria(line).items():
        coupled = is_coupled({label: criterion})
        plain = criterion.model_copy(update={"name": label} | ({"model": None} if coupled else {}))
        if not (coupled and (isinstance(plain, Film | MinFilm) or is_coupled({label: plain}))):
            criteria[label] = plain
        elif isinstance(plain, BearingCriterion):
            cases += plain.cases(line)
    fit = _Fit(check=_FIT, cases=tuple(dict.fromkeys(cases)))
    return criteria, {_FIT: fit} if cases else {}
