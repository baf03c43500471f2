"""What can be wrong with a study's tolerances."""

from collections.abc import Iterator

import numpy as np

from shaftline.core.errors import InputError, Problem
from shaftline.core.sections.paths import locate
from shaftline.core.sections.tolerances import Tolerance, value_in_force
from shaftline.core.study import Study
from shaftline.core.validation.path_problems import path_fault

_WAYS = (
    ("plus_minus",),
    ("plus_minus_pct",),
    ("minus", "plus"),
    ("min", "max"),
    ("standard_deviation",),
)


def problems(study: Study) -> Iterator[Problem]:
    if study.robustness is not None and not study.tolerances:
        yield Problem(
            ("robustness",), "nothing has a tolerance; add `tolerances` or drop this section"
        )
    toleranced: set[str] = set()
    for path, tolerance in study.tolerances.items():
        keys = ("tolerances", path)
        if fault := _range_fault(tolerance):
            yield Problem(keys, fault)
            continue
        shared = [((*keys, "shared_with", i), p) for i, p in enumerate(tolerance.shared_with)]
        for where, field in [(keys, path), *shared]:
            if field in toleranced:
                yield Problem(where, f"'{field}' has a tolerance already; give it only one")
            elif fault := _field_fault(study, field, tolerance):
                yield Problem(where, fault)
            toleranced.add(field)


def _range_fault(tolerance: Tolerance) -> str | None:
    if sum(any(getattr(tolerance, key) is not None for key in way) for way in _WAYS) != 1:
        return f"give exactly one of: {'; '.join(' and '.join(way) for way in _WAYS)}"
    if (tolerance.min is None) != (tolerance.max is None):
        return "give min and max together"
    if tolerance.min is not None and tolerance.max is not None and tolerance.min >= tolerance.max:
        return "max must be greater than min"
    if tolerance.shape != "normal" and tolerance.standard_deviation is not None:
        return "a standard_deviation describes a normal distribution; drop `distribution`"
    if tolerance.shape != "normal" and tolerance.sigmas != Tolerance().sigmas:
        return "sigmas belongs to a normal distribution; add `distribution: normal`"
    return None


def _field_fault(study: Study, path: str, tolerance: Tolerance) -> str | None:
    try:
        slot = locate(study, path)
    except InputError as error:
        return str(error)
    if not slot.continuous:
        return f"'{path}' is not a real number; a tolerance needs a field that is"
    if fault := path_fault(study, slot):
        return fault
    if path in study.variables:
        if tolerance.min is None:
            return None
        return "on a variable, give the error about the chosen value: plus_minus, or minus and plus"
    value = value_in_force(study, slot)
    if tolerance.min is None and not isinstance(value, int | float):
        return f"the study gives '{path}' no number to err about; give it one, or use min and max"
    low, high = tolerance.ends(value)
    if low == high:
        return f"the range about {value:g} is empty; give plus_minus, or minus and plus above 0"
    if slot.rejects(np.array([low, high])).any():
        return f"'{path}' cannot run from {low:g} to {high:g}; narrow the range, or use min and max"
    return None
