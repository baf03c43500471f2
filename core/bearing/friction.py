"""The torque that a film and its asperities put on the journal."""

import numpy as np

from shaftline.core.bearing.film import Film


def viscous_torque(film: Film) -> float:
    """R times the integral of the shear stress on the journal, eta U / h + (h / 2) dp/dx.

    The bearing is flooded, so the ruptured film shears as the whole one does.
    """
    mesh, thickness, radius = film.mesh, film.gap.film, film.bore.radius
    sheared = (mesh.areas / np.maximum(thickness, film.roughness)).sum()
    pressed = (thickness[1:] + thickness[:-1]) / 4 * np.diff(film.pressure, axis=0) * mesh.widths
    return float(radius * (film.viscosity * abs(film.spin) * radius * sheared + pressed.sum()))


def contact_torque(film: Film) -> float:
    """At rest, the torque that would make it slide."""
    return float(film.bore.friction * film.bore.radius * (film.gap.contact * film.mesh.areas).sum())
