"""What can be wrong between the fields of one design."""

from collections.abc import Iterator

import numpy as np

from shaftline.core.bearing import problems as bearing_problems
from shaftline.core.errors import Problem
from shaftline.core.foundation import problems as foundation_problems
from shaftline.core.results.assessment import criteria_problems
from shaftline.core.sections.conditions import lineage
from shaftline.core.sections.fields import unknown_names
from shaftline.core.shaft import problems as shaft_problems
from shaftline.core.study import Study


def design_problems(study: Study) -> list[Problem]:
    """Why a design cannot be solved. In a batch, each problem marks the designs that have it."""
    found = [
        *_conditions(study),
        *shaft_problems.problems(study),
        *bearing_problems.problems(
            study.bearings, study.liners, study.lubricants, study.conditions
        ),
        *foundation_problems.problems(study),
        *criteria_problems(study),
    ]
    if study.shaft is None and study.foundation is None:
        found.append(Problem((), "there is nothing to solve; add a `shaft` or a `foundation`"))
    return holding(found)


def holding(found: list[Problem]) -> list[Problem]:
    return [p for p in found if p.where is not False and np.asarray(p.where).any()]


def _conditions(study: Study) -> Iterator[Problem]:
    known = study.bearings_and_groups()
    for name, condition in study.conditions.items():
        keys = ("conditions", name)
        chain = lineage(study.conditions, name)
        yield from unknown_names(
            (*keys, "based_on"), "condition", condition.based_on, study.conditions
        )
        if study.conditions[chain[-1]].based_on == name:
            circle = " -> ".join([*chain, name])
            yield Problem((*keys, "based_on"), f"it goes in a circle ({circle}); remove one link")
        yield from unknown_names((*keys, "wear_mm"), "bearing", condition.wear_mm, study.bearings)
        for key in ("rise_mm", "side_shift_mm", "warming"):
            yield from unknown_names(
                (*keys, key), "bearing or group", getattr(condition, key), known
            )
