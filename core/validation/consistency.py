"""Everything that can be wrong between the fields of a study."""

from shaftline.core.errors import Problem
from shaftline.core.study import Study
from shaftline.core.validation import search_problems, slope_problems, tolerance_problems
from shaftline.core.validation.design_problems import design_problems, holding
from shaftline.core.yard import problems as yard_problems


def problems(study: Study) -> list[Problem]:
    """All that is wrong with a study as written."""
    sections = (yard_problems, search_problems, tolerance_problems, slope_problems)
    return design_problems(study) + holding([p for s in sections for p in s.problems(study)])
