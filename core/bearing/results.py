"""What is found of one bearing. Each field has the name and the unit of its key in the JSON."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array
from shaftline.core.records import HIDDEN

Shell: TypeAlias = Literal["none", "top", "bottom", "both"]
Regime: TypeAlias = Literal["hydrodynamic", "mixed", "boundary"]


@dataclass(frozen=True)
class PointContact:
    """A bearing without a length or a liner, in the contact and film models."""

    contact: Shell
    lift_mm: float
    """Of the shaft above its seat."""
    gap_mm: float = field(metadata=HIDDEN)
    """How far it would drop to the lower shell: none where it has climbed that shell's side."""


@dataclass(frozen=True)
class ContactResult:
    """Where and how hard a journal bears on its liner."""

    contact: Shell
    peak_pressure_MPa: float
    """Of film and asperities together."""
    support_point_fraction: float
    """Where the reaction acts, from the aft end over the length."""
    moment_kNm: float
    """Of the pressure, about the bearing's centre."""
    lift_mm: float
    """How far the journal would drop before it touched the lower shell."""
    up_moment_kNm: float = field(metadata=HIDDEN)
    """The parts of `moment_kNm` that turn the journal's fore end up and to starboard."""
    side_moment_kNm: float = field(metadata=HIDDEN)


@dataclass(frozen=True)
class FilmResult(ContactResult):
    """A lined bearing in the film model. The Sommerfeld number and viscosity are None at rest."""

    regime: Regime
    min_film_um: float
    min_film_angle_deg: float
    """From the bottom, positive to starboard."""
    min_film_fraction: float
    """From the aft end over the length."""
    roughness_um: float
    contact_share: float
    """Of the load, on the asperities."""
    sommerfeld: float | None
    eccentricity: float
    """At mid-length, over the radial clearance."""
    attitude_deg: float
    viscosity_Pa_s: float | None
    temperature_C: float | None
    """The film's mean. None if only a viscosity is given."""
    side_flow_l_min: float
    friction_torque_Nm: float
    friction_power_kW: float


@dataclass(frozen=True)
class AlignedFilm:
    """A running bearing in the linear and contact models. Each field is shaped (designs,)."""

    min_film_um: Array
    regime: NDArray[np.str_]
    sommerfeld: Array
    eccentricity: Array
    viscosity_Pa_s: Array
    friction_torque_Nm: Array
    """Of a whole film; only the film model adds the rubbing of the `mixed` regime."""
    friction_power_kW: Array


@dataclass(frozen=True)
class BearingMap:
    """A bore unrolled, for drawing. Fields are shaped (angles, places)."""

    angle_deg: Array
    """From the bottom, positive to starboard, rising from -180 to 180."""
    along_mm: Array
    """From the aft end."""
    film_um: Array
    pressure_MPa: Array
    """Of film and asperities together."""
    grooves_deg: list[tuple[float, float]]
    """The middle and the width of each."""
    line_load_kN_m: Array
    journal_mm: Array
    """Its axis from the bore's centre, up and to starboard: (2, places)."""
    bore_mm: Array
    clearance_mm: float
    """Radial."""
