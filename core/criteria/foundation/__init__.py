"""Checks on the foundation: the rules, the plan, and the joint under load."""

from collections.abc import Iterable

from shaftline.core.criteria.criterion import Criterion
from shaftline.core.criteria.foundation import fit, joint, rules
from shaftline.core.criteria.foundation.criterion import FoundationCriterion
from shaftline.core.sections.base import BaseStudy

_USUAL: list[FoundationCriterion] = [
    rules.WeightPressure(check="weight_pressure"),
    rules.TotalPressure(check="total_pressure"),
    rules.TotalPreload(check="total_preload"),
    rules.BoltSafety(check="bolt_safety"),
    rules.BoltShank(check="bolt_shank"),
    rules.ChockTemperature(check="chock_temperature"),
    rules.ChockHeight(check="chock_height"),
    rules.ChockLength(check="chock_length"),
    # Required, it would forbid the heights from 50 to 70 mm that the same rules recommend.
    rules.Settlement(check="settlement", required=False),
    fit.ChockFit(check="chock_fit"),
    fit.ChockGap(check="chock_gap"),
    fit.ChockBolt(check="chock_bolt"),
    fit.NutRoom(check="nut_room"),
    joint.ChockPressure(check="chock_pressure"),
    joint.BoltServiceSafety(check="bolt_service_safety"),
    joint.JointOpening(check="joint_opening"),
    joint.Sliding(check="sliding"),
]
KINDS: tuple[type[Criterion], ...] = (*map(type, _USUAL), rules.CuringTime)


def defaults(study: BaseStudy) -> list[Criterion]:
    """Every usual check for which the study has the data."""
    if study.foundation is None:
        return []
    return [rule for rule in _USUAL if not (rule.waived(study) or rule.lacks(study))]


def unchecked(study: BaseStudy, chosen: Iterable[Criterion]) -> dict[str, str]:
    """The usual checks that are not applied, each with the reason."""
    applied = {
        c.check for c in chosen if isinstance(c, FoundationCriterion) and not c.waived(study)
    }
    return {rule.check: _why_not(rule, study) for rule in _USUAL if rule.check not in applied}


def _why_not(rule: FoundationCriterion, study: BaseStudy) -> str:
    if rule.waived(study):
        return "a rule for resin; these chocks are machined"
    need = rule.lacks(study)
    return "not among the study's criteria" if need is None else f"needs {need}"
