"""What can be wrong with liners, lubricants and the bearings that use them."""

from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise

from shaftline.core.bearing.lining import Lining
from shaftline.core.bearing.materials import LINERS, LUBRICANTS
from shaftline.core.errors import Problem
from shaftline.core.sections.bearings import Bearing
from shaftline.core.sections.fields import unknown
from shaftline.core.sections.liners import Liner, Lubricant

_COLDEST_C, _HOTTEST_C = -60, 200
_LUBRICANT_KEYS = ("kind", "temperature_C", "viscosities", "density_kg_m3", "specific_heat_J_kg_K")
_OWN = "give {}, or base it on a catalogue entry with based_on"


def problems(
    bearings: Mapping[str, Bearing],
    liners: Mapping[str, Liner],
    lubricants: Mapping[str, Lubricant],
    conditions: Collection[str] = (),
) -> Iterator[Problem]:
    yield from (found.under("liners") for found in LINERS.problems(liners))
    yield from (found.under("lubricants") for found in LUBRICANTS.problems(lubricants))
    for name in liners:
        liner = LINERS.look_up(liners, name).values
        yield from (found.under("liners", name) for found in _liner(liner, lubricants))
    for name in lubricants:
        lubricant = LUBRICANTS.look_up(lubricants, name).values
        yield from (found.under("lubricants", name) for found in _lubricant(lubricant))
    for name, bearing in bearings.items():
        lining = Lining(name, bearing, liners, lubricants)
        yield from (found.under("bearings", name) for found in _bearing(lining, conditions))


def _liner(liner: Liner, lubricants: Mapping[str, Lubricant]) -> Iterator[Problem]:
    yield from _known_lubricant(lubricants, liner.lubricant)
    if liner.poisson_ratio is not None:
        message = "it must be below 0.5, or the liner could not yield; rubber is about 0.49"
        yield Problem(("poisson_ratio",), message, liner.poisson_ratio >= 0.5)
    elif liner.youngs_modulus_MPa is not None:
        yield Problem((), _OWN.format("poisson_ratio"))
    if liner.min_length_ratio is not None and liner.max_length_ratio is not None:
        crossed = liner.min_length_ratio > liner.max_length_ratio
        yield Problem((), "min_length_ratio is above max_length_ratio; change one", crossed)


def _lubricant(lubricant: Lubricant) -> Iterator[Problem]:
    if missing := [key for key in _LUBRICANT_KEYS if getattr(lubricant, key) is None]:
        yield Problem((), _OWN.format(", ".join(missing)))
    yield from _liquid(lubricant, "temperature_C")
    points = lubricant.viscosities or []
    if any(b[0] <= a[0] or b[1] > a[1] for a, b in pairwise(points)):
        message = "list [temperature, viscosity] with temperature rising and viscosity falling"
        yield Problem(("viscosities",), message)
    if any(not _COLDEST_C <= temperature <= _HOTTEST_C for temperature, _ in points):
        yield Problem(("viscosities",), f"give temperatures from {_COLDEST_C} to {_HOTTEST_C} C")


def _bearing(lining: Lining, conditions: Collection[str]) -> Iterator[Problem]:
    bearing = lining.bearing
    yield from _known_lubricant(lining.lubricants, bearing.lubricant)
    yield from _liquid(bearing, "temperature_C")
    yield from _liquid(bearing, "supply_temperature_C")
    if bearing.run_in is not None and bearing.run_in not in conditions:
        yield Problem(("run_in",), unknown("condition", bearing.run_in, conditions))
    if bearing.liner is None:
        if bearing.run_in is not None:
            yield Problem(("run_in",), "only a liner can run in; give the bearing one")
    elif bearing.liner not in LINERS.names(lining.liners):
        yield Problem(("liner",), unknown("liner", bearing.liner, LINERS.names(lining.liners)))
    elif bearing.liner in lining.liners:
        yield from _own_liner(lining)


def _own_liner(lining: Lining) -> Iterator[Problem]:
    bearing, liner = lining.bearing, lining.liner.values
    clearance = lining.clearance(1.0)
    lubricants = liner.lubricant, bearing.lubricant, bearing.viscosity_Pa_s
    lacks = {
        "clearance_mm": clearance is None or clearance <= 0,
        "lubricant": all(choice is None for choice in lubricants),
        "wall_mm": liner.youngs_modulus_MPa is not None and lining.wall_mm is None,
    }
    for key, lacking in lacks.items():
        message = f"the liner '{bearing.liner}' brings no {key}; give one here or in the liner"
        yield Problem(("liner",), message, lacking)


def _known_lubricant(own: Mapping[str, Lubricant], name: str | None) -> Iterator[Problem]:
    if name is not None and name not in (known := LUBRICANTS.names(own)):
        yield Problem(("lubricant",), unknown("lubricant", name, known))


def _liquid(section: object, key: str) -> Iterator[Problem]:
    if (temperature := getattr(section, key)) is not None:
        outside = (temperature < _COLDEST_C) | (temperature > _HOTTEST_C)
        yield Problem((key,), f"give it in C, from {_COLDEST_C} to {_HOTTEST_C}", outside)
