"""One bearing on its own: a straight journal, held at a tilt, under a load that presses down."""

import math
import re
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from pydantic import Field, field_validator

from shaftline.core.arrays import Array
from shaftline.core.bearing import performance
from shaftline.core.bearing.equilibrium import Journal, equilibrium
from shaftline.core.bearing.film import Film
from shaftline.core.bearing.lift_off import FASTEST_SLIDING, lift_off_speed
from shaftline.core.bearing.lining import Lining
from shaftline.core.bearing.materials import LINERS, LUBRICANTS
from shaftline.core.bearing.problems import problems
from shaftline.core.bearing.results import BearingMap, FilmResult
from shaftline.core.bearing.structure import Structure
from shaftline.core.errors import InputError, SolveError
from shaftline.core.records import HIDDEN, INLINE
from shaftline.core.sections.bearings import Bearing
from shaftline.core.sections.fields import Positive, Section
from shaftline.core.sections.liners import Grooves, Liner, Lubricant
from shaftline.core.units import KN, MM, MPA, MRAD, RPM

_NAME = "bearing"
_UNBALANCE = 1e-6
_LINER_KEYS = set(Liner.model_fields) - set(Bearing.model_fields)
_LUBRICANT_KEYS = set(Lubricant.model_fields) - set(Bearing.model_fields)
_THICKEST = 5.0
"""In Pa s, at 40 C or more. A greater number is a data sheet's, in mm2/s."""
_Kind = TypeVar("_Kind", Liner, Lubricant)


class SingleBearing(Section):
    """What is left out is the liner's own, as for a study's bearing."""

    diameter_mm: float = Field(ge=1, le=1e4)
    """Of the journal."""
    length_mm: float = Field(ge=0.1, le=1e5)
    """Of the bearing."""
    clearance_mm: float | None = Field(default=None, ge=1e-3)
    """Diametral."""
    speed_rpm: float = Field(ge=-1e6, le=1e6)
    """Positive clockwise seen from astern; 0 at rest."""
    load_kN: float = Field(ge=0, le=1e7)
    """Pressing down."""
    tilt_mrad: float = Field(default=0, ge=-100, le=100)
    """Of the journal against the bore; positive rises going forward."""
    side_tilt_mrad: float = Field(default=0, ge=-100, le=100)
    """The same, to starboard going forward."""
    liner: str = "rigid"
    """rigid, white_metal, compac, sxl, xl, or one of the study's."""
    lubricant: str | None = None
    """iso_vg_100, iso_vg_150, seawater, fresh_water, or one of the study's."""
    viscosities: list[tuple[float, Positive]] | None = Field(default=None, min_length=2)
    """Of your own lubricant, as pairs of C and Pa s: 40:0.088,100:0.0096."""
    density_kg_m3: float | None = Field(default=None, ge=100, le=2e4)
    """Of the lubricant."""
    specific_heat_J_kg_K: float | None = Field(default=None, ge=100, le=2e4)
    """Of the lubricant."""
    viscosity_Pa_s: float | None = Field(default=None, ge=1e-6, le=1e4)
    """From a heat balance if omitted."""
    temperature_C: float | None = None
    """Of the film, in place of the heat balance."""
    supply_temperature_C: float | None = None
    cooling_flow_l_min: float | None = Field(default=None, ge=0)
    """Pumped through the bearing."""
    heat_transfer_W_m2_K: float | None = Field(default=None, gt=0)
    """From the bore to shaft and housing; 250 if omitted."""
    journal_conductivity_W_m_K: float | None = Field(default=None, gt=0)
    """For the hottest spot; 45 if omitted."""
    grooves: Grooves | None = None
    """sides, top, none, even or upper."""
    groove_count: int | None = Field(default=None, ge=2, le=60)
    """Of even grooves; 10 if omitted."""
    groove_width_mm: float | None = Field(default=None, gt=0)
    wall_mm: float | None = Field(default=None, gt=0)
    youngs_modulus_MPa: float | None = Field(default=None, gt=0)
    poisson_ratio: float | None = Field(default=None, ge=0, lt=0.5)
    backing_modulus_MPa: float | None = Field(default=None, gt=0)
    """Young's modulus of journal and housing; steel's if omitted."""
    roughness_um: float | None = Field(default=None, ge=1e-3)
    """Root mean square, of both surfaces together."""
    friction_coefficient: float | None = Field(default=None, ge=0, le=1)
    """Sliding without a film."""
    static_friction_coefficient: float | None = Field(default=None, ge=0, le=2)
    """For the breakaway torque."""
    liners: dict[str, Liner] = Field(default={}, exclude=True)
    """The user's own, as in a study."""
    lubricants: dict[str, Lubricant] = Field(default={}, exclude=True)

    @field_validator("viscosities", mode="before")
    @classmethod
    def _from_text(cls, given: object) -> object:
        if not isinstance(given, str):
            return given
        pairs = [pair.split(":") for pair in re.split(r"[\s,;]+", given.strip())]
        try:
            points = sorted((float(warmth), float(value)) for warmth, value in pairs)
        except ValueError:
            raise ValueError("give pairs of C and Pa s, such as 40:0.088,100:0.0096") from None
        if any(warmth >= 40 and value > _THICKEST for warmth, value in points):
            raise ValueError("give them in Pa s, which is mm2/s times kg/m3 over a million")
        return points


@dataclass(frozen=True)
class SolvedBearing:
    film: FilmResult = field(metadata=INLINE)
    pressure_MPa: float
    """The load over diameter times length."""
    clearance_mm: float
    """Diametral."""
    reaction_kN: float
    side_reaction_kN: float
    map: BearingMap = field(metadata=HIDDEN)
    warnings: tuple[str, ...] = field(metadata=HIDDEN)


def solve_bearing(given: SingleBearing, refinement: float = 1) -> SolvedBearing:
    """Find where the journal's film and asperities carry its load, by the Reynolds equation over a
    Winkler foundation with Greenwood-Tripp contact. `refinement` multiplies the nodes each way."""
    lining = _lining(given)
    journal, film = _solved(lining, given, given.speed_rpm * RPM, refinement)
    up, side = film.forces.sum(axis=1) / KN
    heat = performance.heat_warnings(lining, journal, film)
    return SolvedBearing(
        film=performance.film_result(lining, journal, film),
        pressure_MPa=given.load_kN * KN / film.bore.projected_area / MPA,
        clearance_mm=2 * film.bore.clearance / MM,
        reaction_kN=float(up),
        side_reaction_kN=float(side),
        map=performance.map_of(film),
        warnings=tuple(dict.fromkeys([*heat, *performance.contact_warnings(_NAME, film)])),
    )


def lift_off_rpm(given: SingleBearing) -> tuple[float | None, list[str]]:
    """Under the same load and tilt and in the same direction; or None, and why."""
    lining, radius = _lining(given), given.diameter_mm / 2 * MM
    fastest = max(FASTEST_SLIDING / radius, abs(given.speed_rpm) * RPM)

    def film_at(speed: float) -> Film:
        return _solved(lining, given, math.copysign(speed, given.speed_rpm))[1]

    try:
        speed = lift_off_speed(film_at, radius, fastest)
    except SolveError as error:
        return None, [f"the lift-off speed is not known: at some speed {error}"]
    if speed is None:
        return None, [f"the journal does not lift off at up to {fastest / RPM:.0f} rpm"]
    return speed / RPM, []


def _solved(
    lining: Lining, given: SingleBearing, spin: float, refinement: float = 1
) -> tuple[Journal, Film]:
    tilts = np.array([given.tilt_mrad, given.side_tilt_mrad]) * MRAD

    def axis(along: Array) -> Array:
        return np.outer(-tilts, along)

    bore = lining.bore(given.diameter_mm * MM, given.length_mm * MM, axis)
    if not bore.compliance and np.hypot(*tilts) * bore.length >= 2 * bore.clearance:
        most = 2 * bore.clearance / bore.length / MRAD
        raise InputError(
            f"a rigid bore has no room for a tilt of {most:.3g} mrad or more; lessen the tilt, or "
            "choose a liner that yields"
        )
    journal = Journal.of(lining, bore, spin)
    loads = np.array([[given.load_kN * KN], [0]])
    structure = Structure(0 * loads, np.zeros((2, 1, 1)), np.ones((2, 1, 1)), loads, np.zeros(0))
    (film,) = equilibrium(structure, [journal], 1, loads, refinement).films
    if np.hypot(*(film.forces.sum(axis=1) - loads[:, 0])) > _UNBALANCE * (
        np.hypot(*film.forces).sum() + 1
    ):
        raise SolveError("the film does not balance the load")
    return journal, film


def _lining(given: SingleBearing) -> Lining:
    bearing = Bearing(**given.model_dump(include=set(Bearing.model_fields), exclude_none=True))
    liners, lubricants = given.liners, given.lubricants
    if given.liner in LINERS.names(liners):
        changes = given.model_dump(include=_LINER_KEYS, exclude_none=True)
        liners = _changed(liners, given.liner, Liner(), changes)
    name = given.lubricant or LINERS.look_up(liners, given.liner).values.lubricant
    if name is not None and name in LUBRICANTS.names(lubricants):
        changes = given.model_dump(include=_LUBRICANT_KEYS, exclude_none=True)
        lubricants = _changed(lubricants, name, Lubricant(), changes)
    lining = Lining(_NAME, bearing, liners, lubricants)
    liner = lining.liner.values
    if liner.youngs_modulus_MPa and None in (liner.poisson_ratio, lining.wall_mm):
        raise InputError("a liner that yields needs --poisson-ratio and --wall-mm; give both")
    if found := [p for p in problems({_NAME: bearing}, liners, lubricants) if np.any(p.where)]:
        flags = (f"--{str(p.keys[-1]).replace('_', '-')}: {p.message}" for p in found)
        raise InputError("\n".join(flags))
    return lining


def _changed(
    own: dict[str, _Kind], name: str, blank: _Kind, changes: dict[str, Any]
) -> dict[str, _Kind]:
    return own | {name: own.get(name, blank).model_copy(update=changes)} if changes else own
