"""A lined bearing over all the conditions in which it runs: what a choice of bearing rests on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Self

from shaftline.core.alignment.coupled import lift_off_of
from shaftline.core.alignment.lining import lining_of
from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.bearing.materials import FULL_FILM_RATIO
from shaftline.core.bearing.results import FilmResult
from shaftline.core.sections.base import BaseStudy
from shaftline.core.units import RPM


@dataclass(frozen=True)
class BearingDuty:
    films: Mapping[str, FilmResult]
    """By running condition."""
    lubricant: str | None
    """`oil` or `water`, if that is known."""
    lift_off_rpm: float | None
    """Under the loads of the first condition at rest, or else the first of all."""

    @classmethod
    def of(cls, study: BaseStudy, bearing: str) -> Self:
        batch = Batch(study)
        running = study.conditions_when(running=True)
        start = min(study.conditions, key=running.__contains__)
        speed, lifts = lift_off_of(batch, start, bearing)
        return cls(
            {name: state_of(batch, "film", name).films[bearing] for name in running},
            lining_of(study, bearing).lubricant.values.kind,
            speed.item() / RPM if lifts else None,
        )

    @property
    def least_film_um(self) -> tuple[float, str]:
        """The value, and its condition."""
        return min((film.min_film_um, name) for name, film in self.films.items())

    def greatest(self, quantity: Callable[[FilmResult], float]) -> tuple[float, str]:
        return max((quantity(film), name) for name, film in self.films.items())

    @property
    def whole_film(self) -> int:
        """In how many conditions."""
        return sum(film.regime == "hydrodynamic" for film in self.films.values())

    @property
    def clear_film_um(self) -> float:
        return FULL_FILM_RATIO * min(film.roughness_um for film in self.films.values())
