"""Slopes that are both chosen and a result. Only a tolerance may move such a one, so this is asked
of the study as written and not of each design."""

from collections.abc import Iterator

from shaftline.core.errors import Problem
from shaftline.core.study import Study


def problems(study: Study) -> Iterator[Problem]:
    for name, bearing in study.bearings.items():
        if not (bearing.follows_shaft or f"bearings.{name}.follows_shaft" in study.variables):
            continue
        message = f"'{name}' follows the shaft, so its slope is a result; remove one of the two"
        for key in ("slope_mrad", "side_slope_mrad"):
            yield Problem(("bearings", name, key), message, getattr(bearing, key) != 0)
            if (path := f"bearings.{name}.{key}") in study.variables:
                yield Problem(("variables", path), message)
