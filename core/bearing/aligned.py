"""Placeholder: to be replaced by the table from the Reynolds solution."""

import numpy as np

from shaftline.core.arrays import Array, Mask


def aligned_film(sommerfeld: Array, length_ratio: Array) -> tuple[Array, Mask]:
    """Least film over radial clearance (1 - eccentricity), and where it lies outside the table."""
    gap = 1 / (1 + sommerfeld * (0.545 + 0.2 / length_ratio**2))
    return gap, np.zeros(gap.shape, dtype=bool)
