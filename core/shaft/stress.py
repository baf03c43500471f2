"""Nominal stresses, and the stations at which their peaks are sought."""

import numpy as np

from shaftline.core.arrays import Array, Mask, Real, column, side_by_side
from shaftline.core.batch import Batch
from shaftline.core.shaft import propulsion
from shaftline.core.shaft.line import line_of
from shaftline.core.shaft.loading import load_stations
from shaftline.core.shaft.profile import Profile
from shaftline.core.shaft.state import ShaftState
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import MM, MPA

_MISSED_PEAK = 0.01 * MPA
"""How far the weight between two stations may raise the stress above that at the stations."""
_TAPER_A_STEP = 0.02
_MOST_STEPS = 400


def bending_stress(state: ShaftState, at: Stations, unit: float = 1) -> tuple[Array, Array]:
    """Of the vertical and the side moment; the stress at the surface is their resultant."""
    per_moment = 1 / (at.sections.section_modulus * unit)
    return state.up.moment(at) * per_moment, state.side.moment(at) * per_moment


def steady_stress(batch: Batch, condition: str, at: Stations) -> tuple[Array, Array]:
    """The size of the axial stress from thrust, and of the shear stress from torque."""
    study = batch.study
    operation = study.operation(condition)
    aft = 0.0 if study.propeller is None else study.propeller.x_mm * MM
    fore = np.inf if study.drive is None or study.drive.x_mm is None else study.drive.x_mm * MM
    x = np.where(at.aft, np.nextafter(at.x, -np.inf), at.x)
    driven = (x >= column(aft)) & (x < column(fore))
    thrust = np.abs(column(propulsion.thrust_in(study, operation)))
    torque = np.abs(column(propulsion.torque_in(study, operation)))
    return driven * thrust / at.sections.area, driven * torque / at.sections.polar_modulus


def equivalent_stress(batch: Batch, state: ShaftState, condition: str, at: Stations) -> Array:
    """Von Mises, at the fibre where bending and thrust add."""
    axial, torsion = steady_stress(batch, condition, at)
    normal: Array = np.hypot(*bending_stress(state, at)) + axial
    return np.asarray(np.hypot(normal, np.sqrt(3) * torsion))


def peak_stations(
    batch: Batch, aft: Real | None = None, fore: Real | None = None
) -> list[Stations]:
    """Where stress can peak, between `aft` and `fore`: along the shaft, at loads, at bearings.

    They are separate sets so that a bearing that moves between designs leaves the others shared.
    """
    line, loads = line_of(batch), batch.once(load_stations).x
    drive = batch.study.drive
    if drive is not None and drive.x_mm is not None:
        loads = side_by_side(loads, column(drive.x_mm * MM))
    sets: list[tuple[Array, Mask]] = [
        _along(line.beam.profile),
        (side_by_side(loads, loads), np.repeat([[True, False]], loads.shape[1], axis=1)),
        (line.centres.x, np.zeros((1, 1), dtype=bool)),
    ]
    low = column(0.0 if aft is None else aft)
    high = line.beam.profile.length if fore is None else column(fore)
    return [
        Stations(line.beam, np.clip(x, low, high), (just_aft | (x >= high)) & (x > low))
        for x, just_aft in sets
        if x.size
    ]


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
    for name, values in vars(profile).items():
        if name not in ("start", "end"):
            values = np.nan_to_num(values)
            same &= (values[:, 1:] == values[:, :-1]).all(axis=0)
    return np.asarray(same)
