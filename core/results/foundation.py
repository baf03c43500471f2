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
    """Where the bolts stand. Each list has an entry for a bolt, or for a row on one side."""

    x_mm: Array
    """Its position, fore and aft."""
    y_mm: Array
    """Its position to starboard of the shaft's axis."""
    count: NDArray[np.intp]
    """How many bolts it stands for."""


@dataclass(frozen=True)
class ChockPlan:
    """Where the chocks lie. Each list has an entry for a chock or a strip."""

    x_mm: Array
    """Its centre, fore and aft."""
    y_mm: Array
    """Its centre, to starboard of the shaft's axis."""
    length_mm: Array
    """Its length."""
    width_mm: Array
    """Its width."""
    height_mm: Array
    """Its height."""


@dataclass(frozen=True)
class FoundationPlan:
    bolts: BoltPlan
    """The places of the bolts."""
    chocks: ChockPlan
    """The places and sizes of the chocks."""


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
    """The greatest pressure at any corner of a chock, before settlement."""
    least_pressure_MPa: Array
    """The least at any corner, before settlement."""
    sinking_mm: Array
    """How far the machine has sunk since pouring, abreast of its centre of gravity."""
    pitch_mrad: Array
    """Its pitch since pouring, positive rising forward."""
    roll_mrad: Array
    """Its roll since pouring, positive with the starboard side down."""
    bolt_forces_kN: Array | None = None
    """Each bolt's tension, before settlement."""
    greatest_bolt_force_kN: Array | None = None
    """The greatest of those tensions."""
    least_bolt_force_kN: Array | None = None
    """The least of those tensions."""
    opening_margin_MPa: Array | None = None
    """The least pressure after settlement."""
    horizontal_force_kN: Array | None = None
    """The resultant force along the seating."""
    grip_kN: Array | None = None
    """The force that friction can hold once the resin has settled."""
    sliding_margin: Array | None = None
    """One less the force on friction over what friction can hold, with no safety factor."""
    sliding_margin_without_stoppers: Array | None = None
    """The same, if the stoppers carried nothing."""


@dataclass(frozen=True, kw_only=True)
class FoundationResult:
    """Chocks and bolts. Any single number can be an objective or a response, such as
    `foundation.cost`. What the study lacks the data for is left out."""

    layout: Kind
    """The form in which the chocks were given."""
    resin: str
    """The chocks' material."""
    chock_count: int | None = None
    """The number of chocks, which is unknown for strips."""
    hole_area_mm2: Array
    """The area of all holes and recesses."""
    net_area_mm2: Array
    """The area of all chocks, less their holes."""
    weight_kN: Array
    """The machine's weight."""
    weight_pressure_MPa: Array
    """The weight over the net area."""
    total_pressure_MPa: Array
    """The weight and all preload over the net area."""
    compression_mm: Array
    """How far the chocks are compressed once the bolts are tight."""
    settlement_mm: Array
    """The greatest settlement of any chock."""
    thread: str
    """The bolts' thread."""
    bolt_count: int
    """The number of bolts on both sides."""
    preload_kN: Array
    """The preload of one bolt."""
    preload_ratio: Array
    """All preload over the weight."""
    smallest_diameter_mm: Array
    """The bolt's thinnest section."""
    bolt_stress_MPa: Array
    """The stress under the preload, at the smallest diameter."""
    bolt_safety: Array
    """The yield strength over that stress."""
    tightening_torque_kNm: Array
    """The torque with which a wrench gives the preload."""
    wrench_stress_MPa: Array
    """The stress with a wrench's twist added by von Mises. No criterion limits it."""
    tensioner_pressure_bar: Array | None = None
    """The pressure with which a hydraulic tensioner gives the preload."""
    bolt_stiffness_kN_mm: Array | None = None
    """The stiffness of one bolt."""
    bolt_stretch_mm: Array | None = None
    """Its stretch under the preload."""
    preload_loss_kN: Array | None = None
    """The greatest loss of preload as the chocks settle."""
    resin_share: Array | None = None
    """The chocks' share of a change in load; the bolts take the rest."""
    resin_volume_l: Array
    """The resin to mix, with overpour and waste."""
    curing_time_h: Array | None = None
    """How long it cures at the pouring temperature."""
    thermal_growth_mm: Array | None = None
    """How much the whole bed would grow if it were free."""
    cost: Array | None = None
    """The price of resin, bolts and chocks."""
    plan: FoundationPlan
    """The bolts and chocks in the order of the lists by condition: as listed, or in pairs with port
    first."""
    conditions: Mapping[str, JointResult]
    """Each condition's result, by its name."""
    bearings: Mapping[str, PouringOffset]
    """The heights of the shaft's bearings that the machine carries."""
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
