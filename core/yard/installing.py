"""Gap and sag: what the yard sets at each open flange, and what its dials say it has set."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.linear import supports_of
from shaftline.core.alignment.models import state_of
from shaftline.core.alignment.sinking import carried_bearings, pouring_offsets
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import Number, Positive, Section
from shaftline.core.units import KN, MM
from shaftline.core.yard import plan
from shaftline.core.yard.pieces import Moves
from shaftline.core.yard.stages import Layout, layout_of

_ROUNDING_MM = 1e-9
_UNREADABLE_MM = 1e-3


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


def gap_and_sag(batch: Batch) -> dict[str, dict[str, Any]]:
    """Every stage by name. An InputError names all that cannot stand."""
    if not batch.study.flanges:
        raise InputError("the study has no flanges; add `flanges: {NAME: {x_mm: ...}}`")
    stages, faults = {}, []
    for name in plan.stages_of(batch.study):
        try:
            stages[name] = batch.once(stage_summary, name)
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    return stages


def stage_summary(batch: Batch, name: str) -> dict[str, Any]:
    study, layout = batch.study, batch.once(layout_of, name)
    stage, rests = plan.stages_of(study)[name], layout.rest()
    supports, warnings = {}, list(_loads_on_faces(study, name))
    for piece, rest in zip(layout.pieces, rests, strict=True):
        for index, support in enumerate(piece.supports):
            lift = float(rest.contact.lifts[index])
            supports[support.name] = {
                "temporary": support.temporary,
                "x_mm": support.x / MM,
                "offset_mm": float(support.height) / MM,
                "load_kN": float(rest.contact.reactions[index]) / KN,
                "side_load_kN": float(rest.side_reactions[index]) / KN,
                "lift_mm": lift / MM,
            }
            if rest.contact.on_top[index]:
                warnings.append(f"the shaft presses on the top shell of '{support.name}'")
            elif rest.contact.free[index]:
                lies = f"the shaft lies {lift / MM:.3f} mm above '{support.name}'"
                warnings.append(f"{lies}, so gap and sag do not show that support's height")
    flanges = {
        flange: _flange(batch, flange, layout.diameters[flange]) | opening
        for flange, opening in layout.openings(rests).items()
    }
    warnings += _wide_tolerances(batch, layout.condition, flanges)
    warnings += _before_pouring(batch, layout, flanges)
    hold_downs = plan.yard_of(study).hold_downs
    return {
        "condition": layout.condition,
        "coupled": stage.coupled,
        "flanges": flanges,
        "supports": supports,
        "hold_downs": {key: hold_downs[key].model_dump() for key in stage.hold_downs},
        "warnings": [f"stage '{name}': {warning}" for warning in warnings],
    }


def dial_result(batch: Batch, reading: DialReading) -> dict[str, Any]:
    """The gap or the sag that a dial shows, beside the design's (Orsulic and Covo, 1999)."""
    study = batch.study
    stage = stage_with_open(study, reading.flange, reading.stage)
    design = batch.once(stage_summary, stage)["flanges"][reading.flange]
    quantity, scale = "sag", 0.5
    if reading.dial == "face":
        swept_mm = design["diameter_mm"] if reading.diameter_mm is None else reading.diameter_mm
        quantity, scale = "gap", design["diameter_mm"] / swept_mm
    measured = scale * (reading.bottom_mm - reading.top_mm)
    side = scale * (reading.port_mm - reading.starboard_mm)
    expected, side_expected = design[f"{quantity}_mm"], design[f"side_{quantity}_mm"]
    tolerance = design[f"{quantity}_tolerance_mm"]
    # Any true reading is a constant plus one sine wave, so opposite quarters have the same sum.
    closure = float(reading.top_mm + reading.bottom_mm - reading.port_mm - reading.starboard_mm)
    departure = max(abs(measured - expected), abs(side - side_expected))
    return {
        "stage": stage,
        "flange": reading.flange,
        "quantity": quantity,
        "measured_mm": measured,
        "design_mm": expected,
        "side_measured_mm": side,
        "side_design_mm": side_expected,
        "tolerance_mm": tolerance,
        "within_tolerance": bool(departure <= tolerance + _ROUNDING_MM),
        "closure_mm": closure,
        "consistent": bool(abs(closure) <= plan.yard_of(study).dial_tolerance_mm + _ROUNDING_MM),
    }


def stage_with_open(study: BaseStudy, flange: str, stage: str | None) -> str:
    """The stage in which a reading at this flange was taken."""
    plan.named("flange", flange, study.flanges)
    stages = plan.stages_of(study)
    if stage is not None:
        if flange in plan.named("stage", stage, stages).coupled:
            raise InputError(
                f"'{flange}' is coupled in the stage '{stage}'; name one where it is open"
            )
        return stage
    choices = [name for name, each in stages.items() if flange not in each.coupled]
    if not choices:
        raise InputError(f"'{flange}' is coupled in every stage; add one where it is open")
    if len(choices) > 1:
        raise InputError(f"'{flange}' is open in {', '.join(choices)}; name one under `stage`")
    return choices[0]


def _flange(batch: Batch, name: str, diameter: float) -> dict[str, Any]:
    """With the most that a load changes if the shafts forward of it are off by the tolerances."""
    flange, line = batch.study.flanges[name], line_of(batch)
    lever = np.maximum(line.centres.x[0] - flange.x_mm * MM, 0)
    influence = supports_of(batch).influence[0]
    change = np.abs(influence @ (lever > 0)) * flange.sag_tolerance_mm * MM
    change += np.abs(influence @ lever) * flange.gap_tolerance_mm * MM / diameter
    return {
        "x_mm": flange.x_mm,
        "diameter_mm": diameter / MM,
        "gap_tolerance_mm": flange.gap_tolerance_mm,
        "sag_tolerance_mm": flange.sag_tolerance_mm,
        "load_change_kN": dict(zip(line.seats, (change / KN).tolist(), strict=True)),
    }


def _wide_tolerances(batch: Batch, condition: str, flanges: dict[str, Any]) -> Iterator[str]:
    loads_kN = state_of(batch, "linear", condition).reactions[0] / KN
    for name, flange in flanges.items():
        changes = zip(flange["load_change_kN"].items(), loads_kN, strict=True)
        if at_risk := [bearing for (bearing, change), load in changes if 0 < load < change]:
            yield (
                f"the tolerances of '{name}' could unload {', '.join(at_risk)}; narrow them, or "
                "check by jack once it is coupled"
            )


def _before_pouring(batch: Batch, layout: Layout, flanges: dict[str, Any]) -> Iterator[str]:
    """A machine is aligned on its jacking screws, and sinks once it stands on its chocks."""
    if not carried_bearings(batch.study):
        return
    high = {name: own.sinking_mm.item() * MM for name, own in pouring_offsets(batch).items()}
    for name, opening in layout.openings(layout.rest(Moves(high, {}))).items():
        if any(abs(opening[key] - flanges[name][key]) > _UNREADABLE_MM for key in opening):
            yield (
                f"the figures of '{name}' are for the machine settled on its chocks; before they "
                f"are poured, set a gap of {opening['gap_mm']:.3f} mm and a sag of "
                f"{opening['sag_mm']:.3f} mm"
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
