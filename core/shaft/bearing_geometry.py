"""Where each bearing stands on the shaft.

Batch after batch of a sweep or a search shares one shaft, so the last one's profile and places
are kept.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial

import numpy as np

from shaftline.core.arrays import Array, Real, column, per_design
from shaftline.core.errors import InputError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.bearings import Bearing
from shaftline.core.sections.shaft import Shaft
from shaftline.core.shaft.profile import Profile
from shaftline.core.units import MM


@dataclass(frozen=True)
class BearingGeometry:
    """Each field is shaped (designs,); a point bearing has length 0."""

    x: Array
    length: Array
    diameter: Array
    length_ratio: Array


def profile_of(study: BaseStudy) -> Profile:
    if study.shaft is None:
        raise InputError("the study has no shaft line: add `shaft` and `bearings`")
    gravity = per_design(study.gravity_m_s2)
    return _profile(_Same(id(study.shaft), gravity.tobytes(), study.shaft, gravity))


def geometry_of(profile: Profile, bearing: Bearing) -> BearingGeometry:
    given = bearing.x_mm, bearing.aft_end_mm, bearing.length_mm, bearing.length_ratio
    if any(isinstance(value, np.ndarray) for value in given):
        return _geometry(profile, *given)
    return _remembering(profile)(*given)


def support_point(bearing: Bearing, geometry: BearingGeometry) -> Array:
    """Where it acts in a model that takes it as a point."""
    fraction = bearing.support_point_fraction
    return geometry.x if fraction is None else geometry.x + (fraction - 0.5) * geometry.length


@dataclass(frozen=True)
class _Same:
    """A cache key that is equal for the very same shaft object, which it keeps alive."""

    identity: int
    gravity_bytes: bytes
    shaft: Shaft = field(compare=False)
    gravity: Array = field(compare=False)


@lru_cache(maxsize=1)
def _profile(key: _Same) -> Profile:
    return Profile.of(key.shaft, key.gravity)


@lru_cache(maxsize=1)
def _remembering(profile: Profile) -> Callable[..., BearingGeometry]:
    return lru_cache(maxsize=512)(partial(_geometry, profile))


def _geometry(
    profile: Profile,
    x_mm: Real | None,
    aft_end_mm: Real | None,
    length_mm: Real | None,
    ratio: Real | None,
) -> BearingGeometry:
    """A length given as a ratio is sized by the journal at the bearing's centre."""

    def diameter(x: Real) -> Array:
        return profile.journal_diameter_at(column(x))[:, 0]

    def centre(whole_mm: Real) -> Array:
        if x_mm is not None:
            return per_design(x_mm * MM)
        assert aft_end_mm is not None
        return per_design((aft_end_mm + whole_mm / 2) * MM)

    if ratio is not None:
        first_guess = profile.sections_at(column(centre(0))).journal_diameter[:, 0]
        journal = diameter(centre(ratio * first_guess / MM))
        return BearingGeometry(
            centre(ratio * journal / MM), ratio * journal, journal, per_design(ratio)
        )
    length = per_design(0 if length_mm is None else length_mm * MM)
    x = centre(0 if length_mm is None else length_mm)
    journal = diameter(x)
    # Rounded, so that a bearing of exactly the least length does not fail by the last bit.
    return BearingGeometry(x, length, journal, np.round(length / journal, 12))
