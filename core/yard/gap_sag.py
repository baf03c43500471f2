"""Gap and sag: what the yard sets at each open flange, and what its dials say it has set."""

from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass
from typing import Literal

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import supports_of
from shaftline.core.alignment.models import state_of
from shaftline.core.alignment.sinking import carried_bearings, pouring_offsets
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import Number, Positive, Section
from shaftline.core.units import KN, MM
from shaftline.core.yard import plan
from shaftline.core.yard.pieces import Moves
from shaftline.core.yard.stages import Layout, Opening, layout_of

_ROUNDING_MM = 1e-9
_UNREADABLE_MM = 1e-3


@dataclass(frozen=True)
class FlangeSetting(Opening):
    x_mm: float
    diameter_mm: float
    gap_tolerance_mm: float
    sag_tolerance_mm: float
    load_change_kN: Mapping[str, float]
    """By bearing: the most that these tolerances change its load, once coupled."""


@dataclass(frozen=True)
class SupportLoad:
    temporary: bool
    x_mm: float
    offset_mm: float
    load_kN: float
    side_load_kN: float
    lift_mm: float


@dataclass(frozen=True)
class HoldDownForce:
    x_mm: float
    force_kN: float


@dataclass(frozen=True)
class StageSetting:
    """One stage of the installation: its open flanges, and the loads on its supports."""

    condition: str
    coupled: list[str]
    flanges: Mapping[str, FlangeSetting]
    supports: Mapping[str, SupportLoad]
    hold_downs: Mapping[str, HoldDownForce]
    warnings: list[str]


class DialReading(Section):
    """One dial at the four quarters of a turn."""

    flange: str
    dial: Literal["rim", "face"]
    top_mm: Number
    starboard_mm: Number
    bottom_mm: Number
    port_mm: Number
    stage: str | None = None
    """May be omitted if the flange is open in only one."""
    diameter_mm: Positive | None = None
    """Of the circle that a face dial sweeps; the flange's if omitted."""


@dataclass(frozen=True)
class DialCheck:
    """The gap or the sag that a dial shows, beside the design's."""

    stage: str
    flange: str
    quantity: Literal["gap", "sag"]
    measured_mm: float
    design_mm: float
    side_measured_mm: float
    side_design_mm: float
    tolerance_mm: float
    within_tolerance: bool
    closure_mm: float
    """Top plus bottom, less port plus starboard. It is zero for any true reading."""
    consistent: bool


def stage_setting(batch: Batch, name: str) -> StageSetting:
    """Each uncoupled shaft is solved on its own supports. Sag is the step in deflection across an
    open flange, and gap is the step in slope times its diameter (Orsulic and Covo, 1999)."""
    study, layout = batch.study, batch.once(layout_of, name)
    stage, states = plan.stages_of(study)[name], layout.solve()
    supports, warnings = {}, list(_loads_on_faces(study, name))
    for piece, state in zip(layout.pieces, states, strict=True):
        contact = state.contact
        for index, support in enumerate(piece.supports):
            supports[support.name] = load = SupportLoad(
                temporary=support.temporary,
                x_mm=support.x / MM,
                offset_mm=float(support.height) / MM,
                load_kN=float(contact.reactions[index]) / KN,
                side_load_kN=float(state.side_reactions[index]) / KN,
                lift_mm=float(contact.lifts[index]) / MM,
            )
            if contact.on_top[index]:
                warnings.append(f"the shaft presses on the top shell of '{support.name}'")
            elif contact.free[index]:
                lies = f"the shaft lies {load.lift_mm:.3f} mm above '{support.name}'"
                warnings.append(f"{lies}, so gap and sag do not show that support's height")
    flanges = {f: _flange(batch, f, opening) for f, opening in layout.openings(states).items()}
    warnings += _wide_tolerances(batch, layout.condition, flanges)
    warnings += _before_pouring(batch, layout, layout.openings(states))
    known = plan.yard_of(study).hold_downs
    hold_downs = {key: HoldDownForce(**vars(known[key])) for key in stage.hold_downs}
    warnings = [f"stage '{name}': {warning}" for warning in warnings]
    return StageSetting(layout.condition, stage.coupled, flanges, supports, hold_downs, warnings)


def check_dial(batch: Batch, reading: DialReading) -> DialCheck:
    """A face dial shows gap = bottom - top, and a rim dial sag = (bottom - top) / 2."""
    stage = plan.stage_with_open(batch.study, reading.flange, reading.stage)
    flange, is_face = (
        batch.once(stage_setting, stage).flanges[reading.flange],
        reading.dial == "face",
    )
    if is_face:
        scale = flange.diameter_mm / float(reading.diameter_mm or flange.diameter_mm)
        design, side_design, tolerance = flange.gap_mm, flange.side_gap_mm, flange.gap_tolerance_mm
    else:
        scale = 0.5
        design, side_design, tolerance = flange.sag_mm, flange.side_sag_mm, flange.sag_tolerance_mm
    measured = scale * float(reading.bottom_mm - reading.top_mm)
    side = scale * float(reading.port_mm - reading.starboard_mm)
    departure = max(abs(measured - design), abs(side - side_design))
    closure = float(reading.top_mm + reading.bottom_mm - reading.port_mm - reading.starboard_mm)
    closes = abs(closure) <= float(plan.yard_of(batch.study).dial_tolerance_mm) + _ROUNDING_MM
    return DialCheck(
        *(stage, reading.flange, "gap" if is_face else "sag"),
        *(measured, design, side, side_design),
        *(tolerance, departure <= tolerance + _ROUNDING_MM, closure, closes),
    )


def _flange(batch: Batch, name: str, opening: Opening) -> FlangeSetting:
    """An error of gap or sag moves all the bearings forward of the flange as a rigid body, and
    the influence coefficients give the change of each load."""
    flange, line = batch.study.flanges[name], line_of(batch)
    diameter = plan.flange_diameter(batch, name)
    lever = np.maximum(line.centres.x[0] - flange.x_mm * MM, 0)
    influence = supports_of(batch).influence[0]
    change = np.abs(influence @ (lever > 0)) * flange.sag_tolerance_mm * MM
    change += np.abs(influence @ lever) * flange.gap_tolerance_mm * MM / diameter
    return FlangeSetting(
        **vars(opening),
        x_mm=float(flange.x_mm),
        diameter_mm=diameter / MM,
        gap_tolerance_mm=float(flange.gap_tolerance_mm),
        sag_tolerance_mm=float(flange.sag_tolerance_mm),
        load_change_kN=dict(zip(line.seats, (change / KN).tolist(), strict=True)),
    )


def _wide_tolerances(
    batch: Batch, condition: str, flanges: Mapping[str, FlangeSetting]
) -> Iterator[str]:
    loads_kN = state_of(batch, "linear", condition).reactions[0] / KN
    for name, flange in flanges.items():
        changes = zip(flange.load_change_kN.items(), loads_kN, strict=True)
        if at_risk := [bearing for (bearing, change), load in changes if 0 < load < change]:
            yield (
                f"the tolerances of '{name}' could unload {', '.join(at_risk)}; narrow them, or "
                "check by jack once it is coupled"
            )


def _before_pouring(batch: Batch, layout: Layout, settled: Mapping[str, Opening]) -> Iterator[str]:
    """A machine is aligned on its jacking screws, and sinks once it stands on its chocks."""
    if not carried_bearings(batch.study):
        return
    high = {name: own.sinking_mm.item() * MM for name, own in pouring_offsets(batch).items()}
    for name, opening in layout.openings(layout.solve(Moves(high, {}))).items():
        if np.abs(np.subtract(astuple(opening), astuple(settled[name]))).max() > _UNREADABLE_MM:
            yield (
                f"the figures of '{name}' are for the machine settled on its chocks; before they "
                f"are poured, set a gap of {opening.gap_mm:.3f} mm and a sag of "
                f"{opening.sag_mm:.3f} mm"
            )


def _loads_on_faces(study: BaseStudy, name: str) -> Iterator[str]:
    stage, hold_downs = plan.stages_of(study)[name], plan.yard_of(study).hold_downs
    places = [(key, load.x_mm) for key, load in study.loads.items()]
    places += [(key, hold_downs[key].x_mm) for key in stage.hold_downs]
    for flange in plan.open_flanges(study, stage):
        for load, x_mm in places:
            if x_mm == study.flanges[flange].x_mm:
                yield (
                    f"'{load}' acts on the faces of '{flange}' and is put on the aft shaft; "
                    "move it 1 mm forward if it belongs to the other"
                )
