"""From places in the tolerances' ranges to the lines that would be built.

A draw has a number for each tolerance: 0 at the low end of its range, 1 at the high end.
"""

from collections.abc import Mapping

import numpy as np

from shaftline.core.arrays import Array, Real, column
from shaftline.core.sections.paths import locate
from shaftline.core.sections.tolerances import value_in_force
from shaftline.core.study import Study


def as_built(
    study: Study, draws: Array, set_to: Mapping[str, Array], share: Real = 1.0
) -> dict[str, Array]:
    """Columns with a design for each draw. A path in `set_to` errs about that column's values,
    and any other about the study's. `share` narrows every range about its middle."""
    built = dict(set_to)
    narrowed = 0.5 + column(share) * (draws - 0.5)
    for places, (first, tolerance) in zip(narrowed.T, study.tolerances.items(), strict=True):
        for path in (first, *tolerance.shared_with):
            value = set_to[path] if path in set_to else value_in_force(study, locate(study, path))
            low, high = tolerance.ends(value)
            built[path] = low * (1 - places) + high * places
    return built


def random_draws(study: Study, count: int, generator: np.random.Generator) -> Array:
    """Independent of each other, each tolerance by its own distribution."""
    # Imported here, since every worker of a search loads this module and none of them draws.
    from scipy import stats

    draws = generator.random((count, len(study.tolerances)))
    for index, tolerance in enumerate(study.tolerances.values()):
        if tolerance.shape == "triangular":
            draws[:, index] = stats.triang.ppf(draws[:, index], 0.5)
        elif tolerance.shape == "normal":
            end = tolerance.sigmas
            draws[:, index] = 0.5 + stats.truncnorm.ppf(draws[:, index], -end, end) / (2 * end)
    return draws
