"""Everything that can be wrong between the fields of a study."""

from shaftline.core.errors import Problem
from shaftline.core.sections.fields import unknown_names
from shaftline.core.study import Study
from shaftline.core.validation import search_problems, slope_problems, tolerance_problems
from shaftline.core.validation.design_problems import design_problems, holding
from shaftline.core.yard import problems as yard_problems


def problems(study: Study) -> list[Problem]:
    """All that is wrong with a study as written."""
    sections = (yard_problems, search_problems, tolerance_problems, slope_problems)
    found = [problem for section in sections for problem in section.problems(study)]
    if study.service is not None:
        watched = study.service.bearings
        found += unknown_names(("service", "bearings"), "bearing", watched, study.bearings)
    return design_problems(study) + holding(found)
