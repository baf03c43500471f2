"""Nominal stresses, and the stations at which their peaks are sought."""

from dataclasses import fields
from functools import lru_cache

import numpy as np

from shaftline.core import propulsion
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import load_stations
from shaftline.core.alignment.state import ShaftState
from shaftline.core.arrays import Array, Mask, Real, column, columns, side_by_side
from shaftline.core.batch import Batch
from shaftline.core.low_rank import LowRank
from shaftline.core.sections.fields import Model
from shaftline.core.shaft import gears
from shaftline.core.shaft.profile import Profile, just_aft
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import MM, MPA

_MISSED_PEAK = 0.01 * MPA
"""How far the weight between two stations may raise the stress above that at the stations."""
_TAPER_A_STEP = 0.02
_MOST_STEPS = 400
_ALONG_A_BEARING = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 65)) / 2
"""Shares of its length from its centre. They crowd at the edges, where the pressure is highest."""


def bending_stress(state: ShaftState, at: Stations) -> tuple[Array, Array]:
    """Of the vertical and the side moment; the stress at the surface is their resultant."""
    return state.up.moment(at) / at.section_modulus, state.side.moment(at) / at.section_modulus


def bending_stress_MPa(state: ShaftState, stations: list[Stations]) -> tuple[Array | LowRank, ...]:
    """The same over `peak_stations`; as factors where all designs share the shaft and
    its weight."""
    main, *others = stations
    rest = [bending_stress(state, at) for at in others]
    shared = all(len(table) == 1 for table in (main.section_modulus, *main.distributed("moment")))
    planes: list[Array | LowRank] = []
    for index, plane in enumerate((state.up, state.side)):
        tables = [stresses[index] / MPA for stresses in rest]
        if not shared:
            planes.append(side_by_side(plane.moment(main) / (main.section_modulus * MPA), *tables))
        else:
            factors = plane.moment_factors(main).scaled(1 / (main.section_modulus * MPA))
            planes.append(factors.beside(side_by_side(*tables)) if tables else factors)
    return tuple(planes)


def thrust_and_torque(batch: Batch, condition: str, at: Stations) -> tuple[Array, Array]:
    """That the shaft carries, positive ahead. Forward of a gear it carries only the torque that the
    wheel does not supply, which is more than the propeller's if power is taken off there."""
    study = batch.study
    operation = study.operation(condition)
    aft = 0.0 if study.propeller is None else study.propeller.x_mm * MM
    fore = np.inf if study.drive is None or study.drive.x_mm is None else study.drive.x_mm * MM
    x = just_aft(at.x, at.aft)
    driven = (x >= column(aft)) & (x < column(fore))
    supplied = sum(
        column(gears.torque_share(gear, operation)) * (x >= column(gear.x_mm * MM))
        for gear in study.gears.values()
    )
    torque = column(propulsion.torque_in(study, operation)) * (1 - supplied)
    return driven * column(propulsion.thrust_in(study, operation)), driven * torque


def equivalent_stress(batch: Batch, state: ShaftState, condition: str, at: Stations) -> Array:
    """Von Mises, at the fibre where bending and thrust add."""
    thrust, torque = thrust_and_torque(batch, condition, at)
    normal: Array = np.hypot(*bending_stress(state, at)) + np.abs(thrust) / at.sections.area
    return np.asarray(np.hypot(normal, np.sqrt(3) * torque / at.sections.polar_modulus))


def peak_stations(
    batch: Batch, model: Model, aft: Real | None = None, fore: Real | None = None
) -> list[Stations]:
    """Where stress can peak, between `aft` and `fore`: along the shaft, at loads, at bearings.

    The first set has all that stays put between designs; what moves comes in further sets.
    """
    line, loads = line_of(batch), batch.once(load_stations).x
    drive = batch.study.drive
    if drive is not None and drive.x_mm is not None:
        loads = side_by_side(loads, column(drive.x_mm * MM))
    points = [(x, behind) for x in loads.T for behind in (True, False)]
    points += [(x, False) for x in line.supports.x.T]
    if model != "linear":
        # A liner spreads its reaction, so the peak may lie anywhere along it.
        lined = [line.seats[name] for name, b in batch.study.bearings.items() if b.liner]
        points += [(s.x + share * s.length, False) for s in lined for share in _ALONG_A_BEARING]
    fixed = [(x[:1], behind) for x, behind in points if x.min() == x.max()]
    moving = [(x, behind) for x, behind in points if x.min() != x.max()]
    along, along_aft = _along(line.beam.profile)
    sets = [
        (
            side_by_side(along, columns(x for x, _ in fixed)),
            np.append(along_aft, [behind for _, behind in fixed]).astype(bool),
        ),
        (columns(x for x, _ in moving), np.array([behind for _, behind in moving], dtype=bool)),
    ]
    low = column(0.0 if aft is None else aft)
    high = line.beam.profile.length if fore is None else column(fore)
    return [
        Stations(line.beam, np.clip(x, low, high), (behind | (x >= high)) & (x > low))
        for x, behind in sets
        if x.size
    ]


@lru_cache(maxsize=1)
def _along(profile: Profile) -> tuple[Array, Mask]:
    """Both ends of each run of like segments, and enough stations between."""
    first = np.flatnonzero(np.concatenate([[True], ~_continues(profile)]))
    last = np.append(first[1:] - 1, profile.start.shape[1] - 1)
    runs = profile.select(first[None, :])
    start, end = runs.start, profile.end[:, last]
    ends = [(runs.sections(x), runs.weights(x)) for x in (runs.start, runs.end)]
    modulus = np.minimum(*(section.section_modulus for section, _ in ends))
    weight = np.maximum(*(np.abs(in_dock) + buoyancy for _, (in_dock, buoyancy) in ends))
    # A uniform load q lifts the moment q h^2 / 8 above the chord between stations h apart.
    for_weight = (end - start) * np.sqrt(weight / (8 * _MISSED_PEAK * modulus))
    for_taper = np.abs(np.log(runs.fore_diameter / runs.aft_diameter)) / _TAPER_A_STEP
    needed = np.ceil(np.maximum(for_weight, for_taper).max(axis=0))
    steps = np.clip(needed, 1, _MOST_STEPS).astype(int)
    run = np.repeat(np.arange(len(steps)), steps + 1)
    share = np.concatenate([np.linspace(0, 1, count + 1) for count in steps])
    return start[:, run] * (1 - share) + end[:, run] * share, (share == 1)[None, :]


def _continues(profile: Profile) -> Mask:
    """For each segment after the first, whether it is the same cylinder as the one before."""
    cylinder = (profile.aft_diameter == profile.fore_diameter).all(axis=0)
    same = cylinder[1:] & cylinder[:-1]
    for field in fields(profile):
        if field.name not in ("start", "end"):
            values = np.nan_to_num(getattr(profile, field.name))
            same &= (values[:, 1:] == values[:, :-1]).all(axis=0)
    return np.asarray(same)
