"""The limits on a polymer bush. It is sized outside any study, so these are no study's criteria."""

from collections.abc import Iterator

from shaftline.core.arrays import per_design
from shaftline.core.bearing.bush import SOURCE, Bush, BushSizes
from shaftline.core.bearing.materials import LINERS
from shaftline.core.criteria.criterion import Limit, within
from shaftline.core.criteria.finding import Finding

_COLDEST_WET_C = -7.0


def bush_findings(bush: Bush, sizes: BushSizes) -> Iterator[tuple[str, Finding]]:
    """Each with the name of its check."""
    limit = LINERS.look_up({}, bush.material).limit
    ratios = limit("min_length_ratio"), limit("max_length_ratio")
    rows: list[tuple[str, float | None, str, Limit | None, Limit | None]] = [
        ("pressure", sizes.pressure_MPa, "MPa", None, limit("max_pressure_MPa")),
        ("temperature", bush.max_temperature_C, "C", None, limit("max_temperature_C")),
        ("temperature", bush.min_temperature_C, "C", (_COLDEST_WET_C, SOURCE), None),
        ("length_ratio", sizes.length_ratio, "", *ratios),
        ("groove_depth", bush.groove_depth_mm, "mm", None, (bush.wall_mm / 2, SOURCE)),
    ]
    for check, value, unit, least, most in rows:
        if value is not None:
            for found in within("bush", None, per_design(value), unit, least=least, most=most):
                yield check, found
