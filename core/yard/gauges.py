"""Strain gauges: the strain that a bending moment makes, and the moment that readings show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Model, Number, Section
from shaftline.core.sections.yard import Gauge
from shaftline.core.units import DEG, KNM, MICROSTRAIN, MM, MPA, PERCENT
from shaftline.core.yard import plan
from shaftline.core.yard.models import against_contact, equilibrium_of
from shaftline.core.yard.setups import Setup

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


@dataclass(frozen=True)
class ExpectedStrain:
    """Sagging is positive. Strain is that at the bottom, and side strain that to port."""

    x_mm: float
    moment_kNm: float
    side_moment_kNm: float
    strain_microstrain: float
    side_strain_microstrain: float
    stress_MPa: float
    output_mV_V: float | None


@dataclass(frozen=True)
class MeasuredStrain:
    """What one gauge's readings show. A plane that they do not show is None."""

    moment_kNm: float | None
    difference_kNm: float | None
    """Over the design's moment."""
    side_moment_kNm: float | None
    strain_microstrain: float | None
    side_strain_microstrain: float | None
    misfit_microstrain: float
    consistent: bool


def strain_per_moment(batch: Batch, x_mm: float) -> float:
    """At the bottom of the outer surface, for a sagging moment: r / EI."""
    section = line_of(batch).at(x_mm * MM).sections
    return float((section.journal_diameter / 2 / section.bending_stiffness).item())


def expected_strain(
    batch: Batch, gauge: Gauge, condition: str, model: Model = "linear"
) -> ExpectedStrain:
    plan.require_on_shaft(batch.study, "the gauge", gauge.x_mm)
    at = line_of(batch).at(gauge.x_mm * MM)
    state = batch.once(equilibrium_of, model, Setup(condition))
    up, side = state.up.moment(at).item(), state.side.moment(at).item()
    per_moment, gain = strain_per_moment(batch, float(gauge.x_mm)), _output_per_strain(gauge)
    return ExpectedStrain(
        x_mm=float(gauge.x_mm),
        moment_kNm=up / KNM,
        side_moment_kNm=side / KNM,
        strain_microstrain=up * per_moment / MICROSTRAIN,
        side_strain_microstrain=side * per_moment / MICROSTRAIN,
        stress_MPa=float(np.hypot(up, side) / at.sections.section_modulus.item()) / MPA,
        output_mV_V=None if gain is None else up * per_moment * gain / _MILLIVOLT_A_VOLT,
    )


def gauge_warnings(
    batch: Batch, name: str, gauge: Gauge, condition: str, model: Model
) -> list[str]:
    def differences() -> Iterator[str]:
        own, bedded = (expected_strain(batch, gauge, condition, m) for m in (model, "contact"))
        off = own.moment_kNm - bedded.moment_kNm, own.side_moment_kNm - bedded.side_moment_kNm
        allowed = gauge.tolerance_pct * PERCENT * np.hypot(own.moment_kNm, own.side_moment_kNm)
        unreadable = _RESOLUTION / strain_per_moment(batch, float(gauge.x_mm)) / KNM
        if np.hypot(*off) > max(allowed, unreadable):
            key = "moment_kNm" if abs(off[0]) >= abs(off[1]) else "side_moment_kNm"
            yield (
                f"the {key[:-4].replace('_', ' ')} at '{name}' is {getattr(own, key):.1f} kNm on "
                f"point supports, but {getattr(bedded, key):.1f} kNm in the contact model"
            )

    return siting_warnings(batch, name, gauge) + against_contact(batch, model, differences)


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


def measured_strain(
    batch: Batch, gauge: Gauge, expected: ExpectedStrain, readings: Sequence[GaugeReading]
) -> MeasuredStrain:
    """Fits strain = zero - up cos(angle) - side sin(angle) by least squares."""
    name, strains = readings[0].gauge, np.array([strain_of(gauge, r) for r in readings])
    angles = np.array([r.angle_deg * DEG for r in readings if r.angle_deg is not None])
    if len(angles) == 0:
        design = np.tile([0.0, 1.0, 0.0], (len(strains), 1))
    elif len(angles) == len(strains):
        design = np.column_stack([np.ones(len(angles)), -np.cos(angles), -np.sin(angles)])
    else:
        raise InputError(f"give an angle with every reading of '{name}', or with none")
    inverse = np.linalg.pinv(design, rcond=_ROUNDING)
    fit, shown = inverse @ strains, np.diag(inverse @ design) > 1 - _ROUNDING
    if not shown[1:].any():
        raise InputError(f"the readings of '{name}' show no moment; add some half a turn apart")
    misfit = np.abs(strains - design @ fit).max()
    per_kNm = strain_per_moment(batch, float(gauge.x_mm)) * KNM
    up, side = (float(fit[plane]) if shown[plane] else None for plane in (1, 2))
    return MeasuredStrain(
        moment_kNm=None if up is None else up / per_kNm,
        difference_kNm=None if up is None else up / per_kNm - expected.moment_kNm,
        side_moment_kNm=None if side is None else side / per_kNm,
        strain_microstrain=None if up is None else up / MICROSTRAIN,
        side_strain_microstrain=None if side is None else side / MICROSTRAIN,
        misfit_microstrain=float(misfit) / MICROSTRAIN,
        consistent=bool(misfit <= max(_POOR_FIT * np.hypot(*fit[1:]), _RESOLUTION)),
    )


def _output_per_strain(gauge: Gauge) -> float | None:
    """Of a Wheatstone bridge."""
    if gauge.bridge is None or gauge.gauge_factor is None:
        return None
    return float(gauge.gauge_factor) * _ACTIVE_ARMS[gauge.bridge] / 4
