"""The Reynolds equation, div(U h / 2 - h^3 grad p / 12 eta) = 0, by finite volumes.

The lubricant flowing out of a node is zero where there is pressure, and positive where the film
has ruptured: the Reynolds condition, kept by an active set.
"""

import math
from typing import NamedTuple

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.bearing.asperities import Gap
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.compiled import inlined, kernel
from shaftline.core.bearing.mesh import Mesh

_BEHIND, _AFT, _OWN, _FORE, _AHEAD = range(5)


class Flow(NamedTuple):
    """Out of each node, with its derivatives. Stencils are shaped (angles, 5, places): on the
    nodes behind, aft, own, forward and ahead."""

    outflows: Array
    """The change with the viscosity's logarithm, and the outflow itself: (2, angles, places)."""
    by_opening: Array
    by_pressure: Array
    """With the opening that the pressure makes."""
    active: Mask
    """Where the film is whole, or lubricant gathers to make it so."""

    @property
    def outflow(self) -> Array:
        return np.asarray(self.outflows[1])


def flow_of(
    mesh: Mesh, bore: Bore, gap: Gap, pressure: Array, spin: float, viscosity: float
) -> Flow:
    angles, places = pressure.shape
    nodal, stencils = np.zeros((2, angles, places)), np.zeros((2, angles, 5, places))
    flow = Flow(nodal, stencils[0], stencils[1], np.empty((angles, places), bool))
    sizes = mesh.steps, mesh.arcs, mesh.widths, mesh.spacings
    compliance = float(bore.compliance)
    constants = float(abs(spin) * bore.radius), float(viscosity), compliance, float(gap.roughness)
    _add_flows(gap.film, pressure, *sizes, *constants, nodal[1], nodal[0], *flow[1:3])
    _finish(gap.film_rate, pressure, mesh.interior, compliance, nodal[1], *flow[1:])
    return flow


@kernel
def _add_flows(
    film: Array,
    pressure: Array,
    steps: Array,
    arcs: Array,
    widths: Array,
    spacings: Array,
    sliding: float,
    viscosity: float,
    compliance: float,
    roughness: float,
    outflow: Array,
    by_viscosity: Array,
    by_film: Array,
    by_pressure: Array,
) -> None:
    """Through every face, with the derivatives by the film and the pressure on either side."""
    angles, places = film.shape
    valleys = roughness**3
    for i in range(angles - 1):
        for j in range(places):
            behind, ahead = film[i, j], film[i + 1, j]
            mobility = widths[j] / (12 * viscosity * steps[i])
            rise, sweep = pressure[i + 1, j] - pressure[i, j], sliding / 2 * widths[j]
            pressed = _poiseuille(behind, ahead, rise, mobility, compliance, valleys)
            dragged = _couette(behind, ahead, sweep, mobility, compliance, valleys)
            _pass(outflow, pressed[0] + dragged[0], i, j, 1, 0)
            _pass(by_viscosity, dragged[3] - pressed[0], i, j, 1, 0)
            _couple(by_film, pressed[1] + dragged[1], pressed[2] + dragged[2], i, j, 1, 0)
            _couple(by_pressure, -pressed[3], pressed[3], i, j, 1, 0)
    for i in range(angles):
        for j in range(places - 1):
            mobility = arcs[i] / (12 * viscosity * spacings[j + 1])
            rise = pressure[i, j + 1] - pressure[i, j]
            pressed = _poiseuille(film[i, j], film[i, j + 1], rise, mobility, compliance, valleys)
            _pass(outflow, pressed[0], i, j, 0, 1)
            _pass(by_viscosity, -pressed[0], i, j, 0, 1)
            _couple(by_film, pressed[1], pressed[2], i, j, 0, 1)
            _couple(by_pressure, -pressed[3], pressed[3], i, j, 0, 1)
        # Beyond each end lies the same film, without pressure.
        for j, spacing in ((0, spacings[0]), (places - 1, spacings[places])):
            mobility = arcs[i] / (12 * viscosity * spacing)
            conductance = mobility * (film[i, j] ** 3 + valleys)
            outflow[i, j] += conductance * pressure[i, j]
            by_viscosity[i, j] -= conductance * pressure[i, j]
            by_film[i, _OWN, j] += 3 * mobility * film[i, j] ** 2 * pressure[i, j]
            by_pressure[i, _OWN, j] += conductance


@kernel
def _finish(
    film_rate: Array,
    pressure: Array,
    interior: Mask,
    compliance: float,
    outflow: Array,
    by_film: Array,
    by_pressure: Array,
    active: Mask,
) -> None:
    """Turns the derivatives by the film into those by the opening, and marks the active nodes."""
    angles, places = pressure.shape
    for i in range(angles):
        behind, ahead = max(i - 1, 0), min(i + 1, angles - 1)
        for j in range(places):
            by_film[i, _BEHIND, j] *= film_rate[behind, j]
            by_film[i, _AFT, j] *= film_rate[i, max(j - 1, 0)]
            by_film[i, _OWN, j] *= film_rate[i, j]
            by_film[i, _FORE, j] *= film_rate[i, min(j + 1, places - 1)]
            by_film[i, _AHEAD, j] *= film_rate[ahead, j]
            active[i, j] = interior[i, 0] and (pressure[i, j] > 0 or outflow[i, j] < 0)
        for node in range(5):
            for j in range(places):
                by_pressure[i, node, j] += compliance * by_film[i, node, j]


@inlined
def _pass(field: Array, rate: float, i: int, j: int, round_it: int, along_it: int) -> None:
    """From a node to the next one round the bore or along it."""
    field[i, j] += rate
    field[i + round_it, j + along_it] -= rate


@inlined
def _couple(
    stencil: Array, by_own: float, by_next: float, i: int, j: int, round_it: int, along_it: int
) -> None:
    """The same for the derivatives of a flow."""
    reach = 2 * round_it + along_it
    stencil[i, _OWN, j] += by_own
    stencil[i, _OWN + reach, j] += by_next
    stencil[i + round_it, _OWN - reach, j + along_it] -= by_own
    stencil[i + round_it, _OWN, j + along_it] -= by_next


@inlined
def _poiseuille(
    behind: float, ahead: float, rise: float, mobility: float, compliance: float, valleys: float
) -> tuple[float, float, float, float]:
    """Poiseuille flow, for which the valleys of the roughness always stay open, and its derivatives
    by the film behind, the film ahead and the rise in pressure."""
    if not compliance:
        mean = (behind + ahead) / 2
        by_film, conductance = -1.5 * mobility * mean**2 * rise, mobility * (mean**3 + valleys)
        return -conductance * rise, by_film, by_film, -conductance
    source, sink = (ahead, behind) if rise > 0 else (behind, ahead)
    per_source = 1 / (2 * source + 4 * compliance * abs(rise))
    weight = source * per_source
    film, by_source, by_sink, by_weight = _face(source, sink, weight)
    by_source += by_weight * per_source * (1 - 2 * weight)
    by_behind, by_ahead = (by_sink, by_source) if rise > 0 else (by_source, by_sink)
    conductance, by_film = mobility * (film**3 + valleys), -3 * mobility * film**2
    by_rise = -by_film * by_weight * weight * (1 - 2 * weight) - conductance
    return -conductance * rise, by_film * rise * by_behind, by_film * rise * by_ahead, by_rise


@inlined
def _couette(
    behind: float, ahead: float, sweep: float, mobility: float, compliance: float, valleys: float
) -> tuple[float, float, float, float]:
    """Couette flow, and its derivatives by the two films and the viscosity's logarithm."""
    if not compliance:
        return sweep * (behind + ahead) / 2, sweep / 2, sweep / 2, 0.0
    first, second = 1 / (behind**3 + valleys), 1 / (ahead**3 + valleys)
    softness = sweep * compliance / mobility
    peclet = softness * (first + second)
    weight = 1 / math.sqrt(4 + peclet**2)
    film, by_behind, by_ahead, by_weight = _face(behind, ahead, weight)
    by_peclet = -by_weight * weight**3 * peclet
    return (
        sweep * film,
        sweep * (by_behind - 3 * by_peclet * softness * (behind * first) ** 2),
        sweep * (by_ahead - 3 * by_peclet * softness * (ahead * second) ** 2),
        sweep * by_peclet * peclet,
    )


@inlined
def _face(source: float, sink: float, weight: float) -> tuple[float, float, float, float]:
    """The film between two nodes of a yielding liner, and its derivative by each argument.

    It is taken midway (`weight` 1/2) where the mesh resolves the liner's deflection, and elsewhere
    ever nearer the node that the flow comes from. More pressure in a node then always means more
    flow out of it, so the pressure is unique and free of zigzags on any mesh.
    """
    growth = sink / source - 1
    limit = 1 / math.sqrt(1 + growth**2 / 4)
    factor, by_sink = 1 + weight * growth * limit, weight * limit**3
    return source * factor, factor - by_sink * (1 + growth), by_sink, source * growth * limit
