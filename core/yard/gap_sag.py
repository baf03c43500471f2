"""Gap and sag: what the yard sets at each open flange, and what its dials say it has set."""

from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass
from functools import partial
from itertools import product
from typing import Literal

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.alignment.sinking import carried_bearings, pouring_offsets
from shaftline.core.batch import Batch
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import Model, Number, Positive, Section
from shaftline.core.units import KN, MM
from shaftline.core.yard import plan
from shaftline.core.yard.models import against_contact, equilibrium_of
from shaftline.core.yard.setting_errors import FlangeErrors
from shaftline.core.yard.setups import Equilibrium, Moves, Setup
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


def stage_setting(batch: Batch, name: str, model: Model = "linear") -> StageSetting:
    """Each uncoupled shaft is solved on its own supports. Sag is the step in deflection across an
    open flange, and gap is the step in slope times its diameter (Orsulic and Covo, 1999)."""
    study, layout = batch.study, batch.once(layout_of, model, name)
    stage, condition = plan.stages_of(study)[name], layout.setup.condition
    state = batch.once(equilibrium_of, model, layout.setup)
    openings = layout.openings(state)
    flanges = {f: _flange(batch, model, condition, f, own) for f, own in openings.items()}
    warnings = [
        *_loads_on_faces(study, name),
        *_contacts(state),
        *(f"but for a top shell, {piece.lack()}" for piece in layout.pieces if not piece.stands),
        *_wide_tolerances(batch, model, condition, flanges),
        *_before_pouring(batch, model, layout, openings),
        *against_contact(batch, model, partial(_differences, batch, name, flanges)),
    ]
    known = plan.yard_of(study).hold_downs
    hold_downs = {key: HoldDownForce(**vars(known[key])) for key in stage.hold_downs}
    supports = _supports(batch, layout.setup, state)
    warnings = [f"stage '{name}': {warning}" for warning in warnings]
    return StageSetting(condition, stage.coupled, flanges, supports, hold_downs, warnings)


def check_dial(batch: Batch, reading: DialReading, model: Model = "linear") -> DialCheck:
    """A face dial shows gap = bottom - top, and a rim dial sag = (bottom - top) / 2."""
    stage = plan.stage_with_open(batch.study, reading.flange, reading.stage)
    flange = batch.once(stage_setting, stage, model).flanges[reading.flange]
    is_face = reading.dial == "face"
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
        stage=stage,
        flange=reading.flange,
        quantity="gap" if is_face else "sag",
        measured_mm=measured,
        design_mm=design,
        side_measured_mm=side,
        side_design_mm=side_design,
        tolerance_mm=tolerance,
        within_tolerance=departure <= tolerance + _ROUNDING_MM,
        closure_mm=closure,
        consistent=closes,
    )


def _flange(
    batch: Batch, model: Model, condition: str, name: str, opening: Opening
) -> FlangeSetting:
    flange = batch.study.flanges[name]
    return FlangeSetting(
        **vars(opening),
        x_mm=float(flange.x_mm),
        diameter_mm=plan.flange_diameter(batch, name) / MM,
        gap_tolerance_mm=float(flange.gap_tolerance_mm),
        sag_tolerance_mm=float(flange.sag_tolerance_mm),
        load_change_kN=batch.once(_load_changes_kN, model, condition, name),
    )


def _load_changes_kN(batch: Batch, model: Model, condition: str, name: str) -> dict[str, float]:
    """Over the tolerances' four corners. Point supports are held, as for influence numbers."""
    errors, setup = FlangeErrors(batch, [name]), Setup(condition, held=model == "linear")
    moves = (errors.moves(np.array([*signs, 0, 0])) for signs in product((-1, 1), repeat=2))
    loads = np.array([equilibrium_of(batch, model, setup, own).reactions for own in moves])
    change = np.abs(loads - batch.once(equilibrium_of, model, setup).reactions).max(axis=0)
    return dict(zip(batch.study.bearings, (change / KN).tolist(), strict=True))


def _supports(batch: Batch, setup: Setup, state: Equilibrium) -> dict[str, SupportLoad]:
    """Aft to fore. A bearing's place is that of its centre."""
    centres = line_of(batch).centres.x[0], loading_of(batch, setup.condition).heights[0]
    places = [*zip(*centres, strict=True), *((prop.x, prop.height) for prop in setup.props)]
    loads = {
        name: SupportLoad(
            temporary=name not in batch.study.bearings,
            x_mm=float(x) / MM,
            offset_mm=float(height) / MM,
            load_kN=float(state.reactions[index]) / KN,
            side_load_kN=float(state.side_reactions[index]) / KN,
            lift_mm=float(state.lifts[index]) / MM,
        )
        for index, (name, (x, height)) in enumerate(zip(state.names, places, strict=True))
    }
    return dict(sorted(loads.items(), key=lambda item: item[1].x_mm))


def _contacts(state: Equilibrium) -> Iterator[str]:
    for index, name in enumerate(state.names):
        if state.on_top[index]:
            yield f"the shaft presses on the top shell of '{name}'"
        elif state.free[index]:
            lies = f"the shaft lies {state.lifts[index] / MM:.3f} mm above '{name}'"
            yield f"{lies}, so gap and sag do not show that support's height"


def _differences(batch: Batch, stage: str, flanges: Mapping[str, FlangeSetting]) -> Iterator[str]:
    layout = batch.once(layout_of, "contact", stage)
    for name, bedded in layout.openings(equilibrium_of(batch, "contact", layout.setup)).items():
        own = flanges[name]
        tolerances = (own.gap_tolerance_mm, own.sag_tolerance_mm) * 2
        figures = [
            f"a {key[:-3].replace('_', ' ')} of {value:.3f} mm, not {getattr(own, key):.3f}"
            for (key, value), tolerance in zip(vars(bedded).items(), tolerances, strict=True)
            if abs(value - getattr(own, key)) > tolerance
        ]
        if figures:
            yield (
                f"point supports are off by more than the tolerance at '{name}': the contact "
                f"model gives {', and '.join(figures)}"
            )


def _wide_tolerances(
    batch: Batch, model: Model, condition: str, flanges: Mapping[str, FlangeSetting]
) -> Iterator[str]:
    setup = Setup(condition, held=model == "linear")
    loads_kN = batch.once(equilibrium_of, model, setup).reactions / KN
    for name, flange in flanges.items():
        changes = zip(flange.load_change_kN.items(), loads_kN, strict=True)
        if at_risk := [bearing for (bearing, change), load in changes if 0 < load <= change]:
            yield (
                f"the tolerances of '{name}' could unload {', '.join(at_risk)}; narrow them, or "
                "check by jack once it is coupled"
            )


def _before_pouring(
    batch: Batch, model: Model, layout: Layout, settled: Mapping[str, Opening]
) -> Iterator[str]:
    """A machine is aligned on its jacking screws, and sinks once it stands on its chocks."""
    if not carried_bearings(batch.study):
        return
    high = {name: own.sinking_mm.item() * MM for name, own in pouring_offsets(batch).items()}
    state = equilibrium_of(batch, model, layout.setup, Moves(high))
    for name, opening in layout.openings(state).items():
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
