"""What can be wrong with a shaft line, its loads and its conditions, beyond single fields."""

from collections.abc import Iterator

import numpy as np

from shaftline.core import propulsion
from shaftline.core.arrays import columns
from shaftline.core.errors import Keys, Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import unknown_names
from shaftline.core.sections.shaft import Load, Mesh, Shaft
from shaftline.core.shaft import support_problems
from shaftline.core.shaft.bearing_geometry import geometry_of, profile_of
from shaftline.core.shaft.positions import off_shaft, outside
from shaftline.core.shaft.profile import fore_diameter_mm
from shaftline.core.units import MM

_SAME_PLACE = 1 * MM
_ROUNDING = 1e-10
_SHORTEST_SEGMENT_MM = 1e-6


def problems(study: BaseStudy) -> Iterator[Problem]:
    yield from _thrust_estimate(study)
    if study.shaft is None:
        for key in ("bearings", "groups", "loads", "gears", "hull_flexibility"):
            if getattr(study, key):
                yield Problem((key,), "there is no shaft to put these on; add `shaft`")
        return
    yield from _references(study)
    yield from _propeller(study)
    yield from _regimes(study)
    yield from _segments(study.shaft)
    yield from _bearing_keys(study)
    # Sizes that are refused above may leave no length or diameter to divide by.
    with np.errstate(all="ignore"):
        misplaced = list(_positions(study))
    yield from misplaced


def _segments(shaft: Shaft) -> Iterator[Problem]:
    for index, segment in enumerate(shaft.segments):
        keys = ("shaft", "segments", index)
        yield Problem(
            (*keys, "bore_mm"),
            "the bore is as wide as the shaft or wider; make it smaller than both diameters",
            (segment.bore_mm >= segment.aft_diameter_mm)
            | (segment.bore_mm >= fore_diameter_mm(segment)),
        )
        too_short = segment.length_mm < _SHORTEST_SEGMENT_MM
        yield Problem((*keys, "length_mm"), "it has no length; leave the segment out", too_short)


def _bearing_keys(study: BaseStudy) -> Iterator[Problem]:
    if len(study.bearings) < 2:
        yield Problem(("bearings",), "a shaft needs at least two bearings; add one")
    for name, bearing in study.bearings.items():
        keys = ("bearings", name)
        if bearing.follows_shaft and bearing.aft_slope_mrad is not None:
            yield Problem((*keys, "aft_slope_mrad"), "a bore that follows the shaft has one slope")
        if (bearing.x_mm is None) == (bearing.aft_end_mm is None):
            yield Problem(keys, "place it by one of x_mm (its centre) and aft_end_mm")
        if bearing.length_mm is not None and bearing.length_ratio is not None:
            yield Problem(keys, "give length_mm or length_ratio, not both")
        if (bearing.aft_slope_mrad is None) != (bearing.knuckle_fraction is None):
            yield Problem(keys, "a double slope needs both aft_slope_mrad and knuckle_fraction")
        if bearing.knuckle_fraction is None:
            message = "a blend needs a knuckle; give aft_slope_mrad and knuckle_fraction"
            yield Problem((*keys, "knuckle_blend_mm"), message, bearing.knuckle_blend_mm > 0)
        for key in ("aft_end_mm", "aft_slope_mrad", "liner", "support_point_fraction"):
            if getattr(bearing, key) is not None and not bearing.has_length:
                yield Problem((*keys, key), f"{key} needs a length; give length_mm or length_ratio")


def _references(study: BaseStudy) -> Iterator[Problem]:
    used = {bearing.group for bearing in study.bearings.values()}
    for name, bearing in study.bearings.items():
        keys = ("bearings", name, "group")
        if bearing.group in study.bearings:
            yield Problem(keys, f"'{bearing.group}' is a bearing's name; give the group another")
        elif study.groups:
            yield from unknown_names(keys, "group", bearing.group, study.groups)
    for name in study.groups:
        if name not in used:
            yield Problem(("groups", name), f"no bearing is in it; give some `group: {name}`")
    parts: dict[Keys, Load | Mesh] = {("loads", name): load for name, load in study.loads.items()}
    for name, gear in study.gears.items():
        parts |= {("gears", name, "meshes", key): mesh for key, mesh in gear.meshes.items()}
    for at, part in parts.items():
        yield from unknown_names(
            (*at, "conditions"), "condition", part.conditions, study.conditions
        )


def _positions(study: BaseStudy) -> Iterator[Problem]:
    for section in ("loads", "gears"):
        for name, part in getattr(study, section).items():
            yield from off_shaft(study, (section, name, "x_mm"), part.x_mm)
    for key, part in (("propeller", study.propeller), ("drive", study.drive)):
        if part is not None:
            yield from off_shaft(study, (key, "x_mm"), part.x_mm)
    profile = profile_of(study)
    places = {
        name: geometry_of(profile, bearing)
        for name, bearing in study.bearings.items()
        if (bearing.x_mm is None) != (bearing.aft_end_mm is None)
    }
    for name, own in places.items():
        key = "aft_end_mm" if study.bearings[name].x_mm is None else "x_mm"
        yield from off_shaft(study, ("bearings", name, key), own.x / MM)
        aft, centre, fore = (
            outside(profile.length[:, 0], own.x + way * own.length / 2) for way in (-1, 0, 1)
        )
        juts = (aft | fore) & ~centre
        yield Problem(("bearings", name), "it juts past the shaft's end; move or shorten it", juts)
    yield from support_problems.problems(study, places)
    centres = columns(own.x for own in places.values())
    halves = columns(own.length / 2 for own in places.values())
    names = list(places)
    for index, name in enumerate(names):
        reach = np.maximum(halves[:, :index] + halves[:, index, None] - _ROUNDING, _SAME_PLACE)
        clashes = np.abs(centres[:, :index] - centres[:, index, None]) < reach
        for other in np.flatnonzero(clashes.any(axis=0)):
            message = f"it stands at the same place as '{names[other]}', or overlaps it; move one"
            yield Problem(("bearings", name), message, clashes[:, other])


def _propeller(study: BaseStudy) -> Iterator[Problem]:
    propeller = study.propeller
    if propeller is None:
        return
    by_mass = propeller.density_kg_m3 is not None
    if by_mass == (propeller.weight_kN is not None) or (by_mass and propeller.mass_kg is None):
        yield Problem(("propeller",), "give either weight_kN, or mass_kg with density_kg_m3")
    if study.drive is not None and study.drive.x_mm is not None:
        message = "it must lie forward of the propeller, or no part of the shaft is driven"
        yield Problem(("drive", "x_mm"), message, study.drive.x_mm <= propeller.x_mm)


def _thrust_estimate(study: BaseStudy) -> Iterator[Problem]:
    """A foundation takes the propeller's thrust even without a shaft."""
    propeller = study.propeller
    if propeller is None:
        return
    estimate = ("wake_fraction", "open_water_efficiency", "shaft_efficiency", "ship_speed_kn")
    missing = [key for key in estimate if getattr(propeller, key) is None]
    if missing and not set(estimate[:3]) <= set(missing):
        yield Problem(("propeller",), f"to estimate thrust, also give {', '.join(missing)}")


def _regimes(study: BaseStudy) -> Iterator[Problem]:
    """A load that a condition asks for must not come out as zero for want of data."""
    propeller = study.propeller
    no_thrust, no_torque = propulsion.rated_thrust(study) is None, study.drive is None
    for name, condition in study.conditions.items():
        wants = {
            "thrust_offset_pct": (
                no_thrust or propeller is None or propeller.diameter_mm is None,
                "the propeller's diameter_mm, and its thrust_kN or ship_speed_kn with a `drive`",
            ),
            "propeller_moment_kNm": (propeller is None, "a `propeller`"),
            "propeller_moment_per_torque": (
                propeller is None or no_torque,
                "a `propeller` and a `drive`",
            ),
            "torque_fraction": (no_torque, "a `drive`"),
            "thrust_fraction": (no_torque and bool(study.gears), "a `drive` to load the gears"),
            "immersion": (
                propeller is None or propeller.mass_kg is None,
                "the propeller's mass_kg and density_kg_m3 in place of its weight_kN",
            ),
        }
        for key, (lacking, need) in wants.items():
            if lacking and getattr(condition, key) is not None:
                yield Problem(("conditions", name, key), f"it needs {need}")
