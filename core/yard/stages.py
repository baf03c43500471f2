"""The line in one stage of its installation: its pieces, and the flanges open between them."""

from collections.abc import Iterator
from dataclasses import dataclass

from shaftline.core.alignment.line import line_of
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Model
from shaftline.core.sections.yard import Stage
from shaftline.core.units import KN, MM
from shaftline.core.yard import plan
from shaftline.core.yard.models import equilibrium_of
from shaftline.core.yard.setups import Equilibrium, Prop, Setup
from shaftline.core.yard.stability import Piece, crowding, mechanisms, pieces_of


@dataclass(frozen=True)
class Opening:
    """Gap is positive open at the bottom, and sag with the forward flange higher. The side plane
    reads starboard for up."""

    gap_mm: float
    sag_mm: float
    side_gap_mm: float
    side_sag_mm: float


@dataclass(frozen=True)
class Layout:
    setup: Setup
    diameters: dict[str, float]
    """Of the open flanges, aft to fore."""
    pieces: list[Piece]

    def openings(self, state: Equilibrium) -> dict[str, Opening]:
        found = {}
        for name, diameter in self.diameters.items():
            (kink, step), (side_kink, side_step) = state.up.jumps(name), state.side.jumps(name)
            jumps = kink * diameter, step, side_kink * diameter, side_step
            found[name] = Opening(*(jump.item() / MM for jump in jumps))
        return found


def layout_of(batch: Batch, model: Model, name: str) -> Layout:
    """An InputError says what each piece lacks that cannot stand. In the higher models a top shell
    may hold one that would tip."""
    study = batch.study
    stage = plan.named("stage", name, plan.stages_of(study))
    condition = plan.condition_of(study, stage.condition)
    hold_downs = {key: plan.yard_of(study).hold_downs[key] for key in stage.hold_downs}
    setup = Setup(
        condition,
        tuple(plan.open_flanges(study, stage)),
        tuple(_temporary(batch, model, stage, condition)),
        tuple((float(own.x_mm) * MM, float(own.force_kN) * KN) for own in hold_downs.values()),
    )
    pieces = pieces_of(batch, model, setup, hold_downs)
    faults = crowding(batch, setup)
    faults += [p.lack() for p in pieces if not (p.stands or (model != "linear" and p.is_caught))]
    if faults := faults or mechanisms(batch, model, setup):
        raise InputError("\n".join(f"stage '{name}': {fault}" for fault in faults))
    return Layout(setup, {f: plan.flange_diameter(batch, f) for f in setup.open_flanges}, pieces)


def _temporary(batch: Batch, model: Model, stage: Stage, condition: str) -> Iterator[Prop]:
    for name in dict.fromkeys(stage.temporary_supports):
        given = plan.yard_of(batch.study).temporary_supports[name]
        at = line_of(batch).at(given.x_mm * MM)
        coupled = batch.once(equilibrium_of, model, Setup(condition))
        height, side = (
            plane.deflection(at).item() if offset_mm is None else float(offset_mm) * MM
            for plane, offset_mm in (
                (coupled.up, given.offset_mm),
                (coupled.side, given.side_offset_mm),
            )
        )
        yield Prop(name, at.x.item(), height, side)
