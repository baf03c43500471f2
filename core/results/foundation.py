"""A foundation's results, in the units that their names carry. Arrays have the design axis first.

A field that defaults to None is one that the study may lack the data for.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from shaftline.core.alignment.sinking import PouringOffset, pouring_offsets
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.criteria.foundation.criterion import FoundationCriterion
from shaftline.core.criteria.kinds import unchecked
from shaftline.core.errors import InputError
from shaftline.core.foundation import assumptions, installation
from shaftline.core.foundation.joint import joint_of
from shaftline.core.foundation.joint_state import joint_state_of
from shaftline.core.foundation.layout import Kind
from shaftline.core.foundation.materials import foundation_of, is_poured, resin_of
from shaftline.core.foundation.pattern import placing
from shaftline.core.records import FORMAT, INLINE, of_one_design
from shaftline.core.results.assessment import Assessed, criteria_of
from shaftline.core.results.verdict import Verdict, verdict_on
from shaftline.core.sections.foundation import Stoppers
from shaftline.core.study import Study
from shaftline.core.units import BAR, KN, KNM, LITRE, MM, MPA, MRAD


@dataclass(frozen=True)
class BoltPlan:
    x_mm: Array
    y_mm: Array
    count: NDArray[np.intp]


@dataclass(frozen=True)
class ChockPlan:
    x_mm: Array
    y_mm: Array
    length_mm: Array
    width_mm: Array
    height_mm: Array


@dataclass(frozen=True)
class FoundationPlan:
    bolts: BoltPlan
    chocks: ChockPlan


@dataclass(frozen=True)
class JointResult:
    """Chocks and bolts in one condition."""

    load_per_bolt_kN: Array
    """The external load on a bolt with its share of chock, positive down. For a row or a pair it is
    the mean of both sides."""
    bolt_loads_kN: Array
    """The same, for each side."""
    chock_pressures_MPa: Array
    """Each chock's mean, before settlement."""
    greatest_pressure_MPa: Array
    """At any corner, before settlement."""
    least_pressure_MPa: Array
    sinking_mm: Array
    """Since pouring, abreast of the centre of gravity."""
    pitch_mrad: Array
    """Since pouring, positive rising forward."""
    roll_mrad: Array
    """Since pouring, positive with the starboard side down."""
    bolt_forces_kN: Array | None = None
    """Tension, before settlement."""
    greatest_bolt_force_kN: Array | None = None
    least_bolt_force_kN: Array | None = None
    opening_margin_MPa: Array | None = None
    """The least pressure after settlement."""
    horizontal_force_kN: Array | None = None
    grip_kN: Array | None = None
    sliding_margin: Array | None = None
    """One less the force on friction over what friction can hold, with no safety factor."""
    sliding_margin_without_stoppers: Array | None = None


@dataclass(frozen=True, kw_only=True)
class FoundationResult:
    """Chocks and bolts. Any single number can be an objective or a response, such as
    `foundation.cost`. What the study lacks the data for is left out."""

    layout: Kind
    resin: str
    chock_count: int | None = None
    hole_area_mm2: Array
    net_area_mm2: Array
    """Of all chocks, less their holes."""
    weight_kN: Array
    weight_pressure_MPa: Array
    total_pressure_MPa: Array
    compression_mm: Array
    """Of the chocks, once the bolts are tight."""
    settlement_mm: Array
    thread: str
    bolt_count: int
    preload_kN: Array
    preload_ratio: Array
    """All preload over the weight."""
    smallest_diameter_mm: Array
    bolt_stress_MPa: Array
    """Under the preload, at the smallest diameter."""
    bolt_safety: Array
    tightening_torque_kNm: Array
    wrench_stress_MPa: Array
    """With a wrench's twist added by von Mises. No criterion limits it."""
    tensioner_pressure_bar: Array | None = None
    bolt_stiffness_kN_mm: Array | None = None
    bolt_stretch_mm: Array | None = None
    preload_loss_kN: Array | None = None
    """The greatest, as the chocks settle."""
    resin_share: Array | None = None
    """The chocks' share of a change in load; the bolts take the rest."""
    resin_volume_l: Array
    """With overpour and waste."""
    curing_time_h: Array | None = None
    thermal_growth_mm: Array | None = None
    """Of the whole bed, if it were free."""
    cost: Array | None = None
    plan: FoundationPlan
    """In the order of the lists by condition: as listed, or in pairs with port first."""
    conditions: Mapping[str, JointResult]
    bearings: Mapping[str, PouringOffset]
    unchecked: Mapping[str, str]
    """The usual checks that were left out, each with the reason."""
    assumed: Mapping[str, str]
    """What had to be assumed, by the key that replaces it."""


@dataclass(frozen=True)
class FoundationSolution:
    format: int
    name: str
    foundation: FoundationResult = field(metadata=INLINE)
    verdict: Verdict = field(metadata=INLINE)


def foundation_solution(batch: Batch[Study]) -> FoundationSolution:
    """What `shaftline chocks --json` prints. Checks on the shaft line are left to `solve`."""
    study = batch.study
    if study.foundation is None:
        raise InputError(
            "the study has no `foundation`; add one (`shaftline init DIR --example g95` shows how)"
        )
    result = of_one_design(batch.once(foundation_result))
    assessed = [
        Assessed(label, criterion, "linear", finding)
        for label, criterion in criteria_of(study).items()
        if isinstance(criterion, FoundationCriterion)
        for finding in criterion.findings(batch, "linear")
    ]
    return FoundationSolution(FORMAT, study.name, result, verdict_on(batch, assessed))


def foundation_result(batch: Batch[Study]) -> FoundationResult:
    assumptions.flag_oddities(batch)
    study, joint, bolt = batch.study, joint_of(batch), joint_of(batch).bolt
    layout, bolts, pressure = joint.layout, joint.layout.bolts, bolt.tensioner_pressure
    result = FoundationResult(
        layout=layout.kind,
        resin=foundation_of(study).chocks.resin,
        chock_count=None if layout.kind == "strips" else layout.pads.x.shape[1],
        hole_area_mm2=layout.hole_area[:, 0] * bolts.total / MM**2,
        net_area_mm2=layout.net_area / MM**2,
        weight_kN=joint.weight / KN,
        weight_pressure_MPa=joint.weight_pressure / MPA,
        total_pressure_MPa=joint.total_pressure / MPA,
        compression_mm=joint.tightened[:, 0] / MM,
        settlement_mm=joint.settlement.max(axis=1) / MM,
        thread=bolt.given.thread,
        bolt_count=bolts.total,
        preload_kN=bolt.preload / KN,
        preload_ratio=joint.preload_ratio,
        smallest_diameter_mm=bolt.smallest_diameter / MM,
        bolt_stress_MPa=bolt.stress(bolt.preload) / MPA,
        bolt_safety=bolt.safety(bolt.preload),
        tightening_torque_kNm=bolt.tightening_torque / KNM,
        wrench_stress_MPa=bolt.wrench_stress / MPA,
        tensioner_pressure_bar=None if pressure is None else pressure / BAR,
        resin_volume_l=installation.chock_volume(study, layout) * is_poured(study) / LITRE,
        curing_time_h=installation.curing_hours(study),
        thermal_growth_mm=installation.thermal_growth_mm(study, layout),
        cost=installation.cost(study, layout),
        plan=FoundationPlan(
            BoltPlan(bolts.x / MM, bolts.y / MM, bolts.count.astype(np.intp)),
            ChockPlan(*(size / MM for size in vars(layout.pads).values())),
        ),
        conditions={name: _joint_result(batch, name) for name in study.conditions},
        bearings=pouring_offsets(batch),
        unchecked=unchecked(study, criteria_of(study).values()),
        assumed=assumptions.assumed(study),
    )
    if (stiffness := bolt.stiffness) is None:
        return result
    return replace(
        result,
        bolt_stiffness_kN_mm=stiffness * MM / KN,
        bolt_stretch_mm=bolt.preload / stiffness / MM,
        preload_loss_kN=stiffness * joint.at_bolts(joint.settling).max(axis=1) / KN,
        resin_share=joint.resin_share,
    )


def _joint_result(batch: Batch, condition: str) -> JointResult:
    foundation, state = foundation_of(batch.study), joint_state_of(batch, condition)
    on_bolts, in_pairs = state.load_per_bolt / KN, placing(foundation) != "plan"
    result = JointResult(
        load_per_bolt_kN=(on_bolts[:, ::2] + on_bolts[:, 1::2]) / 2 if in_pairs else on_bolts,
        bolt_loads_kN=on_bolts,
        chock_pressures_MPa=state.mean_pressures / MPA,
        greatest_pressure_MPa=state.greatest_pressure / MPA,
        least_pressure_MPa=state.least_pressure / MPA,
        sinking_mm=state.settled[:, 0] / MM,
        pitch_mrad=-state.settled[:, 1] / MRAD,
        roll_mrad=state.settled[:, 2] / MRAD,
    )
    if state.joint.bolt.stiffness is None:
        return result
    result = replace(
        result,
        bolt_forces_kN=state.bolt_forces / KN,
        greatest_bolt_force_kN=state.bolt_forces.max(axis=1) / KN,
        least_bolt_force_kN=state.bolt_forces.min(axis=1) / KN,
        opening_margin_MPa=state.least_settled_pressure / MPA,
    )
    if (friction := resin_of(batch.study).values.friction) is None:
        return result
    grip, bare = state.grip(friction), state.sliding_force(Stoppers())
    return replace(
        result,
        horizontal_force_kN=bare / KN,
        grip_kN=grip / KN,
        sliding_margin=1 - state.sliding_force(foundation.stoppers) / grip,
        sliding_margin_without_stoppers=1 - bare / grip,
    )
