"""What a film amounts to in each cell along its bore: force, friction torque and side flow.

The torque is R times the integral of the shear stress on the journal: eta U / h + (h / 2) dp/dx in
the lubricant, and Coulomb's on the asperities. The bearing is flooded, so the ruptured film shears
as the whole one does.
"""

from typing import NamedTuple

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.asperities import Gap
from shaftline.core.bearing.compiled import kernel
from shaftline.core.bearing.mesh import Mesh

UP, SIDE, TORQUE, SIDE_FLOW, SHEAR_TORQUE, CONTACT_LOAD = range(6)
"""The rows of the resultants. The first four have derivatives."""


class Surface(NamedTuple):
    """Of the journal."""

    radius: float
    sliding: float
    """Its speed."""
    viscosity: float
    friction: float
    """Positive clockwise seen from astern, and zero at rest."""
    roughness: float


def resultants(mesh: Mesh, surface: Surface, outward: Array, gap: Gap, pressure: Array) -> Array:
    """Shaped (6, places)."""
    sums = np.zeros((6, len(mesh.widths)))
    _add_up(mesh.arcs, mesh.widths, outward, pressure, gap.film, gap.contact, *surface, sums)
    return sums


def resultant_rates(
    mesh: Mesh, surface: Surface, outward: Array, gap: Gap, pressure: Array, compliance: float
) -> tuple[Array, Array]:
    """By each node's pressure, with the opening that it makes: (angles, 4, places). And by each
    cell's widening and its journal's shift up and to starboard: (3, 4, places)."""
    angles, places = pressure.shape
    rates = np.zeros((angles, 4, places)), np.zeros((3, 4, places))
    fields = pressure, gap.film, gap.film_rate, gap.contact_rate
    _differentiate(mesh.arcs, mesh.widths, outward, *fields, *surface, float(compliance), *rates)
    return rates


@kernel
def _add_up(
    arcs: Array,
    widths: Array,
    outward: Array,
    pressure: Array,
    film: Array,
    contact: Array,
    radius: float,
    sliding: float,
    viscosity: float,
    friction: float,
    roughness: float,
    sums: Array,
) -> None:
    angles, places = pressure.shape
    for i in range(angles):
        up, side, ahead = outward[0, i], outward[1, i], min(i + 1, angles - 1)
        for j in range(places):
            area = arcs[i] * widths[j]
            normal, rubbing = (pressure[i, j] + contact[i, j]) * area, contact[i, j] * area
            sums[UP, j] -= up * normal - friction * side * rubbing
            sums[SIDE, j] -= side * normal + friction * up * rubbing
            sums[CONTACT_LOAD, j] += rubbing
            if sliding:
                sheared = viscosity * sliding * area / max(film[i, j], roughness)
                rise = (pressure[ahead, j] - pressure[i, j]) * widths[j]
                pressed = (film[i, j] + film[ahead, j]) / 4 * rise
                sums[SHEAR_TORQUE, j] += radius * sheared
                sums[TORQUE, j] += radius * (sheared + pressed + abs(friction) * rubbing)
        for j in (0, places - 1):
            mobility = arcs[i] / (6 * viscosity * widths[j])
            sums[SIDE_FLOW, j] += mobility * (film[i, j] ** 3 + roughness**3) * pressure[i, j]


@kernel
def _differentiate(
    arcs: Array,
    widths: Array,
    outward: Array,
    pressure: Array,
    film: Array,
    film_rate: Array,
    contact_rate: Array,
    radius: float,
    sliding: float,
    viscosity: float,
    friction: float,
    roughness: float,
    compliance: float,
    by_pressure: Array,
    by_shift: Array,
) -> None:
    angles, places = pressure.shape
    for i in range(angles):
        up, side = outward[0, i], outward[1, i]
        behind, ahead = max(i - 1, 0), min(i + 1, angles - 1)
        for j in range(places):
            area, h = arcs[i] * widths[j], film[i, j]
            rubbing = contact_rate[i, j] * area
            if not (sliding or rubbing):
                continue
            sheared = -viscosity * sliding * area / h**2 if h > roughness else 0.0
            pressed = (pressure[ahead, j] - pressure[behind, j]) / 4 * widths[j]
            mobility = arcs[i] / (6 * viscosity * widths[j]) if j == 0 or j == places - 1 else 0.0
            by_opening = (
                -(up - friction * side) * rubbing,
                -(side + friction * up) * rubbing,
                radius * ((sheared + pressed) * film_rate[i, j] + abs(friction) * rubbing),
                3 * mobility * h**2 * pressure[i, j] * film_rate[i, j],
            )
            directly = (
                -up * area,
                -side * area,
                radius * (film[behind, j] - film[ahead, j]) / 4 * widths[j],
                mobility * (h**3 + roughness**3),
            )
            for row in range(4):
                by_pressure[i, row, j] = directly[row] + compliance * by_opening[row]
                by_shift[0, row, j] += by_opening[row]
                by_shift[1, row, j] -= up * by_opening[row]
                by_shift[2, row, j] -= side * by_opening[row]
