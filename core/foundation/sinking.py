"""Placeholder."""

from shaftline.core.arrays import Real
from shaftline.core.batch import Batch


def bearing_sinking(batch: Batch, condition: str) -> dict[str, Real]:
    """How far the foundation lowers each bearing that stands on it."""
    return {}
