"""The elastic line, internal forces and stresses along the shaft."""

import numpy as np
from numpy.typing import ArrayLike

from shaftline.core.alignment import stress
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Model
from shaftline.core.shaft.positions import outside
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import KN, KNM, MM, MPA, MRAD

_EVEN_STATIONS = 201


def curves(
    batch: Batch, model: Model, condition: str, x: ArrayLike | None = None
) -> dict[str, Array]:
    """Each is shaped (designs, places), at the positions `x` in metres.

    By default the places cover the shaft, and each step, load, bearing and flexible coupling
    comes twice, just aft of it and just forward, so that jumps are drawn upright. Without a drive,
    equivalent stress lacks the torque.
    """
    state = state_of(batch, model, condition)
    at = batch.once(_drawing_stations, model) if x is None else _asked_for(batch, x)
    table = {"x_mm": at.x / MM}
    for prefix, plane in (("", state.up), ("side_", state.side)):
        table[f"{prefix}deflection_mm"] = plane.deflection(at) / MM
        table[f"{prefix}slope_mrad"] = plane.slope(at) / MRAD
        table[f"{prefix}moment_kNm"] = plane.moment(at) / KNM
        table[f"{prefix}shear_kN"] = plane.shear(at) / KN
    table["bending_stress_MPa"] = np.hypot(*stress.bending_stress(state, at)) / MPA
    table["equivalent_stress_MPa"] = stress.equivalent_stress(batch, state, condition, at) / MPA
    return dict(zip(table, np.broadcast_arrays(*table.values()), strict=True))


def _asked_for(batch: Batch, x: ArrayLike) -> Stations:
    beam = line_of(batch).beam
    places = np.atleast_2d(np.asarray(x, dtype=np.float64))
    length = beam.profile.length
    if (outside(length, places) | np.isnan(places)).any():
        raise InputError(f"a position lies off the shaft; give 0 to {length.min() / MM:g} mm")
    return Stations(beam, places, aft=places >= length)


def _drawing_stations(batch: Batch, model: Model) -> Stations:
    """Laid out for the batch's first design."""
    line = line_of(batch)
    even = np.linspace(0, line.beam.profile.length[0, 0], _EVEN_STATIONS)
    places = {(x, False) for x in even[:-1]} | {(x, True) for x in line.supports.x[0]}
    for x in line.modes.x[0, 2:]:
        places |= {(x, True), (np.nextafter(x, np.inf), False)}
    for at in batch.once(stress.peak_stations, model):
        places |= set(zip(at.x[0], np.broadcast_to(at.aft, at.x.shape)[0], strict=True))
    x, aft = zip(*sorted(places, key=lambda place: (place[0], not place[1])), strict=True)
    return Stations(line.beam, np.array(x), np.array(aft))
