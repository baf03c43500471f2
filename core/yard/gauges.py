"""Strain gauges: the strain that a bending moment makes, and the moment that a reading shows."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Number, Section
from shaftline.core.sections.yard import Gauge
from shaftline.core.units import DEG, KNM, MICROSTRAIN, MM, MPA
from shaftline.core.yard import plan
from shaftline.core.yard.pieces import whole_line

_MILLIVOLT_A_VOLT = 1e-3
_ACTIVE_ARMS = {"quarter": 1, "half": 2, "full": 4}
_ROUNDING = 1e-9
_POOR_FIT = 0.1
"""Of the strain's amplitude; and it must also exceed what an amplifier commonly resolves."""
_RESOLUTION = 2 * MICROSTRAIN


class GaugeReading(Section):
    """Strain or output, positive when the marked gauge is stretched."""

    synonyms: ClassVar[dict[str, tuple[str, ...]]] = {
        "gauge": ("station",),
        "angle_deg": ("rotation",),
    }

    gauge: str
    angle_deg: Number | None = None
    """Of the marked gauge, clockwise from the top seen from astern. Without it the reading is
    the bending strain at the bottom of the shaft, with no zero to take off."""
    strain_microstrain: Number | None = None
    output_mV_V: Number | None = None


def strain_per_moment(batch: Batch, x_mm: float) -> float:
    """At the bottom of the outer surface, for a sagging moment."""
    section = line_of(batch).at(x_mm * MM).sections
    return float((section.journal_diameter / 2 / section.bending_stiffness).item())


def expected(batch: Batch, gauge: Gauge, condition: str) -> dict[str, Any]:
    plan.require_on_shaft(batch.study, "the gauge", gauge.x_mm)
    at, rest = line_of(batch).at(gauge.x_mm * MM), batch.once(whole_line, condition).rest()
    moment, side_moment = rest.up.moment(at).item(), rest.side.moment(at).item()
    per_moment, gain = strain_per_moment(batch, float(gauge.x_mm)), _output_per_strain(gauge)
    return {
        "x_mm": gauge.x_mm,
        "moment_kNm": moment / KNM,
        "side_moment_kNm": side_moment / KNM,
        "strain_microstrain": moment * per_moment / MICROSTRAIN,
        "side_strain_microstrain": side_moment * per_moment / MICROSTRAIN,
        "stress_MPa": float(np.hypot(moment, side_moment) / at.sections.section_modulus.item())
        / MPA,
        "output_mV_V": None if gain is None else moment * per_moment * gain / _MILLIVOLT_A_VOLT,
    }


def siting_warnings(batch: Batch, name: str, gauge: Gauge) -> list[str]:
    """Within a radius of a shoulder the strain is not that of a beam."""
    profile, x = line_of(batch).beam.profile, gauge.x_mm * MM
    aft, fore = profile.fore_diameter[0, :-1], profile.aft_diameter[0, 1:]
    near = np.abs(profile.start[0, 1:] - x) < np.minimum(aft, fore) / 2
    if (near & ~np.isclose(aft, fore, rtol=0.05)).any():
        return [f"the gauge '{name}' lies within a radius of a shoulder, which disturbs the strain"]
    return []


def strain_of(gauge: Gauge, reading: GaugeReading) -> float:
    if reading.strain_microstrain is not None and reading.output_mV_V is None:
        return float(reading.strain_microstrain) * MICROSTRAIN
    if reading.output_mV_V is None or reading.strain_microstrain is not None:
        raise InputError("give one of strain_microstrain and output_mV_V")
    if (gain := _output_per_strain(gauge)) is None:
        raise InputError(f"give '{reading.gauge}' its bridge and gauge_factor under `yard.gauges`")
    return float(reading.output_mV_V) * _MILLIVOLT_A_VOLT / gain


def measured(
    batch: Batch, gauge: Gauge, condition: str, readings: Sequence[GaugeReading]
) -> dict[str, Any]:
    """The moments that one gauge's readings show. A plane that they do not show is None."""
    name, strains = readings[0].gauge, np.array([strain_of(gauge, r) for r in readings])
    angles = np.array([r.angle_deg * DEG for r in readings if r.angle_deg is not None])
    if len(angles) == 0:
        design = np.tile([0.0, 1.0, 0.0], (len(strains), 1))
    elif len(angles) == len(strains):
        # Sagging shortens the top; the constant is the bridge's zero.
        design = np.column_stack([np.ones(len(angles)), -np.cos(angles), -np.sin(angles)])
    else:
        raise InputError(f"give an angle with every reading of '{name}', or with none")
    inverse = np.linalg.pinv(design, rcond=_ROUNDING)
    fit, shown = inverse @ strains, np.diag(inverse @ design) > 1 - _ROUNDING
    if not shown[1:].any():
        raise InputError(f"the readings of '{name}' show no moment; add some half a turn apart")
    misfit = np.abs(strains - design @ fit).max()
    per_moment = strain_per_moment(batch, float(gauge.x_mm))
    up, side = (float(fit[plane]) if shown[plane] else None for plane in (1, 2))
    moment_kNm = None if up is None else up / per_moment / KNM
    design_kNm = expected(batch, gauge, condition)["moment_kNm"]
    return {
        "moment_kNm": moment_kNm,
        "difference_kNm": None if moment_kNm is None else moment_kNm - design_kNm,
        "side_moment_kNm": None if side is None else side / per_moment / KNM,
        "strain_microstrain": None if up is None else up / MICROSTRAIN,
        "side_strain_microstrain": None if side is None else side / MICROSTRAIN,
        "misfit_microstrain": float(misfit) / MICROSTRAIN,
        "consistent": bool(misfit <= max(_POOR_FIT * np.hypot(*fit[1:]), _RESOLUTION)),
    }


def _output_per_strain(gauge: Gauge) -> float | None:
    if gauge.bridge is None or gauge.gauge_factor is None:
        return None
    return float(gauge.gauge_factor) * _ACTIVE_ARMS[gauge.bridge] / 4
