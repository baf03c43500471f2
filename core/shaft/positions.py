"""Whether a position that a study names lies on its shaft."""

from collections.abc import Iterator

import numpy as np

from shaftline.core.arrays import Mask, Real, per_design
from shaftline.core.errors import Keys, Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.shaft import Shaft

_ROUNDING = 1e-10


def shaft_length_mm(shaft: Shaft) -> Real:
    return sum((segment.length_mm for segment in shaft.segments), 0.0)


def outside(length: Real, x: Real) -> Mask:
    share = per_design(x / length)
    return (share < -_ROUNDING) | (share > 1 + _ROUNDING)


def off_shaft(study: BaseStudy, keys: Keys, x_mm: Real | None) -> Iterator[Problem]:
    if study.shaft is None or x_mm is None:
        return
    length_mm = shaft_length_mm(study.shaft)
    extent = f"from 0 to {length_mm:g} mm" if np.ndim(length_mm) == 0 else "on it"
    message = f"it lies off the shaft; give a position {extent}"
    yield Problem(keys, message, outside(length_mm, x_mm))
