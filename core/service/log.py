"""The entries of a service log."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import ClassVar

from shaftline.core.errors import InputError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import unknown
from shaftline.core.sections.service import Measures
from shaftline.core.spelling import normalised

WEAR, GAUGE = "wear_mm", "gauge_mm"
OF_THE_BEARING = (WEAR, GAUGE, "temperature_C")
OF_AN_ANALYSIS = tuple(
    key for key in Measures.model_fields if key not in (*OF_THE_BEARING, "oil_consumption_l_day")
)


class LogEntry(Measures):
    """One row of a log: whatever was read on one day."""

    subject: ClassVar[str] = "bearing oil stern tube sample content"
    has_detection_limits: ClassVar[bool] = True
    synonyms: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "date": ("day",),
        "oil_consumption_l_day": ("consumption",),
        "metals_ppm": ("metal", "wear metals"),
    }

    date: datetime.date
    bearing: str | None = None
    """The aftmost lined one if omitted."""
    gauge_mm: float | None = None
    """What the wear-down gauge reads, in place of `wear_mm`."""


@dataclass(frozen=True)
class LoggedValue:
    date: datetime.date
    bearing: str
    measure: str
    """A key of `Measures`, or `gauge_mm`."""
    value: float


def bearing_of(study: BaseStudy, name: str | None, lined: Collection[str]) -> str:
    """The bearing that an entry means, whatever its case. `lined` run from aft to fore."""
    if name is None:
        return next(iter(lined or study.bearings))
    alike = [known for known in study.bearings if normalised(known) == normalised(name)]
    if name not in study.bearings and len(alike) != 1:
        raise InputError(unknown("bearing", name, study.bearings))
    return name if name in study.bearings else alike[0]
