"""The bores of a study's lined bearings: as machined, or worn to the journal's shape."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag

from shaftline.core.alignment.held_shaft import STATIONS, linear_reactions, shaft_structures
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import is_lined, lining_of
from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.equilibrium import Journal, equilibrium
from shaftline.core.bearing.film import interpolation
from shaftline.core.bearing.structure import Structure


def bore_in_service(batch: Batch, name: str, condition: str) -> Bore:
    bore, worn_in = batch.once(_machined, name, condition), batch.study.bearings[name].run_in
    if worn_in is None:
        return bore
    shape = batch.once(_worn_shapes, worn_in)[name]
    return replace(bore, axis=_through(shape, bore.length), knuckle=None)


def _machined(batch: Batch, name: str, condition: str) -> Bore:
    seat = line_of(batch).seats[name]
    length, knuckle = scalar(seat.length), scalar(seat.knuckle)

    def axis(along: Array) -> Array:
        return np.vstack(seat.bore_axis(along[None, :]))

    bent = scalar(seat.aft_slope) != scalar(seat.slope) and abs(knuckle) < length / 2
    return lining_of(batch.study, name, condition).bore(
        scalar(seat.diameter), length, axis, knuckle if bent else None
    )


def _worn_shapes(batch: Batch, condition: str) -> dict[str, Array]:
    """Of the journals, at their stations, once wear has spread their loads evenly along them.

    Each such bearing acts as one point, which feels the mean of its journal's positions.
    """
    study = batch.study
    lined = [name for name in study.bearings if is_lined(study, name)]
    worn = [name for name in lined if study.bearings[name].run_in == condition]
    new = [name for name in lined if name not in worn]
    points = [name for name in study.bearings if name not in lined]
    (whole,) = shaft_structures(batch, condition, [*new, *worn], points)

    places, weights = np.polynomial.legendre.leggauss(STATIONS)
    mean = (weights / 2 @ interpolation(STATIONS, places))[:, None]
    first = STATIONS * len(new)
    spread = block_diag(np.eye(first), *[mean] * len(worn), np.eye(len(points)))
    clearances = [batch.once(_machined, name, condition).clearance for name in worn]
    free = whole.free @ spread
    # A point is measured from its seat, and a journal from the centre of its bore.
    free[0, first : first + len(worn)] += clearances
    structure = Structure(
        free,
        spread.T @ whole.flexibility @ spread,
        spread.T @ whole.rigid_modes,
        whole.loads,
        np.append(clearances, whole.clearances),
        whole.mode_stiffness,
    )
    journals = [Journal.at_rest(batch.once(_machined, name, condition)) for name in new]
    (guess,) = linear_reactions(batch, condition, [*new, *worn, *points])
    state = equilibrium(structure, journals, STATIONS, guess)
    axis = whole.positions(state.forces() @ spread.T, state.rigid_displacements)[:, first:]
    return {name: axis[:, i * STATIONS : (i + 1) * STATIONS] for i, name in enumerate(worn)}


def _through(shape: Array, length: float) -> Callable[[Array], Array]:
    """A bore's axis of this shape. Its centre stays where it was machined."""
    centre = shape @ interpolation(STATIONS, np.zeros(1)).T
    return lambda along: shape @ interpolation(STATIONS, along / (length / 2)).T - centre
