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
    """The shell that is loaded."""
    lift_mm: float
    """How far the shaft stands above its seat."""
    gap_mm: float = field(metadata=HIDDEN)
    """How far it would drop to the lower shell: none where it has climbed that shell's side."""


@dataclass(frozen=True)
class ContactResult:
    """Where and how hard a journal bears on its liner."""

    contact: Shell
    """The shell that is loaded."""
    peak_pressure_MPa: float
    """The greatest pressure of film and asperities together."""
    support_point_fraction: float
    """Where the reaction acts, from the aft end over the length. It can lie outside 0 to 1 when
    both shells bear."""
    moment_kNm: float
    """The pressure's moment about the bearing's centre, both planes combined."""
    lift_mm: float
    """How far the journal would drop before it touched the lower shell."""
    up_moment_kNm: float = field(metadata=HIDDEN)
    """The parts of `moment_kNm` that turn the journal's fore end up and to starboard."""
    side_moment_kNm: float = field(metadata=HIDDEN)


@dataclass(frozen=True)
class FilmResult(ContactResult):
    """A lined bearing in the film model. The Sommerfeld number and viscosity are None at rest."""

    regime: Regime
    """It is `hydrodynamic` while the least film is at least three roughnesses, `boundary` at rest
    or with 90 % of the load on asperities, and otherwise `mixed`."""
    min_film_um: float
    """The least mean depth of lubricant. Below one roughness it is what the valleys hold, and so
    never zero."""
    min_film_angle_deg: float
    """Where that lies round the bore: from the bottom, positive to starboard."""
    min_film_fraction: float
    """Where it lies along the bore: from the aft end over the length."""
    roughness_um: float
    """The root mean square roughness of both surfaces together."""
    contact_share: float
    """The share of the load that the asperities carry."""
    sommerfeld: float | None
    """The mean pressure times the squared relative clearance, over viscosity times angular
    speed."""
    eccentricity: float
    """The journal's distance from the bore's axis at mid-length, over the radial clearance. It
    passes 1 when the journal sinks into the liner."""
    attitude_deg: float
    """The angle from the load to the line of centres, at mid-length."""
    viscosity_Pa_s: float | None
    """The film's viscosity."""
    temperature_C: float | None
    """The film's mean. None if only a viscosity is given."""
    peak_temperature_C: float | None
    """An estimate of the hottest spot: twice the mean's rise over the supply, and Blok's flash
    temperature. None without a heat balance."""
    side_flow_l_min: float
    """The flow out of both ends."""
    friction_torque_Nm: float
    """The torque of shear and rubbing. At rest it is that at which the journal breaks away,
    by the static friction."""
    friction_power_kW: float
    """The power that friction takes."""


@dataclass(frozen=True)
class AlignedFilm:
    """The film of an aligned journal in a rigid bush, which stands for a running bearing in the
    linear and contact models. In a batch each field is shaped (designs,)."""

    min_film_um: Array
    """The least film."""
    regime: NDArray[np.str_]
    """It is `hydrodynamic` only if that film is at least three roughnesses, and no thinner than the
    journal's deflection."""
    sommerfeld: Array
    """The Sommerfeld number."""
    eccentricity: Array
    """The journal's distance from the bore's axis, over the radial clearance."""
    viscosity_Pa_s: Array
    """The film's viscosity."""
    friction_torque_Nm: Array
    """The torque of a whole film. Only the film model adds the rubbing of the `mixed` regime."""
    friction_power_kW: Array
    """The power that this torque takes."""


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
