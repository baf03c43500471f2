"""The line in one stage of its installation: its pieces, and the flanges open between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.yard import Stage
from shaftline.core.shaft.bending import Bending, PointLoads
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import fore_end
from shaftline.core.units import KN, MM
from shaftline.core.yard import plan
from shaftline.core.yard.pieces import (
    UNMOVED,
    Equilibrium,
    Moves,
    Piece,
    Support,
    bearings_of,
    cut_free,
    whole_line,
    with_loads,
)

_SAME_PLACE = 1 * MM
_DRAWN_STATIONS = 60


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
    condition: str
    flanges: dict[str, Stations]
    """The open ones, aft to fore."""
    diameters: dict[str, float]
    pieces: list[Piece]

    def solve(self, moves: Moves = UNMOVED) -> list[Equilibrium]:
        return [piece.solve(moves) for piece in self.pieces]

    def openings(self, states: list[Equilibrium]) -> dict[str, Opening]:
        found = {}
        for (name, at), (aft, fore) in zip(self.flanges.items(), pairwise(states), strict=True):
            jumps = []
            for before, after in ((aft.up, fore.up), (aft.side, fore.side)):
                jumps.append((after.slope(at) - before.slope(at)).item() * self.diameters[name])
                jumps.append((after.deflection(at) - before.deflection(at)).item())
            found[name] = Opening(*(jump / MM for jump in jumps))
        return found

    def elastic_lines(self) -> Iterator[tuple[Array, Array]]:
        """Positions along each piece, and its heights there."""
        beam = self.pieces[0].beam
        ends = [0.0, *(at.x.item() for at in self.flanges.values()), beam.profile.length.item()]
        for (start, end), state in zip(pairwise(ends), self.solve(), strict=True):
            x = np.linspace(start, end, _DRAWN_STATIONS)
            yield x, state.up.deflection(Stations(beam, x))[0]


def layout_of(batch: Batch, name: str) -> Layout:
    """An InputError says what each piece lacks that cannot stand."""
    study, line = batch.study, line_of(batch)
    stage = plan.named("stage", name, plan.stages_of(study))
    condition = plan.condition_of(study, stage.condition)
    flanges = {f: line.at(study.flanges[f].x_mm * MM) for f in plan.open_flanges(study, stage)}
    supports = [*bearings_of(batch, condition), *_temporary(batch, stage, condition)]
    supports.sort(key=lambda support: support.x)
    faults = _crowding(supports, flanges)
    up, side = _held_down(batch, stage, condition), loading_of(batch, condition).side
    pieces = []
    for aft, fore in pairwise([None, *flanges.values(), None]):
        start = -np.inf if aft is None else aft.x.item()
        end = np.inf if fore is None else fore.x.item()
        own = [support for support in supports if start < support.x <= end]
        loads = cut_free(up, aft, fore)
        if lack := _lack(loads, own, fore_end(line.centres), start, end):
            faults.append(lack)
        pieces.append(Piece(line.beam, own, loads, cut_free(side, aft, fore)))
    if faults:
        raise InputError("\n".join(f"stage '{name}': {fault}" for fault in faults))
    return Layout(condition, flanges, {f: plan.flange_diameter(batch, f) for f in flanges}, pieces)


def _temporary(batch: Batch, stage: Stage, condition: str) -> Iterator[Support]:
    for name in dict.fromkeys(stage.temporary_supports):
        given = plan.yard_of(batch.study).temporary_supports[name]
        at = line_of(batch).at(given.x_mm * MM)
        coupled = batch.once(whole_line, condition).solve()
        height, side = (
            plane.deflection(at).item() if offset_mm is None else float(offset_mm) * MM
            for plane, offset_mm in (
                (coupled.up, given.offset_mm),
                (coupled.side, given.side_offset_mm),
            )
        )
        yield Support(name, at.x.item(), height, side, temporary=True)


def _held_down(batch: Batch, stage: Stage, condition: str) -> Bending:
    known, line = plan.yard_of(batch.study).hold_downs, line_of(batch)
    forces = (known[name] for name in dict.fromkeys(stage.hold_downs))
    loads = (PointLoads(line.at(f.x_mm * MM), np.array([[-f.force_kN * KN]])) for f in forces)
    return with_loads(loading_of(batch, condition).up, *loads)


def _crowding(supports: list[Support], flanges: dict[str, Stations]) -> list[str]:
    places = [(s.x, f"'{s.name}'") for s in supports]
    places += [(at.x.item(), f"the open flange '{name}'") for name, at in flanges.items()]
    return [
        f"{one} and {other} stand at the same place; move one of them"
        for (x, one), (next_x, other) in pairwise(sorted(places))
        if next_x - x < _SAME_PLACE * (1 - 1e-9)
    ]


def _lack(loads: Bending, own: list[Support], beyond: Stations, start: float, end: float) -> str:
    """What a piece needs if its load does not act downward between two of its supports."""
    start, end = max(start, 0), min(end, beyond.beam.profile.length.item())
    piece = f"the shaft from {start / MM:.0f} to {end / MM:.0f} mm"
    weight = -loads.shear(beyond).item()
    if weight <= 0:
        return f"{piece} would lift off; hold it down with more than {-weight / KN:.1f} kN"
    centre = beyond.x.item() + loads.moment(beyond).item() / weight
    load = f"its load of {weight / KN:.1f} kN acts at {centre / MM:.0f} mm"
    if not own:
        return f"{piece} has no support: {load}; add a temporary support on either side of that"
    if own[0].x < centre < own[-1].x:
        return ""
    tips_aft = centre <= own[0].x
    pivot, far_end = (own[0], end) if tips_aft else (own[-1], start)
    way, other_way = ("aft", "forward") if tips_aft else ("forward", "aft")
    mends = []
    if start < centre < end:
        mends.append(f"a temporary support {way} of {centre / MM:.0f} mm")
    if abs(far_end - pivot.x) >= _SAME_PLACE:
        force = weight * abs((centre - pivot.x) / (far_end - pivot.x))
        least = np.ceil(force / KN * 10) / 10
        against = f" against a temporary support {other_way} of '{pivot.name}'" * (len(own) == 1)
        mends.append(f"a hold-down of at least {least:.1f} kN at {far_end / MM:.0f} mm{against}")
    needs = ", or ".join(mends) or "a temporary support and a hold-down"
    return f"{piece} would tip {way} about '{pivot.name}': {load}; add {needs}"
