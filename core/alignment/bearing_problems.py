"""What can be wrong with liners, lubricants and the bearings that use them."""

from collections.abc import Iterator
from itertools import pairwise

from shaftline.core.alignment.lining import clearance_of, liner_of
from shaftline.core.bearing.materials import LINERS, LUBRICANTS
from shaftline.core.errors import Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import unknown

_COLDEST_C, _HOTTEST_C = -60, 200
_LUBRICANT_KEYS = ("kind", "temperature_C", "viscosities", "density_kg_m3", "specific_heat_J_kg_K")
_OWN = "give {}, or base it on a catalogue entry with based_on"


def problems(study: BaseStudy) -> Iterator[Problem]:
    for section, catalogue in (("liners", LINERS), ("lubricants", LUBRICANTS)):
        yield from (found.under(section) for found in catalogue.problems(getattr(study, section)))
    for name in study.liners:
        yield from (found.under("liners", name) for found in _liner(study, name))
    for name in study.lubricants:
        yield from (found.under("lubricants", name) for found in _lubricant(study, name))
    for name in study.bearings:
        yield from (found.under("bearings", name) for found in _bearing(study, name))


def _liner(study: BaseStudy, name: str) -> Iterator[Problem]:
    liner = LINERS.look_up(study.liners, name).values
    yield from _known_lubricant(study, liner.lubricant)
    if liner.poisson_ratio is not None:
        message = "it must be below 0.5, or the liner could not yield; rubber is about 0.49"
        yield Problem(("poisson_ratio",), message, liner.poisson_ratio >= 0.5)
    elif liner.youngs_modulus_MPa is not None:
        yield Problem((), _OWN.format("poisson_ratio"))
    if liner.min_length_ratio is not None and liner.max_length_ratio is not None:
        crossed = liner.min_length_ratio > liner.max_length_ratio
        yield Problem((), "min_length_ratio is above max_length_ratio; change one", crossed)


def _lubricant(study: BaseStudy, name: str) -> Iterator[Problem]:
    lubricant = LUBRICANTS.look_up(study.lubricants, name).values
    if missing := [key for key in _LUBRICANT_KEYS if getattr(lubricant, key) is None]:
        yield Problem((), _OWN.format(", ".join(missing)))
    yield from _liquid(lubricant, "temperature_C")
    points = lubricant.viscosities or []
    if any(b[0] <= a[0] or b[1] > a[1] for a, b in pairwise(points)):
        message = "list [temperature, viscosity] with temperature rising and viscosity falling"
        yield Problem(("viscosities",), message)
    if any(not _COLDEST_C <= temperature <= _HOTTEST_C for temperature, _ in points):
        yield Problem(("viscosities",), f"give temperatures from {_COLDEST_C} to {_HOTTEST_C} C")


def _bearing(study: BaseStudy, name: str) -> Iterator[Problem]:
    bearing = study.bearings[name]
    yield from _known_lubricant(study, bearing.lubricant)
    yield from _liquid(bearing, "temperature_C")
    yield from _liquid(bearing, "supply_temperature_C")
    if bearing.run_in is not None and bearing.run_in not in study.conditions:
        yield Problem(("run_in",), unknown("condition", bearing.run_in, study.conditions))
    if bearing.liner is None:
        if bearing.run_in is not None:
            yield Problem(("run_in",), "only a liner can run in; give the bearing one")
    elif bearing.liner not in LINERS.names(study.liners):
        yield Problem(("liner",), unknown("liner", bearing.liner, LINERS.names(study.liners)))
    elif bearing.liner in study.liners:
        yield from _own_liner(study, name)


def _own_liner(study: BaseStudy, name: str) -> Iterator[Problem]:
    bearing, liner = study.bearings[name], liner_of(study, name).values
    clearance = clearance_of(study, name, 1.0)
    lubricants = liner.lubricant, bearing.lubricant, bearing.viscosity_Pa_s
    lacks = {
        "clearance_mm": clearance is None or clearance <= 0,
        "lubricant": all(choice is None for choice in lubricants),
        "wall_mm": liner.youngs_modulus_MPa is not None
        and liner.wall_mm is None
        and bearing.wall_mm is None,
    }
    for key, lacking in lacks.items():
        message = f"the liner '{bearing.liner}' brings no {key}; give one here or in the liner"
        yield Problem(("liner",), message, lacking)


def _known_lubricant(study: BaseStudy, name: str | None) -> Iterator[Problem]:
    if name is not None and name not in (known := LUBRICANTS.names(study.lubricants)):
        yield Problem(("lubricant",), unknown("lubricant", name, known))


def _liquid(section: object, key: str) -> Iterator[Problem]:
    if (temperature := getattr(section, key)) is not None:
        outside = (temperature < _COLDEST_C) | (temperature > _HOTTEST_C)
        yield Problem((key,), f"give it in C, from {_COLDEST_C} to {_HOTTEST_C}", outside)
