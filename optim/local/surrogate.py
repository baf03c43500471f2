"""The linear model as a surrogate for the higher ones, with an additive correction.

A check's margins in the two differ mostly by a shift, which one solve of the higher model measures.
The surrogate also knows how to load a bearing that has lifted, where the true tangent is flat.
"""

from collections.abc import Mapping

from shaftline.core.arrays import Array
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.errors import SolveError
from shaftline.core.study import Study
from shaftline.optim.local.box import Box
from shaftline.optim.local.constraints import Constraints, linearise, sampler_of
from shaftline.optim.local.plan import Plan
from shaftline.optim.local.samples import Check, is_slow, required_criteria
from shaftline.optim.local.successive import QUICK

_ROUNDS = 3


def surrogate_optimum(line: Study, box: Box, real: Constraints) -> Array:
    """Each round shifts the margins by what the higher models found at the last one's answer."""
    criteria, required = _in_linear_model(line), required_criteria(line)
    linear = _linearised(line, box, criteria)
    plan = Plan(box.without_steps(), frozenset(criteria), QUICK)
    shifts: dict[Check, float] = {}
    found: list[tuple[float, Array]] = []
    for _ in range(_ROUNDS):
        point = box.nearest(plan.solve(linear.shifted(shifts), [None]).point)
        try:
            shifts = _shifts(linear, real, point)
        except SolveError:
            if not found:
                raise
            break
        margins = real.at(point).by_check(point)
        found.append((min(m for c, m in margins.items() if c.label in required), point))
    return max(reversed(found), key=lambda each: each[0])[1]


def surrogate_about(line: Study, box: Box, real: Constraints, point: Array) -> Constraints:
    """Exact at this point. A criterion that the linear model cannot judge keeps its tangent."""
    criteria, tangent = _in_linear_model(line), real.near(point)
    own = _linearised(line, box, criteria).at(point).checks
    unlike = {check.label for check in set(own) ^ set(tangent.checks)}
    linear = _linearised(line, box, {k: c for k, c in criteria.items() if k not in unlike})
    others = tangent.only(tangent.where(lambda check: check.label in unlike))
    return linear.shifted(_shifts(linear, real, point)) | Constraints(others)


def _in_linear_model(line: Study) -> dict[str, Criterion]:
    """The required criteria that it can judge, each named by its label."""
    found = {}
    for label, criterion in required_criteria(line).items():
        changes = {"name": label} | ({"model": None} if is_slow({label: criterion}) else {})
        found[label] = criterion.model_copy(update=changes)
    return {label: each for label, each in found.items() if not is_slow({label: each})}


def _linearised(line: Study, box: Box, criteria: Mapping[str, Criterion]) -> Constraints:
    plain = line.model_copy(update={"criteria": list(criteria.values())})
    return linearise(sampler_of(plain, box), box, criteria)


def _shifts(linear: Constraints, real: Constraints, point: Array) -> dict[Check, float]:
    assumed, found = (each.at(point).by_check(point) for each in (linear, real))
    return {check: found[check] - assumed[check] for check in found if check in assumed}
