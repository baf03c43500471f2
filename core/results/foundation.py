"""A foundation's results by name, in the units that the names carry, design axis first."""

from typing import Any

from shaftline.core.alignment.sinking import pouring_readings
from shaftline.core.arrays import Array, per_design
from shaftline.core.batch import Batch
from shaftline.core.criteria.foundation import unchecked
from shaftline.core.foundation import assumptions, installation, pressures
from shaftline.core.foundation.bolt import Bolt
from shaftline.core.foundation.joint import joint_of
from shaftline.core.foundation.joint_state import JointState, joint_state_of
from shaftline.core.foundation.layout import Layout, layout_of
from shaftline.core.foundation.loads import weight_of
from shaftline.core.foundation.materials import foundation_of, is_poured, resin_of
from shaftline.core.foundation.pattern import placing
from shaftline.core.results.assessment import criteria_of
from shaftline.core.sections.foundation import Stoppers
from shaftline.core.study import Study
from shaftline.core.units import BAR, KN, KNM, LITRE, MM, MPA, MRAD


def foundation_readings(batch: Batch[Study]) -> dict[str, Any]:
    """What cannot be found for want of data is left out."""
    study = batch.study
    assumptions.flag_oddities(batch)
    return {
        **_chocks(batch),
        **_bolts(batch),
        **_installation(batch),
        "plan": _plan(layout_of(batch)),
        "conditions": {name: _condition(batch, name) for name in study.conditions},
        "bearings": pouring_readings(batch),
        "unchecked": unchecked(study, criteria_of(study).values()),
        "assumed": assumptions.assumed(study),
    }


def _chocks(batch: Batch[Study]) -> dict[str, Any]:
    joint, layout = joint_of(batch), layout_of(batch)
    count = {} if layout.kind == "strips" else {"chock_count": layout.pads.x.shape[1]}
    return {
        "layout": layout.kind,
        "resin": foundation_of(batch.study).chocks.resin,
        **count,
        "hole_area_mm2": layout.hole_area[:, 0] * layout.bolts.total / MM**2,
        "net_area_mm2": layout.net_area / MM**2,
        "weight_kN": weight_of(batch.study) / KN,
        "weight_pressure_MPa": pressures.weight_pressure(batch) / MPA,
        "total_pressure_MPa": pressures.total_pressure(batch) / MPA,
        "compression_mm": joint.tightened[:, 0] / MM,
        "settlement_mm": joint.settlement.max(axis=1) / MM,
    }


def _bolts(batch: Batch[Study]) -> dict[str, Any]:
    joint, bolt = joint_of(batch), Bolt(foundation_of(batch.study).bolts)
    readings = {
        "thread": bolt.given.thread,
        "bolt_count": joint.layout.bolts.total,
        "preload_kN": bolt.preload / KN,
        "preload_ratio": pressures.preload_ratio(batch),
        "smallest_diameter_mm": bolt.smallest_diameter / MM,
        "bolt_stress_MPa": bolt.stress(bolt.preload) / MPA,
        "bolt_safety": bolt.safety(bolt.preload),
        "tightening_torque_kNm": bolt.tightening_torque / KNM,
        "wrench_stress_MPa": bolt.wrench_stress / MPA,
    }
    if (pressure := bolt.tensioner_pressure) is not None:
        readings["tensioner_pressure_bar"] = pressure / BAR
    if (stiffness := bolt.stiffness) is not None:
        readings |= {
            "bolt_stiffness_kN_mm": stiffness * MM / KN,
            "bolt_stretch_mm": bolt.preload / stiffness / MM,
            "preload_loss_kN": stiffness * joint.at_bolts(joint.settling).max(axis=1) / KN,
            "resin_share": joint.resin_share,
        }
    return readings


def _installation(batch: Batch[Study]) -> dict[str, Array]:
    study, layout = batch.study, layout_of(batch)
    volume = installation.chock_volume(study, layout)
    readings = {
        "resin_volume_l": volume * is_poured(study) / LITRE,
        "curing_time_h": installation.curing_hours(study),
        "thermal_growth_mm": _thermal_growth_mm(batch),
        "cost": installation.cost(study, layout),
    }
    return {name: value for name, value in readings.items() if value is not None}


def _thermal_growth_mm(batch: Batch[Study]) -> Array | None:
    """Of the bedplate's whole length, or of the length over its chocks."""
    foundation = foundation_of(batch.study)
    machine, bed, (aft, fore) = foundation.machine, foundation.bedplate, layout_of(batch).ends
    if machine.temperature_C is None:
        return None
    length_mm = (fore - aft) / MM if bed is None else bed.length_mm
    warming = machine.temperature_C - machine.cold_temperature_C
    return per_design(machine.expansion_per_K * warming * length_mm)


def _plan(layout: Layout) -> dict[str, Any]:
    bolts = layout.bolts
    return {
        "bolts": {"x_mm": bolts.x / MM, "y_mm": bolts.y / MM, "count": bolts.count.astype(int)},
        "chocks": {f"{name}_mm": size / MM for name, size in vars(layout.pads).items()},
    }


def _condition(batch: Batch[Study], condition: str) -> dict[str, Array]:
    foundation, state = foundation_of(batch.study), joint_state_of(batch, condition)
    on_bolts = state.load_per_bolt / KN
    in_pairs = placing(foundation) != "plan"
    readings = {
        "load_per_bolt_kN": (on_bolts[:, ::2] + on_bolts[:, 1::2]) / 2 if in_pairs else on_bolts,
        "bolt_loads_kN": on_bolts,
        "chock_pressures_MPa": state.pressures[0] / MPA,
        "greatest_pressure_MPa": state.greatest_pressure / MPA,
        "least_pressure_MPa": state.least_pressure / MPA,
        "sinking_mm": state.settled[:, 0] / MM,
        "pitch_mrad": -state.settled[:, 1] / MRAD,
        "roll_mrad": state.settled[:, 2] / MRAD,
    }
    if Bolt(foundation.bolts).stiffness is not None:
        readings |= {
            "bolt_forces_kN": state.bolt_forces / KN,
            "greatest_bolt_force_kN": state.bolt_forces.max(axis=1) / KN,
            "least_bolt_force_kN": state.bolt_forces.min(axis=1) / KN,
            "opening_margin_MPa": state.least_settled_pressure / MPA,
            **_sliding(batch, state),
        }
    return readings


def _sliding(batch: Batch[Study], state: JointState) -> dict[str, Array]:
    if (friction := resin_of(batch.study).values.friction) is None:
        return {}
    grip, bare = state.grip(friction), state.sliding_force(Stoppers())
    return {
        "horizontal_force_kN": bare / KN,
        "grip_kN": grip / KN,
        "sliding_margin": 1 - state.sliding_force(foundation_of(batch.study).stoppers) / grip,
        "sliding_margin_without_stoppers": 1 - bare / grip,
    }
