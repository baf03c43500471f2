"""What can be wrong with the hull, the flexible couplings and the way bearings hold the shaft."""

from collections.abc import Iterator, Mapping

import numpy as np

from shaftline.core.arrays import Array, column, columns
from shaftline.core.errors import Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import unknown_names
from shaftline.core.sections.hull import HullFlexibility
from shaftline.core.shaft.bearing_geometry import BearingGeometry, support_point
from shaftline.core.shaft.modes import Modes
from shaftline.core.units import MM

_ROUNDING = 1e-9
_PRINTED = 0.01
"""Of a matrix's size: the asymmetry and the negative eigenvalue that a rounded table may have."""


def problems(study: BaseStudy, bearings: Mapping[str, BearingGeometry]) -> Iterator[Problem]:
    """`bearings` are those that have a place."""
    if study.hull_flexibility is not None:
        found = _hull_flexibility(study, study.hull_flexibility)
        yield from (problem.under("hull_flexibility") for problem in found)
    for name in study.conditions:
        yield from (p.under("conditions", name) for p in _hull_curve(study, name, bearings))
    if any(flange.flexible for flange in study.flanges.values()) and len(bearings) > 1:
        yield from _couplings(study, bearings)


def _hull_flexibility(study: BaseStudy, given: HullFlexibility) -> Iterator[Problem]:
    names, count = given.bearings, len(given.bearings)
    yield from unknown_names(("bearings",), "bearing", names, study.bearings)
    for index, name in enumerate(names):
        if name in names[:index]:
            yield Problem(("bearings", index), f"'{name}' is listed twice; remove one")
    if {len(given.mm_per_kN), *map(len, given.mm_per_kN)} != {count}:
        message = f"it needs {count} rows of {count} numbers: a row and a column for each bearing"
        yield Problem(("mm_per_kN",), message)
        return
    matrix = columns(entry for row in given.mm_per_kN for entry in row).reshape(-1, count, count)
    mirrored = matrix.transpose(0, 2, 1)
    own = np.sqrt(np.abs(matrix.diagonal(axis1=1, axis2=2)))
    uneven = np.abs(matrix - mirrored) > _PRINTED * own[:, :, None] * own[:, None]
    for row, other in np.argwhere(np.triu(uneven.any(axis=0)))[:1].tolist():
        message = (
            f"the matrix must be symmetric, but '{names[row]}' does not sink under "
            f"'{names[other]}' as far as '{names[other]}' under '{names[row]}'; check both"
        )
        yield Problem(("mm_per_kN", row, other), message, uneven.any(axis=(1, 2)))
    values = np.linalg.eigvalsh(matrix + mirrored)
    yield Problem(
        ("mm_per_kN",),
        "the matrix must be positive semi-definite, or the hull would rise against some load; "
        "count sinking as positive, and check that it is a flexibility",
        values[:, 0] < -_PRINTED * own.min(axis=1) ** 2 - _ROUNDING * values[:, -1],
    )


def _hull_curve(
    study: BaseStudy, condition: str, bearings: Mapping[str, BearingGeometry]
) -> Iterator[Problem]:
    """A curve that is only inherited is checked again where its origin changes."""
    given = study.conditions[condition]
    if given.hull_deflection is None and given.hull_origin_mm is None:
        return
    operation = study.operation(condition)
    keys = ("hull_origin_mm" if given.hull_deflection is None else "hull_deflection",)
    for points, _ in operation.hull_curves:
        x = np.sort(columns(point.x_mm for point in points) * MM - column(operation.hull_origin))
        twice = (np.diff(x) < _ROUNDING).any(axis=1)
        yield Problem(keys, "two of the curve's points have the same x_mm; keep one", twice)
        centres = columns(bearing.x for bearing in bearings.values())
        missed = (centres < x[:, :1] - _ROUNDING) | (centres > x[:, -1:] + _ROUNDING)
        names = [f"'{n}'" for n, out in zip(bearings, missed.T, strict=True) if out.any()]
        extent = f"from {x[0, 0] / MM:g} to {x[0, -1] / MM:g} mm along the shaft "
        yield Problem(
            keys,
            f"the curve {extent if len(x) == 1 else ''}does not cover {', '.join(names)}; extend "
            "it, or give hull_origin_mm if its x does not start at the shaft's aft end",
            missed.any(axis=1),
        )


def _couplings(study: BaseStudy, bearings: Mapping[str, BearingGeometry]) -> Iterator[Problem]:
    modes = Modes.of(study)
    for name, coupling in modes.couplings.items():
        for other, bearing in bearings.items():
            yield Problem(
                ("flanges", name, "x_mm"),
                f"a flexible coupling cannot lie inside the bearing '{other}'; move one of them",
                np.abs(coupling.x - bearing.x) < bearing.length / 2 * (1 + _ROUNDING),
            )
    x = columns(support_point(study.bearings[name], own) for name, own in bearings.items())
    if not np.isfinite(x).all() or modes.stiffness[:, 2:].all():
        return
    loose = _mechanism(modes, x)
    for name in modes.couplings:
        yield Problem(
            ("flanges", name, "flexible"),
            f"with '{name}' passing no moment or no force, the line is a mechanism: a part of it "
            "can move without bending; add a bearing there, or give the coupling a stiffness",
            (loose * [own == name for own in modes.names]).max(axis=1) > 1e-6,
        )


def _mechanism(modes: Modes, supports: Array) -> Array:
    """Each mode's share in the motions that strain no spring and move no support: those are the
    null space of the modes' deflections at the supports. Shaped (designs, modes)."""
    reach = np.maximum(supports.max(axis=1), modes.x.max(axis=1))[:, None, None]
    moved = modes.deflections_at(supports) / np.where(modes.turns, reach, 1)
    springs = (modes.stiffness > 0)[:, None] * np.eye(len(modes))
    values, vectors = np.linalg.eigh(moved.transpose(0, 2, 1) @ moved + springs)
    return np.asarray((vectors**2 * (values < 1e-12)[:, None]).sum(axis=2))
