"""A lined bearing over all the conditions in which it runs: what a choice of bearing rests on."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from shaftline.core.alignment.coupled import lift_off_of
from shaftline.core.alignment.lining import CLEAR_FILM, lubricant_of
from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.units import RPM


@dataclass(frozen=True)
class Service:
    readings: Mapping[str, Mapping[str, Any]]
    """Of the film model, by running condition."""
    lubricant: str | None
    """`oil` or `water`, if that is known."""
    lift_off_rpm: float | None
    """Under the loads of the first condition at rest, or else the first of all."""

    @classmethod
    def of(cls, study: BaseStudy, bearing: str) -> Self:
        batch = Batch(study)
        running = [name for name in study.conditions if study.operation(name).running]
        start = min(study.conditions, key=running.__contains__)
        speed, lifts = lift_off_of(batch, start, bearing)
        return cls(
            {name: state_of(batch, "film", name).readings[bearing] for name in running},
            lubricant_of(study, bearing).values.kind,
            speed / RPM if lifts else None,
        )

    def least(self, key: str) -> tuple[float, str]:
        """The value, and its condition."""
        return min((own[key], name) for name, own in self.readings.items())

    def greatest(self, key: str) -> tuple[float, str]:
        return max((own[key], name) for name, own in self.readings.items())

    @property
    def whole_film(self) -> int:
        """In how many conditions."""
        return sum(own["regime"] == "hydrodynamic" for own in self.readings.values())

    @property
    def clear_film_um(self) -> float:
        return CLEAR_FILM * self.least("roughness_um")[0]
