"""The torque that a film and its asperities put on the journal."""

from shaftline.core.bearing.film import Film


def contact_torque(film: Film) -> float:
    """At rest, the torque that would make it slide."""
    return float(film.bore.friction * film.bore.radius * (film.gap.contact * film.mesh.areas).sum())
